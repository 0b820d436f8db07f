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
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import AffineSubspace, EvasiveSet, FiniteField, PeriodicSubspace, Precode, intersect
from reference.evasive.sampling import draw

Point = tuple[int, ...]
Points = set[Point]


def _span(plain: PlainField, offset: Any, directions: Any) -> Points:
    if len(directions) == 0:
        return {tuple(np.asarray(offset).tolist())}
    scalars = list(product(range(plain.q), repeat=len(directions)))
    return set(map(tuple, plain.add(offset, plain.matmul(scalars, directions)).tolist()))


def _listed(W: AffineSubspace) -> list[Point]:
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
        # A second subspace lacks the first direction, and may start within W.
        start = max(points) if rng.integers(2) else F.random(rng, k)
        period = int(rng.integers(1, 4))
        length = int(rng.integers(k + 1))
        neighbours = [tuple(plain.add(offset, unit).tolist()) for unit in np.eye(k, dtype=int)]
        tried = [*sorted(points)[-2:], *neighbours]
        yield Instance(
            f"{W.forms.tolist()}, period {period}",
            equal("points and size", [_listed(W), W.size], [sorted(points), len(points)]),
            equal("members", [y in W for y in tried], [y in points for y in tried]),
            *_inclusions(plain, W, points, start, directions[1:]),
            equal(
                "projection", _listed(W.projection(length)), sorted({y[:length] for y in points})
            ),
            equal("a point by its parameters", W.point(np.take(tried[0], W.pivots)), tried[0]),
            *_identities(W, points, offset, respelt=AffineSubspace(F, tried[0], directions[::-1])),
            equal(
                "where the forms vanish",
                _listed(AffineSubspace.solving(F, W.forms, W.forms.T[:length:2])),
                sorted(y for y in points if not any(y[:length:2])),
            ),
            *_periodic_hull(plain, W, period, tried),
            trivial=len(points) == 1,
        )


def _inclusions(
    plain: PlainField, W: AffineSubspace, points: Points, start: Any, directions: Any
) -> list[Comparison]:
    """W against the subspace with that start and those directions, and against the empty one."""
    other, others = AffineSubspace(W.field, start, directions), _span(plain, start, directions)
    origin = [0] * len(start)
    empty = AffineSubspace.empty(W.field, len(start))
    return [
        equal(
            "order",
            [other <= W, other >= W, other == W],
            [others <= points, others >= points, others == points],
        ),
        equal(
            "the empty one",
            [empty <= W, empty >= W, origin in empty, empty.projection(1).size],
            [True, False, False, 0],
        ),
    ]


def _identities(
    W: AffineSubspace, points: Points, offset: Any, respelt: AffineSubspace
) -> list[Comparison]:
    """A subspace is told by its field and its points. `respelt` is W from other generators."""
    F, k = W.field, len(offset)
    empty, origin = AffineSubspace.empty(F, k), AffineSubspace(F, [0] * k)
    is_origin = points == {(0,) * k}
    over_extension = AffineSubspace(FiniteField(F.q**2), offset, np.eye(k, dtype=int))
    return [
        equal("different sets", len({W, respelt, empty, origin}), 2 if is_origin else 3),
        holds("it is not within another field", not over_extension >= W),
        holds("the origin is not empty", origin != empty),
    ]


def _periodic_hull(
    plain: PlainField, W: AffineSubspace, period: int, tried: list[Point]
) -> list[Comparison]:
    periodic = PeriodicSubspace.containing(W, period)
    affine = periodic.as_affine()
    expected = [_meets_definition_1(plain, periodic, y) for y in tried]
    return [
        equal("s", periodic.s, least_s(W, period)),
        holds("the periodic subspace holds it", affine >= W),
        equal("its members", [y in periodic for y in tried], expected),
        equal("as an affine one", [y in affine for y in tried], expected),
    ]


