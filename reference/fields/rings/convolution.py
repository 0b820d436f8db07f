"""Products of matrices of polynomials over a prime field, in near-linear time.

Such a matrix is an array of the shape (rows, columns, terms), and a *stack* has one more axis in
front. Each route takes two stacks, and gives the terms from `start` to before `stop` of each
product. `by_terms` is the plain one, `by_integers` serves every prime, and `Transforms` those that
the kernel holds in a word.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, reduce
from itertools import count

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from reference import thresholds
from reference.fields.arrays import pad
from reference.fields.elements.words import Words
from reference.fields.field import Array, FiniteField
from reference.fields.library import flint

_WORD = 2**64
# Each is prime, and has the roots of 1 of order 2^32.
_MODULI = tuple(_WORD - 2**n + 1 for n in (32, 34, 40))


def _largest_term(p: int, P: Array, Q: Array) -> int:
    """A bound on the terms of P·Q over the integers."""
    return int(P.shape[2] * min(P.shape[3], Q.shape[3]) * (p - 1) ** 2)


def by_terms(field: FiniteField, P: Array, Q: Array, start: int, stop: int) -> Array:
    """Σ P_i·Q_j·x^(i+j), in Python's integers."""
    P, Q = (np.moveaxis(X.astype(object), 3, 0) for X in (P, Q))
    total = np.zeros((len(P) + len(Q) - 1, *P.shape[1:3], Q.shape[3]), object)
    for i, P_i in enumerate(P):
        total[i : i + len(Q)] += P_i @ Q
    return np.moveaxis(total[start:stop] % field.p, 0, 3).astype(field.dtype)


def _in_bytes(p: int, labels: Array, size: int) -> Array:
    """Each label as so many bytes along a new last axis, the most significant first."""
    if p < _WORD:
        words = labels.astype(">u8", order="C")[..., None].view(np.uint8)
        return pad(words[..., -size:], (max(size - 8, 0), 0))
    data = b"".join([c.to_bytes(size) for c in labels.ravel().tolist()])
    return np.frombuffer(data, np.uint8).reshape(*labels.shape, size)


def _integers(data: bytes, size: int) -> list[int]:
    """The inverse: an integer for each run of so many bytes."""
    return list(map(int.from_bytes, np.frombuffer(data, f"V{size}").tolist()))


def by_integers(field: FiniteField, P: Array, Q: Array, start: int, stop: int) -> Array:
    """Kronecker's substitution: the terms are written as the digits of one integer, in a base so
    large that no product carries, and FLINT multiplies the matrices of those integers."""
    p, slot = field.p, -(-_largest_term(field.p, P, Q).bit_length() // 8)

    def packed(stack: Array) -> Iterator[flint.fmpz_mat]:
        _, rows, columns, terms = stack.shape
        entries, each = _integers(_in_bytes(p, stack, slot).tobytes(), terms * slot), rows * columns
        for i in range(0, len(entries), each):
            yield flint.fmpz_mat(rows, columns, entries[i : i + each])

    products = (x for A, B in zip(packed(P), packed(Q), strict=True) for x in (A * B).entries())
    size = slot * (P.shape[3] + Q.shape[3] - 1)
    wanted = b"".join([int(x).to_bytes(size)[start * slot : stop * slot] for x in products])
    terms = np.array([c % p for c in _integers(wanted, slot)], field.dtype)
    return terms.reshape(*P.shape[:2], Q.shape[2], stop - start)


class Transforms:
    """Products by evaluation at roots of 1, whose order is a power of two.

    If F_p has too few of those, the product over the integers is put together from its residues
    modulo up to three primes that have enough.
    """

    def __init__(self, F: Words) -> None:
        self._F, self._own = F, _Cyclic(F)

    @cached_property
    def _others(self) -> list[_Cyclic]:
        return [_Cyclic(Words(m, self._F.kernel.instructions)) for m in _MODULI]

    def __call__(self, P: Array, Q: Array, start: int, stop: int) -> Array:
        if stop - start > thresholds.now().lopsided_product * P.shape[3]:
            return self._in_pieces(P, Q, start, stop)
        # Modulo x^n − 1 the highest terms wrap round, but only onto those before `start`.
        n = _power_of_two(max(stop, P.shape[3] + Q.shape[3] - 1 - start))
        return self._cyclic(P, Q, n, slice(start, stop))

    def _in_pieces(self, P: Array, Q: Array, start: int, stop: int) -> Array:
        """A long Q is cut into overlapping pieces, which become further columns."""
        overlap, wanted = P.shape[3] - 1, stop - start
        n = _power_of_two(2 * P.shape[3])
        step = n - overlap
        needed = pad(Q, (overlap, n + stop - Q.shape[3]))[..., start:]
        pieces = sliding_window_view(needed, n, axis=3)[..., :wanted:step, :]
        found = self._cyclic(P, pieces.reshape(*Q.shape[:2], -1, n), n, slice(overlap, n))
        return found.reshape(*P.shape[:2], Q.shape[2], -1)[..., :wanted]

    def _cyclic(self, P: Array, Q: Array, n: int, terms: slice) -> Array:
        """Some terms of P·Q modulo x^n − 1."""
        if (self._F.p - 1) % n == 0:
            return self._own.product(P, Q, n, terms)
        # Garner's form of the Chinese remainder theorem: d_0 + d_1·m_0 + d_2·m_0·m_1.
        digits: list[Array] = []
        place_values = [1]
        for other in self._others:
            if place_values[-1] > _largest_term(self._F.p, P, Q):
                break
            G, m = other.F, other.F.p
            rest = G.sub(other.product(P % m, Q % m, n, terms), _weighted(G, digits, place_values))
            digits.append(G.mul(rest, pow(place_values[-1], -1, m)))
            place_values.append(place_values[-1] * m)
        return _weighted(self._F, digits, place_values)


class _Cyclic:
    """Products modulo x^n − 1 over F_p, for the powers n of two that divide p − 1."""

    def __init__(self, F: Words) -> None:
        self.F, p = F, F.p
        self._non_square = next(c for c in count(2) if pow(c, (p - 1) // 2, p) != 1)
        # Row 0 has the roots in the order in which the kernel uses them, and row 1 their inverses.
        self._roots: Array = np.full((2, 1), _WORD % p, F.dtype)

    def product(self, P: Array, Q: Array, n: int, terms: slice) -> Array:
        """Some terms of each product."""
        F, p = self.F, self.F.p
        while (known := self._roots.shape[1]) < n // 2:
            root = pow(self._non_square, (p - 1) // (4 * known), p)
            self._roots = np.hstack([self._roots, F.mul(self._roots, [[root], [pow(root, -1, p)]])])
        A, B = (pad(X, (0, n - X.shape[3])) for X in (P, Q))
        # The kernel's result is n/2^64 times the product.
        found = F.kernel.cyclic_products(A, B, self._roots)
        return F.mul(found[..., terms], _WORD * pow(n, -1, p) % p)


def _weighted(F: Words, digits: list[Array], place_values: list[int]) -> Array:
    """Σ digit·place value, in F_p."""
    terms = (F.mul(d % F.p, value % F.p) for d, value in zip(digits, place_values, strict=False))
    return reduce(F.add, terms, np.zeros((), F.dtype))


def _power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()
