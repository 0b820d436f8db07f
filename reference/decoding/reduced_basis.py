"""A reduced basis of the F_q[x_1]-module of vectors that meet linear conditions at places.

This is the iteration of Kötter and of Beckermann and Labahn, taking all conditions over one
value α of x_1 in one step.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from reference.fields.field import Array, FiniteField
from reference.fields.linalg import other_columns, rref
from reference.fields.products import matmul
from reference.progress import Progress, steps


@dataclass(frozen=True)
class _Step:
    """Rows `others` gained `multiples` of rows `pivots`, which were then multiplied by x_1 − α."""

    alpha: int
    pivots: Array
    others: Array
    multiples: Array
    least_weight: int


class ReducedBasis:
    """The rows of weight at most `bound` in a reduced basis.

    The module starts free, on rows with the given weights; x_1 adds `rank` to a weight. Only the
    rows' residuals are updated. The rows themselves are recovered afterwards from the recorded
    steps, and only those that are asked for.
    """

    def __init__(self, field: FiniteField, rank: int, weights: Array, bound: int) -> None:
        self.field, self.rank, self.weights, self.bound = field, rank, weights.copy(), bound
        self._least_start = int(weights.min())
        self._steps: list[_Step] = []

    def impose(
        self, alphas: Array, residuals: Array, pivot_rows: int, progress: Progress | None = None
    ) -> int:
        """Impose conditions while only the first `pivot_rows` rows grow, and return how many.

        Entry [i, c] of `residuals`, which is updated in place, is how far row i is from meeting
        condition c. That lies over x_1 = alphas[c], and `alphas` ascends.
        """
        field = self.field
        F = field.unchecked
        starts = np.flatnonzero(np.diff(alphas, prepend=-1)).tolist()
        fibres = list(zip(starts, [*starts[1:], len(alphas)], strict=False))
        for start, stop in steps(fibres, "interpolating", progress):
            # A row is only ever changed by lighter ones, so rows beyond the bound can be dropped.
            rows = self.rows_up_to(self.bound)
            form, found = rref(field, residuals[rows, start:stop].T)
            if not len(found):
                continue
            if rows[found].max() >= pivot_rows:
                return int(start)
            rest = other_columns(len(rows), found)
            pivots, others, multiples = rows[found], rows[rest], F.neg(form[:, rest].T)
            ahead = residuals[pivots, stop:]
            change = matmul(field, multiples, ahead)
            residuals[others, stop:] = F.add(residuals[others, stop:], change)
            residuals[pivots, stop:] = F.mul(ahead, F.sub(alphas[stop:], alphas[start]))
            least = int(self.weights[rows[0]])
            self._steps.append(_Step(int(alphas[start]), pivots, others, multiples, least))
            self.weights[pivots] += self.rank
        return len(alphas)

    def rows_up_to(self, bound: int) -> Array:
        """The rows of weight at most `bound`, lightest first."""
        rows = np.argsort(self.weights, kind="stable")
        return rows[self.weights[rows] <= bound]

    def on_starting_rows(self, vectors: Array, weight: int) -> Array:
        """Rewrite vectors of at most this weight from the present rows to the starting ones.

        Entry [n, i, a], before and after, is the coefficient of x_1^a·(row i) in vector n.
        """
        field, count = self.field, len(vectors)
        F = field.unchecked
        v = field.zeros(len(self.weights), (weight - self._least_start) // self.rank + 1, count)
        v[:, : vectors.shape[2]] = vectors.transpose(1, 2, 0)[:, : v.shape[1]]
        for step in reversed(self._steps):
            if step.least_weight > weight:
                continue
            terms = (weight - step.least_weight) // self.rank + 1
            old = v[step.pivots, :terms]
            others = v[step.others, :terms].reshape(len(step.others), terms * count)
            new = matmul(field, step.multiples.T, others).reshape(old.shape)
            new = F.sub(new, F.mul(old, step.alpha))
            new[:, 1:] = F.add(new[:, 1:], old[:, :-1])
            v[step.pivots, :terms] = new
        return v.transpose(2, 0, 1)
