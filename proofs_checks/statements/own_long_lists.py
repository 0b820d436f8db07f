"""Not in the paper: lists of several messages, on codes of every kind of column."""

from __future__ import annotations

from typing import Any

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS
from proofs_checks.probes.descriptions import on_hermitian, on_line
from proofs_checks.probes.lists import Listing, all_codewords, listing, within
from proofs_checks.probes.sweep import Draw, Table, built, drawn_thresholds
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import EvaluationCode, thresholds
from reference.fields.field import Array


def _shuffled_and_scaled(description: Table, rng: Rng) -> EvaluationCode:
    """With multipliers, and with the places of some columns but the first in another order."""
    code = built(description)
    places = code.places.copy()
    for column in places[1::2]:
        column[:] = rng.permutation(column)
    multipliers = np.maximum(code.field.random(rng, code.N * code.m), 1)
    rows = places.reshape(-1, places.shape[2]).tolist()
    return built(description | {"places": rows, "multipliers": multipliers.tolist()})


def _dealt_candidates(
    code: EvaluationCode, words: Array, each: int, t: int, rng: Rng
) -> list[list[Any]]:
    """`each` candidates for every column but the last, which is erased. The codewords get t, t + 1
    and t − 1 of them, as far as there is room."""
    offers = code.field.random(rng, code.N - 1, each, code.m).tolist()
    order = rng.permutation(code.N - 1).tolist()
    slots = [(i, j) for j in range(each) for i in order]
    for word, share in zip(words, (t, t + 1, t - 1, t), strict=True):
        for i, j in slots[:share]:
            offers[i][j] = word[i].tolist()
        slots = slots[share:]
    return [*(rng.permutation(np.array(x, object)).tolist() for x in offers), []]


def planted_among_candidates(description: Table, rng: Rng) -> Instances:
    """Up to four codewords are dealt into one, two or three candidates for each column, at the
    radius, within it and beyond it. Just the near ones are listed, also with lowered thresholds.

    Non-trivial if several are.
    """
    code = _shuffled_and_scaled(description, rng)
    messages = [code.random_message(rng).tolist() for _ in range(4)]
    for each in (1, 2, 3):
        E = code._default_decoder(erasures=1, candidates=each * (code.N - 1)).default_errors
        if E < 0:
            continue
        offers = _dealt_candidates(code, code.encode_many(messages), each, code.N - 1 - E, rng)
        lowered = drawn_thresholds(Draw(rng)) | {"entries_in_a_batch": code.N * code.m - 1}
        settings = [{}] if code.genus or each == 3 else [{}, lowered]
        for setting in settings:
            with thresholds.forced(**setting):
                result = code.list_recover(offers, errors=E)
            known = list({tuple(x) for x in [*messages, *result.messages]})
            expected = within(E, offers, known, code.encode_many(known))
            found = [equal("list", listing(result), expected)]
            if result.decoder == "folded" and code.precode is None:
                found.append(holds("W holds it", [x in result.W for x in result.messages]))
            if each == 1 and expected:
                found.append(_nearest_of_the_list(code, offers, expected))
            yield Instance(f"{each} candidates, {E} errors", *found, trivial=len(expected) < 2)


def _nearest_of_the_list(
    code: EvaluationCode, offers: list[list[Any]], near: Listing
) -> Comparison:
    word = [column[0] if column else None for column in offers]
    distance = min(errors for errors, _ in near)
    closest = [message for errors, message in near if errors == distance]
    return equal("nearest", list(code.nearest(word)), [distance, closest])


