"""What every evasive set offers: encoding, membership of prefixes, and decoding."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, instance, integer
from reference.evasive.checks import Check, PolynomialCheck
from reference.evasive.sampling import extension_field, label
from reference.fields.extension import ExtensionField
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.products import matmul
from reference.progress import Progress, as_callback


class EvasiveSet(ABC):
    """A subset of $𝔽_q^k$ that is the image of an encoding map, in $b = k/Δ$ blocks.

    `period` is $Δ$ and `tag` is $ζΔ$. The set is to evade at most $q^{ck}$ subspaces, and its
    polynomials have the degree $λ$ of Theorem 4.6. Nothing is sampled until it is needed.
    `Precode.sample` makes one; it has a `message_length`, and answers `vector in H`.
    """

    kind: ClassVar[str]
    tags_per_block: ClassVar[int]
    serves_large_fields: ClassVar[bool] = False

    def __init__(
        self, field: FiniteField, k: int, period: int, tag: int, seed: int, c: int
    ) -> None:
        period, tag = integer("period", period, 1), integer("tag", tag, 1)
        self.field, self.period, self.tag = instance(field, FiniteField), period, tag
        self.seed = integer("seed", seed, 0)
        if field.is_large and not self.serves_large_fields:
            raise InputError(
                f"Precodes need a field of at most 65,536 elements, unless their kind is design; "
                f"take that in place of {self.kind}, or leave it out."
            )
        self.k, self.c = integer("k", k, 1), integer("c", c, 1)
        if self.k % period:
            below = self.k // period * period
            nearest = f"{below} or {below + period}" if below else f"{period}"
            raise InputError(f"The period {period} must divide k = {k}; k = {nearest} would work.")
        if self.tags_per_block * tag >= period:
            most = (period - 1) // self.tags_per_block
            remedy = f"the largest tag is {most}" if most else "use a longer period"
            raise InputError(
                f"A {self.kind} precode spends {self.tags_per_block}·tag symbols of each block, "
                f"so tag = {tag} leaves nothing of period {period}; {remedy}."
            )
        self.blocks = self.k // period
        self.message_length = self.k - self.tags_per_block * tag * self.blocks
        self.degree = max(6 * self.k, self.c * self.k + 1)
        self._fields: dict[int, ExtensionField] = {}
        self._checks: dict[tuple[str, int], Check] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.field, self.k, self.period, self.tag, self.seed, self.c)

    def __repr__(self) -> str:
        return (
            f"<{self.kind} evasive set in GF({self.field.q})^{self.k}: period {self.period}, "
            f"tag {self.tag}, seed {self.seed}, messages of {self.message_length} symbols>"
        )

    def _check(self, letter: str, i: int, count: int) -> Check:
        """The random function P_i or Q_i."""
        if (letter, i) not in self._checks:
            self.require_feasible()
            parameters = self.kind, self.seed, self.field.q, self.k, self.period, self.tag
            self._checks[letter, i] = self._sample(label(*parameters, letter, i), i, count)
        return self._checks[letter, i]

    def _sample(self, name: bytes, i: int, count: int) -> Check:
        if i not in self._fields:
            self._fields[i] = extension_field(self.field, i * self.period)
        return PolynomialCheck(self._fields[i], count, name, self.degree)

    def check_work(self, i: int) -> int:
        """The work of one check on i blocks: λ multiplications, each of d·iΔ digits."""
        return self.degree * self.field.d * i * self.period

    def line_work(self, i: int) -> int:
        """The work of the q checks along a line, which share one reduction."""
        q = self.field.q
        return (2 * self.degree + q * min(q, self.degree)) * self.field.d * i * self.period

    @property
    @abstractmethod
    def encoding_work(self) -> int:
        """The expected work of one encoding, counted in products of elements of $𝔽_p$."""

    def require_feasible(self) -> None:
        """Refuse, before any work, a set that is beyond the limits."""
        # A systematic set needs one check a block, and one more.
        light = self.check_work(self.blocks) * (self.blocks + 3) // 2 <= limits.PRECODE_WORK
        digits = self.field.d * self.k
        other = "systematic or hash" if light and digits <= limits.PRECODE_DEGREE else "hash"
        advice, what = f"the kind {other} would do", f"A {self.kind} precode of this size needs"
        limits.require(digits, limits.PRECODE_DEGREE, f"{what} a field of degree {{}}", advice)
        limits.require(self.encoding_work, limits.PRECODE_WORK, f"{what} {{}} operations", advice)
        stored = self.check_work(self.blocks) * (self.blocks + 1)
        limits.require(stored, limits.ARRAY_ENTRIES // 2, f"{what} {{}} random digits", advice)

    def encode(self, message: ArrayLike, *, progress: Progress | bool | None = None) -> Array:
        """The member of the set that stands for a message of `message_length` labels."""
        given = self.field.labels(message, "the message")
        if given.shape != (self.message_length,):
            raise InputError(
                f"A message for this precode is a list of {self.message_length} labels, "
                f"not of shape {given.shape}."
            )
        return self.field.wide(self._encode(given, as_callback(progress)))

    def is_prefix(self, prefix: ArrayLike) -> bool:
        """Whether a whole number of blocks pass their checks, as in Definition 7."""
        given = self.field.labels(prefix, "the prefix")
        if given.ndim != 1 or len(given) % self.period or len(given) > self.k:
            raise InputError(
                f"A prefix is up to {self.blocks} whole blocks of {self.period} labels."
            )
        ends = range(self.period, len(given) + 1, self.period)
        return all(self._last_block_passes(given[:end]) for end in ends)

    def decode(self, vector: ArrayLike) -> Array | None:
        """The message whose encoding is `vector`, or None if there is none."""
        given = self.field.labels(vector, "the vector")
        if given.shape != (self.k,):
            raise InputError(f"The members of this set are lists of {self.k} labels.")
        if not self.is_prefix(given) or not self._is_encoding(given):
            return None
        return self.field.wide(self._message(given))

    def __contains__(self, vector: ArrayLike) -> bool:
        return self.decode(vector) is not None

    def extensions(self, base: Array, directions: Array) -> Iterator[Array]:
        """The x, in lexicographic order, for which the last block of base + x·directions passes."""
        field = self.field
        if not len(directions):
            yield from [field.zeros(0)] * self._last_block_passes(base)
            return
        for head in product(range(field.q), repeat=len(directions) - 1):
            shift = matmul(field, np.array([head], field.dtype), directions[:-1])[0]
            for t in self._passing_on_line(field.unchecked.add(base, shift), directions[-1]):
                yield np.array([*head, t], field.dtype)

    def extension_work(self, i: int, dimension: int) -> int:
        """The work of `extensions` on i blocks."""
        if dimension == 0:
            return self.check_work(i)
        return int(self.field.q ** (dimension - 1)) * self.line_work(i)

    @abstractmethod
    def _encode(self, message: Array, progress: Progress | None) -> Array: ...

    @abstractmethod
    def _message(self, vector: Array) -> Array: ...

    @abstractmethod
    def _last_block_passes(self, prefix: Array) -> bool: ...

    @abstractmethod
    def _passing_on_line(self, base: Array, direction: Array) -> Iterator[int]: ...

    @abstractmethod
    def _is_encoding(self, vector: Array) -> bool:
        """Whether a vector that passes every check is also an output of `encode`."""
