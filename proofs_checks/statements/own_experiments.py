"""Not in the paper: `longest`, `proximity` and `simulate`, against counts over every codeword."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import comb
from typing import Any

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS, H, Line
from proofs_checks.probes.frequencies import frequency
from proofs_checks.probes.list_bounds import chen_zhang, johnson
from proofs_checks.probes.lists import all_codewords
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import EXHAUSTIVE, STATISTICAL, Check, Instances, Probe, Rng
from proofs_checks.running.instances import (
    Comparison,
    Instance,
    above,
    at_least,
    at_most,
    equal,
    holds,
)
from reference import (
    Code,
    DecodingResult,
    EvaluationCode,
    FoldedCode,
    GeneratorCode,
    LimitError,
    Precode,
    SimulationRow,
    corrupt_columns,
    corrupt_symbols,
    erase_columns,
    longest,
    mix_words,
    proximity,
    simulate,
)
from reference.experiments.simulation import CHANNELS, _Point
from reference.fields.field import Array

# The 97.5% point of the normal distribution.
_Z = Fraction(1959963984540054, 10**15)
_TOLERANCE = Fraction(1, 10**9)
_CHANNEL_TRIALS = 150
_FEW_TRIALS = 27


def _wrong_columns(words: Array, word: Any) -> Array:
    """For each codeword, whether each column is wrong."""
    return np.asarray((words != np.asarray(word)).any(axis=2))


def _distances(words: Array, word: Any) -> Array:
    """For each codeword, the number of wrong columns."""
    return np.asarray(_wrong_columns(words, word).sum(axis=1))


def the_best_found_is_what_it_says(code: EvaluationCode, rng: Rng) -> Instances:
    """Where the cosets are too many to count, the word that `longest` gives has a list of its size.
    That is called exact only if it meets the bound, which on the line is the lesser of Johnson's
    and that of Chen and Zhang. Where two codewords can each have enough columns, it finds two.

    Non-trivial if the list has more than two messages.
    """
    _, words = all_codewords(code)
    shared = code.l // code.m
    for E in range(code.unique_radius, code.N - shared):
        found = longest(code, E, trials=12, seed=int(rng.integers(1000)))
        size = int((_distances(words, found.word) <= E).sum())
        t = code.N - E
        bounds = johnson(code.N, t, shared), chen_zhang(code.N, code.m, code.k, E)
        bound = min((x for x in bounds if x is not None), default=None)
        facts = [
            equal("size", found.size, size),
            equal("bound, and exact", [found.upper_bound, found.exact], [bound, size == bound]),
            at_least("size, against a plain mixture", size, min(code.N // t, 2)),
        ]
        if bound is not None:
            facts.append(at_most("size, against the bound", size, bound))
        yield Instance(f"{E} errors", *facts, trivial=size < 3)


def _coset_representatives(code: Code) -> Array:
    """Every word that is zero on one information set."""
    form = PlainField(code.field).echelon_form(code.generator_matrix())
    pivots = (form != 0).argmax(axis=1)
    free = np.delete(np.eye(code.N * code.m, dtype=int), pivots, axis=0)
    symbols = np.array(list(product(range(code.q), repeat=len(free))), int)
    return np.asarray(symbols @ free).reshape(-1, code.N, code.m)


def the_longest_over_any_field(code: Code, rng: Rng) -> Instances:
    """Where all cosets are counted, the size is the greatest that any word's list has. A word that
    is zero on an information set stands for each coset.

    Non-trivial if that is more than 1.
    """
    _, words = all_codewords(code)
    errors = (_coset_representatives(code)[:, None] != words).any(axis=3).sum(axis=2)
    for E in range(code.N + 1):
        found = longest(code, E)
        most = int((errors <= E).sum(axis=1).max())
        own = int((_distances(words, found.word) <= E).sum())
        yield Instance(
            f"{E} errors",
            equal("size, its word's, exact", [found.size, own, found.exact], [most, most, True]),
            equal("bound", found.upper_bound, most),
            trivial=most < 2,
        )


def close_words_by_every_codeword(code: Code, rng: Rng) -> Instances:
    """For lines through near words, the close λ and the correlation are those of the definition,
    also under a work limit so low that `proximity` must decode word by word.

    Non-trivial if some λ are close, and not all.
    """
    _, words = all_codewords(code)
    plain = PlainField(code.field)
    E = code.unique_radius
    for shift, limit in product((0, 1, 2), (10**4, 25)):
        U, V = (words[rng.integers(len(words))].copy() for _ in "UV")
        for word, wrong in ((U, slice(E)), (V, slice(shift, E + shift))):
            word[wrong] = plain.add(word[wrong], rng.integers(1, code.q, (E, 1)))
        line = (plain.add(U, plain.mul(c, V)) for c in range(code.q))
        close = [c for c, word in enumerate(line) if _distances(words, word).min() <= E]
        near_U, near_V = (_wrong_columns(words[_distances(words, x) <= E], x) for x in (U, V))
        correlated = bool(((near_U[:, None] | near_V).sum(axis=2) <= E).any())
        found = proximity(code, U, V, E, work_limit=limit)
        yield Instance(
            f"errors {shift} columns apart",
            equal("close λ, and correlation", [found.close, found.correlated], [close, correlated]),
            trivial=len(close) in (0, code.q),
        )


def close_words_over_a_large_field(p: int, rng: Rng) -> Instances:
    """A word is close to the constants if N − E of its symbols are equal. Unless U and V are
    correlated, that needs a λ at which two of the lines U_i + λ·V_i cross. A case is the prime.

    Non-trivial if some λ are close, and not all.
    """
    code = EvaluationCode(Line(p), 0, places=[0, 1, 2, 3, 4])
    U = [0, 0, p - 1, 2, 0]
    drawn = (rng.integers(-2, 2, 5).astype(object) % p).tolist()
    for V, E in product(([1, 2, 3, p - 1, 4], [1, 1, 2, 0, 3], drawn), (2, 3)):
        lines = Counter(zip(U, V, strict=True))
        pairs = combinations(lines, 2)
        crossings = {(u - x) * pow(y - v, -1, p) % p for (u, v), (x, y) in pairs if y != v}
        words = ((c, [(u + c * v) % p for u, v in lines.elements()]) for c in sorted(crossings))
        close = [c for c, word in words if max(map(word.count, word)) >= code.N - E]
        correlated = max(lines.values()) >= code.N - E
        found = proximity(code, U, V, E)
        yield Instance(
            f"{U}, {V}, {E} errors",
            equal("close λ", found.close, "all" if correlated else close),
            equal("correlation", found.correlated, correlated),
            trivial=correlated or not close,
        )


def channels_change_what_they_say(code: EvaluationCode, rng: Rng) -> Instances:
    """In the words that `simulate` draws, each channel changes exactly so many columns. The last
    column is hit as often as any should be, and the last symbol, and with the largest change.
    Errors also spare the columns that are erased.

    Every channel counts.
    """
    E, trials, seed = 2, _CHANNEL_TRIALS, int(rng.integers(2**30))
    for name in CHANNELS:
        messages, words = zip(*(_trial(code, name, E, seed, n) for n in range(trials)), strict=True)
        changes = code.field.sub(words, code.encode_many(messages))
        hit = np.asarray(changes.any(axis=2))
        found = [
            equal("wrong columns", np.unique(hit.sum(axis=1)), [E]),
            frequency("the last column", int(hit[:, -1].sum()), trials, Fraction(E, code.N)),
        ]
        if name == "columns" and code.m > 1:
            spared = int((changes[hit][:, -1] == 0).sum())
            share = Fraction(code.q ** (code.m - 1) - 1, code.q**code.m - 1)
            found.append(frequency("its last symbol stays", spared, E * trials, share))
        if name == "mixture":
            explained = _explained_by_a_codeword(code, changes[:20])
            found.append(at_least("words that one other codeword explains, of 20", explained, 15))
        if name == "symbols":
            largest = int((changes[..., -1] == code.q - 1).sum())
            chance = Fraction(1, code.m * (code.q - 1))
            found.append(equal("wrong symbols", np.count_nonzero(changes), E * trials))
            found.append(frequency("that change there", largest, E * trials, chance))
        yield Instance(name, *found)
    yield from _errors_after_erasures(code, rng)


def _explained_by_a_codeword(code: EvaluationCode, changes: Array) -> int:
    """How many of the words have all their changed columns from one codeword. A mixture does,
    unless the other codeword is the same as the one sent."""
    # The code is linear, so the differences of codewords are the codewords.
    _, differences = all_codewords(code)
    return sum(
        bool((differences == change)[:, change.any(axis=1)].all(axis=(1, 2)).any())
        for change in changes
    )


def _errors_after_erasures(code: EvaluationCode, rng: Rng) -> Instances:
    """Three columns are erased in two steps, and all the others are made wrong."""
    sent = code.encode(code.random_message(rng))
    erased = erase_columns(code, erase_columns(code, sent, 1, rng), 2, rng)
    for channel in (corrupt_columns, corrupt_symbols):
        word = channel(code, erased, code.N - 3, rng)
        erasures = sum(x is None for x in word)
        errors = sum(x not in (None, y) for x, y in zip(word, sent.tolist(), strict=True))
        yield Instance("", equal("erased, wrong", [erasures, errors], [3, code.N - 3]))


def _chance_of_being_alone(code: EvaluationCode, E: int) -> Fraction:
    """The share of the patterns of E errors that are within E of no codeword but 0. Here m = 1."""
    nonzero_words = all_codewords(code)[1][1:, :, 0]
    patterns = np.array(list(product(range(1, code.q), repeat=E)))
    alone = 0
    for columns in combinations(range(code.N), E):
        errors = np.zeros((len(patterns), code.N), int)
        errors[:, columns] = patterns
        distances = (errors[:, None] != nonzero_words).sum(axis=2)
        alone += int((distances.min(axis=1) > E).sum())
    return Fraction(alone, comb(code.N, E) * len(patterns))


def simulated_lists_have_their_chances(code: EvaluationCode, rng: Rng) -> Instances:
    """A decoder succeeds always up to its radius, and never beyond. With 3 errors in 7 symbols and
    k = 2, another message is listed as often as it is among all error patterns.

    Every row counts.
    """
    E, trials = 3, 130
    seed = int(rng.integers(1000))
    (row,) = simulate(code, E, decoders="exhaustive", trials=trials, seed=seed).rows
    yield Instance(
        "exhaustive",
        equal(
            "trials, successes, lists",
            [row.trials, row.successes, sum(row.list_sizes.values())],
            [trials] * 3,
        ),
        frequency("alone", row.alone, trials, _chance_of_being_alone(code, E)),
        equal("lists of one", row.list_sizes[1], row.alone),
    )
    (row,) = simulate(code, code.N - 1, trials=trials, seed=seed).rows
    lost = [row.successes, row.alone, row.refusals, row.radius]
    yield Instance(
        "far beyond the radius",
        equal("successes, alone, refused, radius", lost, [0, 0, 0, 2]),
        at_least("lists of one wrong message", row.list_sizes.get(1, 0), 1),
    )
    rows = simulate(code, channels=list(CHANNELS), trials=_FEW_TRIALS, seed=seed).rows
    expected = [[name, n, _FEW_TRIALS if n < E else 0] for name in CHANNELS for n in range(E + 1)]
    yield Instance(
        "by default",
        equal("successes", [[x.channel, x.errors, x.successes] for x in rows], expected),
    )


class _Refusing(EvaluationCode):
    """It gives up on the words that start with 0, as pruning may on any word."""

    def list_decode_many(self, words: Any, **options: Any) -> list[DecodingResult]:
        if not all(word[0, 0] for word in words):
            raise LimitError("This word starts with 0.")
        return super().list_decode_many(words, **options)


def simulations_by_their_trials(code: EvaluationCode, rng: Rng) -> Instances:
    """Several decoders and channels are simulated at once, on the same words. Each row has the
    counts that all codewords give for those, also if some are refused. A mixture shares out the
    columns evenly.

    Non-trivial if the lists have several sizes.
    """
    seed = int(rng.integers(1000))
    radii = {"exhaustive": code.N, "unique": (code.N - code.l // code.m - 1) // 2}
    channels = ["mixture", "columns"]
    # The numbers of errors are given out of order, and one of them twice.
    found = simulate(
        code, [4, 1, 4], channels=channels, decoders=[*radii], trials=_FEW_TRIALS, seed=seed
    )
    for (channel, decoder, E), row, as_json in zip(
        product(channels, radii, (1, 4)), found.rows, found.as_json()["rows"], strict=True
    ):
        radius = min(E, radii[decoder])
        lists = _lists_of_the_trials(code, channel, E, radius, seed)
        sizes = dict(sorted(Counter(len(near) for _, near in lists).items()))
        successes = sum(sent in near for sent, near in lists)
        alone = sum([sent] == near for sent, near in lists)
        refusals = _FEW_TRIALS - len(lists)
        mean_size = sum(len(near) for _, near in lists) / len(lists)
        setting = channel, decoder, E, radius, _FEW_TRIALS
        series = found.series()[channel, decoder]
        yield Instance(
            f"{channel}, {decoder}, {E} errors",
            equal("row", row, SimulationRow(*setting, successes, alone, refusals, sizes)),
            holds("it is in its series", row in series),
            equal("rows in that", len(series), 2),
            equal(
                "as JSON",
                [as_json["mean_size"], as_json["success_interval"]],
                [mean_size, row.success_interval],
            ),
            equal("its sizes", as_json["list_sizes"], {str(n): x for n, x in sizes.items()}),
            above("different messages", len({str(x) for x, _ in lists}), 4 * len(lists) // 9),
            trivial=len(sizes) < 2,
        )
    by_seed = {str(_trial(code, "columns", 4, seed=n, number=0)) for n in range(3)}
    yield Instance("three seeds", equal("different trials", len(by_seed), 3))
    yield Instance("three words mixed", _even_shares(code, rng))


def _trial(code: Code, channel: str, errors: int, seed: int, number: int) -> tuple[Array, Array]:
    """The message and the word that `simulate` draws, whatever the decoder. One probe holds these
    to the channel's definition, and another holds the rows of `simulate` to these."""
    point = _Point(code, channel, decoder="", errors=errors, radius=0, seed=seed, work_limit=1)
    return point._send(number)


