"""Lemma 4.7: the members of an evasive set in a periodic subspace, block by block."""

from __future__ import annotations

from dataclasses import dataclass

from reference import limits
from reference.errors import InputError, instance, integer
from reference.evasive.sets import EvasiveSet
from reference.fields.field import Array
from reference.fields.matrices.products import matmul
from reference.progress import Progress, as_callback, steps
from reference.subspaces.affine import AffineSubspace
from reference.subspaces.periodic import PeriodicSubspace

# This much work on checks takes about as long as one step of pruning by columns.
_WORK_PER_STEP = 2048


@dataclass(frozen=True)
class Intersection:
    """The points of $W$ that pass every check, and the count of prefixes left after each block."""

    vectors: list[Array]
    survivors: list[int]


def _directions(H: EvasiveSet, W: AffineSubspace, i: int) -> Array:
    """The basis vectors of W that start in block i: they span the extensions of a prefix."""
    return W.basis.compress(W.pivots // H.period == i - 1, axis=0)


def _steps(H: EvasiveSet, W: AffineSubspace, i: int) -> int:
    return H.extension_work(i, len(_directions(H, W, i))) // _WORK_PER_STEP + 1


def expected_steps(H: EvasiveSet, W: AffineSubspace) -> int:
    """The steps that `intersect` takes if one prefix survives each block."""
    return sum(_steps(H, W, i) for i in range(1, H.blocks + 1))


def intersect(
    H: EvasiveSet,
    W: AffineSubspace | PeriodicSubspace,
    *,
    work_limit: int = limits.STEPS,
    progress: Progress | bool | None = None,
) -> Intersection:
    """$H ∩ W$: extend each surviving prefix within $W$ by one block, and keep what passes.

    For the kind `paper`, $H$ is the set (14); `H.decode` then tells which of the vectors are
    encodings of messages, as at the end of the proof of Lemma 4.7.
    """
    W = W.as_affine() if isinstance(W, PeriodicSubspace) else instance(W, AffineSubspace)
    if not isinstance(H, EvasiveSet):
        raise InputError("H must be a sampled set: code.evasive_set, or Precode.sample(…).")
    if (W.field, W.k) != (H.field, H.k):
        raise InputError(f"{W!r} and {H!r} must lie in the same space.")
    field = H.field
    budget = limits.Budget(
        integer("The work limit", work_limit, 1),
        f"W has dimension {W.dimension}: use a shorter period, a larger tag or a higher limit",
    )
    points, survivors = [] if W.is_empty else [W.offset], []
    for i in steps(range(1, H.blocks + 1), "pruning", as_callback(progress)):
        directions, end = _directions(H, W, i), i * H.period
        budget.spend(len(points) * _steps(H, W, i))
        points = [
            field.unchecked.add(point, matmul(field, x[None], directions)[0])
            for point in points
            for x in H.extensions(point[:end], directions[:, :end])
        ]
        survivors.append(len(points))
    return Intersection([field.wide(point) for point in points], survivors)
