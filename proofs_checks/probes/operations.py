"""Operations that have fast routes, each on inputs of given sizes, against its plain definition.

Inputs are random, with the extreme labels 0, 1 and q − 1 mixed in.
"""

from __future__ import annotations

from math import comb
from typing import Any

import numpy as np

from proofs_checks.probes.fields import drawn_modulus
from proofs_checks.probes.lists import judged
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.sweep import built
from proofs_checks.running.checks import Rng
from proofs_checks.running.instances import Comparison, equal, holds
from reference import (
    FiniteField,
    GarciaStichtenothTower,
    RiemannRochSpace,
    corrupt_columns,
    thresholds,
)
from reference.fields.field import Array
from reference.fields.matrices import linalg
from reference.fields.matrices.products import add_to_rows, matmul
from reference.fields.rings import polynomial_arrays, polynomials, series
from reference.fields.rings.polynomial_matrices import InterpolationBasis
from reference.fields.rings.prime_polynomials import PointTree, Ring
from reference.fields.rings.taylor import TaylorTree, choose
from reference.fields.rings.truncated import TruncatedSeries

Found = list[Comparison]
# Larger products are compared after multiplying both by a few random columns (Freivalds).
_MOST_PRODUCTS = 1 << 18
_RANDOM_COLUMNS = 4
# Plain arithmetic is slow, so it takes only so many points, and no longer series.
_SAMPLE = 12
_LONGEST_SERIES = 500


def _drawn_fields(q: int, rng: Rng) -> tuple[FiniteField, PlainField]:
    field = FiniteField(q, drawn_modulus(q, rng))
    return field, PlainField(field)


def _with_extremes(field: FiniteField, rng: Rng, *shape: int) -> Array:
    labels = field.random(rng, *shape).astype(field.dtype)
    for extreme in (0, 1, field.q - 1):
        labels[rng.random(shape) < 0.1] = extreme
    return labels


def _same(name: str, found: Any, expected: Any) -> Comparison:
    return holds(f"{name} agree", np.array_equal(found, expected))


