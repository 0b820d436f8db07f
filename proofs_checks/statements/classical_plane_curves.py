"""Classical facts, tested on plane curves: counts of places, divisors, and duality."""

from __future__ import annotations

from functools import reduce
from math import isqrt

import numpy as np
import sympy

from proofs_checks.probes import plane
from proofs_checks.probes.plane import HALVES, PLANE_CURVES, A, X, Y
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, at_least, at_most, equal, holds
from reference import Divisor, EvaluationCode, Place, PlaneCurve, Quotient, RiemannRochSpace
from reference.fields.field import Array
from reference.fields.matrices.linalg import rank
from reference.fields.matrices.products import matmul
from reference.riemann_roch.divisors.fractions import Fractions
from reference.riemann_roch.divisors.ideals import Ideal, zeros_of_dx

_MOST_FUNCTIONS = 40
_LARGEST_RESULTANT = 100
_LARGEST_CLASS_NUMBER = 150
_MOST_WORDS = 20000


def _some_places(curve: PlaneCurve, count: int, rng: Rng) -> list[Place]:
    """Up to so many, without P∞. Those at infinity and over singular points come first."""
    names = curve.places()
    shuffled = sorted((names[i] for i in rng.permutation(len(names))), key=len, reverse=True)
    return [Place(curve, name) for name in shuffled[:count]]


def _rows(places: list[Place]) -> Array:
    return np.vstack([np.zeros((0, 2), int), *(P._row for P in places)])


# The Hasse–Weil bound


def counts_within_the_bound(curve: PlaneCurve, rng: Rng) -> Instances:
    """Every point of the projective plane is tried, over GF(q) and small extensions. The smooth
    ones are the places that the curve lists for them, and each count obeys the bound.

    Non-trivial if the bound excludes some count: the plane has more points than it allows.
    """
    g, names = curve.genus, [curve.pole, *curve.places()]
    for n, (smooth, places) in enumerate(plane.point_counts(curve), start=1):
        Q, found = curve.q**n, []
        if n == 1:
            affine = sorted(name for name in names if len(name) == 2)
            found = [
                equal("affine places", affine, plane.affine_points(curve)),
                equal("places at smooth points", sum(len(name) < 4 for name in names), smooth),
                equal("rational places", curve.rational_place_count, places or len(names)),
            ]
            places = len(names)
        # Without the places over singular points, only the upper bound can be tested.
        excess = smooth - Q - 1 if places is None else abs(places - Q - 1)
        bound = isqrt(4 * g * g * Q)
        yield Instance(
            f"over GF({Q}), g = {g}",
            at_most("distance of the count from q + 1", excess, bound),
            *found,
            trivial=bound >= Q * Q,
        )


def counts_predict_further_counts(curve: PlaneCurve, rng: Rng) -> Instances:
    """The counts N_1, …, N_g by brute force fix the zeta function, by its functional equation. It
    must then give N_(g+1) and the further counts, which tests the genus.

    Non-trivial if N_(g+1) is within reach, and the places over singular points are known.
    """
    g, L = curve.genus, plane.zeta_numerator(curve)
    if len(L) > g + 1:
        predicted = [*plane.completed(L, curve.q, g), 0, 0][: len(L)]
        yield Instance(
            f"g = {g}, {len(L) - 1} counts",
            equal("numerator of the zeta function", list(map(str, L)), list(map(str, predicted))),
        )


# The Riemann–Roch theorem


def with_the_divisor_of_a_differential(curve: PlaneCurve, rng: Rng) -> Instances:
    """On a plane curve, both sides are computed for the divisor K of a differential, whose places
    need not be rational. G is 0, or has up to three finite places and a degree of −1 to 2g − 1.

    Non-trivial if both spaces are nonzero. In genus 0 they never are, and one is enough.
    """
    g, infinity = curve.genus, Place.infinity(curve)
    K = Fractions.with_poles_on(zeros_of_dx(curve), 2 * g - 2)
    draws = [(0, 0), (1, 1), (2, g), (3, 2 * g - 2), (3, int(rng.integers(-1, 2 * g)))]
    for count, degree in draws:
        places = _some_places(curve, count + 2, rng)[::-1][:count]
        orders = 1 + np.arange(len(places)) % 2
        G = Divisor(curve, zip(places, orders.tolist(), strict=True))
        G += (degree - G.degree) * infinity
        left = RiemannRochSpace(curve, G).dimension
        right = len(K.numerators.vanishing(_rows(places), orders).orders(K.l - G[infinity]))
        yield Instance(
            f"G = {G!r}, ℓ(G) = {left}",
            equal("ℓ(G) − ℓ(K − G)", left - right, degree + 1 - g),
            trivial=not (left and right if g else left or right),
        )


