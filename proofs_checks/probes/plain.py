"""GF(q) straight from its definition, as the yardstick for the product's arithmetic.

It takes only p and the modulus from the product. There are no logarithms or floats here.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from reference import FiniteField
from reference.fields.field import Array

_TINY, _SMALL = 32, 2**17


class PlainField:
    """Labels are taken apart into polynomials over F_p, which are multiplied term by term."""

    def __init__(self, field: FiniteField) -> None:
        self.p, self.d, self.q, self._modulus = field.p, field.d, field.q, field.modulus
        self._kind: Any = np.int64 if self.q < _SMALL else object

    def array(self, x: Any) -> Array:
        """Labels, in a type that cannot overflow here."""
        return np.array(x.astype(self._kind) if isinstance(x, np.ndarray) else x, self._kind)

    def _digits(self, x: Any) -> list[Any]:
        labels = self.array(x)
        return [labels // self.p**i % self.p for i in range(self.d)] if self.d > 1 else [labels]

    def _label(self, polynomial: list[Any]) -> Array:
        if self.d == 1:
            return self.array(polynomial[0] % self.p)
        while len(polynomial) > self.d:
            top = polynomial.pop() % self.p
            for i, c in enumerate(self._modulus[:-1]):
                if c:
                    polynomial[i - self.d] = polynomial[i - self.d] - c * top
        return self.array(sum(c % self.p * self.p**i for i, c in enumerate(polynomial)))

    def _product(self, x: Any, y: Any, times: Any) -> Array:
        terms: list[Any] = [0] * (2 * self.d - 1)
        ys = self._digits(y)
        for i, a in enumerate(self._digits(x)):
            for j, b in enumerate(ys):
                terms[i + j] = terms[i + j] + times(a, b)
        return self._label(terms)

    @cached_property
    def _products(self) -> Array:
        return self._product(np.arange(self.q)[:, None], np.arange(self.q), np.multiply)

    def add(self, x: Any, y: Any) -> Array:
        """x + y."""
        return self._label([a + b for a, b in zip(self._digits(x), self._digits(y), strict=True)])

    def sub(self, x: Any, y: Any) -> Array:
        """x − y."""
        return self._label([a - b for a, b in zip(self._digits(x), self._digits(y), strict=True)])

    def sum(self, x: Any, axis: int = 0) -> Array:
        """The sum along an axis."""
        return self._label([a.sum(axis) for a in self._digits(x)])

    def mul(self, x: Any, y: Any) -> Array:
        """x·y."""
        if self.d > 1 and self.q <= _TINY:
            return np.asarray(self._products[self.array(x), self.array(y)])
        return self._product(x, y, lambda a, b: a * b)

    def matmul(self, A: Any, B: Any) -> Array:
        """A·B."""
        return self._product(A, B, np.dot)

    def convolve(self, f: Any, g: Any) -> Array:
        """The product of two polynomials."""
        return self._product(f, g, np.convolve)

    def power(self, x: Any, n: int) -> Array:
        """x^n for n ≥ 0."""
        if n < 2:
            return self.array(x if n else np.ones(np.shape(x), int))
        half = self.power(self.mul(x, x), n // 2)
        return self.mul(half, x) if n % 2 else half

    def powers(self, points: Any, count: int) -> Array:
        """Row i holds the i-th powers of the points."""
        rows = self.power(points, 0)[None]
        while len(rows) < count:
            rows = np.vstack([rows, self.mul(rows, self.mul(rows[-1], points))])
        return rows[:count]

    def values(self, polynomials: Any, points: Any) -> Array:
        """The value of each row at each point."""
        return self.matmul(polynomials, self.powers(points, np.shape(polynomials)[-1]))

    def echelon_form(self, matrix: Any) -> Array:
        """The nonzero rows of the reduced row echelon form."""
        M, rank = self.array(matrix), 0
        for column in range(M.shape[1]):
            for i in rank + np.flatnonzero(M[rank:, column])[:1]:
                row = self.mul(M[i], self.power(M[i, column], self.q - 2))
                M[i] = M[rank]
                M = self.sub(M, self.mul(M[:, column, None], row))
                M[rank], rank = row, rank + 1
        return M[:rank]
