"""Telling a convention from a bug: which other convention makes every answer right?"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, product
from typing import Any

import numpy as np

from reference import limits
from reference.codes.code import is_the_papers
from reference.crosscheck.cases import Case
from reference.crosscheck.conventions import View, functions_with_values
from reference.crosscheck.judge import Reference, Reply
from reference.crosscheck.stages import DECODING_STAGES, function_from
from reference.errors import InputError, shown
from reference.fields.field import Array, FiniteField, is_irreducible
from reference.fields.library import flint
from reference.fields.linalg import rank

Answers = list[tuple[Case, Reply]]

# Each guess builds the code again, so the guesses of one kind are limited by its size.
_SYMBOLS_PER_KIND = 2**16


@dataclass(frozen=True)
class Diagnosis:
    """A convention that explains the difference, and how to state it."""

    convention: str
    explanation: str
    remedy: str


_Guess = tuple[Diagnosis, Reference]


def _reported(answers: Answers, stage: str) -> list[Any]:
    return [r.content for case, r in answers if case.stage == stage and r.kind == "output"]


def _switches(reference: Reference, shifts: list[int]) -> Iterator[_Guess]:
    """Every combination of the switches with these shifts, simplest first."""
    stated = reference.conventions
    options = product((0, *shifts), (False, True), (False, True), (False, True))
    for shift, inverse, reverse, transpose in sorted(options, key=lambda o: sum(map(bool, o)))[1:]:
        parts = [
            (inverse, "inverse-sigma", "its columns step by σ⁻¹ instead of σ"),
            (shift, f"shift={shift}", f"each orbit starts {shift} steps of σ from ours"),
            (reverse, "reversed", "its messages list the coefficients in reverse"),
            (transpose, "transposed", "its words are m rows of N, not N columns of m"),
        ]
        words, texts = zip(*((word, text) for on, word, text in parts if on), strict=True)
        guess = replace(
            stated,
            shift=stated.shift + shift,
            inverse_sigma=stated.inverse_sigma != inverse,
            reversed=stated.reversed != reverse,
            transposed=stated.transposed != transpose,
        )
        name = " and ".join(word.partition("=")[0] for word in words)
        remedy = "pass " + " ".join(f"--assume {word}" for word in words)
        yield Diagnosis(name, " and ".join(texts), remedy), Reference(guess)


def _moduli(F: FiniteField) -> Iterator[list[int]]:
    for label in range(F.q if F.d > 1 else 0):
        modulus = [*F.tables.digits(label).tolist(), 1]
        if is_irreducible(flint.nmod_poly(modulus, F.p)):
            yield modulus


def _fields(reference: Reference, F: FiniteField, answers: Answers, most: int) -> Iterator[_Guess]:
    changes: list[dict[str, Any]] = []
    for told in _reported(answers, "field"):
        if isinstance(told, dict):
            changes.append({key: told[key] for key in ("modulus", "gamma") if key in told})
    changes += [
        {"gamma": g}
        for g in islice(filter(F.is_primitive, range(min(F.q, limits.FIELD_SIZE))), most)
    ]
    changes += [{"modulus": modulus, "gamma": None} for modulus in islice(_moduli(F), most)]
    for change in changes:
        same = {"modulus": list(F.modulus), "gamma": F.gamma}
        new = {key: v for key, v in change.items() if v is not None and v != same[key]}
        if F.d == 1:
            new.pop("modulus", None)
        if new:
            entries = " and ".join(f'"{key}": {value}' for key, value in new.items())
            text = "its field has another modulus" if "modulus" in new else "it uses another γ"
            remedy = f"put {entries} into a code file and pass it with --code"
            yield (
                Diagnosis(next(iter(new)), text, remedy),
                Reference(reference.conventions, **change),
            )


def _words(view: View, answers: Answers) -> tuple[Array, Array] | None:
    """The messages that were encoded and the program's words, if those have the right shape."""
    pairs = [(c, r) for c, r in answers if c.stage == "encode" and r.kind == "output"]
    try:
        words = view.field.labels([view.word(reply.content) for _, reply in pairs], "the words")
        messages = np.array([view.message_in(case.input.get("message")) for case, _ in pairs])
    except InputError:
        return None
    return (messages, words) if words.shape[1:] == (view.code.N, view.code.m) else None


