"""The precodes, written a second time from the manual."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, islice, product
from typing import Any

import numpy as np

from proofs_checks.probes.plain import PlainField
from reference import EvasiveSet
from reference.fields.library import flint


def stream(name: bytes, n: int, amount: int) -> list[int]:
    """So many integers below n."""
    data = hashlib.shake_256(name).digest(4 * (amount + 64))
    words = np.frombuffer(data, "<u4").tolist()
    return [word % n for word in words if word < n * (2**32 // n)][:amount]


def _digits(label: int, p: int, d: int) -> list[int]:
    return [int(label) // p**i % p for i in range(d)]


@lru_cache(maxsize=64)
def _extension(p: int, base: tuple[int, ...], n: int) -> tuple[Any, list[Any]]:
    """The modulus of degree n, and each label of the base field as an element there."""
    names = (f"folded-codes/1/modulus/{p}/{n}/{attempt}/".encode() for attempt in count())
    candidates = (flint.nmod_poly([*stream(name, p, n), 1], p) for name in names)
    modulus = next(f for f in candidates if [power for _, power in f.factor()[1]] == [1])
    d = len(base) - 1
    # These powers of all elements are the base field. Its generator is the least root there.
    everything = (flint.nmod_poly(_digits(x, p, n), p) for x in count(1))
    norms = (z.pow_mod((p**n - 1) // (p**d - 1), modulus) for z in everything)
    root = next(z for z in norms if not flint.nmod_poly(list(base), p).compose(z) % modulus)
    conjugates = [root.pow_mod(p**i, modulus) for i in range(d)]
    a = min(conjugates, key=lambda z: sum(int(c) * p**j for j, c in enumerate(z.coeffs())))
    return modulus, [flint.nmod_poly(_digits(x, p, d), p).compose(a) % modulus for x in range(p**d)]


@lru_cache(maxsize=64)
def _drawn_polynomial(name: bytes, p: int, n: int, degree: int) -> list[Any]:
    digits = stream(name, p, n * (degree + 1))
    return [flint.nmod_poly(digits[i : i + n], p) for i in range(0, len(digits), n)]


def check(H: EvasiveSet, letter: str, i: int, y: Sequence[int], symbols: int) -> list[int]:
    """The first symbols that P_i or Q_i gives for y."""
    p, d, q = H.field.p, H.field.d, H.field.q
    name = f"folded-codes/1/{H.kind}/{H.seed}/{q}/{H.k}/{H.period}/{H.tag}/{letter}/{i}/".encode()
    if H.kind == "hash":
        return stream(name + b"".join(int(x).to_bytes(2, "little") for x in y), q, symbols)
    degree = max(6 * H.k, H.c * H.k + 1)
    value = _value_at(name, p, H.field.modulus, d * i * H.period, degree, tuple(y))
    return [sum(int(value[d * j + t]) * p**t for t in range(d)) for j in range(symbols)]


@lru_cache(maxsize=256)
def _value_at(
    name: bytes, p: int, base: tuple[int, ...], n: int, degree: int, y: tuple[int, ...]
) -> Any:
    modulus, embedded = _extension(p, base, n)
    z = sum(embedded[x].left_shift(j) for j, x in enumerate(y)) % modulus
    value = 0 * modulus
    for coefficient in reversed(_drawn_polynomial(name, p, n, degree)):
        value = value * z % modulus + coefficient
    return value


def with_block_checks(H: EvasiveSet, data: Sequence[int]) -> list[int]:
    """Each piece of Δ − ζΔ data is followed by the check of all before it."""
    y: list[int] = []
    piece = H.period - H.tag
    for i, start in enumerate(range(0, len(data), piece), start=1):
        y += data[start : start + piece]
        y += check(H, "P", i, y, H.tag)
    return y


def with_final_check(H: EvasiveSet, message: Sequence[int]) -> list[int]:
    """The data of a message."""
    blocks = H.k // H.period
    return [*message, *check(H, "Q", blocks, message, blocks * H.tag)]


def is_prefix(H: EvasiveSet, vector: Any) -> bool:
    """Whether whole blocks pass Definition 7, or for appended checks, all those that they reach."""
    y = np.asarray(vector).tolist()
    if H.kind == "paper":
        blocks = range(1, len(y) // H.period + 1)
        checks = (check(H, letter, i, y[: i * H.period], H.tag) for i in blocks for letter in "PQ")
        return not any(map(any, checks))
    data = [x for i, x in enumerate(y) if i % H.period < H.period - H.tag]
    length = H.k - 2 * H.tag * H.k // H.period
    if with_block_checks(H, data) != y:
        return False
    return len(data) <= length or with_final_check(H, data[:length])[: len(data)] == data


def design_polynomials(field: Any, blocks: int, tag: int) -> Iterator[Any]:
    """For each block of the precode `design`, the least polynomial with its points as roots."""
    plain, q = PlainField(field), field.q
    omega = next(x for x in range(1, q) if len(set(plain.powers([x], q - 1)[:, 0])) == q - 1)
    served = (q - 1) // tag
    # Up to degree 3, a polynomial without a root is irreducible.
    for d in (1, 2, 3):
        listed = ([*c[::-1], field.p - 1, 1] for c in product(range(q), repeat=d - 1))
        minimal = [g for g in listed if d == 1 or plain.values(g, np.arange(q)).all()]
        if len(minimal) * served >= blocks:
            break
    for g, i in islice(product(minimal, range(served)), blocks):
        total = plain.array([1])
        for e in range(i * tag, (i + 1) * tag):
            # ω^(ed)·g(X/ω^e) has the roots θ·ω^e.
            scales = plain.powers([plain.power(omega, e)], d + 1)[::-1, 0]
            total = plain.convolve(total, plain.mul(g, scales))
        yield total


def blocks_outside_the_design(H: EvasiveSet, vector: Any) -> int:
    """How many blocks are no multiple of their polynomial."""
    plain = PlainField(H.field)
    blocks = np.reshape(vector, (-1, H.period))
    outside = 0
    for block, g in zip(blocks, design_polynomials(H.field, len(blocks), H.tag), strict=True):
        free = H.period - len(g) + 1
        multiples = [np.pad(g, (i, free - 1 - i)) for i in range(free)]
        outside += len(plain.echelon_form([*multiples, block])) - free
    return outside
