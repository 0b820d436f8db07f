"""Not in the paper: subspaces and evasive sets of any small shape, against listing their points."""

from __future__ import annotations

from copy import copy
from itertools import islice, product
from typing import Any

import numpy as np

from proofs_checks.probes import documented, evasion
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.subspaces import least_s
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import AffineSubspace, EvasiveSet, FiniteField, PeriodicSubspace, Precode, intersect
from reference.evasive.sampling import draw

Points = set[tuple[int, ...]]


def _span(plain: PlainField, offset: Any, directions: Any) -> Points:
    scalars = list(product(range(plain.q), repeat=len(directions)))
    moves = (
        plain.matmul(scalars, directions) if len(directions) else np.zeros((1, len(offset)), int)
    )
    return set(map(tuple, plain.add(offset, moves).tolist()))


def _listed(W: AffineSubspace) -> list[tuple[int, ...]]:
    return [tuple(y.tolist()) for y in W.points()]


def subspaces_against_their_points(q: int, rng: Rng) -> Instances:
    """Sparse directions, which may be dependent, span a subspace whose points are listed. Those
    decide membership, inclusion, equality and projections. The last block may be short, and the
    periodic subspace around it holds what Definition 1 says.

    Non-trivial if the subspace is more than a point.
    """
    F = FiniteField(q)
    plain = PlainField(F)
    for k, count in product((3, 5, 7), range(4)):
        offset, *directions = F.random(rng, count + 1, k) * (rng.random((count + 1, k)) < 0.6)
        W, points = AffineSubspace(F, offset, directions), _span(plain, offset, directions)
        start = sorted(points)[-1] if rng.integers(2) else F.random(rng, k)
        other, others = (
            AffineSubspace(F, start, directions[1:]),
            _span(plain, start, directions[1:]),
        )
        period, length, empty = (
            int(rng.integers(1, 4)),
            int(rng.integers(k + 1)),
            AffineSubspace.empty(F, k),
        )
        periodic = PeriodicSubspace.containing(W, period)
        tried = [
            *sorted(points)[-2:],
            *(tuple(plain.add(offset, unit).tolist()) for unit in np.eye(k, dtype=int)),
        ]
        yield Instance(
            f"{W.forms.tolist()}, period {period}",
            equal("points and size", [_listed(W), W.size], [sorted(points), len(points)]),
            equal("members", [y in W for y in tried], [y in points for y in tried]),
            equal(
                "order",
                [other <= W, other >= W, other == W],
                [others <= points, others >= points, others == points],
            ),
            equal(
                "the empty one",
                [empty <= W, empty >= W, [0] * k in empty, empty.projection(1).size],
                [True, False, False, 0],
            ),
            equal(
                "projection", _listed(W.projection(length)), sorted({y[:length] for y in points})
            ),
            equal("a point by its parameters", W.point(np.take(tried[0], W.pivots)), tried[0]),
            equal(
                "different sets",
                len(
                    {
                        W,
                        AffineSubspace(F, tried[0], directions[::-1]),
                        empty,
                        AffineSubspace(F, [0] * k),
                    }
                ),
                2 + (points != {(0,) * k}),
            ),
            holds(
                "it is not within another field",
                not AffineSubspace(FiniteField(q * q), offset, np.eye(k, dtype=int)) >= W,
            ),
            holds("the origin is not empty", AffineSubspace(F, [0] * k) != empty),
            equal(
                "where the forms vanish",
                _listed(AffineSubspace.solving(F, W.forms, W.forms.T[:length:2])),
                sorted(y for y in points if not any(y[:length:2])),
            ),
            equal("s", periodic.s, least_s(W, period)),
            holds("the periodic subspace holds it", periodic.as_affine() >= W),
            equal(
                "its members",
                [y in periodic for y in tried],
                [_is_periodic(plain, periodic, y) for y in tried],
            ),
            equal(
                "as an affine one",
                [y in periodic.as_affine() for y in tried],
                [y in periodic for y in tried],
            ),
            trivial=len(points) == 1,
        )


def _is_periodic(plain: PlainField, W: PeriodicSubspace, y: tuple[int, ...]) -> bool:
    for i, (C, v) in enumerate(zip(W.C, W.v, strict=True)):
        start = i * W.period
        shift = plain.add(v, plain.matmul(C, y[:start])) if i else v
        if y[start : start + len(v)] not in _span(plain, shift, W.U[:, : len(v)]):
            return False
    return True


def _near_members(H: EvasiveSet, message: list[int], rng: Rng) -> list[list[int]]:
    """The member, and for each position a change there: bare, or with the block checks mended."""
    data = documented.with_final_check(H, message)
    member = documented.with_block_checks(H, data)

    def changes(y: list[int]) -> list[list[int]]:
        return list(H.field.add(y, np.diag(rng.integers(1, H.field.q, len(y)))).tolist())

    return [member, *changes(member), *(documented.with_block_checks(H, x) for x in changes(data))]


