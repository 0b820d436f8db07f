"""Sections 4.4 and 4.5: encoding into an evasive set, and intersecting it with a subspace."""

from __future__ import annotations

from fractions import Fraction
from itertools import count, product

import numpy as np
import sympy

from proofs_checks import section_4_sets as sets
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
from proofs_checks.tools import periodic_through, positive, require_frequency, require_positive
from reference import EvasiveSet, FiniteField, InputError, Precode, intersect
from reference.evasive import precode


def concentration_in_symbols(case: None, rng: Rng) -> int:
    """For q ≥ 2 and μ ≥ 3qλ, the base (λμ + λ²)/μ² of the cited tail bound is at most 1/(2q)."""
    degree = positive("lambda")
    above, spare = sympy.symbols("above spare", nonnegative=True)
    q = 2 + above
    mu = 3 * q * degree + spare
    require_positive(1 / (2 * q) - (degree * mu + degree**2) / mu**2, "the base is small")
    return 1


def _encodes(H: EvasiveSet, message: list[int]) -> list[int] | None:
    try:
        return [int(label) for label in H.encode(message)]
    except InputError:
        return None


def failure_frequency(trials: int, rng: Rng) -> int:
    """Every instance within the hypotheses is beyond the work limit. Outside them, at q = 2 and ζΔ
    = 1, the encoder fails with frequency (1 − q^(−2ζΔ))^(q^(3ζΔ)), at significance 10^−6."""
    samples = (
        Precode("paper", 4, 1, seed).sample(FiniteField(2), 4, 1)
        for seed in sets.seeds(rng, trials)
    )
    failures = sum(_encodes(H, [1]) is None for H in samples)
    require_frequency(failures, trials, Fraction(3, 4) ** 8, "failure")
    return trials


def first_suffix_by_search(case: tuple[int, int], rng: Rng) -> int:
    """For every message of (1 − 3ζ)k symbols of a tiny set with two blocks, the encoder takes the
    lexicographically first suffixes that pass, or fails exactly when a block has none."""
    q, period = case
    H = Precode("paper", period, 1, sets.seeds(rng, 1)[0]).sample(FiniteField(q), 2 * period, 1)
    require(H.message_length == 2 * (period - 3), "a message has (1 − 3ζ)k symbols")

    def extended(prefix: list[int] | None, x: tuple[int, ...]) -> list[int] | None:
        options = ([*(prefix or []), *x, *beta] for beta in product(range(q), repeat=3))
        return None if prefix is None else next(filter(H.is_prefix, options), None)

    pieces = list(product(range(q), repeat=period - 3))
    for x_1, x_2 in product(pieces, repeat=2):
        expected = extended(extended([], x_1), x_2)
        require(_encodes(H, [*x_1, *x_2]) == expected, "the first suffixes are taken")
    return len(pieces) ** 2


def misprinted_message_length() -> str:
    H = Precode("paper", 4, 1).sample(FiniteField(16), 4, 1)
    require(_encodes(H, [0, 0]) is None and _encodes(H, [0]) is not None, "(1 − 2ζ)k is too long")
    return "For k = Δ = 4 and ζ = 1/4, Definition 8 encodes 1 symbol, and not (1 − 2ζ)k = 2."


