"""Polynomials over GF(q), as arrays of labels with the constant term first.

Short ones, and all over fields that are not prime, are handled by matrix products. Long ones over a
prime field go to `prime_polynomials`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import isqrt
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from reference import thresholds
from reference.fields.arrays import pad
from reference.fields.field import Array, FiniteField
from reference.fields.library import flint
from reference.fields.matrices.products import matmul
from reference.fields.rings import fq_polynomials
from reference.fields.rings.prime_polynomials import PointTree, Progression, Ring, in_flint
from reference.fields.rings.series import coefficients
from reference.progress import Progress, steps


def is_long(field: FiniteField, entries: int) -> bool:
    """Whether `prime_polynomials` beats a matrix with so many entries."""
    return field.is_large or (field.d == 1 and entries > thresholds.now().matrix_entries)


def multiply(field: FiniteField, f: Array, g: Array) -> Array:
    """The product f·g."""
    terms = len(f) + len(g) - 1
    if field.d == 1:
        return Ring(field).multiply(f, g).astype(field.dtype)
    kernel = field.unchecked.kernel
    if kernel and (kernel.has_maps or len(f) * len(g) <= thresholds.now().matrix_entries):
        return _by_toeplitz_matrix(field, f, g)
    # Kronecker's substitution: each label becomes its d digits, with room for their product.
    F, d, slot = field.tables, field.d, 2 * field.d - 1

    def packed(h: Array) -> flint.nmod_poly:
        return flint.nmod_poly(pad(F.digits(h), (0, d - 1)).ravel().tolist(), field.p)

    product = coefficients(packed(f) * packed(g), terms * slot).reshape(terms, slot)
    return F.sum(F.mul(product, F.power(field.p, np.arange(slot))), axis=1)


def _by_toeplitz_matrix(field: FiniteField, f: Array, g: Array) -> Array:
    """Each block of f times g is a row of one matrix product, and the rows are added, shifted."""
    block = isqrt(len(f)) + 1
    blocks = pad(f, (0, -len(f) % block)).reshape(-1, block)
    toeplitz = sliding_window_view(pad(g, (block - 1, block - 1)), len(g) + block - 1)[::-1]
    product = field.zeros(blocks.size + len(g) - 1)
    for i, row in enumerate(matmul(field, blocks, toeplitz)):
        part = product[i * block :][: len(row)]
        part[:] = field.unchecked.add(part, row)
    return product[: len(f) + len(g) - 1]


class Points:
    """Field elements at which polynomials are evaluated again and again."""

    def __init__(self, field: FiniteField, points: Array, terms: int) -> None:
        """Prepare for polynomials of about `terms` coefficients; any number works."""
        self.field, self.points, self._terms = field, points, max(terms, 1)

    def evaluate(self, polynomials: Array) -> Array:
        """The value of each row at each point."""
        (count, terms), field = polynomials.shape, self.field
        if not is_long(field, max(terms, self._terms) * len(self.points)):
            return self._by_blocks(polynomials)
        values = field.zeros(count, len(self.points))
        for row, f in zip(values, polynomials, strict=True):
            if self._progression is not None and terms <= self._progression.terms:
                row[:] = self._progression.evaluate(f)
            else:
                row[:] = self._tree.evaluate(f)
        return values

    @cached_property
    def _progression(self) -> Progression | None:
        if (ratio := Progression.ratio_of(self.field, self.points)) is None:
            return None
        start = int(self.points[0])
        return Progression(Ring(self.field), start, ratio, len(self.points), self._terms)

    @cached_property
    def _tree(self) -> PointTree:
        return PointTree(Ring(self.field), self.points)

    @cached_property
    def _powers(self) -> Array:
        """Row j holds the j-th powers of the points, for a block of exponents."""
        whole = self._terms * len(self.points) <= thresholds.now().matrix_entries
        block = self._terms if whole else isqrt(self._terms)
        return self.field.unchecked.power(self.points, np.arange(block)[:, None])

    def _by_blocks(self, polynomials: Array) -> Array:
        """Horner's rule on blocks of coefficients, each of which is one matrix product."""
        field, (count, terms), block = self.field, polynomials.shape, len(self._powers)
        if terms <= block:
            return matmul(field, polynomials, self._powers[:terms])
        if (
            count > 1
            and polynomials.size // block * len(self.points) > thresholds.now().matrix_entries
        ):
            return np.vstack([self._by_blocks(half) for half in np.array_split(polynomials, 2)])
        padded = pad(polynomials, (0, -terms % block))
        parts = matmul(field, padded.reshape(-1, block), self._powers)
        parts = parts.reshape(count, padded.shape[1] // block, len(self.points))
        F = field.unchecked
        giant, total = F.power(self.points, block), parts[:, -1]
        for i in reversed(range(parts.shape[1] - 1)):
            total = F.add(F.mul(total, giant), parts[:, i])
        return total

    def power_sums(self, weights: Array, progress: Progress | None = None) -> Array:
        """Entry [i, j] is Σ_α weights[i, α]·α^j, for j below `terms`: evaluation, transposed."""
        F, block, (count, size) = self.field.unchecked, len(self._powers), weights.shape
        giant, starts, sums = F.power(self.points, block), range(0, self._terms, block), []
        # Several blocks of exponents go into one product, which makes it less thin.
        batch = max(1, thresholds.now().matrix_entries // weights.size)
        for first in steps(range(0, len(starts), batch), "interpolating values", progress):
            scaled = []
            for _ in starts[first : first + batch]:
                scaled.append(weights)
                weights = F.mul(weights, giant)
            stacked = np.stack(scaled, axis=1).reshape(-1, size)
            sums.append(matmul(self.field, stacked, self._powers.T).reshape(count, -1))
        return np.hstack(sums)[:, : self._terms]


def evaluate(field: FiniteField, polynomials: Array, points: Array) -> Array:
    """The value of each row of `polynomials` at each point."""
    return Points(field, points, polynomials.shape[1]).evaluate(polynomials)


def evaluate_on_cosets(field: FiniteField, polynomials: Array, points: Array, period: int) -> Array:
    """The same, for points that fall into few cosets of the roots of x^period = 1.

    Write f = Σ x^c·f_c(x^period) over c < period. Each f_c has one value on a whole coset, and the
    sum is then one matrix product for each coset.
    """
    F, count = field.unchecked, len(polynomials)
    z, coset = np.unique(F.power(points, period), return_inverse=True)
    padded = pad(polynomials, (0, -polynomials.shape[1] % period))
    f_c = padded.reshape(count, -1, period).swapaxes(1, 2).reshape(count * period, -1)
    at_z = evaluate(field, f_c, z).T.reshape(len(z), count, period)
    values = field.zeros(len(points), count)
    for i, f_c_there in enumerate(at_z):
        inside = np.flatnonzero(coset == i)
        values[inside] = matmul(
            field, F.power(points[inside, None], np.arange(period)), f_c_there.T
        )
    return np.ascontiguousarray(values.T)


def from_roots(field: FiniteField, alphas: Array) -> Array:
    """The product of x − α over the given α."""
    if field.d == 1:
        return PointTree(Ring(field), alphas).product.astype(field.dtype)
    if len(alphas) ** 2 > thresholds.now().matrix_entries:
        return multiply(field, *(from_roots(field, half) for half in np.array_split(alphas, 2)))
    F, product = field.unchecked, field.zeros(len(alphas) + 1)
    product[0] = 1
    for n, negative in enumerate(F.neg(alphas)[:, None, None], start=1):
        product[1 : n + 1] = F.add(
            product[1 : n + 1], matmul(field, negative, product[None, :n])[0]
        )
    return product[::-1]


def differences(field: FiniteField, points: Array, G: Array | None = None) -> Array:
    """For each point α, the product of α − β over the others: G′(α), for G = Π(x − β)."""
    G = from_roots(field, points) if G is None else G
    factors = np.arange(1, len(points) + 1).astype(object) % field.p
    derivative = field.unchecked.mul(G[1:], factors.astype(field.dtype))
    return np.asarray(evaluate(field, derivative[None], points)[0])


def interpolate(
    field: FiniteField, points: Array, values: Array, progress: Progress | None = None
) -> Array:
    """For each row of `values`, the polynomial of degree below len(points) that takes them."""
    n = len(points)
    if not len(values):
        return field.zeros(0, n)
    if is_long(field, n * n):
        tree, result = PointTree(Ring(field), points), field.zeros(len(values), n)
        for i in steps(range(len(values)), "interpolating values", progress):
            result[i] = tree.interpolate(values[i])
        return result
    # Lagrange's Σ w·G/(x − α) is the polynomial part of G·Σ_j (Σ w·α^j)/x^(j+1).
    G = from_roots(field, points)
    weights = field.unchecked.div(values, differences(field, points, G))
    sums = Points(field, points, n).power_sums(weights, progress)
    if n * n > thresholds.now().matrix_entries * len(values):
        return np.array([multiply(field, row[::-1], G)[n : 2 * n] for row in sums])
    # Entry [j, i] of this Hankel matrix is the coefficient of x^(i+j+1) in G.
    return matmul(field, sums, sliding_window_view(pad(G[1:], (0, n - 1)), n))


def roots(field: FiniteField, f: Array) -> Array:
    """The distinct roots in the field of a nonzero polynomial."""
    F, f = field.unchecked, f[: np.flatnonzero(f)[-1] + 1]
    if len(f) <= 2:
        return F.neg(F.div(f[:-1], f[1:]))
    if field.is_large:
        return np.array(_roots_modulo(field.p, [f])[0], object)
    everything, values = np.arange(field.q), f[-1]
    for c in f[-2::-1]:
        values = F.add(F.mul(values, everything), c)
    return np.flatnonzero(values == 0)


def _roots_modulo(p: int, rows: Iterable[Array]) -> list[list[int]]:
    return [sorted(int(root) for root, _ in f.roots()) for f in in_flint(p, rows)]


def roots_of_each(field: FiniteField, rows: Array) -> tuple[Array, Array]:
    """Every root in the field of each nonzero polynomial: the row's number, and the root."""
    if field.q <= thresholds.now().largest_field_to_search:
        which, found = np.nonzero(evaluate(field, rows, np.arange(field.q)) == 0)
        return which, found
    distinct, which = np.unique(rows, axis=0, return_inverse=True)
    if field.d == 1:
        each = _roots_modulo(field.p, distinct)
    else:
        context, given = _as_elements(field, distinct)
        each = [sorted(_labels(field, fq_polynomials.roots(context, f))) for f in given]
    pairs = [(i, root) for i, j in enumerate(which.ravel().tolist()) for root in each[j]]
    which, found = np.array(pairs, int).reshape(-1, 2).T
    return which, found


def _as_elements(field: FiniteField, rows: Iterable[Array]) -> tuple[Any, list[list[Any]]]:
    """FLINT's field, and the polynomials as lists of its elements."""
    p, lists = field.p, [row.tolist() for row in rows]
    context: Any = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(list(field.modulus)))
    elements = {c: context([c // p**i % p for i in range(field.d)]) for c in set().union(*lists)}
    return context, [[elements[c] for c in row] for row in lists]


def _labels(field: FiniteField, elements: list[Any]) -> list[int]:
    return [sum(int(digit) * field.p**i for i, digit in enumerate(c.to_list())) for c in elements]


def without_common_factor(field: FiniteField, rows: Array) -> Array:
    """The rows divided by their monic greatest common divisor. They are not all zero."""
    result = field.zeros(*rows.shape)
    for row, f in zip(
        result, fq_polynomials.divided_by_gcd(*_as_elements(field, rows)), strict=True
    ):
        row[: len(f)] = _labels(field, f)
    return result


def common_factors(field: FiniteField, rows: list[Array]) -> list[Array]:
    """The monic irreducible polynomials that divide all of these, which are not all zero."""
    factors = fq_polynomials.common_factors(*_as_elements(field, rows))
    return [np.array(_labels(field, f), field.dtype) for f in factors]


def resultant(field: FiniteField, f: Array, g: Array) -> Array:
    """± the resultant of two polynomials whose coefficients (rows) are polynomials."""
    context, given = _as_elements(field, [*f, *g])
    found = fq_polynomials.resultant(context, given[: len(f)], given[len(f) :])
    return np.array(_labels(field, found), field.dtype)


def is_irreducible(field: FiniteField, f: Array) -> bool:
    """Whether f, whose last coefficient is not zero, is irreducible."""
    context, (elements,) = _as_elements(field, [f])
    return fq_polynomials.is_irreducible(context, elements)


def binomials(field: FiniteField, size: int) -> Array:
    """Pascal's triangle in the field: entry [n, i] is n choose i, for n and i below `size`."""
    table = field.zeros(size, size)
    table[:, 0] = 1
    for n in range(1, size):
        table[n, 1:] = field.unchecked.add(table[n - 1, 1:], table[n - 1, :-1])
    return table
