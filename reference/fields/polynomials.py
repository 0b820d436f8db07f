"""Polynomials over GF(q), as arrays of labels with the constant term first."""

from __future__ import annotations

from math import isqrt

import numpy as np

from reference.fields.field import Array, FiniteField
from reference.fields.library import flint
from reference.fields.products import matmul
from reference.fields.series import coefficients
from reference.progress import Progress, steps

_VANDERMONDE_ENTRIES = 1 << 22


def multiply(field: FiniteField, f: Array, g: Array) -> Array:
    """The product f·g, by Kronecker substitution into F_p[x]."""
    F = field.unchecked
    d, slot, terms = field.d, 2 * field.d - 1, len(f) + len(g) - 1

    def packed(h: Array) -> flint.nmod_poly:
        digits = np.pad(F.digits(h), ((0, 0), (0, d - 1)))
        return flint.nmod_poly(digits.ravel().tolist(), field.p)

    product = coefficients(packed(f) * packed(g), terms * slot).reshape(terms, slot)
    a = field.p if d > 1 else 1
    return F.sum(F.mul(product, F.power(a, np.arange(slot))), axis=1)


class Points:
    """Field elements at which polynomials are evaluated again and again."""

    def __init__(self, field: FiniteField, points: Array, terms: int) -> None:
        """Prepare for polynomials of about `terms` coefficients; any number works."""
        self.field, self.points = field, points
        whole = terms * len(points) <= _VANDERMONDE_ENTRIES
        self._powers = field.unchecked.power(
            points, np.arange(max(1, terms if whole else isqrt(terms)))[:, None]
        )

    def evaluate(self, polynomials: Array) -> Array:
        """The value of each row at each point, by Horner's rule on blocks of coefficients."""
        field, (count, terms), block = self.field, polynomials.shape, len(self._powers)
        F = field.unchecked
        if terms <= block:
            return matmul(field, polynomials, self._powers[:terms])
        if count > 1 and polynomials.size // block * len(self.points) > _VANDERMONDE_ENTRIES:
            return np.vstack([self.evaluate(half) for half in np.array_split(polynomials, 2)])
        padded = np.pad(polynomials, ((0, 0), (0, -terms % block)))
        parts = matmul(field, padded.reshape(-1, block), self._powers)
        parts = parts.reshape(count, padded.shape[1] // block, len(self.points))
        giant, total = F.power(self.points, block), parts[:, -1]
        for i in reversed(range(parts.shape[1] - 1)):
            total = F.add(F.mul(total, giant), parts[:, i])
        return total


def evaluate(field: FiniteField, polynomials: Array, points: Array) -> Array:
    """The value of each row of `polynomials` at each point."""
    return Points(field, points, polynomials.shape[1]).evaluate(polynomials)


def from_roots(field: FiniteField, alphas: Array) -> Array:
    """The product of x − α over the given α."""
    F = field.unchecked
    product = field.zeros(len(alphas) + 1)
    product[0] = 1
    for n, negative in enumerate(F.neg(alphas), start=1):
        product[1 : n + 1] = F.add(product[1 : n + 1], F.mul(negative, product[:n]))
    return product[::-1]


def differences(field: FiniteField, points: Array, G: Array | None = None) -> Array:
    """For each point α, the product of α − β over the others: G′(α), for G = Π(x − β)."""
    G = from_roots(field, points) if G is None else G
    derivative = field.unchecked.mul(G[1:], np.arange(1, len(points) + 1) % field.p)
    return np.asarray(evaluate(field, derivative[None], points)[0])


def interpolate(
    field: FiniteField, points: Array, values: Array, progress: Progress | None = None
) -> Array:
    """For each row of `values`, the polynomial of degree below len(points) that takes them."""
    F, n, G = field.unchecked, len(points), from_roots(field, points)
    weights = F.div(values, differences(field, points, G))
    result, quotients = field.zeros(len(values), n), field.zeros(n)
    # Synthetic division gives the coefficients of every G/(x − α), from the top down.
    for end in steps(range(n, 0, -256), "interpolating values", progress):
        start = max(0, end - 256)
        block = field.zeros(end - start, n)
        for i in reversed(range(start, end)):
            block[i - start] = quotients = F.add(F.mul(quotients, points), G[i + 1])
        result[:, start:end] = matmul(field, weights, block.T)
    return result


def roots(field: FiniteField, f: Array) -> Array:
    """The distinct roots in the field of a nonzero polynomial."""
    F, f = field.unchecked, np.trim_zeros(f, "b")
    if len(f) <= 2:
        return F.neg(F.div(f[:-1], f[1:]))
    everything, values = np.arange(field.q), f[-1]
    for c in f[-2::-1]:
        values = F.add(F.mul(values, everything), c)
    return np.flatnonzero(values == 0)


def binomials(field: FiniteField, size: int) -> Array:
    """Pascal's triangle in the field: entry [n, i] is n choose i, for n and i below `size`."""
    table = field.zeros(size, size)
    table[:, 0] = 1
    for n in range(1, size):
        table[n, 1:] = field.unchecked.add(table[n - 1, 1:], table[n - 1, :-1])
    return table
