"""Plane curves to run on, and what sympy and brute force know of them from the equation alone."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes.plain_series import in_python
from proofs_checks.running.checks import Cases
from reference import FiniteField, PlaneCurve
from reference.fields.field import Array
from reference.fields.matrices.products import matmul

X, Y, A = sympy.symbols("x y a")
Terms = dict[tuple[int, int], int]
"""The label of the coefficient of each x^i·y^j."""

# Every pair (x, y) is tried, over the curve's own field and over these extensions.
_LARGEST_FIELD, _LARGEST_EXTENSION = 5000, 750

# For each curve, the degrees of the places over its singular points. They follow from the tangents
# there: y² = c·x² + ⋯ has two rational places if c is a square, and otherwise one of degree 2.
_QUICK = {
    PlaneCurve(13, "y^2 = 2x^3 + x + 6"): (),
    PlaneCurve(4, "y^2 + xy = x^3 + a"): (),
    PlaneCurve(9, "y^2 = x^3 - x + a"): (),
    PlaneCurve(5, "x^2 + y^2 = 1 + 2x^2y^2", pole=[0, 1]): (2, 2),
    PlaneCurve(7, "x^3 + y^3 = 1", pole=[0, 1]): (),
    PlaneCurve(7, "y^2 = x^5 + x + 3"): (1,),
    PlaneCurve(7, "y^2 = x^6 + 3x^2 + 4", pole=[0, 2]): (1, 1),
    PlaneCurve(5, "y^2 = 2x^6 + x + 1", pole=[0, 1]): (2,),
    PlaneCurve(7, "y^2 = x^2 (x^3 + x + 1)"): (1, 1, 1),
    PlaneCurve(2, "x^3y + y^3 + x", pole=[0, 0]): (),
    PlaneCurve(8, "x^3y + y^3 + x", pole=[0, 0]): (),
    PlaneCurve(3, "x^4 + y^4 + 1", pole=[1, 1]): (),
    PlaneCurve(2, "y^4 + y^2 + y = x^7"): (1,),
    PlaneCurve(7, "x^2 + y^2 = 1", pole=[0, 1]): (),
}
_DEEP = {
    PlaneCurve(8, "y^8 + y = x^2 (x^8 + x)"): (1,),
    PlaneCurve(8, "y^4 + y^2 + y = x^7"): (1,),
    PlaneCurve(9, "x^4 + y^4 + 1", pole=[0, 3]): (),
    PlaneCurve(2, "x^5 + y^5 + 1", pole=[0, 1]): (),
    PlaneCurve(3, "y^2 = x^9 + x^2 + x + 1"): (1,),
}
_OVER_SINGULAR_POINTS: dict[PlaneCurve, tuple[int, ...]] = {**_QUICK, **_DEEP}
PLANE_CURVES = Cases(list(_QUICK), list(_DEEP), "plane")
# The costlier routes share those curves out.
HALVES = [Cases(list(_QUICK)[i::2], [*list(_QUICK)[1 - i :: 2], *_DEEP], "plane") for i in (0, 1)]


def expression(text: str) -> Any:
    """The text is an equation that `PlaneCurve` accepted, or a function that it printed."""
    return sympy.sympify(in_python(text), {"x": X, "y": Y, "a": A})


def _reduced(expression: Any, field: FiniteField) -> Any:
    modulus = sum(c * A**i for i, c in enumerate(field.modulus))
    polynomial, relation = (sympy.Poly(f, A, X, Y, modulus=field.p) for f in (expression, modulus))
    return polynomial.rem(relation).as_expr()


def equation_of(curve: PlaneCurve) -> Any:
    """The left side less the right, as sympy reads it. The letter a generates the field."""
    left, _, right = curve.equation.partition("=")
    return _reduced(expression(left) - expression(right or "0"), curve.field)


def fraction_of(formula: str, field: FiniteField) -> list[Any]:
    """The numerator and the denominator of a printed function."""
    return [_reduced(f, field) for f in sympy.fraction(sympy.together(expression(formula)))]


def terms_of(polynomial: Any, field: FiniteField, K: FiniteField) -> Terms:
    """The polynomial over an extension K, in which a is the least root of the field's modulus."""
    modulus = {(i, 0): c for i, c in enumerate(field.modulus)}
    a = np.flatnonzero(values(K, modulus, np.arange(K.q), 1) == 0)[0]
    terms: Terms = {}
    for (i, j, n), c in sympy.Poly(polynomial, X, Y, A).terms():
        terms[i, j] = int(K.add(terms.get((i, j), 0), K.mul(int(c) % K.p, K.power(a, n))))
    return terms


