"""Observation 6.6, Theorems 6.7 and 6.8, and Theorem 1.1, which restates the last."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, product
from math import ceil

import numpy as np
import sympy

from proofs_checks.probes import equations, precoded, radii
from proofs_checks.probes.cases import GS, GS_MANY_BLOCKS
from proofs_checks.probes.curves import is_refused
from proofs_checks.probes.subspaces import least_s
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Instances,
    Probe,
    Rng,
    require,
)
from proofs_checks.running.instances import Instance, at_least, at_most, below, equal, holds
from reference import FiniteField, FoldedCode, PeriodicSubspace, Precode
from reference.codes import main_theorem, report
from reference.fields.elements.orders import is_prime_power


def varying_shifts() -> str:
    C = [np.zeros((3, 3 * i), int) for i in range(6)]
    C[3][1, 6] = C[5][2, 12] = 1
    W = PeriodicSubspace(FiniteField(2), 3, [[1, 0, 0]], C, [[0] * 3] * 6).as_affine()
    needed = least_s(W, 6)
    require(least_s(W, 3) == 2 and needed > 4, "the subspace is not (4, 6)-periodic")
    return (
        "Over F_2 take Δ = 3, b = 6 and U = ⟨e_1⟩, and let blocks 4 and 6 add e_2 and e_3 times "
        "the first coordinate of the block before. It is (2, 3)-periodic, but period 6 needs a U "
        f"of dimension {needed - 1}, which is not below su = 4. The proofs need only that a "
        "prefix has at most q^(su) extensions, and that always holds."
    )


def every_toeplitz_subspace(case: tuple[int, int], rng: Rng) -> Instances:
    """Over F_2, for U = ⟨e_1⟩ and every way to let a block depend on the one before it, the same
    way for all blocks, the bare subspace is (2u, uΔ)-periodic for each u. A case is (Δ, b).

    Non-trivial if a block does depend on the one before it.
    """
    period, b = case
    U = np.eye(1, period, dtype=int)
    for entries in product(range(2), repeat=period * (period - 1)):
        step = np.array([0] * period + list(entries)).reshape(period, period)
        C = [np.pad(step, ((0, 0), (period * i, 0)))[:, period:] for i in range(b)]
        W = PeriodicSubspace(FiniteField(2), period, U, C, [[0] * period] * b).as_affine()
        yield Instance(
            f"step {step.tolist()}",
            *(at_most(f"s for u = {u}", least_s(W, u * period), 2 * u) for u in range(2, b + 1)),
            trivial=not step[:, 0].any(),
        )


def longer_periods_of_solutions(code: FoldedCode, rng: Rng) -> Instances:
    """Solution spaces of the decoder's equation that reach the bound for s = 2 are
    (2u, uΔ)-periodic, by Definition 1 on the bare subspace. `info` uses that 2u in (15).

    Non-trivial if u > 1.
    """
    F, order = code.tower.field, code.tower.automorphism_order
    messages = F.random(rng, 2, code.k)
    messages[1, 0] = 1
    W = equations.solution_spaces(code, equations.equation_solved_by(code, messages))[1]
    for u in range(1, min(code.k // order, 6) + 1):
        comparisons = [
            at_most("least s", least_s(W, u * order), 2 * u),
            equal("dim W", W.dimension, equations.blocks(code)),
        ]
        if u * order > 2 and code.m > 1:
            precode = Precode("hash", u * order, 1)
            facts = report.code_report(
                FoldedCode(code.tower, code.m, u * order, precode=precode), 2
            )
            comparisons.append(equal("the s that info uses", facts["precode"]["periodic_s"], 2 * u))
        yield Instance(f"u = {u}", *comparisons, trivial=u == 1)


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
    e = next(e for e in count(2) if precoded.tag_too_short(r * r, tag, (r - 1) * r**e, r - 1))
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
    log_n = positive("log_n")
    r, u = 1 / eps**2, log_n / sympy.log(1 / eps)
    exponent = sympy.simplify(eps / 6 * (r - 1) * u * sympy.log(r**2) / log_n)
    require(sympy.limit(exponent * eps, eps, 0) > 0, "the printed u must then change too")
    return (
        "With ζ = ε/6, s = a/ε and r = b/ε for any constants a and b, the ratio of ζr/12 to s "
        "tends to 0 with ε. So s < ζr/12 fails, and m ≤ r − 1 does too. Once r is 1/ε², the "
        "printed u would make q^(ζΔ) a power of n whose exponent grows like 1/ε, so u must shrink."
    )


def choice_in_symbols(case: None, rng: Rng) -> Instances:
    """For all R and ε with R + ε < 1: ζ = ε/6, s = ⌈4/ε⌉, m = r − 1 ≥ 360/ε² and k/(Nm) =
    R/(1 − 3ζ) give s < ζr/12 and an error fraction above 1 − R − ε. Rounding s up may add any
    amount below 1."""
    a, b = positive("a b")
    eps, R = 1 / (1 + a + b), a / (1 + a + b)
    more, up = nonnegative("more up")
    s, m = 4 / eps + up / (1 + up), 360 / eps**2 + more
    fraction = s / (s + 1) * (1 - R / (1 - eps / 2) * m / (m - s + 1)) - 3 / (m - s + 1)
    yield Instance(
        "",
        is_positive("ζr/12 less s", eps / 6 * (m + 1) / 12 - s),
        is_positive("τ less 1 − R − ε", fraction - (1 - R - eps)),
    )


def _grid(denominator: int) -> Iterator[tuple[Fraction, Fraction, bool]]:
    """R, ε, and whether unique decoding would reach 1 − R − ε."""
    for i in range(1, denominator):
        for j in range(1, denominator - i):
            R, eps = Fraction(i, denominator), Fraction(j, denominator)
            yield R, eps, 2 * eps >= 1 - R


def sizes_meet_the_hypotheses(denominator: int, rng: Rng) -> Instances:
    """On a grid of R and ε with this denominator, and at levels 2 and 40, the planner's sizes meet
    every hypothesis of the mended Theorem 6.7. Its running time stays polynomial, since q^(ζΔ) is
    no more than q^(r/6) times (Nm)^3.

    Non-trivial if 1 − R − ε is beyond unique decoding.
    """
    for (R, eps, easy), e in product(_grid(denominator), (2, 40)):
        z = main_theorem.theorem_sizes(R, eps, e)
        q, symbols = z.r**2, z.N * z.m
        yield Instance(
            f"R = {R}, ε = {eps}, e = {e}, so r = {z.r}",
            below("s", z.s, Fraction(z.tag * z.r, 12 * z.period)),
            holds("r is a prime power, and s ≤ m < r", is_prime_power(z.r) and z.s <= z.m < z.r),
            at_most("N", z.N, z.r**e * ((z.r - 1) // z.m)),
            at_most("k + 2r^e", z.k + 2 * z.r**e, symbols),
            equal("Δ mod (r − 1), and k mod Δ", [z.period % (z.r - 1), z.k % z.period], [0, 0]),
            holds("Nm ≤ q^(ζΔ/2)", symbols**2 <= q**z.tag),
            holds("q^(ζΔ) is polynomial", q**z.tag <= q ** (z.r // 6 + 1) * symbols**3),
            trivial=easy,
        )


def sizes_keep_the_promise(denominator: int, rng: Rng) -> Instances:
    """On a grid of R and ε with this denominator, the planner's sizes reach the rate and the error
    fraction, with r ≤ 600/ε² and lists of at most 500/(Rε). They meet the hypotheses of the mended
    Theorem 6.7.

    Non-trivial if 1 − R − ε is beyond unique decoding.
    """
    for (R, eps, easy), e in product(_grid(denominator), (2, 3)):
        z = main_theorem.theorem_sizes(R, eps, e)
        zeta, inner = Fraction(z.tag, z.period), Fraction(z.k, z.N * z.m)
        rate, fraction = (1 - 3 * zeta) * inner, radii.tau(z.N, z.m, z.k, z.s, z.r**z.e)
        list_size = ceil(20 * ceil(2 / inner) / zeta)
        yield Instance(
            f"R = {R}, ε = {eps}, e = {e}",
            at_least("τ", fraction, 1 - R - eps),
            at_least("rate", rate, R),
            at_most("r", z.r, 600 / eps**2),
            below("s, against ζr/12", z.s, zeta * z.r / 12),
            at_most("ζ", zeta, eps / 6),
            at_most("Nm, against q^(ζΔ/2)", z.N * z.m, z.r**z.tag),
            equal("what is left over of Δ and of k", [z.period % z.m, z.k % z.period], [0, 0]),
            equal("m and N", [z.m, z.N], [z.r - 1, z.r**e]),
            at_most("20c/ζ", list_size, 500 / (R * eps)),
            equal(
                "as reported", [z.error_fraction, z.rate, z.list_size], [fraction, rate, list_size]
            ),
            trivial=easy,
        )


def the_alphabet_stays_as_the_code_grows(case: tuple[str, str], rng: Rng) -> Instances:
    """At ever higher levels the length grows, while r and the bound on lists stay within the same
    limits. A case is (R, ε).

    Non-trivial above level 2.
    """
    R, eps = map(Fraction, case)
    for e in (2, 3, 8, 32):
        z = main_theorem.theorem_sizes(R, eps, e)
        yield Instance(
            f"e = {e}",
            at_most("r", z.r, 600 / eps**2),
            at_least("N", z.N, z.r**e),
            holds("it is beyond the limits of this project", z.obstacle() is not None),
            at_most("list size", z.list_size, 500 / (R * eps)),
            trivial=e == 2,
        )


THEOREM_1_1 = Check(
    "theorem-1.1",
    "1",
    "For all R and ε there are codes of rate R, over an alphabet of size exp(O(log(1/ε)/ε²)), that "
    "are list decodable from a fraction 1 − R − ε of errors with lists of size O(1/(Rε)). What is "
    "tested is that parameters exist for the mended Theorem 6.7; no such code is small enough "
    "to run.",
    [
        Probe(sizes_keep_the_promise, INSTANCES, Cases([10], [40])),
        Probe(
            the_alphabet_stays_as_the_code_grows,
            INSTANCES,
            Cases([("1/2", "1/10"), ("1/10", "1/20")]),
        ),
    ],
)

CHECKS = (
    Check(
        "observation-6.6",
        "6.4",
        "An (s, Δ)-periodic subspace whose blocks all depend on the earlier ones in the same "
        "way, as the decoder's do, is (su, uΔ)-periodic.",
        [
            Probe(every_toeplitz_subspace, EXHAUSTIVE, Cases([(3, 6)], [(3, 9)])),
            Probe(longer_periods_of_solutions, INSTANCES, GS_MANY_BLOCKS),
        ],
        [Erratum("slip", "It is claimed for every subspace of Definition 1.", varying_shifts)],
    ),
    Check(
        "theorem-6.7",
        "6.4",
        "With N ≤ r^e⌊(r − 1)/m⌋, Nm ≤ q^(ζΔ/2) and the systematic precode in place of HSE, the "
        "Garcia–Stichtenoth code has at least the stated rate, the error fraction (23), and "
        "lists of size O(1/(Rζ)). List sizes and running times are not tested here.",
        [
            Probe(radii.tau_suffices_in_symbols, SYMBOLIC),
            Probe(precoded.hypotheses_give_15, SYMBOLIC),
            Probe(
                precoded.end_to_end,
                INSTANCES,
                Cases(
                    [
                        (FoldedCode(GS(5, 2), 4, 8, precode=Precode("paper", 4, 1)), 2, False),
                        (FoldedCode(GS(16, 2), 15, 180, precode=Precode("hash", 60, 12)), 3, False),
                        (
                            FoldedCode(GS(32, 2), 31, 620, 400, precode=Precode("hash", 31, 12)),
                            1,
                            True,
                        ),
                    ],
                    [
                        (FoldedCode(GS(27, 2), 26, 5200, precode=Precode("hash", 26, 12)), 1, True),
                        (FoldedCode(GS(32, 2), 31, 7936, precode=Precode("hash", 31, 12)), 1, True),
                    ],
                    "precoded",
                    ("gs",),
                ),
            ),
        ],
        [
            Erratum(
                "slip",
                "Nm may be as large as (r − 1)r^e for every m.",
                columns_that_do_not_fit,
            ),
            Erratum(
                "slip", "Only k is bounded, but (15) needs a bound on Nm.", long_code_short_tag
            ),
        ],
    ),
    Check(
        "theorem-6.8",
        "6.4",
        "With r = Θ(1/ε²), m = r − 1, k/(Nm) = R/(1 − 3ζ), and the least u that makes the tag "
        "long enough, Theorem 6.7 gives rate R, error fraction 1 − R − ε, an alphabet of size "
        "exp(O(log(1/ε)/ε²)), lists of size O(1/(Rε)), and a running time whose exponent does not "
        "depend on ε.",
        [
            Probe(choice_in_symbols, SYMBOLIC),
            Probe(sizes_meet_the_hypotheses, INSTANCES, Cases([8], [30])),
        ],
        [
            Erratum(
                "result", "It chooses r = Θ(1/ε), and a u that suits that r.", r_must_be_quadratic
            )
        ],
    ),
)