def prefixes_of_near_members(case: tuple[str, int, int, int, int], rng: Rng) -> Instances:
    """A member is changed in each position, with and without mending the later checks. Every prefix
    of these is judged as the manual says, and so is every point of a subspace through three of
    them. A case is (kind, q, Δ, ζΔ, b).

    Non-trivial if the final check begins before the last block.
    """
    kind, q, period, tag, b = case
    H = Precode(kind, period, tag, int(rng.integers(2**62))).sample(FiniteField(q), b * period, 7)
    message, ends = H.field.random(rng, H.message_length).tolist(), range(period, H.k + 1, period)
    vectors = _near_members(H, message, rng)
    prefixes = sorted({tuple(y[:end]) for y in vectors for end in ends})
    second, third = H.encode(H.field.random(rng, H.message_length)), vectors[-b * tag]
    directions = H.field.sub(np.array([second, third])[: 2 if q < 10 else 1], vectors[0])
    points = _span(PlainField(H.field), vectors[0], directions)
    passing = [[y for y in {y[:end] for y in points} if documented.is_prefix(H, y)] for end in ends]
    found = intersect(H, AffineSubspace(H.field, vectors[0], directions))
    axes = [AffineSubspace(H.field, vectors[0], [unit]) for unit in np.eye(H.k, dtype=int)]
    on_axes = [[y.tolist() for y in intersect(H, W).vectors] for W in axes[period - 1 : period + 1]]
    yield Instance(
        "",
        holds("it is on lines that start around a block's end", [vectors[0] in x for x in on_axes]),
        equal(
            "member and message",
            [copy(H).encode(message), H.decode(vectors[0])],
            [vectors[0], message],
        ),
        equal(
            "prefixes",
            list(map(H.is_prefix, prefixes)),
            [documented.is_prefix(H, y) for y in prefixes],
        ),
        equal("members", [y in H for y in vectors], [documented.is_prefix(H, y) for y in vectors]),
        equal(
            "in a periodic one, and in none",
            [
                intersect(H, x).vectors
                for x in (
                    PeriodicSubspace.containing(AffineSubspace(H.field, vectors[0]), period),
                    AffineSubspace.empty(H.field, H.k),
                )
            ],
            [vectors[:1], []],
        ),
        equal("survivors", found.survivors, list(map(len, passing))),
        equal("in the subspace", sorted(y.tolist() for y in found.vectors), sorted(passing[-1])),
        trivial=b * tag <= period - tag,
    )


def searched_blocks(case: tuple[int, int], rng: Rng) -> Instances:
    """Over many blocks, the paper's encoder takes the first suffix that passes in each. With the
    second in any one block, a vector is in the set but is no encoding. A case is (q, b).

    Non-trivial unless some block has no suffix.
    """
    q, b = case

    def completed(H: EvasiveSet, message: list[int], second: int | None) -> list[int] | None:
        y: list[int] | None = []
        for i, x in enumerate(message):
            options = ([*(y or ()), x, *beta] for beta in product(range(q), repeat=3))
            passing = (z for z in options if documented.is_prefix(H, z))
            if (y := next(islice(passing, i == second, None), None)) is None:
                break
        return y

    for _ in range(20):
        H, message = evasion.sampled("paper", q, 4, 1, b, rng), rng.integers(0, q, b).tolist()
        first, *others = (completed(H, message, second) for second in (None, *range(b)))
        yield Instance(
            f"message {message}",
            equal("encoding", evasion.encoding(H, message), first),
            equal(
                "decoded",
                [H.decode(y) for y in (first, *others) if y],
                [x for x, y in zip([message, *[None] * b], (first, *others), strict=True) if y],
            ),
            trivial=first is None,
        )
        if first and all(others):
            return


def sampled_checks(q: int, rng: Rng) -> Instances:
    """A stream leaves out the words that would bias it, even if those are a quarter of all. The
    checks along a line are those of its points, also if the line stands still.

    Every line counts.
    """
    name, n = rng.bytes(8), 3 * 2**30 - q
    found = [equal("a stream", draw(name, n, 30), documented.stream(name, n, 30))]
    H = evasion.sampled("systematic", q, 3, 1, 1, rng)
    plain, (base, direction) = PlainField(H.field), H.field.labels(H.field.random(rng, 2, 2), "y")
    for step in (direction, 0 * direction):
        points = (plain.add(base, plain.mul(t, step)).tolist() for t in range(q))
        expected = [documented.check(H, "P", 1, y, 1) for y in points]
        found.append(equal("along a line", list(H._check("P", 1, 1).along(base, step)), expected))
    yield Instance("", *found)


CHECKS = (
    Check(
        "drawn-sets",
        "own",
        "Not in the paper. Affine and periodic subspaces, and the sets with appended checks, hold "
        "exactly the vectors that their definitions give.",
        [
            Probe(subspaces_against_their_points, EXHAUSTIVE, Cases([2, 3, 4], [5, 9])),
            Probe(
                prefixes_of_near_members,
                EXHAUSTIVE,
                Cases(
                    [
                        ("hash", 4, 3, 1, 5),
                        ("hash", 3, 5, 2, 4),
                        ("hash", 257, 3, 1, 3),
                        ("systematic", 3, 3, 1, 3),
                        ("systematic", 4, 3, 1, 3),
                    ],
                    [("systematic", 9, 5, 2, 3)],
                ),
            ),
            Probe(searched_blocks, INSTANCES, Cases([(4, 3)], [(5, 4)])),
            Probe(sampled_checks, INSTANCES, [2, 9, 17, 19]),
        ],
    ),
)
