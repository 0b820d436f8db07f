"""Probes of the decoder that serve both towers."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import sympy

from proofs_checks.framework import Refuted, Rng, require
from proofs_checks.tools import least_s, positive, require_positive
from reference import (
    AffineSubspace,
    FoldedCode,
    Function,
    GarciaStichtenothTower,
    RiemannRochSpace,
    Tower,
    corrupt_columns,
)
from reference.decoding import radius
from reference.decoding.folded import fast_interpolation, fast_solving, paper
from reference.decoding.folded.equation import InterpolationPolynomial, TriangularSystem
from reference.decoding.received import Received
from reference.fields.field import Array
from reference.fields.linalg import rank


def usable_s(code: FoldedCode) -> list[int]:
    """The least, the default and the greatest s with a radius of 0 or more."""
    usable = [s for s in range(1, code.m + 1) if code.decoding_parameters(s).radius >= 0]
    return sorted({usable[0], code.s, usable[-1]})


def on_windows(code: FoldedCode, Q: InterpolationPolynomial, places: Array, y: Array) -> Array:
    """A_0(P) + Σ A_i(P)·y_i at the start P of each window, for rows of consecutive places."""
    F, width = code.tower.field, y.shape[1] - len(Q.A) + 2
    total = Q.A[0](places[:, :width])
    for i, A in enumerate(Q.A[1:]):
        total = F.add(total, F.mul(A(places[:, :width]), y[:, i : i + width]))
    return np.asarray(total)


def _interpolates(code: FoldedCode, method: str, choices: list[int], rng: Rng) -> int:
    for s in choices:
        word = code.tower.field.random(rng, code.N, code.m)
        D = (code.N * (code.m - s + 1) - code.k + (s - 1) * code.genus + 1) // (s + 1)
        Q = code.list_decode(word, s=s, method=method).Q
        require(len(Q.A) == s + 1 and any(Q.A), "Q is nonzero")
        require(max(A.pole_order for A in Q.A[1:]) <= D, "A_i lies in L(DP∞)")
        require(Q.A[0].pole_order <= D + code.l, "A_0 lies in L((D + l)P∞)")
        require(not on_windows(code, Q, code.places, word).any(), "Q vanishes on every window")
    return len(choices)


def q_from_the_dense_system(code: FoldedCode, rng: Rng) -> int:
    """For a random word, the kernel of the dense system gives a Q whose degrees and conditions
    are then checked by evaluation."""
    return _interpolates(code, "paper", [code.s], rng)


def q_from_a_reduced_basis(code: FoldedCode, rng: Rng) -> int:
    """The same for the least row of a reduced module basis, at several s."""
    return _interpolates(code, "fast", usable_s(code), rng)


def _at_the_radius(
    code: FoldedCode, rng: Rng
) -> Iterator[tuple[InterpolationPolynomial, Function]]:
    for s in usable_s(code):
        message = code.random_message(rng)
        word = corrupt_columns(code, code.encode(message), code.decoding_parameters(s).radius, rng)
        yield code.list_decode(word, s=s).Q, code.message_function(message)


def the_equation_in_the_ring(code: FoldedCode, rng: Rng) -> int:
    """With exactly t agreements, Q(f, f^(σ⁻¹), …) is multiplied out and is the zero function."""
    for Q, f in _at_the_radius(code, rng):
        require(not Q(f), "Q(f, f^(σ⁻¹), …) = 0")
    return len(usable_s(code))


def the_equation_at_every_place(code: FoldedCode, rng: Rng) -> int:
    """With exactly t agreements, the left side vanishes at all evaluation places, also those of
    the wrong columns. They outnumber its poles."""
    orbits = code.tower.orbits()
    for Q, f in _at_the_radius(code, rng):
        around = np.concatenate([orbits, orbits[:, : len(Q.A) - 2]], axis=1)
        require(Q.D + code.l < code.tower.evaluation_place_count, "the places suffice")
        require(not on_windows(code, Q, around, f(around)).any(), "it vanishes everywhere")
    return len(usable_s(code))


def equation_solved_by(code: FoldedCode, messages: Array) -> InterpolationPolynomial:
    """The Q that holds on messages[0] + span(messages[1:]): a determinant in the shifts by σ."""
    f, *g = map(code.message_function, messages)
    s = len(messages)

    @cache
    def minor(rows: tuple[int, ...]) -> Function:
        total = Function(code.tower, [0 if rows else 1])
        for i, row in enumerate(rows):
            term = g[len(rows) - 1].sigma(-row) * minor(rows[:i] + rows[i + 1 :])
            total = total - term if i % 2 else total + term
        return total

    A = [minor(tuple(j for j in range(s) if j != i)) for i in range(s)]
    A = [-A_i if i % 2 else A_i for i, A_i in enumerate(A)]
    A_0 = InterpolationPolynomial((Function(code.tower, []), *A), 0)(f)
    return InterpolationPolynomial((-A_0, *A), (s - 1) * code.l)


def solution_spaces(code: FoldedCode, Q: InterpolationPolynomial) -> list[AffineSubspace]:
    """W by each of the two methods."""
    system = TriangularSystem.of(code._linear(), Q)
    return [paper.solve(system), fast_solving.solve(system)]


def subspaces_that_reach_the_bound(code: FoldedCode, rng: Rng) -> int:
    """Q is built to have s − 1 chosen directions among its solutions, for s = 2 and 3. Both solvers
    give one W, which holds them, has s − 1 dimensions in every period, and is (s, order)-periodic
    and no better, as Definition 1 shows from the bare subspace."""
    F, order = code.tower.field, code.tower.automorphism_order
    choices = range(2, min(3, order, code.k + 1) + 1) or range(1, 2)
    for s in choices:
        messages = np.triu(F.random(rng, s, code.k))
        messages[np.arange(1, s), np.arange(s - 1)] = 1
        W, other = solution_spaces(code, equation_solved_by(code, messages))
        require(other == W, "both solvers find the same W")
        require(AffineSubspace(F, messages[0], messages[1:]) <= W, "W holds the known solutions")
        reached = int((np.arange(code.k) % order < s - 1).sum())
        require(reached == W.dimension <= (s - 1) * -(-code.k // order), f"dim W is {reached}")
        require(least_s(W, order) == s, f"W is ({s}, {order})-periodic")
    return len(choices)


def subspaces_of_received_words(code: FoldedCode, rng: Rng) -> int:
    """For a codeword fixed by σ, with errors that are constant in a column, W holds the message,
    obeys the bounds, lies in the set that the decoder's U, C_i and v_i describe, and its matrix
    is block-Toeplitz."""
    F, order = code.tower.field, code.tower.automorphism_order
    fixed = (code.tower.expansion_origin(code.l) + np.arange(code.k)) % order == 0
    for s in usable_s(code):
        message = code.random_message(rng) * fixed
        word = code.encode(message)
        wrong = code.decoding_parameters(s).radius
        word[:wrong] = F.add(word[:wrong], rng.integers(1, code.q, (wrong, 1)))
        received = Received.from_word(F, code.N, code.m, word)
        D = code.decoding_parameters(s).D
        Q = fast_interpolation.Interpolation(code._linear(), received, s, D).least(D)
        system = TriangularSystem.of(code._linear(), Q)
        W, T = fast_solving.solve(system), system.matrix()
        require(message in W and W.dimension <= (s - 1) * -(-code.k // order), "W is small")
        require(least_s(W, order) <= s, f"W is ({s}, {order})-periodic")
        periodic = system.periodic_subspace()
        require(periodic.s <= s and periodic.as_affine() >= W, "U, C_i and v_i describe it")
        require((T[order:, order:] == T[:-order, :-order]).all(), "T is Toeplitz")
        require(code.k - rank(F, T) == W.dimension, "W is the solution set of T")
    return len(usable_s(code))


def _within_lemma_3_5(code: FoldedCode, A_0: Function, A_1: Function) -> InterpolationPolynomial:
    D = code.decoding_parameters(1).D
    require(A_0.pole_order <= D + code.l and A_1.pole_order <= D, "Q has the degrees of Lemma 3.5")
    return InterpolationPolynomial((A_0, A_1), D)


def empty_solution_set(code: FoldedCode) -> str:
    """A witness for Lemmas 3.7 and 6.5: a Q with no solutions and with ν(A_0) too small."""
    x_1, one = Function.coordinate(code.tower, 1), Function(code.tower, [1])
    A = (Function.of_pole_order(code.tower, code.l + 1), one)
    Q = _within_lemma_3_5(code, *(A if code.tower.expands_at_infinity else (one, x_1)))
    require(not TriangularSystem.of(code._linear(), Q).solvable, "A_0 vanishes less than A_1")
    everything = np.array(list(product(range(code.q), repeat=code.k)))
    require(all(Q(code.message_function(message)) for message in everything), "nothing solves it")
    return (
        f"On {code!r}, take Q = {Q}. The valuation of A_0 is below the proof's bound, and none of "
        f"the {len(everything)} messages is a solution. Nor is any for Q = 1, so the nonzero A_i "
        "must have i ≥ 1."
    )


def superset_of_the_solutions(code: FoldedCode) -> str:
    """A witness that the first k equations allow more than the true solutions."""
    x_1, one = Function.coordinate(code.tower, 1), Function(code.tower, [1])
    # In either case A_0 is 0 as far as the first k equations look.
    A_0, A_1 = (
        (one, x_1)
        if code.tower.expands_at_infinity
        else (x_1 ** (code.l // x_1.pole_order + 1), one)
    )
    Q = _within_lemma_3_5(code, A_0, A_1)
    # A_1·f = −A_0 would need a function f whose pole order is negative, or above l.
    require(not 0 <= A_0.pole_order - A_1.pole_order <= code.l, "no f in L(lP∞) solves it")
    require(solution_spaces(code, Q)[0].dimension == 0, "the first k equations have a solution")
    return f"On {code!r}, Q = {Q} has no solution in L(lP∞), yet its first k equations have one."


def too_many_equations(tower: Tower) -> str:
    """A witness against the count of Q in the proofs of Lemmas 3.7 and 6.5."""
    orders = RiemannRochSpace(tower, 2 * tower.evaluation_place_count).pole_orders
    for code in small_codes(tower):
        for found in map(code.decoding_parameters, range(1, code.m + 1)):
            s, D = found.s, found.D
            A_0, A_i = np.searchsorted(orders, [D + code.l, D], side="right")
            claimed = code.N * (code.m - s + 1) + s + 1
            if found.radius >= 0 and A_0 + s * A_i > claimed:
                return (
                    f"On {code!r} with s = {s}, D = {D} is below 2g − 1, and the possible Q "
                    f"number q^{A_0 + s * A_i}, not at most q^{claimed}."
                )
    raise Refuted("expected that some code has more Q than the proof counts")


def small_codes(tower: Tower) -> Iterator[FoldedCode]:
    """Every code on a small tower, shortest first."""
    order = tower.automorphism_order
    shapes = [
        (N, m) for m in range(1, order + 1) for N in range(1, tower.orbit_count * (order // m) + 1)
    ]
    for N, m in sorted(shapes, key=lambda shape: shape[0] * shape[1]):
        for k in range(1, N * m - 2 * tower.genus + 1):
            yield FoldedCode(tower, m, k, N)


def tau(N: int, m: int, k: int, s: int, genus_bound: int) -> Fraction:
    """The error fraction of (13) and (22), and of Theorems 5.1 and 6.7."""
    conditions = N * (m - s + 1)
    return Fraction(s, s + 1) * (1 - Fraction(k, conditions)) - Fraction(
        3 * genus_bound, conditions
    )


def tau_suffices_in_symbols(case: None, rng: Rng) -> int:
    """For all positive N, m − s + 1, k and s, and any bound G ≥ g ≥ 0 in place of the genus, an
    agreement of (1 − τ)N columns gives more than D + l zeros."""
    N, w, k, s = positive("N w k s")
    g, excess = sympy.symbols("g excess", nonnegative=True)
    fraction = s / (s + 1) * (1 - k / (N * w)) - 3 * (g + excess) / (N * w)
    D = (N * w - k + (s - 1) * g + 1) / (s + 1)
    require_positive((1 - fraction) * N * w - (D + k + 2 * g - 1), "the zeros outnumber D + l")
    return 1


def tau_within_the_radius(tower: Tower, rng: Rng) -> int:
    """For random N, m, k and s, the product's integer radius is at least ⌊τN⌋, and exceeds
    τN by no more than the genus term and two columns."""
    G = tower.r**tower.e if isinstance(tower, GarciaStichtenothTower) else tower.genus
    for _ in range(500):
        m = int(rng.integers(1, tower.automorphism_order + 1))
        N = int(rng.integers(1, tower.orbit_count * (tower.automorphism_order // m) + 1))
        k, s = int(rng.integers(1, N * m + 1)), int(rng.integers(1, m + 1))
        found = radius.parameters_at(N, m, k, tower.genus, s, N).radius
        require(tau(N, m, k, s, G) <= tau(N, m, k, s, tower.genus), "r^e bounds the genus")
        require(
            tau(N, m, k, s, tower.genus) * N // 1 <= found, f"radius {found} ≥ τN at {N, m, k, s}"
        )
        require(found <= tau(N, m, k, s, 0) * N + 2, f"radius {found} is near τN at {N, m, k, s}")
    return 500
