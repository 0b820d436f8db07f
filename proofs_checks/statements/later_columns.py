"""Later work: one decoder for three kinds of column, its radii, and the shape of its W."""

from __future__ import annotations

from itertools import count
from typing import Any

import numpy as np

from proofs_checks.running.checks import INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, above, below, equal, holds
from reference import (
    AffineSubspace,
    EvaluationCode,
    FiniteField,
    FoldedCode,
    GarciaStichtenothTower,
    HermitianTower,
    PeriodicSubspace,
    ProjectiveLine,
    corrupt_columns,
    mix_words,
)
from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.matrices.linalg import kernel

_INTERLEAVED = [
    FoldedCode(ProjectiveLine(13), 3, 9, columns="interleaved", places="all"),
    FoldedCode(ProjectiveLine(16), 4, 12, columns="interleaved"),
    FoldedCode(HermitianTower(3), 3, 6, columns="interleaved", places="all"),
    FoldedCode(GarciaStichtenothTower(4), 2, 4, columns="interleaved"),
]
_OTHERS = [
    FoldedCode(ProjectiveLine(61), 6, 12),
    FoldedCode(ProjectiveLine(23), 6, 12, 12, columns="derivatives"),
    FoldedCode(ProjectiveLine(49), 5, 7, 14, columns="derivatives"),
]
_TRIES = 6


def _usable_s(code: EvaluationCode) -> list[int]:
    """The first few s that have a radius."""
    if code.decoder_radii()["folded"] < 0:
        return []
    return [s for s in range(1, min(code.m, 4) + 1) if code.decoding_parameters(s).radius >= 0]


def radii_by_counting(code: EvaluationCode, rng: Rng) -> Instances:
    """For each s, the radius is what a search for the least D and t gives.

    Non-trivial if the radius is positive.
    """
    N, l, g = code.N, code.l, code.genus
    for s in _usable_s(code):
        zeros = 1 if code.columns == "interleaved" else code.m - s + 1
        D = next(D for D in count(-l - 1) if s * (D - g + 1) + D + l - g + 1 > N * zeros)
        t = next(t for t in count() if t * zeros > D + l)
        radius = code.decoding_parameters(s).radius
        yield Instance(f"s = {s}", equal("radius", radius, N - t), trivial=radius < 1)


def listed_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """For each s, a message is listed after as many random errors as the decoder takes by default.
    For interleaved codes of up to 24 columns, that is the full radius instead.

    Non-trivial if there is an error.
    """
    for s in _usable_s(code):
        errors, message = code.decoding_parameters(s).radius, code.random_message(rng)
        if code.columns == "interleaved" and code.N > 24:
            errors = min(errors, code.radius)
        word = corrupt_columns(code, code.encode(message), errors, rng)
        found = message in code.list_decode(word, s=s, errors=errors)
        yield Instance(f"s = {s}, {errors} errors", holds("listed", found), trivial=errors < 1)


def one_error_more(code: EvaluationCode, rng: Rng) -> Instances:
    """On the line the radius is tight for the best s: at it, the least Q vanishes on the
    functions that were sent, and with one error more it need not.

    Each code is non-trivial.
    """
    radius, vanishing = code.decoding_parameters().radius, []
    for errors in (radius, radius + 1):
        results = []
        for _ in range(_TRIES):
            message = code.random_message(rng)
            word = corrupt_columns(code, code.encode(message), errors, rng)
            Q, f = code.list_decode(word, s=code.s, errors=0).Q, code.message_functions(message)
            results.append(Q(f if code.columns == "interleaved" else f[0]) == 0)
        vanishing.append(sum(results))
    yield Instance(
        f"{_TRIES} words each",
        below("Q(f) = 0 after one error more", vanishing[1], _TRIES),
        equal("Q(f) = 0 at the radius", vanishing[0], _TRIES),
    )


