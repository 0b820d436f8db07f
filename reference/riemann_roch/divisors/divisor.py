"""Places as objects, and divisors on them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from reference.errors import InputError, integer, shown
from reference.fields.elements.gate import entries, several
from reference.fields.field import Array
from reference.fields.printing import abridged, latex
from reference.towers.curve import Curve, checked_curve

INFINITY = "infinity"
_Kind = TypeVar("_Kind", bound="_Arithmetic")


class _Arithmetic(ABC):
    """Of divisors. A place counts as the divisor that has it once."""

    tower: Curve
    # Makes numpy scalars defer to the reflected operators below.
    __array_ufunc__ = None

    @abstractmethod
    def _terms(self) -> list[tuple[Place, int]]: ...

    def __add__(self, other: Place | Divisor | int) -> Divisor:
        return Divisor(self.tower, self._terms() + divisor_on(self.tower, other)._terms())

    __radd__ = __add__

    def __mul__(self, factor: int) -> Divisor:
        factor = integer("A coefficient", factor)
        return Divisor(self.tower, [(P, factor * n) for P, n in self._terms()])

    __rmul__ = __mul__

    def __neg__(self) -> Divisor:
        return -1 * self

    def __sub__(self, other: Place | Divisor | int) -> Divisor:
        return self + -divisor_on(self.tower, other)

    def __rsub__(self, other: int) -> Divisor:
        return -self + other

    def __ge__(self, other: Place | Divisor | int) -> bool:
        return all(n > 0 for _, n in (self - other)._terms())

    def __le__(self, other: Place | Divisor | int) -> bool:
        return divisor_on(self.tower, other) >= divisor_on(self.tower, self)

    def __gt__(self, other: Place | Divisor | int) -> bool:
        return self >= other and not self <= other

    def __lt__(self, other: Place | Divisor | int) -> bool:
        return self <= other and not self >= other

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Arithmetic):
            return self.tower == other.tower and self._key() == other._key()
        return not self._key() if isinstance(other, int) and other == 0 else NotImplemented

    def _key(self) -> tuple[tuple[tuple[int, ...], int], ...]:
        return tuple((P.coordinates or (), n) for P, n in self._terms())

    def __hash__(self) -> int:
        return hash(self._key() or 0)

    def _repr_latex_(self) -> str:
        return f"${latex(repr(self))}$"


class Place(_Arithmetic):
    """$P_∞$, named by "infinity", or another rational place, named by its coordinates. On a tower
    that must lie over a split value of $x_1$.

    It has the attributes `tower` and `coordinates`; the latter is None for $P_∞$. Sums and
    multiples of places are divisors.

    >>> from reference import HermitianTower
    >>> tower = HermitianTower(r=2, e=2)
    >>> 7 * Place.infinity(tower) - 2 * Place(tower, (1, 2))
    7*P∞ - 2*P(1, 2)
    """

    def __init__(self, tower: Curve, coordinates: Any) -> None:
        self.tower = checked_curve(tower)
        self.coordinates: tuple[int, ...] | None = None
        # As an array of rows, of shape (1, e); P∞ has none.
        self._row: Array = np.zeros((0, tower.e), int)
        if isinstance(coordinates, Place):
            self.coordinates, self._row = _on(tower, coordinates).coordinates, coordinates._row
        elif isinstance(coordinates, str) and not coordinates.isdecimal():
            if coordinates != INFINITY:
                raise InputError(
                    f'A place is "{INFINITY}" or coordinates, not {shown(coordinates)}.'
                )
        elif not tower.is_infinity(coordinates):
            if (row := tower.checked_places(coordinates)).ndim != 1:
                raise InputError(f"A place of {tower!r} is one tuple of {tower.e} labels.")
            self.coordinates, self._row = tower.names(row)[0], row[None]

    @property
    def degree(self) -> int:
        """1, as the place is a point over $𝔽_q$ itself."""
        return 1

    @classmethod
    def infinity(cls, tower: Curve) -> Place:
        """$P_∞$, the only pole of $x_1$."""
        return cls(tower, INFINITY)

    @classmethod
    def origin(cls, tower: Curve) -> Place:
        """$P_0$, where every coordinate is 0. The Garcia–Stichtenoth tower does not split there."""
        return cls(tower, [0] * checked_curve(tower).e)

    @classmethod
    def over(cls, tower: Curve, alpha: int) -> list[Place]:
        """The places whose first coordinate is $α$, in lexicographic order. On a plane curve,
        those at singular points come last."""
        fibre = checked_curve(tower).fibre(tower.field.label(alpha, "α"))
        return [known_place(tower, row) for row in fibre.tolist()]

    def sigma(self, power: int = 1) -> Place:
        """The image of $P$ under $σ$, applied `power` times. $σ$ fixes $P_∞$ and $P_0$."""
        power = integer("power", power)
        if self.coordinates is None:
            return self
        return known_place(self.tower, self.tower.automorphism.move(self._row[0], power).tolist())

    def _terms(self) -> list[tuple[Place, int]]:
        return [(self, 1)]

    def __repr__(self) -> str:
        return "P∞" if self.coordinates is None else f"P({', '.join(map(str, self.coordinates))})"


class Divisor(_Arithmetic):
    """A sum $∑ n_P P$, from pairs $(P, n_P)$ or from a table of them.

    Divisors can be added, subtracted and multiplied by integers. `G[P]` is a coefficient, and
    $G ≥ H$ means that every coefficient is at least that of $H$. 0 stands for the zero divisor. It
    has the attributes `tower` and `coefficients`.

    >>> from reference import HermitianTower
    >>> G = Divisor(HermitianTower(r=2, e=2), [("infinity", 7), ((1, 2), -2)])
    >>> G.degree, G.support, G[1, 2], G >= 0
    (5, [P∞, P(1, 2)], -2, False)
    """

    # `__getitem__` would otherwise make it look like a sequence.
    __iter__ = None

    def __init__(self, tower: Curve, terms: Mapping[Any, int] | Iterable[Any] = ()) -> None:
        self.tower, totals = checked_curve(tower), Counter[Place]()
        for term in terms.items() if isinstance(terms, Mapping) else several(terms, "A divisor"):
            pair = None if isinstance(term, _Arithmetic) else entries(term)
            if pair is None or len(pair) != 2:
                raise InputError(
                    f'A divisor lists pairs like ["{INFINITY}", 7], of a place and its '
                    f"coefficient, and not {shown(term)}."
                )
            totals[Place(tower, pair[0])] += integer("A coefficient", pair[1])
        ordered = sorted(totals, key=lambda P: P.coordinates or ())
        self._coefficients = {P: totals[P] for P in ordered if totals[P]}

    @classmethod
    def canonical(cls, tower: Curve) -> Divisor:
        """$K = (2g − 2)P_∞$, on the line and the Hermitian tower.

        A divisor of degree $2g − 2$ is canonical exactly when its space has dimension $g$. For this
        one that means that $2g − 1$ is a gap, which fails on the Garcia–Stichtenoth tower beyond
        genus 1.
        """
        if checked_curve(tower).is_pole_order(np.array([2 * tower.genus - 1], object))[0]:
            raise InputError(
                f"(2g − 2)P∞ is not canonical on {tower!r}, and no other is established here."
            )
        return (2 * tower.genus - 2) * Place.infinity(tower)

    @property
    def coefficients(self) -> dict[Place, int]:
        """The nonzero $n_P$, with $P_∞$ first and the other places in lexicographic order."""
        return dict(self._coefficients)

    def _terms(self) -> list[tuple[Place, int]]:
        return list(self._coefficients.items())

    def pairs(self) -> list[list[Any]]:
        """As in a divisor file."""
        return [
            [INFINITY if P.coordinates is None else list(P.coordinates), n]
            for P, n in self._terms()
        ]

    @property
    def degree(self) -> int:
        """$∑ n_P$."""
        return sum(self._coefficients.values())

    @property
    def support(self) -> list[Place]:
        """The places with a nonzero coefficient."""
        return list(self._coefficients)

    def __getitem__(self, place: Any) -> int:
        return self._coefficients.get(Place(self.tower, place), 0)

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def sigma(self, power: int = 1) -> Divisor:
        """The divisor with each place moved by $σ$, `power` times."""
        return Divisor(self.tower, [(P.sigma(power), n) for P, n in self._terms()])

    def __str__(self) -> str:
        terms = (f"{'+-'[n < 0]} {f'{shown(abs(n))}*' * (abs(n) > 1)}{P}" for P, n in self._terms())
        text = " ".join(terms) or "0"
        return "-" + text[2:] if text[0] == "-" else text.removeprefix("+ ")

    def __repr__(self) -> str:
        return abridged(str(self))


def known_place(tower: Curve, row: Iterable[int]) -> Place:
    """The place of a row that needs no checking."""
    place = Place.infinity(tower)
    place._row = np.array([row], object if tower.field.is_large else int)
    place.coordinates = tower.names(place._row)[0]
    return place


def _on(tower: Curve, thing: _Kind) -> _Kind:
    if thing.tower != tower:
        raise InputError(f"{abridged(repr(thing), 60)} belongs to {thing.tower!r}, not {tower!r}.")
    return thing


def divisor_on(tower: Curve, G: object) -> Divisor:
    """G as a divisor of this tower. It may be a place, or 0."""
    if isinstance(G, Divisor):
        return _on(tower, G)
    if isinstance(G, Place):
        return Divisor(tower, [(G, 1)])
    if isinstance(G, int) and G == 0:
        return Divisor(tower)
    raise InputError(f"Expected a Divisor, a Place or 0, not {shown(G)}.")
