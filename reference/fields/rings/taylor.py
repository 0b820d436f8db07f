"""The first m Taylor coefficients of polynomials at many points, and the way back.

Coefficient j of f(α + τ) is the Hasse derivative Σ C(n, j)·f_n·x^(n−j) at α. Everything here needs
m ≤ p, so that j! is not zero.
"""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate

import numpy as np

from reference.fields.field import Array, FiniteField
from reference.fields.rings.prime_polynomials import ProductTree, Ring


def choose(field: FiniteField, n: Array, count: int) -> Array:
    """Entry [i, j] is C(n[i], j), for j below `count`."""
    F, residues = field.unchecked, (n.astype(object) % field.p).astype(field.dtype)
    falling = field.zeros(count, len(n))
    falling[0] = 1
    for j in range(1, count):
        falling[j] = F.mul(falling[j - 1], F.sub(residues, j - 1))
    return F.mul(falling.T, F.inv(F.running_products(np.arange(1, count).astype(field.dtype))))


def hasse_derivatives(field: FiniteField, polynomials: Array, count: int) -> Array:
    """Entry [i, j] holds the coefficients of derivative j of row i, for j below `count`."""
    terms = polynomials.shape[1]
    binomials = choose(field, np.arange(terms), count)
    result = field.zeros(len(polynomials), count, terms)
    for j in range(min(count, terms)):
        result[:, j, : terms - j] = field.unchecked.mul(polynomials[:, j:], binomials[j:, j])
    return result


class TaylorTree(ProductTree):
    """The tree of the (x − α)^m, which takes near-linear time over a prime field. Evaluating
    `hasse_derivatives` is the plain route."""

    def __init__(self, ring: Ring, points: Array, m: int) -> None:
        self.ring, self._points, F = ring, ring(points), ring.F
        self._factorials = F.running_products(ring(np.arange(1, m)))
        # (x − α)^m is x − α times the power before it. That needs no m!, which may be zero.
        before = ring.field.zeros(len(points), m)
        before[:, -1] = 1
        linear = np.stack([F.neg(points), before[:, -1]], axis=1)
        super().__init__(ring, ring.multiply(linear, self._moved(before, F.neg(points))))

    def evaluate(self, f: Array) -> Array:
        """Row i is f(α_i + τ) modulo τ^m."""
        remainders = self.ring.multiply(self.leaves, self.digits(f), self.m, 2 * self.m)
        return self._moved(remainders, self._points)

    def interpolate(self, symbols: Array) -> Array:
        """The polynomial of least degree with these Taylor coefficients (Hermite's)."""
        series = self.ring.multiply(symbols, self._weights, 0, self.m)
        return self.combine(self._moved(series, self.ring.F.neg(self._points)))

    @cached_property
    def _weights(self) -> Array:
        """For each α, the series there of the inverse of product/(x − α)^m. The sum of all those
        quotients begins like that one, because (x − α)^m divides the others."""
        ones = self.ring.field.zeros(self.count, self.m)
        ones[:, 0] = 1
        return self.ring.inverse(self.evaluate(self.combine(ones)), self.m)

    def _moved(self, f: Array, alphas: Array) -> Array:
        """Each row f(x + α), of m terms. Its term j is Σ_n (n!·f_n)·α^(n−j)/(n − j)!, over j!."""
        F, m = self.ring.F, f.shape[1]
        inverses = F.inv(self._factorials)
        powers = np.stack(list(accumulate([alphas] * (m - 1), F.mul, initial=np.ones_like(alphas))))
        backwards = F.mul(f, self._factorials)[:, ::-1]
        return F.mul(
            self.ring.multiply(backwards, F.mul(powers.T, inverses), 0, m)[:, ::-1], inverses
        )
