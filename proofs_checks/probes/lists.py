"""Whole decodings, against lists that are known without a decoder."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, at_most, equal, holds
from reference import (
    Code,
    DecodingResult,
    EvaluationCode,
    FoldedCode,
    corrupt_columns,
    corrupt_symbols,
)
from reference.fields.field import Array
from reference.fields.matrices.linalg import kernel
from reference.fields.matrices.products import matmul

Candidates = Sequence[Sequence[Any]] | Array
"""For each position, the columns that are offered; none for an erasure."""
Listing = list[tuple[int, list[int]]]
"""Pairs of a number of errors and a message, ascending."""

_MOST_PLANTED = 3


def agreeing_columns(word: Array, codeword: Array) -> list[int]:
    """The positions where two words have the same column."""
    return list(np.flatnonzero((word == codeword).all(axis=1)).tolist())


def listing(result: DecodingResult) -> Listing:
    """What a decoder listed."""
    return [(entry.errors, entry.message) for entry in result]


def all_codewords(code: Code) -> tuple[Array, Array]:
    """Every message of a tiny linear code, in lexicographic order, and its codeword."""
    messages = np.indices((code.q,) * code.message_length).reshape(code.message_length, -1).T
    words = matmul(code.field, messages, code.generator_matrix())
    return messages, words.reshape(-1, code.N, code.m)


def within(errors: int, candidates: Candidates, messages: Any, words: Array) -> Listing:
    """Those of the messages whose words miss the candidates in at most so many positions."""
    missed = np.zeros(len(words), int)
    for i, offered in enumerate(candidates):
        if len(offered):
            columns = np.array(offered, words.dtype)  # shape (candidates, m)
            missed += ~(words[:, i, None] == columns).all(axis=2).any(axis=1)
    return sorted(
        (int(missed[i]), list(map(int, messages[i]))) for i in np.flatnonzero(missed <= errors)
    )


def by_column_sets(code: EvaluationCode, candidates: Candidates, errors: int) -> Listing:
    """The exact list, by linear algebra alone: go through the positions, suppose that each is right
    or wrong, and stop as soon as those supposed right leave one message or none."""
    F, k = code.field, code.k
    G = code.generator_matrix().reshape(k, code.N, code.m)
    present, found = [i for i in range(code.N) if len(candidates[i])], set()
    stack = [(0, 0, F.zeros(0, k + 1))]
    while stack:
        decided, wrong, equations = stack.pop()
        i = present[decided]
        if wrong < errors:
            stack.append((decided + 1, wrong + 1, equations))
        for column in candidates[i]:
            more = np.vstack([equations, np.column_stack([G[:, i].T, F.neg(column)])])
            null = kernel(F, more)
            if len(null) == 1 and null[-1, -1]:
                found.add(tuple(null[0, :k].tolist()))
            elif len(null) and null[-1, -1]:
                stack.append((decided + 1, wrong, more))
    messages = [list(message) for message in found]
    return within(errors, candidates, messages, code.encode_many(messages)) if found else []


def planted_word(code: EvaluationCode, codewords: Any, t: int, rng: Rng) -> Array:
    """Random columns, with t of each codeword but the last, which gets at most t − 1."""
    word, positions = code.field.random(rng, code.N, code.m), rng.permutation(code.N)
    for i, codeword in enumerate(codewords):
        share = positions[i * t : (i + 1) * t - (i == len(codewords) - 1)]
        word[share] = codeword[share]
    return word


def judged(
    code: EvaluationCode, word: Array, errors: int, sent: list[Array], result: DecodingResult
) -> list[Comparison]:
    """Every listed message is as near as it is said to be, and every near one that was sent is
    listed."""
    known = [*(x.tolist() for x in sent), *result.messages]
    messages = [list(x) for x in dict.fromkeys(map(tuple, known))]
    words = code.encode_many(messages)
    agreements = [agreeing_columns(word, words[messages.index(x)]) for x in result.messages]
    farthest = max((code.N - len(columns) for columns in agreements), default=0)
    expected = within(errors, word[:, None], messages, words)
    return [
        at_most("errors of the farthest entry", farthest, errors),
        equal("errors of each entry", [x.errors for x in result], [n for n, _ in expected]),
        holds("the messages are the near ones", listing(result) == expected),
        holds("so are the agreeing columns", [x.agreements for x in result] == agreements),
    ]


def decodings(code: EvaluationCode, radius: int, rng: Rng, **options: Any) -> Iterator[Instance]:
    """Words at exactly the radius, decoded with that many errors allowed and with one fewer, and a
    word with as many codewords at the radius as fit."""
    t, message = code.N - radius, code.random_message(rng)
    codeword = code.encode(message)
    for channel, allowed in ((corrupt_columns, radius), (corrupt_symbols, max(radius - 1, 0))):
        word = channel(code, codeword, radius, rng)
        result = code.list_decode(word, errors=allowed, **options)
        yield Instance(
            f"{radius} errors by {channel.__name__}, {allowed} allowed",
            *judged(code, word, allowed, [message], result),
            equal("wrong columns", code.N - len(agreeing_columns(word, codeword)), radius),
            trivial=radius == 0,
        )
    fitting = min(code.N // t, _MOST_PLANTED)
    sent = [code.random_message(rng) for _ in range(fitting + 1)]
    word = planted_word(code, code.encode_many(sent), t, rng)
    result = code.list_decode(word, errors=radius, **options)
    yield Instance(
        f"{fitting} planted at {radius} errors, and one beyond",
        *judged(code, word, radius, sent, result),
        trivial=radius == 0,
    )


def lists_beyond_unique_decoding(code: FoldedCode, rng: Rng) -> Instances:
    """The folded decoder runs at its full radius. Planted codewords are listed if they are within
    the errors allowed, and only then, and every entry is encoded again to count its errors.

    Non-trivial if the radius is beyond that of unique decoding.
    """
    for instance in decodings(code, code.radius, rng, s=code.s):
        instance.trivial = 2 * code.radius < code.designed_distance
        yield instance


def lists_by_linear_algebra(code: FoldedCode, rng: Rng) -> Instances:
    """For a mixture of codewords, the decoder gives the whole list that is found by solving for
    every way in which columns can be right or wrong. Short codes are decoded by both methods.

    Non-trivial if the list has two messages or more.
    """
    t = code.N - code.radius
    sent = [code.random_message(rng) for _ in range(code.N // t + 1)]
    word = planted_word(code, code.encode_many(sent), t, rng)
    expected = by_column_sets(code, word[:, None], code.radius)
    for method in ("fast", "paper") if code.N * code.m < 1000 else ("fast",):
        yield Instance(
            f"method {method}, {len(expected)} messages within {code.radius} errors",
            equal("list", listing(code.list_decode(word, method=method)), expected),
            trivial=len(expected) < 2,
        )