def _lists_of_the_trials(
    code: Code, channel: str, errors: int, radius: int, seed: int
) -> list[tuple[list[int], list[list[int]]]]:
    """For each trial that is not refused, the message sent and those within the radius."""
    messages, words = all_codewords(code)
    lists = []
    for number in range(_FEW_TRIALS):
        sent, word = _trial(code, channel, errors, seed, number)
        is_refused = isinstance(code, _Refusing) and word[0, 0] == 0
        if not is_refused:
            lists.append((sent.tolist(), messages[_distances(words, word) <= radius].tolist()))
    return lists


def _even_shares(code: Code, rng: Rng) -> Comparison:
    # Every symbol of word i is i, so a column of the mixture shows where it came from.
    sources = np.indices((3, code.N, code.m))[0]
    shares = code.N - _distances(sources, mix_words(code, sources, rng))
    return equal("shares", np.sort(shares), [(code.N + i) // 3 for i in range(3)])


def simulations_by_default(case: tuple[Code, dict[str, int]], rng: Rng) -> Instances:
    """The errors go in twelve steps to the largest radius, and take in each radius and one more.
    The decoder is the code's own, unless others are named. A case is a code and the radii of some
    decoders.

    Every simulation counts.
    """
    code, radii = case
    top = max(radii.values())
    named = None if [*radii] == [code.decoder] else [*radii]
    counts = {i * top // 12 for i in range(12)} | {E + i for E in radii.values() for i in (0, 1)}
    reach = radii | {"exhaustive": code.N}
    expected = [[x, E, min(E, reach[x]), reach[x] >= E] for x in radii for E in sorted(counts)]
    rows = simulate(code, decoders=named, trials=1, seed=int(rng.integers(1000))).rows
    found = [[x.decoder, x.errors, x.radius, x.successes] for x in rows]
    yield Instance("", equal("decoder, errors, radius, successes", found, expected))


def intervals_by_their_definitions(case: None, rng: Rng) -> Instances:
    """The ends of Wilson's interval are the chances from which the observed share is 1.96 standard
    deviations away. The interval for the mean size has that many standard errors on each side.

    Non-trivial if some trials succeed, and not all.
    """
    trials, refusals = 40, 3
    for successes in (0, 1, int(rng.integers(2, trials - 1)), trials - 1, trials):
        # Each of the four sizes occurs at least once.
        counts = rng.multinomial(trials - refusals - 4, [0.1, 0.4, 0.3, 0.2]) + 1
        sizes = dict(enumerate(counts.tolist()))
        row = SimulationRow("columns", "folded", 1, 1, trials, successes, 0, refusals, sizes)
        misses = [
            *_misses_of_wilson(row.success_interval, successes, trials),
            *_misses_around_the_mean(row.size_interval, sizes),
        ]
        yield Instance(
            f"{successes} of {trials}",
            at_most("error of rounding", max(misses), _TOLERANCE),
            holds("the ends differ", row.success_interval[0] < row.success_interval[1]),
            trivial=successes in (0, trials),
        )
    few = [
        SimulationRow("columns", "folded", 1, 1, 2, 0, 0, 2 - len(x), x)
        for x in ({}, {3: 1}, {0: 1, 1: 1})
    ]
    lows = [row.size_interval and row.size_interval[0] for row in few]
    yield Instance(
        "up to two lists",
        equal("means", [x.mean_size for x in few], [None, 3, 0.5]),
        equal("lower ends", lows, [None, None, 0]),
    )


def _misses_of_wilson(interval: Any, successes: int, trials: int) -> list[Fraction]:
    """How far each end is from solving the equation that defines it."""
    share = Fraction(successes, trials)
    return [abs((share - p) ** 2 - _Z**2 * p * (1 - p) / trials) for p in map(Fraction, interval)]


def _misses_around_the_mean(interval: Any, sizes: dict[int, int]) -> list[Fraction]:
    """How far the interval is from having the right centre, and the right width."""
    lists = sum(sizes.values())
    mean = Fraction(sum(size * n for size, n in sizes.items()), lists)
    variance = Fraction(sum(n * (size - mean) ** 2 for size, n in sizes.items()), lists - 1)
    low, high = map(Fraction, interval)
    return [abs(low + high - 2 * mean), abs((high - mean) ** 2 - _Z**2 * variance / lists)]


_DESIGNED = FoldedCode(Line(7), 1, 3, 5, precode=Precode("design", 3, 1))
_BARE = GeneratorCode(3, [[0, 1, 1, 0, 2, 1, 0, 1], [0, 2, 0, 1, 1, 1, 2, 0]], m=2)
CHECKS = (
    Check(
        "experiments",
        "own",
        "Not in the paper. The experiments report what a count over every codeword gives, and the "
        "channels and the intervals are as they are defined.",
        [
            Probe(
                the_best_found_is_what_it_says,
                EXHAUSTIVE,
                [
                    EvaluationCode(Line(13), 2),
                    EvaluationCode(Line(25), 1, m=2, N=8),
                ],
            ),
            Probe(
                close_words_by_every_codeword,
                EXHAUSTIVE,
                [
                    EvaluationCode(Line(7), 2),
                    EvaluationCode(H(3), 4),
                    EvaluationCode(H(4), 5),
                    EvaluationCode(Line(9), 2, m=2),
                    _DESIGNED,
                    _BARE,
                ],
            ),
            Probe(close_words_over_a_large_field, EXHAUSTIVE, [65537, GOLDILOCKS]),
            Probe(
                channels_change_what_they_say,
                STATISTICAL,
                [EvaluationCode(H(2), 3, m=1), EvaluationCode(H(3), 6, m=4)],
            ),
            Probe(
                simulated_lists_have_their_chances,
                STATISTICAL,
                [EvaluationCode(Line(7), 1, places="all")],
            ),
            Probe(
                the_longest_over_any_field,
                EXHAUSTIVE,
                [
                    EvaluationCode(Line(8), 1, N=5),
                    EvaluationCode(Line(9), 2, m=2, N=3),
                    EvaluationCode(H(2), 5, places="all", dual=True),
                    EvaluationCode(Line(9), 5, subfield=3),
                    EvaluationCode(Line(3), 2, places="all"),  # It has no checks.
                    EvaluationCode(Line(4), 1, m=2, columns="interleaved"),
                    _DESIGNED,
                    _BARE,
                ],
            ),
            Probe(
                simulations_by_their_trials,
                EXHAUSTIVE,
                [kind(Line(7), 1, places="all") for kind in (EvaluationCode, _Refusing)],
            ),
            Probe(
                simulations_by_default,
                cases=[
                    (EvaluationCode(Line(37), 2), {"folded": 16}),
                    (EvaluationCode(Line(31), 2, m=5), {"unique": 2, "folded": 3}),
                    (EvaluationCode(Line(31), 2, m=5), {"unique": 2}),
                    (_BARE, {"exhaustive": 1}),
                ],
            ),
            Probe(intervals_by_their_definitions),
        ],
    ),
)
