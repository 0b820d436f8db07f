"""The outcome of decoding."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from html import escape
from itertools import chain, repeat
from typing import Any, NamedTuple, Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from reference import thresholds
from reference.errors import InputError
from reference.fields.field import Array, FiniteField
from reference.fields.printing import abridged, counted
from reference.linear.code import LinearCode
from reference.linear.naming import Naming
from reference.linear.received import Received
from reference.subspaces.affine import AffineSubspace
from reference.subspaces.periodic import PeriodicSubspace


class Stages(Protocol):
    """What a decoder found on its way."""

    def summary(self) -> str:
        """Its parameters in a few words."""

    def facts(self) -> dict[str, Any]:
        """The same for JSON."""


class NoSuchStage(InputError, AttributeError):
    """A result was asked for a stage of another decoder. `hasattr` takes this for a no."""


@dataclass(frozen=True)
class ListEntry:
    """A listed message, how many columns its codeword has wrong, and the columns that agree."""

    message: list[int]
    errors: int
    agreements: list[int]

    def __repr__(self) -> str:
        return f"ListEntry(message={abridged(str(self.message), 60)}, errors={self.errors})"


class Nearest(NamedTuple):
    """The distance from a word to the code, in columns, and all the messages at that distance."""

    distance: int
    messages: list[list[int]]


def exact_list(
    code: LinearCode, naming: Naming, received: Received, vectors: list[Array], errors: int
) -> list[ListEntry]:
    """The messages of those vectors that are within `errors`, by errors and then by message."""
    found = entries_within(code, naming, repeat(received), vectors, errors)
    entries = {(entry.errors, *entry.message): entry for entry in found if entry}
    return [entries[key] for key in sorted(entries)]


def entries_within(
    code: LinearCode, naming: Naming, words: Iterable[Received], vectors: list[Array], errors: int
) -> Iterator[ListEntry | None]:
    """For each vector and its word, its entry in that word's list, if it has one."""
    step = thresholds.now().entries_in_a_batch // (code.N * code.m) + 1
    batches = (np.array(vectors[i : i + step]) for i in range(0, len(vectors), step))
    codewords = chain.from_iterable(map(code.encode, batches))
    for vector, codeword, word in zip(vectors, codewords, words, strict=False):
        agreements = word.agreements(codeword).tolist()
        wrong = word.present - len(agreements)
        message = naming.message_given(vector, code, codeword) if wrong <= errors else None
        yield None if message is None else ListEntry(message.tolist(), wrong, agreements)


@dataclass(frozen=True, eq=False)
class DecodingResult:
    """Exactly the messages within `max_errors` of the word, sorted by errors and then by message.

    `decoder` names the decoder that ran, and `radius` is the most errors that it would have taken.
    `max_errors` equals that unless fewer were asked for. Erased columns count as neither errors nor
    agreements. `stages` is a `FoldedStages`, `VotingStages`, `GuruswamiSudanStages`,
    `SeparateStages` or `ExhaustiveStages`; `s` and the members after it are shortcuts into
    `FoldedStages`.
    """

    radius: int
    max_errors: int
    erasures: int
    decoder: str
    method: str
    _stages: Stages | Callable[[], Stages]
    _entries: list[ListEntry]
    _field: FiniteField

    @cached_property
    def stages(self) -> Any:
        """What the decoder found on its way. For a short Reed–Solomon code the list is found by a
        quicker way, and the stages at first use."""
        return self._stages() if callable(self._stages) else self._stages

    @property
    def entries(self) -> list[ListEntry]:
        """The list. Each call makes new copies, so changing them leaves the result as it is."""
        return [ListEntry(x.message.copy(), x.errors, x.agreements.copy()) for x in self._entries]

    @property
    def messages(self) -> list[list[int]]:
        """The listed messages."""
        return [entry.message for entry in self.entries]

    def _folded(self, name: str) -> Any:
        if self.decoder != "folded":
            raise NoSuchStage(
                f"{name} is a stage of the folded decoder, but {self.decoder} ran; see `stages`, "
                'or pass decoder="folded".'
            )
        return self.stages

    @property
    def Q(self) -> Any:
        """The interpolation polynomial, of the folded decoder or of Guruswami and Sudan's."""
        return self.stages.Q if hasattr(self.stages, "Q") else self._folded("Q").Q

    @property
    def s(self) -> int:
        """The number of symbols in a window."""
        return cast(int, self._folded("s").s)

    @property
    def D(self) -> int:
        """The degree parameter of (7)."""
        return cast(int, self._folded("D").Q.D)

    @property
    def W(self) -> AffineSubspace:
        """The subspace of Lemma 3.7, which holds the list. The method `fast` may cut it down."""
        return cast(AffineSubspace, self._folded("W").W)

    @property
    def survivors(self) -> list[int] | None:
        """The prefixes left after each block, if a precode was pruned by blocks (Lemma 4.7)."""
        survivors: list[int] | None = self._folded("survivors").survivors
        return survivors and survivors.copy()

    @property
    def B_0(self) -> list[int]:
        """The $s$ coefficients of the polynomial $B_0$ of Lemma 3.7, constant first."""
        return cast(list[int], self._folded("B_0").B_0)

    @property
    def free_indices(self) -> list[int]:
        """The $d$ at which a root of $B_0$ leaves $f_d$ undetermined by equation $d$."""
        return cast(list[int], self._folded("free_indices").free_indices)

    @property
    def periodic(self) -> PeriodicSubspace:
        """$U$, $C_i$ and $v_i$ of Definition 1, with $U$ of dimension below $s$, and $Δ$ the order
        of $σ$. For interleaved columns $Δ$ is $m$."""
        return cast(PeriodicSubspace, self._folded("periodic").periodic)

    def triangular_system(self) -> tuple[Array, Array]:
        """$(T, a)$ with $Tf + a = 0$ for the expansion $f$ of each listed function: (12) or
        (21)."""
        return cast(tuple[Array, Array], self._folded("triangular_system").triangular_system())

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_stages": self.stages}

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[ListEntry]:
        return iter(self.entries)

    def __getitem__(self, index: int) -> ListEntry:
        return self.entries[index]

    def __contains__(self, message: ArrayLike | ListEntry) -> bool:
        given = message.message if isinstance(message, ListEntry) else message
        return self._field.labels(given, "the message").tolist() in self.messages

    def __str__(self) -> str:
        count = counted(len(self), "message")
        errors = counted(self.max_errors, "error")
        return f"{count} within {errors} ({self.stages.summary()})"

    def __repr__(self) -> str:
        return f"<DecodingResult: {self}>"

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><td>{entry.errors}</td><td>{abridged(str(entry.message), 90)}</td></tr>"
            for entry in self.entries[:20]
        )
        head = "<tr><th>errors</th><th>message</th></tr>"
        return f"<table><caption>{escape(str(self))}</caption>{head}{rows}</table>"
