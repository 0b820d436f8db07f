"""The evaluation code that every other code here is a case of."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.codes import arguments, display
from reference.decoding import choice, radius
from reference.decoding.decoder import Decoder, Problem
from reference.decoding.folded.decoder import FoldedDecoder
from reference.decoding.radius import DecodingParameters
from reference.decoding.received import Received
from reference.decoding.result import DecodingResult
from reference.errors import InputError, integer
from reference.evasive.precode import Precode
from reference.evasive.sets import EvasiveSet
from reference.fields.field import Array
from reference.fields.gate import several
from reference.fields.products import matmul
from reference.linear import weights
from reference.linear.code import LinearCode, require_buildable, require_matrix
from reference.linear.layout import layout_of
from reference.linear.naming import ByGenerator, Naming, systematic
from reference.linear.order_bound import order_bound
from reference.linear.spaces import FunctionSpace, WholeSpace
from reference.progress import Progress, as_callback
from reference.riemann_roch.function import Function, function_on
from reference.riemann_roch.semigroup import WeierstrassSemigroup
from reference.towers.base import Tower, checked_tower

_Options = tuple[str | None, int | None, int | None, int | None]
"""A decoder's name, s, the multiplicity and the list size."""


class EvaluationCode:
    """The values of the functions f ∈ L(lP∞) at Nm places, in N columns of m symbols.

    `places` is "all" or a list, of coordinates or of `Place` objects, and defaults to the paper's:
    orbits of σ, cut into columns. N defaults to all the columns that they fill. Each symbol is
    multiplied by its entry of `multipliers`. A message holds the coefficients of f on the standard
    basis, unless `generator` is "systematic" or lists the codewords of the unit messages. The
    set-up is done at first use and then kept. `word in code` says whether a word is a codeword.

    >>> from reference import HermitianTower
    >>> code = EvaluationCode(HermitianTower(r=2), l=5, places="all")
    >>> code.N, code.k, code.minimum_distance(), code.radius
    (8, 5, 3, 1)
    >>> code.encode([0, 1, 0, 0, 0]).ravel().tolist()
    [0, 0, 1, 1, 2, 2, 3, 3]
    >>> code.list_decode([0, 0, 1, 1, 2, 2, 3, 0]).entries
    [ListEntry(message=[0, 1, 0, 0, 0], errors=1)]
    """

    _prefers_folded = False

    def __init__(
        self,
        tower: Tower,
        l: int,
        *,
        m: int = 1,
        N: int | None = None,
        places: Any = None,
        multipliers: ArrayLike | None = None,
        generator: Any = None,
    ) -> None:
        self._layout = layout_of(checked_tower(tower), m, N, places)
        self._l = integer("l", l, 0)
        self._require_injective()
        self._multipliers = arguments.checked_multipliers(self._layout, multipliers)
        self._generator = arguments.checked_generator(self._layout, lambda: self.k, generator)
        self._built: tuple[LinearCode, Naming] | None = None
        if isinstance(self._generator, np.ndarray):
            # Only the built code can tell whether those rows are a basis of it.
            self.prepare()

    # Parameters

    @property
    def tower(self) -> Tower:
        """The function field and its automorphism."""
        return self._layout.tower

    @property
    def q(self) -> int:
        """The size of the field."""
        return self.tower.q

    @property
    def genus(self) -> int:
        """The genus g of the curve."""
        return self.tower.genus

    @property
    def l(self) -> int:
        """The bound on pole orders."""
        return self._l

    @property
    def m(self) -> int:
        """The folding: symbols in a column."""
        return self._layout.m

    @property
    def N(self) -> int:
        """The number of columns."""
        return self._layout.N

    @property
    def k(self) -> int:
        """The dimension of the linear code."""
        return WeierstrassSemigroup(self.tower).count_up_to(self.l)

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
        """The number of labels in a message: k, or fewer with a precode."""
        return self.k if self.evasive_set is None else self.evasive_set.message_length

    @property
    def rate(self) -> Fraction:
        """`message_length` divided by Nm."""
        return Fraction(self.message_length, self.N * self.m)

    @property
    def places(self) -> Array:
        """The evaluation places, as a read-only array of shape (N, m, e)."""
        return self._layout.places

    @property
    def multipliers(self) -> Array:
        """The multiplier of each symbol, as an array of shape (N, m)."""
        if self._multipliers is None:
            return np.ones_like(self.places[..., 0])
        return self.tower.field.wide(self._multipliers)

    # Distances and radii, all in columns

    @property
    def designed_distance(self) -> int:
        """N − ⌊l/m⌋, the bound of Lemmas 3.1 and 6.1: a nonzero f has at most l zeros."""
        return self.N - self.l // self.m

    def order_bound(self) -> int:
        """Feng and Rao's lower bound on the distance. It is at least the designed distance."""
        return order_bound(self._layout, self.l)

    def minimum_distance(self, *, progress: Progress | bool | None = None) -> int:
        """The true minimum distance, on the line or for a small code."""
        self._require_linear("A minimum distance")
        if self.genus == 0:
            # Some polynomial of degree at most l vanishes on any ⌊l/m⌋ columns.
            return self.designed_distance
        counts = self.weight_distribution(progress=progress)
        return next(weight for weight, count in enumerate(counts) if weight and count)

    def weight_distribution(self, *, progress: Progress | bool | None = None) -> list[int]:
        """Entry w counts the codewords with exactly w nonzero columns, for a small code."""
        self._require_linear("A weight distribution")
        sizes = self.N, self.m, self.k
        if self.genus == 0:
            return weights.on_the_line(self.q, *sizes)
        return weights.weight_distribution(
            self.tower.field, *sizes, lambda: self._linear().generator, as_callback(progress)
        )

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
        """The errors that `list_decode` corrects by default. If negative, it cannot run so."""
        return self._default_decoder().radius

    @property
    def decoder(self) -> str:
        """The name of the decoder that `list_decode` uses by default."""
        return self._default_decoder().name

    def decoder_radii(
        self,
        *,
        erasures: int = 0,
        total_candidates: int | None = None,
        work_limit: int = limits.STEPS,
    ) -> dict[str, int]:
        """The most errors that each decoder corrects within the limits, or −1 for none."""
        problem = self._problem(erasures, total_candidates, work_limit=work_limit)
        return {name: kind(problem).reach for name, kind in choice.KINDS.items()}

    @property
    def s(self) -> int:
        """The folded decoder's default s: the least one with the largest radius."""
        return self.decoding_parameters().s

    def decoding_parameters(
        self, s: int | None = None, *, erasures: int = 0, total_candidates: int | None = None
    ) -> DecodingParameters:
        """The folded decoder's s, D, t and radius. `total_candidates` counts them over all columns
        that are not erased."""
        decoder = choice.named_decoder(self._problem(erasures, total_candidates), "folded", s)
        assert isinstance(decoder, FoldedDecoder)
        return decoder.parameters

    # Encoding

    def random_message(self, rng: np.random.Generator) -> Array:
        """A uniformly random message."""
        self._require_buildable()
        return self.tower.field.random(rng, self.message_length)

    def message_function(self, message: ArrayLike) -> Function:
        """The function whose values, times the multipliers, are the codeword."""
        vectors = self._vectors([message])
        return Function(self.tower, self._linear().space.functions(vectors)[0])

    def encode_function(self, f: Function) -> Array:
        """The word of any f ∈ L(lP∞): (3) or (17) of Definitions 2 and 9, times the multipliers."""
        row, code = function_on(self.tower, f).padded(self.l), self._linear()
        return self.tower.field.wide(code.scaled(code.evaluator(row[None]).reshape(self.N, self.m)))

    def encode(self, message: ArrayLike, *, progress: Progress | bool | None = None) -> Array:
        """The codeword, an N × m array of labels: Definitions 3 and 10."""
        return np.asarray(self.encode_many([message], progress=progress)[0])

    def encode_many(
        self, messages: Iterable[ArrayLike], *, progress: Progress | bool | None = None
    ) -> Array:
        """The codewords of several messages, as an array of shape (count, N, m)."""
        vectors = self._vectors(several(messages, "The messages"), as_callback(progress))
        return self.tower.field.wide(self._linear().encode(vectors))

    # The code as a subspace

    def generator_matrix(self) -> Array:
        """G, of shape (k, Nm): a message times G is its codeword, column after column."""
        self._require_linear("A generator matrix")
        require_matrix(self.k, self.N * self.m)
        return self.encode_many(np.eye(self.k, dtype=np.uint8)).reshape(self.k, -1)

    def parity_check_matrix(self) -> Array:
        """H, of shape (Nm − k, Nm): the codewords are the words that all its rows annihilate."""
        self._require_linear("A parity-check matrix")
        require_matrix(self.N * self.m - self.k, self.N * self.m)
        return self.tower.field.wide(self._parity_checks())

    def _parity_checks(self) -> Array:
        return self._linear().parity_checks

    def syndrome(self, word: Any) -> Array:
        """H times the word. It is zero exactly for codewords."""
        symbols = arguments.without_erasures(self._received(word), self.N).reshape(-1, 1)
        return self.tower.field.wide(
            matmul(self.tower.field, self.parity_check_matrix(), symbols)[:, 0]
        )

    def message_of(self, word: Any) -> Array:
        """The message of a codeword. Fewer columns than the designed distance may be erased."""
        message = self._message_of(word)
        if message is None:
            raise InputError("This word is not a codeword; `list_decode` finds those near it.")
        return self.tower.field.wide(message)

    def __contains__(self, word: Any) -> bool:
        return self._message_of(word) is not None

    def _message_of(self, word: Any) -> Array | None:
        received = self._received(word)
        arguments.require_determined(self.N - received.present, self.designed_distance)
        code, naming = self._set_up()
        vector = code.vector_through(
            received.columns, code.unscaled(received.symbols, received.columns)
        )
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
        is folded, unique or guruswami-sudan; by default one is chosen that reaches the errors.
        `s` belongs to the first, and `multiplicity` and a bound `list_size` to the last. The
        method `paper` is the plain route to the same list. Work beyond `work_limit` steps raises
        LimitError.
        """
        options = decoder, s, multiplicity, list_size
        return self._decode(self._received(word), errors, options, method, work_limit, progress)

    def list_decode_many(self, words: Iterable[Any], **options: Any) -> list[DecodingResult]:
        """`list_decode` of each word, with the same options and one set-up."""
        return [self.list_decode(word, **options) for word in several(words, "The words")]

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
        received = Received.from_candidates(self.tower.field, self.N, self.m, candidates)
        options = decoder, s, multiplicity, list_size
        return self._decode(received, errors, options, method, work_limit, progress)

    def require_decodable(
        self, s: int | None = None, method: str = "fast", *, total_candidates: int | None = None
    ) -> None:
        """Raise LimitError, without doing any work, if decoding is beyond the stated limits."""
        total = (
            self.N if total_candidates is None else integer("total_candidates", total_candidates, 0)
        )
        problem = self._problem(max(self.N - total, 0), total, method)
        decoder = choice.named_decoder(problem, None, s)
        decoder = decoder or choice.default_decoder(problem, self._prefers_folded)
        self._require_buildable()
        decoder.require_feasible(max(decoder.default_errors, 0))

    def _decode(
        self,
        received: Received,
        errors: int | None,
        options: _Options,
        method: str,
        work_limit: int,
        progress: Progress | bool | None,
    ) -> DecodingResult:
        report = as_callback(progress)
        problem = self._problem(
            self.N - received.present, len(received.columns), method, work_limit
        )
        request = self._request(problem, errors, options)
        code, naming = self._set_up(report)
        return request.run(lambda x: x.decode(code, naming, received, request.errors, report))

    def _request(self, problem: Problem, errors: int | None, options: _Options) -> choice.Request:
        errors = None if errors is None else integer("errors", errors, 0)
        named = choice.named_decoder(problem, *options)
        return choice.Request.of(problem, named, errors, self._prefers_folded)

    def _problem(
        self,
        erasures: int = 0,
        candidates: int | None = None,
        method: str = "fast",
        work_limit: int = limits.STEPS,
    ) -> Problem:
        return Problem.of(
            self._layout, self.l, self._terms, erasures, candidates, method, work_limit
        )

    def _default_decoder(self, erasures: int = 0, candidates: int | None = None) -> Decoder:
        return choice.default_decoder(self._problem(erasures, candidates), self._prefers_folded)

    def _received(self, word: Any) -> Received:
        return Received.from_word(self.tower.field, self.N, self.m, word)

    # The set-up, and what a subcode changes

    def prepare(self, *, progress: Progress | bool | None = None) -> Self:
        """Compute the places, the basis and κ now rather than at first use, and return the code."""
        self._set_up(as_callback(progress))
        return self

    def _set_up(self, progress: Progress | None = None) -> tuple[LinearCode, Naming]:
        if self._built is None:
            self._require_buildable()
            code = LinearCode(self._space(progress), self.places, self._multipliers)
            self._built = code, self._naming(code, progress)
        return self._built

    def _linear(self) -> LinearCode:
        return self._set_up()[0]

    def _vectors(self, messages: list[ArrayLike], progress: Progress | None = None) -> Array:
        rows = arguments.checked_messages(self.tower.field, self.message_length, messages)
        return self._set_up(progress)[1].vectors(rows, progress)

    def _space(self, progress: Progress | None) -> FunctionSpace:
        return WholeSpace(self.tower, self.l, progress)

    @property
    def _terms(self) -> int:
        return self.l + 1

    def _naming(self, code: LinearCode, progress: Progress | None) -> Naming:
        if isinstance(self._generator, np.ndarray):
            return ByGenerator(code, self._generator)
        return Naming() if self._generator is None else systematic(code, progress)

    def _require_injective(self) -> None:
        arguments.require_l_below_length(self._layout, self.l)

    def _require_buildable(self) -> None:
        if self._built is None:
            require_buildable(self.tower, self.N, self.m, self.l)
            if self._generator is not None and self.genus > 0:
                require_matrix(self.k, self.N * self.m, reduced=True)

    def _require_linear(self, what: str) -> None:
        if self.precode is not None:
            raise InputError(f"{what} needs a linear code; leave out the precode.")

    # Identity and display

    def description(self) -> dict[str, Any]:
        """The content of this code's file. N appears only if it is not the default."""
        return {**self.tower.description(), **self._arguments()}

    def _arguments(self) -> dict[str, Any]:
        return {"l": self.l, **({"m": self.m} if self.m > 1 else {}), **self._options()}

    def _options(self) -> dict[str, Any]:
        options = self._layout.arguments()
        if self._multipliers is not None:
            options["multipliers"] = self._multipliers.ravel().tolist()
        if self._generator is not None:
            options["generator"] = np.asarray(self._generator).tolist()
        return options

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EvaluationCode) and self.description() == other.description()

    def __hash__(self) -> int:
        return hash((self.tower, self.l, self.N, self.m))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), self.tower, **self._arguments()), ()

    def __repr__(self) -> str:
        return display.call(type(self).__name__, self.tower, self._arguments())

    def _repr_html_(self) -> str:
        return display.table(self)
