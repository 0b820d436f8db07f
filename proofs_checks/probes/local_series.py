"""A curve near one place: what the product says there, against the series of the coordinates.

Those series must satisfy the equations and give the documented local parameter, which fixes them.
"""

from __future__ import annotations

from math import comb
from typing import Any

from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.plain_series import Series, value
from proofs_checks.running.instances import Comparison, equal, holds
from reference import FieldElement, Place, PlaneCurve, Quotient

_BLOW_UPS = 5
"""The most that are followed from a point."""
_TERMS = 7
"""So many of a function's expansion are compared."""


class Neighbourhood:
    """The series `x` of the coordinates at a place."""

    def __init__(self, P: Place, coordinates: list[Quotient], terms: int) -> None:
        field = P.tower.field
        self.P, self.curve = P, P.tower
        self.plain = PlainField(field)
        self.x = [Series(self.plain, *x_i.expand_at(P, terms)) for x_i in coordinates]
        # In a formula, a is the root of the modulus.
        self.a = self.x[0].constant(field.p if field.d > 1 else field.p - field.modulus[0])

    def value(self, formula: str, factors: Any = None) -> Series:
        """The series of a formula, after multiplying each coordinate by its factor."""
        x = self.x
        if factors is not None:
            x = [x_i * x_i.constant(int(c)) for x_i, c in zip(x, factors, strict=True)]
        return value(formula, {"a": self.a, **dict(zip(self.curve.variables, x, strict=True))})

    def path(self) -> tuple[list[Any], list[Series]]:
        """On a plane curve: what the manual sorts the places over one point by, and each u or v
        that the blow-ups pass."""
        infinite = [x.start < 0 for x in self.x]
        u, v = (x**-1 if x.start < 0 else x for x in self.x)
        key: list[Any] = [infinite[::-1], u[0], v[0]]
        u, v = u - u.constant(u[0]), v - v.constant(v[0])
        passed = [u, v]
        while len(key) < 3 + _BLOW_UPS and len(u.c) > 1 and len(v.c) > 1:
            if u.start > v.start:
                key.append(self.curve.q)
                u = u / v
            else:
                v = v / u
                key.append(v[0])
                v -= v.constant(v[0])
            passed += [u, v]
        return key, passed

    def _parameters(self) -> list[Series]:
        """The local parameter is one of these."""
        curve, name, x = self.curve, self.P.coordinates, self.x
        if isinstance(curve, PlaneCurve):
            u, v, *later = self.path()[1]
            if name is None and curve.genus == 0:
                return [self.value(curve.abscissa) ** -1]
            is_smooth_and_affine = len(name or curve.pole) == 2
            if is_smooth_and_affine:
                return [u if u.start == 1 else v]
            return [u, v, *later]
        if name is not None:
            return [x[0] - x[0].constant(name[0])]
        if curve.name != "hermitian":
            return [x[-1] ** -1]
        t = x[0] ** 0
        for i, x_i in enumerate(x):
            t *= x_i ** ((-1) ** (curve.e - i) * comb(curve.e - 1, i))
        return [t]

    def of_the_coordinates(self) -> list[Comparison]:
        """They lie on the curve, start at the place, and are series in its local parameter."""
        curve, x = self.curve, self.x
        found = [
            equal(f"what is left of {text}", self.value(text).c, []) for text in curve.equations()
        ]
        is_t = (t.start == 1 and t[1] == 1 and not t.c[1:].any() for t in self._parameters())
        found.append(holds("t is the local parameter", any(is_t)))
        if name := self.P.coordinates or getattr(curve, "pole", None):
            point = [*x, x[0] ** 0]
            least = min(z.start for z in point)
            last = [z for z in point if z.start == least][-1]
            centre = [(z / last)[0] for z in point]
            found.append(equal("centre", centre, [*name, 1][: len(point)]))
        return found

    def of_a_function(self, f: FieldElement, formula: str, factors: Any = None) -> list[Comparison]:
        """Its expansion, its valuation and its value are those of this formula."""
        P = self.P
        series = self.value(formula, factors)
        v = series.start
        expected = [series[v + n] for n in range(_TERMS)]
        found = [
            equal(f"expansion of {formula}", f.expand_at(P, _TERMS), [v, expected]),
            equal("its valuation", f.valuation(P), v),
        ]
        if v >= 0:
            name: Any = getattr(self.curve, "pole", "infinity")
            found.append(equal("its value", f(P.coordinates or name), series[0]))
        return found
