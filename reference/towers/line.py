"""The rational function field, whose folded codes are folded Reed–Solomon codes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from reference.fields.field import Array, FiniteField
from reference.fields.library import flint
from reference.towers.base import Tower


class ProjectiveLine(Tower):
    """$𝔽_q(x)$: the genus-0 tower, called `rs` in files.

    $q$ is a prime power up to 65,536, or a prime below $2^{256}$. $σ$ divides $x$ by $γ$, so the
    first orbit is $1, γ, γ^2, …$ as in Section 1.1. $γ$ may be any nonzero element; if it is not
    primitive, the other orbits are the other cosets of its powers.

    >>> ProjectiveLine(q=7).orbits()[0, :, 0].tolist()
    [1, 3, 2, 6, 4, 5]
    """

    name = "rs"
    title = "Reed–Solomon"

    def __init__(
        self, q: int, *, modulus: Sequence[int] | None = None, gamma: int | None = None
    ) -> None:
        super().__init__(FiniteField(q, modulus, gamma, primitive=False), 1)

    @property
    def rank(self) -> int:
        return 1

    @property
    def genus(self) -> int:
        return 0

    @cached_property
    def automorphism_order(self) -> int:
        return self.field.order(self.field.gamma)

    @property
    def evaluation_place_count(self) -> int:
        return self.q - 1

    @property
    def multipliers(self) -> tuple[int, ...]:
        return (int(self.field.unchecked.inv(self.field.gamma)),)

    @property
    def coordinate_pole_orders(self) -> tuple[int, ...]:
        return (1,)

    @property
    def coordinate_valuations(self) -> tuple[int, ...]:
        return (1,)

    @property
    def variables(self) -> tuple[str, ...]:
        return ("x",)

    def coordinate_units(self, terms: int) -> list[flint.nmod_poly]:
        return [flint.nmod_poly([1], self.field.p)]

    def equations(self) -> list[str]:
        return []

    def splits(self, alpha: Array) -> Array:
        return np.ones(np.shape(alpha), bool)

    def split_abscissas(self, count: int) -> Array:
        return np.arange(min(count, self.q))

    def _orbit_starts(self, count: int) -> Array:
        """α and β lie in one coset exactly when α^order = β^order."""
        F, starts, alpha = self.field.unchecked, dict[int, int](), 0
        while len(starts) < count:
            alpha += 1
            starts.setdefault(int(F.power(alpha, self.automorphism_order)), alpha)
        return np.array(list(starts.values()), np.int64)[:, None]

    def places_over(self, alpha: Array, index: Array) -> Array:
        return np.broadcast_arrays(alpha, index)[0][..., None]

    def satisfies_equations(self, places: Array) -> Array:
        return np.ones(places.shape[:-1], bool)

    def _parameters(self) -> dict[str, int]:
        return {"q": self.q}
