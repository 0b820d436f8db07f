"""The Hermitian tower of Section 3.1."""

from __future__ import annotations

import numpy as np

from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.series import solve_additive
from reference.fields.truncated import TruncatedSeries
from reference.towers.additive import AdditiveTower


class HermitianTower(AdditiveTower):
    """F_e = F_q(x_1, …, x_e) with q = r² and x_(i+1)^r + x_(i+1) = x_i^(r+1).

    σ multiplies x_i by γ^((r+1)^(i−1)), codes evaluate where x_1 ≠ 0, and functions are expanded
    in x_1 at the origin P_0. The paper assumes r ≥ 2e only to bound the genus in (2), so that is
    not required here.

    >>> tower = HermitianTower(r=4, e=2)
    >>> tower.genus, tower.evaluation_place_count, tower.automorphism_order
    (6, 60, 15)
    """

    name = "hermitian"
    title = "Hermitian"

    @property
    def genus(self) -> int:
        """g, by the formula in (2)."""
        r, e = self.r, self.e
        total = sum(r ** (e - i + 1) * (r + 1) ** (i - 1) for i in range(1, e))
        return int(total - (r + 1) ** (e - 1) + 1) // 2

    @property
    def automorphism_order(self) -> int:
        return self.q - 1

    @property
    def evaluation_place_count(self) -> int:
        return (self.q - 1) * self.rank

    @property
    def multipliers(self) -> tuple[int, ...]:
        return tuple(
            int(self.field.tables.exp[v % (self.q - 1)]) for v in self.coordinate_valuations
        )

    @property
    def coordinate_pole_orders(self) -> tuple[int, ...]:
        return tuple(self.r ** (self.e - 1 - i) * (self.r + 1) ** i for i in range(self.e))

    @property
    def coordinate_valuations(self) -> tuple[int, ...]:
        return tuple((self.r + 1) ** i for i in range(self.e))

    def coordinate_units(self, terms: int) -> list[flint.nmod_poly]:
        """Lemma 3.2. In z = x_1^(q−1) a step reads U_(i+1) + z^(v_i)·U_(i+1)^r = U_i^(r+1)."""
        units = [flint.nmod_poly([1], self.field.p)]
        for v in self.coordinate_valuations[:-1]:
            units.append(solve_additive(units[-1].pow_trunc(self.r + 1, terms), v, self.r, terms))
        return units

    def splits(self, alpha: Array) -> Array:
        return np.ones(np.shape(alpha), bool)

    def _phi(self, ring: TruncatedSeries, x: Array) -> Array:
        return ring.power(x, self.r + 1)

    def _right_side_text(self, variable: str) -> str:
        return f"{variable}^{self.r + 1}"
