"""List decoding up to the Johnson radius, symbol by symbol. It is not in the paper."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from math import isqrt
from typing import Any

import numpy as np

from reference import limits
from reference.decoding.decoder import Decoder, Problem
from reference.decoding.guruswami_sudan import cost, interpolation, on_divisors, roots
from reference.decoding.guruswami_sudan.sizes import Coefficients, Sizes, sizes_at
from reference.decoding.separately import SymbolDecoder
from reference.errors import integer
from reference.fields.field import Array
from reference.linear.divisor_code import DivisorCode
from reference.linear.evaluation import FunctionCode, require_buildable
from reference.linear.naming import Naming
from reference.linear.received import Received
from reference.progress import Progress
from reference.riemann_roch.functions.function import Function


@dataclass(frozen=True, eq=False)
class GuruswamiSudanStages:
    """The stages of Guruswami and Sudan's decoder.

    $Q = ∑_j Q_j Y^j$, where $Q_j$ is `Q[j]`, vanishes to the order `multiplicity` at every received
    symbol, once that is divided by its multiplier. Its degree in $Y$ is at most `list_size`, and
    $Q(f)$ has a pole order of at most `degree`. `candidates` are the functions of the code that
    begin like a root of $Q$; the list is those of them that are near enough.
    """

    multiplicity: int
    list_size: int
    degree: int
    Q: tuple[Function, ...]
    candidates: tuple[Function, ...]

    def summary(self) -> str:
        return f"Guruswami–Sudan, multiplicity {self.multiplicity}, list size {self.list_size}"

    def facts(self) -> dict[str, Any]:
        return {"multiplicity": self.multiplicity, "list_size": self.list_size}


class GuruswamiSudanDecoder(SymbolDecoder):
    """If Q vanishes to the order μ at each point (P, y), then Q(f) has μ zeros wherever f agrees.
    With more zeros than poles it is zero, so f is a root of Q. Sudan's decoder is μ = 1."""

    name = "guruswami-sudan"

    def __init__(
        self, problem: Problem, multiplicity: int | None = None, list_size: int | None = None
    ) -> None:
        super().__init__(problem)
        self._multiplicity = _checked("The multiplicity", multiplicity)
        self._list_size = _checked("The list size", list_size)
        self._known: dict[int, Sizes | None] = {}

    @cached_property
    def radius(self) -> int:
        """The agreeing symbols must number more than √(l·points), where the points are all the
        symbols offered. A given multiplicity or list size can ask for more."""
        present, points = self.problem.present, self.problem.candidates * self.m
        johnson = present - isqrt(points * self.l) // self.m - 1
        if self._multiplicity is None and self._list_size is None:
            return johnson
        require_buildable(self.problem.layout, self.l)
        return bisect_left(range(johnson + 1), True, key=lambda E: self._sizes(E) is None) - 1

    def search(
        self,
        code: FunctionCode,
        received: Received,
        errors: int,
        naming: Naming,
        progress: Progress | None,
    ) -> tuple[list[Array], GuruswamiSudanStages]:
        sizes, space = self._sizes(errors), code.space
        assert sizes is not None
        indices, y = received.by_symbol()
        distinct, _ = interpolation.distinct_points(indices, y)
        orders = np.full(len(distinct), sizes.multiplicity)
        points = interpolation.Points(code.places[indices[distinct]], y[distinct], orders)

        plain = self.problem.method == "paper"
        route = interpolation.by_dense_kernel if plain else interpolation.by_reduced_basis
        if isinstance(code, DivisorCode):
            sizes = on_divisors.sizes_for(code, sizes)
            Q, vectors = on_divisors.functions_and_roots(
                code, route(points, sizes, progress), sizes, progress
            )
        else:
            Q = interpolation.by_pole_order(route(points, sizes, progress), sizes)
            vectors = space.vectors(space.from_expansions(roots.series_roots(space, Q, progress)))

        A, candidates = (
            tuple(Function(self.tower, row) for row in rows)
            for rows in (Q, space.functions(vectors))
        )
        stages = GuruswamiSudanStages(
            sizes.multiplicity, sizes.list_size, sizes.degree, A, candidates
        )
        return list(vectors), stages

    def for_part(self, problem: Problem, errors: int) -> Decoder:
        same = GuruswamiSudanDecoder(problem, self._multiplicity, self._list_size)
        return same if same.radius >= errors else GuruswamiSudanDecoder(problem)

    @cached_property
    def _coefficients(self) -> Coefficients:
        kind = Coefficients.everything if self.problem.is_one_point else Coefficients.at_worst
        return kind(self.tower, self.l)

    def _sizes(self, errors: int) -> Sizes | None:
        if errors not in self._known:
            problem = self.problem
            shares = np.ones(problem.candidates * self.m, np.int64)
            fibres = min(problem.layout.fibre_count, problem.present * self.m)
            given = self._coefficients, shares, (problem.present - errors) * self.m, fibres
            if self._multiplicity is None:
                self._known[errors] = cost.least_sizes(*given, problem.operations, self._list_size)
            else:
                self._known[errors] = sizes_at(*given, self._multiplicity, self._list_size)
        return self._known[errors]

    def _require_affordable(self, errors: int) -> None:
        cost.require(self.problem, self._sizes(errors), errors)

    @cached_property
    def default_errors(self) -> int:
        """The cost grows without bound near the Johnson radius, so unless the user has chosen the
        parameters, this is the most that the work limit allows."""
        if self._multiplicity is None and self._list_size is None and self.reach >= 0:
            return self.reach
        return self.radius


def _checked(name: str, value: int | None) -> int | None:
    if value is None:
        return None
    value = integer(name, value, 1)
    limits.require(value, limits.MULTIPLICITY, f"{name} is {{}}", "lower it")
    return value
