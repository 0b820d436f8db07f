"""Folded codes: Definitions 2, 3, 9 and 10, and the precoded ones of Theorems 5.1 and 6.7."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from fractions import Fraction
from functools import cached_property, partial
from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.codes.decoder import METHODS, decode
from reference.codes.result import DecodingResult
from reference.decoding import fast, paper, radius
from reference.decoding.linear_code import LinearCode, folded_places, require_buildable
from reference.decoding.radius import DecodingParameters
from reference.decoding.received import Received
from reference.errors import InputError, choice, integer, shown
from reference.evasive.precode import Precode
from reference.evasive.sets import EvasiveSet
from reference.fields.field import Array
from reference.fields.gate import several
from reference.progress import Progress, as_callback
from reference.riemann_roch.expansions import require_expandable
from reference.riemann_roch.function import Function, function_on
from reference.towers.base import Tower, checked_tower


class FoldedCode:
    """N columns of m values of κ(f) ∈ L(lP∞), for f ∈ F_q^k and l = k + 2g − 1.

    N defaults to all the columns that the tower has. With a `precode`, f is the precoder's output
    and a message is its shorter input. Creating a code only checks the parameters; the set-up is
    done at first use and then kept.

    >>> from reference import HermitianTower
    >>> code = FoldedCode(HermitianTower(r=4, e=2), m=5, k=6)
    >>> code.N, code.designed_distance, code.radius
    (12, 9, 3)
    >>> word = code.encode([1, 2, 3, 4, 5, 6])
    >>> word[:3] = 0
    >>> code.list_decode(word).entries
    [ListEntry(message=[1, 2, 3, 4, 5, 6], errors=3)]
    """

    def __init__(
        self, tower: Tower, m: int, k: int, N: int | None = None, *, precode: Precode | None = None
    ) -> None:
        self._tower, order = checked_tower(tower), tower.automorphism_order
        self._m, self._k = integer("m", m, 1), integer("k", k, 1)
        if self.m > order:
            raise InputError(f"m = {shown(m)} is above the order of σ; the largest m is {order}.")
        self._N = self._most_columns if N is None else integer("N", N, 1)
        if self._most_columns < self.N:
            raise InputError(
                f"N = {shown(N)} columns of m = {m} need more places than the tower has; "
                f"the largest N is {self._most_columns}."
            )
        if self.l >= self.N * self.m:
            # Definition 2 allows l = Nm, where a nonzero function can encode to zero.
            largest = self.N * self.m - 2 * self.genus
            remedy = "no k fits, so take a larger r or N, or a smaller e"
            if largest > 0:
                remedy = f"the largest k is {largest}"
            raise InputError(
                f"l = k + 2g − 1 = {shown(self.l)} must be below Nm = {self.N * self.m}; {remedy}."
            )
        self._precode, self._evasive_set = precode, self._sample(precode)
        self._linear: LinearCode | None = None

    def _sample(self, precode: Precode | None) -> EvasiveSet | None:
        if precode is None:
            return None
        if not isinstance(precode, Precode):
            raise InputError(f"precode must be Precode(kind, period, tag), not {shown(precode)}.")
        order = self.tower.automorphism_order
        if precode.period % order:
            raise InputError(
                f"The period must be a multiple of {order}, the order of σ, not {precode.period}."
            )
        # Theorems 5.1 and 6.7 take c = 2Nm/k; Theorem 4.6 wants an integer.
        return precode.sample(self.tower.field, self.k, -(-2 * self.N * self.m // self.k))

    @property
    def _most_columns(self) -> int:
        return int(self.tower.most_columns(self.m))

    @property
    def tower(self) -> Tower:
        """The function field and its automorphism."""
        return self._tower

    @property
    def m(self) -> int:
        """The folding: symbols in a column."""
        return self._m

    @property
    def k(self) -> int:
        """The dimension of the linear code."""
        return self._k

    @property
    def N(self) -> int:
        """The number of columns."""
        return self._N

    @property
    def precode(self) -> Precode | None:
        """The precode's description, if there is one."""
        return self._precode

    @property
    def evasive_set(self) -> EvasiveSet | None:
        """The precode's set, if there is one."""
        return self._evasive_set

    @property
    def q(self) -> int:
        """The size of the field."""
        return self.tower.q

    @property
    def genus(self) -> int:
        """g."""
        return self.tower.genus

    @property
    def l(self) -> int:
        """k + 2g − 1, the bound on pole orders."""
        return self.k + 2 * self.genus - 1

    @property
    def message_length(self) -> int:
        """The number of labels in a message: k, or fewer with a precode."""
        return self.k if self.evasive_set is None else self.evasive_set.message_length

    @property
    def rate(self) -> Fraction:
        """message_length/(Nm)."""
        return Fraction(self.message_length, self.N * self.m)

    @property
    def designed_distance(self) -> int:
        """N − ⌊l/m⌋, the bound of Lemmas 3.1 and 6.1."""
        return self.N - self.l // self.m

    @property
    def unique_radius(self) -> int:
        """The errors that unique decoding corrects, given the designed distance."""
        return radius.unique_radius(self.designed_distance)

    @property
    def johnson_radius(self) -> int:
        """The Johnson radius of the designed distance."""
        return radius.johnson_radius(self.N, self.designed_distance)

    @property
    def radius(self) -> int:
        """The errors that `list_decode` corrects by default. If negative, it cannot run."""
        return self.decoding_parameters().radius

    @property
    def s(self) -> int:
        """The default s: the least one with the largest radius."""
        return self.decoding_parameters().s

    def decoding_parameters(
        self, s: int | None = None, *, erasures: int = 0, total_candidates: int | None = None
    ) -> DecodingParameters:
        """s, D, t and the radius. `total_candidates` counts them over all columns not erased."""
        N = self.N - integer("erasures", erasures, 0)
        if N < 0:
            raise InputError(f"At most N = {self.N} columns can be erased, not {shown(erasures)}.")
        total = N if total_candidates is None else integer("total_candidates", total_candidates, N)
        if s is None:
            return radius.best_parameters(N, self.m, self.k, self.genus, total)
        if not 1 <= integer("s", s) <= self.m:
            raise InputError(f"s must be from 1 to m = {self.m}, not {shown(s)}.")
        return radius.parameters_at(N, self.m, self.k, self.genus, int(s), total)

    @cached_property
    def places(self) -> Array:
        """The evaluation places, as a read-only array of shape (N, m, e)."""
        places = folded_places(self.tower, self.N, self.m)
        places.flags.writeable = False
        return places

    def _require_buildable(self) -> None:
        if self._linear is not None:
            return
        require_buildable(self.tower, self.N, self.m, self.l)
        if self.evasive_set is not None:
            self.evasive_set.require_feasible()

    def _set_up(self, progress: Progress | None = None) -> LinearCode:
        if self._linear is None:
            self._require_buildable()
            self._linear = self._build(progress)
        return self._linear

    def _build(self, progress: Progress | None) -> LinearCode:
        return LinearCode(self.tower, self.places, self.k, progress)

    def prepare(self, *, progress: Progress | bool | None = None) -> FoldedCode:
        """Compute the places, the basis and κ now rather than at first use, and return the code."""
        self._set_up(as_callback(progress))
        return self

    def random_message(self, rng: np.random.Generator) -> Array:
        """A uniformly random message."""
        self._require_buildable()
        return self.tower.field.random(rng, self.message_length)

    def _precoded(self, message: ArrayLike, progress: Progress | None = None) -> Array:
        given = self.tower.field.labels(message, "the message")
        if given.shape != (self.message_length,):
            found = (
                f"{len(given)} labels" if given.ndim == 1 else f"an array of shape {given.shape}"
            )
            raise InputError(
                f"A message of this code is a list of {self.message_length} labels, not {found}."
            )
        self._require_buildable()
        H = self.evasive_set
        return given if H is None else H.encode(given, progress=progress)

    def message_function(self, message: ArrayLike) -> Function:
        """The function whose values are the codeword: κ of the precoded message."""
        vector = self._precoded(message)
        return Function(self.tower, self._set_up().kappa(vector[None])[0])

    def encode_function(self, f: Function) -> Array:
        """The folded values (3) or (17) of any f ∈ L(lP∞): Definitions 2 and 9."""
        row = function_on(self.tower, f).padded(self.l)
        return self._set_up().evaluator(row[None]).reshape(self.N, self.m).astype(np.int64)

    def encode(self, message: ArrayLike, *, progress: Progress | bool | None = None) -> Array:
        """The codeword, an N × m array of labels: Definitions 3 and 10."""
        return np.asarray(self.encode_many([message], progress=progress)[0])

    def encode_many(
        self, messages: Iterable[ArrayLike], *, progress: Progress | bool | None = None
    ) -> Array:
        """The codewords of several messages, as an array of shape (count, N, m)."""
        progress = as_callback(progress)
        vectors = np.array(
            [self._precoded(message, progress) for message in several(messages, "The messages")],
            np.int64,
        )
        return self._set_up(progress).encode(vectors.reshape(-1, self.k)).astype(np.int64)

    def list_decode(
        self,
        word: Any,
        *,
        s: int | None = None,
        errors: int | None = None,
        method: str = "fast",
        work_limit: int = limits.PRUNING_STEPS,
        progress: Progress | bool | None = None,
    ) -> DecodingResult:
        """Every message whose codeword differs from `word` in at most `errors` columns.

        A column that is None is erased. `errors` defaults to the radius at s. The methods `fast`
        and `paper` give the same list. Pruning beyond `work_limit` steps raises LimitError.
        """
        received = Received.from_word(self.tower.field, self.N, self.m, word)
        return self._decode(received, s, errors, method, work_limit, as_callback(progress))

    def list_decode_many(self, words: Iterable[Any], **options: Any) -> list[DecodingResult]:
        """`list_decode` of each word, with the same options and one set-up."""
        return [self.list_decode(word, **options) for word in several(words, "The words")]

    def list_recover(
        self,
        candidates: Any,
        *,
        s: int | None = None,
        errors: int | None = None,
        method: str = "fast",
        work_limit: int = limits.PRUNING_STEPS,
        progress: Progress | bool | None = None,
    ) -> DecodingResult:
        """As `list_decode`, with a list of candidate columns at each position.

        An error is a position where the codeword's column is not among the candidates. None or
        an empty list is an erasure.
        """
        received = Received.from_candidates(self.tower.field, self.N, self.m, candidates)
        return self._decode(received, s, errors, method, work_limit, as_callback(progress))

    def require_decodable(
        self, s: int | None = None, method: str = "fast", *, total_candidates: int | None = None
    ) -> None:
        """Raise LimitError, without doing any work, if decoding is beyond the stated limits."""
        total = (
            self.N if total_candidates is None else integer("total_candidates", total_candidates, 0)
        )
        erasures = max(self.N - total, 0)
        self._require_work(
            self.decoding_parameters(s, erasures=erasures, total_candidates=total), total, method
        )

    def _require_work(self, parameters: DecodingParameters, candidates: int, method: str) -> None:
        choice("method", method, METHODS)
        self._require_buildable()
        conditions = candidates * (self.m - parameters.s + 1)
        if method == "paper":
            paper.require_feasible(conditions)
        fast.require_feasible(self.tower.rank, parameters.s, self.k, max(conditions - self.l, 0))
        require_expandable(self.tower, parameters.D + self.l, parameters.D + self.k)

    def _decode(
        self,
        received: Received,
        s: int | None,
        errors: int | None,
        method: str,
        work_limit: int,
        progress: Progress | None,
    ) -> DecodingResult:
        total, erasures = len(received.columns), self.N - received.present
        choose = partial(self.decoding_parameters, erasures=erasures, total_candidates=total)
        parameters = choose(s)
        max_errors = parameters.radius if errors is None else integer("errors", errors, 0)
        if not 0 <= max_errors <= parameters.radius:
            plain = (total, erasures) == (self.N, 0)
            given = "" if plain else f" with {erasures} erasures and {total} candidate columns"
            raise InputError(_out_of_reach(parameters, choose(None), max(max_errors, 0), given))
        self._require_work(parameters, total, method)
        limit = integer("The work limit", work_limit, 1)
        linear = self._set_up(progress)
        return decode(
            linear, self.evasive_set, received, parameters, max_errors, method, limit, progress
        )

    def description(self) -> dict[str, Any]:
        """The content of this code's file. N appears only if it is not the default."""
        entries = {**self.tower.description(), **self._arguments()}
        return entries if self.precode is None else {**entries, "precode": asdict(self.precode)}

    def _arguments(self) -> dict[str, int]:
        return {"m": self.m, "k": self.k} | ({} if self._most_columns == self.N else {"N": self.N})

    def _key(self) -> tuple[Tower, int, int, int, Precode | None]:
        return self.tower, self.m, self.k, self.N, self.precode

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FoldedCode) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(FoldedCode, precode=self.precode), self._key()[:4]

    def __repr__(self) -> str:
        arguments = "".join(f", {name}={value}" for name, value in self._arguments().items())
        precode = "" if self.precode is None else f", precode={self.precode!r}"
        return f"FoldedCode({self.tower!r}{arguments}{precode})"

    def _repr_html_(self) -> str:
        facts = {
            "field": f"GF({self.q})",
            "genus": self.genus,
            "columns × folding": f"{self.N} × {self.m}",
            "rate": self.rate,
            "unique decoding": self.unique_radius,
            "Johnson radius": self.johnson_radius,
            f"this decoder (s = {self.s})": self.radius,
        }
        rows = "".join(f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in facts.items())
        return f"<table><caption>{escape(repr(self))}</caption>{rows}</table>"


def _out_of_reach(
    chosen: DecodingParameters, best: DecodingParameters, errors: int, given: str
) -> str:
    if best.radius < 0:
        return (
            f"No s gives this code a radius of 0 or more{given} (the best is {best.radius}); "
            f"{'give fewer erasures or candidates, or ' if given else ''}take a lower rate, a "
            f"larger r or a lower level e."
        )
    reach = f"the largest radius{given} is {best.radius}, at s = {best.s}"
    if chosen.radius == best.radius:
        return f"{shown(errors)} errors are more than any s can reach; {reach}."
    return f"s = {chosen.s} has radius {chosen.radius}, short of {shown(errors)} errors; {reach}."
