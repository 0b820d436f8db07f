"""The unique decoder: by votes, or on a long line by one division."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from reference.decoding.folded.line_interpolation import LineInterpolation
from reference.decoding.radius import unique_radius
from reference.decoding.separately import SymbolDecoder
from reference.decoding.unique import cost
from reference.decoding.unique.voting import elections
from reference.fields.field import Array
from reference.fields.rings.prime_polynomials import Ring
from reference.linear.evaluation import FunctionCode
from reference.linear.naming import Naming
from reference.linear.received import Received
from reference.progress import Progress
from reference.riemann_roch.functions.function import Function


@dataclass(frozen=True, eq=False)
class VotingStages:
    """The stages of the unique decoder.

    `votes[n]` counts the votes for each label as the coefficient of pole order $n$, from $n = l$
    downwards. `elected` is the function with the winners as its coefficients. Long codes over a
    prime field are decoded without votes, and `votes` is then empty.
    """

    votes: dict[int, dict[int, int]]
    elected: Function

    def summary(self) -> str:
        return "unique decoding"

    def facts(self) -> dict[str, Any]:
        return {}


class UniqueDecoder(SymbolDecoder):
    """Finds the coefficients of f one by one, from the highest pole order down."""

    name = "unique"

    @property
    def radius(self) -> int:
        return unique_radius(self.problem.present - self.l // self.m)

    @property
    def obstacle(self) -> str | None:
        if self.problem.candidates == self.problem.present:
            return super().obstacle
        return "The unique decoder takes one candidate for each column"

    def search(
        self,
        code: FunctionCode,
        received: Received,
        errors: int,
        naming: Naming,
        progress: Progress | None,
    ) -> tuple[list[Array], VotingStages]:
        votes: dict[int, dict[int, int]] = {}
        if cost.divides_and_conquers(self.problem):
            f = _by_one_division(code, received, progress)
        else:
            f = code.field.zeros(code.l + 1)
            for vote in elections(code, received, progress):
                votes[vote.u], f[vote.u] = dict(+vote.tally), vote.winner
            f = code.function_from(f)
        return list(code.space.vectors(f[None])), VotingStages(votes, Function(code.tower, f))

    def _require_affordable(self, errors: int) -> None:
        cost.require(self.problem)


def _by_one_division(code: FunctionCode, received: Received, progress: Progress | None) -> Array:
    """The line has no genus to win back, so f is −A_0/A_1 for windows of one symbol (Welch and
    Berlekamp). Over a prime field that takes near-linear time."""
    indices, y = received.by_symbol()
    symbols = Received(indices, y[:, None])
    module = LineInterpolation(code.tower, code.places, code.l, symbols, 1, progress)
    A_0, A_1 = (A.coefficients for A in module.least(len(indices)).A)
    f = code.field.zeros(code.l + 1)
    if A_1.any():
        quotient = Ring(code.field).quotient(code.field.unchecked.neg(A_0), A_1)[: len(f)]
        f[: len(quotient)] = quotient
    return f
