"""Section 3.3: list decoding."""

from __future__ import annotations

import numpy as np
import sympy

from proofs_checks import decoder, divisors
from proofs_checks.cases import HERMITIAN_DECODABLE, HERMITIAN_TOWERS, H
from proofs_checks.framework import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Probe,
    Refuted,
    Rng,
    require,
)
from proofs_checks.tools import positive, require_equal, require_positive
from reference import FoldedCode, Function, RiemannRochSpace, Tower
from reference.decoding.folded.equation import InterpolationPolynomial


def count_in_symbols(case: None, rng: Rng) -> int:
    """With D written as the quotient in (7) less a remainder between 0 and s, the two sides of (8)
    agree, and exceed the number of conditions."""
    n, k, s = positive("n k s")
    g, spare = sympy.symbols("g spare", nonnegative=True)
    D = (n - k + (s - 1) * g + 1 - (s - spare)) / (s + 1)
    unknowns = s * (D - g + 1) + D + k + g
    require_equal(unknowns, (s + 1) * (D + 1) - (s - 1) * g - 1 + k, "the two counts agree")
    require_positive(unknowns - n, "the unknowns outnumber the conditions")
    return 1


def least_degree_for_every_code(tower: Tower, rng: Rng) -> int:
    """For every code and s on a small tower, a search for the least D that satisfies (8) finds the
    product's D, and the true dimensions at that D exceed the number of conditions."""
    count, g = 0, tower.genus
    orders = RiemannRochSpace(tower, 2 * tower.evaluation_place_count).pole_orders
    for code in decoder.small_codes(tower):
        for s in range(1, code.m + 1):
            conditions, D = code.N * (code.m - s + 1), -code.k - 1
            while s * (D - g + 1) + D + code.k + g <= conditions:
                D += 1
            found = code.decoding_parameters(s).D
            require(found == D, f"D is {D} for {code!r}, s = {s}")
            A_0, A_i = np.searchsorted(orders, [found + code.l, found], side="right")
            require(A_0 + s * A_i > conditions, f"unknowns outnumber conditions for {code!r}")
            count += 1
    return count


def misprinted_conditions() -> str:
    code = FoldedCode(H(4, 2), m=5, k=1)
    one, zero = Function(code.tower, [1]), Function(code.tower, [])
    Q, word = InterpolationPolynomial((zero, one, zero), 0), code.encode([1])
    as_printed = InterpolationPolynomial((Q.A[0], Q.A[2], Q.A[2]), 0)
    require(not decoder.on_windows(code, as_printed, code.places, word).any(), "(6) is met")
    require(Q(code.message_function([1])), "Lemma 3.6 fails")
    return (
        "With s = 2 the printed conditions never mention A_1, so Q = Y_1 meets them for every "
        "word; but Q(f, f^(σ⁻¹)) = f is not 0 for the nonzero codeword that was received."
    )


def zeros_outnumber_poles(tower: Tower, rng: Rng) -> int:
    """For every code and s on a small tower, t is the least number of columns whose m − s + 1
    zeros each outnumber D + l."""
    count = 0
    for code in decoder.small_codes(tower):
        for found in map(code.decoding_parameters, range(1, code.m + 1)):
            windows = code.m - found.s + 1
            require(
                0 < found.t * windows - (found.D + code.l) <= windows, f"t is least for {code!r}"
            )
            count += 1
    return count


def misprinted_window_count() -> str:
    for code in decoder.small_codes(H(4, 2)):
        found = code.decoding_parameters(1)
        if found.radius >= 0 and 0 < found.t * (code.m - 2) <= found.D + code.l:
            return (
                f"On {code!r} with s = 1, t = {found.t} meets the lemma's hypothesis, but "
                f"t(m − s − 1) = {found.t * (code.m - 2)} is not above D + l = {found.D + code.l}."
            )
    raise Refuted("expected that the printed inequality fails somewhere")


def empty_W() -> str:
    return decoder.empty_solution_set(FoldedCode(H(4, 2), m=1, k=1))


def larger_W() -> str:
    return decoder.superset_of_the_solutions(FoldedCode(H(4, 2), m=1, k=1))


def more_Q() -> str:
    return decoder.too_many_equations(H(4, 2))


SMALL_TOWERS = Cases([H(2, 2), H(3, 2)], [H(4, 2), H(3, 3)])
COUNTING = [
    Probe(count_in_symbols, SYMBOLIC),
    Probe(least_degree_for_every_code, EXHAUSTIVE, SMALL_TOWERS),
]
INTERPOLATING = [
    Probe(decoder.q_from_the_dense_system, INSTANCES, HERMITIAN_DECODABLE),
    Probe(decoder.q_from_a_reduced_basis, INSTANCES, HERMITIAN_DECODABLE),
]
IN_THE_RING = Probe(decoder.the_equation_in_the_ring, INSTANCES, HERMITIAN_DECODABLE)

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
        "equation-7", "3.3", "The degree D of (7) is large enough for the count in (8).", COUNTING
    ),
    Check(
        "equation-8",
        "3.3",
        "Q has at least s(D − g + 1) + D + k + g coefficients, which is more than the "
        "N(m − s + 1) conditions.",
        COUNTING,
    ),
    Check(
        "lemma-3.6",
        "3.3",
        "If f agrees with the word in t > (D + l)/(m − s + 1) columns, then "
        "Q(f, f^(σ⁻¹), …, f^(σ^−(s−1))) is the zero function.",
        [
            IN_THE_RING,
            Probe(decoder.the_equation_at_every_place, INSTANCES, HERMITIAN_DECODABLE),
            Probe(divisors.the_zeros_leave_no_function, INSTANCES, HERMITIAN_DECODABLE),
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
            Probe(decoder.subspaces_that_reach_the_bound, INSTANCES, HERMITIAN_DECODABLE),
            Probe(decoder.subspaces_of_received_words, INSTANCES, HERMITIAN_DECODABLE),
        ],
        [
            Erratum("substance", "W is said to be an affine subspace, with ν(A_0) ≥ u.", empty_W),
            Erratum(
                "substance", "The proof takes k equations to give just the solutions.", larger_W
            ),
            Erratum("substance", "The proof counts q^(N(m−s+1)+s+1) polynomials Q.", more_Q),
        ],
    ),
    Check(
        "equation-13",
        "3.3",
        "The decoder corrects every fraction of errors up to "
        "(s/(s + 1))(1 − k/(N(m − s + 1))) − 3g/(N(m − s + 1)).",
        [
            Probe(decoder.tau_suffices_in_symbols, SYMBOLIC),
            Probe(decoder.tau_within_the_radius, INSTANCES, HERMITIAN_TOWERS),
        ],
    ),
)
