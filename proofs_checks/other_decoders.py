"""Not in the paper: the folded decoder on the whole of L(lP∞), and the two classical decoders."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

import numpy as np
import sympy

from proofs_checks.cases import GS, H, quick_radius
from proofs_checks.framework import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Probe,
    Rng,
    require,
)
from proofs_checks.tools import positive, require_positive
from reference import EvaluationCode, ProjectiveLine, corrupt_columns, mix_words
from reference.fields.field import Array

_FAMILIES = ("hermitian", "gs", "rs")


def whole_space_counts(case: None, rng: Rng) -> int:
    """For every l ≥ 0, also below 2g − 1, Riemann's inequality alone gives more unknowns than
    the n conditions when D is that of (7) with l − 2g + 1 for k."""
    n, s = positive("n s")
    g, l, spare = sympy.symbols("g l spare", nonnegative=True)
    D = (n - (l - 2 * g + 1) + (s - 1) * g + 1) / (s + 1) - (s - spare) / (s + 1)
    require_positive(s * (D - g + 1) + (D + l - g + 1) - n, "the unknowns outnumber the conditions")
    return 1


def _near_two(words: Array, code: EvaluationCode, errors: int, rng: Rng) -> Array:
    """A word at exactly `errors` from one codeword, moved towards a nearest other one."""
    first = words[rng.integers(len(words))]
    distances = (words != first).any(axis=2).sum(axis=1)
    second = words[np.where(distances > 0, distances, code.N + 1).argmin()]
    differing = rng.permutation(np.flatnonzero((first != second).any(axis=1)))[:errors]
    word = first.copy()
    word[differing] = second[differing]
    return np.asarray(word)


def _against_every_codeword(code: EvaluationCode, decoder: str, rng: Rng) -> int:
    messages = [list(x) for x in product(range(code.q), repeat=code.k)]
    words = code.encode_many(messages)
    radius = quick_radius(code, decoder)
    trials = [
        _near_two(words, code, radius, rng),
        corrupt_columns(code, words[-1], radius, rng),
        corrupt_columns(code, words[-1], radius + 1, rng),
        mix_words(code, rng.choice(words, 2), rng),
    ]
    for word in trials:
        errors = (words != word).any(axis=2).sum(axis=1)
        expected = sorted((int(errors[i]), messages[i]) for i in np.flatnonzero(errors <= radius))
        for method in ("fast", "paper")[: 2 if decoder == "folded" else 1]:
            result = code.list_decode(word, errors=radius, decoder=decoder, method=method)
            require([(x.errors, x.message) for x in result] == expected, "the list is exact")
    return len(trials)


def _at_the_radius(code: EvaluationCode, decoder: str, rng: Rng) -> int:
    radius = quick_radius(code, decoder)
    message = code.random_message(rng)
    word = code.encode(message)
    # Equal errors side by side are the zeros of a small function, and so are far from generic.
    burst = code.tower.field.add(word, (np.arange(code.N)[:, None] < radius).astype(int))
    for received in (corrupt_columns(code, word, radius, rng), burst):
        result = code.list_decode(received, errors=radius, decoder=decoder)
        require(message in result, "f is listed")
    return 2


def folded_against_every_codeword(code: EvaluationCode, rng: Rng) -> int:
    """On tiny codes, both methods give the list that trying every function gives: at the radius,
    one beyond it, between two nearest codewords, and on a mixture."""
    return _against_every_codeword(code, "folded", rng)


def voting_against_every_codeword(code: EvaluationCode, rng: Rng) -> int:
    """On tiny codes, voting gives the list that trying every codeword gives: at half the designed
    distance, one beyond it, between two nearest codewords, and on a mixture."""
    require(code.decoder_radii()["unique"] == (code.N - code.l // code.m - 1) // 2, "it is half")
    return _against_every_codeword(code, "unique", rng)


def multiplicities_against_every_codeword(code: EvaluationCode, rng: Rng) -> int:
    """On tiny codes, the roots of Q give the list that trying every codeword gives, at the most
    errors that a small work limit allows and one beyond."""
    return _against_every_codeword(code, "guruswami-sudan", rng)


def folded_at_the_radius(code: EvaluationCode, rng: Rng) -> int:
    """A random function is listed after as many errors as the radius, scattered or in a burst."""
    return _at_the_radius(code, "folded", rng)


def voting_at_the_radius(code: EvaluationCode, rng: Rng) -> int:
    """A random codeword is found after errors in half the designed distance, scattered or in a
    burst."""
    return _at_the_radius(code, "unique", rng)


def multiplicities_at_the_radius(code: EvaluationCode, rng: Rng) -> int:
    """A random codeword with the most errors that a small work limit allows is listed."""
    return _at_the_radius(code, "guruswami-sudan", rng)


TINY = Cases(
    [
        EvaluationCode(ProjectiveLine(13), 2, places="all"),
        EvaluationCode(H(2), 3, places="all"),
        EvaluationCode(H(3), 6, m=2),
        EvaluationCode(H(4), 5, m=5),
        EvaluationCode(GS(3), 7),
        EvaluationCode(GS(4), 12, m=3),
    ],
    [EvaluationCode(H(3, 3), 12), EvaluationCode(GS(5), 20, m=4)],
)
LARGER = Cases(
    [
        EvaluationCode(H(4), 37, places="all"),
        EvaluationCode(H(7), 100, m=16),
        EvaluationCode(GS(7), 80, m=6),
        EvaluationCode(GS(4, 3), 60, m=3),
    ],
    [EvaluationCode(H(8), 283, places="all"), EvaluationCode(H(16), 2159, m=51)],
)

CHECKS = (
    Check(
        "whole-space",
        "own",
        "Not in the paper. The folded decoder lists all of L(lP∞), and not only the image of κ, "
        "within the radius that (7) and Lemma 3.6 give for k = l − 2g + 1.",
        [
            Probe(whole_space_counts, SYMBOLIC),
            Probe(folded_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(
                folded_at_the_radius, INSTANCES, replace(LARGER, takes="folded", families=_FAMILIES)
            ),
        ],
    ),
    Check(
        "unique-decoding",
        "own",
        "Not in the paper. Majority voting corrects half the designed distance, in any genus.",
        [
            Probe(voting_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(
                voting_at_the_radius, INSTANCES, replace(LARGER, takes="unique", families=_FAMILIES)
            ),
        ],
    ),
    Check(
        "guruswami-sudan",
        "own",
        "Not in the paper. Interpolating with multiplicities gives the exact list for E wrong "
        "columns whenever Em < n − √(nl), where n = Nm.",
        [
            Probe(multiplicities_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(
                multiplicities_at_the_radius,
                INSTANCES,
                replace(LARGER, takes="guruswami-sudan", families=_FAMILIES),
            ),
        ],
    ),
)
