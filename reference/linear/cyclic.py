"""Reed–Solomon codes that are given by the roots of their codewords, as evaluation codes."""

from __future__ import annotations

import numpy as np

from reference.fields.field import Array, FiniteField


def points(field: FiniteField, beta: int, N: int) -> Array:
    """x_i = β^(N−1−i), since symbol i is the coefficient of X^(N−1−i)."""
    return field.unchecked.power(beta, np.arange(N)[::-1])


def parity_checks(field: FiniteField, x: Array, first_root: int, count: int) -> Array:
    """Row j holds the x_i^(first_root + j), so it gives a word's value at β^(first_root + j)."""
    F = field.unchecked
    return F.mul(field.power(x, first_root), F.power(x, np.arange(count)[:, None]))


def multipliers(field: FiniteField, beta: int, N: int, first_root: int) -> Array:
    """v_i = 1/(x_i^first_root·Π_(j≠i)(x_i − x_j)).

    Σ_i h(x_i)/Π_(j≠i)(x_i − x_j) is the coefficient of x^(N−1) in h, for h of degree below N. So
    the word v_i·f(x_i) passes check j whenever x^j·f has degree below N − 1.
    """
    F, x, steps = field.unchecked, points(field, beta, N), np.arange(1, N)
    # x_i − x_j = x_i·(1 − β^(i−j)), with i − j from 1 to i and from −1 to −(N − 1 − i).
    before, after = (F.running_products(F.sub(1, F.power(beta, d))) for d in (steps, -steps))
    return F.inv(F.mul(field.power(x, first_root + N - 1), F.mul(before, after[::-1])))
