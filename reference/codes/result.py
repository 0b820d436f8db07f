"""The outcome of list decoding."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from reference.decoding.equation import InterpolationPolynomial, TriangularSystem
from reference.fields.field import Array
from reference.fields.printing import abridged
from reference.subspaces.affine import AffineSubspace
from reference.subspaces.periodic import PeriodicSubspace


@dataclass(frozen=True)
class ListEntry:
    """A listed message, the number of columns where its codeword is wrong, and those it fits."""

    message: list[int]
    errors: int
    agreements: list[int]

    def __repr__(self) -> str:
        return f"ListEntry(message={abridged(str(self.message), 60)}, errors={self.errors})"


@dataclass(frozen=True, eq=False)
class DecodingResult:
    """Exactly the messages within `max_errors` of the word, sorted by errors and then by message.

    `radius` is the most errors that s allows; `max_errors` equals it unless fewer were asked for.
    Erased columns count as neither errors nor agreements. The stages are `Q` (Lemma 3.5), `B_0`
    and `W` (Lemma 3.7) and, when a precode was pruned block by block, `survivors` (Lemma 4.7).
    """

    _entries: list[ListEntry]
    radius: int
    max_errors: int
    erasures: int
    method: str
    s: int
    Q: InterpolationPolynomial
    W: AffineSubspace
    survivors: list[int] | None
    _system: TriangularSystem

    @property
    def entries(self) -> list[ListEntry]:
        """The list. Each call makes new copies, so changing them leaves the result as it is."""
        return [ListEntry(x.message.copy(), x.errors, x.agreements.copy()) for x in self._entries]

    @property
    def messages(self) -> list[list[int]]:
        """The listed messages."""
        return [entry.message for entry in self.entries]

    @property
    def D(self) -> int:
        """The degree parameter of (7)."""
        return self.Q.D

    @property
    def B_0(self) -> list[int]:
        """The s coefficients of the polynomial B_0 of Lemma 3.7, constant first."""
        return [int(c) for c in self._system.a[:, 0]]

    @property
    def free_indices(self) -> list[int]:
        """The d < k at which a root of B_0 leaves f_d undetermined by equation d."""
        return [int(d) for d in self._system.free_indices()]

    def triangular_system(self) -> tuple[Array, Array]:
        """(T, a) with T·f + a = 0 for every f in W: the equations (12) or (21)."""
        return self._system.matrix().astype(np.int64), self._system.a_0.astype(np.int64)

    @cached_property
    def periodic(self) -> PeriodicSubspace:
        """U, C_i and v_i of Definition 1 for W, with dim U < s and Δ the order of σ."""
        return self._system.periodic_subspace()

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[ListEntry]:
        return iter(self.entries)

    def __getitem__(self, index: int) -> ListEntry:
        return self.entries[index]

    def __contains__(self, message: ArrayLike | ListEntry) -> bool:
        given = message.message if isinstance(message, ListEntry) else message
        return self.W.field.labels(given, "the message").tolist() in self.messages

    def __str__(self) -> str:
        count = f"{len(self)} message{'s' * (len(self) != 1)}"
        W = "W is empty" if self.W.is_empty else f"dim W = {self.W.dimension}"
        errors = f"{self.max_errors} error{'s' * (self.max_errors != 1)}"
        return f"{count} within {errors} (s = {self.s}, D = {self.D}, {W})"

    def __repr__(self) -> str:
        return f"<DecodingResult: {self}>"

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><td>{entry.errors}</td><td>{abridged(str(entry.message), 90)}</td></tr>"
            for entry in self.entries[:20]
        )
        head = "<tr><th>errors</th><th>message</th></tr>"
        return f"<table><caption>{escape(str(self))}</caption>{head}{rows}</table>"