def _has_a_Q_that_misses(points: Array, symbols: Array, D: int, l: int, images: list[Any]) -> bool:
    """Whether some Q over GF(61) fits all these windows, and is not zero on the given functions."""
    F, sizes = FiniteField(61), [D + l + 1] + [D + 1] * len(images)
    Y = [np.ones(len(points), int), *symbols.T]
    powers = F.power(points, np.arange(sizes[0])[:, None])
    terms = np.vstack([F.mul(powers[:n], y) for n, y in zip(sizes, Y, strict=True)])
    for row in kernel(F, terms.T):
        A = [flint.nmod_poly(part.tolist(), 61) for part in np.split(row, np.cumsum(sizes)[:-1])]
        if not sum((A_j * f for A_j, f in zip(A[1:], images, strict=True)), A[0]).is_zero():
            return True
    return False


def each_kind_needs_its_hypothesis(case: None, rng: Rng) -> Instances:
    """Folded columns must step by σ: with each one backwards, some Q misses f at the radius. The
    errors of interleaved functions must share their columns: with as many in other places in each
    row, some Q misses them. Derivative columns need p ≥ k: beyond that, W has the dimension s.

    Each witness is non-trivial.
    """
    yield _columns_backwards(rng)
    yield _errors_apart(rng)
    yield _characteristic_below_k()


def _columns_backwards(rng: Rng) -> Instance:
    code = FoldedCode(ProjectiveLine(61), 6, 12)
    at, message = code.decoding_parameters(2), code.random_message(rng)
    word = corrupt_columns(code, code.encode(message), at.radius, rng)
    f = flint.nmod_poly(message.tolist(), 61)
    images = [f, f.compose(flint.nmod_poly([0, code.field.gamma], 61))]
    misses = []
    for step in (1, -1):
        x, y = code.places[:, ::step, 0], word[:, ::step]
        windows = np.stack([y[:, :-1].ravel(), y[:, 1:].ravel()], axis=1)
        misses.append(_has_a_Q_that_misses(x[:, :-1].ravel(), windows, at.D, code.l, images))
    return Instance("in order, and backwards", equal("some Q misses", misses, [False, True]))


def _errors_apart(rng: Rng) -> Instance:
    code = FoldedCode(ProjectiveLine(61), 2, 12, 30, columns="interleaved")
    at, message = code.decoding_parameters(2), code.random_message(rng)
    images = [flint.nmod_poly(message[j::2].tolist(), 61) for j in (0, 1)]
    misses = []
    for shift in (0, code.N - at.radius):
        word, noise = code.encode(message), rng.integers(1, 61, (2, at.radius))
        word[: at.radius, 0] += noise[0]
        word[shift : shift + at.radius, 1] += noise[1]
        misses.append(_has_a_Q_that_misses(code.places.ravel(), word % 61, at.D, code.l, images))
    return Instance("in shared columns, and apart", equal("some Q misses", misses, [False, True]))


def _characteristic_below_k() -> Instance:
    # For the word 0 and s = 2, Q = Y_2 will do, and W is the kernel of the derivative.
    derivatives = [
        [flint.nmod_poly([0] * n + [1], 7).derivative() for n in range(k)] for k in (7, 8)
    ]
    dimensions = [sum(image.is_zero() for image in images) for images in derivatives]
    return Instance("p = 7, with k = 7 and 8", equal("dim W at s = 2", dimensions, [1, 2]))


