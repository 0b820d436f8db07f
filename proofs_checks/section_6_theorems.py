"""Section 6.4, and Theorem 1.1, which restates its result."""

from __future__ import annotations

from fractions import Fraction
from itertools import count, product

import numpy as np
import sympy

from proofs_checks import decoder, theorems
from proofs_checks.cases import GS, GS_CODES
from proofs_checks.curves import is_refused
from proofs_checks.framework import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Probe,
    Rng,
    require,
)
from proofs_checks.tools import least_s, positive, require_positive
from reference import FiniteField, FoldedCode, PeriodicSubspace, Precode
from reference.codes import main_theorem
from reference.fields.orders import is_prime_power


def varying_shifts() -> str:
    C = [np.zeros((3, 3 * i), int) for i in range(6)]
    C[3][1, 6] = C[5][2, 12] = 1
    W = PeriodicSubspace(FiniteField(2), 3, [[1, 0, 0]], C, [[0] * 3] * 6).as_affine()
    needed = least_s(W, 6)
    require(least_s(W, 3) == 2 and needed > 4, "the subspace is not (4, 6)-periodic")
    return (
        "Over F_2 take Δ = 3, b = 6 and U = ⟨e_1⟩, and let blocks 4 and 6 add e_2 and e_3 times "
        "the "
        f"first coordinate of the block before. It is (2, 3)-periodic, but period 6 needs a U of "
        f"dimension {needed - 1}, which is not below su = 4."
    )


def every_toeplitz_subspace(case: tuple[int, int], rng: Rng) -> int:
    """Over F_2, for U = ⟨e_1⟩ and every way to let a block depend on the one before it, the same
    way for all blocks, the bare subspace is (2u, uΔ)-periodic for each u."""
    period, b = case
    U, total = np.eye(1, period, dtype=int), 0
    for entries in product(range(2), repeat=period * (period - 1)):
        step = np.array([0] * period + list(entries)).reshape(period, period)
        C = [np.pad(step, ((0, 0), (period * i, 0)))[:, period:] for i in range(b)]
        W = PeriodicSubspace(FiniteField(2), period, U, C, [[0] * period] * b).as_affine()
        for u in range(1, b + 1):
            require(least_s(W, u * period) <= 2 * u, f"it is ({2 * u}, {u * period})-periodic")
        total += 1
    return total


