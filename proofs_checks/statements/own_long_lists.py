"""Not in the paper: lists of several messages, on codes of every kind of column."""

from __future__ import annotations

from typing import Any

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS
from proofs_checks.probes.lists import all_codewords, listing, within
from proofs_checks.probes.sweep import Draw, Table, built, drawn_thresholds
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import EvaluationCode, thresholds
from reference.fields.field import Array


def _varied(description: Table, rng: Rng) -> EvaluationCode:
    """With multipliers, and with the places of some columns but the first in another order."""
    code = built(description)
    places = code.places.copy()
    for column in places[1::2]:
        column[:] = rng.permutation(column)
    multipliers = np.maximum(code.field.random(rng, code.N * code.m), 1)
    rows = places.reshape(-1, places.shape[2]).tolist()
    return built(description | {"places": rows, "multipliers": multipliers.tolist()})


def _dealt(code: EvaluationCode, words: Array, each: int, t: int, rng: Rng) -> list[list[Any]]:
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
    code = _varied(description, rng)
    messages = [code.random_message(rng).tolist() for _ in range(4)]
    for each in (1, 2, 3):
        sizes = {"erasures": 1, "total_candidates": each * (code.N - 1)}
        E = code._default_decoder(*sizes.values()).default_errors
        if E < 0:
            continue
        offers = _dealt(code, code.encode_many(messages), each, code.N - 1 - E, rng)
        lowered = drawn_thresholds(Draw(rng)) | {"entries_in_a_batch": code.N * code.m - 1}
        for setting in ({}, lowered)[: 1 if code.genus or each == 3 else 2]:
            with thresholds.forced(**setting):
                result = code.list_recover(offers, errors=E)
            known = list({tuple(x) for x in [*messages, *result.messages]})
            expected = within(E, offers, known, code.encode_many(known))
            found = [equal("list", listing(result), expected)]
            if result.decoder == "folded" and code.precode is None:
                found.append(holds("W holds it", [x in result.W for x in result.messages]))
            if each == 1 and expected:
                nearest = code.nearest([x[0] if x else None for x in offers])
                closest = [x for n, x in expected if n == expected[0][0]]
                found.append(equal("nearest", list(nearest), [expected[0][0], closest]))
            yield Instance(f"{each} candidates, {E} errors", *found, trivial=len(expected) < 2)


def the_whole_code_as_a_list(description: Table, rng: Rng) -> Instances:
    """At every radius, `exhaustive` lists the codewords that a count gives, with their errors and
    agreements, in batches of any size.

    Non-trivial if more than ten are listed.
    """
    code = _varied(description, rng)
    (messages, words), word = all_codewords(code), code.field.random(rng, code.N, code.m)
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


def degenerate_words(description: Table, rng: Rng) -> Instances:
    """Messages are sparse, and errors at the whole radius span one or two dimensions and often hit
    the place of expansion. So the Q have common factors and zeros. The list is that of a count.

    Non-trivial if it has several messages.
    """
    code = built(description)
    (messages, words), E, field = all_codewords(code), code.decoding_parameters().radius, code.field
    for _ in range(12):
        sent = field.random(rng, code.k) * (rng.random(code.k) < 0.5)
        scalars, span = field.random(rng, code.N, 2, 1), field.random(rng, 2, code.m)
        noise = field.sum(field.mul(scalars, span * (rng.random((2, code.m)) < 0.6)), axis=1)
        noise[np.argsort(rng.random(code.N) - (np.arange(code.N) == 0) / 2)[E:]] = 0
        word, method = (
            field.add(code.encode(sent), noise),
            str(rng.choice(["fast", "fast", "paper"])),
        )
        expected = within(E, word[:, None], messages, words)
        result = code.list_decode(word, errors=E, decoder="folded", method=method)
        yield Instance(
            f"{word.tolist()}, {method}",
            equal("list", listing(result), expected),
            trivial=len(expected) < 2,
        )


def _line(q: int, m: int, k: int, N: int, **more: Any) -> Table:
    return {"tower": "rs", "q": q, "m": m, "k": k, "N": N, **more}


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
                        _line(101, 8, 7, 12),
                        _line(128, 9, 9, 14, generator="systematic"),
                        _line(GOLDILOCKS, 6, 5, 10),
                        _line(31, 7, 7, 12, columns="derivatives"),
                        _line(49, 6, 5, 11, columns="derivatives"),
                        _line(65537, 6, 6, 10, columns="derivatives"),
                        _line(25, 4, 8, 18, columns="interleaved"),
                        _line(65537, 3, 3, 12, columns="interleaved"),
                        _line(31, 4, 8, 16, columns="interleaved", precode=_DESIGN),
                        {"tower": "hermitian", "r": 7, "e": 2, "m": 16, "l": 45},
                    ],
                    [{"tower": "gs", "r": 9, "e": 2, "m": 8, "k": 4}],
                ),
            ),
            Probe(
                degenerate_words,
                EXHAUSTIVE,
                [
                    _line(7, 2, 4, 7, columns="interleaved", places="all"),
                    _line(4, 3, 6, 4, columns="interleaved", places="all"),
                    _line(9, 4, 4, 9, columns="interleaved", places="all"),
                    _line(5, 5, 3, 5, columns="derivatives", places="all"),
                    _line(25, 4, 2, 6),
                    {
                        "tower": "hermitian",
                        "r": 2,
                        "e": 2,
                        "m": 3,
                        "l": 2,
                        "columns": "interleaved",
                        "places": "all",
                    },
                ],
            ),
            Probe(
                the_whole_code_as_a_list,
                EXHAUSTIVE,
                [
                    _line(9, 2, 2, 4, generator="systematic"),
                    _line(5, 2, 3, 4, columns="derivatives"),
                    {"tower": "hermitian", "r": 2, "e": 2, "l": 3},
                ],
            ),
        ],
    ),
)
