"""Triangular systems that come from no word, against dense elimination."""

from __future__ import annotations

from functools import partial

import numpy as np

from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.subspaces import rows
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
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
    for _ in range(8):
        system, equations, design = _drawn_system(field, rng)
        T, a_0 = equations[:, :-1], equations[:, -1]
        W = _solutions(field, equations)
        found = _by_the_paper(system, T, W)
        if design is not None:
            W = _solutions(field, np.vstack([equations, _equations_of(design)]))
        bounds = [20, 2 * len(T) ** 2, 40]
        for size, entries, terms in rng.integers([1, 1, 0], bounds, (2, 3)).tolist():
            with thresholds.forced(
                equations_in_a_block=size, matrix_entries=entries, terms_worth_a_transform=terms
            ):
                found.append(equal("W", rows(fast_solving.solve(system, None, design)), rows(W)))
        yield Instance(f"{T.tolist()}, {a_0.tolist()}", *found, trivial=W.dimension < 1)


def _drawn_system(
    field: FiniteField, rng: Rng
) -> tuple[TriangularSystem, Array, SubspaceDesign | None]:
    """The system, its dense matrix with the constants in the last column, and perhaps a design."""
    plain = PlainField(field)
    period, blocks, s, origin = rng.integers([3, 2, 2, -9], [7, 6, 5, 9]).tolist()
    k = period * blocks
    table = field.random(rng, period, s)
    a = field.random(rng, s, k)
    # The diagonal is the first factor. Further equations may be about no free coefficient.
    table[:, 0] *= rng.random(period) < 0.6
    a[:, 0] = np.eye(s, dtype=int)[0]
    a[:, 1:] *= rng.random(k - 1) < rng.random()
    lag = np.arange(k)[:, None] - np.arange(k)
    T = np.tril(plain.matmul(table, a)[(origin + np.arange(k)) % period, lag])
    design = SubspaceDesign(field, k, period, 1, 1, 1) if rng.integers(2) else None
    if design is None:
        f = field.random(rng, k)
    else:
        f = design.encode(field.random(rng, design.message_length))
    # In one system of three, f misses one equation.
    missed = (np.arange(k) == rng.integers(3 * k)).astype(int)
    a_0 = plain.sub(missed, plain.matmul(T, f))
    powers = partial(_rows_of, table.astype(field.dtype))
    system = TriangularSystem(
        field, powers, period, origin, a_0.astype(field.dtype), a.astype(field.dtype), True
    )
    return system, np.column_stack([T, a_0]), design


def _by_the_paper(system: TriangularSystem, T: Array, W: AffineSubspace) -> list[Comparison]:
    periodic = system.periodic_subspace()
    spanning = [] if W.is_empty else [W.offset, *W.field.add(W.offset, W.basis)]
    zeros_in_a_period = np.count_nonzero(T.diagonal()[: system.period] == 0)
    return [
        equal("matrix", system.matrix(), T),
        equal("W by the paper", rows(paper.solve(system)), rows(W)),
        equal("dim U", len(periodic.U), zeros_in_a_period),
        holds("W is periodic", [x in periodic for x in spanning]),
    ]


def _equations_of(design: SubspaceDesign) -> Array:
    """Those that its members satisfy, with a last column of zeros."""
    members = [design.encode(x) for x in np.eye(design.message_length, dtype=int)]
    checks = kernel(design.field, np.array(members, design.field.dtype))
    return np.column_stack([checks, np.zeros_like(checks[:, 0])])


def equations_that_start_late(code: EvaluationCode, rng: Rng) -> Instances:
    """Each function of a message gets one Q. Their A_j form a triangular matrix, whose diagonal
    starts as late as a function of degree D can, and the rest as early. Dividing by powers of t
    then loses the most terms. Still the message is the only solution.

    Every system counts.
    """
    curve, message = code.tower, code.random_message(rng)
    one = Function(curve, [1])
    x_e = Function.coordinate(curve, 1 if curve.expands_at_infinity else curve.e)
    late, early = (one, x_e**2) if curve.expands_at_infinity else (x_e**2, one)
    functions = code.message_functions(message)
    D = 2 * x_e.pole_order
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
    """The x with system·(x, 1) = 0, by plain elimination."""
    plain, k = PlainField(field), system.shape[1] - 1
    form = plain.echelon_form(system)
    pivots = (form != 0).argmax(axis=1)
    if k in pivots:
        return AffineSubspace.empty(field, k)
    # Row j is the solution of the homogeneous system with a 1 in the free column j.
    rows = np.eye(k + 1, dtype=int)
    rows[:, pivots] = plain.sub(0, form.T)
    *directions, offset = np.delete(rows, pivots, axis=0)[:, :k].tolist()
    return AffineSubspace(field, offset, directions)
