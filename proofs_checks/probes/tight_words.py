"""Each decoder of a drawn code, on words at exactly the radius."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from proofs_checks.probes import stages
from proofs_checks.probes.definitions import distance_of, most_zeros
from proofs_checks.probes.lists import listing, within
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.probes.sweep import Table, built
from proofs_checks.running.checks import Rng, require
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

_STEPS_WITH_A_RANDOM_PRECODE = 3000
"""Its blocks can take very long where W is large."""
_FEW_SYMBOLS = 24
"""Words shorter than this are sometimes decoded by the paper's slow method."""


def _expected_radius(code: EvaluationCode, options: Table, present: int, offered: int) -> int:
    """By the formulas. The columns that are not erased have so many candidates in all."""
    g, degree = code.genus, most_zeros(code)
    places_per_column = code.m if code.columns == "folded" else 1
    if options["decoder"] == "unique":
        return (present - degree // places_per_column - 1) // 2
    if options["decoder"] == "guruswami-sudan":
        enough = (t for t in range(present + 1) if t**2 * places_per_column > offered * degree)
        return present - next(enough, present + 1)
    s = options["s"]
    m = s if code.columns == "interleaved" else code.m
    return radius_by_search(present, m, code.l - 2 * g + 1, g, s, offered)


def _stated_radius(problem: Problem, options: Table, multiplicity: int | None = None) -> int:
    decoder = named_decoder(problem, options["decoder"], options.get("s"), multiplicity)
    assert decoder is not None
    return decoder.radius


def _can_fold(code: EvaluationCode) -> bool:
    """Whether each column is P, P^σ, P^(σ²), …, if need be in another order or for another γ."""
    given = code.description()
    if "divisor" in given or "dual" in given:
        return False
    if code.columns != "folded" or code.m == 1:
        return True
    places, moved = code.places, code.tower.sigma(code.places)
    if "subfield" in given or not code._is_linear:
        return np.array_equal(moved[:, :-1], places[:, 1:])
    # Entry [c, i, j] says whether σ takes place i of column c to another of its places, j.
    followed = (moved[:, :, None] == places[:, None]).all(axis=3) & ~np.eye(code.m, dtype=bool)
    are_runs = (followed.sum(axis=(1, 2)) >= code.m - 1).all()
    powers = code.field.power(places[..., 0], code.m)
    are_cosets = given.get("tower") == "rs" and (powers == powers[:, :1]).all()
    return bool(are_cosets or are_runs)


def _decoders(code: EvaluationCode, is_recovery: bool, rng: Rng) -> Iterator[Table]:
    """The options that name each decoder that applies."""
    if code.columns != "derivatives":
        if not is_recovery:
            yield {"decoder": "unique"}
        yield {"decoder": "guruswami-sudan"}
    if _can_fold(code):
        for s in {code.s, int(rng.integers(code.m)) + 1}:
            yield {"decoder": "folded", "s": s}


def _expected_radii(code: EvaluationCode, present: int, offered: int) -> dict[str, int]:
    """Those of the decoders that apply and can be the default."""
    radii = {}
    if _can_fold(code):
        windows = ({"decoder": "folded", "s": s + 1} for s in range(code.m))
        radii["folded"] = max(_expected_radius(code, x, present, offered) for x in windows)
    if code.columns != "derivatives" and offered == present:
        radii["unique"] = _expected_radius(code, {"decoder": "unique"}, present, offered)
    return radii


def _expected_default(code: EvaluationCode, present: int, offered: int) -> tuple[str, int] | None:
    """The paper's decoder for the paper's codes, and otherwise the better of it and `unique`, with
    its radius. A short interleaved code stops where its wrong candidates outnumber the unknowns."""
    if not (radii := _expected_radii(code, present, offered)):
        return None
    if code.columns == "interleaved":
        room = code.m * (present - code.l - 1 - code.genus) - (offered - present)
        least = _expected_radius(code, {"decoder": "folded", "s": 1}, present, offered)
        radii["folded"] = min(radii["folded"], max(room // (code.m + 1), least))
    is_the_papers = "k" in code.description() and code.columns == "folded" and not code._reordering
    best = "folded" if is_the_papers and "folded" in radii else max(radii, key=radii.__getitem__)
    return (best, radii[best]) if radii[best] >= 0 else None


def _radii_and_defaults(code: EvaluationCode, offers: Offers, extra: int) -> list[Comparison]:
    """Which decoders apply, how far they reach, and what is done with a codeword by default. That
    list is compared with the one of `exhaustive`."""
    erased = offers.count([])
    present = code.N - erased
    offered = present + extra
    radii, names = _expected_radii(code, present, offered), ("folded", "unique")
    expected = [max(radii.get(name, -1), -1) for name in names]
    stated = [KINDS[name](code._problem(erased, offered)).reach for name in names]
    found = [equal("radii", stated, expected)]
    if "folded" in radii:
        chosen = code.decoding_parameters(erasures=erased, total_candidates=offered)
        found.append(equal("radius of the parameters", chosen.radius, radii["folded"]))
    default = _expected_default(code, present, offered)
    if default and not (erased or extra):
        found.append(equal("default", [code.decoder, code.radius], default))
    elif default and not code.genus:
        result, searched = (code.list_recover(offers, decoder=x) for x in (None, "exhaustive"))
        public = code.decoder_radii(erasures=erased, total_candidates=offered)
        found += [
            equal("default", [result.decoder, result.max_errors], default),
            equal("radii", [result.radius, searched.max_errors], [default[1]] * 2),
            equal("its list", listing(result), listing(searched)),
            equal("all radii", [public[name] for name in names], expected),
        ]
    return found


def light_message(code: EvaluationCode, rng: Rng) -> Array:
    """That of a codeword with as many zero columns, at random places, as there can be."""
    k = code.message_length
    order = rng.permutation(code.N)
    G = code.generator_matrix().reshape(k, code.N, code.m)[:, order].reshape(k, -1)
    # The last row of the form starts with the most zeros, and ends with its message.
    form = PlainField(code.field).echelon_form(np.hstack([G, np.eye(k, dtype=int)]))
    return np.asarray(form[-1, -k:])


def _damaged_words(
    code: EvaluationCode, sent: Array, present: Array, E: int, rng: Rng
) -> Iterator[tuple[str, Array]]:
    """Words with exactly E errors among the columns present, and some that are further."""
    F = code.field
    first, second = sent[:2]
    units = np.maximum(F.random(rng, code.N, 1), 1)

    def damaged(columns: Array, noise: Array) -> Array:
        word = first.copy()
        word[columns] = F.add(first, noise)[columns]
        return np.asarray(word)

    order = rng.permutation(present)
    noise = np.hstack([units, F.random(rng, code.N, code.m - 1)])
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
    mixture = F.add(first, noise)
    t = len(present) - E
    for i, codeword in enumerate(sent):
        share = order[i * t : (i + 1) * t]
        mixture[share] = codeword[share]
    yield "a mixture", mixture


def _columns_left(code: EvaluationCode, erased: int, rng: Rng) -> Array:
    """Erasures fall anywhere, but more often on either end or on P∞."""
    at_infinity = np.flatnonzero(code.places[:, 0, 0] < 0).tolist()
    order = rng.permutation(code.N)
    first = rng.choice([0, code.N - 1, *at_infinity * 6, order[0]])
    return np.sort([first, *order[order != first]][erased:])


def together(code: EvaluationCode, rng: Rng) -> list[Comparison]:
    """Words with different erasures are decoded in one call, each at its default radius."""
    words: list[Any] = []
    planted = []
    most = (code.designed_distance - 1) // 2
    for erased in (most, min(most, 1), most, most)[: 3 if code.genus else 4]:
        present = _columns_left(code, erased, rng)
        radius = code._default_decoder(erased).default_errors
        # Within half the distance, the message that was sent is the nearest.
        E = min(radius, (code.designed_distance - erased - 1) // 2)
        if E >= 0:
            message = code.random_message(rng).tolist()
            kept = [
                x if i in present else None for i, x in enumerate(code.encode(message).tolist())
            ]
            words.append(corrupt_columns(code, kept, E, rng))
            planted.append((E, message))
    results = code.list_decode_many(words)
    erasures = [sum(column is None for column in word) for word in words]
    is_plain = code.precode is None and "subfield" not in code.description()
    shows_W = bool(results) and results[-1].decoder == "folded" and is_plain
    return [
        equal("erasures", [x.erasures for x in results], erasures),
        equal("nearest entries", [listing(x)[:1] for x in results], [[x] for x in planted]),
        holds("the last W has its message", not shows_W or planted[-1][1] in results[-1].W),
    ]


def every_decoder(
    code: EvaluationCode, setting: Table, rng: Rng, *, always_erased: bool = False
) -> Iterator[Instance]:
    """Once for whole words, and once with erasures, further candidates, or both. Or else, for
    just one word each, with an erasure, and then with a further candidate too."""
    with thresholds.forced(**setting):
        # Only a new field follows `uses_kernel`, and only on the line is a new code cheap.
        is_cheap = code.description().get("tower") == "rs" and not code._derived
        lowered = built(code.description()) if is_cheap else code
    if _can_fold(code) and not always_erased:
        yield from stages.interpolations(code, setting, rng)
    messages = _three_messages(code, rng)
    sent = code.encode_many(messages)
    damage = _drawn_damage(code, rng)
    for erased, extra in [(1, 0), (1, 1)] if always_erased else [(0, 0), damage]:
        present = _columns_left(code, erased, rng)
        trial = _Trial(code, lowered, setting, messages, sent, present, extra)
        yield trial.by_default(rng)
        for options in _decoders(code, extra > 0, rng):
            yield from trial.by_decoder(options, rng, one_word=always_erased)


def _three_messages(code: EvaluationCode, rng: Rng) -> list[Array]:
    """In a linear code, the codeword of the second is close to that of the first."""
    messages = [code.random_message(rng) for _ in range(3)]
    if code.precode is None or code.precode.is_linear:
        messages[1] = code.field.wide(code.field.add(messages[0], light_message(code, rng)))
    return messages


def _drawn_damage(code: EvaluationCode, rng: Rng) -> tuple[int, int]:
    """The numbers of erasures and of further candidates. A column is left."""
    erased = int(rng.integers(distance_of(code) // 2 + 1))
    extra = int(rng.integers(3))
    if not (erased or extra):
        erased = 1
    return min(erased, code.N - 1), extra


@dataclass(frozen=True)
class _Trial:
    """Words near the codewords `sent`, with the columns `present` and `extra` further candidates.

    `lowered` is the same code, to be run under the thresholds of `setting`.
    """

    code: EvaluationCode
    lowered: EvaluationCode
    setting: Table
    messages: list[Array]
    sent: Array
    present: Array
    extra: int

    @property
    def erased(self) -> int:
        return self.code.N - len(self.present)

    def offers(self, word: Array, rng: Rng) -> Offers:
        return _offers(self.code, word, self.present, self.extra, self.sent[2], rng)

    def by_default(self, rng: Rng) -> Instance:
        """A codeword, with no decoder named."""
        offers = self.offers(self.sent[0], rng)
        found = _radii_and_defaults(self.code, offers, self.extra)
        return Instance(f"{self.code.description()}, {offers}", *found)

    def by_decoder(self, options: Table, rng: Rng, *, one_word: bool) -> Iterator[Instance]:
        """The radius of one decoder, and then its lists for a few kinds of word."""
        code, offered = self.code, len(self.present) + self.extra
        problem = code._problem(self.erased, offered)
        radius = max(_expected_radius(code, options, len(self.present), offered), -1)
        damage = f"{self.erased} erasures, {self.extra} further candidates"
        about = f"{code.description()}, {damage}, {options}"
        yield Instance(about, equal("radius", max(_stated_radius(problem, options), -1), radius))
        E, count, options = _affordable(code, problem, options, radius, rng)
        words = list(_damaged_words(code, self.sent, self.present, E, rng)) if E >= 0 else []
        for i in rng.permutation(len(words))[: 1 if one_word else count].tolist():
            kind, word = words[i]
            try:
                yield self._decoded(about, kind, word, E, options, rng)
            except LimitError as refusal:
                # These codes are tiny, and only a random precode is given a low work limit.
                require(not code._is_linear, f"{about} decodes {word.tolist()}, but: {refusal}")

    def _decoded(
        self, about: str, kind: str, word: Array, E: int, options: Table, rng: Rng
    ) -> Instance:
        """One word, under drawn thresholds and by a drawn method."""
        # Lowered thresholds are slow, above all in the search for roots.
        odds = 6 if options["decoder"] == "guruswami-sudan" else 3
        subject, sizes = (
            (self.lowered, self.setting) if rng.integers(odds) == 0 else (self.code, {})
        )
        offers = self.offers(word, rng)
        method = "paper" if word.size < _FEW_SYMBOLS and rng.integers(6) == 0 else "fast"
        # Where no decoder is named, one must be chosen that reaches the errors.
        named = options if rng.integers(4) else {}
        steps = limits.STEPS if self.code._is_linear else _STEPS_WITH_A_RANDOM_PRECODE
        reports: list[tuple[str, int, int]] = []
        progress = (lambda *report: reports.append(report)) if rng.integers(2) else None
        with thresholds.forced(**sizes):
            result = subject.list_recover(
                offers, errors=E, method=method, work_limit=steps, progress=progress, **named
            )
        return Instance(
            f"{about}, {named}, {method}, {E} errors, {kind}: {offers}, under {sizes}",
            *_list_is_exact(self.code, offers, E, result, self.messages),
            equal("errors allowed", result.max_errors, E),
            at_least("the result's radius", result.radius, E),
            *([equal("decoder", result.decoder, named["decoder"])] if named else []),
            equal("method and erasures", [result.method, result.erasures], [method, self.erased]),
            holds("progress stays within its total", [0 <= n <= total for _, n, total in reports]),
            *stages.of_a_result(self.code, result),
            trivial=E == 0,
        )


def _affordable(
    code: EvaluationCode, problem: Problem, options: Table, radius: int, rng: Rng
) -> tuple[int, int, Table]:
    """The errors to try, the number of words, and the options. Guruswami and Sudan's decoder is
    slow, and is taken to exactly the radius that it states for a small multiplicity, which may be
    named."""
    is_slow = code.genus or code.field.is_large or code.columns == "interleaved"
    if options["decoder"] != "guruswami-sudan" or radius < 0:
        return radius, 2 if is_slow else 3, options
    most = 2 if is_slow or not problem.is_one_point or code.N * code.m > 16 else 4
    mu = int(rng.integers(most)) + 1
    named = options | {"multiplicity": mu} if rng.integers(2) else options
    return _stated_radius(problem, options, mu), 1 if is_slow else 2, named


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


def _list_is_exact(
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
