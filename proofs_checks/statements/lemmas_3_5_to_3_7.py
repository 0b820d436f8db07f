"""Lemmas 3.5 to 3.7, with (6) to (8) and (13): list decoding on the Hermitian tower."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from proofs_checks.probes import equations, interpolation, lists, named_spaces, radii, systems
from proofs_checks.probes.cases import (
    GS,
    HERMITIAN_DECODABLE,
    HERMITIAN_LISTS,
    HERMITIAN_MANY_BLOCKS,
    HERMITIAN_TOWERS,
    H,
    Line,
    each_code,
)
from proofs_checks.probes.radii import unknowns
from proofs_checks.probes.symbols import is_positive, nonnegative, positive, vanishes
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Instances,
    Probe,
    Refuted,
    Rng,
    require,
)
from proofs_checks.running.instances import Instance, above, at_least, at_most, equal
from reference import FoldedCode, Function, RiemannRochSpace, Tower
from reference.decoding.folded.equation import InterpolationPolynomial
from reference.decoding.radius import DecodingParameters


def count_in_symbols(case: None, rng: Rng) -> Instances:
    """For any D, the two counts in (8) agree. With D the quotient in (7) less a remainder of at
    most s/(s + 1), they exceed the number n of conditions."""
    n, k, s = positive("n k s")
    g, spare = nonnegative("g spare")
    D = (n - k + (s - 1) * g + 1 - (s - spare)) / (s + 1)
    second = (s + 1) * (D + 1) - (s - 1) * g - 1 + k
    yield Instance(
        "",
        vanishes("the difference of the counts", unknowns(D, k, s, g) - second),
        is_positive("unknowns less conditions", unknowns(D, k, s, g) - n),
    )


def no_lower_degree_in_symbols(case: None, rng: Rng) -> Instances:
    """With D at least 1 below the quotient in (7), the count in (8) is at most the number n of
    conditions."""
    n, k, s = positive("n k s")
    g, less = nonnegative("g less")
    D = (n - k + (s - 1) * g + 1) / (s + 1) - 1 - less
    yield Instance(
        "", is_positive("conditions less unknowns", n - unknowns(D, k, s, g), or_zero=True)
    )


def _every_choice(tower: Tower) -> Iterator[tuple[FoldedCode, DecodingParameters, str]]:
    for code in each_code(tower):
        for s in range(1, code.m + 1):
            about = f"N = {code.N}, m = {code.m}, k = {code.k}, s = {s}"
            yield code, code.decoding_parameters(s), about


def least_degree_for_every_code(tower: Tower, rng: Rng) -> Instances:
    """For every code and s on a small tower, a search for the least D that satisfies (8) finds the
    product's D.

    Non-trivial if s > 1 and the radius is 0 or more.
    """
    for code, found, about in _every_choice(tower):
        conditions, D = code.N * (code.m - found.s + 1), -code.k - 1
        while unknowns(D, code.k, found.s, code.genus) <= conditions:
            D += 1
        yield Instance(about, equal("D", found.D, D), trivial=found.s == 1 or found.radius < 0)


def true_dimensions_for_every_code(tower: Tower, rng: Rng) -> Instances:
    """For every code and s on a small tower, the computed bases give Q more coefficients than there
    are conditions.

    Non-trivial if s > 1 and the radius is 0 or more.
    """
    orders = RiemannRochSpace(tower, 2 * tower.evaluation_place_count).pole_orders
    for code, found, about in _every_choice(tower):
        s, D = found.s, found.D
        A_0, A_i = np.searchsorted(orders, [D + code.l, D], side="right")
        yield Instance(
            about,
            above("coefficients, against the conditions", A_0 + s * A_i, code.N * (code.m - s + 1)),
            at_least(
                "coefficients, against (8)", A_0 + s * A_i, unknowns(D, code.k, s, code.genus)
            ),
            trivial=s == 1 or found.radius < 0,
        )


def misprinted_conditions() -> str:
    code = FoldedCode(H(4, 2), m=5, k=1)
    one, zero = Function(code.tower, [1]), Function(code.tower, [])
    Q, word = InterpolationPolynomial((zero, one, zero), 0), code.encode([1])
    as_printed = InterpolationPolynomial((Q.A[0], Q.A[2], Q.A[2]), 0)
    require(not interpolation.on_windows(code, as_printed, code.places, word).any(), "(6) is met")
    require(Q(code.message_function([1])), "Lemma 3.6 fails")
    return (
        "With s = 2 the printed conditions never mention A_1, so Q = Y_1 meets them for every "
        "word; but Q(f, f^(σ⁻¹)) = f is not 0 for the nonzero codeword that was received."
    )


def zeros_outnumber_poles(tower: Tower, rng: Rng) -> Instances:
    """For every code and s on a small tower, t is the least number of columns whose m − s + 1
    zeros each outnumber D + l.

    Non-trivial if s > 1 and the radius is 0 or more.
    """
    for code, found, about in _every_choice(tower):
        windows, poles = code.m - found.s + 1, found.D + code.l
        yield Instance(
            about,
            above("zeros of t columns", found.t * windows, poles),
            at_most("zeros of t − 1 columns", (found.t - 1) * windows, poles),
            equal("radius", found.radius, code.N - found.t),
            trivial=found.s == 1 or found.radius < 0,
        )


def misprinted_window_count() -> str:
    for code in each_code(H(4, 2)):
        found = code.decoding_parameters(1)
        if found.radius >= 0 and 0 < found.t * (code.m - 2) <= found.D + code.l:
            return (
                f"For r = 4, e = 2, N = {code.N}, m = {code.m}, k = {code.k} and s = 1, t = "
                f"{found.t} meets the lemma's hypothesis, but t(m − s − 1) = "
                f"{found.t * (code.m - 2)} is not above D + l = {found.D + code.l}."
            )
    raise Refuted("expected that the printed inequality fails somewhere")


def empty_W() -> str:
    return equations.empty_solution_set(FoldedCode(H(4, 2), m=1, k=1))


def more_Q() -> str:
    return equations.too_many_equations(H(4, 2))


SMALL_TOWERS = Cases([Line(13), H(3, 2)], [H(4, 2), H(3, 3)])
LONG_TOWERS = replace(
    HERMITIAN_TOWERS, quick=[H(5, 2), H(16, 2), H(16, 3)], deep=[H(64, 4), H(256, 5)]
)
INTERPOLATING = [
    Probe(interpolation.q_from_the_dense_system, INSTANCES, HERMITIAN_DECODABLE),
    Probe(interpolation.q_from_a_reduced_basis, INSTANCES, HERMITIAN_DECODABLE),
]
IN_THE_RING = Probe(interpolation.the_equation_in_the_ring, INSTANCES, HERMITIAN_DECODABLE)

CHECKS = (
    Check(
        "lemma-3.5",
        "3.3",
        "Every word has a nonzero Q = A_0 + Σ A_i·Y_i, with A_0 in L((D + l)P∞) and the other A_i "
        "in L(DP∞), that vanishes on all windows of s consecutive symbols.",
        INTERPOLATING,
    ),
    Check(
        "equation-6",
        "3.3",
        "In the conditions (6) and (9), A_i multiplies the i-th symbol of the window. With that, "
        "Lemma 3.6 follows.",
        [INTERPOLATING[1], IN_THE_RING],
        [Erratum("misprint", "The first symbol is multiplied by A_s.", misprinted_conditions)],
    ),
    Check(
        "equation-7",
        "3.3",
        "The degree D of (7) is the least for which the count in (8) exceeds the conditions.",
        [
            Probe(no_lower_degree_in_symbols, SYMBOLIC),
            Probe(least_degree_for_every_code, EXHAUSTIVE, SMALL_TOWERS),
        ],
    ),
    Check(
        "equation-8",
        "3.3",
        "Q has at least s(D − g + 1) + D + k + g coefficients, which is more than the "
        "N(m − s + 1) conditions.",
        [
            Probe(count_in_symbols, SYMBOLIC),
            Probe(true_dimensions_for_every_code, EXHAUSTIVE, SMALL_TOWERS),
            Probe(
                interpolation.q_from_the_dense_system, INSTANCES, Cases([FoldedCode(H(5, 2), 8, 9)])
            ),
        ],
    ),
    Check(
        "lemma-3.6",
        "3.3",
        "If f agrees with the word in t > (D + l)/(m − s + 1) columns, then "
        "Q(f, f^(σ⁻¹), …, f^(σ^−(s−1))) is the zero function.",
        [
            IN_THE_RING,
            Probe(interpolation.the_equation_at_every_place, INSTANCES, HERMITIAN_DECODABLE),
            Probe(named_spaces.the_zeros_leave_no_function, INSTANCES, HERMITIAN_DECODABLE),
        ],
    ),
    Check(
        "proof-3.6",
        "3.3",
        "The proof of Lemma 3.6 ends by comparing t(m − s + 1) zeros with D + l poles.",
        [Probe(zeros_outnumber_poles, EXHAUSTIVE, SMALL_TOWERS), IN_THE_RING],
        [Erratum("misprint", "Its last line has m − s − 1.", misprinted_window_count)],
    ),
    Check(
        "lemma-3.7",
        "3.3",
        "If some A_i with i ≥ 1 is nonzero, the solutions lie in a set W that is empty or an "
        "(s, q − 1)-periodic affine subspace of dimension at most (s − 1)⌈k/(q − 1)⌉. The decoder "
        "is deterministic, so it meets at most q^(Nm) such sets, one for each word.",
        [
            Probe(equations.random_equations, INSTANCES, HERMITIAN_MANY_BLOCKS),
            Probe(equations.subspaces_that_reach_the_bound, INSTANCES, HERMITIAN_MANY_BLOCKS),
            Probe(equations.subspaces_of_received_words, INSTANCES, HERMITIAN_DECODABLE),
            Probe(systems.drawn_systems, INSTANCES, [7, 9, 13, 65537]),
            Probe(
                systems.equations_that_start_late,
                INSTANCES,
                [
                    FoldedCode(curve, m, 3 * m, columns="interleaved" if m > 1 else "folded")
                    for curve in (Line(13), H(3), GS(3))
                    for m in (1, 3)
                ],
            ),
        ],
        [
            Erratum("slip", "W is said to be an affine subspace, with ν(A_0) ≥ u.", empty_W),
            Erratum("slip", "A line of the proof counts q^(N(m−s+1)+s+1) polynomials Q.", more_Q),
        ],
    ),
    Check(
        "equation-13",
        "3.3",
        "The decoder corrects every fraction of errors up to "
        "(s/(s + 1))(1 − k/(N(m − s + 1))) − 3g/(N(m − s + 1)).",
        [
            Probe(radii.tau_suffices_in_symbols, SYMBOLIC),
            Probe(radii.tau_within_the_radius, INSTANCES, LONG_TOWERS),
            Probe(radii.small_sizes_by_search, INSTANCES, [0, 1, 3]),
            Probe(lists.lists_beyond_unique_decoding, INSTANCES, HERMITIAN_LISTS),
            Probe(
                lists.lists_by_linear_algebra,
                EXHAUSTIVE,
                Cases(HERMITIAN_LISTS.quick[:2], HERMITIAN_LISTS.quick[2:3]),
            ),
        ],
    ),
)
