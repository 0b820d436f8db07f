"""Polynomials, series and modules over tiny fields, each operation against its definition."""

from __future__ import annotations

from functools import reduce
from itertools import product
from math import comb
from typing import Any

import numpy as np

from proofs_checks.probes.fields import drawn_field
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, at_most, equal, holds
from reference import FiniteField, thresholds
from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.rings import polynomial_arrays as arrays
from reference.fields.rings import polynomials, series, taylor
from reference.fields.rings.lagrange import Lagrange
from reference.fields.rings.prime_polynomials import Ring
from reference.fields.rings.reduced_basis import Derivatives, ReducedBasis
from reference.fields.rings.truncated import TruncatedSeries

_ROUNDS = 4


def _sparse(F: FiniteField, rng: Rng, *shape: int) -> Array:
    return np.asarray(F.random(rng, *shape) * (rng.random(shape) < 0.7), F.dtype)


def _tight(f: Any) -> list[int]:
    return list(np.trim_zeros(np.asarray(f), "b").tolist())


def _product(plain: PlainField, *factors: Any) -> Array:
    return reduce(plain.convolve, factors, plain.array([1]))


def _at(plain: PlainField, f: Any, x: Any, terms: int) -> Array:
    """f(x) for a series x, by Horner's rule."""
    total = plain.array([0] * terms)
    for c in np.asarray(f).tolist()[::-1]:
        total = plain.add(plain.convolve(total, x)[:terms], [c] + [0] * (terms - 1))
    return total


def polynomials_at_points(q: int, rng: Rng) -> Instances:
    """Points that were prepared for one length evaluate shorter and longer polynomials, whole or in
    blocks. Power sums, cosets and Lagrange's matrices give what their formulas do.

    Non-trivial with three points or more.
    """
    for entries in (1 << 20, 40, 12, 3):
        F = drawn_field(q, rng)
        plain, n, terms = PlainField(F), min(int(rng.integers(3, 8)), q), int(rng.integers(1, 30))
        points, weights = rng.choice(q, n, False).astype(F.dtype), _sparse(F, rng, 2, n)
        period = F.order(F.gamma) if q < 99 else 4
        rows = [_sparse(F, rng, 3, size) for size in (1, terms, terms + 1, 3 * terms)]
        linear = [[c, 1] for c in plain.sub(0, points).tolist()]
        lagrange, h = Lagrange(F, points), _product(plain, *linear[:2])
        u, g_and_h = (
            lagrange.u,
            plain.values([plain.convolve(linear[0], rows[0][:2, 0]), h], points),
        )
        with thresholds.forced(matrix_entries=entries):
            prepared = polynomials.Points(F, points, terms)
            found = [
                equal(
                    "values",
                    list(map(prepared.evaluate, rows)),
                    [plain.values(f, points) for f in rows],
                ),
                equal(
                    "power sums",
                    prepared.power_sums(weights),
                    plain.matmul(weights, plain.powers(points, terms).T),
                ),
                equal(
                    "on cosets",
                    polynomials.evaluate_on_cosets(F, rows[3], points, period),
                    plain.values(rows[3], points),
                ),
                equal(
                    "interpolants",
                    plain.values(polynomials.interpolate(F, points, weights), points),
                    weights,
                ),
                equal(
                    "with repeated roots",
                    polynomials.from_roots(F, np.tile(points, 2)),
                    _product(plain, *linear * 2),
                ),
            ]
        quotient = lagrange.divide(*plain.mul(g_and_h, u).astype(F.dtype)[:, None])[0, 0]
        yield Instance(
            f"{F!r}, {n} points",
            *found,
            equal(
                "Lagrange's interpolants",
                plain.values(lagrange.interpolate(weights), points),
                weights,
            ),
            equal("his powers", lagrange.powers, plain.powers(points, n)),
            equal(
                "a quotient at a shared root",
                plain.mul(quotient, plain.sub(*points[:2])),
                plain.values(rows[0][:2, 0], points[:1])[0],
            ),
            trivial=n < 3,
        )