def _meets_definition_1(plain: PlainField, W: PeriodicSubspace, y: Point) -> bool:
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
    seed, c = int.from_bytes(rng.bytes(32)), 7
    H = Precode(kind, period, tag, seed).sample(FiniteField(q), b * period, c)
    message = H.field.random(rng, H.message_length).tolist()
    vectors = _near_members(H, message, rng)
    member, ends = vectors[0], range(period, H.k + 1, period)
    prefixes = sorted({tuple(y[:end]) for y in vectors for end in ends})
    # The subspace is a plane if that can be listed, and otherwise a line.
    another_member = H.encode(H.field.random(rng, H.message_length))
    through = [another_member, vectors[-b * tag]] if q < 10 else [another_member]
    directions = H.field.sub(np.array(through), member)
    yield Instance(
        "",
        # The manual's rules below read these from the set.
        equal("kind and seed", [H.kind, H.seed], [kind, seed]),
        equal("k, Δ, ζΔ and c", [H.k, H.period, H.tag, H.c], [b * period, period, tag, c]),
        _found_on_lines(H, member, period),
        equal("member and message", [copy(H).encode(message), H.decode(member)], [member, message]),
        equal(
            "prefixes",
            list(map(H.is_prefix, prefixes)),
            [documented.is_prefix(H, y) for y in prefixes],
        ),
        equal("members", [y in H for y in vectors], [documented.is_prefix(H, y) for y in vectors]),
        _found_in_degenerate_subspaces(H, member, period),
        *_intersection_by_points(H, member, directions, ends),
        trivial=b * tag <= period - tag,
    )


def _found_on_lines(H: EvasiveSet, member: list[int], period: int) -> Comparison:
    units = np.eye(H.k, dtype=int)[period - 1 : period + 1]
    lines = [AffineSubspace(H.field, member, [unit]) for unit in units]
    on_lines = [[y.tolist() for y in intersect(H, line).vectors] for line in lines]
    return holds("it is on lines that start around a block's end", [member in x for x in on_lines])


def _found_in_degenerate_subspaces(H: EvasiveSet, member: list[int], period: int) -> Comparison:
    periodic = PeriodicSubspace.containing(AffineSubspace(H.field, member), period)
    empty = AffineSubspace.empty(H.field, H.k)
    found = [intersect(H, periodic).vectors, intersect(H, empty).vectors]
    return equal("in a periodic one, and in none", found, [[member], []])


def _intersection_by_points(
    H: EvasiveSet, offset: list[int], directions: Any, ends: range
) -> list[Comparison]:
    """At the end of each block, the survivors are the prefixes of points that pass its checks."""
    points = _span(PlainField(H.field), offset, directions)
    passing = [[y for y in {y[:end] for y in points} if documented.is_prefix(H, y)] for end in ends]
    found = intersect(H, AffineSubspace(H.field, offset, directions))
    return [
        equal("survivors", found.survivors, list(map(len, passing))),
        equal("in the subspace", sorted(y.tolist() for y in found.vectors), sorted(passing[-1])),
    ]


def _with_suffixes(H: EvasiveSet, message: list[int], second_in: int | None) -> list[int] | None:
    """Each block gets the first suffix that passes, but the block `second_in` gets the second."""
    y: list[int] = []
    for i, x in enumerate(message):
        options = ([*y, x, *suffix] for suffix in product(range(H.field.q), repeat=3))
        passing = (z for z in options if documented.is_prefix(H, z))
        longer = next(islice(passing, 1 if i == second_in else 0, None), None)
        if longer is None:
            return None
        y = longer
    return y


def searched_blocks(case: tuple[int, int], rng: Rng) -> Instances:
    """Over many blocks, the paper's encoder takes the first suffix that passes in each. With the
    second in any one block, a vector is in the set but is no encoding. A case is (q, b).

    Non-trivial unless some block has no suffix.
    """
    q, b = case
    for _ in range(20):
        H = evasion.sampled("paper", q, 4, 1, b, rng)
        message = rng.integers(0, q, b).tolist()
        first = _with_suffixes(H, message, None)
        others = [_with_suffixes(H, message, block) for block in range(b)]
        decodings = [(first, message), *((y, None) for y in others)]
        yield Instance(
            f"message {message}",
            equal("encoding", evasion.encoding(H, message), first),
            equal(
                "decoded", [H.decode(y) for y, _ in decodings if y], [x for y, x in decodings if y]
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
    name = rng.bytes(8)
    n = 3 * 2**30 - q
    found = [equal("a stream", draw(name, n, 30), documented.stream(name, n, 30))]
    H = evasion.sampled("systematic", q, 3, 1, 1, rng)
    plain = PlainField(H.field)
    base, direction = H.field.labels(H.field.random(rng, 2, 2), "y")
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
