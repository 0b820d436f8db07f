"""What every element of the function field has: valuations, expansions and a divisor."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from reference.errors import InputError, integer
from reference.fields.field import Array
from reference.fields.rings.truncated import TruncatedSeries
from reference.riemann_roch.divisors.divisor import Divisor, Place, known_place
from reference.riemann_roch.values import local
from reference.towers.curve import Curve


class PartialDivisor(NamedTuple):
    """The part of a function's divisor at $P_∞$ and over the split values of $x_1$, and the degrees
    of its zeros and of its poles at all other places."""

    divisor: Divisor
    zeros_elsewhere: int
    poles_elsewhere: int


class FieldElement(ABC):
    """What `Function` and `Quotient` share. A place is a `Place`, or anything that names one."""

    tower: Curve
    # Makes numpy scalars defer to the reflected operators.
    __array_ufunc__ = None

    @abstractmethod
    def _fraction(self) -> tuple[Array, Array]:
        """A numerator and a denominator, as coefficients by pole order."""

    def valuation(self, place: Any) -> int | float:
        """$ν_P(f)$: the order of its zero, or minus that of its pole. It is `math.inf` for
        $f = 0$."""
        P, (top, bottom) = Place(self.tower, place), self._fraction()
        return _valuation(top, P) - _valuation(bottom, P) if len(top) else math.inf

    def expand_at(self, place: Any, terms: int) -> tuple[int, Array]:
        """$(v, c)$ with $f = t^v (c_0 + c_1 t + ⋯)$, where $c_0 ≠ 0$ unless $f = 0$.

        Over $x_1 = α$, $t$ is $x_1 − α$. At $P_∞$ it is $1/x_e$ on the line and the
        Garcia–Stichtenoth tower, and on the Hermitian tower a monomial with a simple zero:
        $x_1/x_2$ for $e = 2$. On a plane curve it is $x − α$, or $y − β$ where the tangent is
        vertical; docs/curves.md has the rest.
        """
        P, terms, field = Place(self.tower, place), integer("terms", terms, 1), self.tower.field
        local.require_series(self.tower, 1, terms)
        if not len(self._fraction()[0]):
            return 0, field.wide(field.zeros(terms))
        (v, top), (w, bottom) = (_expansion(h, P, terms) for h in self._fraction())
        return v - w, field.wide(TruncatedSeries(field, terms).div(top, bottom))

    def __call__(self, places: Any) -> Any:
        """The label $f(P)$ at one place, or an array of labels at an array of places."""
        if isinstance(places, Place | str):
            return self._value_at(Place(self.tower, places))
        if isinstance(places, list | tuple) and any(isinstance(P, Place) for P in places):
            labels = [self._value_at(Place(self.tower, P)) for P in places]
            return self.tower.field.wide(np.array(labels, self.tower.field.dtype))
        is_one = isinstance(places, list | tuple) and all(isinstance(x, int) for x in places)
        if is_one and places and self.tower.is_infinity(places):
            return self._value_at(Place.infinity(self.tower))
        array = self.tower.checked_places(places)
        values = self.tower.field.wide(self._values(array.reshape(-1, self.tower.e)))
        return int(values[0]) if array.ndim == 1 else values.reshape(array.shape[:-1])

    @abstractmethod
    def _values(self, places: Array) -> Array: ...

    def _value_at(self, P: Place) -> int:
        v, series = self.expand_at(P, 1)
        if v < 0:
            raise InputError(f"This function has a pole of order {-v} at {P}, and so no value.")
        return 0 if v else int(series[0])

    def partial_divisor(self) -> PartialDivisor:
        """As much of the divisor as lies at the places that `Place` can name."""
        tower, (top, bottom) = self.tower, self._fraction()
        if not len(top):
            raise InputError("The zero function has no divisor.")
        zeros, poles = local.zeros(tower, top), local.zeros(tower, bottom)
        # Each of the two has as many zeros as its pole order, so the rest are elsewhere.
        above, below = len(top) - 1 - sum(zeros.values()), len(bottom) - 1 - sum(poles.values())
        if above and below:
            here = sum(min(n, poles.get(point, 0)) for point, n in zeros.items())
            cancelled = local.common_zeros(tower, top, bottom) - here
            above, below = above - cancelled, below - cancelled
        terms = [(Place.infinity(tower), len(bottom) - len(top))]
        terms += [(known_place(tower, point), n) for point, n in zeros.items()]
        terms += [(known_place(tower, point), -n) for point, n in poles.items()]
        return PartialDivisor(Divisor(tower, terms), above, below)

    def divisor(self) -> Divisor:
        """The divisor $(f) = ∑ ν_P(f) P$. If part of it lies at other places, InputError says how
        much."""
        found, zeros, poles = self.partial_divisor()
        if zeros or poles:
            raise InputError(
                f"This function has zeros of degree {zeros} and poles of degree {poles} at places "
                "that are not rational, or on a tower not over a split value of x_1; "
                "`partial_divisor` gives the rest."
            )
        return found


def _valuation(f: Array, P: Place) -> int:
    if P.coordinates is None or len(f) == 1:
        return 1 - len(f)
    return int(local.valuations_at(P.tower, f, P._row)[0])


def _expansion(f: Array, P: Place, terms: int) -> tuple[int, Array]:
    v = _valuation(f, P)
    if P.coordinates is None or len(f) == 1:
        return v, local.series_at_infinity(P.tower, f, terms)
    return v, local.series_at(P.tower, f[None], P._row, v + terms)[0, 0, v:]