def conditions_15_fall_short() -> str:
    sizes = ((k, tag) for k in count(34) for tag in range(11, (k + 2) // 3))
    for k, tag in sizes:
        H = Precode("paper", k, tag).sample(FiniteField(2), k, 1)
        if all(precode.conditions_15(H, 1).values()) and 2**tag < 3 * 2 * H.degree:
            break
        require(k < 1000, "(15) does not imply the hypothesis of Lemma 4.5")
    return (
        f"q = 2, s = c = b = 1, k = Δ = {k} and ζΔ = {tag} meet (15), but q^(ζΔ) = {2**tag} is "
        f"below 3qλ = {6 * H.degree}. This is a gap in the proof, not a false conclusion."
    )


def an_instance_of_15(trials: int, rng: Rng) -> int:
    """A systematic set that meets (15) encodes random messages and decodes them again."""
    H = sets.meeting_15("systematic", 2, rng)
    for message in H.field.random(rng, trials, H.message_length):
        decoded = H.decode(H.encode(message))
        require(decoded is not None and (decoded == message).all(), "the map is injective")
    return trials


def pruning_equals_listing(case: tuple[str, int, int], rng: Rng) -> int:
    """On a tiny subspace through a member, pruning by blocks finds the points that testing every
    point finds, with the same count after each block."""
    kind, q, s = case
    H = Precode(kind, 4, 1, sets.seeds(rng, 1)[0]).sample(FiniteField(q), 8, 1)
    # The encoder of Definition 8 can fail at this size; any point will do then.
    member = _encodes(H, [0] * H.message_length) or [0] * H.k
    W = periodic_through(H.field, np.array(member), 4, s, rng)
    found = intersect(H, W)
    listed = [[y.tolist() for y in W.projection(n).points() if H.is_prefix(y)] for n in (4, 8)]
    require([y.tolist() for y in found.vectors] == listed[-1], "the members are the same")
    require(found.survivors == list(map(len, listed)), "the survivors are the same")
    return W.size


def pruning_a_huge_subspace(blocks: int, rng: Rng) -> int:
    """In a subspace of at least 2^64 points, pruning finds a planted member of a hash set."""
    H = Precode("hash", 24, 8, sets.seeds(rng, 1)[0]).sample(FiniteField(256), 24 * blocks, 2)
    member = H.encode(H.field.random(rng, H.message_length))
    W = periodic_through(H.field, member, 24, 2, rng)
    require(W.size >= 2**64, "the subspace is huge")
    require([y.tolist() for y in intersect(H, W).vectors] == [member.tolist()], "it is found")
    return 1


FIRST_SUFFIX = Probe(first_suffix_by_search, EXHAUSTIVE, Cases([(2, 6), (3, 5), (4, 4)], [(5, 5)]))

CHECKS = (
    Check(
        "lemma-4.5",
        "4.4",
        "If q^(ζΔ) ≥ 3qλ and λ ≥ 6k, then with high probability Definition 8 finds a suffix for "
        "every block of every message. The count of operations is not tested.",
        [
            Probe(concentration_in_symbols, SYMBOLIC),
            Probe(failure_frequency, STATISTICAL, Cases([400], [4000])),
            FIRST_SUFFIX,
        ],
    ),
    Check(
        "proof-4.5",
        "4.4",
        "The messages in the proof of Lemma 4.5 have (1 − 3ζ)k symbols.",
        [FIRST_SUFFIX, sets.ENCODINGS],
        [Erratum("misprint", "One line has (1 − 2ζ)k.", misprinted_message_length)],
    ),
    Check(
        "theorem-4.6",
        "4.4",
        "Under (15) and q^(ζΔ) ≥ 3qλ, with high probability the encoder is injective and its image "
        "keeps within ck prefixes; the systematic set in its place also keeps within ⌈20c/ζ⌉ "
        "members.",
        [
            Probe(an_instance_of_15, INSTANCES, Cases([10], [200])),
            sets.ENCODINGS,
            *sets.EVASION[:2],
        ],
        [
            sets.SHARED_PREFIX,
            Erratum(
                "substance",
                "(15) is said to imply the hypotheses of Lemma 4.5.",
                conditions_15_fall_short,
            ),
        ],
    ),
    Check(
        "lemma-4.7",
        "4.5",
        "Extending the surviving prefixes block by block finds every member of the set in a "
        "periodic subspace W (misprinted as 𝓕), without listing W. The count of operations is "
        "not tested, and the list size is Theorem 4.6's.",
        [
            Probe(
                pruning_equals_listing,
                EXHAUSTIVE,
                Cases(
                    [("paper", 3, 4), ("systematic", 3, 4), ("hash", 4, 3)],
                    [("paper", 5, 4), ("systematic", 4, 4), ("hash", 5, 4)],
                ),
            ),
            Probe(pruning_a_huge_subspace, INSTANCES, Cases([8], [40])),
        ],
    ),
)