def the_printed_basis_at_searched_points(curve: PlaneCurve, rng: Rng) -> Instances:
    """sympy reads the printed basis of L(lP∞) on a plane curve. Its formulas give the functions'
    values at the points found by search, and more than l points give the rank l + 1 − g.

    Non-trivial if a formula other than a constant is evaluated.
    """
    F, g = curve.field, curve.genus
    l = min(2 * g + 1, _MOST_FUNCTIONS)
    affine = plane.affine_points(curve)
    points = affine[[x != [*curve.pole] for x in affine.tolist()]]
    basis = list(RiemannRochSpace(curve, l).basis)
    fractions = [plane.fraction_of(str(f), F) for f in basis]
    tops, bottoms = (
        np.array([plane.values(F, plane.terms_of(u, F, F), *points.T) for u in part])
        for part in zip(*fractions, strict=True)
    )
    if (usable := bottoms.all(axis=0)).any():
        table = F.div(tops[:, usable], bottoms[:, usable])
        found = [equal("values", [f(points[usable]) for f in basis], table)]
        if usable.sum() > l >= 2 * g - 1:
            found.append(equal("rank", rank(F, table), l + 1 - g))
        yield Instance(f"l = {l}, {usable.sum()} points", *found, trivial=len(basis) < 2)


# Principal divisors


def resultants_count_the_zeros(curve: PlaneCurve, rng: Rng) -> Instances:
    """A printed function u/w on a plane curve F = 0 takes each value T equally often. sympy counts
    that as the degree in x of the resultant of F and T·w − u, without its factors free of T. It
    must be the order of the one pole.

    Non-trivial if the pole order is above 1. The formulas must be short and lie over F_p.
    """
    F, equation, T = curve.field, plane.equation_of(curve), sympy.Symbol("T")
    x, y = (X, Y) if equation.has(Y) else (Y, X)
    for f in list(RiemannRochSpace(curve, curve.genus + 3).basis)[1:4]:
        u, w = plane.fraction_of(str(f), F)
        if equation.has(A) or (T * w - u).has(A):
            continue
        pair = [sympy.Poly(h, y, x, T) for h in (equation, T * w - u)]
        if pair[0].total_degree() * pair[1].total_degree() <= _LARGEST_RESULTANT:
            norm = sympy.Poly(pair[0].resultant(pair[1]).as_expr(), T)
            parts = [sympy.Poly(c, x, modulus=F.p) for c in norm.all_coeffs()]
            common = reduce(sympy.Poly.gcd, parts)
            zeros = int(max(part.degree() for part in parts) - common.degree())
            yield Instance(
                f"f = {f!r}", equal("zeros", zeros, -f.valuation("infinity")), trivial=zeros < 2
            )


def lines_that_meet_in_rational_points(curve: PlaneCurve, rng: Rng) -> Instances:
    """If search finds as many points on each of two lines x = α and x = β as the equation has
    degree in y, they are the whole divisor of (x − α)/(x − β). The same holds with y for x.

    Non-trivial if a line has several points.
    """
    points, equation = plane.affine_points(curve), plane.equation_of(curve)
    for i, other in enumerate((Y, X)):
        degree = int(sympy.degree(equation, other))
        full = np.flatnonzero(np.bincount(points[:, i], minlength=curve.q) == degree)
        if degree and len(full) > 1:
            alpha, beta = rng.choice(full, 2, replace=False).tolist()
            z = Quotient.coordinate(curve, i + 1)
            signs = {alpha: 1, beta: -1}
            expected = Divisor(curve, [(P, signs.get(P[i], 0)) for P in points.tolist()])
            found = ((z - alpha) / (z - beta)).partial_divisor()
            yield Instance(
                f"{'xy'[i]} = {alpha} and {beta}",
                equal("degree", found.divisor.degree, 0),
                equal("divisor", found.divisor, expected),
                equal("zeros and poles elsewhere", found[1:], [0, 0]),
                trivial=degree == 1,
            )


def the_class_number_makes_a_divisor_principal(curve: PlaneCurve, rng: Rng) -> Instances:
    """Counts of points by brute force give the number h of divisor classes of degree 0. So some
    function has a zero of order h at a place P and a pole of order h at P∞.

    Non-trivial if h > 1.
    """
    L = plane.zeta_numerator(curve)
    h = int(sum(plane.completed(L, curve.q, curve.genus))) if len(L) > curve.genus else 0
    if not 0 < h <= _LARGEST_CLASS_NUMBER:
        return
    for P in _some_places(curve, 1, rng):
        basis = RiemannRochSpace(curve, h * (Place.infinity(curve) - P)).basis
        orders = [[f.valuation(P), f.valuation("infinity")] for f in basis]
        yield Instance(f"P = {P!r}", equal("orders at P and P∞", orders, [[h, -h]]), trivial=h == 1)


