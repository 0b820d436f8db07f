"""Theorem 4.4: how many prefixes, and how many members, of H lie in one subspace."""

from __future__ import annotations

from fractions import Fraction
from itertools import product

import numpy as np
import sympy

from proofs_checks.probes import documented, evasion
from proofs_checks.probes.frequencies import frequency
from proofs_checks.probes.subspaces import least_s, periodic_through, points_of
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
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
from proofs_checks.running.instances import Instance, equal
from reference import AffineSubspace, FiniteField, Precode, intersect
from reference.evasive import precode


def one_block_in_symbols(case: None, rng: Rng) -> Instances:
    """In logarithms to base q: with s ≤ ζΔ/10 and 0.9ζΔ ≥ log(2qL), the union bound for more than
    L = ck prefixes after one block is at most 2^(−ck)."""
    c, k, log_2, log_L = positive("c k log_2 log_L")
    spare, less = nonnegative("spare less")
    tag = sympy.Rational(10, 9) * (log_2 + 1 + log_L + spare)
    exponent = c * k + c * k * (log_L + (tag / 10 - less) - tag)
    yield Instance("", is_positive("room in the exponent", -c * k * log_2 - exponent, or_zero=True))


def survivors_of_the_papers_set(case: tuple[int, int, int, int, int], rng: Rng) -> Instances:
    """The step of the induction, on the paper's own H in subspaces whose points are all listed:
    each surviving prefix has q^(s−1) extensions, and each passes Definition 7 with probability
    q^(−2ζΔ). A case is (q, Δ, ζΔ, s, b). No H that meets (15) is small enough to sample, and these
    do not.

    Non-trivial if several members survive, and two of them share a block.
    """
    q, period, tag, s, b = case
    for _ in range(4):
        H = evasion.sampled("paper", q, period, tag, b, rng, c=8)
        W = periodic_through(H.field, H.field.random(rng, H.k), period, s, rng)
        prefixes: list[list[int]] = [[]]
        counts, comparisons = [], []
        for end in range(period, H.k + 1, period):
            points = points_of(W.projection(end))
            candidates = [y for y in points if y[: end - period] in prefixes]
            comparisons.append(equal("candidates", len(candidates), len(prefixes) * q ** (s - 1)))
            prefixes = [y for y in candidates if documented.is_prefix(H, y)]
            counts.append(len(prefixes))
            # Up to λ candidates pass independently.
            if 0 < len(candidates) <= H.degree:
                chance = Fraction(1, q ** (2 * tag))
                comparisons.append(frequency("survivors", counts[-1], len(candidates), chance))
        yield Instance(
            f"{W.size:,} points",
            equal("survivors by pruning", intersect(H, W).survivors, counts),
            *comparisons,
            equal("the product's bound", precode.list_size_bound(H), H.c * H.k),
            trivial=len({tuple(y[:period]) for y in prefixes}) == len(prefixes),
        )


def members_on_one_prefix() -> str:
    # First blocks lie in GF(2^3), and whole vectors in GF(2^6).
    last = evasion.chance_that_all_pass(6, [0, 8, 16])
    shared = evasion.chance_that_all_pass(3, [0, 0, 0]) * last
    apart = evasion.chance_that_all_pass(3, [0, 1, 2]) * evasion.chance_that_all_pass(6, [0, 9, 18])
    claimed = Fraction(1, 4**2) ** 3
    require(apart == claimed < shared, "only distinct prefixes have the proof's probability")

    F, period = FiniteField(2), 5
    H = Precode("paper", period, 1, seed=1).sample(F, 2 * period, 1)
    blocks = list(product(range(2), repeat=period))
    members = np.array(
        [x + y for x in blocks if H.is_prefix(x) for y in blocks if H.is_prefix(x + y)]
    )
    prefix = members[0, :period]
    sharing = members[(members[:, :period] == prefix).all(axis=1)]
    W = AffineSubspace(F, sharing[0], F.sub(sharing[1:3], sharing[0]))
    require(len(sharing) >= 3 and not W.basis[:, :period].any(), "W is of the family")
    require(least_s(W, period) == 3 <= len(intersect(H, W).vectors), "it has s members")
    others = (y for y in members if (y[:period] != prefix).any())
    require(not any(y in W for y in others), "members with another prefix are not in it")

    # Such subspaces number at most q^(k−Δ)·q^(sΔ) ≤ q^(2k) when b ≥ s, so c = 2.
    s, delta = positive("s Delta")
    k = (s + nonnegative("more")) * delta
    require(is_positive("", 2 * k - (k - delta + s * delta)).holds, "the family is small enough")
    s, tag = 161, 1611
    large = Precode("paper", 4 * tag, tag).sample(F, 4 * tag * s, 2)
    require(all(precode.conditions_15(large, s).values()), "the hypotheses hold")
    require(s > 20 * large.c * large.period / large.tag, "s exceeds 20c/ζ")
    return (
        "The step: over all polynomials for q = 2, Δ = 3, b = 2 and ζΔ = 2, three vectors pass "
        f"all Q_i with the proof's probability {claimed} if their first blocks differ, but with "
        f"{shared} if they share one. The bound: fix every block but the last, and let that run "
        "over an affine space of dimension s − 1. For b ≥ s these subspaces number at most "
        "q^(2k), so c = 2, and any s members with one prefix lie in one of them, as a sampled set "
        "with s = 3 confirms. Now q = 2, ζ = 1/4, Δ = 6444 and b = s = 161 meet every hypothesis, "
        "and s exceeds 20c/ζ = 160. That instance is too large to build."
    )


SHARED_PREFIX = Erratum(
    "result",
    "A subspace is said to hold at most 20c/ζ members. The proof multiplies probabilities over "
    "all blocks of all vectors, although equal prefixes pass or fail together.",
    members_on_one_prefix,
)

CHECKS = (
    Check(
        "theorem-4.4",
        "4.3",
        "With high probability at most ck prefixes of each length lie in both H and a subspace of "
        "the family. The checks paper-list-size and systematic-precode have what replaces the "
        "bound 20c/ζ.",
        [
            Probe(one_block_in_symbols, SYMBOLIC),
            Probe(
                survivors_of_the_papers_set,
                INSTANCES,
                Cases(
                    [(2, 4, 1, 4, 2), (2, 5, 1, 4, 3), (3, 4, 1, 4, 2)],
                    [(2, 7, 2, 6, 2), (3, 5, 1, 4, 2), (2, 8, 2, 7, 2), (4, 5, 1, 4, 2)],
                ),
            ),
        ],
        [SHARED_PREFIX],
    ),
)
