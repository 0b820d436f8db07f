"""Not in the paper: the radius with erasures, and in list recovery."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS, GS, H, Line
from proofs_checks.probes.lists import all_codewords, by_column_sets, listing, within
from proofs_checks.probes.radii import radius_by_search, unknowns
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    SYMBOLIC,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, equal
from reference import EvaluationCode, FoldedCode, corrupt_columns, erase_columns

_FEW_MESSAGES = 5000


def counts_with_candidates(case: None, rng: Rng) -> Instances:
    """With n = L(m − s + 1) conditions for any number L of candidate columns, D from (7) leaves
    more unknowns than conditions, and (n + sk)/(s + 1) + 3g zeros outnumber D + l."""
    n, k, s = positive("n k s")
    g, spare = nonnegative("g spare")
    quotient = (n - k + (s - 1) * g + 1) / (s + 1)
    D = quotient - (s - spare) / (s + 1)
    yield Instance(
        "",
        is_positive("unknowns less conditions", unknowns(D, k, s, g) - n),
        is_positive("zeros less poles", (n + s * k) / (s + 1) + 3 * g - (quotient + k + 2 * g - 1)),
    )


def _exact_lists(code: FoldedCode, shapes: list[tuple[int, int]], rng: Rng) -> Iterator[Instance]:
    """For each number of erasures and of extra candidates that has a radius."""
    everything = all_codewords(code) if code.q**code.k <= _FEW_MESSAGES else None
    for erasures, extra in shapes:
        present, sizes = code.N - erasures, (code.m, code.k, code.genus)
        radius = max(
            radius_by_search(present, *sizes, s, present + extra) for s in range(1, code.m + 1)
        )
        stated = code.decoding_parameters(erasures=erasures, total_candidates=present + extra)
        about = f"{erasures} erasures, {extra} extra candidates"
        yield Instance(about, equal("radius", stated.radius, radius), trivial=True)
        if radius < 0:
            continue
        first, second = code.encode_many(code.random_message(rng) for _ in range(2))
        word = corrupt_columns(code, erase_columns(code, first, erasures, rng), radius, rng)
        candidates = [[] if column is None else [list(column)] for column in word]
        kept = [i for i, offered in enumerate(candidates) if offered]
        wrong = sum(candidates[i] != [first[i].tolist()] for i in kept)
        for i in kept[:extra]:
            candidates[i].append(second[i].tolist())
        expected = (
            within(radius, candidates, *everything)
            if everything
            else by_column_sets(code, candidates, radius)
        )
        found = [
            listing(code.list_recover(candidates, errors=radius, decoder="folded", method=method))
            for method in ("fast", "paper")
        ]
        yield Instance(
            f"{about}, {len(expected)} within {radius} errors",
            equal("erased and wrong columns", [code.N - len(kept), wrong], [erasures, radius]),
            equal("lists of the two methods", found, [expected] * 2),
            trivial=len(expected) < 2 if extra else 0 in (radius, erasures),
        )


def every_number_of_erasures(code: FoldedCode, rng: Rng) -> Instances:
    """For each number of erasures with a radius, a word with that many errors gives the exact list,
    by both methods. That list comes from trying all messages, or all sets of right columns.

    Non-trivial if there are both erasures and errors.
    """
    yield from _exact_lists(code, [(erasures, 0) for erasures in range(code.N)], rng)


def erasures_up_to_all(code: FoldedCode, rng: Rng) -> Instances:
    """Past every radius, and even with all columns erased, `exhaustive` still lists the messages
    that fit the rest of a word.

    Non-trivial if there are several.
    """
    everything, sent = all_codewords(code), code.encode(code.random_message(rng))
    for erasures, errors in product(range(code.N + 1), (0, 1)):
        word = erase_columns(code, sent, erasures, rng)
        result = code.list_decode(word, errors=errors, decoder="exhaustive")
        expected = within(errors, [[] if x is None else [list(x)] for x in word], *everything)
        yield Instance(
            f"{erasures} erasures, {errors} errors",
            equal("list", listing(result), expected),
            equal("erasures", result.erasures, erasures),
            trivial=len(expected) < 2,
        )


def every_number_of_candidates(code: FoldedCode, rng: Rng) -> Instances:
    """A word at the radius, with a second codeword's columns offered in 1, 2, …, N positions, gives
    the exact list by both methods. So it does with an erasure.

    Non-trivial if the list has two messages or more.
    """
    shapes = [(0, extra) for extra in range(1, code.N + 1)]
    yield from _exact_lists(code, [*shapes, (1, code.N - 1)], rng)


def a_further_candidate_at_each_place(code: EvaluationCode, rng: Rng) -> Instances:
    """Each place in turn, P∞ too, has a wrong candidate before or after the right one. The other
    places have errors up to the Johnson radius, so the message needs that agreement.

    Every word counts.
    """
    everything, N = all_codewords(code), code.N
    E = max(E for E in range(N) if (N + 1) * code.l < (N - E) ** 2)
    for i, position in product(range(N), (0, 1)):
        sent = code.encode(code.random_message(rng))
        wrong = code.field.add(sent, 1)
        spoilt = rng.permutation(np.delete(np.arange(N), i))[:E]
        candidates = [[(wrong if j in spoilt else sent)[j].tolist()] for j in range(N)]
        candidates[i].insert(position, wrong[i].tolist())
        found = listing(code.list_recover(candidates, errors=E))
        yield Instance(f"{candidates}", equal("list", found, within(E, candidates, *everything)))


SMALL_CODES = Cases(
    [
        FoldedCode(Line(13), 1, 3),
        FoldedCode(Line(61), 6, 11),
        FoldedCode(Line(GOLDILOCKS), 5, 4, 5),
        FoldedCode(GS(5, 2), 4, 2),
    ],
    [
        FoldedCode(Line(37), 4, 2),
        FoldedCode(H(5, 2), 8, 7),
        FoldedCode(H(8, 2), 9, 2),
        FoldedCode(GS(8, 2), 7, 2),
        FoldedCode(H(7, 2), 16, 30),
    ],
)

CHECKS = (
    Check(
        "erasure-radius",
        "own",
        "Not in the paper. With N′ columns left after erasures, the radius is that of Lemmas 3.5 "
        "and 3.6 with N′ in place of N.",
        [
            Probe(counts_with_candidates, SYMBOLIC),
            Probe(every_number_of_erasures, EXHAUSTIVE, SMALL_CODES),
            Probe(erasures_up_to_all, EXHAUSTIVE, [FoldedCode(Line(7), m, 2) for m in (1, 2)]),
        ],
    ),
    Check(
        "list-recovery-radius",
        "own",
        "Promised in Section 1, without details. With L candidate columns in all, D is that of (7) "
        "with L in place of N, and agreement in more than (D + l)/(m − s + 1) positions suffices.",
        [
            Probe(counts_with_candidates, SYMBOLIC),
            Probe(every_number_of_candidates, EXHAUSTIVE, SMALL_CODES),
            Probe(
                a_further_candidate_at_each_place,
                EXHAUSTIVE,
                [EvaluationCode(Line(7), divisor=[[2, 2]], places="all")],
            ),
        ],
    ),
)
