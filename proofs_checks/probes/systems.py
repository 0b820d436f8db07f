"""Triangular systems that come from no word, against dense elimination."""

from __future__ import annotations

from functools import partial

import numpy as np

from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.subspaces import rows
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import AffineSubspace, EvaluationCode, FiniteField, Function, thresholds
from reference.decoding.folded import fast_solving, paper
from reference.decoding.folded.equation import InterpolationPolynomial, TriangularSystem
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


def equations_that_start_late(code: EvaluationCode, rng: Rng) -> Instances:
    """Each function of a message gets one Q. Their A_j form a triangular matrix, whose diagonal
    starts as late as a function of degree D can, and the rest as early. Dividing by powers of t
    then loses the most terms. Still the message is the only solution.

    Every system counts.
    """
    curve, message = code.tower, code.random_message(rng)
    one, x_e = (
        Function(curve, [1]),
        Function.coordinate(curve, 1 if curve.expands_at_infinity else curve.e),
    )
    late, early = (one, x_e**2) if curve.expands_at_infinity else (x_e**2, one)
    functions, D = code.message_functions(message), 2 * x_e.pole_order
    m, Qs = len(functions), []
    for i in range(m):
        A = [late * int(j == i) + early * int(j == i + 1) for j in range(m)]
        A_0 = -sum((A_j * f for A_j, f in zip(A, functions, strict=True)), start=0 * one)
        Qs.append(InterpolationPolynomial((A_0, *A), D))
    series = np.transpose([f.expand(code._linear().space.terms // m, code.l) for f in functions])
    # As in the decoder, the Q of least degree comes first.
    W = paper.solve(TriangularSystem.of(code._linear(), *Qs[::-1]))
    yield Instance(f"{Qs}", equal("W", rows(W), [series.ravel()]))


def _rows_of(table: Array, exponents: Array, s: int) -> Array:
    return np.asarray(table[exponents % len(table)])


def _solutions(field: FiniteField, system: Array) -> AffineSubspace:
    k = system.shape[1] - 1
    return AffineSubspace.solving(
        field, np.eye(k + 1, k, dtype=field.dtype), system.astype(field.dtype)
    )