def _moves(W: AffineSubspace, period: int) -> list[AffineSubspace]:
    """For each block, how W can move in it while the earlier blocks stay fixed."""
    return [
        AffineSubspace(
            W.field, [0] * period, W.basis[W.pivots // period == i, i * period :][:, :period]
        )
        for i in range(W.k // period)
    ]


def _W_for_errors_along(
    code: EvaluationCode, directions: Array, s: int, rng: Rng
) -> AffineSubspace:
    """W for a word whose errors, as many as s allows, lie in the span of the directions."""
    F, errors = code.tower.field, code.decoding_parameters(s).radius
    word = code.encode(code.random_message(rng))
    noise = F.sum(F.mul(rng.integers(1, code.q, (errors, len(directions), 1)), directions), axis=1)
    word[:errors] = F.add(word[:errors], noise)
    return code.list_decode(word, s=s, errors=errors, method="paper").W


def errors_in_a_subspace(code: EvaluationCode, rng: Rng) -> Instances:
    """If the errors of an interleaved word span s − 1 dimensions, then W moves in just that span
    in every block. So the bound on the dimension of U is tight.

    Each s is non-trivial.
    """
    for s in range(2, min(code.m, 3) + 1):
        directions = code.tower.field.random(rng, s - 1, code.m)
        directions[:, : s - 1] = np.eye(s - 1, dtype=int)
        U = AffineSubspace(code.tower.field, [0] * code.m, directions)
        moves = _moves(_W_for_errors_along(code, directions, s, rng), code.m)
        yield Instance(f"s = {s}", equal("blocks with that span", moves.count(U), len(moves)))


def one_subspace_holds_every_block(code: EvaluationCode, rng: Rng) -> Instances:
    """For mixtures of two and three codewords, one U of dimension below s holds the moves of W in
    all blocks, and the decoder's own periodic subspace holds the list.

    Non-trivial if W has more than a point.
    """
    for words, s in ((2, 2), (2, code.s), (3, code.s)):
        sent = code.encode_many([code.random_message(rng) for _ in range(words)])
        errors = code.decoding_parameters(s).radius
        result = code.list_decode(mix_words(code, sent, rng), s=s, errors=errors, method="paper")
        if not result.W.is_empty:
            yield Instance(
                f"{words} codewords, s = {s}",
                below("dim U", len(PeriodicSubspace.containing(result.W, code.m).U), s),
                holds("the list lies in it", [x in result.periodic for x in result.messages]),
                trivial=result.W.dimension < 1,
            )


def blocks_must_be_whole_periods(case: None, rng: Rng) -> Instances:
    """For a folded code whose γ has the order 4, constant errors leave one subspace of dimension 1
    in all blocks of 4. In blocks of 3 the subspaces differ, and no line holds them all.

    The witness is non-trivial.
    """
    code = FoldedCode(ProjectiveLine(61, gamma=11), 4, 12)
    W = _W_for_errors_along(code, np.ones((1, 4), int), 2, rng)
    yield Instance(
        "",
        equal("the moves in blocks of 4", [x.basis for x in _moves(W, 4)], [[[1, 0, 0, 0]]] * 3),
        above("dim U for blocks of 3", len(PeriodicSubspace.containing(W, 3).U), 1),
    )


CHECKS = (
    Check(
        "three-radii",
        "later",
        "Later work, by Guruswami and Wang and by Guruswami and Xing. One decoder lists folded, "
        "derivative and interleaved codes. The first two have the radius of (7) and Lemma 3.6. The "
        "third has that radius with 1 in place of m − s + 1.",
        [
            Probe(radii_by_counting, INSTANCES, Cases(_INTERLEAVED + _OTHERS, takes="any columns")),
            Probe(
                listed_at_the_radius, INSTANCES, Cases(_INTERLEAVED + _OTHERS, takes="any columns")
            ),
            Probe(
                one_error_more,
                INSTANCES,
                Cases([_INTERLEAVED[0], *_OTHERS[:2]], [_INTERLEAVED[1], _OTHERS[2]]),
            ),
            Probe(each_kind_needs_its_hypothesis, INSTANCES),
        ],
    ),
    Check(
        "same-subspace",
        "later",
        "Later work, by Guruswami and Xing. Given the blocks before it, each block of m "
        "coefficients of an interleaved code's W lies in a coset of one subspace U, of dimension "
        "below s. For folded codes the same holds, in blocks as long as the order of σ.",
        [
            Probe(errors_in_a_subspace, INSTANCES, _INTERLEAVED[:2]),
            Probe(one_subspace_holds_every_block, INSTANCES, _INTERLEAVED),
            Probe(blocks_must_be_whole_periods, INSTANCES),
        ],
    ),
)