def longer_periods_of_solutions(code: FoldedCode, rng: Rng) -> int:
    """Solution spaces of the decoder's equation that reach the bound are (su, uΔ)-periodic, by
    Definition 1 on the bare subspace."""
    F, order = code.tower.field, code.tower.automorphism_order
    messages = F.random(rng, 2, code.k)
    messages[1, 0] = 1
    W = decoder.solution_spaces(code, decoder.equation_solved_by(code, messages))[1]
    require(W.dimension == -(-code.k // order), "W reaches the bound")
    multiples = range(1, min(W.dimension, 6) + 1)
    for u in multiples:
        require(least_s(W, u * order) <= u + 1, f"W is ({2 * u}, {u * order})-periodic")
    return len(multiples)


def columns_that_do_not_fit() -> str:
    # s < ζr/12 with ζ < 1/3 needs r > 36.
    r, m, k, zeta = 37, 5, 36, Fraction(33, 100)
    N = r * r * ((r - 1) // m) + 1
    require(zeta * r / 12 > 1 and k + 2 * r * r <= N * m <= (r - 1) * r * r, "the hypotheses hold")
    require(is_refused(GS(r, 2), m, k, N), "no such code exists")
    return (
        f"r = 37, e = 2, s = 1, m = 5, k = Δ = 36, ζ = 0.33 and N = {N} meet the hypotheses, but "
        f"the orbits hold only {N - 1} columns."
    )


def long_code_short_tag() -> str:
    r, tag = 41, 13
    e = next(e for e in count(2) if theorems.tag_too_short(r * r, tag, (r - 1) * r**e, r - 1))
    require(12 * (r - 1) < tag * r and 3 * tag < r - 1, "s = 1 is allowed")
    return (
        f"r = {r}, e = {e}, s = m = 1, k = Δ = r − 1 and ζΔ = {tag}, on all places, meet the "
        "hypotheses, but (15) fails for c = 2Nm/k. This is a gap in the proof at tiny rates."
    )


def r_must_be_quadratic() -> str:
    eps, a, b = positive("epsilon a b")
    # With s = a/ε and r = b/ε, s < ζr/12 reads a/ε < b/72.
    room = (eps / 6) * (b / eps) / 12 / (a / eps)
    require(sympy.limit(room, eps, 0) == 0, "s < ζr/12 fails for small ε")
    return (
        "With ζ = ε/6, s = a/ε and r = b/ε for any constants a and b, the ratio of ζr/12 to s "
        "tends to 0 with ε. So s < ζr/12 fails, and m ≤ r − 1 does too."
    )


def printed_u_is_too_large() -> str:
    eps, log_n = positive("epsilon log_n")
    r, u = 1 / eps**2, log_n / sympy.log(1 / eps)
    exponent = sympy.simplify(eps / 6 * (r - 1) * u * sympy.log(r**2) / log_n)
    require(sympy.limit(exponent, eps, 0) == sympy.oo, "the exponent is not absolute")
    return (
        f"With r = 1/ε² and the printed u, q^(ζΔ) is n to the power {exponent}, which is unbounded."
    )


def choice_in_symbols(case: None, rng: Rng) -> int:
    """For all R and ε with R + ε < 1: ζ = ε/6, s = 4/ε, m = r − 1 ≥ 300/ε² and k/(Nm) = R/(1 − 3ζ)
    give s < ζr/12 and an error fraction above 1 − R − ε."""
    a, b = positive("a b")
    eps, R = 1 / (1 + a + b), a / (1 + a + b)
    s, m = 4 / eps, 300 / eps**2 + sympy.Symbol("more", nonnegative=True)
    require_positive(eps / 6 * (m + 1) / 12 - s, "s < ζr/12")
    fraction = s / (s + 1) * (1 - R / (1 - eps / 2) * m / (m - s + 1)) - 3 / (m - s + 1)
    require_positive(fraction - (1 - R - eps), "the error fraction is reached")
    return 1


def concrete_sizes(denominator: int, rng: Rng) -> int:
    """On a grid of R and ε and at levels 2 and 40, the planner's sizes meet every hypothesis and
    reach the rate and the error fraction, with r ≤ 600/ε², lists of at most 500/(Rε), and
    q^(ζΔ) no more than q^(r/6) times (Nm)^3, all in exact arithmetic."""
    grid = [
        (i, j, e) for i in range(1, denominator) for j in range(1, denominator - i) for e in (2, 40)
    ]
    for i, j, e in grid:
        R, eps = Fraction(i, denominator), Fraction(j, denominator)
        z = main_theorem.theorem_sizes(R, eps, e)
        q, zeta, symbols = z.r**2, Fraction(z.tag, z.period), z.N * z.m
        require(is_prime_power(z.r) and z.s <= z.m < z.r and z.s < zeta * z.r / 12, "s is allowed")
        require(
            z.r**e * ((z.r - 1) // z.m) >= z.N and z.k + 2 * z.r**e <= symbols, "the code exists"
        )
        require(z.period % (z.r - 1) == z.k % z.period == 0, "the periods fit")
        require(symbols**2 <= q**z.tag <= q ** (z.r // 6 + 1) * symbols**3, "the tag is as needed")
        require((1 - 3 * zeta) * z.k >= R * symbols, "the rate is reached")
        require(decoder.tau(z.N, z.m, z.k, z.s, z.r**e) >= 1 - R - eps, "the fraction is reached")
        require(z.r <= 600 / eps**2 and z.list_size <= 500 / (R * eps), "the orders of growth hold")
    return len(grid)


CHOICES = [Probe(choice_in_symbols, SYMBOLIC), Probe(concrete_sizes, INSTANCES, Cases([10], [40]))]

THEOREM_1_1 = Check(
    "theorem-1.1",
    "1",
    "For all R and ε there are codes of rate R, over an alphabet of size exp(O(log(1/ε)/ε²)), that "
    "are list decodable from a fraction 1 − R − ε of errors with lists of size O(1/(Rε)). What is "
    "tested is that parameters exist for the mended Theorem 6.7; no such code is small enough "
    "to run.",
    CHOICES,
)

CHECKS = (
    Check(
        "observation-6.6",
        "6.4",
        "An (s, Δ)-periodic subspace whose blocks all depend on the earlier ones in the same "
        "way, as "
        "the decoder's do, is (su, uΔ)-periodic.",
        [
            Probe(every_toeplitz_subspace, EXHAUSTIVE, Cases([(3, 6)], [(3, 9)])),
            Probe(longer_periods_of_solutions, INSTANCES, GS_CODES),
        ],
        [Erratum("substance", "It is claimed for every subspace of Definition 1.", varying_shifts)],
    ),
    Check(
        "theorem-6.7",
        "6.4",
        "With N ≤ r^e⌊(r − 1)/m⌋, Nm ≤ q^(ζΔ/2) and the systematic precode in place of HSE, the "
        "Garcia–Stichtenoth code has at least the stated rate, the error fraction (23), and "
        "lists of size "
        "O(1/(Rζ)). List sizes and running times are not tested here.",
        [
            Probe(decoder.tau_suffices_in_symbols, SYMBOLIC),
            Probe(theorems.hypotheses_give_15, SYMBOLIC),
            Probe(
                theorems.end_to_end,
                INSTANCES,
                Cases(
                    [
                        (FoldedCode(GS(5, 2), 4, 8, precode=Precode("paper", 4, 1)), 2, False),
                        (FoldedCode(GS(27, 2), 26, 5200, precode=Precode("hash", 26, 12)), 1, True),
                    ],
                    [(FoldedCode(GS(32, 2), 31, 7936, precode=Precode("hash", 31, 12)), 1, True)],
                    "precoded",
                    ("gs",),
                ),
            ),
        ],
        [
            Erratum(
                "substance",
                "Nm may be as large as (r − 1)r^e for every m.",
                columns_that_do_not_fit,
            ),
            Erratum(
                "substance", "Only k is bounded, but (15) needs a bound on Nm.", long_code_short_tag
            ),
        ],
    ),
    Check(
        "theorem-6.8",
        "6.4",
        "With r = Θ(1/ε²), m = r − 1, k/(Nm) = R/(1 − 3ζ), and the least u that makes the tag "
        "long enough, Theorem 6.7 "
        "gives rate R, error fraction 1 − R − ε, an alphabet of size exp(O(log(1/ε)/ε²)), lists of "
        "size O(1/(Rε)), and a running time whose exponent does not depend on ε.",
        CHOICES,
        [
            Erratum("substance", "It chooses r = Θ(1/ε).", r_must_be_quadratic),
            Erratum("substance", "It chooses u = ⌈log n/log(1/ε)⌉.", printed_u_is_too_large),
        ],
    ),
)
