"""Not in the paper: pruning W without a precode."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

import numpy as np

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.lists import judged, listing
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.tight_words import light_message
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_least, equal, holds
from reference import AffineSubspace, FiniteField, FoldedCode, LimitError, limits, thresholds
from reference.decoding.folded.by_columns import ColumnSearch, plain_search
from reference.decoding.folded.by_components import components_of
from reference.decoding.folded.cost import Account
from reference.decoding.folded.pruning import prune
from reference.decoding.folded.subcode import Subcode
from reference.decoding.guruswami_sudan.sizes import sizes_at
from reference.fields.field import Array
from reference.linear.received import Received

Contest = tuple[Subcode, Received, int, list[tuple[int, ...]]]
"""W, a word, t, and the points of W that agree with the word in t columns."""


class _Thrifty(Account):
    """It affords only such components as take a few milliseconds."""

    def __init__(self, field: FiniteField) -> None:
        super().__init__(field, limits.STEPS)
        self.operations = 1 << 24

    def renewed(self) -> Account:
        return _Thrifty(self._field)


def _drawn_forms(code: FoldedCode, is_pair: bool, rng: Rng) -> Array:
    """Directions, and then an offset. The first direction may have as many zero columns as there
    can be, and the others may be eigenvectors of σ, of one grade or of several."""
    order = code.tower.automorphism_order
    most_directions = 3 if code.q < 10 else 2
    d = int(rng.integers(1, most_directions + 1))
    forms = np.maximum(code.field.random(rng, d + 1, code.k), 1)
    grades = rng.integers(min(order, code.k), size=2)
    if rng.integers(3):
        for direction in forms[:-1]:
            direction[np.arange(code.k) % order != rng.choice(grades)] = 0
    if is_pair or rng.integers(2):
        forms[0] = light_message(code, rng)
    return forms


def _points_and_words(code: FoldedCode, forms: Array) -> tuple[Array, Array]:
    """Every point of the subspace, and its codeword. The first two differ by the first form."""
    plain = PlainField(code.field)
    x = np.array([(*y[::-1], 1) for y in product(range(code.q), repeat=len(forms) - 1)])
    words = plain.matmul(x, code.encode_many(forms).reshape(len(forms), -1))
    return plain.matmul(x, forms), words.reshape(len(x), code.N, code.m)


def _dealt_among_rivals(code: FoldedCode, words: Array, is_pair: bool, rng: Rng) -> Received:
    """The columns are dealt among the first two codewords and, unless `is_pair`, up to two more.
    A few are erased, and a few have two candidates."""
    further = 0 if is_pair else rng.integers(3)
    rivals = words[[0, 1, *rng.integers(len(words), size=further)]]
    shares = rng.dirichlet([3] * len(rivals))
    counts = rng.choice([0, 1, 2], code.N, p=[0.05, 0.85, 0.1])
    offers = [
        rivals[rng.choice(len(rivals), count, p=shares), i].tolist()
        for i, count in enumerate(counts)
    ]
    if not is_pair and rng.integers(2):
        offers[0] = [code.field.random(rng, code.m).tolist()]
    return Received.from_candidates(code.field, code.N, code.m, offers)


def _contests(code: FoldedCode, rounds: int, rng: Rng) -> Iterator[Contest]:
    """Words that mix points of W. Each t is the number of agreements that some point has, or one
    more."""
    least = code.N - code.designed_distance + 1  # So many columns determine a codeword.
    for number in range(rounds):
        is_pair = number % 3 == 0
        forms = _drawn_forms(code, is_pair, rng)
        points, words = _points_and_words(code, forms)
        received = _dealt_among_rivals(code, words, is_pair, rng)
        scores = (words[:, received.columns] == received.symbols).all(axis=2).sum(axis=1)
        subcode = Subcode(code._linear(), AffineSubspace(code.field, forms[-1], forms[:-1]))
        highest = np.unique([least, *scores, scores.max() + 1])[-3:]
        for t in highest[highest >= least].tolist():
            yield subcode, received, t, sorted(set(map(tuple, points[scores >= t].tolist())))


def _as_tuples(points: list[Array]) -> list[tuple[int, ...]]:
    return sorted(tuple(y.tolist()) for y in points)


def search_against_every_point(code: FoldedCode, rng: Rng) -> Instances:
    """W is a random subspace of dimension up to 3, and the word is a mixture of its points, with
    erasures and second candidates. The search by columns finds exactly the points that agree in t
    columns.

    Non-trivial if two points or more do.
    """
    for subcode, received, t, expected in _contests(code, 8, rng):
        given = subcode.W, subcode.words, received
        found = [ColumnSearch(*given).run(t, limits.Budget(limits.STEPS))]
        if code.N < 7:
            found.append(plain_search(*given, t))
        yield Instance(
            f"{subcode.W.forms.tolist()}, {received}, t = {t}",
            equal("points", list(map(_as_tuples, found)), [expected] * len(found)),
            trivial=len(expected) < 2,
        )


def search_among_dependent_columns(p: int, rng: Rng) -> Instances:
    """The columns are copies of a few sparse ones, so they fall into groups with several options of
    uneven weights, and some say nothing or too little. For each t at which the agreements
    determine a point, the search finds just those that a count finds. A case is p.

    Every search counts, as it has a point to find.
    """
    field, N = FiniteField(p), 12
    for d, m in rng.integers([1, 1], 4, (15, 2)).tolist():
        kinds = rng.integers(p, size=(d + 1, 7, m)) * (rng.random((d + 1, 7, m)) < 0.8)
        forms = kinds[:, rng.integers(7, size=N)].astype(field.dtype)
        x = np.array([(*y, 1) for y in product(range(p), repeat=d)])
        words = np.tensordot(x, forms, 1) % p
        rivals = rng.integers(len(x), size=3)
        counts = rng.choice([0, 1, 1, 1, 2, 2, 3], N)
        offers = [words[rng.choice(rivals, n), i].tolist() for i, n in enumerate(counts)]
        scores = np.array(
            [sum(c in z for c, z in zip(y, offers, strict=True)) for y in words.tolist()]
        )
        # No two points agree in more of the columns present.
        shared = ((words[1:] == words[0]).all(axis=2) & (counts > 0)).sum(axis=1).max()
        W = AffineSubspace(field, [0] * d, np.eye(d, dtype=int))
        search = ColumnSearch(W, forms, Received.from_candidates(field, N, m, offers))
        for t in np.unique(scores[scores > shared]).tolist():
            found = _as_tuples(search.run(t, limits.Budget(limits.STEPS)))
            yield Instance(
                f"{forms.tolist()}, {offers}, t = {t}", equal("points", found, x[scores >= t, :-1])
            )


def another_decoder_takes_over(code: FoldedCode, rng: Rng) -> Instances:
    """Errors in one function of an interleaved word leave that function open, and a low work limit
    forbids pruning it. Unless `folded` is named, the list is then that of the first decoder that
    fits when it is named.

    Non-trivial if `folded` gives up, and another decoder does not.
    """
    message = code.random_message(rng)
    E = code.unique_radius + 1
    word = code.encode(message)
    word[:E, 0] = code.field.add(word[:E, 0], rng.integers(1, code.q, E))
    for errors in range(E - 1, code.radius + 2):
        request = code._request(code._problem(), errors, (None,) * 4)
        radii = [decoder.radius for decoder in request.decoders]
        reach = at_least("least radius of those in reserve", min(radii), errors)
        yield Instance(f"{errors} errors", reach, trivial=True)
    for limit in (1, 24, limits.STEPS):
        results = {}
        for name in ("folded", "guruswami-sudan", None):
            with suppress(LimitError):
                results[name] = code.list_decode(word, errors=E, decoder=name, work_limit=limit)
        by_name = [(x.decoder, listing(x)) for name, x in results.items() if name]
        by_default = [(x.decoder, listing(x)) for name, x in results.items() if not name]
        yield Instance(
            f"work limit {limit}",
            equal("by default", by_default, by_name[:1]),
            holds(
                "the message is listed",
                [(E, message.tolist()) in listing(x) for x in results.values()],
            ),
            trivial="folded" in results or not results,
        )


def components_against_every_point(code: FoldedCode, rng: Rng) -> Instances:
    """For such subspaces and words, pruning is made to go by components wherever it can afford to,
    and to look first for a point that excludes all others. It loses no point with t agreements.

    Non-trivial if there is such a point, and the components are affordable.
    """
    for subcode, received, t, expected in _contests(code, 6, rng):
        account = _Thrifty(code.field)
        with thresholds.forced(short_search=0, patience=10**9):
            found = _as_tuples(prune(subcode, received, t, account))
        yield Instance(
            f"{subcode.W.forms.tolist()}, {received}, t = {t}",
            equal("points that are lost", sorted(set(expected) - set(found)), []),
            trivial=not expected or not account.plan(components_of(subcode, received), t),
        )


def components_at_their_radius(code: FoldedCode, rng: Rng) -> Instances:
    """W has all coordinates of one grade. One point is planted in as few columns as a multiplicity
    up to 4 allows, and the other columns are those of random points. It is among the parts that
    are found. For a codeword, the columns of each orbit name one point.

    Non-trivial if the multiplicity is above 1.
    """
    order = code.tower.automorphism_order
    directions = np.eye(code.k, dtype=int)[rng.integers(min(order, code.k)) :: order]
    W = AffineSubspace(code.field, code.random_message(rng), directions)
    points = [W.point(code.field.random(rng, W.dimension)) for _ in range(code.N)]
    subcode, words = Subcode(code._linear(), W), code.encode_many(points)
    positions = rng.permutation(code.N)
    attempts = []
    for t in range(code.N, 0, -1):
        # The first point has t columns, and each other column is that of a point of its own.
        word = words[np.where(positions < t, 0, positions), np.arange(code.N)]
        (component,) = components_of(subcode, code._received(word))
        shares, conceded = component.shares, component.conceded
        if t == code.N:
            yield Instance(
                "a codeword",
                equal("shares", shares, [order // code.m] * code.tower.orbit_count),
                equal("columns with a share, or conceded", sum(shares) + conceded, code.N),
                trivial=True,
            )
        by_multiplicity = (
            sizes_at(component.coefficients, shares, t - conceded, component.fibres, mu)
            for mu in (1, 2, 3, 4)
        )
        if (sizes := next(filter(None, by_multiplicity), None)) is None:
            break
        attempts.append((t, component, sizes))
    for t, component, sizes in attempts[-2:]:
        found = any(points[0] in part.W for part in component.parts(sizes, None))
        yield Instance(
            f"t = {t}, μ = {sizes.multiplicity}",
            holds("it is found", found),
            trivial=sizes.multiplicity == 1,
        )


def words_that_sigma_nearly_fixes(code: FoldedCode, rng: Rng) -> Instances:
    """Two codewords differ by an eigenvector of σ, and the word is shared out between them orbit by
    orbit. W then has a dimension for each period, and the decoder must list both.

    Non-trivial if W has more than 2^32 points.
    """
    F, order = code.tower.field, code.tower.automorphism_order
    first = code.random_message(rng)
    for grade in (0, 1):
        second = F.add(first, code.random_message(rng) * (np.arange(code.k) % order == grade))
        of_first = (np.arange(code.N) < code.N - code.radius)[:, None]
        word = np.where(of_first, code.encode(first), code.encode(second))
        # The columns that neither needs are wrong by a third eigenvector.
        spare = np.arange(2 * (code.N - code.radius), code.N)
        difference = F.sub(code.encode(second), code.encode(first))[spare]
        word[spare] = F.add(
            word[spare], F.mul(difference, rng.integers(1, code.q, (len(spare), 1)))
        )
        result = code.list_decode(word)
        yield Instance(
            f"grade {grade}, dim W = {result.W.dimension}",
            *judged(code, word, code.radius, [first, second], result),
            trivial=result.W.size <= 2**32,
        )


_SMALL = [
    FoldedCode(Line(13), 2, 4),
    FoldedCode(Line(13, gamma=3), 1, 4, places="all"),
    FoldedCode(Line(37, gamma=31), 2, 9),
    FoldedCode(Line(7), 2, 4, 6, columns="interleaved"),
    FoldedCode(Line(7), 2, 5, 6, columns="derivatives"),
    FoldedCode(H(3, 2), 2, 4),
    FoldedCode(GS(4, 2), 3, 5),
]
_WITH_MANY_ORBITS = [
    FoldedCode(H(4, 2), 5, 17),
    FoldedCode(H(3, 3), 2, 4),
    FoldedCode(GS(5, 2), 2, 9),
    FoldedCode(GS(3, 3), 1, 4),
]
CHECKS = (
    Check(
        "pruning-by-columns",
        "own",
        "Not in the paper. Without a precode, the points of W that agree with the word often "
        "enough are found without listing W.",
        [
            Probe(search_against_every_point, EXHAUSTIVE, _SMALL),
            Probe(search_among_dependent_columns, EXHAUSTIVE, [2, 3, 5]),
            Probe(
                another_decoder_takes_over,
                INSTANCES,
                [FoldedCode(Line(31), 2, 6, columns="interleaved")],
            ),
            Probe(
                components_against_every_point,
                EXHAUSTIVE,
                Cases(_SMALL + _WITH_MANY_ORBITS[1:3], _WITH_MANY_ORBITS[::3]),
            ),
            Probe(
                components_at_their_radius,
                INSTANCES,
                [
                    FoldedCode(Line(61, gamma=11), 4, 12),
                    FoldedCode(Line(61, gamma=13), 3, 9),
                    FoldedCode(Line(13, gamma=3), 1, 4, places="all"),
                    *_WITH_MANY_ORBITS,
                ],
            ),
            Probe(
                words_that_sigma_nearly_fixes,
                INSTANCES,
                Cases(
                    [FoldedCode(GS(13, 2), 12, 60)],
                    [FoldedCode(GS(16, 2), 15, k) for k in (150, 300)],
                ),
            ),
        ],
    ),
)
