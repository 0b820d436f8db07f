"""What the folded decoder found on its way."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from reference.decoding.folded.equation import InterpolationPolynomial, TriangularSystem
from reference.fields.field import Array
from reference.subspaces.affine import AffineSubspace
from reference.subspaces.periodic import PeriodicSubspace


@dataclass(frozen=True, eq=False)
class FoldedStages:
    """The stages of the folded decoder: `Q` (Lemma 3.5), `W` (Lemma 3.7) and, when a precode was
    pruned block by block, `survivors` (Lemma 4.7).

    $W$ is a set of messages, or with a precode a set of its outputs. The triangular system and
    `periodic` are about the coefficients $f_0, f_1, …$ of the expansion: $k$ of them for a code
    that has $k$, and $l + 1$ for the whole of $L(lP_∞)$. On the paper's code those are the same
    thing.
    """

    s: int
    Q: InterpolationPolynomial
    W: AffineSubspace
    survivors: list[int] | None
    _system: TriangularSystem

    @property
    def B_0(self) -> list[int]:
        return [int(c) for c in self._system.a[:, 0]]

    @property
    def free_indices(self) -> list[int]:
        return [int(d) for d in self._system.free_indices()]

    @cached_property
    def periodic(self) -> PeriodicSubspace:
        return self._system.periodic_subspace()

    def triangular_system(self) -> tuple[Array, Array]:
        system = self._system
        return system.field.wide(system.matrix()), system.field.wide(system.a_0)

    def summary(self) -> str:
        W = "W is empty" if self.W.is_empty else f"dim W = {self.W.dimension}"
        return f"s = {self.s}, D = {self.Q.D}, {W}"

    def facts(self) -> dict[str, Any]:
        return {
            "s": self.s,
            "D": self.Q.D,
            "dimension_of_W": self.W.dimension,
            "survivors": self.survivors,
        }
