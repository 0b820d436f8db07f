"""Tools and probes for the evasive sets that several statements of Section 4 share."""

from __future__ import annotations

from fractions import Fraction
from itertools import product

import numpy as np

from proofs_checks.probes import documented
from proofs_checks.probes.frequencies import frequency, seeds
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import EvasiveSet, FiniteField, InputError, Precode
from reference.evasive import precode
from reference.fields.field import Array
from reference.fields.rings.polynomials import evaluate


def sampled(
    kind: str, q: int, period: int, tag: int, blocks: int, rng: Rng, c: int = 1
) -> EvasiveSet:
    """A set with a random seed."""
    return Precode(kind, period, tag, seeds(rng, 1)[0]).sample(FiniteField(q), blocks * period, c)


def meeting_15(kind: str, s: int, blocks: int, rng: Rng) -> EvasiveSet:
    """A binary set with appended checks that meets (15), for c = 1."""
    H = sampled(kind, 2, 20 * s + 5, 10 * s + 1, blocks, rng)
    assert all(precode.conditions_15(H, s).values())
    return H


def encoding(H: EvasiveSet, message: list[int]) -> list[int] | None:
    """The member for a message, or None where Definition 8 fails."""
    try:
        return [int(label) for label in H.encode(message)]
    except InputError:
        return None


def chance_that_all_pass(n: int, points: list[int]) -> Fraction:
    """The share of all polynomials of degree at most 2 over GF(2^n) that map up to three points
    into a Λ of density 1/4."""
    polynomials: Array = np.indices((2**n,) * 3).reshape(3, -1).T
    values = evaluate(FiniteField(2**n), polynomials, np.unique(points))
    return Fraction(int((values % 4 == 0).all(axis=1).sum()), len(polynomials))


def density_of_the_papers_set(case: tuple[int, int, int, int], rng: Rng) -> Instances:
    """Over many seeds, first blocks pass with frequency q^(−2ζΔ). Each seed is asked about fewer
    than λ blocks, so the trials are independent. A case is (q, Δ, ζΔ, seeds).

    Non-trivial if ζΔ > 1, so that a check has several symbols.
    """
    q, period, tag, samples = case
    blocks = [list(y) for y in product(range(q), repeat=period)][: 6 * period]
    sets = (sampled("paper", q, period, tag, 1, rng) for _ in range(samples))
    verdicts = np.array(
        [(H.is_prefix(y), documented.is_prefix(H, y)) for H in sets for y in blocks]
    )
    yield Instance(
        "",
        frequency("passing", int(verdicts[:, 0].sum()), len(verdicts), Fraction(1, q ** (2 * tag))),
        holds("each verdict is that of Definition 7", verdicts[:, 0] == verdicts[:, 1]),
        trivial=tag == 1,
    )


def encodings_are_distinct_members(case: tuple[int, int, int], rng: Rng) -> Instances:
    """On a tiny set whose encoder succeeds, all q^((1−3ζ)k) messages give distinct members, and
    come back from them. A case is (q, Δ, b), with ζΔ = 1.

    Every set counts, as it has at least 16 messages.
    """
    q, period, blocks = case
    messages = [list(x) for x in product(range(q), repeat=blocks * (period - 3))]
    # At q = 4, the encoder of one set in four fails on some message.
    for _ in range(20):
        H = sampled("paper", q, period, 1, blocks, rng)
        if len(vectors := [y for x in messages if (y := encoding(H, x))]) == len(messages):
            break
    yield Instance(
        "",
        equal("distinct encodings", len(set(map(tuple, vectors))), q ** (blocks * (period - 3))),
        holds("they lie in H", all(documented.is_prefix(H, y) for y in vectors)),
        equal("their messages", [H.decode(y) for y in vectors], messages),
    )
