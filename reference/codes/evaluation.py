"""The evaluation code that every other code here is a case of."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.codes import arguments, display, list_size
from reference.codes.base import Code, Options, checked_code
from reference.codes.derived import Derivation
from reference.decoding import choice
from reference.decoding.decoder import Decoder, Problem
from reference.decoding.exhaustive import decoder as exhaustive
from reference.decoding.folded.decoder import FoldedDecoder
from reference.decoding.radius import DecodingParameters
from reference.decoding.result import DecodingResult
from reference.errors import InputError, integer
from reference.fields.field import Array
from reference.linear import weights
from reference.linear.code import LinearCode, require_matrix
from reference.linear.columns import (
    checked_columns,
    layout_for,
    linear_code,
    require_characteristic,
)
from reference.linear.divisor_code import layout_beside
from reference.linear.evaluation import FunctionCode, require_buildable
from reference.linear.naming import ByGenerator, Naming, Systematic
from reference.linear.order_bound import order_bound
from reference.linear.received import Received
from reference.linear.reordering import Reordering, reordering_of
from reference.linear.spaces import FunctionSpace, WholeSpace
from reference.progress import Progress, as_callback
from reference.riemann_roch.divisors.divisor import Divisor
from reference.riemann_roch.divisors.semigroup import WeierstrassSemigroup
from reference.riemann_roch.functions.function import Function
from reference.towers.curve import Curve, checked_curve


class EvaluationCode(Code):
    """The values of the functions $f ∈ L(lP_∞)$ at $Nm$ places, in $N$ columns of $m$ symbols.

    `places` is "all" or a list, of coordinates or of `Place` objects, and defaults to the paper's:
    orbits of $σ$, cut into columns. $N$ defaults to all the columns that they fill. Each symbol is
    multiplied by its entry of `multipliers`. A message holds the coefficients of $f$ on the
    standard basis, unless `generator` is "systematic" or lists the codewords of the unit messages.
    The set-up is done at first use and then kept. `word in code` says whether a word is a codeword.

    A `divisor` $G$ in place of $l$ gives the code of $L(G)$. `dual` takes the dual code, and
    `subfield` then the codewords over the subfield of that size. These three have the systematic
    generator.

    `columns` may also be "interleaved", for $m$ functions at one place, or on the line
    "derivatives", for $m$ Taylor coefficients at one point. There are then $N$ places, by default
    those for $m = 1$.

    >>> from reference import HermitianTower
    >>> code = EvaluationCode(HermitianTower(r=2), l=5, places="all")
    >>> code.N, code.k, code.minimum_distance(), code.radius
    (8, 5, 3, 1)
    >>> code.encode([0, 1, 0, 0, 0]).ravel().tolist()
    [0, 0, 1, 1, 2, 2, 3, 3]
    >>> code.list_decode([0, 0, 1, 1, 2, 2, 3, 0]).entries
    [ListEntry(message=[0, 1, 0, 0, 0], errors=1)]
    """

    _is_named_by_k = False

    def __init__(
        self,
        tower: Curve,
        l: int | None = None,
        *,
        m: int = 1,
        N: int | None = None,
        places: Any = None,
        multipliers: ArrayLike | None = None,
        generator: Any = None,
        divisor: Any = None,
        dual: bool = False,
        subfield: int | None = None,
        columns: str = "folded",
    ) -> None:
        G = arguments.checked_divisor(checked_curve(tower), l, divisor, places)
        is_derived = isinstance(G, Divisor) or dual is not False or subfield is not None
        if is_derived and checked_columns(columns) != "folded":
            raise InputError('"divisor", "dual" and "subfield" need folded "columns".')
        if isinstance(G, Divisor):
            self._layout, self._l = layout_beside(G, m, N, places), G.degree
        else:
            self._layout, self._l = layout_for(columns, tower, m, N, places), G
        self._G = G
        if not np.array_equal(dual, True):
            self._require_injective()
        require_characteristic(self._layout, self._l)
        self._multipliers = arguments.checked_multipliers(self._layout, multipliers)
        self._functions: FunctionCode | None = None
        self._built: tuple[LinearCode, Naming] | None = None
        self._derived, field = None, tower.field
        if is_derived:
            parts = self._multipliers, dual, subfield, self._function_code
            self._derived = Derivation(self._layout, G, *parts)
            field = self._derived.subfield.field
        super().__init__(field, self._layout.N, self._layout.m)
        self._generator = arguments.checked_generator(self, generator)
        if isinstance(self._generator, np.ndarray):
            # Only the built code can tell whether those rows are a basis of it.
            self.prepare()

    # Parameters

    @property
    def tower(self) -> Curve:
        """The function field and its automorphism."""
        return self._layout.tower

    @property
    def genus(self) -> int:
        """The genus $g$ of the curve."""
        return self.tower.genus

    @property
    def l(self) -> int:
        """The bound on pole orders, or the degree of the divisor."""
        return self._l

    @property
    def k(self) -> int:
        """The dimension of the linear code."""
        return self._derived.code.k if self._derived else self._dimension

    @property
    def _degree(self) -> int:
        """The most zeros that a nonzero codeword can have among its symbols."""
        return self._derived.degree if self._derived else self.l

    @property
    def _is_one_point(self) -> bool:
        return not self._derived or self._derived.is_one_point

    @property
    def _dimension(self) -> int:
        return WeierstrassSemigroup(self.tower).count_up_to(self.l) * self._layout.filling.functions

    @property
    def columns(self) -> str:
        """What fills a column: "folded", "interleaved" or "derivatives"."""
        return self._layout.filling.name

    @property
    def places(self) -> Array:
        """The evaluation places, as a read-only array of shape $(N, m, e)$. $P_∞$ has $−1$
        throughout. Unless the columns are folded, each has one place, and the shape is
        $(N, 1, e)$."""
        places = self.tower.coordinates(self._layout.places)
        if self._layout.infinity is not None:
            places[self._layout.infinity] = -1
        places.flags.writeable = False
        return places

    @property
    def multipliers(self) -> Array:
        """The multiplier of each symbol, as an array of shape $(N, m)$."""
        if self._multipliers is None:
            return np.ones_like(self.places[..., 0], shape=(self.N, self.m))
        return self.tower.field.wide(self._multipliers)

    # Distances and radii, all in columns

    @property
    def designed_distance(self) -> int:
        """$N − ⌊l/m⌋$, the bound of Lemmas 3.1 and 6.1: a nonzero $f$ has at most $l$ zeros.

        For interleaved columns it is $N − l$. For a dual, the degree $Nm + 2g − 2 − l$ stands for
        $l$. The bound is never less than 1.
        """
        return max(self.N - self._degree // self._layout.filling.depth, 1)

    def order_bound(self) -> int:
        """Feng and Rao's lower bound on the distance. It is at least the designed distance."""
        if self._layout.filling.has_multiplicities or not self._is_one_point:
            return self.designed_distance
        return order_bound(self._layout.single, self.l)

    @property
    def _is_optimal(self) -> bool:
        """On the line, some function of the code vanishes at any l places."""
        return self.genus == 0 and self.field == self.tower.field and self.precode is None

    def _distance(self, progress: Progress | None) -> int:
        return self.designed_distance if self._is_optimal else super()._distance(progress)

    def _weights(self, progress: Progress | None) -> list[int]:
        if self._is_optimal:
            return weights.on_the_line(self.q, self.N, self.m, self.k)
        return super()._weights(progress)

    @property
    def radius(self) -> int:
        """The errors that `list_decode` corrects by default. If negative, there is no default."""
        return self._default_decoder().usual_radius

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
        """The most errors that each decoder corrects within the limits, or $−1$ for none."""
        problem = self._problem(erasures, total_candidates, work_limit=work_limit)
        return {name: kind(problem).reach for name, kind in choice.KINDS.items()}

    def _reach(self, decoder: str, work_limit: int) -> int:
        if decoder == exhaustive.NAME:
            return super()._reach(decoder, work_limit)
        problem = self._problem(work_limit=work_limit)
        # This refuses a decoder that cannot run at all.
        self._request(problem, 0, (decoder, None, None, None))
        return choice.KINDS[decoder](problem).reach

    def _list_bound(self, errors: int) -> int | None:
        bound: int | None = list_size.best_bound(self._problem(), errors, None)["bound"]
        return bound

    @property
    def s(self) -> int:
        """The folded decoder's default $s$: the least one with the largest radius."""
        return self.decoding_parameters().s

    def decoding_parameters(
        self, s: int | None = None, *, erasures: int = 0, total_candidates: int | None = None
    ) -> DecodingParameters:
        """The folded decoder's $s$, $D$, $t$ and radius. In list recovery, `total_candidates`
        counts the candidates of all columns that are not erased."""
        decoder = choice.named_decoder(self._problem(erasures, total_candidates), "folded", s)
        assert isinstance(decoder, FoldedDecoder)
        return decoder.parameters

    # Functions

    def message_function(self, message: ArrayLike) -> Function:
        """The function whose values, times the multipliers, are the codeword."""
        f, *others = self.message_functions(message)
        if others:
            raise InputError(
                f"This message has {self.m} functions; `message_functions` gives them."
            )
        return f

    def message_functions(self, message: ArrayLike) -> list[Function]:
        """The $m$ functions of an interleaved codeword; for other columns, the only one."""
        rows = self._linear().space.functions(self._vectors([message]))
        return [Function(self.tower, row) for row in rows]

    def encode_function(self, f: Any) -> Array:
        """The word of any $f ∈ L(lP_∞)$: (3) or (17) of Definitions 2 and 9, times the multipliers.
        An interleaved code takes a list of $m$ functions."""
        filling, code = self._layout.filling, self._linear()
        rows = np.stack([f_j.padded(self.l) for f_j in filling.images(f, filling.functions)])
        return self.field.wide(code.scaled(code.columns_of(rows)[0]))

    def dual(self) -> EvaluationCode:
        """The words whose symbols are orthogonal to those of every codeword, with the systematic
        generator. For the code of $L(G)$, that is the code of residues of differentials."""
        self._require_linear("A dual code")
        given = {key: value for key, value in self._arguments().items() if key != "generator"}
        if "subfield" in given:
            raise InputError("The dual of a code over a subfield is not a code of this kind.")
        return type(self)(self.tower, **{**given, "dual": not given.get("dual")})

    # Decoding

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

    def _decode_alike(
        self,
        words: list[Received],
        errors: int | None,
        options: Options,
        method: str,
        work_limit: int,
        progress: Progress | bool | None,
    ) -> list[DecodingResult]:
        if isinstance(options[0], str) and options[0] == exhaustive.NAME:
            return super()._decode_alike(words, errors, options, method, work_limit, progress)
        report, erasures = as_callback(progress), self.N - words[0].present
        problem = self._problem(erasures, len(words[0].columns), method, work_limit)
        request = self._request(problem, errors, options)
        naming = self._set_up(report)[1]
        if self._derived:
            decode = partial(
                self._derived.decode, naming=naming, errors=request.errors, progress=report
            )
            return [request.run(partial(decode, received=word)) for word in words]
        if self._reordering:
            words = list(map(self._reordering.received, words))
        return request.decode(self._in_order_of_sigma, naming, words, report)

    def _default_errors(self, received: Received) -> int:
        decoder = self._default_decoder(self.N - received.present, len(received.columns))
        return max(decoder.default_errors, 0)

    def _request(self, problem: Problem, errors: int | None, options: Options) -> choice.Request:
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
        layout = self._reordering.layout if self._reordering else self._layout
        sizes = layout, self._degree, self._terms, erasures, candidates
        return replace(Problem.of(*sizes, method, work_limit), is_one_point=self._is_one_point)

    def _default_decoder(self, erasures: int = 0, candidates: int | None = None) -> Decoder:
        return choice.default_decoder(self._problem(erasures, candidates), self._prefers_folded)

    @property
    def _prefers_folded(self) -> bool:
        """The paper's codes take the paper's decoder, even where another reaches further."""
        return self._is_named_by_k and self.columns == "folded" and not self._reordering

    # Columns in another order

    @cached_property
    def _reordering(self) -> Reordering | None:
        return None if self._derived or not self._is_linear else reordering_of(self._layout)

    @cached_property
    def _in_order_of_sigma(self) -> FunctionCode:
        """What the decoders work on. It has the same vectors."""
        if (new := self._reordering) is None:
            return self._linear()
        multipliers = None if self._multipliers is None else new.columns(self._multipliers)
        return linear_code(self._space(new.layout.tower, None), new.layout, multipliers)

    def _as_listed(self) -> Self:
        """This code without reordering, for what follows a decoder symbol by symbol."""
        if not self._reordering:
            return self
        code = copy(self)
        code._reordering = None
        return code

    # The set-up, and what a subcode changes

    def _set_up(self, progress: Progress | None = None) -> tuple[LinearCode, Naming]:
        if self._built is None:
            self._require_buildable()
            code = self._derived.code if self._derived else self._function_code(progress)
            self._built = code, self._naming(code, progress)
        return self._built

    def _function_code(self, progress: Progress | None = None) -> FunctionCode:
        if self._functions is None:
            require_buildable(self._layout, self.l)
            self._functions = linear_code(
                self._space(self.tower, progress), self._layout, self._multipliers
            )
        return self._functions

    def _linear(self) -> FunctionCode:
        if self._derived:
            raise InputError(
                'That needs a code of L(lP∞) itself; leave out "divisor", "dual" and "subfield".'
            )
        self._set_up()
        return self._function_code()

    def _space(self, tower: Curve, progress: Progress | None) -> FunctionSpace:
        return WholeSpace(tower, self.l, progress)

    @property
    def _terms(self) -> int:
        return (self.l + 1) * self._layout.filling.functions

    def _naming(self, code: LinearCode, progress: Progress | None) -> Naming:
        if isinstance(self._generator, np.ndarray):
            return ByGenerator(code, self._generator)
        return Naming() if self._generator is None or self._derived else Systematic(code, progress)

    def _require_injective(self) -> None:
        arguments.require_l_below_length(self._layout, self.l)

    def _require_buildable(self) -> None:
        if self._built is None:
            require_buildable(self._layout, self.l)
            if self._generator is not None and self.genus > 0:
                require_matrix(self.k, self.N * self.m, reduced=True)

    # Identity and display

    def description(self) -> dict[str, Any]:
        """The content of this code's file. $N$ appears only if it is not the default."""
        return {**self.tower.description(), **self._arguments()}

    def _arguments(self) -> dict[str, Any]:
        space = {"divisor": self._G.pairs()} if isinstance(self._G, Divisor) else {"l": self.l}
        return {**space, **({"m": self.m} if self.m > 1 else {}), **self._options()}

    def _options(self) -> dict[str, Any]:
        options = self._layout.arguments()
        if self._multipliers is not None:
            options["multipliers"] = self._multipliers.ravel().tolist()
        if self._generator is not None:
            options["generator"] = np.asarray(self._generator).tolist()
        return options | (self._derived.arguments() if self._derived else {})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EvaluationCode) and self.description() == other.description()

    def __hash__(self) -> int:
        return hash((self.tower, self.l, self.N, self.m))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), self.tower, **self._arguments()), ()

    def __repr__(self) -> str:
        return display.call(type(self).__name__, self._arguments(), self.tower)

    def _repr_html_(self) -> str:
        decoder = (
            f"folded decoder (s = {self.s})" if self.decoder == "folded" else "default decoder"
        )
        facts = {
            "field": f"GF({self.q})",
            "genus": self.genus,
            "columns × folding": f"{self.N} × {self.m}",
            "rate": self.rate,
            "unique decoding": self.unique_radius,
            "Johnson radius": self.johnson_radius,
            decoder: self.radius,
        }
        return display.table(repr(self), facts)


def on_a_curve(code: Code, what: str) -> EvaluationCode:
    """`code`, once it is known to be more than a matrix. `what` is the thing that needs that."""
    if not isinstance(code, EvaluationCode):
        checked_code(code)
        raise InputError(
            f"{what} needs a code on a curve; `identify` may find one for this matrix."
        )
    return code
