"""Lemma 4.5, Theorem 4.6 and Lemma 4.7: encoding into H, and intersecting it with a subspace."""

from __future__ import annotations

from fractions import Fraction
from itertools import count, product

import numpy as np

from proofs_checks.probes import documented, evasion
from proofs_checks.probes.frequencies import frequency
from proofs_checks.probes.subspaces import periodic_through, points_of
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
from proofs_checks.running.instances import Instance, equal, holds
from proofs_checks.statements.theorem_4_4 import SHARED_PREFIX
from reference import FiniteField, Precode, intersect
from reference.evasive import precode


def concentration_in_symbols(case: None, rng: Rng) -> Instances:
    """For q ≥ 2 and μ ≥ 3qλ, the base (λμ + λ²)/μ² of the cited tail bound is at most 1/(2q)."""
    degree, (more, spare) = positive("lambda"), nonnegative("more spare")
    q = 2 + more
    mu = 3 * q * degree + spare
    base = (degree * mu + degree**2) / mu**2
    yield Instance("", is_positive("1/(2q) less the base", 1 / (2 * q) - base))


def failure_frequency(trials: int, rng: Rng) -> Instances:
    """Every instance within the hypotheses is beyond the work limit. Outside them, at q = 2 and
    ζΔ = 1, the encoder fails with frequency (1 − q^(−2ζΔ))^(q^(3ζΔ)).

    Non-trivial, as that is about 1/10.
    """
    samples = (evasion.sampled("paper", 2, 4, 1, 1, rng) for _ in range(trials))
    failures = sum(evasion.encoding(H, [1]) is None for H in samples)
    yield Instance("", frequency("failures", failures, trials, Fraction(3, 4) ** 8))


def first_suffix_by_search(case: tuple[int, int, int], rng: Rng) -> Instances:
    """For every message of (1 − 3ζ)k symbols of a tiny set with two blocks, the encoder takes the
    lexicographically first suffixes that pass, or fails exactly when a block has none. Another
    suffix that passes gives a member of H, but no message. A case is (q, Δ, ζΔ).

    Non-trivial if the last block has several suffixes that pass.
    """
    q, period, tag = case
    H, size = evasion.sampled("paper", q, period, tag, 2, rng), 3 * tag

    def extended(prefixes: list[list[int]], x: tuple[int, ...]) -> list[list[int]]:
        suffixes = product(range(q), repeat=size)
        options = ([*y, *x, *beta] for y in prefixes[:1] for beta in suffixes)
        return [y for y in options if documented.is_prefix(H, y)]

    for x_1, x_2 in product(product(range(q), repeat=period - size), repeat=2):
        passing, message = extended(extended([[]], x_1), x_2), [*x_1, *x_2]
        yield Instance(
            f"message {message}",
            equal("encoding", evasion.encoding(H, message), passing[0] if passing else None),
            equal(
                "messages of two that pass",
                [H.decode(y) for y in passing[:2]],
                [message, None][: len(passing)],
            ),
            trivial=len(passing) < 2,
        )


def message_lengths(case: tuple[int, int], rng: Rng) -> Instances:
    """The product's set has messages of (1 − 3ζ)k symbols. A case is (Δ, ζΔ).

    Non-trivial if there are several blocks.
    """
    period, tag = case
    for b in (1, 2, 5):
        H = evasion.sampled("paper", 2, period, tag, b, rng)
        expected = (1 - Fraction(3 * tag, period)) * H.k
        yield Instance(f"b = {b}", equal("length", H.message_length, expected), trivial=b == 1)


def misprinted_message_length() -> str:
    H = Precode("paper", 4, 1).sample(FiniteField(16), 4, 1)
    lengths = [n for n in (1, 2) if evasion.encoding(H, [0] * n) is not None]
    require(lengths == [1], "(1 − 2ζ)k is too long")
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
        f"below 3qλ = {6 * H.degree}. This gap in the proof closes once qk is large."
    )


def hypotheses_at_their_edges(case: tuple[int, int, int], rng: Rng) -> Instances:
    """For each tag, the product's λ, and its verdicts on (15) and on q^(ζΔ) ≥ 3qλ, are those of the
    formulas in integers. A case is (q, k, c), with Δ = k and s = 2.

    Non-trivial if some verdict changes at this tag or the next.
    """
    q, k, c = case
    degree = max(6 * k, c * k + 1)

    def verdicts(tag: int) -> list[bool]:
        return [
            True,
            tag > 10 * 2,
            q ** (9 * tag) >= (2 * c * q * k) ** 10,
            q**tag >= 3 * q * degree,
        ]

    for tag in range(1, 25):
        H = Precode("paper", k, tag).sample(FiniteField(q), k, c)
        found = precode.conditions_15(H, 2) | precode.encoder_condition(H)
        yield Instance(
            f"ζΔ = {tag}",
            equal("verdicts", list(found.values()), verdicts(tag)),
            equal("λ", H.degree, degree),
            trivial=verdicts(tag - 1) == verdicts(tag + 1),
        )


