"""Arithmetic modulo a prime too large for tables.

Arrays hold Python integers, so nothing overflows. Matrices go to FLINT.
"""

from __future__ import annotations

from collections.abc import Hashable
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import thresholds
from reference.fields.arrays import Array
from reference.fields.elements.arithmetic import Arithmetic


def _exact(x: ArrayLike) -> Array:
    """An array of Python integers. A numpy integer would wrap round in a product."""
    return np.asarray(x.item() if isinstance(x, np.generic) else x, dtype=object)


class Residues(Arithmetic):
    """F_p, where a label is the residue itself."""

    dtype: Any = object

    def __init__(self, p: int) -> None:
        self.p = p

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        return _exact((_exact(x) + _exact(y)) % self.p)

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        return _exact((_exact(x) - _exact(y)) % self.p)

    def neg(self, x: ArrayLike) -> Array:
        return self.sub(0, x)

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        return _exact(_exact(x) * _exact(y) % self.p)

    def inv(self, x: ArrayLike) -> Array:
        """One inversion serves all: 1/x_i is the product of the others over the product of all."""
        flat = self._labels(x).ravel()
        before, after = self.running_products(flat), self.running_products(flat[::-1])[::-1]
        others = self.mul(before[:-1], after[1:])
        return self.mul(others, pow(int(before[-1]), -1, self.p)).reshape(np.shape(x))

    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        base, exponent = _exact(x), np.asarray(n)
        if base.size == 1 and base.item() and exponent.size > 1 and exponent.dtype != object:
            least, most = int(exponent.min()), int(exponent.max())
            if most - least < thresholds.now().sparsest_table_of_powers * exponent.size:
                table = self.running_products(self._labels(base).repeat(most - least))
                first = self._labels(pow(base.item(), least, self.p)).reshape(base.shape)
                return self.mul(table[exponent - least], first)
        return self._labels(np.frompyfunc(pow, 3, 1)(base, _exact(exponent), _exact(self.p)))

    def sum(self, x: Array, axis: int = 0) -> Array:
        return self._labels(_exact(x).sum(axis) % self.p)

    def running_products(self, x: Array) -> Array:
        p = self.p
        return _exact(list(accumulate(x.tolist(), lambda total, y: total * y % p, initial=1)))

    def key(self, x: Array) -> Hashable:
        return tuple(x.ravel().tolist())

    def _labels(self, x: ArrayLike) -> Array:
        return _exact(x)
