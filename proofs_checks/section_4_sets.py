"""Sections 4.2 and 4.3: random and pseudorandom evasive sets."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import sympy

from proofs_checks.framework import (
    EXHAUSTIVE,
    INSTANCES,
    STATISTICAL,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Probe,
    Rng,
    require,
)
from proofs_checks.tools import (
    least_s,
    periodic_through,
    positive,
    require_equal,
    require_frequency,
    require_positive,
    upper_tail,
)
from reference import AffineSubspace, EvasiveSet, FiniteField, Precode, intersect
from reference.evasive import precode
from reference.evasive.checks import PolynomialCheck
from reference.evasive.sampling import extension_field
from reference.fields.extension import value_at
from reference.fields.field import Array
from reference.fields.linalg import rank
from reference.fields.polynomials import evaluate


def seeds(rng: Rng, count: int) -> list[int]:
    """Seeds for independent samples of a set."""
    return [int(seed) for seed in rng.integers(0, 2**62, count)]


def evasion_bound(c: sympy.Expr | Fraction, zeta: sympy.Expr | Fraction) -> sympy.Expr | Fraction:
    """The most points of a random set in one subspace, by Lemma 4.1."""
    return 4 * c / zeta


def union_bound_in_symbols(case: None, rng: Rng) -> int:
    """For d ≤ ζk/2 and t ≥ 4c/ζ, the exponent ck + dt − ζkt of the union bound is at most −ck."""
    c, k, zeta = positive("c k zeta")
    below, above = sympy.symbols("below above", nonnegative=True)
    d, t = zeta * k / 2 - below, evasion_bound(c, zeta) + above
    require_positive(-c * k - (c * k + d * t - zeta * k * t), "the exponent is small", or_zero=True)
    return 1


def exact_failure_probability(largest_k: int, rng: Rng) -> int:
    """For q = 2, c = 1/4 or 1/2 and all small k and ζk, the exact binomial probability that a
    subspace has too many points, times q^(ck), is at most q^(−ck)."""
    count = 0
    for k, c in product(range(4, largest_k + 1, 4), (Fraction(1, 4), Fraction(1, 2))):
        for checks in range(2, k):
            too_many = int(evasion_bound(c, Fraction(checks, k))) + 1
            tail = upper_tail(2 ** (checks // 2), Fraction(1, 2**checks), too_many)
            require(tail * 2 ** int(2 * c * k) <= 1, f"failure is rare at k = {k}, ζk = {checks}")
            count += 1
    return count


def random_sets(trials: int, rng: Rng) -> int:
    """Random subsets of F_2^12 with ζ = 1/3, against 8 random planes (c = 1/4), are too small or
    not evasive with frequency at most q^(−ck), at significance 10^−6."""
    F, failures, bound = FiniteField(2), 0, evasion_bound(Fraction(1, 4), Fraction(1, 3))
    planes = [periodic_through(F, F.random(rng, 12), 12, 3, rng) for _ in range(8)]
    indices = np.array([[y @ 2 ** np.arange(12) for y in W.points()] for W in planes])
    for _ in range(trials):
        chosen = rng.integers(0, 16, 2**12) == 0
        failures += chosen.sum() < 16 or int(chosen[indices].sum(axis=1).max()) > bound
    require_frequency(int(failures), trials, Fraction(1, 8), "failure", at_most=True)
    return trials


def value_table(q: int, n: int, degree: int, symbols: int) -> Array:
    """Entry [P, y]: the first symbols of P(ρ(y)) as one number, for every P of at most that degree
    over F_(q^n) and every y in F_q^n in lexicographic order."""
    big = extension_field(FiniteField(q), n)
    points = [big.rho(np.array(y)) for y in product(range(q), repeat=n)]
    elements = [big.element(np.array(z)) for z in product(range(big.base.p), repeat=big.degree)]
    values = (
        big.symbols(value_at(P, z), symbols)
        for P in product(elements, repeat=degree + 1)
        for z in points
    )
    return np.array([sum(c * q**i for i, c in enumerate(v)) for v in values]).reshape(-1, q**n)


def every_polynomial(case: tuple[int, int, int], rng: Rng) -> int:
    """Over a tiny field, and for every set of λ points, all polynomials of degree at most λ take
    each tuple of values equally often."""
    q, n, degree = case
    table, size = value_table(q, n, degree, n), q**n
    subsets = list(combinations(range(size), degree))
    for T in subsets:
        counts = np.bincount(table[:, T] @ size ** np.arange(degree), minlength=size**degree)
        require((counts == size).all(), "the values are independent and uniform")
    return len(subsets)


def sampled_polynomials(trials: int, rng: Rng) -> int:
    """The product's sampler, over many seeds, gives each pair of check symbols at two points with
    frequency 1/q², at significance 10^−6 each."""
    big = extension_field(FiniteField(3), 4)
    y, z = np.array([1, 0, 2, 1]), np.array([1, 0, 2, 2])
    samples = (PolynomialCheck(big, 1, str(seed).encode(), 2) for seed in seeds(rng, trials))
    counts = Counter(P(y) + P(z) for P in samples)
    for pair in product(range(3), repeat=2):
        require_frequency(counts[pair], trials, Fraction(1, 9), f"the pair {pair}")
    return trials


def _membership() -> tuple[Array, Array]:
    """For q = 2, Δ = 2, ζΔ = 1, λ = 2: whether each P_1, and each P_2, accepts each prefix."""
    return value_table(2, 2, 2, 1) == 0, value_table(2, 4, 2, 1) == 0


def _probability(accepted: Array) -> Fraction:
    return Fraction(int(accepted.all(axis=1).sum()), len(accepted))


def expected_size(case: None, rng: Rng) -> int:
    """Over all polynomials for q = 2, Δ = 2, b = 2, each vector lies in H with probability
    q^(−2ζk), and two vectors with different first blocks do so independently."""
    first, second = _membership()
    for y, z in combinations(range(16), 2):
        one = (_probability(first[:, [y // 4]]) * _probability(second[:, [y]])) ** 2
        both = (_probability(first[:, [y // 4, z // 4]]) * _probability(second[:, [y, z]])) ** 2
        require(one == Fraction(1, 16), "a vector lies in H with probability q^(−2ζk)")
        require(y // 4 == z // 4 or both == one**2, "different first blocks are independent")
    return 120


def _accept_all(n: int, points: list[int]) -> Fraction:
    """The share of all P of degree at most 2 over GF(2^n) that map the points into a Λ of
    density 1/4."""
    F = FiniteField(2**n)
    polynomials = np.indices((F.q,) * 3).reshape(3, -1).T
    return _probability(evaluate(F, polynomials, np.array(points)) % 4 == 0)


def shared_prefixes_are_dependent() -> str:
    one = (_accept_all(3, [0]) * _accept_all(6, [0])) ** 2
    both = (_accept_all(3, [0]) * _accept_all(6, [0, 32])) ** 2
    require(both != one**2, "the events are dependent")
    return (
        "Over all polynomials for q = 2, Δ = 3, b = 2, ζΔ = 2 and λ = 2, two vectors with the same "
        f"first block are both in H with probability {both}; independence would give {one**2}."
    )


def empty_for_every_k() -> str:
    F = FiniteField(256)
    vandermonde = F.power(np.arange(256), np.arange(256)[:, None])
    require(rank(F, vandermonde) == 256, "polynomials of degree 255 give every function once")
    return (
        "For q = 2, Δ = 8, ζ = 1/4 and any λ ≥ 255, P_1 is a uniformly random function, as its "
        "Vandermonde matrix has full rank. So it rejects every first block with probability "
        "(3/4)^256, and then H is empty. That does not fall as k grows, so it is not q^(−Ω(k))."
    )


def encodings_are_distinct_members(case: tuple[int, int, int], rng: Rng) -> int:
    """On a tiny set whose encoder succeeds, all q^((1−3ζ)k) messages give distinct members."""
    q, period, k = case
    H = Precode("paper", period, 1, seeds(rng, 1)[0]).sample(FiniteField(q), k, 1)
    vectors = {tuple(H.encode(x).tolist()) for x in product(range(q), repeat=H.message_length)}
    require(len(vectors) == q ** (k - 3 * k // period), "the encodings are distinct")
    require(all(map(H.is_prefix, vectors)), "they lie in H")
    return len(vectors)


def members_on_one_prefix() -> str:
    F, period = FiniteField(2), 7
    H = Precode("paper", period, 1, seed=1).sample(F, 2 * period, 1)
    blocks = list(product(range(2), repeat=period))
    prefix = next(x for x in blocks if H.is_prefix(x))
    members = np.array([prefix + x for x in blocks if H.is_prefix(prefix + x)])
    triples = list(combinations(members, 3))
    for y, *others in triples:
        W = AffineSubspace(F, y, F.sub(np.array(others), y))
        require(least_s(W, period) <= 3, "three such members lie in one periodic subspace")
    require(triples, "a prefix has three extensions")

    # Such subspaces number at most q^(k−Δ)·q^(sΔ) ≤ q^(2k) when b ≥ s, so c = 2.
    s, delta = positive("s Delta")
    k = (s + sympy.Symbol("more", nonnegative=True)) * delta
    require_positive(2 * k - (k - delta + s * delta), "the family is small enough")
    s, tag = 161, 1611
    large = Precode("paper", 4 * tag, tag).sample(F, 4 * tag * s, 2)
    require(all(precode.conditions_15(large, s).values()), "the hypotheses hold")
    require(s > 20 * 2 * 4, "s exceeds 20c/ζ")
    return (
        f"Mechanism: for q = 2, Δ = 7, ζΔ = 1, all {len(triples)} triples of the {len(members)} "
        "members with one first block lie in a (3, Δ)-periodic subspace. Arithmetic: with all "
        "blocks but the last fixed, such subspaces number at most q^(2k) if b ≥ s, so c = 2; and "
        "q = 2, ζ = 1/4, Δ = 6444, b = s = 161 meet every hypothesis, while s members in one "
        "subspace exceed 20c/ζ = 160. That instance is too large to build."
    )


def hierarchical_bound_in_symbols(case: None, rng: Rng) -> int:
    """In logarithms to base q: with s ≤ ζΔ/10 and 0.9ζΔ ≥ log(2qck), the union bound for one block
    is at most 2^(−ck); and with a final check of ζk symbols, that for 20c/ζ points is at most
    q^(−ck)."""
    c, k, zeta, log_2, log_L = positive("c k zeta log_2 log_L")
    spare, less, more = sympy.symbols("spare less more", nonnegative=True)
    tag = sympy.Rational(10, 9) * (log_2 + 1 + log_L + spare)
    block = c * k + c * k * (log_L + (tag / 10 - less) - tag)
    require_positive(-c * k * log_2 - block, "one block rarely fails", or_zero=True)
    points = 20 * c / zeta
    final = c * k + points * (sympy.Rational(9, 10) * zeta * k - more - zeta * k)
    require_equal(final.subs(more, 0), -c * k, "the final check rarely fails")
    return 2


def meeting_15(kind: str, blocks: int, rng: Rng) -> EvasiveSet:
    """A small set with appended checks that meets (15) for s = 2."""
    H = Precode(kind, 45, 21, seeds(rng, 1)[0]).sample(FiniteField(2), 45 * blocks, 2)
    require(all(precode.conditions_15(H, 2).values()), "(15) holds")
    return H


def survivors_in_planted_subspaces(blocks: int, rng: Rng) -> int:
    """A set of the systematic layout that meets (15), with SHAKE-256 for its polynomials, is
    intersected with a periodic subspace through a member by listing its more than ck points. The
    counts keep within ck and 20c/ζ. For the paper's own H, ck is checked only in symbols."""
    H = meeting_15("hash", blocks, rng)
    member = H.encode(H.field.random(rng, H.message_length))
    W = periodic_through(H.field, member, H.period, 2, rng)
    require(W.size > H.c * H.k, "the subspace is large enough to break the bounds")
    prefixes = (W.projection(i * H.period).points() for i in range(1, blocks + 1))
    counts = [sum(map(H.is_prefix, points)) for points in prefixes]
    require(min(counts) >= 1 and max(counts) <= H.c * H.k, "at most ck prefixes survive")
    require(counts[-1] * H.tag <= 20 * H.c * H.period, "at most 20c/ζ members survive")
    require(counts == intersect(H, W).survivors, "pruning counts the same")
    return W.size