def _orders(reference: Reference, view: View, answers: Answers) -> Iterator[_Guess]:
    stated = replace(reference.conventions, inverse_sigma=False, shift=0)
    remedy = "list your places in a file, column after column, and pass it with --places"
    for told in _reported(answers, "places"):
        guess = Reference(replace(stated, places=told))
        yield Diagnosis("column-order", "it takes its columns in another order", remedy), guess
    backwards = Reference(replace(stated, places=view.code.places[:, ::-1].tolist()))
    yield Diagnosis("column-order", "each of its columns is ours backwards", remedy), backwards
    if (found := _words(view, answers)) is None:
        return
    ours = view.code.encode_many(found[0]).astype(view.field.dtype)
    key = view.field.unchecked.key
    unused: dict[Hashable, list[int]] = {}
    for i in range(view.code.N):
        unused.setdefault(key(ours[:, i]), []).append(i)
    order = [(unused.get(key(found[1][:, i])) or [-1]).pop(0) for i in range(view.code.N)]
    if min(order) >= 0:
        text = f"it takes our columns in the order {shown(order)}"
        guess = Reference(replace(stated, places=view.code.places[order].tolist()))
        yield Diagnosis("column-order", text, remedy), guess


def _explains(guess: Reference, answers: Answers) -> bool:
    try:
        usable = guess.view(answers[0][0]).decodable
    except InputError:
        return False
    return usable and not any(guess.difference(case, reply) for case, reply in answers)


def _has_another_kappa(view: View, answers: Answers) -> bool:
    """Whether the program encodes linearly and injectively into the values of L(lP∞)."""
    code, F = view.code, view.field
    asked = [(c, r) for c, r in answers if c.stage in ("kappa", "encode")]
    if (
        code.precode
        or not is_the_papers(view.standard)
        or any(reply.kind != "output" for _, reply in asked)
    ):
        return False
    try:
        messages = [view.message_in(case.input.get("message")) for case, _ in asked]
        words = [
            code.encode_function(function_from(code.tower, code.l, reply.content, "κ"))
            if case.stage == "kappa"
            else view.word(reply.content)
            for case, reply in asked
        ]
        values = F.labels(words, "the words")
    except InputError:
        return False
    if values.shape[1:] != (code.N, code.m):
        return False
    values, given = values.reshape(len(asked), -1), np.array(messages)
    linear = rank(F, given) == rank(F, values) == rank(F, np.hstack([given, values]))
    return linear and functions_with_values(code, values) is not None


def diagnose(reference: Reference, answers: Answers) -> Diagnosis | None:
    """The convention under which all of a program's answers for one code are right, if any.

    Only the stages up to `encode` count where there are any, because the words sent for decoding
    were made under the wrong convention.
    """
    evidence = [pair for pair in answers if pair[0].stage not in DECODING_STAGES]
    if not any(case.stage in ("places", "kappa", "encode") for case, _ in evidence):
        # Empty lists agree with every convention, so they alone are no evidence.
        evidence += [pair for pair in answers if pair[0].stage == "decode" and pair[1].content]
    wrong = [pair for pair in evidence if reference.difference(*pair)]
    if not wrong or "invalid" in wrong[0][0].flags:
        return None
    evidence = wrong[-1:] + evidence
    try:
        view = reference.view(wrong[0][0])
    except InputError:
        return None
    code, order = view.code, view.code.tower.automorphism_order
    most = max(4, _SYMBOLS_PER_KIND // (code.N * code.m + 64))
    far = [
        (d, r)
        for d, r in _switches(reference, list(range(2, min(order - 1, most))))
        if d.convention == "shift"
    ]
    guesses = chain(
        _switches(reference, [1, -1]),
        far,
        _fields(reference, view.field, evidence, most),
        _orders(reference, view, evidence),
    )
    for diagnosis, guess in guesses:
        if _explains(guess, evidence):
            return diagnosis
    if all(case.stage in ("kappa", "encode") for case, _ in wrong) and _has_another_kappa(
        view, evidence
    ):
        return Diagnosis(
            "kappa",
            "it encodes linearly into the same L(lP∞), but not by our κ",
            "put the codewords of your k unit messages in a file, and pass it with --generator",
        )
    return None
