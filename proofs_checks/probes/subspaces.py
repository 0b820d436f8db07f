"""Periodic subspaces straight from Definition 1."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Rng
from reference import AffineSubspace, FiniteField, PeriodicSubspace
from reference.fields.field import Array
from reference.fields.matrices.linalg import kernel, rank
from reference.fields.matrices.products import matmul


def least_s(W: AffineSubspace, period: int) -> int:
    """The least s for which the bare subspace W is (s, period)-periodic.

    Two points with equal earlier blocks differ in the next block by an element of U, so U holds
    all such differences; and their span is enough, because the C_i and v_i are unrestricted.
    """
    field, U = W.field, W.field.zeros(0, period)
    for start in range(0, W.k, period):
        differences = matmul(field, kernel(field, W.basis[:, :start].T), W.basis)
        for row in differences[:, start : start + period]:
            # A short last block only has to lie in the projection of U.
            if rank(field, np.vstack([U[:, : len(row)], row])) > rank(field, U[:, : len(row)]):
                U = np.vstack([U, np.pad(row, (0, period - len(row)))])
    return len(U) + 1


def all_subspaces(field: FiniteField, k: int) -> Iterator[AffineSubspace]:
    """Every linear subspace of F_q^k, once."""
    for dimension in range(k + 1):
        for pivots in combinations(range(k), dimension):
            basis = np.eye(k, dtype=int)[list(pivots)]
            free = (np.arange(k) > np.array(pivots)[:, None]) & ~basis.any(axis=0)
            for entries in product(range(field.q), repeat=int(free.sum())):
                basis[free] = entries
                yield AffineSubspace(field, [0] * k, basis)


def points_of(W: AffineSubspace) -> list[list[int]]:
    """Every point of a subspace that is not empty, all at once and in lexicographic order."""
    parameters = [(*x, 1) for x in product(range(W.field.q), repeat=W.dimension)]
    return list(PlainField(W.field).matmul(parameters, W.forms).tolist())


def periodic_through(
    field: FiniteField, point: Array, period: int, s: int, rng: Rng
) -> AffineSubspace:
    """A random (s, period)-periodic subspace, as large as can be, that contains `point`."""
    U = _full_rank(field, s - 1, period, rng)
    starts = range(0, len(point), period)
    C = [field.random(rng, period, start) for start in starts]
    linear = PeriodicSubspace(field, period, U, C, [[0] * period] * len(C)).as_affine()
    return AffineSubspace(field, point, linear.basis)


def _full_rank(field: FiniteField, height: int, width: int, rng: Rng) -> Array:
    while rank(field, matrix := field.random(rng, height, width)) < height:
        pass
    return matrix


def rows(W: AffineSubspace) -> list[list[int]]:
    """The reduced basis of W and then its offset, which determine it; nothing if it is empty."""
    return [] if W.is_empty else list(W.forms.tolist())
