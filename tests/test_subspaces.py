from itertools import product

import pytest

from reference import AffineSubspace, FiniteField, InputError, PeriodicSubspace


def span(F, offset, directions):
    points = {tuple(offset.tolist())}
    for row in directions:
        points = {tuple(F.add(y, F.mul(c, row)).tolist()) for y in points for c in range(F.q)}
    return points


@pytest.mark.parametrize("q", [2, 3, 4])
def test_affine_subspaces_equal_their_spans(q, rng):
    F = FiniteField(q)
    for count in range(5):
        offset, directions = F.random(rng, 4), F.random(rng, count, 4)
        W, points = AffineSubspace(F, offset, directions), span(F, offset, directions)
        assert [tuple(y.tolist()) for y in W.points()] == sorted(points)
        assert {y for y in product(range(q), repeat=4) if y in W} == points
        assert {tuple(y.tolist()) for y in W.projection(2).points()} == {y[:2] for y in points}
        assert AffineSubspace(F, max(points), directions[::-1]) == W


@pytest.mark.parametrize(("q", "period", "k"), [(2, 3, 9), (2, 3, 8), (3, 2, 5), (4, 5, 3)])
def test_periodic_subspaces_follow_definition_1(q, period, k, rng):
    F, starts = FiniteField(q), range(0, k, period)
    sizes = [min(period, k - start) for start in starts]
    U = F.random(rng, 1, period)
    C = [F.random(rng, size, start) for size, start in zip(sizes, starts, strict=True)]
    v = [F.random(rng, size) for size in sizes]
    expected = {()}
    for matrix, shift in zip(C, v, strict=True):
        expected = {
            y + block
            for y in expected
            for block in span(
                F, F.add(F.sum(F.mul(matrix, list(y) or 0), 1), shift), U[:, : len(shift)]
            )
        }
    W = PeriodicSubspace(F, period, U, C, v)
    assert {y for y in product(range(q), repeat=k) if y in W} == expected
    assert {tuple(y.tolist()) for y in W.as_affine().points()} == expected
    recovered = PeriodicSubspace.containing(W.as_affine(), period)
    assert recovered.s <= W.s and recovered.as_affine() == W.as_affine()


def test_a_subspace_with_two_directions_is_not_2_periodic():
    W = AffineSubspace(FiniteField(2), [0] * 4, [[1, 0, 0, 0], [0, 0, 0, 1]])
    assert PeriodicSubspace.containing(W, 2).s == 3


def test_wrong_shapes_are_refused():
    with pytest.raises(InputError, match=r"C\[1\] must have shape \(2, 2\)"):
        PeriodicSubspace(FiniteField(2), 2, [], [[], [[1, 0]]], [[0, 0], [0, 0]])
