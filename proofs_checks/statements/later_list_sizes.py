"""Later work: Chen and Zhang's bound on the lists of folded Reed–Solomon and derivative codes."""

from __future__ import annotations

from math import comb

import numpy as np

from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, above, at_least, equal, holds
from reference import FoldedCode, ProjectiveLine
from reference.codes import list_size
from reference.fields.field import Array
from reference.fields.matrices.linalg import kernel
from reference.fields.matrices.products import matmul


def _code_on_line(q: int, m: int, k: int, N: int, columns: str = "folded") -> FoldedCode:
    return FoldedCode(ProjectiveLine(q), m, k, N, columns=columns)


def _promised_radius(N: int, m: int, k: int, L: int) -> int:
    """The most errors at which the product promises lists of at most L."""
    return max(E for E in range(N) if (list_size.chen_zhang(N, m, k, E) or L + 1) <= L)


def no_three_codewords_are_nearer(code: FoldedCode, rng: Rng) -> Instances:
    """Every pattern in which three different codewords 0, f and g can coincide is found by linear
    algebra. So are the fewest errors that they have in all against any word. A third of that is
    beyond the radius for L = 2, and by just one error in the first two cases.

    Each code is non-trivial.
    """
    F, k = code.tower.field, code.k
    G = code.generator_matrix().astype(F.dtype).reshape(k, code.N, code.m)
    # As linear maps of (f, g): the columns of f, of g, and of f − g.
    f, g = np.vstack([G, 0 * G]), np.vstack([0 * G, G])
    patterns = [(1, f), (1, g), (1, F.sub(f, g)), (2, np.concatenate([f, g], axis=2))]

    def most_coincidences(pairs: Array, start: int) -> int:
        """A space that lies in none of three subspaces has a member outside them all, as q > 3."""
        best = 0
        for i in range(start, code.N):
            for gain, columns in patterns:
                left = matmul(F, kernel(F, matmul(F, pairs, columns[:, i]).T), pairs)
                if left[:, :k].any() and left[:, k:].any() and (left[:, :k] != left[:, k:]).any():
                    best = max(best, gain + most_coincidences(left, i + 1))
        return best

    errors = 2 * code.N - most_coincidences(np.eye(2 * k, dtype=F.dtype), 0)
    beyond = _promised_radius(code.N, code.m, k, 2) + 1
    yield Instance("", at_least("errors of the farthest", -(-errors // 3), beyond))


def one_error_more_has_a_longer_list(case: tuple[FoldedCode, int], rng: Rng) -> Instances:
    """The bound is tight: L + 1 multiples of a lightest codeword share out its nonzero columns, and
    each then has just one error more than the radius for L.

    Each code is non-trivial.
    """
    code, L = case
    F, zeros = code.tower.field, code.N - code.designed_distance
    G = code.generator_matrix().astype(F.dtype)
    lightest = code.encode(kernel(F, G[:, : zeros * code.m].T)[0])
    multiples = F.mul(np.arange(L + 1)[:, None, None], lightest)
    word = multiples[np.arange(code.N) % (L + 1), np.arange(code.N)]
    errors = (multiples != word).any(axis=2).sum(axis=1)
    yield Instance(
        f"L = {L}",
        equal(
            "errors of each", errors, [_promised_radius(code.N, code.m, code.k, L) + 1] * (L + 1)
        ),
        holds("the hypotheses are met", list_size.suits_chen_zhang(code._layout, code.k)),
    )


def _longer_than_promised(about: str, words: Array, k: int, E: int) -> Instance:
    """The word takes in each column what most of the codewords have, and otherwise their turn."""
    count, N, m = words.shape
    votes = (words[:, None] == words).all(axis=3).sum(axis=1)
    turn = np.arange(count)[:, None] == np.arange(N) % count
    word = words[(2 * votes + turn).argmax(axis=0), np.arange(N)]
    near = len(np.unique(words[(words != word).any(axis=2).sum(axis=1) <= E], axis=0))
    return Instance(about, above("list", near, list_size.chen_zhang(N, m, k, E) or count))


def _pencil(p: int, step: int) -> Array:
    """0, x^(2·step) − 1 and ζ·(ζ − x^(2·step)), for a cube root ζ of 1. Any two of them agree
    where x^(2·step) is another of the three cube roots."""
    zeta = next(z for z in range(2, p) if z**3 % p == 1)
    rows = np.zeros((3, 2 * step + 1), int)
    rows[1:, 0], rows[1:, -1] = (p - 1, zeta**2 % p), (1, p - zeta)
    return rows


def the_hypotheses_are_needed(case: None, rng: Rng) -> Instances:
    """Lists are longer than the formula if γ has an order below k, if p is below k, if a column
    repeats the point 0, or if the columns are interleaved. `info` claims the bound for none of
    these, and the second and third are no codes of this project.

    Each witness is non-trivial.
    """
    short = FoldedCode(ProjectiveLine(37, gamma=27), 6, 13)
    yield _longer_than_promised("γ of order 6, k = 13", short.encode_many(_pencil(37, 6)), 13, 2)

    taylor = [
        [[comb(n, j) * x ** max(n - j, 0) % 7 for j in range(6)] for x in range(1, 7)]
        for n in range(15)
    ]
    yield _longer_than_promised("p = 7, k = 15", np.tensordot(_pencil(7, 7), taylor, 1) % 7, 15, 2)

    x = np.array([[0, 0, 0], [1, 3, 2], [6, 4, 5]])
    yield _longer_than_promised("the point 0", np.stack([0 * x, x]), 2, 1)

    # x^4 takes each of three values at four of the twelve points.
    stacked = _code_on_line(13, 21, 105, 12, "interleaved")
    words = stacked.encode_many(_pencil(13, 2).repeat(21, axis=1))
    yield _longer_than_promised("interleaved", words, stacked.k, 4)
    claimed = [list_size.suits_chen_zhang(code._layout, code.l + 1) for code in (short, stacked)]
    yield Instance("what `info` claims", equal("the bound applies", claimed, [False, False]))


CHECKS = (
    Check(
        "chen-zhang",
        "later",
        "Later work, by Chen and Zhang. For L ≤ m, a folded Reed–Solomon code has lists of at most "
        "L within (L/(L + 1))·(N − k/(m − L + 1)) errors, if γ has an order of at least k. So has "
        "a derivative code, if p ≥ k.",
        [
            Probe(
                no_three_codewords_are_nearer,
                EXHAUSTIVE,
                Cases(
                    [_code_on_line(29, 4, 5, 7), _code_on_line(11, 4, 5, 7, "derivatives")],
                    [_code_on_line(37, 6, 13, 6), _code_on_line(17, 6, 13, 6, "derivatives")],
                ),
            ),
            Probe(
                one_error_more_has_a_longer_list,
                INSTANCES,
                [
                    (_code_on_line(q, m, k, N, columns), L)
                    for q, m, k, N, L in ((17, 2, 5, 8, 1), (29, 4, 5, 7, 2), (107, 8, 9, 13, 3))
                    for columns in ("folded", "derivatives")
                ],
            ),
            Probe(the_hypotheses_are_needed, INSTANCES),
        ],
    ),
)
