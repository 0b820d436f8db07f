"""Not in the paper: the precode with appended checks. docs/proofs.md has the proof."""

from __future__ import annotations

from fractions import Fraction
from itertools import count

import numpy as np
import sympy

from proofs_checks.probes import documented, evasion
from proofs_checks.probes.frequencies import frequency
from proofs_checks.probes.subspaces import points_of
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
    INSTANCES,
    STATISTICAL,
    SYMBOLIC,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_least, at_most, equal
from reference import (
    AffineSubspace,
    EvasiveSet,
    FiniteField,
    PeriodicSubspace,
    Precode,
    intersect,
)
from reference.evasive import precode
from reference.fields.field import Array


def final_check_in_symbols(case: None, rng: Rng) -> Instances:
    """In logarithms to base q: if ℓ = 20c/(ζδ) vectors each face δζk independent check symbols, and
    are chosen among at most q^(0.9δζk), the union bound is at most q^(−ck). A final check has δ =
    1."""
    c, k, zeta, delta = positive("c k zeta delta")
    points, checked = 20 * c / (zeta * delta), delta * zeta * k
    exponent = c * k + points * (sympy.Rational(9, 10) * checked - nonnegative("less") - checked)
    yield Instance("", is_positive("−ck less the exponent", -c * k - exponent, or_zero=True))


def the_bound_is_the_least_that_the_proof_gives(case: tuple[int, int, int], rng: Rng) -> Instances:
    """The product's bound is the least ℓ for which the exponent ck − ζkℓ/10 is at most −ck, found
    by counting, unless ck is less. A case is (Δ, ζΔ, c).

    Non-trivial if ck is not less.
    """
    period, tag, c = case
    for blocks in (1, 2, 10):
        k = blocks * period
        least = next(n for n in count() if c * k - Fraction(blocks * tag * n, 10) <= -c * k)
        sets = (
            Precode(kind, period, tag).sample(FiniteField(2), k, c) for kind in ("hash", "paper")
        )
        with_final_check, without = map(precode.list_size_bound, sets)
        yield Instance(
            f"b = {blocks}",
            equal("bound", with_final_check, min(least, c * k)),
            equal("bound without a final check", without, c * k),
            trivial=c * k < least,
        )


def _through(H: EvasiveSet, members: Array) -> AffineSubspace:
    """As large an (s, Δ)-periodic subspace as can be, through s members with unlike first
    blocks."""
    span = AffineSubspace(H.field, members[0], H.field.sub(members[1:], members[0]))
    return PeriodicSubspace.containing(span, H.period).as_affine()


def survivors_in_planted_subspaces(case: tuple[int, int], rng: Rng) -> Instances:
    """A hash set that meets (15) is intersected with a periodic subspace that is laid through s of
    its members, by listing every point. A case is (s, b), and a subspace is one instance.

    Non-trivial if several members survive, and W has more than ck points.
    """
    s, blocks = case
    H = evasion.meeting_15("hash", s, blocks, rng)
    members = np.array([H.encode(x) for x in H.field.random(rng, s, H.message_length)])
    W = _through(H, members)
    prefixes = (points_of(W.projection(i * H.period)) for i in range(1, blocks + 1))
    counts = [sum(documented.is_prefix(H, y) for y in points) for points in prefixes]
    yield Instance(
        f"{W.size:,} points",
        at_most("members", counts[-1], Fraction(20 * H.c * H.period, H.tag)),
        at_most("most survivors", max(counts), H.c * H.k),
        at_least("fewest survivors", min(counts), s),
        equal("survivors by pruning", intersect(H, W).survivors, counts),
        trivial=counts[-1] < 2 or W.size <= H.c * H.k,
    )


def the_layout_is_as_stated(case: tuple[str, int, int, int, int], rng: Rng) -> Instances:
    """A member is rebuilt from the manual: the message and its final check are cut into pieces,
    and each is followed by the check of all before it. A wrong final check is refused even if every
    block's check is made to fit. A case is (kind, q, Δ, ζΔ, b).

    Non-trivial if b > 2.
    """
    kind, q, period, tag, b = case
    H = evasion.sampled(kind, q, period, tag, b, rng)
    message = H.field.random(rng, b * (period - 2 * tag))
    data = documented.with_final_check(H, message.tolist())
    changed = (H.field.add(data, unit) for unit in np.eye(len(data), dtype=int)[-b * tag :])
    forged = [documented.with_block_checks(H, x.tolist()) for x in changed]
    yield Instance(
        "",
        equal("encoding", H.encode(message), documented.with_block_checks(H, data)),
        equal("forgeries that pass", sum(y in H for y in forged), 0),
        trivial=b <= 2,
    )


def the_final_check_reads_every_symbol(case: tuple[str, int], rng: Rng) -> Instances:
    """One symbol of a message runs through the field, and the q final checks are all different. A
    case is (kind, q), and the checks are long enough that chance would not make two equal.

    Non-trivial for the first symbol and the last.
    """
    kind, q = case
    H = evasion.sampled(kind, q, 18, 8, 3, rng)
    for position in (0, H.message_length - 1):
        messages = np.arange(q)[:, None] * (np.arange(H.message_length) == position)
        checks = {H._check("Q", H.blocks, H.blocks * H.tag)(x) for x in messages}
        yield Instance(f"symbol {position}", equal("different checks", len(checks), q))


def final_check_separates_shared_prefixes(case: tuple[str, int], rng: Rng) -> Instances:
    """Over many seeds of a tiny set, two messages that share a first block get the same final check
    with frequency q^(−ζk), not q^(−ζΔ). A case is (kind, seeds).

    Non-trivial, as these are 1/4 and 1/2.
    """
    (kind, trials), same = case, 0
    for _ in range(trials):
        H = evasion.sampled(kind, 2, 4, 1, 2, rng)
        same += (H.encode([1, 0, 1, 0])[5:7] == H.encode([1, 0, 1, 1])[5:7]).all()
    yield Instance("", frequency("equal final checks", int(same), trials, Fraction(1, 4)))


UNION_BOUND = Probe(final_check_in_symbols, SYMBOLIC)


CHECKS = (
    Check(
        "systematic-precode",
        "own",
        "Not in the paper. Under (15), appending check symbols instead of searching for them never "
        "fails, and with high probability leaves at most ck prefixes and ⌈20c/ζ⌉ members in each "
        "subspace of the family.",
        [
            UNION_BOUND,
            Probe(
                the_bound_is_the_least_that_the_proof_gives,
                INSTANCES,
                Cases([(70, 21, 1), (100, 11, 3), (64, 7, 2)]),
            ),
            Probe(
                survivors_in_planted_subspaces,
                INSTANCES,
                Cases([(4, 3)], [(3, 5), (2, 12), (5, 3)]),
            ),
            Probe(
                the_layout_is_as_stated,
                INSTANCES,
                Cases(
                    [
                        ("systematic", 4, 5, 2, 4),
                        ("systematic", 27, 3, 1, 3),
                        ("hash", 257, 7, 2, 5),
                        ("hash", 65521, 9, 4, 3),
                    ]
                ),
            ),
            Probe(
                the_final_check_reads_every_symbol,
                INSTANCES,
                Cases([("systematic", 9), ("hash", 512)]),
            ),
            Probe(
                final_check_separates_shared_prefixes,
                STATISTICAL,
                Cases([("hash", 300)], [("systematic", 3000)]),
            ),
        ],
    ),
)
