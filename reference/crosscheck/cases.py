"""Test cases for one code, and the standard set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reference.codes.code import is_the_papers
from reference.codes.evaluation import EvaluationCode
from reference.crosscheck.conventions import Conventions, View
from reference.crosscheck.stages import DECODING_STAGES, STAGES, Request, answer
from reference.decoding.folded.decoder import FoldedDecoder
from reference.errors import InputError
from reference.evasive.sampling import draw, label
from reference.fields.arithmetic import pad
from reference.fields.field import Array
from reference.fields.linalg import kernel
from reference.formats.descriptions import code_from_description
from reference.progress import Progress, steps

FLAGS = {
    "zero": "Zero input: catches logarithms of 0, and degrees of the zero polynomial.",
    "unit-message": "One coefficient is 1: shows which basis function or index is wrong.",
    "random": "A generic input.",
    "largest-labels": "Every symbol is q − 1: catches overflow and a missing reduction.",
    "no-errors": "A codeword: many Q fit it, which catches a solver that needs a unique one.",
    "radius-exactly": "As many errors as the radius: catches a radius or a D that is too small.",
    "one-past-radius": "One error too many: catches a missing or loose filter on distance.",
    "one-symbol-errors": "One wrong symbol in each wrong column: catches counting symbols.",
    "fewer-errors": "A bound below the radius: catches a decoder that ignores it.",
    "smaller-s": "s = 1: catches a decoder that ignores s.",
    "mixture": "Columns from two codewords: catches a decoder that stops at its first find.",
    "close-codewords": "Halfway between two close codewords: catches the same at a high rate.",
    "fixed-by-sigma": "A word fixed by σ: B_0(1) = 0, so W is large and a division can fail.",
    "erasures": "Erased columns: catches counting them as errors, or keeping N in (7).",
    "list-0": "The list is empty.",
    "list-1": "The list has one message.",
    "list-several": "The list has several messages.",
    "invalid": "Parameters or input that must be refused.",
}

_STANDARD: list[dict[str, Any]] = [
    {"tower": "rs", "q": 7, "m": 2, "k": 2},
    {"tower": "rs", "q": 16, "m": 2, "k": 3, "modulus": [1, 0, 0, 1, 1], "gamma": 4},
    {"tower": "rs", "q": 27, "m": 4, "k": 3},
    {"tower": "rs", "q": 49, "m": 8, "k": 17},
    {"tower": "rs", "q": 256, "m": 5, "k": 4, "N": 8},
    {"tower": "rs", "q": 257, "m": 8, "k": 6, "N": 6},
    {"tower": "rs", "q": 17, "m": 2, "k": 16, "precode": {"kind": "hash", "period": 16, "tag": 2}},
    {"tower": "hermitian", "r": 3, "e": 2, "m": 3, "k": 3},
    {"tower": "hermitian", "r": 4, "e": 2, "m": 5, "k": 17},
    {"tower": "hermitian", "r": 3, "e": 3, "m": 3, "k": 5},
    {"tower": "hermitian", "r": 7, "e": 2, "m": 8, "k": 8},
    {
        "tower": "hermitian",
        "r": 4,
        "e": 2,
        "m": 5,
        "k": 15,
        "precode": {"kind": "paper", "period": 15, "tag": 1},
    },
    {"tower": "gs", "r": 5, "e": 2, "m": 3, "k": 6},
    {"tower": "gs", "r": 4, "e": 3, "m": 3, "k": 7},
    {
        "tower": "gs",
        "r": 5,
        "e": 2,
        "m": 4,
        "k": 8,
        "precode": {"kind": "systematic", "period": 4, "tag": 1},
    },
]
_INVALID: dict[str, dict[str, Any]] = {
    "q-not-a-prime-power": {"tower": "rs", "q": 15, "m": 2, "k": 2, "N": 7},
    "k-zero": {"tower": "rs", "q": 7, "m": 2, "k": 0, "N": 3},
    "k-above-Nm": {"tower": "rs", "q": 7, "m": 2, "k": 7, "N": 3},
    "m-above-the-order": {"tower": "rs", "q": 7, "m": 7, "k": 2, "N": 1},
    "N-too-large": {"tower": "rs", "q": 7, "m": 2, "k": 2, "N": 4},
    "reducible-modulus": {"tower": "rs", "q": 4, "m": 1, "k": 1, "N": 3, "modulus": [1, 0, 1]},
    "gamma-not-primitive": {"tower": "rs", "q": 7, "m": 2, "k": 2, "N": 3, "gamma": 2},
    "r-not-a-prime-power": {"tower": "hermitian", "r": 6, "e": 2, "m": 5, "k": 2, "N": 42},
    "l-equal-to-Nm": {"tower": "hermitian", "r": 4, "e": 2, "m": 5, "k": 49, "N": 12},
    "gs-m-above-the-order": {"tower": "gs", "r": 4, "e": 2, "m": 4, "k": 2, "N": 12},
}
_ALL_UNITS_UP_TO = 8
_LARGEST_DENSE = 4096
_LARGEST_BASIS = 200


@dataclass(frozen=True)
class Case:
    """One request to an implementation."""

    id: str
    stage: str
    code: dict[str, Any]
    input: Request
    flags: tuple[str, ...] = ()

    def request(self) -> dict[str, Any]:
        """The line that a program is sent."""
        return {"id": self.id, "stage": self.stage, "code": self.code, "input": self.input}


_Draft = tuple[str, str, Request]
"""A stage, a name that is also a flag if there is such a flag, and the input."""


class _Maker:
    """Makes the inputs for one code. SHAKE-256 keeps them the same on every platform."""

    def __init__(self, view: View, seed: int) -> None:
        self.view, self.code, self._seed, self._draws = view, view.code, seed, 0

    def below(self, n: int, amount: int) -> Array:
        self._draws += 1
        name = label("vectors", self._seed, self._draws)
        if n <= 2**32:
            return draw(name, n, amount)
        # With 64 bits to spare, the remainders are as good as uniform.
        words = draw(name, 2**32, amount * (n.bit_length() // 32 + 3)).astype("<u4")
        rows = words.reshape(amount, -1)
        return np.array([int.from_bytes(row.tobytes(), "little") % n for row in rows], object)

    def message(self) -> Array:
        return self.below(self.code.q, self.code.message_length)

    def damaged(self, word: Array, errors: int, symbols: int) -> Array:
        columns = np.argsort(self.below(2**32, len(word)), kind="stable")[:errors]
        noise = 1 + self.below(self.code.q - 1, len(word) * self.code.m).reshape(word.shape)
        wrong = (np.arange(self.code.m) - np.arange(len(word))[:, None]) % self.code.m < symbols
        result = word.copy()
        result[columns] = self.view.field.add(word, noise * wrong)[columns]
        return result

    def light_codeword(self) -> Array | None:
        """A nonzero codeword of weight at most twice the radius, if counting shows that one
        exists."""
        code, F = self.code, self.view.field
        zeros = code.N - 2 * code.radius
        if code.precode or zeros <= 0 or not zeros * code.m < code.k <= _LARGEST_DENSE:
            return None
        generator = code.encode_many(np.eye(zeros * code.m + 1, code.k, dtype=int))
        message = kernel(F, generator[:, :zeros].reshape(len(generator), -1).T)[0]
        return code.encode(pad(message, (0, code.k - len(message))))

    def forward(self) -> Iterator[_Draft]:
        code, F, length = self.code, self.view.field, self.code.message_length
        edges = [[0, 0], [0, 1], [F.q - 1, F.q - 1], [F.q // F.p, min(F.p, F.q - 1)]]
        yield "field", "random", {"pairs": edges + self.below(F.q, 24).reshape(-1, 2).tolist()}
        yield "parameters", "default-s", {}
        if self.view.standard.decoder == "folded":
            yield "parameters", "largest-s", {"s": code.m}
        yield "places", "all", {}
        for name, l in (("negative", -1), ("genus", code.genus), ("l", code.l)):
            yield "pole_orders", name, {"l": l}
        yield "expansions", "coordinates", {"terms": min(4 * code.q + code.genus, 1000)}
        yield "basis", "span", {"l": min(code.l, _LARGEST_BASIS)}
        units = range(length) if length <= _ALL_UNITS_UP_TO else (0, 1, length - 1)
        messages = [("zero", np.zeros(length, int))]
        messages += [(f"unit-message-{j}", np.eye(1, length, j, dtype=int)[0]) for j in units]
        messages += [
            ("largest-labels", np.array([F.q - 1] * length, object)),
            ("random", self.message()),
        ]
        for stage in ("precode" if code.precode else "kappa", "encode"):
            for name, message in messages[-1:] if code.precode and stage == "encode" else messages:
                yield stage, name, {"message": message.tolist()}

    def reach(self, erasures: int = 0, total_candidates: int | None = None) -> Request:
        """The default decoder's s, if it has one, and its radius, as they stand in a request."""
        decoder = self.code._default_decoder(erasures, total_candidates)
        if isinstance(decoder, FoldedDecoder):
            return {"s": decoder.parameters.s, "errors": decoder.radius}
        # Guruswami and Sudan's decoder is slow near its radius.
        return {"errors": decoder.radius if decoder.name == "unique" else -1}

    def words(self) -> Iterator[tuple[str, Array, Request]]:
        code, full = self.code, self.reach()
        radius = full["errors"]
        first, second = code.encode_many([self.message(), self.message()])
        yield "zero", 0 * first, full
        yield "no-errors", first, full
        yield "radius-exactly", self.damaged(first, radius, code.m), full
        yield "one-symbol-errors", self.damaged(first, radius, 1), full
        yield "one-past-radius", self.damaged(first, radius + 1, 1), full
        yield "mixture", np.where(np.arange(code.N)[:, None] % 2, first, second), full
        if (light := self.light_codeword()) is not None:
            differing = np.flatnonzero(light.any(axis=1))
            light[differing[::2]] = 0
            yield "close-codewords", self.view.field.add(first, light), full
        if radius > 0:
            yield "fewer-errors", self.damaged(first, radius, code.m), full | {"errors": radius - 1}
        if full.get("s", 1) > 1 and (least := code.decoding_parameters(1).radius) >= 0:
            yield "smaller-s", self.damaged(first, least, code.m), {"s": 1, "errors": least}
        # The constant 1, with wrong columns that are constant too.
        constant = code.multipliers
        constant[: radius // 2] = 0
        yield "fixed-by-sigma", constant, full

    def backward(self, progress: Progress | None) -> Iterator[_Draft]:
        code, view = self.code, self.view
        for name, word, reach in steps(list(self.words()), "making cases", progress):
            shown, s = view.word(word.tolist()), reach.get("s")
            if s and name in ("no-errors", "radius-exactly", "mixture", "fixed-by-sigma"):
                D = code.decoding_parameters(s).D
                yield "interpolate", name, {"word": shown, "s": s, "D": D}
                Q = answer(view, "interpolate", {"word": shown, "s": s})
                yield "solve", name, {"Q": Q, "s": s, "D": D}
            yield "decode", name, {"word": shown, **reach}
        if is_the_papers(view.standard):
            yield "decode", "invalid-errors", {"word": shown, **reach, "errors": code.radius + 1}

        first, second = code.encode_many([self.message(), self.message()])
        erased = self.reach(erasures=1)
        if erased["errors"] >= 0 and not view.conventions.transposed:
            columns = [None, *self.damaged(first[1:], erased["errors"], code.m).tolist()]
            yield "decode", "erasures", {"word": columns, **erased}
        both = self.reach(total_candidates=2 * code.N)
        if both["errors"] >= 0:
            candidates = np.stack([self.damaged(first, both["errors"], code.m), second], axis=1)
            yield "recover", "radius-exactly", {"candidates": candidates.tolist(), **both}


def cases_for(
    code: EvaluationCode,
    conventions: Conventions,
    seed: int = 1,
    stages: Sequence[str] = (),
    progress: Progress | None = None,
) -> list[Case]:
    """The cases for one code. Those for decoding are left out if the code cannot be decoded, or
    if none of them is among the `stages`."""
    code._require_buildable()
    view, description = View(code, conventions), {**code.description(), "m": code.m, "N": code.N}
    wanted = not stages or set(stages) & set(DECODING_STAGES)
    decodes = wanted and view.decodable and code.radius >= 0
    if decodes:
        code.require_decodable()
    maker = _Maker(view, seed)
    drafts = list(maker.forward())
    if decodes:
        drafts += maker.backward(progress)
    sizes = [
        f"{key}{description[key]}" for key in ("q", "r", "e", "m", "k", "l") if key in description
    ]
    prefix = "-".join([code.tower.name, *sizes, *([code.precode.kind] if code.precode else [])])
    prefix += "" if seed == 1 else f"-seed{seed}"
    return [
        Case(f"{prefix}/{stage}/{name}", stage, description, request, _flags(name))
        for stage, name, request in drafts
    ]


def _flags(name: str) -> tuple[str, ...]:
    return tuple(flag for flag in FLAGS if name == flag or name.startswith(f"{flag}-"))


def standard_cases(conventions: Conventions, seed: int = 1) -> list[Case]:
    """Small codes of all three families and all three precodes, and invalid parameters."""
    codes = map(code_from_description, _STANDARD)
    cases = [case for code in codes for case in cases_for(code, conventions, seed)]
    invalid = [
        Case(f"invalid/parameters/{name}", "parameters", code, {}, ("invalid",))
        for name, code in _INVALID.items()
    ]
    return cases + invalid


def require_stages(stages: Iterable[str]) -> None:
    """Refuse a name that is not that of a stage."""
    for stage in stages:
        if stage not in STAGES:
            raise InputError(f"There is no stage {stage!r}; the stages are {', '.join(STAGES)}.")


def in_stages(cases: Iterable[Case], stages: Sequence[str] = ()) -> list[Case]:
    """The cases of these stages (by default all), stage by stage."""
    wanted = stages or STAGES
    return sorted((c for c in cases if c.stage in wanted), key=lambda c: STAGES.index(c.stage))
