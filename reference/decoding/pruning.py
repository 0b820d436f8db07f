"""From the subspace W to the points of it that agree with the word in enough columns.

The paper prunes only with a precode. This search is the project's own: it never enumerates W,
but branches on which columns agree, and each agreement lowers the dimension.
"""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from reference.decoding.linear_code import LinearCode
from reference.decoding.received import Received
from reference.fields.field import Array, FiniteField
from reference.fields.linalg import kernel, rref_each
from reference.fields.products import matmul
from reference.limits import Budget
from reference.subspaces.affine import AffineSubspace

_Option = tuple[int, Array]
"""How many columns agree exactly when these equations on the parameters of W hold."""

# A step is a node of the search, or this many multiplications at one.
_PRODUCTS_PER_STEP = 1 << 16


def column_choices(code: LinearCode, W: AffineSubspace, received: Received) -> list[list[_Option]]:
    """The conditions for agreement, grouped so that at most one of each group can hold.

    A group is a linear part, and its options are right sides. Columns that say the same, as
    those of one orbit do when σ fixes W, merge into one option. Options come heaviest first.
    """
    field, d = code.field, W.dimension
    systems = code.encode(W.forms).transpose(1, 2, 0)[received.columns]
    systems[:, :, d] = field.unchecked.sub(systems[:, :, d], received.symbols)
    groups: dict[bytes, Counter[bytes]] = defaultdict(Counter)
    for form in rref_each(field, systems)[:, : d + 1]:
        rank = int(form[:, :d].any(axis=1).sum())
        if not form[rank:].any():
            # A zero row stands for "always agrees", so that every option has a row.
            equations = form[: max(rank, 1)]
            groups[equations[:, :d].tobytes()][equations.tobytes()] += 1
    choices = [
        [
            (n, np.frombuffer(rows, field.dtype).reshape(-1, d + 1))
            for rows, n in group.most_common()
        ]
        for group in groups.values()
    ]
    return sorted(choices, key=lambda options: (-len(options[0][1]), -options[0][0]))


def _expected_nodes(choices: list[list[_Option]], d: int, slack: int, enough: int) -> int:
    """The size of the search if the columns' equations are independent, counted up to `enough`."""
    total, seen = sum(options[0][0] for options in choices), 0
    # Entry [i, j] counts the branches that have dimension i and have lost j agreements.
    ways = np.zeros((d + 1, slack + 1), np.int64)
    ways[d, 0], nodes = len(choices), 0
    for options in choices:
        nodes += int(ways[1:].sum())
        if nodes > enough or not ways[1:].any():
            break
        best, rank = options[0][0], len(options[0][1])
        after = np.zeros_like(ways)
        for loss, times in Counter(best - n for n, _ in options).items():
            if rank < d and loss <= slack:
                after[1:-rank, loss:] += times * ways[rank + 1 :, : slack + 1 - loss]
        if best <= slack:
            after[1:, best:] += ways[1:, : slack + 1 - best]
        ways, seen = after, seen + best
        ways[:, slack * seen // total + 1 :] = 0
    return nodes


def _search(
    field: FiniteField, choices: list[list[_Option]], d: int, t: int, budget: Budget
) -> set[tuple[int, ...]]:
    """The parameters at which options of total weight at least t hold.

    Against the heaviest option of every group, such a point loses at most `slack`. By the cycle
    lemma, going round the groups from some start it never loses more than its share of that.
    """
    bests = [options[0][0] for options in choices]
    total, slack = sum(bests), sum(bests) - t
    if slack < 0:
        return set()
    # Dependent columns can make the search smaller than expected, but hardly by this much.
    if _expected_nodes(choices, d, slack, 16 * budget.limit) > 16 * budget.limit:
        budget.spend(budget.limit + 1)
    weights = np.array([n for options in choices for n, _ in options])
    blocks = [rows for options in choices for _, rows in options]
    starts = np.cumsum([0, *map(len, blocks)])
    first_option = np.cumsum([0, *map(len, choices)]).tolist()

    # Each row is an affine form in the parameters still free; the last d give the point itself.
    everything = np.vstack([*blocks, np.eye(d, d + 1, dtype=field.dtype)])
    stack: list[tuple[int, int, int, Array, Array | None]]
    found, stack = set(), [(group, 0, 0, everything, None) for group in range(len(choices))]
    while stack:
        group, seen, lost, forms, substitution = stack.pop()
        budget.spend(1)
        if substitution is not None:
            budget.spend(forms.size * len(substitution) // _PRODUCTS_PER_STEP)
            forms = matmul(field, substitution, forms.T).T
        if forms.shape[1] == 1:
            failing = np.logical_or.reduceat(forms[: starts[-1], 0] != 0, starts[:-1])
            if weights[~failing].sum() >= t:
                found.add(tuple(forms[starts[-1] :, 0].tolist()))
            continue
        # No branch goes all the way round: t agreements leave one point, as t·m > l.
        best, following, settled = bests[group], (group + 1) % len(choices), False
        allowed = slack * (seen + best) // total - lost
        for option in range(first_option[group], first_option[group + 1]):
            loss = best - int(weights[option])
            if loss > allowed:
                break
            solutions = kernel(field, forms[starts[option] : starts[option + 1]])
            if len(solutions) and solutions[-1, -1]:
                stack.append((following, seen + best, lost + loss, forms, solutions))
                settled |= len(solutions) == forms.shape[1]
        if best <= allowed and not settled:
            stack.append((following, seen + best, lost + best, forms, None))
    return found


def prune_by_columns(
    code: LinearCode, W: AffineSubspace, received: Received, t: int, budget: Budget
) -> list[Array]:
    """A short list of points of W that has all those agreeing in at least t columns."""
    if W.dimension < 1:
        return list(W.points())
    found = _search(code.field, column_choices(code, W, received), W.dimension, t, budget)
    return [W.point(parameters) for parameters in found]
