"""Matrix products over GF(q).

FLINT multiplies over large prime fields. It has no matrices over GF(p^d) that Python can reach, so
for tables there are three routes in numpy: logarithms for thin products, tables of row multiples
in characteristic 2, and BLAS on F_p digits. BLAS is given floats only where every partial sum is
an integer that the float type holds exactly. Where the compiled kernel is present, it replaces
them for small products, and in the least characteristics for all.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from reference import thresholds
from reference.fields.field import Array, FiniteField
from reference.fields.library import flint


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
    pieces = -(-left.size * B.shape[-1] // thresholds.now().products_in_one_thread)
    if A.ndim == B.ndim == 2 and 1 < pieces <= 32:
        product = np.hstack(
            [float_product(left, part) for part in np.array_split(right, pieces, axis=1)]
        )
    else:
        product = float_product(left, right)
    # The narrower the integers, the more of them one instruction reduces.
    exact: Array = product.astype(np.min_scalar_type(max(A.shape[-1] * (p - 1) ** 2, p)))
    # numpy vectorises division by a constant, but not the remainder.
    exact -= exact // p * p
    return np.asarray(exact, np.uint8 if p <= 256 else np.uint16)


def matmul(field: FiniteField, A: Array, B: Array) -> Array:
    """The product A·B of two matrices of labels."""
    (n, k), m, F = A.shape, B.shape[1], field.unchecked
    if n * k * m == 0:
        return field.zeros(n, m)
    if F.kernel is not None and F.kernel.suits(n * k * m):
        # The kernel works along rows, which should be long.
        if m < min(n, thresholds.now().long_row):
            return matmul(field, B.T, A.T).T
        F.kernel.add_product(product := field.zeros(n, m), A, B)
        return product
    if field.is_large:
        return _modulo_a_large_prime(field, A, B)
    if field.d == 1:
        return matmul_mod(field.p, A, B)
    if k == 1:
        return F.mul(A, B)
    if n > m:
        return matmul(field, B.T, A.T).T
    if n * k * m < thresholds.now().few_products or (n < 3 and field.p == 2):
        return _by_logarithms(field, A, B)
    return _by_tables(field, A, B) if field.p == 2 else _by_digits(field, A, B)


def add_to_rows(field: FiniteField, M: Array, targets: Array, A: Array, sources: Array) -> None:
    """M[targets] += A·M[sources], in place, for disjoint sets of rows."""
    F = field.unchecked
    if F.kernel is not None and F.kernel.suits(A.size * M.shape[1]) and M.strides[1] == M.itemsize:
        F.kernel.add_product(M, A, M, targets, sources)
    else:
        M[targets] = F.add(M[targets], matmul(field, A, M[sources]))


def flint_matrix(p: int, matrix: Array) -> Any:
    """A matrix of residues, in FLINT."""
    if p < 2**64:
        return flint.nmod_mat(matrix.tolist(), p)
    return flint.fmpz_mod_mat(matrix.tolist(), flint.fmpz_mod_ctx(p))


def from_flint(field: FiniteField, matrix: Any) -> Array:
    """The inverse of `flint_matrix`."""
    labels = np.array(list(map(int, matrix.entries())), field.dtype)
    return labels.reshape(matrix.nrows(), matrix.ncols())


def _modulo_a_large_prime(field: FiniteField, A: Array, B: Array) -> Array:
    entries = A.size + B.size + len(A) * B.shape[1]
    if A.size * B.shape[1] < thresholds.now().products_per_conversion * entries:
        return np.asarray(A.astype(object).dot(B.astype(object)) % field.p)
    return from_flint(field, flint_matrix(field.p, A) * flint_matrix(field.p, B))


def _by_logarithms(field: FiniteField, A: Array, B: Array) -> Array:
    F = field.unchecked
    step = max(1, thresholds.now().chunk // (4 * len(A) * B.shape[1]))
    total = field.zeros(len(A), B.shape[1])
    for i in range(0, len(B), step):
        terms = F.mul(A[:, i : i + step, None], B[i : i + step])
        total = F.add(total, F.sum(terms, axis=1))
    return total


def _by_digits(field: FiniteField, A: Array, B: Array) -> Array:
    """Each entry of A becomes the d × d matrix over F_p of multiplication by it."""
    F, (n, k), m, p, d = field.tables, A.shape, B.shape[1], field.p, field.d
    kind, basis = exact_float(p, k * d), p ** np.arange(d)
    digits_of = F.digit_planes(kind)
    result = field.zeros(n, m)
    height = max(1, 16 * thresholds.now().chunk // (k * d * d))
    for i in range(0, n, height):
        multiples = F.mul(basis[:, None], A[i : i + height, None])  # shape (rows, d, k)
        left = digits_of.take(multiples, axis=1).reshape(-1, d * k)
        width = max(thresholds.now().long_row // 4, 1, thresholds.now().chunk // max(left.shape))
        for j in range(0, m, width):
            right = digits_of.take(B[:, j : j + width], axis=1).reshape(d * k, -1)
            planes = matmul_mod(p, left, right).reshape(d, -1, right.shape[1])
            result[i : i + height, j : j + width] = F.from_digits(planes.transpose(1, 2, 0))
    return result


def _by_tables(field: FiniteField, A: Array, B: Array) -> Array:
    """Cut each scalar into pieces of a few bits, tabulate each row of B times every piece, and add
    up the lines of that table which A names."""
    (n, k), m, d = A.shape, B.shape[1], field.d
    if k > thresholds.now().most_tabled_rows:
        halves = (_by_tables(field, A[:, half], B[half]) for half in np.s_[: k // 2, k // 2 :])
        return field.unchecked.add(*halves)
    # For each piece the table has 2^bits lines to make, and n lines are fetched and added.
    pieces = min(range(1, d + 1), key=lambda count: count * (2 ** -(-d // count) + 2 * n))
    bits, piece = -(-d // pieces), np.arange(pieces)[:, None]
    # Shape (k, pieces, n): the line that each row of the product needs from the table of B[i].
    lines = ((A.T.astype(np.intp)[:, None] >> bits * piece) & (2**bits - 1)) + (piece << bits)

    long_row = thresholds.now().long_row
    strips = -(-m // max(long_row, min(16 * long_row, thresholds.now().chunk // (4 * n))))
    width = -(-m // strips)
    depth = max(1, thresholds.now().chunk // (pieces * width * 2**bits))
    result = field.zeros(n, m)
    for j in range(0, m, width):
        by_powers = _multiples_by_powers_of_a(field, B[:, j : j + width])
        total = np.zeros_like(result[:, j : j + width], order="C")
        for i in range(0, k, depth):
            table = _all_multiples([rows[i : i + depth] for rows in by_powers], pieces, bits)
            _add_lines(total, table, lines[i : i + depth])
        result[:, j : j + width] = total
    return result


def _multiples_by_powers_of_a(field: FiniteField, rows: Array) -> list[Array]:
    """rows, a·rows, …, a^(d−1)·rows in characteristic 2, by shifting and reducing."""
    label, top = np.dtype(field.dtype).type, field.d - 1
    reduction = label(field.unchecked.mul(2, 2**top))
    multiples = [np.ascontiguousarray(rows, label)]
    for _ in range(top):
        last = multiples[-1]
        multiples.append((last & label(2**top - 1)) * label(2) ^ (last >> top) * reduction)
    return multiples


def _all_multiples(by_powers: list[Array], pieces: int, bits: int) -> Array:
    """Entry [piece, c] is the rows times the label c << bits·piece. Each power doubles a table."""
    table = np.empty((pieces, 2**bits, *by_powers[0].shape), by_powers[0].dtype)
    table[:, 0] = 0
    for power, rows in enumerate(by_powers):
        known, size = table[power // bits], 1 << power % bits
        np.bitwise_xor(known[:size], rows, out=known[size : 2 * size])
    return table


def _add_lines(total: Array, table: Array, lines: Array) -> None:
    """Add to each row of `total` the lines of the table that it needs."""
    count, flat = len(lines), table.reshape(-1, total.shape[1])
    lookups = (lines * count + np.arange(count)[:, None, None]).reshape(-1, len(total))
    batch = max(1, thresholds.now().chunk // (4 * total.size))
    for start in range(0, len(lookups), batch):
        found = flat.take(lookups[start : start + batch], axis=0, mode="clip")
        total ^= found[0] if len(found) == 1 else np.bitwise_xor.reduce(found)


def matmul_by_residues(field: FiniteField, A: Array, B: Array) -> Array:
    """A·B where B has its entries in the prime field. Both may be stacks of matrices."""
    F = field.tables
    planes = np.moveaxis(F.digits(A), -1, -3)
    rows = planes.reshape(*A.shape[:-2], field.d * A.shape[-2], A.shape[-1])
    product = matmul_mod(field.p, rows, B).reshape(*planes.shape[:-1], B.shape[-1])
    return F.from_digits(np.moveaxis(product, -3, -1))
