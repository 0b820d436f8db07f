"""A reduced basis of the vectors v over F_p[x] with Σ v_i·r_i = 0 at given points, by divide and
conquer (Beckermann and Labahn). `ReducedBasis` is the plain route, one point at a time.

A matrix has the shape (rows, columns, terms). The r_i, or *residuals*, are a matrix of one column.
"""

from __future__ import annotations

from functools import reduce

import numpy as np

from reference import thresholds
from reference.fields.arrays import pad
from reference.fields.field import Array, FiniteField
from reference.fields.kernel import WordKernel
from reference.fields.rings.polynomial_arrays import trimmed
from reference.fields.rings.prime_polynomials import PointTree, Ring, in_flint
from reference.progress import Progress


class InterpolationBasis:
    """The basis is the product of `factors`, last first, and row i has the weight weights[i].

    It starts as the identity, with the given weights; x adds 1 to a weight. The last factors are
    never multiplied out, because only a few rows are wanted.
    """

    def __init__(self, ring: Ring, weights: list[int]) -> None:
        self.ring, self.weights, self.factors = ring, np.array(weights, np.int64), list[Array]()

    def impose(self, tree: PointTree, residuals: Array, progress: Progress | None = None) -> None:
        """Keep the vectors that vanish at the tree's points, given the starting rows' residuals. A
        point that stands n times asks for a zero of order n."""
        for P in self.factors:
            residuals = self.ring.product(P, residuals)
        digits = self.ring.digits(residuals[:, 0], tree.product)[:, None]
        self.factors += self._factors_for(tree, 0, digits, progress)

    def on_starting_rows(self, scalars: Array) -> Array:
        """A combination of the present rows, as one of the starting rows: (columns, terms)."""
        return np.asarray(reduce(self._product, reversed(self.factors), scalars[None, :, None])[0])

    def _product(self, P: Array, Q: Array) -> Array:
        return trimmed(self.ring.product(P, Q))

    def _factors_for(
        self, tree: PointTree, start: int, digits: Array, progress: Progress | None
    ) -> list[Array]:
        """Meet half of the conditions, see what that leaves of the others, and meet those.

        There are n of them from `start` on, and the digits are those of r/Π(x − α) over these.
        """
        ring, n = self.ring, digits.shape[2]
        if n <= thresholds.now().conditions_in_a_leaf:
            if progress is not None:
                progress("interpolating", start + n, tree.count)
            points, G = tree.points[start : start + n], tree.over(start, start + n)
            return [point_by_point(ring.field, points, G, digits[:, 0], self.weights)]
        half = 1 << (n - 1).bit_length() - 1
        on_first = ring.multiply(tree.over(start + half, start + n), digits[:, 0], n - half, n)
        first = self._factors_for(tree, start, on_first[:, None], progress)
        # From the last factor on, so that each product is of two matrices of about one degree.
        P = reduce(self._product, reversed(first))
        # P cancels the first half of the points from the denominator.
        on_second = ring.product(P, digits, half, n)
        return [P, *self._factors_for(tree, start + half, on_second, progress)]


def point_by_point(
    field: FiniteField, points: Array, G: Array, digits: Array, weights: Array
) -> Array:
    """The basis for a few points, with G = Π(x − α). The weights are updated in place."""
    (size, n), kernel = digits.shape, field.unchecked.kernel
    # A row (v_0, v_1, …) is held as the one polynomial Σ X^j·v_j(X^size).
    rows = pad(np.eye(size, dtype=field.dtype), (0, n * size))
    if isinstance(kernel, WordKernel):
        kernel.point_by_point(points, digits.copy(), rows, weights)
    else:
        _in_turn(field.p, points, G, digits, rows, weights)
    return trimmed(rows.reshape(size, n + 1, size).swapaxes(1, 2))


def _in_turn(p: int, points: Array, G: Array, digits: Array, rows: Array, weights: Array) -> None:
    """The lightest row that misses a point clears the others, and is multiplied by x − α. Then
    x − α is cancelled from all the residuals, so a repeated point asks for a further zero."""
    (size, n), (x, denominator) = digits.shape, in_flint(p, [np.array([0, 1]), G])
    residuals = [(f * denominator).right_shift(n) for f in in_flint(p, digits)]
    v = in_flint(p, rows[:, :size])
    for alpha in points.tolist():
        linear = x - alpha
        divided = [divmod(r, linear) for r in residuals]
        misses = {i: rest[0] for i, (_, rest) in enumerate(divided) if not rest.is_zero()}
        before, residuals = residuals, [quotient for quotient, _ in divided]
        if misses:
            pivot = min(misses, key=weights.__getitem__)
            scale = 1 / misses.pop(pivot)
            for i, miss in misses.items():
                v[i] -= v[pivot] * (factor := miss * scale)
                residuals[i] -= residuals[pivot] * factor
            v[pivot], residuals[pivot] = v[pivot].left_shift(size) - v[pivot] * alpha, before[pivot]
            weights[pivot] += 1
    for row, found in zip(rows, v, strict=True):
        row[: found.length()] = list(map(int, found.coeffs()))
