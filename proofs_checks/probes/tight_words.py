"""Each decoder of a drawn code, on words at exactly the radius."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from proofs_checks.probes import stages
from proofs_checks.probes.definitions import distance_of, most_zeros
from proofs_checks.probes.lists import listing, within
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.probes.sweep import Table, built
from proofs_checks.running.checks import Rng
from proofs_checks.running.instances import Comparison, Instance, at_least, equal, holds
from reference import (
    DecodingResult,
    EvaluationCode,
    LimitError,
    corrupt_columns,
    limits,
    thresholds,
)
from reference.decoding.choice import KINDS, named_decoder
from reference.decoding.decoder import Problem
from reference.fields.field import Array

Offers = list[list[list[int]]]
"""For each position, its candidate columns."""


def _radius(code: EvaluationCode, options: Table, present: int, offered: int) -> int:
    """By the formulas. The columns that are not erased have so many candidates in all."""
    g, is_folded = code.genus, code.columns == "folded"
    degree = most_zeros(code)
    if options["decoder"] == "unique":
        return (present - degree // (code.m if is_folded else 1) - 1) // 2
    if options["decoder"] == "guruswami-sudan":
        m = code.m if is_folded else 1
        enough = (t for t in range(present + 1) if (t * m) ** 2 > offered * m * degree)
        return present - next(enough, present + 1)
    s = options["s"]
    m = s if code.columns == "interleaved" else code.m
    return radius_by_search(present, m, code.l - 2 * g + 1, g, s, offered)


def _can_fold(code: EvaluationCode) -> bool:
    """Whether each column is P, P^σ, P^(σ²), …, if need be in another order or for another γ."""
    given = code.description()
    if {"divisor", "dual"} & set(given) or code.columns != "folded" or code.m == 1:
        return not {"divisor", "dual"} & set(given)
    places, moved = code.places, code.tower.sigma(code.places)
    if "subfield" in given or not code._is_linear:
        return np.array_equal(moved[:, :-1], places[:, 1:])
    followed = (moved[:, :, None] == places[:, None]).all(axis=3) & ~np.eye(code.m, dtype=bool)
    powers = code.field.power(places[..., 0], code.m)
    are_cosets = given.get("tower") == "rs" and (powers == powers[:, :1]).all()
    return bool(are_cosets or (followed.sum(axis=(1, 2)) >= code.m - 1).all())


def _decoders(code: EvaluationCode, is_recovery: bool, rng: Rng) -> Iterator[Table]:
    if code.columns != "derivatives":
        yield from [{"decoder": "unique"}] * (not is_recovery)
        yield {"decoder": "guruswami-sudan"}
    if _can_fold(code):
        for s in {code.s, int(rng.integers(code.m)) + 1}:
            yield {"decoder": "folded", "s": s}


def _radii(code: EvaluationCode, present: int, offered: int) -> dict[str, int]:
    """Those of the decoders that apply and can be the default."""
    radii = {}
    if _can_fold(code):
        windows = ({"decoder": "folded", "s": s + 1} for s in range(code.m))
        radii["folded"] = max(_radius(code, x, present, offered) for x in windows)
    if code.columns != "derivatives" and offered == present:
        radii["unique"] = _radius(code, {"decoder": "unique"}, present, offered)
    return radii


def _default(code: EvaluationCode, present: int, offered: int) -> list[Any] | None:
    """The paper's decoder for the paper's codes, and otherwise the better of it and `unique`, with
    its radius. A short interleaved code stops where its wrong candidates outnumber the unknowns."""
    if not (radii := _radii(code, present, offered)):
        return None
    if code.columns == "interleaved":
        room = code.m * (present - code.l - 1 - code.genus) - (offered - present)
        least = _radius(code, {"decoder": "folded", "s": 1}, present, offered)
        radii["folded"] = min(radii["folded"], max(room // (code.m + 1), least))
    is_the_papers = "k" in code.description() and code.columns == "folded" and not code._reordering
    best = "folded" if is_the_papers and "folded" in radii else max(radii, key=radii.__getitem__)
    return [best, radii[best]] if radii[best] >= 0 else None


def _defaults(code: EvaluationCode, offers: Offers, extra: int) -> list[Comparison]:
    """Which decoders apply, how far they reach, and what is done with a codeword by default."""
    erased, names = offers.count([]), ("folded", "unique")
    offered = code.N - erased + extra
    radii, sizes = _radii(code, code.N - erased, offered), (erased, offered)
    stated = [KINDS[name](code._problem(*sizes)).reach for name in names]
    found = [equal("radii", stated, [max(radii.get(name, -1), -1) for name in names])]
    if "folded" in radii:
        chosen = code.decoding_parameters(erasures=erased, total_candidates=offered)
        found.append(equal("radius of the parameters", chosen.radius, radii["folded"]))
    if (default := _default(code, code.N - erased, offered)) and not (erased or extra):
        found.append(equal("default", [code.decoder, code.radius], default))
    elif default and not code.genus:
        result, searched = (code.list_recover(offers, decoder=x) for x in (None, "exhaustive"))
        public = code.decoder_radii(erasures=erased, total_candidates=offered)
        found += [
            equal("default", [result.decoder, result.max_errors], default),
            equal("radii", [result.radius, searched.max_errors], [default[1]] * 2),
            equal("its list", listing(result), listing(searched)),
            equal("all radii", [public[name] for name in names], stated),
        ]
    return found


def light_message(code: EvaluationCode, rng: Rng) -> Array:
    """That of a codeword with as many zero columns, at random places, as there can be."""
    order, k = rng.permutation(code.N), code.message_length
    G = code.generator_matrix().reshape(k, code.N, code.m)[:, order].reshape(k, -1)
    form = PlainField(code.field).echelon_form(np.hstack([G, np.eye(k, dtype=int)]))
    return np.asarray(form[-1, -k:])


def _words(
    code: EvaluationCode, sent: Array, present: Array, E: int, rng: Rng
) -> Iterator[tuple[str, Array]]:
    """Words with exactly E errors among the columns present, and some that are further."""
    F, (first, second, third) = code.field, sent
    units = np.maximum(F.random(rng, code.N, 1), 1)

    def damaged(columns: Array, noise: Array) -> Array:
        word = first.copy()
        word[columns] = F.add(first, noise)[columns]
        return np.asarray(word)

    order, noise = rng.permutation(present), np.hstack([units, F.random(rng, code.N, code.m - 1)])
    yield "random errors", damaged(order[:E], noise)
    differing = order[(first != second).any(axis=1)[order]]
    yield "towards a near codeword", damaged(differing[:E], F.sub(second, first))
    burst = present[:E] if rng.integers(2) else present[::-1][:E]
    one_symbol = np.eye(code.m, dtype=int)[rng.integers(code.m)]
    yield "a burst in one symbol", damaged(burst, F.mul(units, one_symbol))
    yield "errors that point one way", damaged(order[:E], F.mul(units, noise[0]))
    yield "fewer errors", damaged(order[: rng.integers(max(E, 1))], noise)
    yield "one error too many", damaged(order[: E + 1], noise)
    # Each codeword in turn gets just enough columns, as long as there are some.
    mixture, t = F.add(first, noise), len(present) - E
    for i, codeword in enumerate((first, second, third)):
        mixture[order[i * t : (i + 1) * t]] = codeword[order[i * t : (i + 1) * t]]
    yield "a mixture", mixture


def _present(code: EvaluationCode, erased: int, rng: Rng) -> Array:
    """Erasures fall anywhere, but more often on either end or on P∞."""
    special = [0, code.N - 1, *np.flatnonzero(code.places[:, 0, 0] < 0).tolist() * 6]
    order = rng.permutation(code.N)
    first = rng.choice([*special, order[0]])
    return np.sort([first, *order[order != first]][erased:])


def together(code: EvaluationCode, rng: Rng) -> list[Comparison]:
    """Words with different erasures are decoded in one call, each at its default radius."""
    words, sent = list[Any](), []
    most = (code.designed_distance - 1) // 2
    for erased in (most, min(most, 1), most, most)[: 3 if code.genus else 4]:
        present = _present(code, erased, rng)
        radius = code._default_decoder(erased).default_errors
        if (E := min(radius, (code.designed_distance - erased - 1) // 2)) >= 0:
            sent.append((E, code.random_message(rng).tolist()))
            word = code.encode(sent[-1][1]).tolist()
            kept = [x if i in present else None for i, x in enumerate(word)]
            words.append(corrupt_columns(code, kept, E, rng))
    results = code.list_decode_many(words)
    is_plain = code.precode is None and "subfield" not in code.description()
    shows_W = bool(results) and results[-1].decoder == "folded" and is_plain
    return [
        equal(
            "erasures", [x.erasures for x in results], [sum(c is None for c in x) for x in words]
        ),
        equal("nearest entries", [listing(x)[:1] for x in results], [[x] for x in sent]),
        holds("the last W has its message", not shows_W or sent[-1][1] in results[-1].W),
    ]


def every_decoder(
    code: EvaluationCode, setting: Table, rng: Rng, *, always_erased: bool = False
) -> Iterator[Instance]:
    """Once for whole words, and once with erasures, further candidates, or both. Or else, for
    just one word each, with an erasure, and then with a further candidate too."""
    description = code.description()
    with thresholds.forced(**setting):
        # Only a new field follows `uses_kernel`, and only on the line is a new code cheap.
        is_cheap = description.get("tower") == "rs" and not code._derived
        ways = [(code, {}), (built(description) if is_cheap else code, setting)]
    if _can_fold(code) and not always_erased:
        yield from stages.interpolations(code, setting, rng)
    messages = [code.random_message(rng) for _ in range(3)]
    if code.precode is None or code.precode.is_linear:
        messages[1] = code.field.wide(code.field.add(messages[0], light_message(code, rng)))
    # A random precode's blocks can take very long where W is large.
    sent, steps = code.encode_many(messages), limits.STEPS if code._is_linear else 3000
    erasures, more = int(rng.integers(distance_of(code) // 2 + 1)), int(rng.integers(3))
    rounds = (0, 0), (min(max(erasures, int(not more)), code.N - 1), more)
    for erased, extra in ((1, 0), (1, 1)) if always_erased else rounds:
        present = _present(code, erased, rng)
        offers = _offers(code, sent[0], present, extra, sent[2], rng)
        yield Instance(f"{description}, {offers}", *_defaults(code, offers, extra))
        problem = code._problem(erased, len(present) + extra)
        for options in _decoders(code, extra > 0, rng):
            E = max(_radius(code, options, len(present), len(present) + extra), -1)
            about = f"{description}, {erased} erasures, {extra} further candidates, {options}"
            yield Instance(about, equal("radius", max(_stated(problem, options), -1), E))
            E, count, chosen = _affordable(code, problem, options, E, rng)
            words = list(_words(code, sent, present, E, rng)) if E >= 0 else []
            for i in rng.permutation(len(words))[: 1 if always_erased else count].tolist():
                # Lowered thresholds are slow, above all in the search for roots.
                odds = 6 if options["decoder"] == "guruswami-sudan" else 3
                (kind, word), (subject, sizes) = words[i], ways[int(rng.integers(odds) == 0)]
                offers = _offers(code, word, present, extra, sent[2], rng)
                method = "paper" if word.size < 24 and rng.integers(6) == 0 else "fast"
                # Where no decoder is named, one must be chosen that reaches the errors.
                named = chosen if rng.integers(4) else {}
                with suppress(LimitError):
                    with thresholds.forced(**sizes):
                        result = subject.list_recover(
                            offers, errors=E, method=method, work_limit=steps, **named
                        )
                    yield Instance(
                        f"{about}, {named}, {method}, {E} errors, {kind}: {offers}, under {sizes}",
                        *_exact(code, offers, E, result, messages),
                        equal("errors allowed", result.max_errors, E),
                        at_least("the result's radius", result.radius, E),
                        equal("decoder", result.decoder, named.get("decoder", result.decoder)),
                        equal(
                            "method and erasures",
                            [result.method, result.erasures],
                            [method, erased],
                        ),
                        *stages.of_a_result(code, result),
                        trivial=E == 0,
                    )


def _stated(problem: Problem, options: Table, multiplicity: int | None = None) -> int:
    decoder = named_decoder(problem, options["decoder"], options.get("s"), multiplicity)
    assert decoder is not None
    return decoder.radius


def _affordable(
    code: EvaluationCode, problem: Problem, options: Table, radius: int, rng: Rng
) -> tuple[int, int, Table]:
    """The errors to try, the number of words, and the options. Guruswami and Sudan's decoder is
    slow, and is taken to exactly the radius of a small multiplicity, which may be named."""
    is_slow = code.genus or code.field.is_large or code.columns == "interleaved"
    if options["decoder"] != "guruswami-sudan" or radius < 0:
        return radius, 2 if is_slow else 3, options
    most = 2 if is_slow or not problem.is_one_point or code.N * code.m > 16 else 4
    mu = int(rng.integers(most)) + 1
    named = options | {"multiplicity": mu} if rng.integers(2) else options
    return _stated(problem, options, mu), 1 if is_slow else 2, named


def _offers(
    code: EvaluationCode, word: Array, present: Array, extra: int, other: Array, rng: Rng
) -> Offers:
    """A further candidate comes from another codeword, or differs from the first in one symbol.
    Either may come first, and a column may get several."""
    offers: Offers = [[word[i].tolist()] if i in present else [] for i in range(code.N)]
    for i in rng.choice(present, extra, replace=code.q > 2):
        column = other[i].copy() if rng.integers(2) else word[i].copy()
        while column.tolist() in offers[i]:
            j = rng.integers(code.m)
            column[j] = (int(column[j]) + 1) % code.q
        offers[i].insert(int(rng.integers(2)), column.tolist())
        offers[i] += offers[i][: rng.integers(2)]  # A repeat counts once.
    return offers


def _exact(
    code: EvaluationCode, offers: Offers, E: int, result: DecodingResult, sent: list[Array]
) -> list[Comparison]:
    """The list is that of `exhaustive`. As the two share their last step, it is also counted."""
    searched = listing(code.list_recover(offers, errors=E, decoder="exhaustive"))
    known = list(dict.fromkeys(map(tuple, [*result.messages, *(x.tolist() for x in sent)])))
    words = code.encode_many(known)
    agreeing = [[i for i, x in enumerate(word) if x in offers[i]] for word in words.tolist()]
    return [
        equal("list, against exhaustive", listing(result), searched),
        equal("against a count", listing(result), within(E, offers, known, words)),
        equal("agreements", [x.agreements for x in result], agreeing[: len(result)]),
    ]
