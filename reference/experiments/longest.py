"""A word with a long list: the longest if the cosets can be counted, and else the best found."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import comb

import numpy as np

from reference import limits
from reference.codes.base import Code, checked_code
from reference.decoding.exhaustive.ball import Ball
from reference.decoding.exhaustive.decoder import Search
from reference.errors import LimitError, integer
from reference.fields.field import Array
from reference.fields.matrices.linalg import kernel, other_columns, rref
from reference.fields.matrices.products import matmul
from reference.linear.received import Received
from reference.progress import Progress, as_callback, steps

# After so many changes that do not lengthen a list, the search starts from a new word.
_PATIENCE = 4


@dataclass(frozen=True)
class Longest:
    """A `word`, and the `size` of its list. It is `exact` if no word has a longer list; otherwise
    the size is only a lower bound. `upper_bound` is a proved bound on all lists, or None."""

    word: list[list[int]]
    size: int
    exact: bool
    upper_bound: int | None


def longest(
    code: Code,
    errors: int,
    *,
    trials: int = 200,
    seed: int = 1,
    work_limit: int = limits.STEPS,
    progress: Progress | bool | None = None,
) -> Longest:
    """A word with as many codewords within `errors` as can be found, for a small linear code.

    With few cosets, all are counted. Otherwise up to `trials` words are tried, within the work
    limit. That result is exact only if it meets a proved bound.

    >>> from reference import FoldedCode, ProjectiveLine
    >>> found = longest(FoldedCode(ProjectiveLine(7), m=1, k=2), errors=3)
    >>> found.size, found.exact
    (4, True)
    """
    checked_code(code)._require_linear("The longest list")
    errors, trials = min(integer("errors", errors, 0), code.N), integer("trials", trials, 1)
    rng, report = np.random.default_rng(integer("seed", seed, 0)), as_callback(progress)
    work_limit, bound = integer("The work limit", work_limit, 1), code._list_bound(errors)
    if bound == 1 or errors == code.N:
        size = 1 if bound == 1 else code.q**code.message_length
        return Longest(code.field.zeros(code.N, code.m).tolist(), size, True, size)
    if _can_count_cosets(code, errors, work_limit):
        word, size = _fullest_coset(code, errors, report)
        return Longest(word.tolist(), size, True, size)
    word, size = _best_found(code, errors, trials, bound, rng, work_limit, report)
    return Longest(word.tolist(), size, size == bound, bound)


def _can_count_cosets(code: Code, errors: int, work_limit: int) -> bool:
    field, checks = code.field, code.N * code.m - code.message_length
    if field.is_large or (entries := code.q ** min(checks, 64) * (errors + 1)) > limits.COSETS:
        return False
    work = 16 * entries * code.N * code.m * field.d * field.p
    ball = sum(comb(code.N, w) * (code.q**code.m - 1) ** w for w in range(errors + 1))
    return bool(work <= work_limit * limits.OPERATIONS_PER_STEP and ball < 2**63)


def _fullest_coset(code: Code, errors: int, progress: Progress | None) -> tuple[Array, int]:
    """A word's list has one member for each light error with its syndrome. Those are counted for
    all syndromes at once, column by column."""
    field, F = code.field, code.field.tables
    rows = code._matrix.reshape(len(code._matrix), -1)
    H, free = kernel(field, rows), other_columns(rows.shape[1], rref(field, rows)[1])
    # Shape (cosets, checks). Number n has the digits of n in base q.
    weights = field.q ** np.arange(len(H))
    syndromes = (np.arange(field.q ** len(H))[:, None] // weights % field.q).astype(field.dtype)
    # Entry [w, n] counts the errors of weight w on the columns so far that have syndrome n.
    counts = np.zeros((errors + 1, len(syndromes)), np.int64)
    counts[0, 0] = 1
    for column in steps(np.split(H.T, code.N), "counting cosets", progress):
        # The column's errors are the combinations over F_p of these, and each adds to the syndrome.
        moves = F.mul(field.p ** np.arange(field.d)[:, None, None], column)
        with_any = counts[:-1]
        for move in moves.reshape(field.d * code.m, len(H)):
            moved, start = F.add(syndromes, move) @ weights, with_any
            for _ in range(field.p - 1):
                with_any = start + with_any[:, moved]
        counts[1:] += with_any - counts[:-1]
    sizes, word = counts.sum(axis=0), field.zeros(rows.shape[1])
    word[free] = syndromes[sizes.argmax()]
    return word.reshape(code.N, code.m), int(sizes.max())


def _best_found(
    code: Code,
    errors: int,
    trials: int,
    bound: int | None,
    rng: np.random.Generator,
    work_limit: int,
    progress: Progress | None,
) -> tuple[Array, int]:
    """Each trial lists one word. It is a change to the last one, if the codewords that are one
    error too far can be listed too."""
    code._search_sizes(errors).cheapest(work_limit)
    climbs = code._search_sizes(errors + 1).fits(work_limit // trials)
    while not code._search_sizes(errors).fits(work_limit // trials):
        trials //= 2
    starts = _starts(code, errors, rng)
    word = best = next(starts)
    record, local_record, waited = 0, 0, 0
    for _ in steps(range(trials), "trying words", progress):
        try:
            near = _codewords_near(code, word, errors + climbs, work_limit)
        except LimitError:
            near, climbs = _codewords_near(code, word, errors, work_limit), False
        size = int(((near != word).any(axis=2).sum(axis=1) <= errors).sum())
        if size > record:
            best, record = word, size
        if record == bound:
            break
        local_record, waited = max(size, local_record), 0 if size > local_record else waited + 1
        if climbs and waited < _PATIENCE:
            word = _changed(word, near, errors, rng)
        else:
            word, local_record = next(starts), 0
    return best, record


def _codewords_near(code: Code, word: Array, errors: int, work_limit: int) -> Array:
    G = code._matrix
    ball = Ball.around(code.field, G, Received(np.arange(code.N), word), errors)
    vectors = Search(ball, work_limit, None).points()
    return matmul(code.field, vectors, ball.rows).reshape(len(vectors), code.N, code.m)


def _changed(word: Array, near: Array, errors: int, rng: np.random.Generator) -> Array:
    """The word with one column taken from a near codeword, so that the most are within reach."""
    is_wrong = (near != word).any(axis=2)
    distances, best, result = is_wrong.sum(axis=1), -1, word
    for i in rng.permutation(len(word)):
        # Without column i, these codewords are listed if they agree there, and only then.
        others = distances - is_wrong[:, i]
        columns = near[(others == errors) & is_wrong[:, i], i]
        votes = (columns[:, None] == columns[:64]).all(axis=2).sum(axis=0)
        if len(columns) and (size := int((others < errors).sum() + votes.max())) > best:
            best, result = size, word.copy()
            result[i] = columns[rng.choice(np.flatnonzero(votes == votes.max()))]
    return result


def _starts(code: Code, errors: int, rng: np.random.Generator) -> Iterator[Array]:
    """Words that L codewords are made to be near, for L = 1 and then for the largest that works.

    Each codeword gets N − E columns. Those that share a column must be equal there, and these
    linear equations leave them some freedom as long as (L(N − E) − N)·m < (L − 1)·k.
    """
    field, G, t = code.field, code._matrix, code.N - errors
    (k, N, m), most = G.shape, min(limits.PLANTED, 2 + 2**10 // len(G))
    L = max(L for L in range(1, most + 1) if L < 3 or (L * t - N) * m < (L - 1) * k)
    yield field.zeros(N, m)
    while True:
        count, load = int(rng.integers(max(L - 2, 2), L + 1)), np.zeros(N)
        owns = np.zeros((count, N), bool)
        for row in owns:
            row[np.argsort(load + rng.random(N))[:t]] = True
            load += row
        equations = [field.zeros(0, count * k)]
        for i in range(N):
            for a, b in pairwise(np.flatnonzero(owns[:, i])):
                equal = field.zeros(m, count, k)
                equal[:, a], equal[:, b] = G[:, i].T, field.unchecked.neg(G[:, i].T)
                equations.append(equal.reshape(m, -1))
        solutions = kernel(field, np.vstack(equations))
        scalars = field.random(rng, 1, len(solutions)).astype(field.dtype)
        vectors = matmul(field, scalars, solutions).reshape(count, k)
        codewords = matmul(field, vectors, G.reshape(k, -1)).reshape(count, N, m)
        yield codewords[owns.argmax(axis=0), np.arange(N)]
