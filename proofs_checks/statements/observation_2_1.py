"""Observation 2.1: projections of periodic subspaces."""

from __future__ import annotations

import numpy as np

from proofs_checks.probes.subspaces import all_subspaces, least_s
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_most, equal, holds
from reference import AffineSubspace, FiniteField, PeriodicSubspace
from reference.fields.matrices.products import matmul


def projections_of_every_subspace(case: tuple[int, int, int], rng: Rng) -> Instances:
    """Every subspace of a tiny F_q^k, moved by a random offset: s comes from Definition 1, and
    prefixes are counted by listing the points. A case is (q, Δ, k), and a last block may be short.

    Non-trivial if 1 < s ≤ Δ, so that U is neither zero nor everything.
    """
    q, period, k = case
    F = FiniteField(q)
    for linear in all_subspaces(F, k):
        W = AffineSubspace(F, F.random(rng, linear.k), linear.basis)
        s, points = least_s(W, period), [tuple(y.tolist()) for y in W.points()]
        described = PeriodicSubspace.containing(W, period)
        comparisons = [
            equal("dim U + 1", described.s, s),
            holds("U, C_i and v_i describe it", described.as_affine() >= W),
        ]
        for i, end in enumerate([*range(period, k, period), k], start=1):
            prefixes, projection = {y[:end] for y in points}, W.projection(end)
            comparisons += [
                at_most(f"prefixes of {i} blocks", len(prefixes), q ** ((s - 1) * i)),
                holds(
                    "they are the projection",
                    prefixes == {tuple(y.tolist()) for y in projection.points()},
                ),
                at_most("its s", least_s(projection, period), s),
            ]
        yield Instance(f"basis {W.basis.tolist()}", *comparisons, trivial=not 1 < s <= period)


def projections_of_large_subspaces(case: tuple[int, int, int, int], rng: Rng) -> Instances:
    """Random subspaces built from U, C_i and v_i reach dimension (s − 1)i, by rank. A case is
    (q, s, Δ, b).

    Non-trivial from the second block on.
    """
    q, s, period, b = case
    F = FiniteField(q)
    U = np.hstack([np.eye(s - 1, dtype=int), F.random(rng, s - 1, period - s + 1)])
    C, v = [F.random(rng, period, i * period) for i in range(b)], F.random(rng, b, period)
    # The further row adds nothing to the span.
    periodic = PeriodicSubspace(F, period, np.vstack([U, F.sum(U)]), C, list(v))
    W, y = periodic.as_affine(), F.zeros(0)
    for i in range(1, b + 1):
        # Definition 1, for one point.
        shift = F.add(matmul(F, y[None], C[i - 1].T)[0], v[i - 1])
        y = np.concatenate([y, F.add(shift, matmul(F, F.random(rng, 1, s - 1), U)[0])])
        projection = W.projection(i * period)
        yield Instance(
            f"{i} blocks",
            at_most("dimension", projection.dimension, s * i),
            equal("dimension, against (s − 1)i", projection.dimension, (s - 1) * i),
            equal("its s, and the stated one", [least_s(projection, period), periodic.s], [s, s]),
            holds(
                "it has a point made by Definition 1", y in projection and (i < b or y in periodic)
            ),
            trivial=i == 1,
        )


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
                Cases([(3, 2, 3), (2, 2, 4), (2, 3, 4)], [(3, 2, 4), (2, 2, 6), (2, 3, 6)]),
            ),
            Probe(
                projections_of_large_subspaces,
                INSTANCES,
                Cases([(9, 3, 8, 5), (16, 4, 15, 6)], [(256, 6, 51, 10)]),
            ),
        ],
    ),
)
