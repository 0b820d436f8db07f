"""Not in the paper: why its own code has short lists. docs/proofs.md has the proof."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from proofs_checks.probes import equations, evasion
from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.frequencies import frequency
from proofs_checks.probes.lists import all_codewords
from proofs_checks.probes.subspaces import rows
from proofs_checks.probes.symbols import is_positive, nonnegative, positive, vanishes
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    STATISTICAL,
    SYMBOLIC,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_most, equal
from proofs_checks.statements.own_systematic_precode import UNION_BOUND
from reference import (
    AffineSubspace,
    FoldedCode,
)


def heads_face_the_later_checks(case: tuple[int, int], rng: Rng) -> Instances:
    """Over many seeds of the paper's set with q = 2, Δ = 4, b = 2 and ζΔ = 1, three vectors pass
    all Q_i with frequency q^(−3) for each block from the first in which they differ, and q^(−1) for
    each block before. A case is (that block, seeds).

    Non-trivial, as that gives 1/64 for block 1 and 1/16 for block 2.
    """
    (first, trials), passes = case, 0
    vectors = np.roll(np.eye(3, 8, dtype=int), 4 * (first - 1), axis=1)
    for _ in range(trials):
        H = evasion.sampled("paper", 2, 4, 1, 2, rng)
        passes += all(H._check("Q", i, 1)(y[: 4 * i]) == (0,) for i in (1, 2) for y in vectors)
    chance = Fraction(1, 2 ** (3 * (3 - first) + first - 1))
    yield Instance("", frequency("all pass", passes, trials, chance))


def constants_in_symbols(case: None, rng: Rng) -> Instances:
    """With δ = ρ/4 and 2g ≤ ρ²Nm/4, codewords with one head agree in a fraction of at most ρ²/2,
    and the two counts multiply to 160c/(ρ²ζ). With r − 1 ≥ 360/ε² and ρ ≥ ε/6, the assumption on g
    holds."""
    rho, c, zeta, eps = positive("rho c zeta epsilon")
    less, more, spare = nonnegative("less more spare")
    delta = rho / 4
    overlap = delta * rho + rho**2 / 4 - less
    genus_share, rate = 2 / (360 / eps**2 + more), eps / 6 + spare
    yield Instance(
        "",
        is_positive("ρ²/2 less β", rho**2 / 2 - overlap, or_zero=True),
        vanishes(
            "the product less the bound",
            20 * c / (zeta * delta) * 2 / rho - 160 * c / (rho**2 * zeta),
        ),
        is_positive("ρ²/4 less 2g/(Nm)", rate**2 / 4 - genus_share),
    )


def johnson_in_symbols(case: None, rng: Rng) -> Instances:
    """As fractions of N, let codewords agree with the word in α ≥ ρ and with each other in β ≤
    ρ²/2, for ρ = k/(Nm). Then Johnson's bound (α − β)/(α² − β) is at most 2/ρ. And the agreement 1
    − τ of (13) is at least ρ."""
    a, s, w = positive("a s w")
    more, less, overlap = nonnegative("more less overlap")
    rho = 1 / (1 + a)
    alpha, beta = rho + more, rho**2 / 2 / (1 + less)
    agreement = 1 - s / (s + 1) * (1 - rho * (w + overlap) / w)
    yield Instance(
        "",
        is_positive("α² − β", alpha**2 - beta),
        is_positive("2/ρ less the bound, times that", 2 / rho * (alpha**2 - beta) - (alpha - beta)),
        is_positive("1 − τ less ρ", agreement - rho),
    )


def one_prefix_means_few_agreements(code: FoldedCode, rng: Rng) -> Instances:
    """Among all messages of a tiny code, two that differ only in their last j symbols have
    codewords that agree in at most (j + 2g − 1)/m columns.

    Non-trivial if that is fewer than the designed distance alone allows.
    """
    words = all_codewords(code)[1]
    for j in range(1, code.k):
        # The code is linear, and the messages come in lexicographic order.
        zero_columns = (~words[1 : code.q**j].any(axis=2)).sum(axis=1)
        bound = (j + 2 * code.genus - 1) // code.m
        yield Instance(
            f"j = {j}",
            at_most("most agreements", zero_columns.max(), bound),
            trivial=bound == code.l // code.m,
        )


def words_lead_to_shared_prefixes(code: FoldedCode, rng: Rng) -> Instances:
    """The case arises in decoding. Add to the codeword of f a word that is constant on each orbit.
    At s = 2, W is then f plus all the coordinates that σ fixes, so its points share long prefixes.

    Non-trivial if those coordinates are three or more.
    """
    F, order, message = code.tower.field, code.tower.automorphism_order, code.random_message(rng)
    constants = F.random(rng, code.tower.orbit_count).repeat(order // code.m)[:, None]
    Q = equations.least_equation(code, F.add(code.encode(message), constants), 2)
    fixed = equations.exponents(code) % order == 0
    expected = AffineSubspace(F, message, np.eye(code.k, dtype=int)[fixed])
    yield Instance(
        "",
        equal("W", rows(equations.solution_spaces(code, Q)[1]), rows(expected)),
        trivial=fixed.sum() < 3,
    )


CHECKS = (
    Check(
        "paper-list-size",
        "own",
        "Not in the paper. Let ρ = k/(Nm), and 2g ≤ ρ²Nm/4. Under (15), the paper's own code, "
        "with HSE unchanged, has with high probability lists of at most 160c/(ρ²ζ). That is "
        "O(1/ε) for a fixed rate. The routes test the main steps of the proof; no such code is "
        "small enough to run.",
        [
            UNION_BOUND,
            Probe(heads_face_the_later_checks, STATISTICAL, Cases([(2, 900)], [(1, 5000)])),
            Probe(
                one_prefix_means_few_agreements,
                EXHAUSTIVE,
                Cases(
                    [
                        FoldedCode(Line(7), 1, 4),
                        FoldedCode(H(3, 2), 1, 4),
                        FoldedCode(H(3, 2), 2, 4),
                        FoldedCode(GS(3, 2), 1, 4),
                    ]
                ),
            ),
            Probe(johnson_in_symbols, SYMBOLIC),
            Probe(constants_in_symbols, SYMBOLIC),
            Probe(
                words_lead_to_shared_prefixes,
                INSTANCES,
                Cases([FoldedCode(GS(8, 2), 7, 30), FoldedCode(H(8, 2), 21, 140)]),
            ),
        ],
    ),
)
