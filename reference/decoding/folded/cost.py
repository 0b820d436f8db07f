"""What the folded decoder costs, which routes it can afford, and how it refuses."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from reference import accelerator, limits, thresholds
from reference.decoding.decoder import Problem
from reference.decoding.folded.by_columns import ColumnSearch
from reference.decoding.folded.by_components import Component
from reference.decoding.folded.equation import TriangularSystem
from reference.decoding.guruswami_sudan.cost import least_sizes, work
from reference.decoding.guruswami_sudan.sizes import Sizes
from reference.decoding.radius import DecodingParameters
from reference.errors import FoldedError, LimitError
from reference.evasive import intersection
from reference.evasive.design import SubspaceDesign
from reference.evasive.precode import Precode
from reference.evasive.sets import EvasiveSet
from reference.fields.field import Array, FiniteField
from reference.fields.rings.polynomials import is_long
from reference.limits import Budget
from reference.linear.evaluation import FunctionCode
from reference.linear.naming import ByPrecode, Naming
from reference.riemann_roch.expansions.maps import require_expandable
from reference.subspaces.affine import AffineSubspace

_ANY_PRECODE = "use a precode, which removes the problem"
# In the time of one multiplication inside a matrix product, measured on 64-bit primes.
_OPERATIONS_PER_TERM = 64
# Dependent columns can make a search smaller than expected, but hardly by more than this factor.
_DOUBT = 16
# An entry over a large field counts as so many.
_PYTHON_INTEGER = 8


def require(problem: Problem, parameters: DecodingParameters) -> None:
    """Refuse, before any work, to interpolate and solve beyond the limits."""
    curve, filling = problem.layout.tower, problem.layout.filling
    s, D, functions = filling.width(parameters.s), parameters.D, filling.functions
    problem.require_dense(_conditions(problem, s) * functions)
    # Re-encoding meets at most l conditions.
    require_interpolation(problem, s, max(_conditions(problem, s) - problem.l, 0))
    require_expandable(curve, D + problem.l, D + problem.terms // functions)
    # Each function may have a Q of its own, with an expansion for each variable.
    symbols = (functions - 1) * (s + 1) * problem.present * _entry_size(curve.field)
    limits.require(symbols, limits.ARRAY_ENTRIES, "Decoding holds {} symbols", "lower m or N")


def _entry_size(field: FiniteField) -> int:
    return _PYTHON_INTEGER if field.is_large else 1


def require_interpolation(problem: Problem, s: int, left: int) -> None:
    """The same, given the conditions that re-encoding leaves."""
    field, rows = problem.layout.tower.field, problem.layout.tower.rank * (s + 1)
    if divides_and_conquers(problem, s):
        # Each level of the recursion has about (s + 1)² products of all the terms.
        conditions, words = _conditions(problem, s), -(-field.p.bit_length() // 64)
        terms = (s + 1) ** 2 * left + (s + 16) * conditions
        operations, symbols = _OPERATIONS_PER_TERM * words * terms * conditions.bit_length(), 0
    else:
        operations, symbols = (rows * left**2 + s * problem.terms**2) // 2, rows * left
    # A lower work limit than the default only shortens pruning.
    most, with_kernel = _allowances(field, max(problem.work_limit, limits.STEPS))
    because = accelerator.lack() if most < operations <= with_kernel else ""
    advice = "lower s, use a shorter code, or raise the work limit"
    limits.require(operations, most, "Decoding takes about {} field operations", advice, because)
    advice = "lower s, or use a shorter code"
    limits.require(symbols, limits.DECODING_SYMBOLS, "Decoding holds {} symbols", advice)


def divides_and_conquers(problem: Problem, s: int) -> bool:
    """Whether the code is long enough, and over a prime field, for `LineInterpolation`."""
    curve = problem.layout.tower
    return curve.e == 1 and is_long(curve.field, _conditions(problem, s) ** 2)


def _conditions(problem: Problem, s: int) -> int:
    return problem.candidates * problem.layout.filling.zeros(s)


def _allowances(field: FiniteField, work_limit: int) -> tuple[int, int]:
    """The field operations for one stage: as things are, and with the compiled kernel."""
    gain = limits.KERNEL_GAIN_ON_BYTES if field.q <= 256 else limits.KERNEL_GAIN
    plain = limits.DECODING_WORK * work_limit // limits.STEPS
    with_kernel = plain * gain if field.p == 2 else plain
    return plain if field.unchecked.kernel is None else with_kernel, with_kernel


class PruningLimitError(LimitError):
    """Pruning is beyond the limits for this word."""

    reach = -1
    """The most errors that the components reach, or −1."""

    def given(self, reaches: list[int]) -> LimitError:
        """The same refusal with the most errors that fit, given what other decoders reach."""
        most = max([self.reach, *reaches])
        advice = f"at most {most} errors, which fits" if most >= 0 else "fewer errors"
        return LimitError(str(self).replace("fewer errors", advice))


class Account:
    """What pruning may spend: `work_limit` steps for all finished searches by columns together,
    and `operations` for each decoding of a component."""

    def __init__(
        self, field: FiniteField, work_limit: int, remedy: Callable[[], str] = lambda: _ANY_PRECODE
    ) -> None:
        """`remedy` words what would help, besides asking for fewer errors."""
        self.work_limit, self._field, self._remedy = work_limit, field, remedy
        self.operations, self._with_kernel = _allowances(field, work_limit)
        self._budget = Budget(work_limit)

    def renewed(self) -> Account:
        """An account with the same limits, of which nothing is spent."""
        return Account(self._field, self.work_limit, self._remedy)

    def require_solvable(
        self, code: FunctionCode, system: TriangularSystem, Qs: int, design: SubspaceDesign | None
    ) -> None:
        """Each Q too few leaves a whole function open. Refuse a W that is too large to write."""
        functions = code.filling.functions
        checks = 0 if design is None else design.k - design.message_length
        left = (functions - Qs) * (system.k // functions) - checks
        most = limits.OPEN_ENTRIES * max(self.work_limit, limits.STEPS) // limits.STEPS
        if system.solvable and left * system.k * _entry_size(self._field) > most:
            raise PruningLimitError(
                f"The equations leave {left} of {system.k} coefficients open, and solving them "
                f"would pass the work limit of {self.work_limit:,} steps, so there is no list; "
                f"ask for fewer errors, or {self._remedy()}."
            )

    # Each search gives None if it would take too long.

    def short_search(self, search: ColumnSearch, t: int) -> list[Array] | None:
        """The search, if it is too short to be worth avoiding."""
        return self._search(search, t, thresholds.now().short_search, thresholds.now().patience)

    def search_instead_of(
        self, plan: list[Sizes], search: ColumnSearch, t: int
    ) -> list[Array] | None:
        """The search, if it is clearly quicker than the plan, or if there is no plan."""
        if not plan:
            return self._search(search, t, _DOUBT * self._budget.left, 1)
        steps = self.work_limit * work(plan[0]) // self.operations
        return self._search(
            search, t, steps // thresholds.now().patience, thresholds.now().patience
        )

    def search_before_blocks(
        self, H: EvasiveSet, search: ColumnSearch, t: int
    ) -> list[Array] | None:
        """The search, for as long as the blocks of the precode would take."""
        steps = thresholds.now().head_start + intersection.expected_steps(H, search.W)
        return Account(self._field, min(steps, self.work_limit)).search_instead_of([], search, t)

    def _search(
        self, search: ColumnSearch, t: int, steps: int, patience: int
    ) -> list[Array] | None:
        """It is begun if at most `steps` are expected, and given up at `patience` times that."""
        if expected_steps(search, t, steps) <= steps:
            attempt = Budget(min(self._budget.left, patience * steps))
            with suppress(LimitError):
                found = search.run(t, attempt)
                self._budget.spend(attempt.spent)
                return found
        return None

    def plan(self, components: list[Component], t: int) -> list[Sizes]:
        """The sizes for each component, or none at all if one is beyond the limits. Those of the
        later components are upper bounds, since each decoding rules out columns."""
        plan = _affordable(components, t, self.operations)
        return plan if all(_symbols(x) <= limits.DECODING_SYMBOLS for x in plan) else []

    def least_affordable(self, components: list[Component], t: int, present: int) -> int:
        """The least number of agreements, from t on, that has a plan; above `present` if none."""
        if self.plan(components, t):
            return t
        agreements = range(t, present + 1)
        return t + bisect_left(agreements, True, key=lambda x: bool(self.plan(components, x)))

    def refusal(
        self, W: AffineSubspace, components: list[Component], t: int, present: int
    ) -> PruningLimitError:
        """The error for a W that neither route can prune for t agreements."""
        cause = f"pass the work limit of {self.work_limit:,} steps"
        if _affordable(components, t, self.operations):
            cause = f"hold more than the limit of {limits.DECODING_SYMBOLS:,} symbols"
        elif _affordable(components, t, self._with_kernel):
            cause += f" {accelerator.lack()}"
        cause = f"W has dimension {W.dimension}, and pruning it would {cause}, so there is no list"
        error = PruningLimitError(f"{cause}; ask for fewer errors, or {self._remedy()}.")
        error.reach = present - self.least_affordable(components, t, present)
        return error


def remedy(code: FunctionCode, naming: Naming, system: TriangularSystem) -> str:
    """A design whose tag is at least the number of free coefficients in a period, so that its bound
    holds for these errors. It may need a slightly smaller k."""
    if isinstance(naming, ByPrecode):
        return "give the precode a shorter period or a longer tag"
    period = system.period
    free = max(int((system.free_indices() < period).sum()), 1)
    # On the paper's subcode, this is k itself.
    k = (code.l - 2 * code.tower.genus + 1) * code.filling.functions // period * period
    size = "" if k == code.k == system.k else f' with "k": {k}'
    size += "" if type(naming) is Naming else ' in place of a "generator"'
    # The bound is weakest at that tag, and errors that point one way can come close to it.
    for tag in (free + 1, free) if code.filling.functions > 1 else (free,):
        with suppress(FoldedError):
            Precode("design", period, tag).sample(code.field, k, 1).require_feasible()
            return f'use the precode {{"kind": "design", "period": {period}, "tag": {tag}}}{size}'
    return "take a smaller field, which allows a precode" if code.field.is_large else _ANY_PRECODE


def _affordable(components: list[Component], t: int, operations: int) -> list[Sizes]:
    plan = [
        least_sizes(x.coefficients, x.shares, t - x.conceded, x.fibres, operations)
        for x in components
    ]
    affordable = [sizes for sizes in plan if sizes and work(sizes) <= operations]
    return affordable if len(affordable) == len(plan) else []


def _symbols(sizes: Sizes) -> int:
    """What the decoding of a component holds at once."""
    curve = sizes.coefficients.tower
    # At P∞ the powers of x_1 are series too, and the search for roots holds them all.
    powers = sizes.degree // curve.rank * sizes.zeros if curve.expands_at_infinity else 0
    return max(sizes.rows * sizes.conditions, powers)


def expected_steps(search: ColumnSearch, t: int, enough: int) -> int:
    """The size of the search if the equations are independent, counted up to `enough`."""
    d, slack = search.W.dimension, search.total - t
    if slack < 0 or not search.groups:
        return 0
    # Entry [i, j] counts the branches that have dimension i and have lost j agreements.
    ways = np.zeros((d + 1, slack + 1), np.int64)
    ways[d, 0], nodes, seen = len(search.groups), 0, 0
    for options in search.groups:
        nodes += int(ways[1:].sum())
        if nodes > enough or not ways[1:].any():
            break
        best, rank = options[0].columns, len(options[0].equations)
        after = np.zeros_like(ways)
        for loss, times in Counter(best - option.columns for option in options).items():
            if rank < d and loss <= slack:
                after[1:-rank, loss:] += times * ways[rank + 1 :, : slack + 1 - loss]
        if best <= slack:
            after[1:, best:] += ways[1:, : slack + 1 - best]
        ways, seen = after, seen + best
        ways[:, slack * seen // search.total + 1 :] = 0
    return nodes