def arrays_of_polynomials(q: int, rng: Rng) -> Instances:
    """Products of matrices, division, shifts, reversal and derivatives, entry by entry.

    Every draw counts.
    """
    for _ in range(_ROUNDS):
        F = drawn_field(q, rng)
        plain, (m, n, degree), alpha = (
            PlainField(F),
            rng.integers(1, 7, 3).tolist(),
            int(rng.integers(q)),
        )
        A, B, f = (
            _sparse(F, rng, 2, 3, m),
            _sparse(F, rng, 3, 2, n),
            _sparse(F, rng, degree // 2 + 2),
        )
        f[-1], degrees = 1, m - 1 + rng.integers(0, 3, (2, 3))

        def each(array: Array) -> list[list[int]]:
            return list(map(_tight, array.reshape(-1, array.shape[-1])))

        sums = [
            plain.sum(list(map(plain.convolve, row, column)))
            for row, column in product(A, B.swapaxes(0, 1))
        ]
        entries, (quotients, remainders) = A.reshape(-1, m), arrays.divided(F, A, f)
        multiples = np.array([plain.convolve(g, f) for g in quotients.reshape(6, -1)])
        rest = np.pad(remainders.reshape(6, -1), ((0, 0), (0, quotients.shape[-1])))
        yield Instance(
            f"{F!r}, {m} and {n} terms",
            equal("A·B", each(arrays.product(F, A, B)), list(map(_tight, sums))),
            equal(
                "A·f", each(arrays.times(F, A, f)), [_tight(plain.convolve(g, f)) for g in entries]
            ),
            equal("quotient·f + remainder", each(plain.add(multiples, rest)), each(A)),
            equal(
                "A(x + α)",
                each(arrays.moved(F, A, alpha)),
                [_tight(_at(plain, g, [alpha, 1], m)) for g in entries],
            ),
            equal(
                "reversed",
                each(arrays.flipped(A, degrees)),
                [
                    _tight([0] * (d + 1 - m) + [*g[::-1]])
                    for g, d in zip(entries, degrees.flat, strict=True)
                ],
            ),
            equal(
                "A′",
                each(arrays.derivative(F, A)),
                [_tight(plain.mul(g, np.arange(m) % F.p)[1:]) for g in entries],
            ),
        )


def factors_and_resultants(q: int, rng: Rng) -> Instances:
    """Polynomials are made from known irreducible factors, and those are found again. The resultant
    of Π (y − u_i(x)) and g is ±Π g(u_i), which is 0 if they share a root.

    Every draw counts.
    """
    F = drawn_field(q, rng)
    plain, cubics = PlainField(F), np.column_stack([_sparse(F, rng, 99, 3), np.ones(99, F.dtype)])
    is_rootless = np.asarray(plain.values(cubics, np.arange(q)).all(axis=1))
    cubic, (a, b, c) = (
        cubics[is_rootless][0],
        ([root, 1] for root in rng.permutation(q)[:3].tolist()),
    )
    rest = [plain.mul(q - 1, _product(plain, a, b)), _product(plain, c, c), [0, 0, 0]]
    rows = np.array([_product(plain, cubic, a, a, f) for f in rest], F.dtype)
    found = [
        equal(
            "irreducible", [polynomials.is_irreducible(F, f) for f in cubics[:9]], is_rootless[:9]
        ),
        equal(
            "common factors",
            sorted(map(_tight, polynomials.common_factors(F, list(rows)))),
            sorted([_tight(cubic), a]),
        ),
        equal(
            "without them",
            list(map(_tight, polynomials.without_common_factor(F, rows))),
            list(map(_tight, rest)),
        ),
    ]

    def with_roots(roots: Array) -> Array:
        # With y = x^9, this is a polynomial in x.
        f = _product(plain, *([*plain.sub(0, u), *[0] * 7, 1] for u in roots))
        return np.pad(f, (0, 8)).reshape(-1, 9).astype(F.dtype)

    for _ in range(_ROUNDS):
        u = _sparse(F, rng, 5, 2)
        expected = _product(plain, *(plain.sub(x, y) for x, y in product(u[:3], u[3:])))
        resultant = _tight(polynomials.resultant(F, with_roots(u[:3]), with_roots(u[3:])))
        found.append(
            holds("the resultant", resultant in map(_tight, (expected, plain.sub(0, expected))))
        )
    yield Instance(repr(F), *found)


def taylor_coefficients(q: int, rng: Rng) -> Instances:
    """Hasse derivatives and the tree give the coefficients of f(α + τ). Its interpolant has them.

    Non-trivial with three coefficients or more.
    """
    F = FiniteField(q)
    plain, n = PlainField(F), min(q, 5)
    for m in (1, min(F.p, 4)):
        points, f = rng.choice(min(q, 99), n, False).tolist(), _sparse(F, rng, n * m + 2)
        expected = np.array([_at(plain, f, [alpha, 1], m) for alpha in points])
        found = [
            equal(
                "binomials",
                taylor.choose(F, np.arange(12), m),
                [[comb(i, j) % F.p for j in range(m)] for i in range(12)],
            ),
            equal(
                "derivatives",
                plain.values(taylor.hasse_derivatives(F, f[None], m)[0], points).T,
                expected,
            ),
        ]
        if F.d == 1:
            tree = taylor.TaylorTree(ring := Ring(F), points, m)
            back = tree.interpolate(expected.astype(F.dtype))
            found += [
                equal("by the tree", tree.evaluate(ring(f)), expected),
                equal(
                    "those of the interpolant",
                    [_at(plain, back, [x, 1], m) for x in points],
                    expected,
                ),
                at_most("its terms", len(_tight(back)), n * m),
            ]
        yield Instance(f"m = {m}", *found, trivial=m < 3)


def rows_of_series(p: int, rng: Rng) -> Instances:
    """Rows times a constant, a sparse or a dense series, and times its powers; powers with an
    array of exponents; and the solution of U + z^v·U^p = f.

    Every factor counts.
    """
    F = FiniteField(p)
    plain, terms = PlainField(F), int(rng.integers(8, 14))
    for stride in (1, 2, 3, terms - 1, terms):
        rows, factor = _sparse(F, rng, 3, terms), rng.integers(1, p, terms).astype(F.dtype)
        factor *= np.arange(terms) % stride == 0
        found = [
            equal(
                "products",
                series.multiply_rows(p, rows, factor),
                [plain.convolve(f, factor)[:terms] for f in rows],
            )
        ]
        factor[0], steps = 1, [rows[0]]
        while len(steps) < min(5 * p + 1, 27):
            steps.append(plain.convolve(steps[-1], factor)[:terms])
        ring, n = TruncatedSeries(F, terms), np.arange(len(steps))
        right = flint.nmod_poly(rows[0].tolist(), p)
        U = series.solve_additive(right, stride, p, terms)
        yield Instance(
            f"{terms} terms, a series in z^{stride}",
            *found,
            equal("times powers", series.ladder(p, rows[:1], factor, len(steps))[:, 0], steps),
            equal("the same in the ring", ring.mul(ring.power(factor, n), rows[0]), steps),
            equal(
                "U + z^v·U^p",
                series.coefficients(U + U.pow_trunc(p, terms).left_shift(stride), terms),
                rows[0],
            ),
        )


def reduced_bases(q: int, rng: Rng) -> Instances:
    """Random series stand for the rows, and for x, at a few places, some of them ramified. The
    weights of the reduced basis are those that dense elimination finds, and its rows vanish.

    Every draw counts.
    """
    F = FiniteField(q)
    plain, terms = PlainField(F), 5
    for step in (1, 2, 3, 1):
        weights, depths = rng.integers(0, 5, 3), rng.integers(1, terms + 1, 3)
        x, b = _sparse(F, rng, 3, terms), _sparse(F, rng, 3, 3, terms)
        x[1, 0] = x[0, 0]
        conditions = sorted((x[P, 0], n, P) for P in range(3) for n in range(depths[P]))
        alphas, orders, places = np.array(conditions).T
        lower = [conditions.index((alpha, max(n - 1, 0), P)) for alpha, n, P in conditions]
        module = ReducedBasis(F, step, weights)
        derivatives = Derivatives(orders, np.array(lower), x[places, 1:].T)
        module.impose(alphas, np.ascontiguousarray(b[:, places, orders]), derivatives=derivatives)
        # Entry [i, a] says how far x^a·(row i) is from meeting each condition.
        multiples, height = [b], len(conditions) + 5
        while len(multiples) < height:
            multiples.append(
                np.array(
                    [
                        [plain.convolve(*pair)[:terms] for pair in zip(row, x, strict=True)]
                        for row in multiples[-1]
                    ]
                )
            )
        misses = np.array(multiples)[..., places, orders].swapaxes(0, 1)
        listed = sorted(np.ndindex(3, height), key=lambda term: weights[term[0]] + step * term[1])
        pivots = (plain.echelon_form(misses[*np.transpose(listed)].T) != 0).argmax(axis=1)
        expected = weights + step * np.bincount(np.array(listed)[pivots, 0], minlength=3)
        found = [equal("weights", sorted(module.weights), sorted(expected))]
        for i in range(3):
            (row,) = module.rows_as_polynomials(np.array([i]))
            j, a = np.nonzero(row)
            found += [
                equal("the weight of a row", max(weights[j] + step * a), module.weights[i]),
                holds("it meets the conditions", plain.matmul(row[j, a], misses[j, a]) == 0),
            ]
        yield Instance(f"weights {weights}, depths {depths}", *found)
