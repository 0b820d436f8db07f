"""Periodic subspaces in the representation of Definition 1."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from reference.errors import InputError, instance
from reference.fields.arrays import pad
from reference.fields.elements.gate import several
from reference.fields.field import FiniteField
from reference.fields.matrices.linalg import rref
from reference.fields.matrices.products import matmul
from reference.subspaces.affine import AffineSubspace, checked_length


class PeriodicSubspace:
    """All $y$ whose block $i$ of $Δ$ coordinates lies in $U + C_i z + v_i$, where $z$ is the blocks
    before it.

    An affine subspace is $(s, Δ)$-periodic if it lies in such a set with $U$ of dimension below
    $s$. The lists `C` and `v` start at index 0. Definition 1 asks that $Δ$ divide $k$; here the
    last block may be shorter, and then $U$ is cut to its length.

    >>> from reference import FiniteField
    >>> W = PeriodicSubspace(FiniteField(2), 2, U=[[1, 1]], C=[[], [[1, 0]]], v=[[0, 1], [0]])
    >>> W.k, W.s, W.as_affine().dimension, [1, 0, 0] in W
    (3, 2, 2, True)
    """

    def __init__(
        self,
        field: FiniteField,
        period: int,
        U: ArrayLike,
        C: Sequence[ArrayLike],
        v: Sequence[ArrayLike],
    ) -> None:
        self.field = instance(field, FiniteField)
        self.period = period = checked_length("period", period, 1)
        self.U = AffineSubspace(field, field.zeros(self.period), U).basis
        self.v = [field.labels(vector, "v") for vector in several(v, "v")]
        self.C = [field.labels(matrix, "C") for matrix in several(C, "C")]
        if len(self.C) != len(self.v) or not self.v:
            raise InputError("C and v need one entry for each block, and at least one block.")
        for i, (matrix, vector) in enumerate(zip(self.C, self.v, strict=True)):
            short = i + 1 == len(self.v) and vector.ndim == 1 and 0 < len(vector) < period
            shape = (len(vector) if short else period, i * period)
            if vector.shape != shape[:1] or (matrix.shape != shape and (i or matrix.size)):
                raise InputError(f"C[{i}] must have shape {shape} and v[{i}] length {shape[0]}.")
            self.C[i] = matrix.reshape(shape)
        self.k = sum(len(vector) for vector in self.v)

    @classmethod
    def containing(cls, W: AffineSubspace, period: int) -> PeriodicSubspace:
        """A representation of the bare subspace $W$, with $U$ of the least possible dimension."""
        field, period = instance(W, AffineSubspace).field, checked_length("period", period, 1)
        U, C, v = field.zeros(0, period), [], []
        for start in range(0, W.k, period):
            block = slice(start, start + period)
            earlier = W.pivots < start
            matrix = field.zeros(len(W.offset[block]), start)
            matrix[:, W.pivots[earlier]] = W.basis[earlier, block].T
            C.append(matrix)
            v.append(W.offset[block])
            # U must hold each direction in which W can move while the earlier blocks stay fixed.
            moves = W.basis[~earlier & (W.pivots < start + period), block]
            length = moves.shape[1]
            cut, pivots = rref(field, U[:, :length])
            moves = field.unchecked.sub(moves, matmul(field, moves[:, pivots], cut))
            U = rref(field, np.vstack([U, pad(moves, (0, period - length))]))[0]
        return cls(field, period, U, C, v)

    @property
    def s(self) -> int:
        """The least $s$ for which this representation shows $(s, Δ)$-periodicity."""
        return len(self.U) + 1

    def as_affine(self) -> AffineSubspace:
        """The set itself."""
        field = self.field
        forms = field.zeros(1, 0)
        for matrix, vector in zip(self.C, self.v, strict=True):
            block = matmul(field, forms, matrix.T)
            block[0] = field.unchecked.add(block[0], vector)
            moves = pad(self.U[:, : len(vector)], (forms.shape[1], 0))
            forms = np.vstack([np.hstack([forms, block]), moves])
        return AffineSubspace(field, forms[0], forms[1:])

    def __contains__(self, vector: ArrayLike) -> bool:
        field = self.field
        y = field.labels(vector, "the vector")
        if y.shape != (self.k,):
            return False
        for matrix, shift in zip(self.C, self.v, strict=True):
            length, start = matrix.shape
            base = field.unchecked.add(matmul(field, y[None, :start], matrix.T)[0], shift)
            if y[start : start + length] not in AffineSubspace(field, base, self.U[:, :length]):
                return False
        return True

    def __repr__(self) -> str:
        return f"<({self.s}, {self.period})-periodic subspace of GF({self.field.q})^{self.k}>"
