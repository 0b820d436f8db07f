"""Lemma 4.1, Fact 4.2 and Lemma 4.3: random sets, and the size of the pseudorandom one."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import numpy as np

from proofs_checks.probes import evasion
from proofs_checks.probes.frequencies import frequency, seeds, upper_tail
from proofs_checks.probes.subspaces import periodic_through
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    STATISTICAL,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Instances,
    Probe,
    Rng,
    require,
)
from proofs_checks.running.instances import Instance, at_most, equal
from reference import FiniteField
from reference.evasive.checks import PolynomialCheck
from reference.evasive.sampling import extension_field
from reference.fields.extension import value_at
from reference.fields.field import Array
from reference.fields.matrices.linalg import rank


def evasion_bound(c: Any, zeta: Any) -> Any:
    """The most points of a random set in one subspace, by Lemma 4.1."""
    return 4 * c / zeta


def union_bound_in_symbols(case: None, rng: Rng) -> Instances:
    """For d ≤ ζk/2 and t ≥ 4c/ζ, the exponent ck + dt − ζkt of the union bound is at most −ck."""
    c, k, zeta = positive("c k zeta")
    less, more = nonnegative("less more")
    d, t = zeta * k / 2 - less, evasion_bound(c, zeta) + more
    exponent = c * k + d * t - zeta * k * t
    yield Instance("", is_positive("−ck less the exponent", -c * k - exponent, or_zero=True))


def exact_failure_probability(largest_k: int, rng: Rng) -> Instances:
    """For q = 2, c = 1/4 or 1/2 and all small k and ζk, the exact binomial probability that a
    subspace has too many points, times q^(ck), is at most q^(−ck).

    Non-trivial if the subspace has more than 4c/ζ points.
    """
    for k, c in product(range(4, largest_k + 1, 4), (Fraction(1, 4), Fraction(1, 2))):
        for checks in range(2, k):
            too_many, points = int(evasion_bound(c, Fraction(checks, k))) + 1, 2 ** (checks // 2)
            tail = upper_tail(points, Fraction(1, 2**checks), too_many)
            yield Instance(
                f"k = {k}, c = {c}, ζk = {checks}",
                at_most("the probability times q^(2ck)", tail * 2 ** int(2 * c * k), 1),
                trivial=points < too_many,
            )


def random_sets(trials: int, rng: Rng) -> Instances:
    """Random subsets of F_2^12 with ζ = 1/3, against 8 random planes (c = 1/4), are too small or
    not evasive with frequency at most q^(−ck).

    Non-trivial, as a plane has 4 points and the bound is 3.
    """
    F, failures, bound = FiniteField(2), 0, evasion_bound(Fraction(1, 4), Fraction(1, 3))
    planes = [periodic_through(F, F.random(rng, 12), 12, 3, rng) for _ in range(8)]
    indices = np.array([[y @ 2 ** np.arange(12) for y in W.points()] for W in planes])
    for _ in range(trials):
        chosen = rng.integers(0, 16, 2**12) == 0
        failures += chosen.sum() < 16 or int(chosen[indices].sum(axis=1).max()) > bound
    yield Instance("", frequency("failures", int(failures), trials, Fraction(1, 8), at_most=True))


def value_table(q: int, n: int, degree: int, symbols: int) -> Array:
    """Entry [P, y]: the first symbols of P(ρ(y)) as one number, for every P of at most that degree
    over F_(q^n) and every y in F_q^n in lexicographic order."""
    big = extension_field(FiniteField(q), n)
    points = [big.rho(np.array(y)) for y in product(range(q), repeat=n)]
    elements = [big.element(np.array(z)) for z in product(range(big.base.p), repeat=big.degree)]
    # Coordinates over F_p add, so the value of each P is a sum of those of its terms.
    p, count, zero = big.base.p, symbols * big.base.d, big.context.zero()
    digits = np.zeros((1, q**n, count), int)
    for i in range(degree + 1):
        term = [
            [big.symbols(value_at([*[zero] * i, c], z), symbols) for z in points] for c in elements
        ]
        term_digits = big.base.tables.digits(term).reshape(-1, q**n, count)
        digits = (digits[:, None] + term_digits).reshape(-1, q**n, count) % p
    return np.asarray(digits @ p ** np.arange(count))


def every_polynomial(case: tuple[int, int, int], rng: Rng) -> Instances:
    """Over a tiny field F_(q^n), and for every set of λ points, all polynomials of degree at most λ
    take each tuple of values equally often. A case is (q, n, λ), and is one instance.

    Non-trivial if λ > 1.
    """
    q, n, degree = case
    table, size = value_table(q, n, degree, n), q**n
    counts = {
        int(count)
        for T in combinations(range(size), degree)
        for count in np.bincount(table[:, T] @ size ** np.arange(degree), minlength=size**degree)
    }
    yield Instance(
        "", equal("how often a tuple is taken", sorted(counts), [size]), trivial=degree < 2
    )


def sampled_polynomials(trials: int, rng: Rng) -> Instances:
    """The product's sampler of degree 2, over many seeds, gives each triple of check symbols at
    three points with frequency 1/q³.

    Non-trivial, as the points lie on a line, where a polynomial of degree 1 would fail.
    """
    big = extension_field(FiniteField(3), 4)
    points = np.array([[1, 0, 2, t] for t in range(3)])
    samples = (PolynomialCheck(big, 1, str(seed).encode(), 2) for seed in seeds(rng, trials))
    counts = Counter(tuple(P(y)[0] for y in points) for P in samples)
    by_count = sorted(product(range(3), repeat=3), key=counts.__getitem__)
    extremes = {"the rarest triple": by_count[0], "the commonest triple": by_count[-1]}
    yield Instance(
        "", *(frequency(name, counts[x], trials, Fraction(1, 27)) for name, x in extremes.items())
    )


def expected_size(case: None, rng: Rng) -> Instances:
    """Over all polynomials for q = 2, Δ = 2, b = 2 and λ = 2, each vector lies in H with
    probability q^(−2ζk), and two vectors with different first blocks do so independently.

    Non-trivial, as there are two blocks. The whole enumeration is one instance.
    """
    first, second = value_table(2, 2, 2, 1) == 0, value_table(2, 4, 2, 1) == 0

    def chance(*vectors: int) -> Fraction:
        tables = first[:, [y // 4 for y in vectors]], second[:, vectors]
        P_1, P_2 = (Fraction(int(x.all(axis=1).sum()), len(x)) for x in tables)
        return (P_1 * P_2) ** 2

    pairs = [(y, z) for y, z in combinations(range(16), 2) if y // 4 != z // 4]
    yield Instance(
        "",
        equal("chances of one vector", {str(chance(y)) for y in range(16)}, {"1/16"}),
        equal("chances of two", {str(chance(y, z)) for y, z in pairs}, {"1/256"}),
    )


def shared_prefixes_are_dependent() -> str:
    first = evasion.chance_that_all_pass(3, [0])
    one, both = ((first * evasion.chance_that_all_pass(6, y)) ** 2 for y in ([0], [0, 32]))
    require(both != one**2, "the events are dependent")
    return (
        "Over all polynomials for q = 2, Δ = 3, b = 2, ζΔ = 2 and λ = 2, two vectors with the same "
        f"first block are both in H with probability {both}; independence would give {one**2}. The "
        "paper never uses this lemma."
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
                Cases([(2, 2, 3), (2, 3, 2), (3, 2, 2), (4, 1, 3)], [(4, 2, 2), (2, 3, 4)]),
            ),
            Probe(sampled_polynomials, STATISTICAL, Cases([900], [5000])),
        ],
    ),
    Check(
        "lemma-4.3",
        "4.3",
        "H has expected size q^((1−2ζ)k). It has at least q^((1−3ζ)k) members whenever "
        "Definition 8 encodes every message, which is likely under the hypotheses of Lemma 4.5.",
        [
            Probe(expected_size, EXHAUSTIVE),
            Probe(
                evasion.density_of_the_papers_set,
                STATISTICAL,
                Cases(
                    [(2, 7, 2, 12), (4, 4, 1, 8)], [(2, 7, 2, 40), (4, 4, 1, 40), (3, 7, 2, 200)]
                ),
            ),
            Probe(
                evasion.encodings_are_distinct_members,
                EXHAUSTIVE,
                Cases([(5, 5, 1)], [(16, 4, 1), (16, 5, 1)]),
            ),
        ],
        [
            Erratum(
                "slip",
                "The proof takes memberships to be pairwise independent.",
                shared_prefixes_are_dependent,
            ),
            Erratum("slip", "The lemma asks nothing of Δ.", empty_for_every_k),
        ],
    ),
)