def values(K: FiniteField, terms: Terms, x: Any, y: Any) -> Array:
    """Term by term."""
    F, total = K.unchecked, K.zeros(*np.broadcast(x, y).shape)
    for (i, j), c in terms.items():
        total = F.add(total, F.mul(K.mul(c, K.power(x, i)), K.power(y, j)))
    return total


def _solutions(K: FiniteField, terms: Terms, xs: Array, ys: Array) -> tuple[Array, Array]:
    """The points among these x and y, and whether the curve is smooth at each."""
    in_x = np.column_stack([K.mul(c, K.power(xs, i)) for (i, _), c in terms.items()])
    in_y = np.vstack([K.power(ys, j) for _, j in terms])
    i, j = np.nonzero(matmul(K, in_x, in_y) == 0)
    by_x = {(i - 1, j): int(K.mul(c, i % K.p)) for (i, j), c in terms.items() if i}
    by_y = {(i, j - 1): int(K.mul(c, j % K.p)) for (i, j), c in terms.items() if j}
    partials = [values(K, partial, xs[i], ys[j]) for partial in (by_x, by_y)]
    return np.column_stack([xs[i], ys[j]]), np.asarray(np.any(partials, axis=0))


def affine_points(curve: PlaneCurve) -> Array:
    """The smooth affine points, by trying every pair; none if the field is too large for that."""
    K, everything = curve.field, np.arange(curve.q if curve.q <= _LARGEST_FIELD else 1)
    points, is_smooth = _solutions(K, terms_of(equation_of(curve), K, K), everything, everything)
    return np.asarray(points[is_smooth & (curve.q <= _LARGEST_FIELD)])


def point_counts(curve: PlaneCurve) -> list[tuple[int, int | None]]:
    """Over GF(q), GF(q²), …: the smooth points of the projective curve, and the places. The latter
    are None where there is a singular point, unless the curve is one of those above."""
    equation, counts = equation_of(curve), list[tuple[int, int | None]]()
    degrees = _OVER_SINGULAR_POINTS.get(curve)
    for n in range(1, 2 * curve.genus + 3):
        if curve.q**n > (_LARGEST_EXTENSION if n > 1 else _LARGEST_FIELD):
            break
        K = FiniteField(curve.q**n) if n > 1 else curve.field
        terms, everything, zero = terms_of(equation, curve.field, K), np.arange(K.q), np.arange(1)
        d = max(map(sum, terms))
        # The points (x : y : 1), (x : 1 : 0) and (1 : 0 : 0), each in its own chart.
        charts = [
            (terms, everything, everything),
            ({(i, d - i - j): c for (i, j), c in terms.items()}, everything, zero),
            ({(j, d - i - j): c for (i, j), c in terms.items()}, zero, zero),
        ]
        is_smooth = np.concatenate([_solutions(K, *chart)[1] for chart in charts])
        smooth, is_known = int(is_smooth.sum()), degrees is not None or is_smooth.all()
        others = sum(degree for degree in degrees or () if n % degree == 0)
        counts.append((smooth, smooth + others if is_known else None))
    return counts


def zeta_numerator(curve: PlaneCurve) -> list[Fraction]:
    """Its first coefficients, by Newton's identities: as many as the counts of places give."""
    sums, L = list[int](), [Fraction(1)]
    for n, (_, places) in enumerate(point_counts(curve), start=1):
        if places is None:
            break
        sums.append(places - curve.q**n - 1)
        L.append(Fraction(sum(sums[i] * L[n - 1 - i] for i in range(n)), n))
    return L


def completed(L: list[Fraction], q: int, g: int) -> list[Fraction]:
    """All 2g + 1 coefficients from those up to degree g, by the functional equation."""
    return [*L[: g + 1], *(q ** (g - i) * L[i] for i in reversed(range(g)))]
