"""The Garcia–Stichtenoth tower of Section 6.1."""

from __future__ import annotations

import numpy as np

from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.printing import format_power
from reference.fields.rings.series import solve_additive
from reference.fields.rings.truncated import TruncatedSeries
from reference.progress import Progress
from reference.towers.additive import AdditiveTower
from reference.towers.generators import Generators
from reference.towers.gs_basis.closure import require_computable
from reference.towers.gs_basis.generators import ComputedGenerators


class GarciaStichtenothTower(AdditiveTower):
    """$K_e = 𝔽_q(x_1, …, x_e)$ with $q = r^2$ and $x_{i+1}^r + x_{i+1} = x_i^r/(x_i^{r−1} + 1)$.

    Codes evaluate where $x_1^r + x_1 ≠ 0$, and functions are expanded in $T = 1/x_e$ at $P_∞$. $σ$
    multiplies every $x_i$ by $γ^{r+1}$ for $γ$ primitive in $𝔽_q$. Section 6.1 takes $γ$ from
    $𝔽_r$, which halves the order of $σ$ when $r$ is odd (docs/errata.md).

    >>> tower = GarciaStichtenothTower(r=4, e=3)
    >>> tower.genus, tower.evaluation_place_count, tower.automorphism_order
    (45, 192, 3)
    """

    name = "gs"
    title = "Garcia–Stichtenoth"
    expands_at_infinity = has_reduced_basis = True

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

    def is_pole_order(self, n: Array) -> Array:
        """S_1 = ℕ and S_e = r·S_(e−1) ∪ [c_e, ∞), a known result that the paper does not use."""
        found = n == 0
        for level in range(1, self.e + 1):
            scale = self.r ** (self.e - level)
            found |= (n % scale == 0) & (n // scale >= self._conductor_at(level))
        return np.asarray(found)

    @property
    def conductor(self) -> int:
        return self._conductor_at(self.e)

    def _conductor_at(self, level: int) -> int:
        return int(self.r**level - self.r ** ((level + 1) // 2))

    def require_generators(self) -> None:
        super().require_generators()
        require_computable(self)

    def _find_generators(self, progress: Progress | None) -> Generators:
        below: list[AdditiveTower] = [GarciaStichtenothTower(self.r, e) for e in range(2, self.e)]
        return ComputedGenerators([*below, self], progress)

    def coordinate_fraction(self, i: int) -> tuple[Array | None, Array]:
        """Away from P∞, x_i has poles only where x_1^r + x_1 = 0, and this has enough zeros."""
        if i == 1:
            return super().coordinate_fraction(i)
        self.require_generators()
        powers = np.array([0, self.r - 1]) + (self.r ** (i - 3) if i > 2 else 0)
        denominator = self.field.zeros(self.rank * powers[1] + 1)
        denominator[self.rank * powers] = 1
        return None, denominator

    def splits(self, alpha: Array) -> Array:
        return self._trace(alpha).astype(bool)

    def why_no_place(self, point: Array) -> str:
        if self.e > 2 or self.splits(point[:1])[0]:
            return super().why_no_place(point)
        equation = f"(y^{self.r} + y)*({format_power('x', self.r - 1)} + 1) = x^{self.r}"
        return f'{super().why_no_place(point)}, and the "curve" {equation} has all the places'

    def _phi(self, ring: TruncatedSeries, x: Array) -> Array:
        return ring.div(ring.power(x, self.r + 1), ring.add(ring.power(x, self.r), x))

    def _right_side_text(self, variable: str) -> str:
        return f"{variable}^{self.r}/({format_power(variable, self.r - 1)} + 1)"
