"""Decoders that take each symbol for a value at its own place, on the other kinds of column.

An interleaved word is m words of a code with m = 1, and a near codeword is near in each of them.
So they are decoded separately, and the results are combined.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reference.decoding.decoder import Decoder, Problem
from reference.decoding.result import Stages
from reference.fields.field import Array
from reference.linear.evaluation import FunctionCode
from reference.linear.interleaved import InterleavedCode, together
from reference.linear.naming import Naming
from reference.linear.received import Received
from reference.progress import Progress


@dataclass(frozen=True, eq=False)
class SeparateStages:
    """The stages of `unique` or `guruswami-sudan` on an interleaved code: `parts` has those for
    each of the $m$ functions."""

    parts: tuple[Any, ...]

    def summary(self) -> str:
        return f"{self.parts[0].summary()}, for each function"

    def facts(self) -> dict[str, Any]:
        return dict(self.parts[0].facts())


class SymbolDecoder(Decoder):
    """Its `problem` and its `search` are about one function."""

    def __init__(self, problem: Problem) -> None:
        layout = problem.layout
        terms = problem.terms // layout.filling.functions
        super().__init__(replace(problem, layout=layout.single, terms=terms))
        self.whole_problem = problem

    @property
    def obstacle(self) -> str | None:
        if not self.whole_problem.layout.filling.has_multiplicities:
            return None
        return f"The decoder {self.name} takes values of a function, and not its derivatives"

    def search_all(
        self,
        code: FunctionCode,
        received: Received,
        errors: int,
        naming: Naming,
        progress: Progress | None,
    ) -> tuple[list[Array], Stages]:
        if not isinstance(code, InterleavedCode):
            return self.search(code, received, errors, naming, progress)
        # The first few functions of a codeword, and the candidates that they all agree with.
        starts: list[tuple[list[Array], Array]] = [([], np.ones(len(received.columns), bool))]
        parts = []
        for row in received.rows():
            vectors, stages = self.search(code.single, row, errors, Naming(), progress)
            parts.append(stages)
            distinct = {code.field.unchecked.key(f): f for f in vectors}.values()
            fits = [
                (f, (code.single.values(f[None])[0, row.columns] == row.symbols)[:, 0])
                for f in distinct
            ]
            longer = (([*start, f], old & new) for start, old in starts for f, new in fits)
            starts = [x for x in longer if x[1].sum() >= received.present - errors]
        found = [together(np.array(start), code.m)[0] for start, _ in starts]
        return found, SeparateStages(tuple(parts))
