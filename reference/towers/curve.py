"""What the rest of the project needs of a curve."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, integer, shown
from reference.fields.field import Array, FiniteField
from reference.fields.printing import call_text, latex
from reference.progress import Progress
from reference.towers.automorphism import Automorphism
from reference.towers.generators import Generators


class Curve(ABC):
    """A function field over F_q, with a function x_1 that has a single pole P∞.

    Inside the project a place is a *row* of e numbers, the first of which is its value of x_1. On a
    tower that row is its coordinates. Functions are expanded in a local parameter t at one place:
    the origin P_0, or P∞. A curve has the attributes `field`, `q` and `e`.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    expands_at_infinity = False
    has_reduced_basis: ClassVar[bool] = False
    """Whether a message is on the basis whose expansions are in reduced row echelon form."""
    is_graded: ClassVar[bool] = False
    """Whether the generators' units lie over F_p and are series in t^order, for the order of σ.
    That is only for speed."""

    def __init__(self, field: FiniteField, e: int) -> None:
        self.field, self.q, self.e = field, field.q, e
        # What is derived from this curve is kept here, so that it is computed once.
        self._derived: dict[str, Any] = {}

    # Functions

    @property
    @abstractmethod
    def rank(self) -> int:
        """$ρ$, the degree over $𝔽_q(x_1)$. It is also the pole order of $x_1$."""

    @property
    @abstractmethod
    def genus(self) -> int:
        """The genus $g$."""

    @abstractmethod
    def is_pole_order(self, n: Array) -> Array:
        """Whether some function has a pole of order n at P∞, and no other pole."""

    @property
    @abstractmethod
    def conductor(self) -> int:
        """The least c such that every n ≥ c is a pole order."""

    @abstractmethod
    def _find_generators(self, progress: Progress | None) -> Generators: ...

    def require_generators(self) -> None:
        """Refuse, before any work, a curve whose generators are beyond the limits."""
        limits.require(self.rank, limits.RANK, "A basis needs {} generators", "lower r or e")

    def generators(self, progress: Progress | None = None) -> Generators:
        """The generators of L(∞·P∞) over F_q[x_1]."""
        if "generators" not in self._derived:
            self.require_generators()
            self._derived["generators"] = self._find_generators(progress)
        found: Generators = self._derived["generators"]
        return found

    def expansion_origin(self, l: int) -> int:
        """The exponent of t that the coefficient f_0 of f ∈ L(lP∞) belongs to."""
        return -l if self.expands_at_infinity else 0

    # Coordinates

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the coordinates."""
        return tuple(f"x_{i}" for i in range(1, self.e + 1))

    @abstractmethod
    def equations(self) -> list[str]:
        """The defining equations, as text."""

    @abstractmethod
    def expand_coordinate(self, i: int, terms: int) -> tuple[int, Array]:
        """(v, c) with coordinate i = t^v·(c_0 + c_1·t + ⋯)."""

    @property
    def abscissa(self) -> str:
        """x_1 in terms of the coordinates."""
        return self.variables[0]

    @abstractmethod
    def coordinate_fraction(self, i: int) -> tuple[Array | None, Array]:
        """Coordinate i as a numerator and a denominator, each by pole order. A numerator of None
        is left to be found from the expansions."""

    def abscissa_series(self, places: Array, terms: int) -> Array:
        """x_1 in the local parameter τ of each place, which is x_1 − α unless the curve says."""
        series = self.field.zeros(len(places), terms)
        series[:, 0], series[:, 1:2] = places[:, 0], 1
        return series

    def coordinate_series(self, places: Array, x_1: Array) -> list[Array]:
        """The expansions of x_1, …, x_e at each place, given that of x_1 in some local parameter.

        Each has the shape (len(places), terms).
        """
        return [x_1]

    def checked_index(self, i: int) -> int:
        """i, once it is known to name a coordinate."""
        if not 1 <= (i := integer("i", i)) <= self.e:
            raise InputError(f"There is no coordinate x_{shown(i)}; i runs from 1 to {self.e}.")
        return i

    # Places

    @abstractmethod
    def splits(self, alpha: Array) -> Array:
        """Whether the curve offers the ρ places over x_1 = α as a whole. That is only for speed."""

    @property
    @abstractmethod
    def place_count(self) -> int:
        """The number of places that a code can use, besides P∞."""

    @abstractmethod
    def first_places(self, count: int) -> Array:
        """The first `count` of them, as an array of shape (count, e)."""

    @abstractmethod
    def fibre(self, alpha: int) -> Array:
        """The places at which the first coordinate is α."""

    @abstractmethod
    def sort_keys(self, places: Array) -> Array:
        """One integer for each place, in the order of `first_places`."""

    @abstractmethod
    def checked_places(self, places: ArrayLike) -> Array:
        """A user's place, or array of places, as rows; each must lie on the curve."""

    @abstractmethod
    def listed_places(self, places: Any) -> Array:
        """The same for the places of a code, as an array of shape (count, e)."""

    @property
    def infinity_position(self) -> int:
        """How many of `first_places` come before P∞, where that is listed too."""
        return self.place_count

    def is_infinity(self, place: Any) -> bool:
        """Whether these coordinates name P∞."""
        return False

    def names(self, places: Array) -> list[tuple[int, ...]]:
        """The coordinates of each place."""
        return list(map(tuple, places.reshape(-1, self.e).tolist()))

    def coordinates(self, places: Array) -> Array:
        """The same as an array, like the given one but for its last axis."""
        return self.field.wide(places)

    def fibres(self, alphas: Array) -> Array:
        """The ρ places over each split value of x_1, as an array of shape (len(alphas), ρ, e)."""
        raise NotImplementedError

    def split_abscissas(self, count: int) -> Array:
        """The first `count` split values of x_1, ascending."""
        everything = np.arange(self.q)
        return np.asarray(everything[self.splits(everything)][:count])

    # The automorphism

    @cached_property
    def automorphism(self) -> Automorphism:
        """σ. It is the identity unless the curve names another."""
        return Automorphism(self.field, (1,) * self.e, 1, 1, self.place_count, self.first_places)

    @property
    def automorphism_order(self) -> int:
        """The order of $σ$, which is the length of every orbit of evaluation places."""
        return self.automorphism.order

    @property
    def multipliers(self) -> tuple[int, ...]:
        """The labels c_i with σ(x_i) = c_i·x_i."""
        return self.automorphism.multipliers

    @property
    def xi(self) -> int:
        """ξ, the factor by which σ⁻¹ multiplies t."""
        return self.automorphism.xi

    @property
    def orbit_count(self) -> int:
        """The number of orbits of σ on the evaluation places."""
        return self.automorphism.orbit_count

    @property
    def evaluation_place_count(self) -> int:
        """The size of the set ℙ of evaluation places."""
        return self.orbit_count * self.automorphism_order

    def sigma(self, places: ArrayLike, power: int = 1) -> Array:
        """The image of $P$ under $σ$, applied `power` times. As $f^σ(P^σ) = f(P)$, $σ$ divides the
        coordinates of a place by the $c_i$."""
        power = integer("power", power)
        return self.coordinates(self.automorphism.move(self.checked_places(places), power))

    def orbits(self, count: int | None = None) -> Array:
        """The first `count` orbits (by default all) as an array of shape (count, order, e).

        An orbit runs $P, P^σ, …$ from its lexicographically least place, and orbits are sorted by
        that place.
        """
        sigma = self.automorphism
        count = sigma.orbit_count if count is None else integer("count", count, 0)
        if count > sigma.orbit_count:
            raise InputError(f"{self!r} has {sigma.orbit_count} orbits, not {shown(count)}.")
        return self.coordinates(sigma.orbit_prefixes(count, sigma.order))

    def evaluation_places(self) -> Array:
        """The set ℙ, orbit by orbit, as an array of shape (count, e)."""
        orbits = self.orbits()
        return orbits.reshape(-1, orbits.shape[-1])

    # Identity and display

    @abstractmethod
    def _parameters(self) -> dict[str, Any]: ...

    def description(self) -> dict[str, Any]:
        """This curve's entries in a code file."""
        return {"tower": self.name, **self._parameters(), **self.field.choices()}

    def _key(self) -> tuple[Any, ...]:
        return self.name, self.field, self.e

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Curve) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> dict[str, Any]:
        """A copy has all attributes, also those of a subclass, but none of the caches."""
        kind = type(self)
        cached = {x for x in vars(self) if isinstance(getattr(kind, x, None), cached_property)}
        return {x: value for x, value in vars(self).items() if x not in cached} | {"_derived": {}}

    def __repr__(self) -> str:
        return call_text(type(self).__name__, {**self._parameters(), **self.field.choices()})

    def _repr_latex_(self) -> str:
        relations = "".join(rf",\quad {latex(equation)}" for equation in self.equations())
        field = rf"\mathbb{{F}}_{{{self.q}}}({latex(', '.join(self.variables))})"
        return rf"${field}{relations},\quad g = {self.genus}$"


def checked_curve(curve: object) -> Curve:
    """`curve`, once it is known to be one."""
    if not isinstance(curve, Curve):
        raise InputError(f"Expected a tower such as HermitianTower(r=4, e=2), not {shown(curve)}.")
    return curve
