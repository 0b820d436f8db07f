"""Arithmetic modulo an odd prime below 2^64, on arrays of machine words. It needs the kernel."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from reference.fields.arrays import Array
from reference.fields.elements.residues import Residues
from reference.fields.kernel import WordKernel


class Words(Residues):
    """`Residues` in unsigned words. numpy turns those into floats if they meet signed integers, so
    they stay inside the routes for long polynomials."""

    dtype = np.uint64

    def __init__(self, p: int, route: str) -> None:
        super().__init__(p)
        self._kernel = WordKernel(p, route)

    @property
    def kernel(self) -> WordKernel:
        return self._kernel

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        # x + y itself may not fit a word.
        return self.sub(x, np.subtract(np.uint64(self.p), self._labels(y)))

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        x, y = self._labels(x), self._labels(y)
        return np.asarray(np.add(np.subtract(x, y), (x < y) * np.uint64(self.p)))

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        return self.kernel.mul(self._labels(x), self._labels(y))

    def running_products(self, x: Array) -> Array:
        """After each round, an entry is the product of twice as many that end at it."""
        products, span = np.concatenate([self._labels([1]), self._labels(x)]), 1
        while span < len(products):
            products[span:] = self.mul(products[span:], products[:-span])
            span *= 2
        return products

    def _labels(self, x: ArrayLike) -> Array:
        return np.asarray(x, np.uint64)