def final_check_separates_shared_prefixes(trials: int, rng: Rng) -> int:
    """Over many seeds of a tiny systematic set, two messages that share a first block get the same
    final check with frequency q^(−ζk), not q^(−ζΔ), at significance 10^−6."""
    F, equal = FiniteField(2), 0
    for seed in seeds(rng, trials):
        H = Precode("systematic", 4, 1, seed).sample(F, 8, 1)
        y, z = H.encode([1, 0, 1, 0]), H.encode([1, 0, 1, 1])
        require((y[:4] == z[:4]).all(), "the first block is shared")
        equal += (y[5:7] == z[5:7]).all()
    require_frequency(int(equal), trials, Fraction(1, 4), "an equal final check")
    return trials


ENCODINGS = Probe(encodings_are_distinct_members, EXHAUSTIVE, Cases([(16, 4, 4)], [(16, 5, 5)]))
EVASION = [
    Probe(hierarchical_bound_in_symbols, SYMBOLIC),
    Probe(survivors_in_planted_subspaces, INSTANCES, Cases([11], [12, 15])),
    Probe(final_check_separates_shared_prefixes, STATISTICAL, Cases([300], [3000])),
]
SHARED_PREFIX = Erratum(
    "substance",
    "The bound 20c/ζ is claimed without a final check. The proof multiplies probabilities over "
    "all blocks of all vectors, although equal prefixes pass or fail together.",
    members_on_one_prefix,
)

