"""Matrix products over GF(q).

FLINT has no matrices over GF(p^d) that Python can reach, so there are three kernels: logarithms
for thin products, tables of row multiples in characteristic 2, and BLAS on F_p digits. BLAS is
given floats only where every partial sum is an integer that the float type holds exactly.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from reference.fields.field import Array, FiniteField

# Temporaries of about this many entries stay in the processor's cache.
_CHUNK = 1 << 18
# OpenBLAS wakes its threads above this many multiplications, which for a small product takes
# longer than the product itself.
_ONE_THREAD = 1 << 18


def exact_float(p: int, terms: int) -> type[np.floating[Any]]:
    """A float type that holds any sum of `terms` products of residues modulo p."""
    largest = terms * (p - 1) ** 2
    if largest >= 2**53:
        raise OverflowError("a sum of products does not fit a double")
    return np.float32 if largest < 2**24 else np.float64


def float_product(A: Array, B: Array) -> Array:
    """A·B in floats that hold it exactly."""
    # No operation here can fail, but Apple's BLAS sets the error flags (numpy issue 28687).
    with np.errstate(all="ignore"):
        return np.asarray(A @ B)


def matmul_mod(p: int, A: Array, B: Array) -> Array:
    """A·B modulo p, for matrices of residues or stacks of them."""
    kind = exact_float(p, A.shape[-1])
    left, right = A.astype(kind, copy=False), B.astype(kind, copy=False)
    pieces = -(-left.size * B.shape[-1] // _ONE_THREAD)
    if A.ndim == B.ndim == 2 and 1 < pieces <= 32:
        product = np.hstack(
            [float_product(left, part) for part in np.array_split(right, pieces, axis=1)]
        )
    else:
        product = float_product(left, right)
    exact: Array = product.astype(np.int32 if kind is np.float32 else np.int64)
    # numpy vectorises division by a constant, but not the remainder.
    exact -= exact // p * p
    return np.asarray(exact, np.uint8 if p <= 256 else np.uint16)


def matmul(field: FiniteField, A: Array, B: Array) -> Array:
    """The product A·B of two matrices of labels."""
    (n, k), m = A.shape, B.shape[1]
    if n * k * m == 0:
        return field.zeros(n, m)
    if field.d == 1:
        return matmul_mod(field.p, A, B)
    if k == 1:
        return field.unchecked.mul(A, B)
    if n > m:
        return matmul(field, B.T, A.T).T
    if n * k * m < 4096 or (n < 3 and field.p == 2):
        return _by_logarithms(field, A, B)
    return _by_tables(field, A, B) if field.p == 2 else _by_digits(field, A, B)


def _by_logarithms(field: FiniteField, A: Array, B: Array) -> Array:
    F = field.unchecked
    step = max(1, _CHUNK // (4 * len(A) * B.shape[1]))
    total = field.zeros(len(A), B.shape[1])
    for i in range(0, len(B), step):
        terms = F.mul(A[:, i : i + step, None], B[i : i + step])
        total = F.add(total, F.sum(terms, axis=1))
    return total


def _by_digits(field: FiniteField, A: Array, B: Array) -> Array:
    """Each entry of A becomes the d × d matrix of multiplication by it."""
    F = field.unchecked
    (n, k), m, d = A.shape, B.shape[1], field.d
    kind = exact_float(field.p, k * d)
    result = field.zeros(n, m)
    height = max(1, 16 * _CHUNK // (k * d * d))
    for i in range(0, n, height):
        multiples = F.digits(F.mul(A[i : i + height, :, None], field.p ** np.arange(d)))
        left = multiples.transpose(3, 0, 1, 2).reshape(-1, k * d).astype(kind)
        width = max(64, _CHUNK // max(left.shape))
        for j in range(0, m, width):
            right = F.digits(B[:, j : j + width]).transpose(0, 2, 1).reshape(k * d, -1)
            planes = matmul_mod(field.p, left, right).reshape(d, -1, right.shape[1])
            result[i : i + height, j : j + width] = F.from_digits(planes.transpose(1, 2, 0))
    return result


def _multiples_by_powers_of_a(field: FiniteField, rows: Array) -> list[Array]:
    """rows, a·rows, …, a^(d−1)·rows in characteristic 2, by shifting and reducing."""
    label, top = field.dtype, field.d - 1
    reduction, multiples = (
        label(field.unchecked.mul(2, 2**top)),
        [np.ascontiguousarray(rows, label)],
    )
    for _ in range(top):
        last = multiples[-1]
        multiples.append((last & label(2**top - 1)) * label(2) ^ (last >> top) * reduction)
    return multiples


def _by_tables(field: FiniteField, A: Array, B: Array) -> Array:
    """Tabulate the multiples of each row of B, a few bits of the scalar at a time, and XOR."""
    (n, k), m, d = A.shape, B.shape[1], field.d
    if k > 128:
        return field.unchecked.add(
            *(_by_tables(field, A[:, h], B[h]) for h in np.s_[: k // 2, k // 2 :])
        )
    parts = min(range(1, d + 1), key=lambda c: c * (2 ** -(-d // c) + 2 * n))
    bits = -(-d // parts)
    width = -(-m // -(-m // max(256, min(4096, _CHUNK // (4 * n)))))
    depth = max(1, _CHUNK // (parts * width * 2**bits))
    batch = max(1, _CHUNK // (4 * n * width))
    # Entry [i, part, row]: which line of the table for B[i] that row of the product needs.
    part = np.arange(parts)[:, None]
    lines = ((A.T.astype(np.intp)[:, None] >> bits * part) & (2**bits - 1)) + (part << bits)
    result = field.zeros(n, m)
    for j in range(0, m, width):
        multiples = _multiples_by_powers_of_a(field, B[:, j : j + width])
        total = field.zeros(n, multiples[0].shape[1])
        for i in range(0, k, depth):
            count = min(depth, k - i)
            table = np.empty((parts, 2**bits, count, total.shape[1]), field.dtype)
            table[:, 0] = 0
            for power, rows in enumerate(multiples):
                known, size = table[power // bits], 1 << power % bits
                np.bitwise_xor(known[:size], rows[i : i + depth], out=known[size : 2 * size])
            lookups = (lines[i : i + depth] * count + np.arange(count)[:, None, None]).reshape(
                -1, n
            )
            flat = table.reshape(-1, total.shape[1])
            for start in range(0, len(lookups), batch):
                found = flat.take(lookups[start : start + batch], axis=0, mode="clip")
                total ^= found[0] if len(found) == 1 else np.bitwise_xor.reduce(found)
        result[:, j : j + width] = total
    return result


def matmul_by_residues(field: FiniteField, A: Array, B: Array) -> Array:
    """A·B where B has its entries in the prime field. Both may be stacks of matrices."""
    F = field.unchecked
    planes = np.moveaxis(F.digits(A), -1, -3)
    rows = planes.reshape(*A.shape[:-2], field.d * A.shape[-2], A.shape[-1])
    product = matmul_mod(field.p, rows, B).reshape(*planes.shape[:-1], B.shape[-1])
    return F.from_digits(np.moveaxis(product, -3, -1))
