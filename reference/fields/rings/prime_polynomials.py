"""Long polynomials over a prime field, in near-linear time.

They are arrays with the constant term first, along the last axis. Division is avoided by working
with *digits*: those of f/G, for a monic G of degree n, are its coefficients of x^−n, …, x^−1 as a
series in 1/x. They determine f modulo G, and a factor of G is cancelled by multiplying them with it
(Bernstein's scaled remainders).
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import thresholds
from reference.fields.arrays import pad
from reference.fields.elements.words import Words
from reference.fields.field import Array, FiniteField
from reference.fields.library import flint
from reference.fields.rings.convolution import Transforms, by_integers, by_terms


class Ring:
    """F_p[x]. Its arrays are those of `field`, which holds them in machine words if it can."""

    def __init__(self, field: FiniteField) -> None:
        self.field = field.in_words()
        self.F = self.field.unchecked
        self._transforms = Transforms(self.F) if isinstance(self.F, Words) else None

    def __call__(self, labels: ArrayLike) -> Array:
        """These labels as an array of this ring."""
        return np.asarray(labels, self.field.dtype)

    def product(self, P: Array, Q: Array, start: int = 0, stop: int | None = None) -> Array:
        """The terms from `start` to before `stop` of P·Q, by default all. These are matrices of
        the shape (rows, columns, terms), or stacks of them of one size."""
        wanted = (P.shape[-1] + Q.shape[-1] - 1 if stop is None else stop) - start
        shape = (*P.shape[:-2], Q.shape[-2], wanted)
        # Terms that are too high or too low to contribute are left out.
        low = max(start - P.shape[-1] + 1, 0)
        P, Q, start = (
            self(P[..., : start + wanted]),
            self(Q[..., low : start + wanted]),
            start - low,
        )
        stop = min(start + wanted, P.shape[-1] + Q.shape[-1] - 1)
        if stop <= start or not P.size or not Q.size:
            return self.field.zeros(*shape)
        P, Q = (X.reshape(-1, *X.shape[-3:]) for X in (P, Q))
        if self._transforms and P.size + Q.size > thresholds.now().terms_worth_a_transform:
            found = self._transforms(P, Q, start, stop)
        elif P.shape[3] <= thresholds.now().short_polynomial:
            found = by_terms(self.field, P, Q, start, stop)
        else:
            found = by_integers(self.field, P, Q, start, stop)
        return pad(found, (0, wanted - found.shape[-1])).reshape(shape)

    def multiply(self, f: Array, g: Array, start: int = 0, stop: int | None = None) -> Array:
        """The same for polynomials, in arrays of one shape. If g has one more axis, each f
        multiplies all the rows that belong to it."""
        columns = g if g.ndim > f.ndim else g[..., None, :]
        found = self.product(f[..., None, None, :], columns[..., None, :, :], start, stop)
        return found.reshape(*g.shape[:-1], found.shape[-1])

    def inverse(self, f: Array, terms: int) -> Array:
        """So many terms of each series 1/f. Each step of Newton's method doubles those known."""
        g = self.F.inv(f[..., :1])
        while (known := g.shape[-1]) < terms:
            error = self.multiply(g, f, known, min(2 * known, terms))
            correction = self.multiply(g, error, 0, error.shape[-1])
            g = np.concatenate([g, self.F.neg(correction)], axis=-1)
        return g

    def quotient(self, f: Array, G: Array) -> Array:
        """f // G for each row f, where G ends in a nonzero term. Read backwards, that is a product
        with the series 1/G."""
        terms = max(f.shape[-1] - len(G) + 1, 0)
        return self.multiply(self.inverse(G[::-1], terms), f[..., ::-1], 0, terms)[..., ::-1]

    def digits(self, f: Array, G: Array, reciprocal: Array | None = None) -> Array:
        """Those of f/G, for each row f. The `inverse` of G backwards may be given."""
        n, terms = len(G) - 1, max(f.shape[-1], len(G) - 1)
        backwards = pad(self(f), (0, terms - f.shape[-1]))[..., ::-1]
        if reciprocal is None or len(reciprocal) < terms:
            reciprocal = self.inverse(G[::-1], terms)
        return self.multiply(reciprocal, backwards, terms - n, terms)[..., ::-1]


def in_flint(p: int, polynomials: Iterable[Array]) -> list[Any]:
    """As FLINT's polynomials, which are quicker than arrays in many small steps."""
    if p < 2**64:
        return [flint.nmod_poly(flint.fmpz_poly(f.tolist()), p) for f in polynomials]
    context = flint.fmpz_mod_poly_ctx(p)
    return [context(f.tolist()) for f in polynomials]


