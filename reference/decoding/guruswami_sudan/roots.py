"""The roots f of Q, from the expansions that the folded decoder uses too (Roth and Ruckenstein).

Write Q and f as power series in t. Once Q is divided by as high a power of t as it allows, f_0 is
a root of Q(0, Y). Putting f_0 + t·Y for Y then leaves the same problem for f_1, and so on.
"""

from __future__ import annotations

import numpy as np

from reference.decoding.guruswami_sudan.sizes import Sizes
from reference.fields import polynomials
from reference.fields.field import Array, FiniteField
from reference.fields.products import matmul
from reference.fields.series import shifted
from reference.linear.spaces import FunctionSpace
from reference.progress import Progress, steps


def series_roots(
    space: FunctionSpace, Q: Array, sizes: Sizes, terms: int, progress: Progress | None = None
) -> Array:
    """Rows f_0, …, f_(terms−1), among them the expansion in `space` of each root of Q that has
    the pole order and the grade of `sizes`. There are at most as many as its list size."""
    coefficients, field, tower = sizes.coefficients, space.field, space.tower
    origin, period = tower.expansion_origin(coefficients.l), coefficients.period
    # f = t^(origin + first)·F(t^period), and the search is for the series F.
    first = (coefficients.grade - origin) % period
    positions = (
        np.arange(first, coefficients.l + 1, period) + origin - tower.expansion_origin(space.l)
    )
    positions = positions[positions < terms]

    # Row j: the coefficient of F^j in Q(f), from the lowest exponent that Q(f) can have.
    shifts = (origin + first) * np.arange(len(Q))
    margin = -min(int(shifts.min()), 0)
    expansions = space.expand(Q, sizes.series_terms)
    rows = shifted(expansions, margin + shifts, margin + sizes.degree + 1)[:, margin:]
    # Q(f) has the grade 0.
    rows = rows[:, -tower.expansion_origin(sizes.degree) % period :: period]

    found = _power_series_roots(field, rows, len(positions), progress)
    series = field.zeros(len(found), terms)
    series[:, positions] = found
    return series


def _power_series_roots(
    field: FiniteField, rows: Array, terms: int, progress: Progress | None
) -> Array:
    """The first `terms` coefficients of the roots of Σ_j rows[j](t)·Y^j, and perhaps of others.

    The rows are long enough. Each step divides by at most t^j, where row j is the last that is not
    zero, and that row starts at least j·(terms − 1) coefficients before the end.
    """
    F, choose = field.unchecked, polynomials.binomials(field, len(rows)).T
    gaps = np.maximum(np.arange(len(rows)) - np.arange(len(rows))[:, None], 0)
    branches: list[tuple[list[int], Array]] = [([], rows)]
    for done in steps(range(terms), "finding roots", progress):
        longer = []
        for prefix, Q in branches:
            Q = Q[:, Q.any(axis=0).argmax() :]
            # No later step divides by more than t^d, where d is the degree of Q(0, Y).
            d = int(np.flatnonzero(Q[:, 0])[-1])
            Q = Q[:, : d * (terms - done) + 1]
            for root in polynomials.roots(field, Q[:, 0]).tolist():
                moved = matmul(field, F.mul(choose, F.power(root, gaps)), Q)  # Q(t, root + Y)
                longer.append(([*prefix, root], shifted(moved, np.arange(len(Q)), Q.shape[1])))
        branches = longer
    return np.array([prefix for prefix, _ in branches], field.dtype).reshape(len(branches), terms)