def the_whole_code_as_a_list(description: Table, rng: Rng) -> Instances:
    """At every radius, `exhaustive` lists the codewords that a count gives, with their errors and
    agreements, in batches of any size.

    Non-trivial if more than ten are listed.
    """
    code = _shuffled_and_scaled(description, rng)
    messages, words = all_codewords(code)
    word = code.field.random(rng, code.N, code.m)
    for E in range(code.N // 2, code.N + 1):
        with thresholds.forced(entries_in_a_batch=int(rng.integers(100, 300))):
            result = code.list_decode(word, errors=E, decoder="exhaustive")
        expected = within(E, word[:, None], messages, words)
        agreeing = (code.encode_many(result.messages) == word).all(axis=2) if result else []
        yield Instance(
            f"{E} errors",
            equal("list", listing(result), expected),
            equal(
                "agreements", [x.agreements for x in result], list(map(np.flatnonzero, agreeing))
            ),
            trivial=len(expected) <= 10,
        )


def _noise_of_low_rank(code: EvaluationCode, errors: int, rng: Rng) -> Array:
    """At most so many columns are non-zero, and they lie in the span of two sparse ones."""
    field = code.field
    scalars = field.random(rng, code.N, 2, 1)
    span = field.random(rng, 2, code.m) * (rng.random((2, code.m)) < 0.6)
    noise = field.sum(field.mul(scalars, span), axis=1)
    ranks = rng.random(code.N)
    ranks[0] -= 0.5  # The first column has the place of expansion.
    noise[np.argsort(ranks)[errors:]] = 0
    return noise


def degenerate_words(description: Table, rng: Rng) -> Instances:
    """Messages are sparse, and errors at the whole radius span one or two dimensions and often hit
    the place of expansion. So the Q have common factors and zeros. The list is that of a count.

    Non-trivial if it has several messages.
    """
    code = built(description)
    messages, words = all_codewords(code)
    E = code.decoding_parameters().radius
    for _ in range(12):
        sent = code.field.random(rng, code.k) * (rng.random(code.k) < 0.5)
        word = code.field.add(code.encode(sent), _noise_of_low_rank(code, E, rng))
        method = str(rng.choice(["fast", "fast", "paper"]))
        expected = within(E, word[:, None], messages, words)
        result = code.list_decode(word, errors=E, decoder="folded", method=method)
        yield Instance(
            f"{word.tolist()}, {method}",
            equal("list", listing(result), expected),
            trivial=len(expected) < 2,
        )


_DESIGN = {"kind": "design", "period": 4, "tag": 1}
CHECKS = (
    Check(
        "long-lists",
        "own",
        "Not in the paper. A list holds every near message and no other, however many there are "
        "and however many candidates a column has.",
        [
            Probe(
                planted_among_candidates,
                INSTANCES,
                Cases(
                    [
                        on_line(101, m=8, k=7, N=12),
                        on_line(128, m=9, k=9, N=14, generator="systematic"),
                        on_line(GOLDILOCKS, m=6, k=5, N=10),
                        on_line(31, m=7, k=7, N=12, columns="derivatives"),
                        on_line(49, m=6, k=5, N=11, columns="derivatives"),
                        on_line(65537, m=6, k=6, N=10, columns="derivatives"),
                        on_line(25, m=4, k=8, N=18, columns="interleaved"),
                        on_line(65537, m=3, k=3, N=12, columns="interleaved"),
                        on_line(31, m=4, k=8, N=16, columns="interleaved", precode=_DESIGN),
                        on_hermitian(7, m=16, l=45),
                    ],
                    [{"tower": "gs", "r": 9, "e": 2, "m": 8, "k": 4}],
                ),
            ),
            Probe(
                degenerate_words,
                EXHAUSTIVE,
                [
                    on_line(7, m=2, k=4, N=7, columns="interleaved", places="all"),
                    on_line(4, m=3, k=6, N=4, columns="interleaved", places="all"),
                    on_line(9, m=4, k=4, N=9, columns="interleaved", places="all"),
                    on_line(5, m=5, k=3, N=5, columns="derivatives", places="all"),
                    on_line(25, m=4, k=2, N=6),
                    on_hermitian(2, m=3, l=2, columns="interleaved", places="all"),
                ],
            ),
            Probe(
                the_whole_code_as_a_list,
                EXHAUSTIVE,
                [
                    on_line(9, m=2, k=2, N=4, generator="systematic"),
                    on_line(5, m=2, k=3, N=4, columns="derivatives"),
                    on_hermitian(2, l=3),
                ],
            ),
        ],
    ),
)