class ProductTree:
    """Products of monic polynomials of one degree m, the *leaves*.

    Row i of levels[j] is the product of the 2^j leaves from number i·2^j on. Further leaves x^m
    make their number a power of two.
    """

    def __init__(self, ring: Ring, leaves: Array) -> None:
        self.ring, self.count, self.m = ring, len(leaves), leaves.shape[1] - 1
        padded = ring.field.zeros(1 << max(self.count - 1, 0).bit_length(), self.m + 1)
        padded[: self.count], padded[self.count :, -1] = leaves, 1
        self.leaves, self._levels = padded[: self.count], [padded]
        while len(level := self._levels[-1]) > 1:
            # With their leading terms, the factors would need a transform of twice the length.
            n, f, g = level.shape[1] - 1, level[::2], level[1::2]
            products = ring.multiply(f[:, :n], g[:, :n], 0, 2 * n + 1)
            products[:, n:-1] = ring.F.add(products[:, n:-1], ring.F.add(f[:, :n], g[:, :n]))
            products[:, -1] = 1
            self._levels.append(products)

    @property
    def product(self) -> Array:
        """That of all the leaves."""
        return self.over(0, self.count)

    def over(self, start: int, stop: int) -> Array:
        """That of the leaves from `start` to before `stop`, which lie under one node."""
        height = max(stop - start - 1, 0).bit_length()
        return self._levels[height][start >> height, self.m * (2**height - stop + start) :]

    @cached_property
    def _reciprocal(self) -> Array:
        (top,) = self._levels[-1]
        return self.ring.inverse(top[::-1], len(top) - 1)

    def digits(self, f: Array) -> Array:
        """Row i has those of f over leaf i."""
        found = self.ring.digits(f[None], self._levels[-1][0], self._reciprocal)
        for level in reversed(self._levels[:-1]):
            # Each node keeps what is left when its sibling is cancelled.
            n, siblings = level.shape[1] - 1, level.reshape(len(found), 2, -1)[:, ::-1]
            found = self.ring.multiply(found, siblings, n, 2 * n).reshape(-1, n)
        return found[: self.count]

    def combine(self, numerators: Array) -> Array:
        """Σ numerator·product/leaf, for a row of m terms for each leaf."""
        sums = pad(self.ring(numerators), (0, len(self._levels[0]) - self.count), (0, 0))
        for level in self._levels[:-1]:
            pairs = len(level) // 2
            siblings = level.reshape(pairs, 2, 1, -1)[:, ::-1]
            sums = self.ring.product(sums.reshape(pairs, 1, 2, -1), siblings).reshape(pairs, -1)
        return sums[0, sums.shape[1] - self.m * self.count :]


class PointTree(ProductTree):
    """The tree of the x − α, for some points α."""

    def __init__(self, ring: Ring, points: Array) -> None:
        self.points = ring(points)
        super().__init__(ring, np.stack([ring.F.neg(points), np.ones_like(self.points)], axis=1))

    def evaluate(self, f: Array) -> Array:
        """f(α) for each point, which is the one digit of f/(x − α)."""
        return self.digits(f)[:, 0]

    def interpolate(self, values: Array) -> Array:
        """The polynomial of least degree with these values at the points, which are distinct. This
        is Lagrange's formula."""
        return self.combine(self.ring.F.mul(values, self._weights)[:, None])

    @cached_property
    def _weights(self) -> Array:
        """For each point α, the inverse of Π(α − β) over the other points β."""
        F, points, n = self.ring.F, self.points, self.count
        if (ratio := Progression.ratio_of(self.ring.field, points)) is None:
            exponents = self.ring(np.arange(1, n + 1).astype(object) % self.ring.field.p)
            return F.inv(self.evaluate(F.mul(self.product[1:], exponents)))
        # On a progression, α − β is α(1 − ratio^d) for the β that is d steps on.
        earlier, later = (
            F.running_products(F.sub(1, F.power(ratio, step * np.arange(1, n)))) for step in (-1, 1)
        )
        powers = F.mul(F.power(points[0], n - 1), F.power(F.power(ratio, n - 1), np.arange(n)))
        return F.inv(F.mul(powers, F.mul(earlier, later[::-1])))


class Progression:
    """The points α, αγ, αγ², …, at which one product evaluates a polynomial (Bluestein).

    With T(n) = n(n − 1)/2, ij = T(i + j) − T(i) − T(j). So f(αγ^i) is γ^(−T(i)) times the sum over
    j of f_j·α^j·γ^(−T(j))·γ^T(i+j), and those sums are coefficients of a product.
    """

    def __init__(self, ring: Ring, start: int, ratio: int, count: int, terms: int) -> None:
        """Prepare for polynomials of at most `terms` coefficients."""
        F = ring.F
        self._ring, self._count, self.terms = ring, count, terms
        self._chirp = F.running_products(F.power(ratio, np.arange(count + terms - 2)))
        inverse_chirp = F.running_products(F.power(ratio, -np.arange(max(count, terms) - 1)))
        self._before = F.mul(inverse_chirp[:terms], F.power(start, np.arange(terms)))
        self._after = inverse_chirp[:count]

    @staticmethod
    def ratio_of(field: FiniteField, points: Array) -> int | None:
        """The ratio of the points, if they are a geometric progression."""
        F = field.unchecked
        if len(points) < 2 or not points[:2].all():
            return None
        ratio = int(F.div(points[1], points[0]))
        return ratio if np.array_equal(F.mul(points[:-1], ratio), points[1:]) else None

    def evaluate(self, coefficients: Array) -> Array:
        """The values at the points."""
        F, terms = self._ring.F, len(coefficients)
        backwards = F.mul(coefficients, self._before[:terms])[::-1]
        sums = self._ring.multiply(backwards, self._chirp, terms - 1, terms - 1 + self._count)
        return F.mul(sums, self._after)
