"""Polynomials, series and modules over tiny fields, each operation against its definition."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import product
from math import comb
from typing import Any

import numpy as np

from proofs_checks.probes.fields import drawn_field
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, at_most, equal, holds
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


def _trimmed(f: Any) -> list[int]:
    """Without zeros at the top."""
    return list(np.trim_zeros(np.asarray(f), "b").tolist())


def _each_trimmed(rows: Iterable[Any]) -> list[list[int]]:
    return [_trimmed(f) for f in rows]


def _entries(matrix: Array) -> list[list[int]]:
    """Those of a matrix of polynomials, row by row."""
    return _each_trimmed(matrix.reshape(-1, matrix.shape[-1]))


def _product(plain: PlainField, *factors: Any) -> Array:
    return reduce(plain.convolve, factors, plain.array([1]))


def _linear_factors(plain: PlainField, roots: Array) -> list[list[int]]:
    return [[c, 1] for c in plain.sub(0, roots).tolist()]


def _shifted(plain: PlainField, f: Any, alpha: int, terms: int) -> Array:
    """The first terms of f(α + x), by Horner's rule."""
    total = plain.array([0] * terms)
    for c in np.asarray(f).tolist()[::-1]:
        total = plain.add(plain.convolve(total, [alpha, 1])[:terms], [c] + [0] * (terms - 1))
    return total


def polynomials_at_points(q: int, rng: Rng) -> Instances:
    """Points that were prepared for one length evaluate shorter and longer polynomials, whole or in
    blocks. Power sums, cosets and Lagrange's matrices give what their formulas do.

    Non-trivial with three points or more.
    """
    for entries in (1 << 20, 40, 12, 3):
        F = drawn_field(q, rng)
        n = min(int(rng.integers(3, 8)), q)
        terms = int(rng.integers(1, 30))
        points = rng.choice(q, n, replace=False).astype(F.dtype)
        values = _sparse(F, rng, 2, n)
        batches = [_sparse(F, rng, 3, size) for size in (1, terms, terms + 1, 3 * terms)]
        with thresholds.forced(matrix_entries=entries):
            found = _at_prepared_points(F, points, terms, batches, values)
            found += _at_plain_points(F, points, batches[-1], values)
        found += _by_lagrange(F, points, values, batches[0][:2, 0])
        yield Instance(f"{F!r}, {n} points", *found, trivial=n < 3)


def _at_prepared_points(
    F: FiniteField, points: Array, terms: int, batches: list[Array], weights: Array
) -> list[Comparison]:
    plain, prepared = PlainField(F), polynomials.Points(F, points, terms)
    values = [plain.values(rows, points) for rows in batches]
    power_sums = plain.matmul(weights, plain.powers(points, terms).T)
    return [
        equal("values", [prepared.evaluate(rows) for rows in batches], values),
        equal("power sums", prepared.power_sums(weights), power_sums),
    ]


def _at_plain_points(F: FiniteField, points: Array, rows: Array, values: Array) -> list[Comparison]:
    plain = PlainField(F)
    period = F.order(F.gamma) if F.q < 99 else 4
    on_cosets = polynomials.evaluate_on_cosets(F, rows, points, period)
    interpolants = polynomials.interpolate(F, points, values)
    square = _product(plain, *_linear_factors(plain, points) * 2)
    return [
        equal("on cosets", on_cosets, plain.values(rows, points)),
        equal("interpolants", plain.values(interpolants, points), values),
        equal("with repeated roots", polynomials.from_roots(F, np.tile(points, 2)), square),
    ]


