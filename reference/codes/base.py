"""What every code has, with no curve in sight: encoding, matrices, weights and lists."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reference import limits, thresholds
from reference.codes import list_size
from reference.codes.words import checked_messages, require_determined, without_erasures
from reference.decoding import radius
from reference.decoding.choice import NAMES
from reference.decoding.decoder import checked_work
from reference.decoding.exhaustive import decoder as exhaustive
from reference.decoding.exhaustive.ball import Ball
from reference.decoding.exhaustive.cost import Sizes
from reference.decoding.exhaustive.distance import distance_bounds
from reference.decoding.result import DecodingResult, Nearest, exact_list
from reference.errors import FoldedError, InputError, LimitError, choice, integer, shown
from reference.evasive.precode import Precode
from reference.evasive.sets import EvasiveSet
from reference.fields.elements.gate import several
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.linalg import kernel
from reference.fields.matrices.products import matmul
from reference.linear import weights
from reference.linear.code import LinearCode, require_matrix
from reference.linear.matrix_code import Span
from reference.linear.naming import Naming
from reference.linear.received import Received
from reference.progress import Progress, as_callback

Options = tuple[str | None, int | None, int | None, int | None]
"""A decoder's name, s, the multiplicity and the list size."""


class Code(ABC):
    """A code of $N$ columns of $m$ symbols: what `GeneratorCode` and `EvaluationCode` share.

    A subclass gives the sizes, and builds a `LinearCode` and a `Naming` of its vectors by messages.
    It may have decoders besides `exhaustive`.
    """

    def __init__(self, field: FiniteField, N: int, m: int) -> None:
        self.field, self._N, self._m = field, N, m

    # What a subclass gives

    @property
    @abstractmethod
    def k(self) -> int:
        """The dimension of the linear code."""

    @property
    @abstractmethod
    def designed_distance(self) -> int:
        """A lower bound on the number of nonzero columns in a nonzero codeword."""

    @abstractmethod
    def _set_up(self, progress: Progress | None = None) -> tuple[LinearCode, Naming]: ...

    @abstractmethod
    def description(self) -> dict[str, Any]:
        """The content of this code's file."""

    def _require_buildable(self) -> None:
        """Refuse, before any work, a set-up that is beyond the limits."""
        return

    # Parameters

    @property
    def N(self) -> int:
        """The number of columns."""
        return self._N

    @property
    def m(self) -> int:
        """The folding: symbols in a column."""
        return self._m

    @property
    def q(self) -> int:
        """The size of the field."""
        return self.field.q

    @property
    def precode(self) -> Precode | None:
        """The precode's description, if there is one. Only a `FoldedCode` can have one."""
        return None

    @property
    def evasive_set(self) -> EvasiveSet | None:
        """The precode's set, if there is one."""
        return None

    @property
    def message_length(self) -> int:
        """The number of labels in a message: $k$, or fewer with a precode."""
        return self.k if self.evasive_set is None else self.evasive_set.message_length

    @property
    def rate(self) -> Fraction:
        """`message_length` divided by $Nm$."""
        return Fraction(self.message_length, self.N * self.m)

    # Distances and radii, all in columns

    def minimum_distance(self, *, progress: Progress | bool | None = None) -> int:
        """The true minimum distance, on the line or for a small code."""
        self._require_linear("A minimum distance")
        return self._distance(as_callback(progress))

    def _distance(self, progress: Progress | None) -> int:
        with suppress(LimitError):
            return next(w for w, count in enumerate(self._weights(progress)) if w and count)
        least = most = self.designed_distance
        if self._search_sizes(least).fits(limits.STEPS):
            least, most = distance_bounds(self.field, self._matrix, limits.STEPS, least, progress)
            if least == most:
                return least
        bounds = f"from {least} to {most}" if most > least else f"at least {least}"
        raise LimitError(
            f"The minimum distance is {bounds}, and finding it is above the limit of work; use a "
            "code with fewer words, checks or columns."
        )

    def weight_distribution(self, *, progress: Progress | bool | None = None) -> list[int]:
        """Entry $w$ counts the codewords with exactly $w$ nonzero columns, for a small code."""
        self._require_linear("A weight distribution")
        return self._weights(as_callback(progress))

    def _weights(self, progress: Progress | None) -> list[int]:
        sizes = self.N, self.m, self.message_length
        return weights.weight_distribution(self.field, *sizes, self._basis, progress)

    def _basis(self) -> Array:
        """Rows that span the code. With a linear precode, that is less than the `LinearCode`."""
        if self.precode is None:
            return self._set_up()[0].generator
        return self.generator_matrix().astype(self.field.dtype)

    @property
    def unique_radius(self) -> int:
        """The errors that unique decoding corrects, given the designed distance."""
        return radius.unique_radius(self.designed_distance)

    @property
    def johnson_radius(self) -> int:
        """The Johnson radius of the designed distance."""
        return radius.johnson_radius(self.N, self.designed_distance)

    @property
    def decoder(self) -> str:
        """The name of the decoder that `list_decode` uses by default."""
        return exhaustive.NAME

    @property
    def radius(self) -> int:
        """The errors that `list_decode` corrects by default."""
        return self.unique_radius

    def _reach(self, decoder: str, work_limit: int) -> int:
        """The most errors that the named decoder takes. For `exhaustive` that is any number."""
        if decoder != exhaustive.NAME:
            raise InputError(f"The decoder {decoder} needs a code on a curve; take exhaustive.")
        return self.N

    def _list_bound(self, errors: int) -> int | None:
        """The least bound on the size of a list that is proved here, if there is one."""
        return list_size.johnson(self.N, self.N - errors, self.N - self.designed_distance)

    # Encoding

    def prepare(self, *, progress: Progress | bool | None = None) -> Self:
        """Compute the places, the basis and $κ$ now rather than at first use, and return the
        code."""
        self._set_up(as_callback(progress))
        return self

    def random_message(self, rng: np.random.Generator) -> Array:
        """A uniformly random message."""
        self._require_buildable()
        return self.field.random(rng, self.message_length)

    def _vectors(self, messages: list[ArrayLike], progress: Progress | None = None) -> Array:
        rows = checked_messages(self.field, self.message_length, messages)
        return self._set_up(progress)[1].vectors(rows, progress)

    def encode(self, message: ArrayLike, *, progress: Progress | bool | None = None) -> Array:
        """The codeword, an $N × m$ array of labels: Definitions 3 and 10."""
        return np.asarray(self.encode_many([message], progress=progress)[0])

    def encode_many(
        self, messages: Iterable[ArrayLike], *, progress: Progress | bool | None = None
    ) -> Array:
        """The codewords of several messages, as an array of shape (count, N, m)."""
        vectors = self._vectors(several(messages, "The messages"), as_callback(progress))
        return self.field.wide(self._set_up()[0].encode(vectors))

    def _repr_latex_(self) -> str:
        """The parameters. The distance is the designed one, and counts columns."""
        N, k, d, q = self.N, self.message_length, self.designed_distance, self.q
        if self.m == 1 and self.precode is None:
            return rf"$[{N}, {k}, {{\geq}}\,{d}]_{{{q}}}$"
        words = rf"(\mathbb{{F}}_{{{q}}}^{{{self.m}}})^{{{N}}}"
        return rf"$C \subseteq {words},\quad |C| = {q}^{{{k}}},\quad d \geq {d}$"

    # The code as a subspace

    def generator_matrix(self) -> Array:
        """$G$, of shape $(k, Nm)$: a message times $G$ is its codeword, column after column. With
        the precode `design`, read `message_length` for $k$, here and in $H$."""
        self._require_linear("A generator matrix")
        require_matrix(k := self.message_length, self.N * self.m)
        return self.encode_many(np.eye(k, dtype=np.uint8)).reshape(k, -1)

    def parity_check_matrix(self) -> Array:
        """$H$, of shape $(Nm − k, Nm)$: the codewords are the words that all its rows
        annihilate."""
        self._require_linear("A parity-check matrix")
        require_matrix(self.N * self.m - self.message_length, self.N * self.m)
        return self.field.wide(self._parity_checks())

    def _parity_checks(self) -> Array:
        if self.precode is None:
            return self._set_up()[0].parity_checks
        require_matrix(self.message_length, self.N * self.m, reduced=True)
        return kernel(self.field, self._basis())

    def syndrome(self, word: Any) -> Array:
        """$H$ times the word. It is zero exactly for codewords."""
        symbols = without_erasures(self._received(word), self.N).reshape(-1, 1)
        return self.field.wide(matmul(self.field, self.parity_check_matrix(), symbols)[:, 0])

    def message_of(self, word: Any) -> Array:
        """The message of a codeword. Fewer columns than the designed distance may be erased."""
        message = self._message_of(word)
        if message is None:
            raise InputError("This word is not a codeword; `list_decode` finds those near it.")
        return self.field.wide(message)

    def __contains__(self, word: Any) -> bool:
        return self._message_of(word) is not None

    def _message_of(self, word: Any) -> Array | None:
        received = self._received(word)
        require_determined(self.N - received.present, self.designed_distance)
        code, naming = self._set_up()
        vector = code.vector_of(received)
        return None if vector is None else naming.message(vector)

    # Decoding

    def list_decode(
        self,
        word: Any,
        *,
        errors: int | None = None,
        decoder: str | None = None,
        s: int | None = None,
        multiplicity: int | None = None,
        list_size: int | None = None,
        method: str = "fast",
        work_limit: int = limits.STEPS,
        progress: Progress | bool | None = None,
    ) -> DecodingResult:
        """Every message whose codeword differs from `word` in at most `errors` columns.

        A column that is None is erased. `errors` defaults to the decoder's radius. The `decoder`
        is `folded`, `unique` or `guruswami-sudan`; by default one is chosen that reaches the
        errors. `s` belongs to the first, and `multiplicity` and a bound `list_size` to the last.
        The decoder `exhaustive` takes any number of errors on a small code. The method `paper` is
        the plain route to the same list. Work beyond `work_limit` steps raises LimitError.
        """
        options = decoder, s, multiplicity, list_size
        return self._decode(self._received(word), errors, options, method, work_limit, progress)

    def list_decode_many(
        self,
        words: Iterable[Any],
        *,
        errors: int | None = None,
        decoder: str | None = None,
        s: int | None = None,
        multiplicity: int | None = None,
        list_size: int | None = None,
        method: str = "fast",
        work_limit: int = limits.STEPS,
        progress: Progress | bool | None = None,
    ) -> list[DecodingResult]:
        """`list_decode` of each word, with the same options and one set-up. The words of a short
        Reed–Solomon code are decoded together, which is many times quicker."""
        received = [self._received(word) for word in several(words, "The words")]
        request = errors, (decoder, s, multiplicity, list_size), method, work_limit, progress
        by_erasures, results = defaultdict(list), dict[int, DecodingResult]()
        for i, word in enumerate(received):
            by_erasures[word.present].append(i)
        size = thresholds.now().entries_in_a_batch // (self.N * self.m) + 1
        for alike in by_erasures.values():
            for batch in (alike[i : i + size] for i in range(0, len(alike), size)):
                found = self._decode_alike([received[i] for i in batch], *request)
                results.update(zip(batch, found, strict=True))
        return [results[i] for i in range(len(received))]

    def list_recover(
        self,
        candidates: Any,
        *,
        errors: int | None = None,
        decoder: str | None = None,
        s: int | None = None,
        multiplicity: int | None = None,
        list_size: int | None = None,
        method: str = "fast",
        work_limit: int = limits.STEPS,
        progress: Progress | bool | None = None,
    ) -> DecodingResult:
        """As `list_decode`, with a list of candidate columns at each position.

        An error is a position where the codeword's column is not among the candidates. None or
        an empty list is an erasure.
        """
        received = Received.from_candidates(self.field, self.N, self.m, candidates)
        options = decoder, s, multiplicity, list_size
        return self._decode(received, errors, options, method, work_limit, progress)

    def nearest(
        self, word: Any, *, work_limit: int = limits.STEPS, progress: Progress | bool | None = None
    ) -> Nearest:
        """The distance from `word` to the code, and every message at that distance.

        Erased columns do not count. Beyond the decoders' radii this needs a small code.
        """
        received, report = self._received(word), as_callback(progress)
        work_limit = checked_work("fast", work_limit)[1]
        errors = self._default_errors(received)
        while not (found := self._any_list(received, errors, work_limit, report)):
            errors += 1
        distance = found[0].errors
        return Nearest(distance, [entry.message for entry in found if entry.errors == distance])

    def _any_list(
        self, received: Received, errors: int, work_limit: int, progress: Progress | None = None
    ) -> DecodingResult:
        """The list, by whichever decoder can find it."""
        rest = "fast", work_limit, progress
        if not self._search_sizes(errors, received).fits(thresholds.now().steps_not_worth_algebra):
            with suppress(FoldedError):
                return self._decode(received, errors, (None, None, None, None), *rest)
        return self._decode(received, errors, (exhaustive.NAME, None, None, None), *rest)

    def _decode(
        self,
        received: Received,
        errors: int | None,
        options: Options,
        method: str,
        work_limit: int,
        progress: Progress | bool | None,
    ) -> DecodingResult:
        return self._decode_alike([received], errors, options, method, work_limit, progress)[0]

    def _decode_alike(
        self,
        words: list[Received],
        errors: int | None,
        options: Options,
        method: str,
        work_limit: int,
        progress: Progress | bool | None,
    ) -> list[DecodingResult]:
        """Words with equally many erasures and candidates, here by the decoder `exhaustive`."""
        (name, *parameters), (method, work_limit) = options, checked_work(method, work_limit)
        if name is not None:
            self._reach(choice("decoder", name, NAMES), work_limit)
        if any(parameter is not None for parameter in parameters):
            raise InputError("The decoder exhaustive has no s, multiplicity or list size.")
        errors = self._default_errors(words[0]) if errors is None else integer("errors", errors, 0)
        report = as_callback(progress)
        return [self._search(word, errors, method, work_limit, report) for word in words]

    def _search(
        self,
        received: Received,
        errors: int,
        method: str,
        work_limit: int,
        progress: Progress | None,
    ) -> DecodingResult:
        """The plain route tries every codeword."""
        only = "codewords" if method == "paper" else None
        route = self._search_sizes(errors, received).cheapest(work_limit, only)
        ball = Ball.around(self.field, self._matrix, received, errors)
        vectors = exhaustive.Search(ball, work_limit, progress, route).points()
        code = Span(self.field, self._matrix.reshape(len(self._matrix), -1), self.m)
        naming = Naming() if self._is_linear else self._set_up()[1]
        return DecodingResult(
            radius=errors,
            max_errors=errors,
            erasures=self.N - received.present,
            decoder=exhaustive.NAME,
            method=method,
            _stages=exhaustive.ExhaustiveStages(route),
            _entries=exact_list(code, naming, received, list(vectors), errors),
            _field=self.field,
        )

    def _default_errors(self, received: Received) -> int:
        return max(radius.unique_radius(self.designed_distance - self.N + received.present), 0)

    @cached_property
    def _matrix(self) -> Array:
        """What a search combines, in the shape (rows, N, m): the codewords of the unit messages,
        or with a precode that is not linear, those of the unit vectors."""
        rows = self.generator_matrix() if self._is_linear else self._set_up()[0].generator
        return rows.astype(self.field.dtype).reshape(len(rows), self.N, self.m)

    def _search_sizes(self, errors: int, received: Received | None = None) -> Sizes:
        N, total = (received.present, len(received.columns)) if received else (self.N, self.N)
        k = self.message_length if self._is_linear else self.k
        return Sizes(self.field, N, self.m, k, total, errors)

    def _received(self, word: Any) -> Received:
        return Received.from_word(self.field, self.N, self.m, word)

    @property
    def _is_linear(self) -> bool:
        return self.precode is None or self.precode.is_linear

    def _require_linear(self, what: str) -> None:
        if not self._is_linear:
            raise InputError(f"{what} needs a linear code; take the precode design, or none.")


def checked_code(code: object) -> Code:
    """`code`, once it is known to be one."""
    if not isinstance(code, Code):
        raise InputError(f"Expected a code, such as one of type EvaluationCode, not {shown(code)}.")
    return code
