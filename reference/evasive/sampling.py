"""All randomness of a precode, as a function of its seed. docs/precodes.md specifies it."""

from __future__ import annotations

import hashlib
from itertools import count

import numpy as np

from reference.fields.extension import ExtensionField, first_irreducible
from reference.fields.field import Array, FiniteField


def label(*parts: object) -> bytes:
    """The name of a stream."""
    return "".join(f"{part}/" for part in ("folded-codes", 1, *parts)).encode("ascii")


def draw(name: bytes, n: int, amount: int) -> Array:
    """`amount` integers below n: 32-bit little-endian words of SHAKE-256(name), without those
    that would bias the result, modulo n."""
    shake, words = hashlib.shake_256(name), amount
    while True:
        stream = np.frombuffer(shake.digest(4 * words), "<u4").astype(np.int64)
        kept = stream[stream < 2**32 // n * n]
        if len(kept) >= amount:
            return np.asarray(kept[:amount] % n)
        words += amount


def extension_field(base: FiniteField, n: int) -> ExtensionField:
    """F_(q^n), with the first irreducible modulus of a fixed pseudorandom sequence."""
    p, degree = base.p, base.d * n
    candidates = (
        [*draw(label("modulus", p, degree, attempt), p, degree).tolist(), 1] for attempt in count()
    )
    return ExtensionField(base, first_irreducible(p, candidates))
