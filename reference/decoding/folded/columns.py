"""Pruning by columns, which is the project's own.

The search never enumerates W. It branches on which columns agree, and each agreement lowers the
dimension.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from reference.decoding.received import Received
from reference.fields.field import Array, FiniteField
from reference.fields.linalg import kernel, rref_each
from reference.fields.products import matmul
from reference.limits import Budget
from reference.subspaces.affine import AffineSubspace

# A step is a node of the search, or this many multiplications at one.
_PRODUCTS_PER_STEP = 1 << 16
# Dependent columns can make the search smaller than expected, but hardly by more than this factor.
_DOUBT = 16


class Option(NamedTuple):
    """So many columns agree exactly when equations·(parameters of W, 1) = 0."""

    columns: int
    equations: Array


class _Node(NamedTuple):
    group: int
    """The group to decide next."""
    seen: int
    """The most columns that the groups so far could have given."""
    lost: int
    """How many of those this branch has given up."""
    forms: Array
    """Each row is an affine form in the parameters that were free at the parent."""
    substitution: Array | None
    """Those parameters in terms of the ones that are still free, if any were fixed."""


def agreement_systems(field: FiniteField, words: Array, received: Received) -> Array:
    """For each candidate column, the m equations in (parameters of W, 1) that say it agrees.

    `words` are those of `W.forms`. The shape is (candidates, m, dim W + 1).
    """
    systems = words.transpose(1, 2, 0)[received.columns]
    systems[:, :, -1] = field.unchecked.sub(systems[:, :, -1], received.symbols)
    return systems


class ColumnSearch:
    """The search for the points of W that agree with many columns.

    The conditions for agreement fall into `groups`: the options of a group have one linear part
    and different right sides, so at most one of them holds. Columns that say the same, as those of
    one orbit do when σ fixes W, make one option. Options come heaviest first.
    """

    def __init__(self, W: AffineSubspace, words: Array, received: Received) -> None:
        """`words` are those of `W.forms`, and the dimension of W is at least 1."""
        self._field, self._W = W.field, W
        self.groups: list[list[Option]] = []
        # Which candidates agree with some point of W.
        self.fitting = np.ones(len(received.columns), bool)
        self._group(words, received)
        self._bests = [options[0].columns for options in self.groups]

    def _group(self, words: Array, received: Received) -> None:
        field, d, key = self._field, self._W.dimension, self._field.unchecked.key
        systems = agreement_systems(field, words, received)
        counts: dict[Hashable, Counter[Hashable]] = defaultdict(Counter)
        equations: dict[Hashable, Array] = {}
        for i, form in enumerate(rref_each(field, systems)[:, : d + 1]):
            rank = int(form[:, :d].any(axis=1).sum())
            self.fitting[i] = not form[rank:].any()
            if self.fitting[i]:
                # A zero row stands for "always agrees", so that every option has a row.
                rows = form[: max(rank, 1)]
                equations[key(rows)] = rows
                counts[key(rows[:, :d])][key(rows)] += 1
        for group in counts.values():
            self.groups.append([Option(n, equations[which]) for which, n in group.most_common()])
        self.groups.sort(key=lambda options: (-len(options[0].equations), -options[0].columns))

    def _slack(self, t: int) -> int:
        """Against the heaviest option of every group, a listed point loses at most this."""
        return sum(self._bests) - t

    def expected_steps(self, t: int, enough: int) -> int:
        """The size of the search if the equations are independent, counted up to `enough`."""
        d, slack, total = self._W.dimension, self._slack(t), sum(self._bests)
        if slack < 0 or not self.groups:
            return 0
        # Entry [i, j] counts the branches that have dimension i and have lost j agreements.
        ways = np.zeros((d + 1, slack + 1), np.int64)
        ways[d, 0], nodes, seen = len(self.groups), 0, 0
        for options in self.groups:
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
            ways[:, slack * seen // total + 1 :] = 0
        return nodes

    def run(self, t: int, budget: Budget) -> list[Array]:
        """A short list of points of W that has all those agreeing in at least t columns."""
        if self._slack(t) < 0:
            return []
        if self.expected_steps(t, _DOUBT * budget.left) > _DOUBT * budget.left:
            budget.spend(budget.left + 1)
        return [self._W.point(parameters) for parameters in self._search(t, budget)]

    def _search(self, t: int, budget: Budget) -> set[tuple[int, ...]]:
        """By the cycle lemma, going round the groups from some start, a listed point never loses
        more than its share of the slack. So every start is tried, and other branches are cut."""
        field, d, slack, total = self._field, self._W.dimension, self._slack(t), sum(self._bests)
        options = [option for group in self.groups for option in group]
        weights = np.array([option.columns for option in options])
        first_row = np.cumsum([0, *(len(option.equations) for option in options)])
        first_option = np.cumsum([0, *map(len, self.groups)]).tolist()

        # The equations of all options, and then d rows that give the point itself.
        point = np.eye(d, d + 1, dtype=field.dtype)
        everything = np.vstack([*(option.equations for option in options), point])
        stack = [_Node(group, 0, 0, everything, None) for group in range(len(self.groups))]
        found = set()
        while stack:
            group, seen, lost, forms, substitution = stack.pop()
            budget.spend(1)
            if substitution is not None:
                budget.spend(forms.size * len(substitution) // _PRODUCTS_PER_STEP)
                forms = matmul(field, substitution, forms.T).T
            if forms.shape[1] == 1:
                failing = np.logical_or.reduceat(forms[:-d, 0] != 0, first_row[:-1])
                if weights[~failing].sum() >= t:
                    found.add(tuple(forms[-d:, 0].tolist()))
                continue

            # No branch goes all the way round: t agreements leave one point, as t·m > l.
            best, following = self._bests[group], (group + 1) % len(self.groups)
            may_lose, settled = slack * (seen + best) // total - lost, False
            for i in range(first_option[group], first_option[group + 1]):
                loss = best - int(weights[i])
                if loss > may_lose:
                    break
                solutions = kernel(field, forms[first_row[i] : first_row[i + 1]])
                if len(solutions) and solutions[-1, -1]:
                    stack.append(_Node(following, seen + best, lost + loss, forms, solutions))
                    settled |= len(solutions) == forms.shape[1]
            # Unless an option holds on the whole branch, it may be that none does.
            if best <= may_lose and not settled:
                stack.append(_Node(following, seen + best, lost + best, forms, None))
        return found
