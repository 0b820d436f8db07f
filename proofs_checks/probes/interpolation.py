"""Probes of the polynomial Q, and of the equation that near codewords satisfy."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from proofs_checks.probes.lists import agreeing_columns
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, above, at_most, equal, holds
from reference import EvaluationCode, FoldedCode, Function, corrupt_columns
from reference.decoding.folded.equation import InterpolationPolynomial
from reference.fields.field import Array


def usable_s(code: FoldedCode) -> list[int]:
    """The least, the default and the greatest s with a radius of 0 or more."""
    usable = [s for s in range(1, code.m + 1) if code.decoding_parameters(s).radius >= 0]
    return sorted({usable[0], code.s, usable[-1]})


def degree(code: FoldedCode, s: int) -> int:
    """D, written here from (7)."""
    return (code.N * (code.m - s + 1) - code.k + (s - 1) * code.genus + 1) // (s + 1)


def on_windows(code: EvaluationCode, Q: InterpolationPolynomial, places: Array, y: Array) -> Array:
    """A_0(P) + Σ A_i(P)·y_i at the start P of each window, for rows of consecutive places."""
    F, width = code.tower.field, y.shape[1] - len(Q.A) + 2
    total = Q.A[0](places[:, :width])
    for i, A in enumerate(Q.A[1:]):
        total = F.add(total, F.mul(A(places[:, :width]), y[:, i : i + width]))
    return np.asarray(total)


def _interpolation(code: FoldedCode, method: str, s: int, rng: Rng) -> Instance:
    word, D = code.tower.field.random(rng, code.N, code.m), degree(code, s)
    Q = code.list_decode(word, s=s, method=method).Q
    missed = np.count_nonzero(on_windows(code, Q, code.places, word))
    return Instance(
        f"s = {s}, D = {D}",
        at_most("pole order of A_1, …, A_s", max(A.pole_order for A in Q.A[1:]), D),
        at_most("pole order of A_0", Q.A[0].pole_order, D + code.l),
        equal(f"windows that Q misses, of {code.N * (code.m - s + 1)}", missed, 0),
        holds("Q is nonzero, and has s variables", any(Q.A) and len(Q.A) == s + 1),
        trivial=s == 1,
    )


def q_from_the_dense_system(code: FoldedCode, rng: Rng) -> Instances:
    """For a random word, the kernel of the dense system gives a Q whose degrees and conditions
    are then checked by evaluation.

    Non-trivial if s > 1, so that a window has several symbols.
    """
    yield _interpolation(code, "paper", code.s if code.s > 1 else usable_s(code)[-1], rng)


def q_from_a_reduced_basis(code: FoldedCode, rng: Rng) -> Instances:
    """For a random word and several s, the least row of a reduced module basis gives a Q whose
    degrees and conditions are then checked by evaluation.

    Non-trivial if s > 1.
    """
    for s in usable_s(code):
        yield _interpolation(code, "fast", s, rng)


def _at_the_radius(
    code: FoldedCode, rng: Rng
) -> Iterator[tuple[int, InterpolationPolynomial, Function, list[Comparison]]]:
    """s, Q and f, for a word that agrees with f in as few columns as Lemma 3.6 allows."""
    for s in usable_s(code):
        message, poles, windows = code.random_message(rng), degree(code, s) + code.l, code.m - s + 1
        t, codeword = poles // windows + 1, code.encode(message)
        word = corrupt_columns(code, codeword, code.N - t, rng)
        agreeing = len(agreeing_columns(word, codeword))
        tight = [
            above("zeros, against the D + l poles", agreeing * windows, poles),
            equal("agreeing columns", agreeing, t),
        ]
        yield s, code.list_decode(word, s=s).Q, code.message_function(message), tight


def the_equation_in_the_ring(code: FoldedCode, rng: Rng) -> Instances:
    """With exactly t agreements, Q(f, f^(σ⁻¹), …) is multiplied out and is the zero function.

    Non-trivial if s > 1 and some column is wrong.
    """
    for s, Q, f, tight in _at_the_radius(code, rng):
        yield Instance(
            f"s = {s}",
            *tight,
            equal("Q(f, f^(σ⁻¹), …)", Q(f), 0),
            holds("some f + x_1^i with i < s is no solution", _tells_apart(Q, f)),
            trivial=s == 1 or code.decoding_parameters(s).radius == 0,
        )


def _tells_apart(Q: InterpolationPolynomial, f: Function) -> bool:
    """At most s − 1 of s independent changes to f can leave it a solution."""
    x_1 = Function.coordinate(f.tower, 1)
    return any(Q(f + x_1**i) for i in range(len(Q.A) - 1))


def the_equation_at_every_place(code: FoldedCode, rng: Rng) -> Instances:
    """With exactly t agreements, the left side of the equation vanishes at all evaluation places,
    also those of the wrong columns.

    Non-trivial if s > 1 and some column is wrong.
    """
    orbits = code.tower.orbits()
    for s, Q, f, tight in _at_the_radius(code, rng):
        around = np.concatenate([orbits, orbits[:, : s - 1]], axis=1)
        nonzero = np.count_nonzero(on_windows(code, Q, around, f(around)))
        yield Instance(
            f"s = {s}",
            *tight,
            equal("places where it is not zero", nonzero, 0),
            trivial=s == 1 or code.decoding_parameters(s).radius == 0,
        )
