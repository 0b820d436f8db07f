"""Dense linear algebra, enumeration and statistics that several checks share."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import numpy as np
import sympy

from proofs_checks.framework import Rng, require
from reference import AffineSubspace, FiniteField, PeriodicSubspace, Tower
from reference.fields.field import Array
from reference.fields.linalg import kernel, rank
from reference.fields.products import matmul
from reference.riemann_roch.evaluation import Evaluator
from reference.riemann_roch.expansions import basis_rows

SIGNIFICANCE = Fraction(1, 10**6)


def basis_values(tower: Tower, l: int, places: Array) -> Array:
    """The values of the product's basis of L(lP∞), a row for each function."""
    return Evaluator(tower, places.reshape(-1, tower.e), l)(basis_rows(tower, l))


def least_s(W: AffineSubspace, period: int) -> int:
    """The least s for which the bare subspace W is (s, period)-periodic.

    Two points with equal earlier blocks differ in the next block by an element of U, so U holds
    all such differences; and their span is enough, because the C_i and v_i are unrestricted.
    """
    field, U = W.field, W.field.zeros(0, period)
    for start in range(0, W.k, period):
        differences = matmul(field, kernel(field, W.basis[:, :start].T), W.basis)
        for row in differences[:, start : start + period]:
            # A short last block only has to lie in the projection of U.
            if rank(field, np.vstack([U[:, : len(row)], row])) > rank(field, U[:, : len(row)]):
                U = np.vstack([U, np.pad(row, (0, period - len(row)))])
    return len(U) + 1


def all_subspaces(field: FiniteField, k: int) -> Iterator[AffineSubspace]:
    """Every linear subspace of F_q^k, once."""
    for dimension in range(k + 1):
        for pivots in combinations(range(k), dimension):
            basis = np.eye(k, dtype=int)[list(pivots)]
            free = (np.arange(k) > np.array(pivots)[:, None]) & ~basis.any(axis=0)
            for entries in product(range(field.q), repeat=int(free.sum())):
                basis[free] = entries
                yield AffineSubspace(field, [0] * k, basis)


def periodic_through(
    field: FiniteField, point: Array, period: int, s: int, rng: Rng
) -> AffineSubspace:
    """A random (s, period)-periodic subspace, as large as can be, that contains `point`."""
    U = _full_rank(field, s - 1, period, rng)
    starts = range(0, len(point), period)
    C = [field.random(rng, period, start) for start in starts]
    linear = PeriodicSubspace(field, period, U, C, [[0] * period] * len(C)).as_affine()
    return AffineSubspace(field, point, linear.basis)


def _full_rank(field: FiniteField, height: int, width: int, rng: Rng) -> Array:
    while rank(field, matrix := field.random(rng, height, width)) < height:
        pass
    return matrix


def upper_tail(n: int, p: Fraction, count: int) -> Fraction:
    """The exact probability of at least `count` successes in n trials."""
    a, b = p.numerator, p.denominator - p.numerator
    term, below = b**n, 0
    for i in range(min(count, n + 1)):
        below += term
        term = term * (n - i) * a // ((i + 1) * b)
    return 1 - Fraction(below, p.denominator**n)


def require_frequency(
    count: int, n: int, p: Fraction, event: str, *, at_most: bool = False
) -> None:
    """An exact binomial test. It rejects a true probability once in a million runs or less."""
    plausible = upper_tail(n, p, count) >= SIGNIFICANCE / 2
    plausible &= at_most or 1 - upper_tail(n, p, count + 1) >= SIGNIFICANCE / 2
    bound = "at most " * at_most
    require(
        plausible,
        f"{event} has probability {bound}{float(p):.3g}, but it came {count} times in {n}",
    )


def positive(names: str) -> Any:
    """Positive sympy symbols."""
    return sympy.symbols(names, positive=True)


def require_equal(left: Any, right: Any, claim: str) -> None:
    """An identity in symbols."""
    require(sympy.simplify(left - right) == 0, claim)


def require_positive(expression: Any, claim: str, *, or_zero: bool = False) -> None:
    """A rational function of signed symbols whose expanded form shows its sign."""
    numerator, denominator = map(sympy.expand, sympy.fraction(sympy.together(expression)))
    sign = numerator.is_nonnegative if or_zero else numerator.is_positive
    require(sign and denominator.is_positive, claim)