# Duality


def residues_are_the_dual_code(curve: PlaneCurve, rng: Rng) -> Instances:
    """Let K be the divisor of dx_1, and D the sum of the places. The residues of f·dx_1 for f in
    L(K + D − lP∞) are orthogonal to the code of L(lP∞), and span the code that `dual` gives.

    Non-trivial if both codes have a dimension above 1.
    """
    F, g = curve.field, curve.genus
    places = _some_places(curve, 2 * g + 6, rng)
    if (n := len(places)) < 2:
        return
    l = min(n // 2 + g - 1, n - 2)
    rows = _rows(places)
    zeros = zeros_of_dx(curve)
    poles = zeros.times(Ideal.whole(curve).vanishing(rows, np.ones(n, int)))
    leading = Fractions.with_poles_on(poles, 2 * g - 2 + n - l).series(rows, 1)[..., 0]
    x_1 = curve.abscissa_series(rows, int(zeros.valuations(rows).max()) + 2)
    dx_1 = F.mul(x_1, np.arange(x_1.shape[1]) % F.p)
    residues = F.mul(leading, dx_1[np.arange(n), (dx_1 != 0).argmax(axis=1)])
    code = EvaluationCode(curve, l, places=places)
    G, H = code.generator_matrix(), code.dual().generator_matrix()
    yield Instance(
        f"n = {n}, l = {l}",
        holds("the residues of each product add up to 0", matmul(F, G, residues.T) == 0),
        equal("rank of the residues", rank(F, residues), n - len(G)),
        equal(
            "ranks of the dual, and of both",
            [len(H), rank(F, np.vstack([H, residues]))],
            [n - len(G)] * 2,
        ),
        trivial=min(len(G), len(H)) < 2,
    )


def the_dual_has_its_distance(curve: PlaneCurve, rng: Rng) -> Instances:
    """For a divisor G of two places, every word of a tiny dual code is listed. Each is orthogonal
    to the values of a basis of L(G), and has a weight of at least deg G − (2g − 2).

    Non-trivial if that bound is above 1.
    """
    F, g, infinity = curve.field, curve.genus, Place.infinity(curve)
    places = _some_places(curve, 2 * g + 7, rng)
    if len(places) < 3:
        return
    P, D = places[-1], places[:-1]
    G = 2 * P + (min(len(D) + g - 3, len(D) - 2) - 2) * infinity
    rows = np.array([f(D) for f in RiemannRochSpace(curve, G).basis], int).reshape(-1, len(D))
    if not len(rows) or F.q ** (k := len(D) - rank(F, rows)) > _MOST_WORDS:
        return
    dual = EvaluationCode(curve, divisor=G, places=D, dual=True)
    words = dual.encode_many(list(np.ndindex((F.q,) * dual.k)))[1:, :, 0]
    bound = G.degree - (2 * g - 2)
    yield Instance(
        f"G = {G!r}, n = {len(D)}",
        at_least("least weight", np.count_nonzero(words, axis=1).min(), max(bound, 1)),
        equal("designed distance", dual.designed_distance, max(bound, 1)),
        equal("dimension", dual.k, k),
        holds("each word is orthogonal to L(G)", matmul(F, words, rows.T) == 0),
        trivial=bound <= 1,
    )


RIEMANN_ROCH = [
    Probe(with_the_divisor_of_a_differential, INSTANCES, PLANE_CURVES),
    Probe(the_printed_basis_at_searched_points, INSTANCES, HALVES[1]),
]
PRINCIPAL_DIVISORS = [
    Probe(resultants_count_the_zeros, INSTANCES, HALVES[0]),
    Probe(lines_that_meet_in_rational_points, INSTANCES, HALVES[0]),
    Probe(the_class_number_makes_a_divisor_principal, INSTANCES, HALVES[1]),
]

CHECKS = (
    Check(
        "hasse-weil",
        "own",
        "Classical. A curve of genus g over GF(q) has N rational places with |N − q − 1| ≤ 2g√q, "
        "and the numerator of its zeta function has degree 2g and obeys the functional equation.",
        [
            Probe(counts_within_the_bound, EXHAUSTIVE, PLANE_CURVES),
            Probe(counts_predict_further_counts, EXHAUSTIVE, PLANE_CURVES),
        ],
    ),
    Check(
        "duality",
        "own",
        "Classical. The dual of the code of L(G) at the places of D is that of L(K + D − G), up to "
        "multipliers. So its distance is at least deg G − (2g − 2).",
        [
            Probe(residues_are_the_dual_code, INSTANCES, HALVES[0]),
            Probe(the_dual_has_its_distance, EXHAUSTIVE, HALVES[1]),
        ],
    ),
)
