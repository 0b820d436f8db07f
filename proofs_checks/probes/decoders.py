"""Words and codes on which any of the three decoders can be tried."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS, GS, H, Line
from proofs_checks.probes.lists import (
    agreeing_columns,
    all_codewords,
    decodings,
    judged,
    listing,
    within,
)
from proofs_checks.running.checks import (
    Cases,
    Rng,
)
from proofs_checks.running.instances import Instance, at_least, equal
from proofs_checks.running.subject import quick_radius
from reference import (
    EvaluationCode,
    corrupt_columns,
    mix_words,
)
from reference.fields.field import Array


def near_two(words: Array, code: EvaluationCode, errors: int, rng: Rng) -> Array:
    """A word at exactly `errors` from one codeword, moved towards a nearest other one."""
    first = words[rng.integers(len(words))]
    distances = (words != first).any(axis=2).sum(axis=1)
    second = words[np.where(distances > 0, distances, code.N + 1).argmin()]
    differing = rng.permutation(np.flatnonzero((first != second).any(axis=1)))[:errors]
    word = first.copy()
    word[differing] = second[differing]
    return np.asarray(word)


def against_every_codeword(
    code: EvaluationCode, decoder: str, rng: Rng, radius: int | None = None
) -> Iterator[Instance]:
    messages, words = all_codewords(code)
    radius = quick_radius(code, decoder) if radius is None else radius
    pair = words[rng.choice(len(words), 2, replace=False)]
    mixture = mix_words(code, pair, rng)
    shares = [len(agreeing_columns(mixture, word)) for word in pair]
    yield Instance("a mixture", at_least("smaller share", min(shares), code.N // 2), trivial=True)
    trials = {
        "between two nearest codewords": near_two(words, code, radius, rng),
        "at the radius": corrupt_columns(code, words[-1], radius, rng),
        "one beyond it": corrupt_columns(code, words[-1], radius + 1, rng),
        "a mixture": mixture,
    }
    is_short = code.N * code.m < (10 if code._derived else 20)
    both = decoder == "folded" or (decoder == "guruswami-sudan" and is_short)
    for about, word in trials.items():
        expected = within(radius, word[:, None], messages, words)
        for method in ("fast", "paper") if both else ("fast",):
            result = code.list_decode(word, errors=radius, decoder=decoder, method=method)
            yield Instance(
                f"{about}, method {method}, {radius} errors allowed",
                equal("list", listing(result), expected),
                trivial=radius == 0,
            )
        # With multiplicities the dense system is slow, and gets only the first word.
        both = decoder == "folded"


def at_the_radius(code: EvaluationCode, decoder: str, rng: Rng) -> Iterator[Instance]:
    radius, message = quick_radius(code, decoder), code.random_message(rng)
    yield from decodings(code, radius, rng, decoder=decoder)
    # Equal errors side by side are the zeros of a small function, and so are far from generic.
    burst = code.field.add(code.encode(message), (np.arange(code.N)[:, None] < radius).astype(int))
    result = code.list_decode(burst, errors=radius, decoder=decoder)
    yield Instance("a burst", *judged(code, burst, radius, [message], result), trivial=radius == 0)


def _scaled(code: EvaluationCode) -> EvaluationCode:
    """The same code with multipliers and systematic messages."""
    multipliers = 1 + np.arange(code.N * code.m) % (code.q - 1)
    return EvaluationCode(
        code.tower, code.l, m=code.m, multipliers=multipliers, generator="systematic"
    )


TINY = Cases(
    [
        EvaluationCode(Line(13), 2, places="all"),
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
        _scaled(EvaluationCode(H(7), 60, m=16)),
        EvaluationCode(GS(7), 80, m=6),
        EvaluationCode(GS(4, 3), 60, m=3),
    ],
    [EvaluationCode(H(8), 283, places="all"), EvaluationCode(H(16), 2159, m=51)],
)


# Long codes over prime fields take other routes, by divide and conquer.
OVER_PRIMES = [
    EvaluationCode(
        Line(GOLDILOCKS, gamma=pow(7, (GOLDILOCKS - 1) // 128, GOLDILOCKS)), 139, m=32, N=18
    ),
    EvaluationCode(Line(12289), 300, m=48, N=52),
]
