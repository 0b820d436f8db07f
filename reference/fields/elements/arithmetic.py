"""The small interface that all kinds of field arithmetic have."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Any

from numpy.typing import ArrayLike

from reference.fields.arrays import Array
from reference.fields.kernel import Kernel


class Arithmetic(ABC):
    """The operations of `FiniteField`, for values that are known to be labels. They broadcast.

    Nothing here checks its input: divisors must be nonzero, for instance.
    """

    dtype: Any
    """The type of the arrays that hold labels."""

    @property
    def kernel(self) -> Kernel | None:
        """The compiled kernel, if it serves this field."""
        return None

    @abstractmethod
    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x + y."""

    @abstractmethod
    def neg(self, x: ArrayLike) -> Array:
        """−x."""

    @abstractmethod
    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x · y."""

    @abstractmethod
    def inv(self, x: ArrayLike) -> Array:
        """1/x."""

    @abstractmethod
    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        """x^n, with 0^0 = 1."""

    @abstractmethod
    def sum(self, x: Array, axis: int = 0) -> Array:
        """The sum along an axis."""

    @abstractmethod
    def running_products(self, x: Array) -> Array:
        """1, x_0, x_0·x_1, …, for nonzero x_i."""

    @abstractmethod
    def key(self, x: Array) -> Hashable:
        """Something that is equal exactly for arrays of one shape with equal labels."""

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x − y."""
        return self.add(x, self.neg(y))

    def div(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x/y."""
        return self.mul(x, self.inv(y))
