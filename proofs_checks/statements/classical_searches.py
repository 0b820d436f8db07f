"""The decoder `exhaustive` and what is built on it, against the definitions."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from proofs_checks.probes.lists import listing, within
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import EXHAUSTIVE, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, equal
from reference import FiniteField, GeneratorCode, InputError, longest, thresholds
from reference.decoding.exhaustive.ball import Ball
from reference.decoding.exhaustive.decoder import SEARCHES, Search
from reference.decoding.exhaustive.distance import distance_bounds
from reference.experiments.proximity import _by_two_searches, _word_by_word
from reference.fields.field import Array
from reference.linear import weights
from reference.linear.received import Received

Sizes = tuple[int, int, int, int]
"""A prime p, and N, m and k."""

# These codes are so small that only the first sizes make a search split its guesses.
_BATCHES = (1, 40, 200, 1 << 20)


def _drawn_code(sizes: Sizes, rng: Rng) -> tuple[GeneratorCode, Array, Array]:
    """A code with many dependent columns, and by integer arithmetic all its messages and words."""
    p, N, m, k = sizes
    messages = np.array(list(product(range(p), repeat=k)))
    while True:
        G = rng.integers(0, p, (k, N * m)) * (rng.random((k, N * m)) < 0.7)
        try:
            return GeneratorCode(p, G, m), messages, (messages @ G % p).reshape(-1, N, m)
        except InputError:
            continue


def _missed(word: list[Any], candidates: list[Any]) -> int:
    """The columns that are not erased, and are none of their candidates."""
    return sum(x not in offered for x, offered in zip(word, candidates, strict=True) if offered)


def _searches_for(counts: Any) -> list[str]:
    """Those that apply with so many candidates in each column. A syndrome needs a single word."""
    return [name for name in SEARCHES if name != "syndromes" or max(counts) < 2]


def each_search_at_every_radius(sizes: Sizes, rng: Rng) -> Instances:
    """Each of the three searches gives the messages that a count of wrong columns gives, for a
    word, for one with erasures, and for several candidates. So does `nearest`. The searches
    go by batches of several sizes.

    Non-trivial if the list has some of the messages, and not all.
    """
    p, N, m, _ = sizes
    code, messages, words = _drawn_code(sizes, rng)
    for counts in ([1] * N, rng.integers(0, 2, N), rng.integers(0, 4, N)):
        candidates: list[Any] = [rng.integers(0, p, (n, m)).tolist() for n in counts]
        errors = np.array([_missed(word, candidates) for word in words.tolist()])
        received = Received.from_candidates(code.field, N, m, candidates)
        for E, name in product(range(N + 1), _searches_for(counts)):
            ball = Ball.around(code.field, code._matrix, received, E)
            with thresholds.forced(entries_in_a_batch=int(rng.choice(_BATCHES))):
                found = Search(ball, 10**5, None, name).points()
            near = messages[errors <= E]
            is_trivial = len(near) in (0, len(messages))
            yield Instance(f"{name}, {E} errors", equal("list", found, near), trivial=is_trivial)
        if max(counts) < 2:
            nearest = code.nearest([x[0] if x else None for x in candidates])
            expected = [int(errors.min()), messages[errors == errors.min()].tolist()]
            yield Instance("nearest", equal("distance and messages", list(nearest), expected))
    distance = words[1:].any(axis=2).sum(axis=1).min()
    yield Instance("", equal("the distance by search", code.designed_distance, distance))
    word = rng.integers(0, p, (N, m))
    for allowed, method in ((None, "fast"), (N - 2, "paper")):
        result = code.list_decode(word.ravel() if m == 1 else word, errors=allowed, method=method)
        radius = (distance - 1) // 2 if allowed is None else allowed
        expected = [radius, within(radius, word[:, None], messages, words)]
        yield Instance(method, equal("radius and list", [result.radius, listing(result)], expected))


def _degenerate_matrix(field: FiniteField, rng: Rng) -> tuple[Array, Array, Array]:
    """A sparse matrix of shape (k, N, m) with zero, repeated and partly repeated columns, and
    perhaps dependent rows. All its messages and words come with it."""
    k, N, m = rng.integers([1, 3, 1], [4 if field.q > 4 else 6, 7, 4]).tolist()
    G = field.random(rng, k, N, m) * (rng.random((k, N, m)) < 0.8) * (rng.random((N, m)) < 0.85)
    for i in rng.integers(1, N, 2):
        G[:, i] = np.where(rng.random(m) < 0.7, G[:, rng.integers(i)], G[:, i])
    if rng.integers(4) == 0:
        G[0] = G[-1]
    messages = np.array(list(product(range(field.q), repeat=k)))
    return G, messages, PlainField(field).matmul(messages, G.reshape(k, -1)).reshape(-1, N, m)


def many_degenerate_codes(q: int, rng: Rng) -> Instances:
    """The matrices have repeated columns and dependent rows, and the candidates are a codeword's
    columns with a few symbols changed. At exactly that codeword's distance, each search gives the
    list that a count gives, in batches of any size. A case is q.

    Non-trivial if the list has some of the messages, and not all.
    """
    field = FiniteField(q)
    for _ in range(25):
        G, messages, words = _degenerate_matrix(field, rng)
        _, N, m = G.shape
        sent = rng.integers(len(words))
        counts = rng.choice([0, 1, 1, 1, 1, 1, rng.choice([1, 3])], N)
        noise = (field.random(rng, n, m) * (rng.random((n, m)) < 0.4) for n in counts)
        offers = [
            field.add(column, x).tolist() for column, x in zip(words[sent], noise, strict=True)
        ]
        received = Received.from_candidates(field, N, m, offers)
        E = within(N, offers, messages[sent, None], words[sent, None])[0][0]
        near = sorted(x for _, x in within(E, offers, messages, words))
        names = _searches_for(counts)
        with thresholds.forced(entries_in_a_batch=int(rng.choice(_BATCHES))):
            ball = Ball.around(field, G, received, E)
            found = [Search(ball, 10**4, None, name).points() for name in names]
        yield Instance(
            f"{G.tolist()}, {offers}, {E} errors",
            equal(f"lists by {names}", found, [near] * len(names)),
            trivial=len(near) == len(messages),
        )


def partly_fixed_columns(sizes: Sizes, rng: Rng) -> Instances:
    """Each symbol is 0, or one coordinate of the message, or the sum of two. So after a few right
    columns, some symbols of a column are fixed and others are not. Words that are mostly 0 tie
    with many codewords. Each search gives the list that a count gives.

    Non-trivial if the list has some of the messages, and not all.
    """
    p, N, m, k = sizes
    field, messages = FiniteField(p), np.array(list(product(range(p), repeat=k)))
    for _ in range(20):
        G = np.eye(k, k + 2, dtype=int)[:, rng.integers(k + 2, size=(2, N, m))].sum(axis=1) % p
        word = rng.integers(p, size=(N, m)) * (rng.random((N, m)) < 0.3)
        errors = (np.tensordot(messages, G, 1) % p != word).any(axis=2).sum(axis=1)
        E = int(rng.choice(errors[errors <= np.median(errors)]))
        ball = Ball.around(field, G, Received.from_word(field, N, m, word), E)
        found = [Search(ball, 10**4, None, name).points() for name in SEARCHES]
        yield Instance(
            f"{G.tolist()}, {word.tolist()}, {E} errors",
            equal("lists", found, [messages[errors <= E]] * len(SEARCHES)),
            trivial=errors.max() == E,
        )


def weights_and_lines_of_degenerate_codes(q: int, rng: Rng) -> Instances:
    """For such matrices, every route to the weights and to the distance gives what a count gives.
    So do both routes to the close words on a line, at any radius. A case is q.

    Non-trivial if the distance is above 1.
    """
    field = FiniteField(q)
    plain = PlainField(field)
    for _ in range(8):
        G, _, words = _degenerate_matrix(field, rng)
        k, N, m = G.shape
        counts = np.bincount(words.any(axis=2).sum(axis=1), minlength=N + 1)
        if counts[0] > 1:
            continue  # The rows are dependent.
        G = G.astype(field.dtype)
        distance = int(np.flatnonzero(counts)[1])
        routes = [weights.by_enumeration, weights.by_ranks]
        if q ** (N * m - k) < 3000:
            routes.append(weights.through_the_dual)
        with thresholds.forced(entries_in_a_batch=int(rng.choice([40, 1 << 20]))):
            weighed = [route(field, G, None) for route in routes]
        bounds = distance_bounds(field, G, 10**4, int(rng.integers(distance)) + 1)

        noise = field.random(rng, 2, N, m) * (rng.random((2, N, 1)) < 0.5)
        U, V = plain.add(words[rng.integers(len(words), size=2)], noise)
        E = int(rng.integers(N - 1))
        close = _close_by_counting(plain, words, U, V, E)
        code = GeneratorCode(q, G)
        line = code, code._received(U), code._received(V), E, 10**4, None
        yield Instance(
            f"{G.tolist()}, {U.tolist()}, {V.tolist()}, {E} errors",
            equal("weights", weighed, [counts] * len(routes)),
            equal("distance", [*bounds, code.minimum_distance()], [distance] * 3),
            equal("close λ", [_by_two_searches(*line), _word_by_word(*line)], [close, close]),
            trivial=distance == 1,
        )


def _close_by_counting(
    plain: PlainField, words: Array, U: Array, V: Array, E: int
) -> list[int] | None:
    """The λ for which U + λV is within E of a codeword, or None if U and V are correlated."""
    wrong_in_U, wrong_in_V = (np.unique((words != x).any(axis=2), axis=0) for x in (U, V))
    if (wrong_in_U[:, None] | wrong_in_V).sum(axis=2).min() <= E:
        return None
    line = plain.add(U, plain.mul(np.arange(plain.q)[:, None, None], V))
    return [c for c, x in enumerate(line) if (words != x).any(axis=2).sum(axis=1).min() <= E]


def distances_below_every_row(sizes: Sizes, rng: Rng) -> Instances:
    """Among so many codewords, the search does not try them all, and the lightest is often lighter
    than every row of the reduced matrix. Its weight is the distance.

    Non-trivial if it is lighter than those rows.
    """
    p, N, m, k = sizes
    # One of each p − 1 multiples, or a few more.
    messages = np.array(list(product(range(2), *[range(p)] * (k - 1)))[1:])
    for _ in range(10):
        G = np.hstack([np.eye(k, dtype=int), rng.integers(1, p, (k, N * m - k))])
        distance, lightest_row = (
            (x % p).reshape(-1, N, m).any(axis=2).sum(axis=1).min() for x in (messages @ G, G)
        )
        found = GeneratorCode(p, G, m).minimum_distance()
        yield Instance(
            f"{G.tolist()}", equal("distance", found, distance), trivial=distance == lightest_row
        )


def the_longest_list_among_all_words(sizes: Sizes, rng: Rng) -> Instances:
    """Every word's list is counted. `longest` gives the greatest size and a word with it.

    Non-trivial if that is more than 1.
    """
    p, N, m, _ = sizes
    code, _, words = _drawn_code(sizes, rng)
    everything = np.array(list(product(range(p), repeat=N * m))).reshape(-1, 1, N, m)
    errors = (everything != words).any(axis=3).sum(axis=2)
    for E in range(N):
        found = longest(code, E)
        most = int((errors <= E).sum(axis=1).max())
        own = ((words != found.word).any(axis=2).sum(axis=1) <= E).sum()
        yield Instance(
            f"{E} errors",
            equal(
                "size, its word's list, exact", [found.size, own, found.exact], [most, most, True]
            ),
            trivial=most < 2,
        )


CHECKS = (
    Check(
        "exhaustive-search",
        "own",
        "For any linear code and any radius, going through information sets, codewords or "
        "syndromes gives the exact list. Words with one syndrome have lists of one size, so "
        "counting errors by their syndromes gives the longest list.",
        [
            Probe(
                each_search_at_every_radius,
                EXHAUSTIVE,
                Cases([(3, 5, 2, 4), (7, 7, 1, 2)], [(2, 9, 1, 5), (5, 6, 1, 3)]),
            ),
            Probe(many_degenerate_codes, EXHAUSTIVE, Cases([2, 3, 4, 9], [5])),
            Probe(partly_fixed_columns, EXHAUSTIVE, [(2, 5, 2, 5), (2, 4, 3, 6), (3, 5, 2, 4)]),
            Probe(weights_and_lines_of_degenerate_codes, EXHAUSTIVE, [2, 3, 4, 7, 9]),
            Probe(
                distances_below_every_row, EXHAUSTIVE, [(11, 8, 1, 4), (7, 7, 2, 4), (13, 6, 1, 4)]
            ),
            Probe(
                the_longest_list_among_all_words,
                EXHAUSTIVE,
                [(2, 10, 1, 4), (3, 3, 2, 3), (5, 5, 1, 2)],
            ),
        ],
    ),
)
