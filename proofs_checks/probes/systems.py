"""Triangular systems that come from no code, against dense elimination."""

from __future__ import annotations

from functools import partial

import numpy as np

from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.subspaces import rows
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import AffineSubspace, FiniteField, thresholds
from reference.decoding.folded import fast_solving, paper
from reference.decoding.folded.equation import TriangularSystem
from reference.evasive.design import SubspaceDesign
from reference.fields.field import Array
from reference.fields.matrices.linalg import kernel


def drawn_systems(q: int, rng: Rng) -> Instances:
    """A triangular system is drawn with many zeros on its diagonal, and mostly with a solution.
    With blocks of any size, by matrices or by polynomials, the solvers find what dense elimination
    finds. So they do within a design. A case is q.

    Non-trivial if W has more than one point.
    """
    field = FiniteField(q)
    plain = PlainField(field)
    for _ in range(8):
        period, blocks, s, origin = rng.integers([3, 2, 2, -9], [7, 6, 5, 9]).tolist()
        k, table, a = (
            period * blocks,
            field.random(rng, period, s),
            field.random(rng, s, period * blocks),
        )
        # The diagonal is the first factor. Further equations may be about no free coefficient.
        table[:, 0] *= rng.random(period) < 0.6
        a[:, 0], a[:, 1:] = np.eye(s, dtype=int)[0], a[:, 1:] * (rng.random(k - 1) < rng.random())
        B, lag = plain.matmul(table, a), np.arange(k)[:, None] - np.arange(k)
        T = B[(origin + np.arange(k)) % period, lag] * (lag >= 0)
        design = SubspaceDesign(field, k, period, 1, 1, 1) if rng.integers(2) else None
        f = (
            field.random(rng, k)
            if design is None
            else design.encode(field.random(rng, design.message_length))
        )
        a_0 = plain.sub((np.arange(k) == rng.integers(3 * k)).astype(int), plain.matmul(T, f))
        system = TriangularSystem(
            field,
            partial(_rows_of, table.astype(field.dtype)),
            period,
            origin,
            a_0.astype(field.dtype),
            a.astype(field.dtype),
            True,
        )
        W = _solutions(field, np.column_stack([T, a_0]))
        periodic = system.periodic_subspace()
        found = [
            equal("matrix", system.matrix(), T),
            equal("W by the paper", rows(paper.solve(system)), rows(W)),
            equal("dim U", len(periodic.U), np.count_nonzero(table[:, 0] == 0)),
            holds(
                "W is periodic",
                W.is_empty or [x in periodic for x in (W.offset, *field.add(W.offset, W.basis))],
            ),
        ]
        if design is not None:
            checks = kernel(
                field,
                np.array(
                    [design.encode(x) for x in np.eye(design.message_length, dtype=int)],
                    field.dtype,
                ),
            )
            W = _solutions(
                field,
                np.vstack([np.column_stack([T, a_0]), np.column_stack([checks, 0 * checks[:, 0]])]),
            )
        for size, entries, terms in rng.integers([1, 1, 0], [20, 2 * k * k, 40], (2, 3)).tolist():
            with thresholds.forced(
                equations_in_a_block=size, matrix_entries=entries, terms_worth_a_transform=terms
            ):
                found.append(equal("W", rows(fast_solving.solve(system, None, design)), rows(W)))
        yield Instance(f"{T.tolist()}, {a_0.tolist()}", *found, trivial=W.dimension < 1)


def _rows_of(table: Array, exponents: Array, s: int) -> Array:
    return np.asarray(table[exponents % len(table)])


def _solutions(field: FiniteField, system: Array) -> AffineSubspace:
    k = system.shape[1] - 1
    return AffineSubspace.solving(
        field, np.eye(k + 1, k, dtype=field.dtype), system.astype(field.dtype)
    )
