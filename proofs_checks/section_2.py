"""Section 2: periodic subspaces."""

from __future__ import annotations

from proofs_checks.framework import EXHAUSTIVE, INSTANCES, Cases, Check, Probe, Rng, require
from proofs_checks.tools import all_subspaces, least_s, periodic_through
from reference import FiniteField, PeriodicSubspace


def projections_of_every_subspace(case: tuple[int, int, int], rng: Rng) -> int:
    """Every subspace of a tiny F_q^(bΔ): s comes from Definition 1, and prefixes are counted by
    listing the points."""
    (q, period, b), count = case, 0
    for W in all_subspaces(FiniteField(q), b * period):
        s, points = least_s(W, period), [tuple(y.tolist()) for y in W.points()]
        require(PeriodicSubspace.containing(W, period).s == s, "both ways to find U agree")
        for i in range(1, b + 1):
            prefixes, projection = {y[: i * period] for y in points}, W.projection(i * period)
            require(len(prefixes) == projection.size <= q ** ((s - 1) * i), "few prefixes exist")
            require(least_s(projection, period) <= s, "a projection is periodic")
        count += 1
    return count


def projections_of_large_subspaces(case: tuple[int, int, int, int], rng: Rng) -> int:
    """Random subspaces built from U, C_i and v_i reach dimension (s − 1)i, by rank."""
    q, s, period, b = case
    field = FiniteField(q)
    W = periodic_through(field, field.random(rng, b * period), period, s, rng)
    for i in range(1, b + 1):
        projection = W.projection(i * period)
        require(projection.dimension == (s - 1) * i, f"{i} blocks have dimension {(s - 1) * i}")
        require(least_s(projection, period) == s, "a projection is periodic")
    return b


CHECKS = (
    Check(
        "observation-2.1",
        "2",
        "The first i blocks of an (s, Δ)-periodic subspace form an (s, Δ)-periodic subspace of "
        "dimension at most s·i.",
        [
            Probe(
                projections_of_every_subspace,
                EXHAUSTIVE,
                Cases([(2, 2, 2), (3, 2, 2)], [(2, 2, 3), (2, 3, 2)]),
            ),
            Probe(
                projections_of_large_subspaces,
                INSTANCES,
                Cases([(9, 3, 8, 5), (16, 4, 15, 6)], [(256, 6, 51, 10)]),
            ),
        ],
    ),
)
