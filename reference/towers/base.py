"""The curves of the paper: levels of a tower, defined over F_p, with an automorphism."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, integer, shown
from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.rings.series import coefficients
from reference.progress import Progress
from reference.towers import monomials
from reference.towers.automorphism import Automorphism
from reference.towers.curve import Curve
from reference.towers.generators import Generators


class Tower(Curve):
    """One level $𝔽_q(x_1, …, x_e)$ of a tower, with an automorphism $σ$ that scales each $x_i$.

    $x_1$ has a single pole $P_∞$. A place is the tuple of labels $(α_1, …, α_e)$. Functions are
    expanded in a local parameter $t$ at one place that $σ$ fixes: $t = x_1$ at $P_0$, or
    $t = 1/x_e$ at $P_∞$. A tower has the attributes `field`, `q` and `e`, and `r` unless it is a
    line.
    """

    is_graded = True

    # A tower gives σ by formulas, and its `automorphism` is made from them.

    @property
    @abstractmethod
    def multipliers(self) -> tuple[int, ...]:
        """The labels $c_i$ with $σ(x_i) = c_i x_i$."""

    @property
    @abstractmethod
    def automorphism_order(self) -> int:
        """The order of $σ$, which is the length of every orbit of evaluation places."""

    @property
    @abstractmethod
    def evaluation_place_count(self) -> int:
        """The size of the paper's set $ℙ$ of evaluation places."""

    @property
    def orbit_count(self) -> int:
        """The number of orbits of $σ$ on the evaluation places."""
        return self.evaluation_place_count // self.automorphism_order

    @property
    def xi(self) -> int:
        """The label $ξ$ with $σ^{−1}(t) = ξt$, for the local parameter $t$.

        Lemma 3.7 has $ξ = 1/γ$. Lemma 6.5 repeats that, but there $t = 1/x_e$ and $ξ = γ^{r+1}$
        (docs/errata.md).
        """
        if self.expands_at_infinity:
            return self.multipliers[-1]
        return int(self.field.unchecked.inv(self.multipliers[0]))

    @cached_property
    def automorphism(self) -> Automorphism:
        sigma = self.multipliers, self.automorphism_order, self.xi
        return Automorphism(self.field, *sigma, self.orbit_count, self._orbit_starts)

    def evaluation_abscissas(self) -> Array:
        """The values of x_1 at the evaluation places, ascending."""
        nonzero = np.arange(1, self.q)
        return np.asarray(nonzero[self.splits(nonzero)])

    def _orbit_starts(self, count: int) -> Array:
        # σ acts freely on the values of x_1, and its orbits there are cosets of ⟨c_1⟩.
        alphas, cosets = self.evaluation_abscissas(), (self.q - 1) // self.automorphism_order
        _, first = np.unique(self.field.tables.log[alphas] % cosets, return_index=True)
        fibre, index = np.divmod(np.arange(count), min(self.rank, max(count, 1)))
        return self.places_over(alphas[np.sort(first)][fibre], index)

    @property
    def place_count(self) -> int:
        """ℙ, and the places over 0 if 0 splits."""
        return self.evaluation_place_count + self.rank * bool(self.splits(np.zeros(1, int))[0])

    # Places are tuples of labels, and lie over split values of x_1.

    @abstractmethod
    def places_over(self, alpha: Array, index: Array) -> Array:
        """Place number `index`, in lexicographic order, among those over x_1 = α."""

    @abstractmethod
    def satisfies_equations(self, places: Array) -> Array:
        """Whether each tuple along the last axis is a place over a split value of x_1."""

    def first_places(self, count: int) -> Array:
        """The first `count` of them in lexicographic order, as an array of shape (count, e)."""
        fibres = self.fibres(self.split_abscissas(-(-count // self.rank)))
        return fibres.reshape(-1, self.e)[:count]

    def fibre(self, alpha: int) -> Array:
        if not self.splits(np.array([alpha]))[0]:
            raise InputError(f"{shown(alpha)} is not a split value of x_1 on {self!r}.")
        return np.asarray(self.fibres(np.array([alpha], self.field.dtype))[0])

    def fibres(self, alphas: Array) -> Array:
        """The ρ places over each value of x_1, as an array of shape (len(alphas), ρ, e)."""
        limits.require_listable(len(alphas) * self.rank)
        return self.places_over(np.asarray(alphas)[:, None], np.arange(self.rank))

    def checked_places(self, places: ArrayLike) -> Array:
        """A place or an array of places as labels, once each is known to lie on the curve."""
        array = self.field.labels(places, "the place")
        if array.ndim == 0 and self.e == 1:
            array = array.reshape(1)
        if array.shape[-1:] != (self.e,):
            raise InputError(f"A place of {self!r} is a tuple of {self.e} labels.")
        good = self.satisfies_equations(array)
        if not good.all():
            raise InputError(f"The point {self.why_no_place(array[~good][0])}.")
        return array

    def why_no_place(self, point: Array) -> str:
        """The end of a sentence that refuses a point, and offers a place."""
        splits = bool(self.splits(point[:1])[0])
        near = self.places_over(point[:1] if splits else self.split_abscissas(1), np.zeros(1, int))
        fault = f"is not a place of {self!r}" if splits else "has an x_1 that does not split"
        return f"{point.tolist()} {fault}; {near[0].tolist()} would do"

    def sort_keys(self, places: Array) -> Array:
        """One integer for each place, in the lexicographic order of their labels."""
        kind = np.int64 if self.q**self.e < 2**63 else object
        weights = np.array([self.q**i for i in reversed(range(self.e))], kind)
        return np.asarray(places.astype(kind) @ weights)

    def listed_places(self, places: Any) -> Array:
        labels = self.field.labels(places, '"places"')
        if labels.size == 0 or labels.ndim == 0 or (self.e > 1 and labels.shape[-1] != self.e):
            each = "one label" if self.e == 1 else f"a list of e = {self.e} labels"
            raise InputError(f'"places" is a list of places, each {each}, or the word "all".')
        listed = labels.reshape(-1, self.e)
        for i in np.flatnonzero(~self.satisfies_equations(listed))[:1]:
            raise InputError(f'In entry {i} of "places", {self.why_no_place(listed[i])}.')
        return listed

    # Expansions over F_p

    @property
    @abstractmethod
    def coordinate_pole_orders(self) -> tuple[int, ...]:
        """The pole orders of x_1, …, x_e at P∞."""

    def coordinate_fraction(self, i: int) -> tuple[Array | None, Array]:
        limits.require(
            self.coordinate_pole_orders[i - 1],
            limits.POLE_ORDER,
            "The pole order is {}",
            "lower it",
        )
        numerator = self.field.zeros(self.coordinate_pole_orders[i - 1] + 1)
        numerator[-1] = 1
        return numerator, np.ones(1, self.field.dtype)

    @property
    @abstractmethod
    def coordinate_valuations(self) -> tuple[int, ...]:
        """The valuations v_i of x_1, …, x_e at the place of expansion."""

    @abstractmethod
    def coordinate_units(self, terms: int) -> list[flint.nmod_poly]:
        """The series U_i over F_p, to `terms` terms, with x_i = t^(v_i)·U_i(t^order)."""

    def units_at_infinity(self, terms: int) -> list[flint.nmod_poly]:
        """The U_i with x_i = t^(−w_i)·U_i(t) at P∞, if that is not the place of expansion."""
        raise InputError(f"{self!r} has no expansions at P∞.")

    def expand_coordinate(self, i: int, terms: int) -> tuple[int, Array]:
        """$(v, c)$ with $x_i = t^v (c_0 + c_1 t + ⋯)$, by Lemma 3.2 or Lemma 6.2."""
        i, terms = self.checked_index(i), integer("terms", terms, 1)
        limits.require(terms, limits.POLE_ORDER, "The expansion has {} terms", "ask for fewer")
        series = np.eye(1, terms, dtype=np.int64)[0]
        if self.e > 1:
            slots = series[:: self.automorphism_order]
            slots[:] = coefficients(self.coordinate_units(len(slots))[i - 1], len(slots))
        return self.coordinate_valuations[i - 1], series

    # Unless a tower says otherwise, monomials in its coordinates are a basis of L(∞·P∞).

    def is_pole_order(self, n: Array) -> Array:
        return monomials.is_pole_order(self.coordinate_pole_orders, n)

    @property
    def conductor(self) -> int:
        return 2 * self.genus

    def _find_generators(self, progress: Progress | None) -> Generators:
        return monomials.Monomials(
            self.field,
            self.variables,
            self.coordinate_pole_orders,
            self.coordinate_valuations,
            self.coordinate_units,
            self.units_at_infinity,
        )
