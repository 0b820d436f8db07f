"""Weierstrass semigroups. At P∞ they come from formulas alone, and no function is computed."""

from __future__ import annotations

from typing import Any

import numpy as np

from reference import limits
from reference.errors import integer
from reference.fields.field import Array
from reference.fields.printing import abridged
from reference.riemann_roch.divisors.basis import basis_of
from reference.riemann_roch.divisors.divisor import INFINITY, Place
from reference.towers.curve import Curve, checked_curve


class WeierstrassSemigroup:
    """The pole orders of the functions whose only pole is this place, by default $P_∞$.

    At $P_∞$ on the Hermitian tower, the pole orders of $x_1, …, x_e$ generate it. On the
    Garcia–Stichtenoth tower it is $S_1 = ℕ$, $S_e = r S_{e−1} ∪ [r^e − r^{⌈e/2⌉}, ∞)$, a known
    result that the paper does not use. At any other place $P$ it is read from a basis of $L(2gP)$.

    >>> from reference import HermitianTower
    >>> S = WeierstrassSemigroup(HermitianTower(r=3, e=2))
    >>> S.gaps(), 7 in S, S.conductor
    ([1, 2, 5], True, 6)
    """

    def __init__(self, tower: Curve, place: Any = INFINITY) -> None:
        self.tower, self.place = checked_curve(tower), Place(tower, place)
        self._gaps = None if self.place.coordinates is None else _gaps_at(self.place)

    @property
    def conductor(self) -> int:
        """The least $c$ such that every $n ≥ c$ is a pole order."""
        return self.tower.conductor if self._gaps is None else int(self._gaps.max(initial=-1)) + 1

    def _holds(self, n: Array) -> Array:
        if self._gaps is None:
            return self.tower.is_pole_order(n)
        return np.asarray((n >= 0) & ~np.isin(n, self._gaps))

    def __contains__(self, n: int) -> bool:
        return bool(self._holds(np.array([integer("n", n)], object))[0])

    def gaps(self) -> list[int]:
        """The $g$ natural numbers that are not pole orders."""
        limits.require(
            self.tower.genus, limits.LISTED_GAPS, "There are {} gaps", "test `n in semigroup`"
        )
        gaps: list[int] = np.flatnonzero(~self._holds(np.arange(self.conductor))).tolist()
        return gaps

    def least_in_each_class(self) -> Array:
        """At P∞, entry i is the least pole order that is i modulo ρ."""
        rank = self.tower.rank
        limits.require(
            self.conductor + rank,
            4 * limits.LISTED_GAPS,
            "The semigroup has {} orders to test",
            "take a smaller tower",
        )
        table = self._holds(np.arange((self.conductor // rank + 2) * rank)).reshape(-1, rank)
        return np.asarray(table.argmax(axis=0) * rank + np.arange(rank))

    def count_up_to(self, l: int) -> int:
        """The number of pole orders up to l, which is the dimension of L(lP∞)."""
        if (l := integer("l", l)) < 0:
            return 0
        if l >= self.conductor - 1:
            return l + 1 - self.tower.genus
        if self._gaps is not None:
            return l + 1 - int((self._gaps <= l).sum())
        return int(np.maximum((l - self.least_in_each_class()) // self.tower.rank + 1, 0).sum())

    def __repr__(self) -> str:
        place = "" if self._gaps is None else f", {self.place.coordinates}"
        return f"WeierstrassSemigroup({self.tower!r}{place})"

    def __str__(self) -> str:
        if self.tower.genus > limits.LISTED_GAPS:
            return repr(self)
        members = np.flatnonzero(self._holds(np.arange(self.conductor + 1)))
        return "{" + abridged(", ".join(map(str, members))) + ", …}"


def _gaps_at(P: Place) -> Array:
    """Every n ≥ 2g is a pole order, so L(2g·P) shows all the gaps."""
    top = 2 * P.tower.genus
    return np.setdiff1d(np.arange(top), -basis_of(top * P).valuations_at(P))
