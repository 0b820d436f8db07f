"""From the subspace W to the points of it that agree with the word in enough columns.

The paper prunes only with a precode. Without one there are two routes, by columns and by
components, and both are the project's own. This module chooses between them.
"""

from __future__ import annotations

from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from reference import limits
from reference.decoding.folded.columns import ColumnSearch
from reference.decoding.folded.eigenvectors import Component, components_of
from reference.decoding.guruswami_sudan.sizes import Sizes
from reference.decoding.received import Received
from reference.errors import LimitError
from reference.fields.field import Array
from reference.linear.code import LinearCode
from reference.progress import Progress
from reference.subspaces.affine import AffineSubspace

# A search by columns that is expected to be this short is not worth avoiding.
_FEW_STEPS = 2000
# While there is another route, a search is given up at this multiple of its expected length.
_PATIENCE = 10


class PruningLimitError(LimitError):
    """Pruning is beyond the work limit for this word."""

    fitting_errors = -1
    """The most errors for which it is sure not to be, or −1."""


@dataclass(frozen=True)
class Pruner:
    """What stays the same while W is cut down."""

    code: LinearCode
    received: Received
    budget: limits.Budget
    """The steps for all searches by columns together."""
    operations: int
    """The field operations for each decoding of a component."""
    progress: Progress | None = None

    def prune(self, W: AffineSubspace, t: int) -> list[Array]:
        """A short list of points of W that has all those agreeing in at least t columns."""
        return list(W.points()) if W.dimension < 1 else _Routes(self, W).near(t)


class _Routes:
    """Both routes, set up for one subspace of dimension at least 1."""

    def __init__(self, pruner: Pruner, W: AffineSubspace) -> None:
        self._pruner, self._W, self._words = pruner, W, pruner.code.values(W.forms)
        self._search = ColumnSearch(W, self._words, pruner.received)
        fitting, received = self._search.fitting, pruner.received
        self._fitting = Received(received.columns[fitting], received.symbols[fitting])
        # Two points share at most l/m columns, so their agreements add up to at most this.
        self._both = len(self._fitting.columns) + pruner.code.l // pruner.code.m

    def near(self, t: int) -> list[Array]:
        """The points for `Pruner.prune`."""
        if (found := self._by_short_search(t, _FEW_STEPS)) is not None:
            return found

        # Components are within the limits from `least` agreements on.
        least, plan, present = t, self._plan(t), self._pruner.received.present
        if not plan:
            least += bisect_left(range(t, present + 1), True, key=lambda x: bool(self._plan(x)))

        # A point that is much nearer than t is cheap to find, and may leave no room for another.
        nearer = max(least, self._both // 2 + 1)
        if t < nearer <= present and (cheaper := self._plan(nearer)):
            for point in self._as_planned(nearer, cheaper):
                alone_from = self._both - self._agreements(point) + 1
                if t >= alone_from:
                    return [point]
                least = min(least, alone_from)

        if plan:
            return self._as_planned(t, plan)
        with suppress(LimitError):
            return self._search.run(t, self._pruner.budget)
        raise self._refusal(present - least)

    def _agreements(self, point: Array) -> int:
        return len(self._fitting.agreements(self._pruner.code.values(point[None])[0]))

    @cached_property
    def _components(self) -> list[Component]:
        code = self._pruner.code
        if code.tower.automorphism_order > limits.LENGTH:
            return []
        return components_of(code, self._W, self._words, self._fitting)

    def _plan(self, t: int) -> list[Sizes]:
        """The sizes for each component, or none at all if one is beyond the limits. Those of the
        later components are upper bounds, since each decoding rules out columns."""
        plan = [component.sizes(t, self._pruner.operations) for component in self._components]
        return list(filter(None, plan)) if all(plan) else []

    def _as_planned(self, t: int, plan: list[Sizes]) -> list[Array]:
        """By components, unless a search by columns is clearly quicker."""
        pruner = self._pruner
        steps = pruner.budget.limit * plan[0].work // pruner.operations
        if (found := self._by_short_search(t, steps // _PATIENCE)) is not None:
            return found
        parts = self._components[0].subspaces(plan[0], pruner.progress)
        return [point for smaller in parts for point in pruner.prune(smaller, t)]

    def _by_short_search(self, t: int, steps: int) -> list[Array] | None:
        """The search by columns, or None if it takes more than about so many steps."""
        budget = self._pruner.budget
        if self._search.expected_steps(t, steps) <= steps:
            attempt = limits.Budget(min(budget.left, _PATIENCE * steps))
            with suppress(LimitError):
                found = self._search.run(t, attempt)
                budget.spend(attempt.spent)
                return found
        return None

    def _refusal(self, fitting_errors: int) -> PruningLimitError:
        error = PruningLimitError(
            f"W has dimension {self._W.dimension}, and pruning it would pass the work limit of "
            f"{self._pruner.budget.limit:,} steps, so there is no list; ask for fewer errors, or "
            "raise the limit."
        )
        error.fitting_errors = fitting_errors
        return error