def elements(rng: Rng, q: int, count: int) -> Found:
    """Arithmetic entry by entry, with broadcasting, and sums along each axis."""
    field, plain = _drawn_fields(q, rng)
    shape = (2, count // 2) if count % 2 == 0 else (1, count)
    x, y = _with_extremes(field, rng, 2, *shape)
    units = np.where(y == 0, q - 1, y)
    # These lie in memory column by column, and backwards.
    u, v = field.wide(x).T[::-1], field.wide(units).T[::-1]
    operations = field.add, field.sub, field.mul, field.div
    return [
        *(_same("layouts", f(u, v)[::-1].T, f(x, units)) for f in operations),
        _same("sums", field.add(x, y), plain.add(x, y)),
        _same("differences", field.sub(x, y), plain.sub(x, y)),
        _same("negatives", field.neg(x), plain.sub(0, x)),
        _same("products", field.mul(x, y), plain.mul(x, y)),
        _same("multiples", field.mul(x[:, :1], y), plain.mul(x[:, :1], y)),
        _same("quotients", plain.mul(field.div(x, units), units), x),
        *(_same("totals", field.sum(x, axis), plain.sum(x, axis)) for axis in (0, 1)),
        _same("products of users' arrays", field.wide(x) * (q - 1), x.astype(object) * (q - 1)),
    ]


def powers(rng: Rng, q: int, count: int, spread: int) -> Found:
    """Powers of one element whose exponents span `spread`, of many, and of zero."""
    field, plain = _drawn_fields(q, rng)
    low = int(rng.integers(0, 9))
    exponents = np.append([low, low + spread], rng.integers(low, low + spread + 1, count - 2))
    x = max(int(field.random(rng)), 1)
    many = _with_extremes(field, rng, count)
    expected = [plain.power(x, n) for n in exponents.tolist()]
    return [
        _same("powers", field.unchecked.power(x, exponents), expected),
        holds("inverse powers agree", plain.mul(field.power(x, -exponents), expected) == 1),
        _same("fifth powers", field.power(many, 3 * (q - 1) + 5), plain.power(many, 5)),
        equal("powers of 0", field.power(0, [0, 1, q - 1, q]), [1, 0, 0, 0]),
    ]


def product(rng: Rng, q: int, height: int, depth: int, width: int) -> Found:
    """A matrix product, alone and added to some rows in place. Some entries have the largest
    terms, and the largest odd ones."""
    field, plain = _drawn_fields(q, rng)
    A = _with_extremes(field, rng, height, depth)
    M = _with_extremes(field, rng, height + depth, width)
    targets, sources = np.split(rng.permutation(len(M)), [height])
    largest_odd = q - 1 - q % 2
    A[0] = M[sources, : width // 2] = largest_odd
    A[-1] = M[sources, -1] = M[sources[0], 0] = q - 1
    B, before = M[sources], M[targets]
    found = matmul(field, A, B)
    add_to_rows(field, M, targets, A, sources)
    added = _same("sums in place", M[targets], plain.add(before, found))
    if A.size * width * field.d**2 > _MOST_PRODUCTS:
        columns = field.random(rng, width, _RANDOM_COLUMNS)
        found, B = plain.matmul(found, columns), plain.matmul(B, columns)
    return [_same("products", found, plain.matmul(A, B)), added]


def long_runs(rng: Rng, q: int, n: int) -> Found:
    """Sums, inner products and running products of n terms, nearly all as large as can be."""
    field, plain = _drawn_fields(q, rng)
    x = np.full((2, n), q - 1, field.dtype)
    x[1, rng.integers(n, size=1 + n // 50)] = q - 2
    # The inverse of γ has the largest logarithm.
    factor = int(field.inv(field.gamma))
    running = field.unchecked.running_products(np.full(n, factor, field.dtype))
    words = field.in_words()
    y = x.astype(words.dtype)
    squares = plain.matmul(x, x.T)
    found = [
        _same("sums", [field.sum(x, 1), field.sum(x.T)], [plain.sum(x, 1)] * 2),
        _same("inner products", matmul(field, x, x.T), squares),
        _same("those in words", matmul(words, y, y.T), squares),
        _same("running products", running, np.append(1, plain.mul(running[:-1], factor))),
    ]
    if n < _LONGEST_SERIES and field.d == 1 and not field.is_large:
        expected = [plain.convolve(row, x[1])[:n] for row in x]
        found.append(_same("series", series.multiply_rows(q, x, x[1]), expected))
    return found


def high_degrees(rng: Rng, q: int, n: int) -> Found:
    """Derivatives, binomial coefficients and powers of a series, where the exponent reaches n."""
    field, plain = _drawn_fields(q, rng)
    m = min(n, 70)
    p = field.p
    f = _with_extremes(field, rng, n + 1)
    a, b = np.maximum(field.random(rng, 2), 1)
    # (a + bz)^n starts with a^n + slope·z.
    slope = plain.mul(plain.mul(n % p, b), plain.power(a, n - 1))
    power = TruncatedSeries(field, 2).power(np.array([a, b], field.dtype), n)
    derivative = polynomial_arrays.derivative(field, f)
    pascal = polynomials.binomials(field, m + 1)[m]
    return [
        _same("derivatives", derivative[:-1], plain.mul(f, np.arange(n + 1) % p)[1:]),
        _same("binomials", choose(field, np.array([n]), 3), [[comb(n, j) % p for j in range(3)]]),
        _same("Pascal's rows", pascal, [comb(m, j) % p for j in range(m + 1)]),
        _same("powers", power, [plain.power(a, n), slope]),
    ]


def elimination(rng: Rng, q: int, height: int, width: int) -> Found:
    """A reduced matrix is hidden by row operations, and must come back."""
    field, plain = _drawn_fields(q, rng)
    rank = max(min(height, width) - int(rng.integers(3)), 1)
    pivots = np.sort(rng.permutation(width)[:rank])
    form = _with_extremes(field, rng, rank, width) * (np.arange(width) > pivots[:, None])
    form[:, pivots] = np.eye(rank, dtype=int)
    mixing = np.tril(_with_extremes(field, rng, height, rank), -1) + np.eye(height, rank, dtype=int)
    M = plain.matmul(mixing[rng.permutation(height)], form).astype(field.dtype)
    null = linalg.kernel(field, M)
    stack = np.stack([M, 0 * M, M[::-1]])[:, :9, :9]
    forms = [x[x.any(axis=1)].tolist() for x in linalg.rref_each(field, stack)]
    columns = field.random(rng, len(null), _RANDOM_COLUMNS)
    return [
        _same("echelon forms", linalg.rref(field, M)[0], form),
        _same("free columns", np.delete(null, pivots, axis=1), np.eye(width - rank)),
        holds("the kernel is annihilated", plain.matmul(form, plain.matmul(null.T, columns)) == 0),
        equal("forms of a stack", forms, [plain.echelon_form(x) for x in stack]),
    ]


def substitution(rng: Rng, q: int, count: int, n: int) -> Found:
    """A triangular system, also in machine words."""
    field, plain = _drawn_fields(q, rng)
    X = _with_extremes(field, rng, count, n)
    U = np.triu(_with_extremes(field, rng, n, n))
    np.fill_diagonal(U, np.maximum(U.diagonal(), 1))
    solutions = (linalg.substitute(x, X, U).astype(field.dtype) for x in (field, field.in_words()))
    return [_same("right sides", plain.matmul(Y, U), plain.sub(0, X)) for Y in solutions]


def _over_integers(P: Array, Q: Array) -> Array:
    """The product of two matrices of polynomials, term by term."""
    P, Q = P.astype(object), Q.astype(object)
    total = np.zeros((len(P), Q.shape[1], P.shape[2] + Q.shape[2] - 1), object)
    for i in range(P.shape[2]):
        total[..., i : i + Q.shape[2]] += np.tensordot(P[..., i], Q, 1)
    return total


def windows(rng: Rng, p: int, size: int, n: int, m: int) -> Found:
    """Matrices of polynomials of n and m terms: their whole product, and any run of its terms. One
    entry has the largest terms that there can be."""
    field = FiniteField(p)
    P = _with_extremes(field, rng, size, 2 * size - 1, n)
    Q = _with_extremes(field, rng, 2 * size - 1, size, m)
    if size > 1:
        P[0], Q[:, 0] = p - 1, p - 1
    whole = _over_integers(P, Q) % p
    padded = np.concatenate([whole, 0 * whole, 0 * whole], axis=2)
    ring, found = Ring(field), []
    for start, stop in [(0, n + m - 1), *np.sort(rng.integers(0, n + m + 2, (4, 2))).tolist()]:
        terms = ring.product(P, Q, start, stop).tolist()
        found.append(equal(f"terms {start} to {stop}", terms, padded[..., start:stop].tolist()))
    return found


def _taylor(f: list[int], alpha: int, j: int, p: int) -> int:
    return sum(comb(i, j) * c * pow(alpha, i - j, p) for i, c in enumerate(f) if i >= j) % p


def taylor_series(rng: Rng, p: int, count: int, m: int) -> Found:
    """Taylor coefficients at several points, and the way back."""
    field = FiniteField(p)
    points = [-i % p for i in rng.permutation(count).tolist()]
    f = _with_extremes(field, rng, count * m + 3).tolist()
    tree = TaylorTree(Ring(field), np.array(points, field.dtype), m)

    def coefficients(g: list[int]) -> list[list[int]]:
        return [[_taylor(g, alpha, j, p) for j in range(m)] for alpha in points]

    # Only so many terms can come back.
    short = f[: count * m]
    return [
        equal("coefficients", tree.evaluate(tree.ring(f)).tolist(), coefficients(f)),
        equal("interpolant", tree.interpolate(tree.ring(coefficients(short))).tolist(), short),
    ]


def reduced_basis(rng: Rng, p: int, size: int, n: int) -> Found:
    """Vectors that vanish at n points, some repeated. The rows vanish there, their weights rise by
    n in all, and their leading terms are independent: so they are a reduced basis of them all."""
    field, plain = _drawn_fields(p, rng)
    ring = Ring(field)
    points = _with_extremes(field, rng, n)
    residuals = _with_extremes(field, rng, size, 1, n + 2)
    weights = rng.integers(-4, 5, size)
    # Without a common zero of the residuals, no condition is met for nothing.
    residuals[rng.integers(size), 0] = [1] + [0] * (n + 1)
    basis = InterpolationBasis(ring, weights.tolist())
    basis.impose(PointTree(ring, points), residuals)
    rows = [basis.on_starting_rows(unit).astype(object) for unit in np.eye(size, dtype=int)]
    sums = [(_over_integers(row[None], residuals)[0, 0] % p).tolist() for row in rows]
    # Each time that a point comes again, it asks for one more derivative.
    orders = [(x, points[:t].tolist().count(x)) for t, x in enumerate(points.tolist())]
    # By how much each term of a row would outweigh the row.
    excess = [
        weights[:, None] + np.arange(row.shape[1]) - weight
        for row, weight in zip(rows, basis.weights, strict=True)
    ]
    leading = np.array([(row * (x == 0)).sum(axis=1) for row, x in zip(rows, excess, strict=True)])
    return [
        holds("each row vanishes", (_taylor(f, *x, p) == 0 for f in sums for x in orders)),
        equal("rise in weight", int(sum(basis.weights - weights)), n),
        holds("no row is heavier", (not v[x > 0].any() for v, x in zip(rows, excess, strict=True))),
        equal("rank of the leading terms", len(plain.echelon_form(leading)), size),
    ]


def polynomial_work(rng: Rng, q: int, n: int) -> Found:
    """Products, values, interpolation and vanishing, on n scattered points and on a progression."""
    field, plain = _drawn_fields(q, rng)
    f, g = _with_extremes(field, rng, 2, n)
    scattered = list(dict.fromkeys([0, q - 1, *rng.choice(min(q, 2**62), n, False).tolist()]))[:n]
    ratio = field.gamma if field.gamma > 1 else 3
    progression = plain.mul(plain.powers([ratio], min(n, q - 1))[:, 0], ratio)
    found = []
    for points in (np.array(x, field.dtype) for x in (scattered, progression)):
        rows = np.stack([f, g])[:, : len(points)]
        sample = rng.permutation(len(points))[:_SAMPLE]
        values = polynomials.evaluate(field, rows, points)
        G = polynomials.from_roots(field, points)
        found += [
            _same("values", values[:, sample], plain.values(rows, points[sample])),
            _same("interpolants", polynomials.interpolate(field, points, values), rows),
            holds("Π(x − α) vanishes", plain.values(G, points[sample]) == 0),
            equal("its degree and top", [len(G) - 1, G[-1]], [len(points), 1]),
        ]
    return [_same("products", polynomials.multiply(field, f, g), plain.convolve(f, g)), *found]


def roots(rng: Rng, q: int) -> Found:
    """Products of linear factors, some of them repeated, have just those roots."""
    field, plain = _drawn_fields(q, rng)
    chosen = _with_extremes(field, rng, 4, 3)
    rows = np.zeros((len(chosen), 5), field.dtype)
    for row, (a, b, c) in zip(rows, plain.sub(0, chosen).tolist(), strict=True):
        row[:4] = plain.convolve(plain.convolve([a, 1], [b, 1]), [c, 1])
    expected = [sorted(set(x)) for x in chosen.tolist()]
    alone = equal("roots", [polynomials.roots(field, row) for row in rows], expected)
    if field.is_large:
        return [alone]
    which, found = polynomials.roots_of_each(field, rows)
    return [alone, equal("all at once", [found[which == i] for i in range(len(rows))], expected)]


def series_work(rng: Rng, q: int, count: int, terms: int) -> Found:
    """Products, quotients and cubes of truncated series."""
    field, plain = _drawn_fields(q, rng)
    sample = np.unique([0, count - 1, rng.integers(count)])
    ring = TruncatedSeries(field, terms)
    x, y = _with_extremes(field, rng, 2, count, terms)
    y[:, 0] = np.maximum(y[:, 0], 1)

    def times(x: Array, y: Array) -> Array:
        pairs = zip(*np.broadcast_arrays(x, y), strict=True)
        return np.array([plain.convolve(f, g)[:terms] for f, g in pairs])

    xs, ys = x[sample], y[sample]
    return [
        _same("products", ring.mul(x, y)[sample], times(xs, ys)),
        _same("multiples of one", ring.mul(x, y[0])[sample], times(xs, y[0])),
        _same("quotients", times(ring.div(xs, ys), ys), xs),
        _same("cubes", ring.power(xs, 3), times(times(xs, xs), xs)),
    ]


def series_over_a_prime(rng: Rng, p: int, terms: int) -> Found:
    """Many series over F_p times the powers of one, which may be a series in z or in z²."""
    field, plain = _drawn_fields(p, rng)
    found = []
    rows = _with_extremes(field, rng, 9, terms)
    for stride in (1, 2):
        factor = np.maximum(_with_extremes(field, rng, terms), 1) * (np.arange(terms) % stride == 0)
        steps = [rows]
        for _ in range(p + 1):
            steps.append(np.array([plain.convolve(row, factor)[:terms] for row in steps[-1]]))
        found.append(_same("multiples", series.ladder(p, rows, factor, p + 2), steps))
    return found


def basis(rng: Rng, r: int, e: int) -> Found:
    """A reduced Garcia–Stichtenoth basis is unique, however many functions are reduced at once."""

    def expansions() -> list[Array]:
        tower = GarciaStichtenothTower(r, e)
        l = 2 * tower.genus + tower.rank
        space = RiemannRochSpace(tower, l)
        return [f.expand(l + 1, l) for f in space.basis[-tower.rank :]]

    found = expansions()
    with thresholds.forced(functions_in_a_block=1 << 30):
        return [_same("bases", found, expansions())]


def encodings(rng: Rng, description: dict[str, Any], count: int) -> Found:
    """Many messages at once give the codewords that they give one by one."""
    code = built(description)
    messages = _with_extremes(code.field, rng, count, code.message_length)
    sample = np.unique([0, count - 1, *rng.integers(0, count, 3)])
    words = code.encode_many(messages)[sample]
    return [_same("codewords", words, [code.encode(x) for x in messages[sample]])]


def decoding(rng: Rng, description: dict[str, Any], decoder: str, count: int = 1) -> Found:
    """Words at exactly the radius. On the line, the codeword is first checked by its definition."""
    code, found = built(description), []
    radius = code.decoder_radii(work_limit=100)[decoder]
    messages = _with_extremes(code.field, rng, count, code.message_length)
    sent = code.encode_many(messages)
    if code.genus == 0 and code.columns == "folded":
        expected = PlainField(code.field).values(messages[-1], code.places[-_SAMPLE:, -1, 0])
        found.append(_same("symbols", sent[-1, -_SAMPLE:, -1], expected))
    words = [corrupt_columns(code, word, radius, rng) for word in sent]
    results = code.list_decode_many(words, errors=radius, decoder=decoder)
    listed = (x in result for x, result in zip(messages, results, strict=True))
    found.append(holds("each message is listed", listed))
    return [*found, *judged(code, words[-1], radius, [messages[-1]], results[-1])]