def an_instance_of_15(trials: int, rng: Rng) -> Instances:
    """A systematic set that meets (15) encodes random messages and decodes them again. With one
    random symbol changed, the vector is no member.

    Non-trivial, as the set has two blocks.
    """
    H = evasion.meeting_15("systematic", 2, 2, rng)
    for message in H.field.random(rng, trials, H.message_length):
        y = H.encode(message)
        changed = H.field.add(y, np.eye(H.k, dtype=int)[rng.integers(H.k)])
        yield Instance(
            "a random message",
            equal("decoded", H.decode(y), message),
            holds("the changed vector is refused", changed not in H),
        )


def pruning_equals_listing(case: tuple[str, int, int, int, int], rng: Rng) -> Instances:
    """On tiny subspaces, pruning by blocks finds the points that testing every point finds, with
    the same count after each block. A case is (kind, q, Δ, ζΔ, s), with two blocks.

    Non-trivial if two members or more are found.
    """
    kind, q, period, tag, s = case
    for _ in range(2):
        H = evasion.sampled(kind, q, period, tag, 2, rng)
        # The encoder of Definition 8 can fail at this size; any point will do then.
        member = evasion.encoding(H, [0] * H.message_length) or [0] * H.k
        W = periodic_through(H.field, np.array(member), period, s, rng)
        found, ends = intersect(H, W), (period, H.k)
        listed = [
            [y for y in points_of(W.projection(n)) if documented.is_prefix(H, y)] for n in ends
        ]
        yield Instance(
            f"{W.size:,} points",
            equal("survivors", found.survivors, list(map(len, listed))),
            equal("members", found.vectors, listed[-1]),
            trivial=len(listed[-1]) < 2,
        )


def pruning_a_huge_subspace(blocks: int, rng: Rng) -> Instances:
    """In a subspace with this many blocks over GF(256), pruning finds a planted member of a hash
    set.

    Non-trivial if the subspace has 2^64 points or more.
    """
    H = evasion.sampled("hash", 256, 24, 8, blocks, rng, c=2)
    member = H.encode(H.field.random(rng, H.message_length))
    W = periodic_through(H.field, member, 24, 2, rng)
    found = intersect(H, W).vectors
    yield Instance(
        f"dim W = {W.dimension}", equal("members", found, [member]), trivial=W.size < 2**64
    )


FIRST_SUFFIX = Probe(
    first_suffix_by_search,
    EXHAUSTIVE,
    Cases([(2, 5, 1), (2, 7, 2)], [(3, 4, 1), (4, 4, 1), (5, 5, 1), (2, 9, 2)]),
)
ENCODINGS = Probe(
    evasion.encodings_are_distinct_members, EXHAUSTIVE, Cases([(4, 5, 1)], [(16, 4, 2)])
)
EDGES = Probe(
    hypotheses_at_their_edges,
    EXHAUSTIVE,
    Cases(
        [(2, 86, 1), (2, 200, 7), (3, 91, 12), (2, 5000, 3), (16, 300, 2), (3, 80, 82), (2, 128, 1)]
    ),
)

CHECKS = (
    Check(
        "lemma-4.5",
        "4.4",
        "If q^(ζΔ) ≥ 3qλ and λ ≥ 6k, then with high probability Definition 8 finds a suffix for "
        "every block of every message. The count of operations is not tested.",
        [
            Probe(concentration_in_symbols, SYMBOLIC),
            Probe(failure_frequency, STATISTICAL, Cases([200], [4000])),
            FIRST_SUFFIX,
            EDGES,
        ],
    ),
    Check(
        "proof-4.5",
        "4.4",
        "The messages in the proof of Lemma 4.5 have (1 − 3ζ)k symbols.",
        [
            Probe(first_suffix_by_search, EXHAUSTIVE, Cases([(2, 4, 1), (3, 4, 1)], [(2, 7, 2)])),
            Probe(message_lengths, INSTANCES, Cases([(4, 1), (10, 2), (31, 10)])),
        ],
        [Erratum("misprint", "One line has (1 − 2ζ)k.", misprinted_message_length)],
    ),
    Check(
        "theorem-4.6",
        "4.4",
        "Under (15) and q^(ζΔ) ≥ 3qλ, with high probability the encoder is injective, and its "
        "image keeps within the ck prefixes of Theorem 4.4. The systematic set can take its place.",
        [EDGES, ENCODINGS, Probe(an_instance_of_15, INSTANCES, Cases([3], [200]))],
        [
            SHARED_PREFIX,
            Erratum(
                "slip",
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
                    [
                        ("paper", 3, 4, 1, 4),
                        ("paper", 2, 7, 2, 5),
                        ("systematic", 3, 3, 1, 3),
                        ("hash", 2, 5, 2, 5),
                        ("systematic", 4, 3, 1, 3),
                    ],
                    [
                        ("paper", 2, 7, 2, 6),
                        ("systematic", 3, 4, 1, 4),
                        ("hash", 2, 6, 2, 6),
                        ("paper", 5, 4, 1, 4),
                        ("systematic", 4, 4, 1, 4),
                        ("hash", 5, 4, 1, 4),
                    ],
                ),
            ),
            Probe(pruning_a_huge_subspace, INSTANCES, Cases([8], [40])),
        ],
    ),
)
