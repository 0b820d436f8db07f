"""Arithmetic on arrays of labels, by tables of logarithms. Nothing here checks its input."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reference.fields.library import flint

Array = NDArray[Any]


def polynomial_of(label: int, p: int, d: int) -> flint.nmod_poly:
    """The element with this label, as a polynomial in a."""
    return flint.nmod_poly([label // p**i % p for i in range(d)], p)


class Tables:
    """The operations of `FiniteField`, for values that are known to be labels.

    Divisors must be nonzero, and exponents must fit 64 bits.
    """

    def __init__(self, p: int, modulus: tuple[int, ...], gamma: int) -> None:
        self.p, self.d, self._modulus, self._gamma = p, len(modulus) - 1, modulus, gamma
        self.q: int = p**self.d
        self.dtype: type[np.unsignedinteger[Any]] = np.uint8 if self.q <= 256 else np.uint16

    @cached_property
    def exp(self) -> Array:
        """The table n ↦ γ^n for two periods, then zeros, so that products need no reduction."""
        p, d, n = self.p, self.d, self.q - 1
        modulus = flint.nmod_poly(list(self._modulus), p)
        powers, factor = np.eye(1, d, dtype=np.int64), polynomial_of(self._gamma, p, d)
        while len(powers) < n:
            # Multiplication by γ^len(powers) is F_p-linear, and doubles the table.
            images = [factor.left_shift(i) % modulus for i in range(d)]
            matrix = np.array([[int(image[j]) for j in range(d)] for image in images])
            powers = np.vstack([powers, powers @ matrix % p])
            factor = factor * factor % modulus
        period = self.from_digits(powers[:n])
        return np.concatenate([period, period, np.zeros(2 * n + 1, self.dtype)])

    @cached_property
    def log(self) -> Array:
        """The table label ↦ log to base γ. The entry for 0 points into the zeros of `exp`."""
        n = self.q - 1
        table = np.full(self.q, 2 * n, np.intp)
        table[self.exp[:n]] = np.arange(n)
        return table

    @cached_property
    def _digit_table(self) -> Array:
        table = np.arange(self.q)[:, None] // self.p ** np.arange(self.d) % self.p
        return table.astype(self.dtype)

    @cached_property
    def _addition_tables(self) -> tuple[Array, Array]:
        # Digits written in base 2p − 1 add without carries.
        base = 2 * self.p - 1
        spread = self._digit_table @ base ** np.arange(self.d)
        collect: Array = np.zeros(1, self.dtype)
        for i in range(self.d):
            digit = (np.arange(base) % self.p * self.p**i).astype(self.dtype)
            collect = (digit[:, None] + collect).ravel()
        return spread, collect

    @cached_property
    def _negatives(self) -> Array:
        return self.mul(self.p - 1, np.arange(self.q))

    def digits(self, x: ArrayLike) -> Array:
        """The coordinates over F_p, along a new last axis."""
        return self._digit_table.take(np.asarray(x), axis=0)

    def from_digits(self, digits: Array) -> Array:
        """The labels of the elements whose coordinates lie along the last axis."""
        total = digits[..., -1].astype(self.dtype)
        for i in reversed(range(self.d - 1)):
            total = total * self.dtype(self.p) + digits[..., i].astype(self.dtype)
        return total

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x + y."""
        if self.p == 2:
            return np.asarray(np.asarray(x, self.dtype) ^ np.asarray(y, self.dtype))
        if self.d == 1:
            total = np.add(x, y, dtype=np.uint32, casting="unsafe")
            # Below p the difference wraps round, and the sum itself is the smaller.
            return np.asarray(np.minimum(total, np.subtract(total, self.p)), self.dtype)
        spread, collect = self._addition_tables
        return np.asarray(collect.take(spread.take(np.asarray(x)) + spread.take(np.asarray(y))))

    def neg(self, x: ArrayLike) -> Array:
        """−x."""
        if self.p == 2:
            return np.asarray(x, self.dtype)
        return np.asarray(self._negatives.take(np.asarray(x)))

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x − y."""
        return self.add(x, self.neg(y))

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x · y."""
        log = self.log
        return np.asarray(self.exp.take(log.take(np.asarray(x)) + log.take(np.asarray(y))))

    def inv(self, x: ArrayLike) -> Array:
        """1/x."""
        return np.asarray(self.exp.take(self.q - 1 - self.log.take(np.asarray(x))))

    def div(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x/y."""
        return self.mul(x, self.inv(y))

    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        """x^n, with 0^0 = 1."""
        base, exponent = np.asarray(x), np.asarray(n, np.int64)
        result = self.exp.take(self.log.take(base) * (exponent % (self.q - 1)) % (self.q - 1))
        if base.all():
            return np.asarray(result)
        return np.where((base == 0) & (exponent != 0), self.dtype(0), result)

    def sum(self, x: Array, axis: int = 0) -> Array:
        """The sum along an axis."""
        if self.p == 2:
            return np.asarray(np.bitwise_xor.reduce(x, axis=axis), self.dtype)
        return self.from_digits(self.digits(x).sum(axis % x.ndim, np.int64) % self.p)

    def running_products(self, x: Array) -> Array:
        """1, x_0, x_0·x_1, …, for nonzero x_i."""
        logarithms = np.concatenate([[0], self.log.take(x).cumsum()])
        return np.asarray(self.exp.take(logarithms % (self.q - 1)))
