"""Pruning when W is large: decode one eigenvector of σ at a time. This is the project's own.

Every function is a sum of *components*, one for each *grade* c: the part of its expansion whose
exponents are c modulo the order of σ. A component is an eigenvector of σ, so one value gives its
values on a whole orbit. It is thus a word of a short code, with one symbol for each orbit, and
Guruswami and Sudan's decoder lists those. docs/decoding.md has the argument.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from reference import limits
from reference.decoding.folded.pruning import ColumnSearch, agreement_systems
from reference.decoding.guruswami_sudan import interpolation, roots
from reference.decoding.guruswami_sudan.sizes import Coefficients, Sizes, least_sizes
from reference.decoding.received import Received
from reference.errors import LimitError
from reference.fields.field import Array
from reference.fields.linalg import rank, rref_each
from reference.linear.code import LinearCode
from reference.progress import Progress
from reference.subspaces.affine import AffineSubspace

# A search by columns that is expected to be this short is not worth avoiding.
_FEW_STEPS = 2000


def prune(
    code: LinearCode,
    W: AffineSubspace,
    received: Received,
    t: int,
    budget: limits.Budget,
    progress: Progress | None = None,
) -> list[Array]:
    """A short list of points of W that has all those agreeing in at least t columns."""
    if W.dimension < 1:
        return list(W.points())
    words = code.values(W.forms)
    search = ColumnSearch(W, words, received, t)
    if search.expected_steps(_FEW_STEPS) <= _FEW_STEPS:
        # The expectation can be too low as well, so this gets only part of the budget.
        attempt = limits.Budget(min(budget.left, 10 * _FEW_STEPS), "")
        with suppress(LimitError):
            found = search.run(attempt)
            budget.spend(attempt.spent)
            return found
    fitting = Received(received.columns[search.fitting], received.symbols[search.fitting])
    component = Component.of(code, W, words, fitting, t, budget.left)
    if component is None or search.expected_steps(component.steps) <= component.steps // 4:
        return search.run(budget)
    budget.spend(component.steps)
    return [
        point
        for smaller in component.subspaces(progress)
        for point in prune(code, smaller, received, t, budget, progress)
    ]


class Component:
    """One component of f − (the offset of W), for f ∈ W, as a problem of list decoding."""

    def __init__(
        self,
        code: LinearCode,
        W: AffineSubspace,
        directions: Array,
        points: interpolation.Points,
        sizes: Sizes,
    ) -> None:
        self._code, self._W, self._points, self._sizes = code, W, points, sizes
        # The component of each direction of W, by pole order.
        self._directions = directions
        self.steps = sizes.work // limits.OPERATIONS_PER_STEP + 1

    @classmethod
    def of(
        cls,
        code: LinearCode,
        W: AffineSubspace,
        words: Array,
        received: Received,
        t: int,
        most_steps: int,
    ) -> Component | None:
        """The component in which W varies most, or None if decoding it is out of reach.

        `words` are those of `W.forms`.
        """
        tower, field = code.tower, code.field
        if tower.automorphism_order > limits.LENGTH:
            return None
        directions = code.space.functions(W.basis)
        grade_of = code.basis.valuations_of(np.arange(code.l + 1)) % tower.automorphism_order
        grades = np.unique(grade_of[directions.any(axis=0)])
        grade = max(grades.tolist(), key=lambda c: rank(field, directions[:, grade_of == c]))
        directions = directions * (grade_of == grade)
        coefficients = Coefficients.for_grade(
            tower, grade, int(np.flatnonzero(directions.any(axis=0))[-1])
        )

        # A column that leaves the value open is counted as agreeing. So is one with x_1 = 0,
        # because orbits are shorter there.
        values, determined = _component_values(code, words, directions, received)
        starts = code.places[received.columns * code.m]
        usable = determined & (starts[:, 0] != 0)
        t -= len(np.unique(received.columns[~usable]))
        places, y, columns = _on_orbits(code, starts[usable], values[usable], coefficients)

        # Each agreeing column gives as many zeros as the multiplicity that it asks for.
        most = most_steps * limits.OPERATIONS_PER_STEP
        sizes = least_sizes(coefficients, columns, t, len(np.unique(tower.sort_keys(places))), most)
        if sizes is None:
            return None
        with suppress(LimitError):
            sizes.require_within(most)
            points = interpolation.Points(places, y, columns * sizes.multiplicity)
            return cls(code, W, directions, points, sizes)
        return None

    def subspaces(self, progress: Progress | None) -> list[AffineSubspace]:
        """For each component that agrees often enough, the part of W that has it."""
        code, W, F = self._code, self._W, self._code.field.unchecked
        Q = interpolation.by_reduced_basis(self._points, self._sizes, progress)
        series = roots.series_roots(code.space, Q, self._sizes, code.l + 1, progress)
        constraints = (
            np.vstack([self._directions, F.neg(h)]).T for h in code.space.from_expansions(series)
        )
        return [AffineSubspace.solving(code.field, W.forms, rows) for rows in constraints]


def _component_values(
    code: LinearCode, words: Array, directions: Array, received: Received
) -> tuple[Array, Array]:
    """For each candidate column, the component's value z at its first place, and whether all the
    points of W that agree with the column have that value.

    The directions of W satisfy a recurrence of order below s along each orbit. So a column decides
    their values on its whole orbit, and with them z, unless a coefficient vanishes on the way.
    """
    agreement, d = agreement_systems(code.field, words, received), len(directions)
    # One more unknown z stands before the constant, and one more equation says what z is.
    systems = code.field.zeros(len(agreement), code.m + 1, d + 2)
    systems[:, :-1, :d], systems[:, :-1, -1] = agreement[:, :, :d], agreement[:, :, -1]
    systems[:, -1, :d] = code.evaluator(directions)[:, received.columns * code.m].T
    systems[:, -1, d] = code.field.unchecked.neg(1)
    forms = rref_each(code.field, systems)
    only_z = ~forms[:, :, :d].any(axis=2) & (forms[:, :, d] != 0)
    minus_z = forms[np.arange(len(forms)), only_z.argmax(axis=1), -1]
    return code.field.unchecked.neg(minus_z), only_z.any(axis=1)


def _on_orbits(
    code: LinearCode, places: Array, values: Array, coefficients: Coefficients
) -> tuple[Array, Array, Array]:
    """Move each value to one place of its orbit: (places, values, how many columns say so)."""
    tower, F, x_1 = code.tower, code.field.unchecked, places[:, :1]
    # Dividing by the power of x_1 that has the same grade leaves what σ fixes.
    exponents = [coefficients.power_of_x_with_grade(v) for v in tower.coordinate_valuations]
    invariants = F.div(places, F.power(x_1, exponents))
    invariants[:, :1] = F.power(x_1, tower.automorphism_order)
    _, first, orbit = np.unique(tower.sort_keys(invariants), return_index=True, return_inverse=True)
    exponent = coefficients.power_of_x_with_grade(coefficients.grade)
    moved = F.mul(values, F.power(F.div(x_1[first[orbit], 0], x_1[:, 0]), exponent))
    points, counts = interpolation.distinct_points(first[orbit], moved)
    return places[first[orbit[points]]], moved[points], counts
