"""Gaussian elimination over GF(q)."""

from __future__ import annotations

import numpy as np

from reference import thresholds
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.products import flint_matrix, from_flint, matmul
from reference.progress import Progress, steps


def _eliminate(field: FiniteField, matrix: Array) -> tuple[Array, list[int], list[int]]:
    """Gauss–Jordan elimination: the reduced rows, their pivots, and the rows they came from."""
    F, M = field.unchecked, np.array(matrix, field.dtype, order="C")
    if F.kernel is not None:
        found, sources = F.kernel.eliminate(M)
        return M[: len(found)], found.tolist(), sources.tolist()
    origin, pivots = list(range(len(M))), list[int]()
    column = 0
    while len(pivots) < len(M) and column < M.shape[1]:
        top = len(pivots)
        if not M[top, column]:
            live = M[top:, column:].any(axis=0)
            if not live.any():
                break
            column += int(live.argmax())
            other = top + int(M[top:, column].argmax())
            M[[top, other]] = M[[other, top]]
            origin[top], origin[other] = origin[other], origin[top]
        row = F.div(M[top, column:], M[top, column])
        M[:, column:] = F.add(M[:, column:], F.mul(M[:, column, None], F.neg(row)))
        M[top, column:] = row
        pivots.append(column)
        column += 1
    return M[: len(pivots)], pivots, origin[: len(pivots)]


def _by_panels(field: FiniteField, matrix: Array, progress: Progress | None) -> Array:
    """Find the pivots of a narrow panel, then clear their columns by one matrix product."""
    F = field.unchecked
    M = np.array(matrix, field.dtype, order="C")
    unused, used = np.arange(len(M)), list[int]()
    for start in steps(range(0, M.shape[1], thresholds.now().panel), "elimination", progress):
        _, pivots, rows = _eliminate(field, M[unused, start : start + thresholds.now().panel])
        if not pivots:
            continue
        chosen, columns = unused[rows], start + np.array(pivots)
        square = np.hstack([M[np.ix_(chosen, columns)], np.eye(len(rows), dtype=field.dtype)])
        reduced = matmul(field, _eliminate(field, square)[0][:, len(rows) :], M[chosen, start:])
        M[:, start:] = F.add(M[:, start:], matmul(field, F.neg(M[:, columns]), reduced))
        M[chosen, start:] = reduced
        used.extend(chosen.tolist())
        unused = np.delete(unused, rows)
        if not len(unused):
            break
    return M[used]


def rref(
    field: FiniteField, matrix: Array, progress: Progress | None = None
) -> tuple[Array, Array]:
    """The nonzero rows of the reduced row echelon form, and the columns of their pivots."""
    if matrix.size == 0:
        return field.zeros(0, matrix.shape[1]), np.zeros(0, np.intp)
    compiled = field.unchecked.kernel is not None
    small = (
        matrix.size <= thresholds.now().cached_entries
        if compiled
        else min(matrix.shape) <= 2 * thresholds.now().panel
    )
    if field.is_large or (field.d == 1 and small and not compiled):
        form, rank = flint_matrix(field.p, matrix).rref()
        reduced = from_flint(field, form)[:rank]
    elif small:
        reduced = _eliminate(field, matrix)[0]
    else:
        reduced = _by_panels(field, matrix, progress)
    return reduced, (reduced != 0).argmax(axis=1)


def rank(field: FiniteField, matrix: Array) -> int:
    """The dimension of the row space."""
    return len(rref(field, matrix)[1])


def inverse(field: FiniteField, matrix: Array) -> Array:
    """The inverse of a matrix that is known to have one."""
    size = len(matrix)
    return rref(field, np.hstack([matrix, np.eye(size, dtype=field.dtype)]))[0][:, size:]


def substitute(field: FiniteField, X: Array, U: Array) -> Array:
    """The Y with Y·U + X = 0, for an upper triangular U without a zero on its diagonal."""
    F, Y = field.unchecked, np.array(X, field.dtype, order="C")
    if F.kernel is not None:
        F.kernel.substitute(Y, U)
        return Y
    for i, scale in enumerate(F.neg(F.inv(U.diagonal()))):
        Y[:, i] = F.mul(Y[:, i], scale)
        Y[:, i + 1 :] = F.add(Y[:, i + 1 :], F.mul(Y[:, i, None], U[i, i + 1 :]))
    return Y


def other_columns(count: int, pivots: Array) -> Array:
    """The indices below `count` that are not pivots."""
    free = np.ones(count, bool)
    free[pivots] = False
    return np.flatnonzero(free)


def kernel(field: FiniteField, matrix: Array, progress: Progress | None = None) -> Array:
    """A basis, as rows, of {x : matrix·x = 0}.

    Each row ends in a 1 at a free column, where the other rows are 0; those columns ascend.
    """
    reduced, pivots = rref(field, matrix, progress)
    free = other_columns(matrix.shape[1], pivots)
    basis = field.zeros(len(free), matrix.shape[1])
    basis[np.arange(len(free)), free] = 1
    basis[:, pivots] = field.unchecked.neg(reduced[:, free].T)
    return basis


def rref_each(field: FiniteField, stack: Array) -> Array:
    """The reduced row echelon forms, zero rows included, of a stack of small matrices."""
    F = field.unchecked
    M = np.array(stack, field.dtype, order="C")
    if F.kernel is not None:
        for matrix in M:
            F.kernel.eliminate(matrix)
        return M
    each = np.arange(len(M))
    for top in range(M.shape[1]):
        live = M[:, top:].any(axis=1)
        if not live.any():
            break
        column = live.argmax(axis=1)
        other = top + M[each, top:, column].argmax(axis=1)
        row = M[each, other]
        M[each, other] = M[:, top]
        # A matrix that is already finished contributes a zero row, which changes nothing.
        row = F.div(row, np.maximum(row[each, column], 1)[:, None])
        M = F.sub(M, F.mul(M[each, :, column][:, :, None], row[:, None]))
        M[:, top] = row
    return M
