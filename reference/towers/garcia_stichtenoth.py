"""The Garcia–Stichtenoth tower of Section 6.1."""

from __future__ import annotations

from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.printing import format_power
from reference.fields.series import solve_additive
from reference.fields.truncated import TruncatedSeries
from reference.towers.additive import AdditiveTower


class GarciaStichtenothTower(AdditiveTower):
    """K_e = F_q(x_1, …, x_e) with q = r² and x_(i+1)^r + x_(i+1) = x_i^r/(x_i^(r−1) + 1).

    Codes evaluate where x_1^r + x_1 ≠ 0, and functions are expanded in T = 1/x_e at P∞. σ
    multiplies every x_i by γ^(r+1) for γ primitive in F_q. Section 6.1 takes γ from F_r, which
    halves the order of σ when r is odd (docs/errata.md).

    >>> tower = GarciaStichtenothTower(r=4, e=3)
    >>> tower.genus, tower.evaluation_place_count, tower.automorphism_order
    (45, 192, 3)
    """

    name = "gs"
    title = "Garcia–Stichtenoth"
    expands_at_infinity = True

    @property
    def genus(self) -> int:
        """g, by the formula of Section 6.1."""
        return int((self.r ** (self.e // 2) - 1) * (self.r ** ((self.e + 1) // 2) - 1))

    @property
    def automorphism_order(self) -> int:
        return self.r - 1

    @property
    def evaluation_place_count(self) -> int:
        return (self.q - self.r) * self.rank

    @property
    def multipliers(self) -> tuple[int, ...]:
        return (int(self.field.tables.exp[self.r + 1]),) * self.e

    @property
    def coordinate_pole_orders(self) -> tuple[int, ...]:
        return tuple(self.r**i for i in reversed(range(self.e)))

    @property
    def coordinate_valuations(self) -> tuple[int, ...]:
        return tuple(-order for order in self.coordinate_pole_orders)

    def coordinate_units(self, terms: int) -> list[flint.nmod_poly]:
        """Lemma 6.2, downwards from x_e = 1/T: 1/x_(i−1) + 1/x_(i−1)^r = 1/(x_i^r + x_i)."""
        r = self.r
        units = [flint.nmod_poly([1], self.field.p)]
        for v in self.coordinate_pole_orders[:0:-1]:
            trace = units[0].pow_trunc(r, terms) + units[0].left_shift(min(v, terms))
            reciprocal = solve_additive(trace.inverse_series_trunc(terms), r * v, r, terms)
            units.insert(0, reciprocal.inverse_series_trunc(terms))
        return units

    def splits(self, alpha: Array) -> Array:
        return self._trace(alpha).astype(bool)

    def _phi(self, ring: TruncatedSeries, x: Array) -> Array:
        return ring.div(ring.power(x, self.r + 1), ring.add(ring.power(x, self.r), x))

    def _right_side_text(self, variable: str) -> str:
        return f"{variable}^{self.r}/({format_power(variable, self.r - 1)} + 1)"
