"""Arithmetic on arrays of labels, by tables of logarithms."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import accelerator, thresholds
from reference.fields.arrays import Array
from reference.fields.elements.arithmetic import Arithmetic
from reference.fields.kernel import TableKernel
from reference.fields.library import flint


def polynomial_of(label: int, p: int, d: int) -> flint.nmod_poly:
    """The element with this label, as a polynomial in a."""
    return flint.nmod_poly([label // p**i % p for i in range(d)], p)


class Tables(Arithmetic):
    """GF(q) for q ≤ 65,536, by logarithms to the base `primitive`. Exponents must fit 64 bits."""

    def __init__(self, p: int, modulus: tuple[int, ...], primitive: int, route: str) -> None:
        self.p, self.d, self._modulus, self._primitive = p, len(modulus) - 1, modulus, primitive
        self.q: int = p**self.d
        self.dtype = np.uint8 if self.q <= 256 else np.uint16
        self._route = route

    @cached_property
    def kernel(self) -> TableKernel | None:
        if self._route == accelerator.NUMPY:
            return None
        # It gets the arrays and not this object: a cycle would keep a dropped field in memory.
        addition = (None, None) if self.p == 2 else self._addition_tables
        return TableKernel(self.p, self.d, self.log, self.exp, addition, self._route)

    @cached_property
    def exp(self) -> Array:
        """Two periods of the base's powers, then zeros, so that products need no reduction."""
        p, d, n = self.p, self.d, self.q - 1
        modulus = flint.nmod_poly(list(self._modulus), p)
        powers, factor = np.eye(1, d, dtype=np.int64), polynomial_of(self._primitive, p, d)
        while len(powers) < n:
            # Multiplication by primitive^len(powers) is F_p-linear, and doubles the table.
            images = [factor.left_shift(i) % modulus for i in range(d)]
            matrix = np.array([[int(image[j]) for j in range(d)] for image in images])
            powers = np.vstack([powers, powers @ matrix % p])
            factor = factor * factor % modulus
        period = self.from_digits(powers[:n])
        return np.concatenate([period, period, np.zeros(2 * n + 1, self.dtype)])

    @cached_property
    def log(self) -> Array:
        """The table label ↦ its logarithm. The entry for 0 points into the zeros of `exp`."""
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

    def digit_planes(self, kind: type[np.floating[Any]]) -> Array:
        """Entry [i, label] is coordinate i of that element, as a float."""
        return self._digit_planes.astype(kind, copy=False)

    @cached_property
    def _digit_planes(self) -> Array:
        return np.ascontiguousarray(self._digit_table.T, np.float32)

    def from_digits(self, digits: Array) -> Array:
        """The labels of the elements whose coordinates lie along the last axis."""
        total = digits[..., -1].astype(self.dtype)
        for i in reversed(range(self.d - 1)):
            total = total * self.dtype(self.p) + digits[..., i].astype(self.dtype)
        return total

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        if self.p == 2:
            return np.asarray(np.asarray(x, self.dtype) ^ np.asarray(y, self.dtype))
        if self.d == 1:
            total = np.add(x, y, dtype=np.uint32, casting="unsafe")
            # Below p the difference wraps round, and the sum itself is the smaller.
            return np.asarray(np.minimum(total, np.subtract(total, self.p)), self.dtype)
        if self.q <= thresholds.now().field_with_a_table_of_sums:
            return np.asarray(self._sums.take(np.asarray(x, np.intp) * self.q + np.asarray(y)))
        return self._add_by_digits(x, y)

    @cached_property
    def _sums(self) -> Array:
        return self._add_by_digits(np.arange(self.q)[:, None], np.arange(self.q)).ravel()

    def _add_by_digits(self, x: ArrayLike, y: ArrayLike) -> Array:
        spread, collect = self._addition_tables
        return np.asarray(collect.take(spread.take(np.asarray(x)) + spread.take(np.asarray(y))))

    def neg(self, x: ArrayLike) -> Array:
        if self.p == 2:
            return np.asarray(x, self.dtype)
        return np.asarray(self._negatives.take(np.asarray(x)))

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        x, y = np.asarray(x), np.asarray(y)
        if (
            self.kernel is not None
            and max(x.size, y.size) > thresholds.now().entries_worth_a_call
            and x.size
            and y.size
        ):
            return self.kernel.mul(x, y)
        return np.asarray(self.exp.take(self.log.take(x) + self.log.take(y)))

    def inv(self, x: ArrayLike) -> Array:
        return np.asarray(self.exp.take(self.q - 1 - self.log.take(np.asarray(x))))

    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        base, exponent = np.asarray(x), np.asarray(n, np.int64)
        result = self.exp.take(self.log.take(base) * (exponent % (self.q - 1)) % (self.q - 1))
        if base.all():
            return np.asarray(result)
        return np.where((base == 0) & (exponent != 0), self.dtype(0), result)

    def sum(self, x: Array, axis: int = 0) -> Array:
        if self.p == 2:
            return np.asarray(np.bitwise_xor.reduce(x, axis=axis), self.dtype)
        if self.d == 1:
            return np.asarray(x.sum(axis, np.int64) % self.p, self.dtype)
        if x.size <= thresholds.now().entries_worth_a_call:
            return self.from_digits(self.digits(x).sum(axis % x.ndim, np.int64) % self.p)
        # Folding in half touches each entry once, and not once for each digit.
        terms = np.moveaxis(x, axis, 0).astype(self.dtype)
        while (half := len(terms) // 2) > 0:
            terms[:half] = self.add(terms[:half], terms[len(terms) - half :])
            terms = terms[: len(terms) - half]
        return np.asarray(terms[0])

    def running_products(self, x: Array) -> Array:
        logarithms = np.concatenate([[0], self.log.take(x).cumsum()])
        return np.asarray(self.exp.take(logarithms % (self.q - 1)))

    def key(self, x: Array) -> Hashable:
        return x.astype(self.dtype, copy=False).tobytes()
