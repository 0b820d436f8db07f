"""Sending random messages through channels, and counting what the decoders make of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from reference import limits
from reference.codes import channels as damage
from reference.codes.base import Code, checked_code
from reference.decoding.choice import NAMES
from reference.decoding.exhaustive.decoder import NAME as EXHAUSTIVE
from reference.errors import InputError, LimitError, choice, exact_integer, integer
from reference.experiments.outcomes import Simulation, SimulationRow
from reference.fields.elements.gate import several
from reference.fields.field import Array
from reference.linear.evaluation import is_short
from reference.progress import Progress, as_callback, steps
from reference.tasks import checked_executor, results_of

_TRIALS_IN_A_TASK, _DEFAULT_POINTS = 25, 12


def _towards_another(code: Code, word: Any, errors: int, rng: np.random.Generator) -> Array:
    """The wrong columns are those of one other random codeword, as far as it differs."""
    other = code.encode(code.random_message(rng))
    same = (other == word).all(axis=1)
    other[same] = damage.corrupt_columns(code, word, code.N, rng)[same]
    chosen, result = np.argsort(same + rng.random(code.N))[:errors], np.array(word)
    result[chosen] = other[chosen]
    return result


CHANNELS = {
    "columns": damage.corrupt_columns,
    "symbols": damage.corrupt_symbols,
    "mixture": _towards_another,
}


def simulate(
    code: Code,
    errors: Iterable[int] | int | None = None,
    *,
    channels: Iterable[str] | str = "columns",
    decoders: Iterable[str] | str | None = None,
    trials: int = 100,
    seed: int = 1,
    work_limit: int = limits.STEPS,
    executor: Executor | None = None,
    progress: Progress | bool | None = None,
) -> Simulation:
    """For each channel, decoder and number of errors, decode `trials` random words.

    The channel "columns" replaces whole columns, "symbols" changes one symbol in each, and
    "mixture" takes them from one other codeword. A decoder lists the messages within that many
    errors, or within as many as it reaches. All decoders get the same words. Those depend on the
    seed alone, and not on the `executor`, which may be anything with the `submit` of
    concurrent.futures.

    >>> from reference import ReedSolomonCode
    >>> code = ReedSolomonCode(16, N=15, k=9, first_root=1)
    >>> [row.successes for row in simulate(code, [3, 4], trials=20).rows]
    [20, 0]
    """
    code, report = checked_code(code), as_callback(progress)
    trials, seed = integer("trials", trials, 1), integer("seed", seed, 0)
    work_limit, executor = integer("The work limit", work_limit, 1), checked_executor(executor)
    channels = _names("channel", channels, list(CHANNELS))
    decoders = _names("decoder", code.decoder if decoders is None else decoders, NAMES)
    reach = {name: code._reach(name, work_limit) for name in decoders}
    counts = _error_counts(code, errors, [E for name, E in reach.items() if name != EXHAUSTIVE])
    if EXHAUSTIVE in decoders:
        code._search_sizes(counts[-1]).cheapest(work_limit)
    points = [
        _Point(code, channel, name, E, min(E, reach[name]), seed, work_limit)
        for channel, name, E in product(channels, decoders, counts)
    ]
    limits.require(len(points) * trials, limits.ITERATED, "That is {} trials", "ask for fewer")
    code.prepare(progress=report)

    shares = [range(trials)[i : i + _TRIALS_IN_A_TASK] for i in range(0, trials, _TRIALS_IN_A_TASK)]
    tasks, seen = list(product(range(len(points)), shares)), [Counter[_Trial]() for _ in points]
    with closing(results_of(_run, [(points[i], share) for i, share in tasks], executor)) as results:
        for (i, _), result in zip(steps(tasks, "simulating", report), results, strict=True):
            seen[i].update(result)
    return Simulation(seed, [point.row(x) for point, x in zip(points, seen, strict=True)])


def _names(what: str, given: Iterable[str] | str, known: Iterable[str]) -> list[str]:
    listed = [given] if isinstance(given, str) else several(given, f"The {what}s")
    if not listed:
        raise InputError(f"Name at least one {what}.")
    return list(dict.fromkeys(choice(what, name, list(known)) for name in listed))


def _error_counts(code: Code, errors: Any, radii: list[int]) -> list[int]:
    """By default they go from 0 to just past the largest radius, and show each radius's edge."""
    if errors is None:
        radii = radii or [max(code.radius, 0)]
        spread = [i * max(radii) // _DEFAULT_POINTS for i in range(_DEFAULT_POINTS)]
        return sorted({min(E, code.N) for E in [*spread, *radii, *(E + 1 for E in radii)]})
    listed = [errors] if exact_integer(errors) is not None else several(errors, "The errors")
    counts = sorted({integer("errors", E, 0) for E in listed})
    if not counts or counts[-1] > code.N:
        raise InputError(f"Give some numbers of errors, each from 0 to N = {code.N}.")
    return counts


_Trial = tuple[int, bool] | None
"""The size of the list and whether it has the message, or None if the decoder gave up."""


@dataclass(frozen=True)
class _Point:
    code: Code
    channel: str
    decoder: str
    errors: int
    radius: int
    seed: int
    work_limit: int

    def trials(self, numbers: range) -> list[_Trial]:
        sent = [self._send(number) for number in numbers]
        options: dict[str, Any] = {"decoder": self.decoder, "work_limit": self.work_limit}
        try:
            lists = self.code.list_decode_many([x for _, x in sent], errors=self.radius, **options)
        except LimitError:
            # One word's refusal must not count against the others.
            alone = (self.trials(range(n, n + 1))[0] for n in numbers)
            return [None] if len(numbers) == 1 else list(alone)
        return [(len(x), message in x) for (message, _), x in zip(sent, lists, strict=True)]

    def _send(self, number: int) -> tuple[Array, Array]:
        """A trial's message, and the word that arrives."""
        code, channel = self.code, list(CHANNELS).index(self.channel)
        rng = np.random.default_rng([self.seed, channel, self.errors, number])
        message = code.random_message(rng)
        return message, CHANNELS[self.channel](code, code.encode(message), self.errors, rng)

    def row(self, seen: Counter[_Trial]) -> SimulationRow:
        lists = [trial for trial in seen.elements() if trial is not None]
        sizes = dict(sorted(Counter(size for size, _ in lists).items()))
        successes = sum(is_listed for _, is_listed in lists)
        setting = self.channel, self.decoder, self.errors, self.radius, seen.total()
        return SimulationRow(*setting, successes, seen[1, True], seen[None], sizes)


def _run(task: tuple[_Point, range]) -> list[_Trial]:
    point, numbers = task
    # Only short codes gain by decoding words together. On others a refusal or a result is costly.
    size = len(numbers) if point.code.m == 1 and is_short(point.code.field, point.code.N) else 1
    return [x for i in range(0, len(numbers), size) for x in point.trials(numbers[i : i + size])]