CHECKS = (
    Check(
        "lemma-4.1",
        "4.2",
        "A random set of density q^(−ζk) is large, and meets each of q^(ck) subspaces of dimension "
        "at most ζk/2 in at most 4c/ζ points, except with probability q^(−ck).",
        [
            Probe(union_bound_in_symbols, SYMBOLIC),
            Probe(exact_failure_probability, INSTANCES, Cases([16], [24])),
            Probe(random_sets, STATISTICAL, Cases([400], [4000])),
        ],
    ),
    Check(
        "fact-4.2",
        "4.3",
        "A random polynomial of degree λ has independent, uniform values at any λ points.",
        [
            Probe(
                every_polynomial,
                EXHAUSTIVE,
                Cases([(2, 2, 3), (2, 3, 2), (3, 2, 2)], [(4, 2, 2), (2, 3, 4)]),
            ),
            Probe(sampled_polynomials, STATISTICAL, Cases([900], [5000])),
        ],
    ),
    Check(
        "lemma-4.3",
        "4.3",
        "H has expected size q^((1−2ζ)k). It has at least q^((1−3ζ)k) members whenever "
        "Definition 8 encodes every message, which is likely under the hypotheses of Lemma 4.5.",
        [Probe(expected_size, EXHAUSTIVE), ENCODINGS],
        [
            Erratum(
                "substance",
                "The proof takes memberships to be pairwise independent.",
                shared_prefixes_are_dependent,
            ),
            Erratum("substance", "The lemma asks nothing of Δ.", empty_for_every_k),
        ],
    ),
    Check(
        "theorem-4.4",
        "4.3",
        "With high probability at most ck prefixes of each length lie in both H and a subspace of "
        "the family. If the systematic set, which has a final check, replaces H, at most ⌈20c/ζ⌉ "
        "members do.",
        EVASION,
        [SHARED_PREFIX],
    ),
)
