"""Codes at their ends: one column, the field GF(2), every length, and counts past a word."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from copy import deepcopy
from itertools import permutations, product
from math import comb
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes import definitions
from proofs_checks.probes.cases import Line
from proofs_checks.probes.descriptions import on_line
from proofs_checks.probes.lists import Candidates, all_codewords, listing, within
from proofs_checks.probes.names import unless_refused
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.probes.sweep import Table, built
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import (
    Divisor,
    EvaluationCode,
    GeneratorCode,
    Place,
    corrupt_columns,
    erase_columns,
    longest,
    mix_words,
    proximity,
    simulate,
)
from reference.fields.field import Array
from reference.formats.descriptions import CURVE_KEYS
from reference.towers import Curve

_MOST_SYMBOLS_IN_A_COLUMN = 3
_MOST_DIMENSIONS_TO_LIST = 4
_FAR_WORDS = 80
_BITS_OF_A_COUNT = 64
"""`longest` counts cosets only where the errors number less than 2^63."""


def _is_a_code(q: int, columns: str, N: int, m: int, l: int) -> bool:
    """By the manual, for a prime q. The places are all q only if the length needs that."""
    if columns == "folded":
        return (N * m < q or (N, m) == (q, 1)) and l < N * m
    if columns == "interleaved":
        return q >= N > l
    return q >= max(N, m, l + 1) and l < N * m


def every_size_on_a_tiny_line(case: tuple[int, str], rng: Rng) -> Instances:
    """Of all N, m and l up to one beyond the largest, just those give a code that the manual
    allows. Those with few words are then tried as the least codes are. A case is a prime and a kind
    of column.

    Every code counts.
    """
    q, columns = case
    for N, m in product(range(1, q + 2), range(1, _MOST_SYMBOLS_IN_A_COLUMN + 1)):
        for l in range(N * m + 1):
            places = {"places": "all"} if q <= N else {}
            description = on_line(q, l=l, m=m, N=N, columns=columns, **places)
            code = unless_refused(built, description)
            exists = equal("it is a code", code is not None, _is_a_code(q, columns, N, m, l))
            yield Instance(f"{description}", exists, trivial=code is None)
            if code is not None and code.k <= _MOST_DIMENSIONS_TO_LIST:
                yield from a_least_code(description, rng)


def a_least_code(description: Table, rng: Rng) -> Instances:
    """The code is what its keys say. For any number of erasures, each decoder has the list of a
    count over all codewords, from no error up to its radius. The channels and the experiments take
    no error and the most, and no word at all.

    Every code counts.
    """
    code = built(description)
    messages = np.indices((code.q,) * code.k).reshape(code.k, -1).T
    words = PlainField(code.field).matmul(messages, code.generator_matrix())
    words = words.reshape(-1, code.N, code.m)
    sent = words[rng.integers(len(words))]
    yield Instance(
        f"{description}",
        *definitions.by_definition(description, {}, rng),
        *_nothing_and_everything(code, sent, rng),
        *_experiments(code, words, sent, rng),
    )
    # The first column is random, and the others are erased from the end.
    offers: list[list[Any]] = [[x] for x in (code.field.random(rng, code.m), *sent[1:])]
    for erased in range(code.N + 1):
        left = [*offers[: code.N - erased], *[[]] * erased]
        yield Instance(f"{description}, {left}", *_lists(code, left, messages, words))


def _lists(
    code: EvaluationCode, offers: Candidates, messages: Array, words: Array
) -> Iterator[Comparison]:
    erased = sum(len(x) == 0 for x in offers)
    word = [x[0] if len(x) else None for x in offers]
    # The search also takes more errors than there are columns.
    radii = code.decoder_radii(erasures=erased, work_limit=100) | {"exhaustive": code.N + 1}
    for name, radius in radii.items():
        for E in {0, radius} if radius >= 0 else ():
            result = code.list_decode(word, errors=E, decoder=name)
            expected = within(E, offers, messages, words)
            yield equal(f"{name}, {E} errors", listing(result), expected)
    everything = within(code.N, offers, messages, words)
    searched = code.list_decode(word, errors=code.N, decoder="exhaustive")
    yield equal("a copy of a result", listing(pickle.loads(pickle.dumps(searched))), everything)
    distance = everything[0][0]
    nearest = [message for errors, message in everything if errors == distance]
    yield equal("nearest", list(code.nearest(word)), [distance, nearest])


def _nothing_and_everything(code: EvaluationCode, sent: Array, rng: Rng) -> list[Comparison]:
    N, m = code.N, code.m
    same = [corrupt_columns(code, sent, 0, rng), erase_columns(code, sent, 0, rng)]
    is_scaled = bool({"multipliers", "first_root"} & set(code.description()))
    return [
        equal("the codewords of no message", code.encode_many([]).shape, [0, N, m]),
        equal("the lists of no word", code.list_decode_many([]), []),
        equal("no damage", [*same, mix_words(code, [sent], rng)], [sent] * 3),
        equal("all erased", erase_columns(code, sent, N, rng), [None] * N),
        holds("all wrong", (corrupt_columns(code, sent, N, rng) != sent).any(axis=1)),
        equal("parity checks", code.parity_check_matrix().shape, [N * m - code.k, N * m]),
        equal("syndrome", code.syndrome(sent), [0] * (N * m - code.k)),
        holds("multipliers are 1 by default", is_scaled or code.multipliers == np.ones((N, m))),
    ]


def _experiments(code: EvaluationCode, words: Array, sent: Array, rng: Rng) -> Iterator[Comparison]:
    """On the code and on its bare matrix, with the least seed and number of trials."""
    bare = GeneratorCode(code.q, code.generator_matrix(), code.m)
    subject = (code, bare)[rng.integers(2)]
    sizes = [longest(subject, E, trials=1, seed=0).size for E in (0, code.N, code.N + 1)]
    yield equal("longest lists", sizes, [1, len(words), len(words)])
    other = code.field.random(rng, code.N, code.m)
    is_codeword = bool((words == other).all(axis=(1, 2)).any())
    line = proximity(subject, sent, other, 0)
    close = list(range(code.q)) if is_codeword else [0]
    yield equal("a line without errors", [line.close, line.correlated], [close, is_codeword])
    rows = simulate(subject, [0, code.N], decoders="exhaustive", trials=1, seed=0).rows
    yield equal("simulated lists", [x.list_sizes for x in rows], [{1: 1}, {len(words): 1}])


def every_length(description: Table, rng: Rng) -> Instances:
    """With each N up to all its columns, a code has that many, and they are the first of the
    longest code. So P∞ and the places of a divisor fall before the end, on it, and after it.

    Every length counts.
    """
    longest_code = built(description)
    everything = definitions.as_places(longest_code)
    for N in range(max(longest_code.l + 1, 2), longest_code.N + 1):
        shorter = description | {"N": N}
        code = built(shorter, longest_code.tower)
        yield Instance(
            f"N = {N}",
            equal("its length", code.N, N),
            equal(
                "its places", definitions.as_places(code), everything[: N * code.places.shape[1]]
            ),
            *definitions.by_definition(shorter, {}, rng),
        )
    beyond = unless_refused(built, description | {"N": longest_code.N + 1})
    yield Instance("one more", holds("it is refused", beyond is None))


def counts_past_each_word(N: int, rng: Rng) -> Instances:
    """The binary words of even weight have binomial coefficients for their weights, and sums of
    those for their longest lists. Their dual repeats one bit, and its words have up to N errors.
    So the counts pass a machine word. A case is N.

    Every length counts.
    """
    repeated = GeneratorCode(2, [[1] * N])
    even, E = repeated.dual(), N // 2
    weights = [0 if w % 2 else comb(N, w) for w in range(N + 1)]
    word = [0] + [1] * (N - 2) + [None]
    result = repeated.list_decode(word, errors=N)
    found = [
        equal("weights", even.weight_distribution(), weights),
        equal("distances", [even.minimum_distance(), repeated.minimum_distance()], [2, N]),
        equal("list", listing(result), [(1, [1]), (N - 2, [0])]),
    ]
    if N < _BITS_OF_A_COUNT:
        by_parity = (sum(comb(N, w) for w in range(odd, E + 1, 2)) for odd in (0, 1))
        found.append(equal("longest list", longest(even, E).size, max(by_parity)))
    yield Instance("", *found)


def labels_that_differ_in_one_bit(q: int, rng: Rng) -> Instances:
    """Each column offers the constants 1 and 1 + 2^b, for a b that starts a byte or is the highest.
    Both are listed. So are two interleaved words that hold them in either order.

    Every bit counts.
    """
    top = (q - 2).bit_length() - 1
    plain = EvaluationCode(Line(q), 0, places=[0, 1, 2])
    interleaved = EvaluationCode(Line(q), 0, m=2, places=[0, 1, 2], columns="interleaved")
    for bit in {top, *(b for b in (8, 16, 32, 64) if b < top)}:
        c = 1 + 2**bit
        for code, constants in ((plain, [[1], [c]]), (interleaved, [[1, c], [c, 1]])):
            lists = [
                code.list_recover([constants] * code.N, errors=0, decoder=name).messages
                for name in ("guruswami-sudan", "exhaustive")
            ]
            yield Instance(f"{constants}", equal("lists", lists, [constants] * len(lists)))


def words_far_from_the_code(description: Table, rng: Rng) -> Instances:
    """For a random word, the several Q of an interleaved code can contradict one another. The
    list is that of a count over all codewords.

    Non-trivial if it is empty.
    """
    code = built(description)
    messages, words = all_codewords(code)
    for word in code.field.random(rng, _FAR_WORDS, code.N, code.m):
        E = int(rng.integers(code.radius + 1))
        result = code.list_decode(word, errors=E, decoder="folded")
        found = equal("list", listing(result), within(E, word[:, None], messages, words))
        yield Instance(f"{word.tolist()}, {E} errors", found, trivial=bool(result))


def arguments_in_every_form(description: Table, rng: Rng) -> Instances:
    """Places, divisors and words may be written in several ways, which all mean the same. The
    code's description is the one that it was given, and it equals no other kind of thing.

    Every code counts.
    """
    code = built(description)
    curve, keys = code.tower, {x: description[x] for x in description if x not in CURVE_KEYS}
    changes = [{"places": x} for x in _forms_of_places(curve, description["places"], code.N)]
    if "divisor" in keys:
        terms = {Place(curve, name): n for name, n in keys["divisor"]}
        changes += [{"divisor": G} for G in (terms, terms.items(), Divisor(curve, terms))]
    others = [EvaluationCode(curve, **keys | change).description() for change in changes]
    message = code.random_message(rng)
    sent = code.encode(message)
    words = [sent.tolist(), tuple(map(tuple, sent.tolist())), iter(sent), np.asfortranarray(sent)]
    words += [sent.ravel(), sent.ravel().tolist()] if code.m == 1 else []
    bare = GeneratorCode(code.q, code.generator_matrix(), code.m)
    yield Instance(
        "",
        equal("descriptions", [code.description(), *others], [description] * (len(others) + 1)),
        equal("messages", list(map(code.message_of, words)), [message] * len(words)),
        equal("different things", len({code, bare, curve, code.field, deepcopy(bare)}), 4),
        holds("none equals another", [x != y for x, y in permutations([code, bare, curve], 2)]),
    )


def _forms_of_places(curve: Curve, names: list[Any], N: int) -> Iterator[Any]:
    places = [Place(curve, name) for name in names]
    yield from (tuple(names), places, tuple(places), [names[0], *places[1:]])
    if "infinity" in names:
        return
    yield iter(places)
    yield np.array(places, object).reshape(N, -1).tolist()
    if len({len(P.coordinates or ()) for P in places}) == 1:
        yield np.array(names, object if curve.field.is_large else int)


def results_are_the_users_own(description: Table, rng: Rng) -> Instances:
    """Products of the labels that come back do not wrap round in their arrays. Overwriting what
    went in or came out changes no later result.

    Every code counts.
    """
    code = built(description)
    message, G = code.random_message(rng), code.generator_matrix()
    word, bare = code.encode(message), GeneratorCode(code.q, G, code.m)
    result, f = code.list_decode(word, errors=0, decoder="folded"), code.message_function(message)
    P = Place(code.tower, code.places[-1, 0].tolist())

    def labels() -> list[Array]:
        of_codes = [code.generator_matrix(), code.parity_check_matrix(), code.multipliers]
        of_words = [code.encode(message), code.syndrome(word), code.message_of(word)]
        damaged = [corrupt_columns(code, word, 0, rng), mix_words(code, [word], rng)]
        of_f = [code.encode_function(f), f(code.places), f([P]), f.expand(2), f.expand_at(P, 2)[1]]
        of_stages = [*result.triangular_system(), next(result.W.points())]
        return [*of_codes, *of_words, *damaged, *of_f, *of_stages, bare.encode(message)]

    before, first = labels(), [x.tolist() for x in labels()]
    largest = code.q - 1
    wrapped = [not np.array_equal(x * largest, x.astype(object) * largest) for x in before]
    for array in (*before, G):
        array[...] = largest - array
    result[0].message.clear()
    result.entries[0].agreements.clear()
    yield Instance(
        "",
        equal("arrays that wrap round", np.flatnonzero(wrapped), []),
        equal("the same again", labels(), first),
        equal("the entry", [result[0].message, result[0].agreements], [message, [*range(code.N)]]),
    )


def cosets_of_every_order(q: int, rng: Rng) -> Instances:
    """For each m that divides q − 1, the columns are the cosets of order m, each in any order. The
    folded decoder applies, with the radius of its formula.

    Non-trivial if m is neither 1 nor a prime power.
    """
    line = Line(q)
    units = PlainField(line.field).powers([line.field.gamma], q - 1)[:, 0]
    for m in (m for m in range(2, q) if (q - 1) % m == 0):
        N = (q - 1) // m
        places = rng.permuted(rng.permutation(units.reshape(m, N).T), axis=1)
        code = EvaluationCode(line, 0, m=m, places=places.ravel())
        radius = max(radius_by_search(N, m, 1, 0, s, N) for s in range(1, m + 1))
        yield Instance(
            f"{places.tolist()}",
            equal("radius", code.decoding_parameters().radius, radius),
            trivial=len(sympy.primefactors(m)) < 2,
        )
