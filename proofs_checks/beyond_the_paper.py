"""This project's own statements: erasures, list recovery and the systematic precode."""

from __future__ import annotations

from itertools import product

import numpy as np
import sympy

from proofs_checks import section_4_sets as sets
from proofs_checks.cases import GS, H
from proofs_checks.framework import EXHAUSTIVE, SYMBOLIC, Cases, Check, Probe, Rng, require
from proofs_checks.tools import positive, require_positive
from reference import FoldedCode, ProjectiveLine, corrupt_columns
from reference.decoding import radius


def counts_with_candidates(case: None, rng: Rng) -> int:
    """With n = L(m − s + 1) conditions for any number L of candidate columns, D from (7) leaves
    more unknowns than conditions, and (n + sk)/(s + 1) + 3g zeros outnumber D + l."""
    n, k, s = positive("n k s")
    g, spare = sympy.symbols("g spare", nonnegative=True)
    quotient = (n - k + (s - 1) * g + 1) / (s + 1)
    D = quotient - (s - spare) / (s + 1)
    require_positive(s * (D - g + 1) + D + k + g - n, "the unknowns outnumber the conditions")
    require_positive(
        (n + s * k) / (s + 1) + 3 * g - (quotient + k + 2 * g - 1), "the zeros suffice"
    )
    return 1


def _against_all_messages(code: FoldedCode, erasures: int, extra: int, rng: Rng) -> int:
    messages = [list(x) for x in product(range(code.q), repeat=code.k)]
    words, present = code.encode_many(messages), code.N - erasures
    found = radius.best_parameters(present, code.m, code.k, code.genus, present + extra)
    if found.radius < 0:
        return 0
    first, second = words[rng.choice(len(words), 2, replace=False)]
    kept = np.sort(rng.permutation(code.N)[:present])
    erased = [first[i] if i in kept else None for i in range(code.N)]
    offered = corrupt_columns(code, erased, found.radius, rng)
    candidates = [None if column is None else [list(column)] for column in offered]
    agree = np.zeros((len(words), code.N), bool)
    for position, i in enumerate(kept):
        columns = candidates[i] or []
        columns += [second[i].tolist()] * (position < extra)
        agree[:, i] = np.any([(words[:, i] == column).all(axis=1) for column in columns], axis=0)
    errors = present - agree.sum(axis=1)
    expected = sorted((int(errors[i]), messages[i]) for i in np.flatnonzero(errors <= found.radius))
    for method in ("fast", "paper"):
        result = code.list_recover(candidates, errors=found.radius, method=method)
        require(
            expected and [(x.errors, x.message) for x in result] == expected, "the list is exact"
        )
    return 1


def every_number_of_erasures(code: FoldedCode, rng: Rng) -> int:
    """For each number of erasures with a radius, a word with that many errors gives the list that
    trying all messages gives, by both methods."""
    count = sum(_against_all_messages(code, erasures, 0, rng) for erasures in range(code.N))
    if (code.genus, code.m) == (0, 1):
        require(count == code.N - code.k + 1, "Reed–Solomon takes exactly N − k erasures")
    return count


def every_number_of_candidates(code: FoldedCode, rng: Rng) -> int:
    """The same with a second codeword's columns offered in 1, 2, …, N positions."""
    return sum(_against_all_messages(code, 0, extra, rng) for extra in range(1, code.N + 1))


TINY_CODES = Cases(
    [
        FoldedCode(ProjectiveLine(13), 1, 3),
        FoldedCode(ProjectiveLine(37), 4, 2),
        FoldedCode(H(5, 2), 8, 2),
        FoldedCode(GS(5, 2), 4, 2),
    ],
    [FoldedCode(H(8, 2), 9, 2), FoldedCode(GS(8, 2), 7, 2), FoldedCode(H(4, 3), 15, 1)],
)

CHECKS = (
    Check(
        "erasure-radius",
        "own",
        "Not in the paper. With N′ columns left after erasures, the radius is that of Lemmas 3.5 "
        "and 3.6 with N′ in place of N.",
        [
            Probe(counts_with_candidates, SYMBOLIC),
            Probe(every_number_of_erasures, EXHAUSTIVE, TINY_CODES),
        ],
    ),
    Check(
        "list-recovery-radius",
        "own",
        "Promised in Section 1, without details. With L candidate columns in all, D is that of (7) "
        "with L in place of N, and agreement in more than (D + l)/(m − s + 1) positions suffices.",
        [
            Probe(counts_with_candidates, SYMBOLIC),
            Probe(every_number_of_candidates, EXHAUSTIVE, TINY_CODES),
        ],
    ),
    Check(
        "systematic-precode",
        "own",
        "Not in the paper. Under (15), appending check symbols instead of searching for them never "
        "fails, and with high probability leaves at most ck prefixes and ⌈20c/ζ⌉ members in each "
        "subspace of the family.",
        sets.EVASION,
    ),
)