def _by_lagrange(F: FiniteField, points: Array, values: Array, f: Array) -> list[Comparison]:
    """With α and β the first two points, (x − α)·f over (x − α)(x − β) is f(α)/(α − β) at α."""
    plain, lagrange = PlainField(F), Lagrange(F, points)
    x_minus_alpha, x_minus_beta = _linear_factors(plain, points[:2])
    fraction = [plain.convolve(x_minus_alpha, g) for g in (f, x_minus_beta)]
    top, bottom = plain.mul(plain.values(fraction, points), lagrange.u).astype(F.dtype)
    quotient = lagrange.divide(top[None], bottom[None])[0, 0]
    f_at_alpha = plain.values(f, points[:1])[0]
    return [
        equal(
            "Lagrange's interpolants", plain.values(lagrange.interpolate(values), points), values
        ),
        equal("his powers", lagrange.powers, plain.powers(points, len(points))),
        equal(
            "a quotient at a shared root", plain.mul(quotient, plain.sub(*points[:2])), f_at_alpha
        ),
    ]


def arrays_of_polynomials(q: int, rng: Rng) -> Instances:
    """Products of matrices, division, shifts, reversal and derivatives, entry by entry.

    Every draw counts.
    """
    for _ in range(_ROUNDS):
        F = drawn_field(q, rng)
        m, n, size = rng.integers(1, 7, 3).tolist()
        alpha = int(rng.integers(q))
        A = _sparse(F, rng, 2, 3, m)
        B = _sparse(F, rng, 3, 2, n)
        f = _sparse(F, rng, size // 2 + 2)
        f[-1] = 1
        degrees = m - 1 + rng.integers(0, 3, (2, 3))
        yield Instance(
            f"{F!r}, {m} and {n} terms",
            *_products_and_division(F, A, B, f),
            *_shift_reversal_and_derivative(F, A, alpha, degrees),
        )


def _products_and_division(F: FiniteField, A: Array, B: Array, f: Array) -> list[Comparison]:
    plain = PlainField(F)

    def times_f(matrix: Array) -> Array:
        return np.array([[plain.convolve(g, f) for g in row] for row in matrix])

    AB = [
        plain.sum(list(map(plain.convolve, row, column)))
        for row, column in product(A, B.swapaxes(0, 1))
    ]
    quotients, remainders = arrays.divided(F, A, f)
    padded = np.pad(remainders, ((0, 0), (0, 0), (0, quotients.shape[-1])))
    restored = plain.add(times_f(quotients), padded)
    return [
        equal("A·B", _entries(arrays.product(F, A, B)), _each_trimmed(AB)),
        equal("A·f", _entries(arrays.times(F, A, f)), _entries(times_f(A))),
        equal("quotient·f + remainder", _entries(restored), _entries(A)),
    ]


def _shift_reversal_and_derivative(
    F: FiniteField, A: Array, alpha: int, degrees: Array
) -> list[Comparison]:
    plain, m = PlainField(F), A.shape[-1]
    entries = A.reshape(-1, m)
    shifted = [_shifted(plain, g, alpha, m) for g in entries]
    flipped = [[0] * (d + 1 - m) + [*g[::-1]] for g, d in zip(entries, degrees.flat, strict=True)]
    derivatives = [plain.mul(g, np.arange(m) % F.p)[1:] for g in entries]
    return [
        equal("A(x + α)", _entries(arrays.moved(F, A, alpha)), _each_trimmed(shifted)),
        equal("reversed", _entries(arrays.flipped(A, degrees)), _each_trimmed(flipped)),
        equal("A′", _entries(arrays.derivative(F, A)), _each_trimmed(derivatives)),
    ]


def factors_and_resultants(q: int, rng: Rng) -> Instances:
    """Polynomials are made from known irreducible factors, and those are found again. The resultant
    of Π (y − u_i(x)) and g is ±Π g(u_i), which is 0 if they share a root.

    Every draw counts.
    """
    F = drawn_field(q, rng)
    yield Instance(repr(F), *_known_factors(F, rng), *(_resultant(F, rng) for _ in range(_ROUNDS)))


def _known_factors(F: FiniteField, rng: Rng) -> list[Comparison]:
    plain = PlainField(F)
    cubics = np.column_stack([_sparse(F, rng, 99, 3), np.ones(99, F.dtype)])
    # A cubic is irreducible just if it has no root.
    is_rootless = np.asarray(plain.values(cubics, np.arange(F.q)).all(axis=1))
    cubic = cubics[is_rootless][0]
    a, b, c = ([constant, 1] for constant in rng.permutation(F.q)[:3].tolist())
    cofactors = [plain.mul(F.q - 1, _product(plain, a, b)), _product(plain, c, c), [0, 0, 0]]
    rows = np.array([_product(plain, cubic, a, a, f) for f in cofactors], F.dtype)
    is_irreducible = [polynomials.is_irreducible(F, f) for f in cubics[:9]]
    common = _each_trimmed(polynomials.common_factors(F, list(rows)))
    left = _each_trimmed(polynomials.without_common_factor(F, rows))
    return [
        equal("irreducible", is_irreducible, is_rootless[:9]),
        equal("common factors", sorted(common), sorted([_trimmed(cubic), a])),
        equal("without them", left, _each_trimmed(cofactors)),
    ]


def _resultant(F: FiniteField, rng: Rng) -> Comparison:
    """That of a cubic and a quadratic in y, whose roots are linear in x."""
    plain = PlainField(F)

    def with_roots(roots: Array) -> Array:
        # With y = x^9, this is a polynomial in x.
        f = _product(plain, *([*plain.sub(0, u), *[0] * 7, 1] for u in roots))
        return np.pad(f, (0, 8)).reshape(-1, 9).astype(F.dtype)

    first, second = np.split(_sparse(F, rng, 5, 2), [3])
    expected = _product(plain, *(plain.sub(u, v) for u, v in product(first, second)))
    resultant = _trimmed(polynomials.resultant(F, with_roots(first), with_roots(second)))
    return holds("the resultant", resultant in _each_trimmed([expected, plain.sub(0, expected)]))


def taylor_coefficients(q: int, rng: Rng) -> Instances:
    """Hasse derivatives and the tree give the coefficients of f(α + τ). Its interpolant has them.

    Non-trivial with three coefficients or more.
    """
    F = FiniteField(q)
    plain, n = PlainField(F), min(q, 5)
    for m in (1, min(F.p, 4)):
        points = rng.choice(min(q, 99), n, replace=False).tolist()
        f = _sparse(F, rng, n * m + 2)
        expected = np.array([_shifted(plain, f, alpha, m) for alpha in points])
        binomials = [[comb(i, j) % F.p for j in range(m)] for i in range(12)]
        derivatives = taylor.hasse_derivatives(F, f[None], m)[0]
        found = [
            equal("binomials", taylor.choose(F, np.arange(12), m), binomials),
            equal("derivatives", plain.values(derivatives, points).T, expected),
        ]
        if F.d == 1:
            ring = Ring(F)
            tree = taylor.TaylorTree(ring, points, m)
            interpolant = tree.interpolate(expected.astype(F.dtype))
            again = [_shifted(plain, interpolant, alpha, m) for alpha in points]
            found += [
                equal("by the tree", tree.evaluate(ring(f)), expected),
                equal("those of the interpolant", again, expected),
                at_most("its terms", len(_trimmed(interpolant)), n * m),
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
        rows = _sparse(F, rng, 3, terms)
        factor = rng.integers(1, p, terms).astype(F.dtype)
        factor[np.arange(terms) % stride != 0] = 0
        products = [plain.convolve(f, factor)[:terms] for f in rows]
        yield Instance(
            f"{terms} terms, a series in z^{stride}",
            equal("products", series.multiply_rows(p, rows, factor), products),
            *_times_powers(F, rows[0], factor),
            _additive_equation(p, rows[0], stride),
        )


def _times_powers(F: FiniteField, f: Array, factor: Array) -> list[Comparison]:
    """The factor is first given the constant term 1."""
    plain, terms = PlainField(F), len(f)
    factor = factor.copy()
    factor[0] = 1
    count = min(5 * F.p + 1, 27)
    steps = [f]
    while len(steps) < count:
        steps.append(plain.convolve(steps[-1], factor)[:terms])
    ring = TruncatedSeries(F, terms)
    return [
        equal("times powers", series.ladder(F.p, f[None], factor, count)[:, 0], steps),
        equal("the same in the ring", ring.mul(ring.power(factor, np.arange(count)), f), steps),
    ]


def _additive_equation(p: int, f: Array, v: int) -> Comparison:
    U = series.solve_additive(flint.nmod_poly(f.tolist(), p), v, p, len(f))
    left = U + U.pow_trunc(p, len(f)).left_shift(v)
    return equal("U + z^v·U^p", series.coefficients(left, len(f)), f)


def reduced_bases(q: int, rng: Rng) -> Instances:
    """Random series stand for the rows, and for x, at a few places, some of them ramified. The
    weights of the reduced basis are those that dense elimination finds, and its rows vanish.

    Every draw counts.
    """
    F = FiniteField(q)
    plain, terms = PlainField(F), 5
    for step in (1, 2, 3, 1):
        weights = rng.integers(0, 5, 3)
        depths = rng.integers(1, terms + 1, 3)
        x = _sparse(F, rng, 3, terms)
        rows = _sparse(F, rng, 3, 3, terms)
        x[1, 0] = x[0, 0]  # Two places lie in one fibre.
        # A condition asks that term n vanish at the place P.
        conditions = sorted((x[P, 0], n, P) for P in range(3) for n in range(depths[P]))
        alphas, orders, places = np.array(conditions).T
        lower = [conditions.index((alpha, max(n - 1, 0), P)) for alpha, n, P in conditions]
        derivatives = Derivatives(orders, np.array(lower), x[places, 1:].T)
        residuals = np.ascontiguousarray(rows[:, places, orders])
        module = ReducedBasis(F, step, weights)
        module.impose(alphas, residuals, derivatives=derivatives)
        # Entry [i, a] says how far x^a·(row i) is from meeting each condition.
        misses = _times_powers_of_x(plain, rows, x, len(conditions) + 5)[..., places, orders]
        expected = _weights_by_elimination(plain, misses, weights, step)
        found = [equal("weights", sorted(module.weights), sorted(expected))]
        for i in range(3):
            (row,) = module.rows_as_polynomials(np.array([i]))
            j, a = np.nonzero(row)
            found += [
                equal("the weight of a row", max(weights[j] + step * a), module.weights[i]),
                holds("it meets the conditions", plain.matmul(row[j, a], misses[j, a]) == 0),
            ]
        yield Instance(f"weights {weights}, depths {depths}", *found)


def _times_powers_of_x(plain: PlainField, rows: Array, x: Array, count: int) -> Array:
    """Entry [i, a, P] is the series of x^a·(row i) at the place P."""

    def times_x(row: Array) -> list[Array]:
        return [plain.convolve(f, x_at_P)[: len(f)] for f, x_at_P in zip(row, x, strict=True)]

    multiples = [rows]
    while len(multiples) < count:
        multiples.append(np.array([times_x(row) for row in multiples[-1]]))
    return np.array(multiples).swapaxes(0, 1)


def _weights_by_elimination(plain: PlainField, misses: Array, weights: Array, step: int) -> Array:
    """A row gains a step for each of its multiples that lighter ones cannot cancel."""
    by_weight = sorted(np.ndindex(misses.shape[:2]), key=lambda ia: weights[ia[0]] + step * ia[1])
    i, a = np.transpose(by_weight)
    pivots = (plain.echelon_form(misses[i, a].T) != 0).argmax(axis=1)
    return np.asarray(weights + step * np.bincount(i[pivots], minlength=len(weights)))
