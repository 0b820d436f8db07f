"""The compiled kernel. It only accelerates: each method has a numpy route."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any

import numpy as np

from reference import accelerator, thresholds
from reference.fields.arrays import Array

_MOST_THREADS, _WORD = 8, 2**64
# A product by tables or logarithms takes about so many times as long.
_COST_WITHOUT_MAPS = 64


class Kernel:
    """The loops for one field, on one route."""

    has_maps = False
    """Whether the route has instructions for multiplying by a label."""

    def __init__(self, field: Any, dtype: Any, instructions: str) -> None:
        """`field` is the field as module.c reads it, and `dtype` the type of its labels."""
        self._field, self._dtype, self.instructions = field, np.dtype(dtype), instructions
        self._module: Any = accelerator.compiled()

    def suits(self, products: int) -> bool:
        """Whether it beats numpy at a matrix product with so many multiplications."""
        return True

    def _table_for(self, is_thick: bool) -> Array | None:
        """What a matrix product looks up. Without a table it goes entry by entry."""
        return None

    def _labels(self, array: Array) -> Array:
        return array.astype(self._dtype, copy=False)

    def _by_rows(self, matrix: Array) -> Array:
        matrix = self._labels(matrix)
        return matrix if matrix.strides[1] == matrix.itemsize else np.ascontiguousarray(matrix)

    def add_product(
        self, C: Array, A: Array, B: Array, C_rows: Array | None = None, B_rows: Array | None = None
    ) -> None:
        """C[C_rows] += A·B[B_rows], in place. C has contiguous rows, and shares none with B."""
        A, B = self._labels(A), self._by_rows(B)
        is_thick = min(len(A), B.shape[1] // 4) >= thresholds.now().rows_worth_tables and len(B) > 2
        table = self._table_for(is_thick)

        def on(columns: slice) -> None:
            operands = C[:, columns], C_rows, A, B[:, columns], B_rows
            self._module.add_product(self.instructions, self._field, table, *operands)

        work = A.size * C.shape[1] * (1 if self.has_maps else _COST_WITHOUT_MAPS)
        _share_out(on, C.shape[1], work // thresholds.now().products_per_thread)

    def mul(self, x: Array, y: Array) -> Array:
        """x·y entry by entry, with broadcasting."""
        x, y = np.broadcast_arrays(self._labels(x), self._labels(y))
        product = np.empty(x.shape, self._dtype)
        width = max(x.shape[-1], 1) if x.ndim else 1
        # Reshaping a broadcast array may copy it, which still costs less than the products do.
        out, x, y = (array.reshape(-1, width) for array in (product, x, y))

        def on(columns: slice) -> None:
            self._module.multiply(self._field, *(a[:, columns] for a in (out, x, y)))

        _share_out(on, width, out.size // thresholds.now().entries_per_thread)
        return product

    def eliminate(self, M: Array) -> tuple[Array, Array]:
        """Bring M to reduced row echelon form in place: its pivots, and the rows they came from."""
        pivots, origin = np.empty((2, len(M)), np.int64)
        scratch, table = np.empty(sum(M.shape), M.dtype), self._table_for(is_thick=False)
        rank = self._module.eliminate(
            self.instructions, self._field, table, M, pivots, origin, scratch
        )
        return pivots[:rank], origin[:rank]

    def substitute(self, X: Array, U: Array) -> None:
        """`linalg.substitute`, in place."""
        table = self._table_for(is_thick=False)
        self._module.substitute(self.instructions, self._field, table, X, self._by_rows(U))


class TableKernel(Kernel):
    """For a field of `Tables`.

    A product goes by linear maps where the route has instructions for them, which needs p = 2.
    Otherwise it goes by tables of multiples, or if it is small or thin, by logarithms.
    """

    def __init__(
        self, p: int, d: int, log: Array, exp: Array, addition: tuple[Any, Any], instructions: str
    ) -> None:
        """The arrays are those of `Tables`, and `exp` has the type of the labels."""
        super().__init__((p, d, log, exp, *addition), exp.dtype, instructions)
        self._p, self._d, self._log, self._exp, self._bytes = p, d, log, exp, exp.itemsize
        self.has_maps = p == 2 and instructions != accelerator.PORTABLE
        # With larger digits, or a single one, BLAS does the work of the tables as quickly.
        self._has_tables = p == 2 or (p <= 5 and d > 1)

    def suits(self, products: int) -> bool:
        return self._has_tables or products < thresholds.now().products_worth_blas

    def _table_for(self, is_thick: bool) -> Array | None:
        if self.has_maps:
            return self._maps
        return self._planes if self._has_tables and is_thick else None

    @cached_property
    def _planes(self) -> Array:
        """Entry [i, n] has digits 2i and 2i + 1 of exp[n] as nibbles, or if p = 2, byte i."""
        base = 16 if self._p == 2 else self._p
        count = 2 * (self._bytes if self._p == 2 else -(-self._d // 2))
        nibbles = self._exp // base ** np.arange(count)[:, None] % base
        return np.asarray(nibbles[::2] + 16 * nibbles[1::2], np.uint8)

    @cached_property
    def _maps(self) -> Array:
        """Entry [c, piece, byte]: how that piece of x adds to that byte of c·x."""
        log, q, bits = self._log, len(self._log), 8 if self.instructions == "gfni" else 4
        pieces = -(-(q - 1).bit_length() // bits)
        units = 1 << np.arange(pieces * bits)
        # Shape (q, pieces, bits): c times each bit of x. Bits beyond the field never occur.
        images = self._exp[log[:, None] + log[units * (units < q)]].reshape(q, pieces, bits)
        images = np.stack([images >> 8 * i & 255 for i in range(self._bytes)], 2).astype(np.uint8)
        if self.instructions == "gfni":
            # The instruction wants byte 7 − i to say which bits of x give bit i of the result.
            matrices = np.unpackbits(images[..., None, :], axis=-2)
            return np.ascontiguousarray(np.packbits(matrices, axis=-1, bitorder="little")[..., 0])
        table = np.zeros((*images.shape[:-1], 16), np.uint8)
        for bit in range(bits):
            table[..., 1 << bit : 2 << bit] = table[..., : 1 << bit] ^ images[..., bit, None]
        return table


class WordKernel(Kernel):
    """For an odd prime below 2^64, with labels in unsigned words."""

    def __init__(self, p: int, instructions: str) -> None:
        modulus = np.array([p, pow(p, -1, _WORD), _WORD**2 % p], np.uint64)
        super().__init__(modulus, np.uint64, instructions)

    def cyclic_products(self, A: Array, B: Array, roots: Array) -> Array:
        """A·B·n/2^64 modulo x^n − 1, for two stacks of matrices with n terms, which are spoilt.
        `convolution.py` makes the roots of 1 and their inverses."""
        (count, height, depth, n), width = A.shape, B.shape[2]
        C = np.zeros((count, height, width, n), np.uint64)
        self._module.cyclic_products(self._field, C, A, B, *roots, (count, height, depth, width, n))
        return C

    def point_by_point(self, points: Array, digits: Array, rows: Array, weights: Array) -> None:
        """The loops of `polynomial_matrices.point_by_point`, in place."""
        points, lengths = np.ascontiguousarray(points), np.empty_like(weights)
        arrays = points, digits, rows, lengths, weights
        self._module.point_by_point(self._field, *arrays, digits.shape)


def _share_out(work: Callable[[slice], None], columns: int, worthwhile: int) -> None:
    """Do some work on all columns, in as many threads as are worthwhile and have a core."""
    strip = thresholds.now().columns_per_thread
    if worthwhile < 2 or columns < 2 * strip:
        work(slice(None))
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = min(worthwhile, cores or 1, _MOST_THREADS)
    share = -(-columns // (threads * strip)) * strip
    with ThreadPoolExecutor(threads) as pool:
        others = [pool.submit(work, slice(j, j + share)) for j in range(share, columns, share)]
        work(slice(share))
        for future in others:
            future.result()
