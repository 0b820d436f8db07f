"""The Hermitian tower of Section 3.1."""

from __future__ import annotations

from math import comb, prod

import numpy as np

from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.rings.series import solve_additive
from reference.fields.rings.truncated import TruncatedSeries
from reference.towers.additive import AdditiveTower


class HermitianTower(AdditiveTower):
    """$F_e = 𝔽_q(x_1, …, x_e)$ with $q = r^2$ and $x_{i+1}^r + x_{i+1} = x_i^{r+1}$.

    $σ$ multiplies $x_i$ by $γ^{(r+1)^{i−1}}$, codes evaluate where $x_1 ≠ 0$, and functions are
    expanded in $x_1$ at the origin $P_0$. The paper assumes $r ≥ 2e$ only to bound the genus in
    (2), so that is not required here.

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

    def units_at_infinity(self, terms: int) -> list[flint.nmod_poly]:
        """The U_i with x_i = t^(−w_i)·U_i(t) at P∞, where w_i is the pole order.

        The binomial theorem for ((r + 1) − r)^(e−1) = 1 gives the monomial t = Π x_i^(c_i) with a
        simple zero. So Π U_i^(c_i) = 1, and each step reads U_i^(r+1)/U_(i+1)^r = E_i, where
        E_i = 1 + (t^(w_(i+1))/U_(i+1))^(r−1). These e relations between the exponents have
        determinant ±1, so each U_i is a product of powers of the E_j.
        """
        r, e, w = self.r, self.e, self.coordinate_pole_orders
        relations = [[0] * i + [r + 1, -r] + [0] * (e - i - 2) for i in range(e - 1)]
        relations.append([(-1) ** (e - i) * comb(e - 1, i) for i in range(e)])
        exponents = flint.fmpz_mat(relations).inv().tolist()
        one = flint.nmod_poly([1], self.field.p)

        def power(U: flint.nmod_poly, n: int, known: int) -> flint.nmod_poly:
            return (U if n >= 0 else U.inverse_series_trunc(known)).pow_trunc(abs(n), known)

        units, known = [one] * e, 1
        while known < terms:
            # An error in U shows in E only so many terms later.
            known = min(known + (r - 1) * w[1], terms)
            E = [
                one + power(units[i], 1 - r, known).left_shift((r - 1) * w[i]) for i in range(1, e)
            ]
            units = [
                prod((power(E_j, int(n), known) for E_j, n in zip(E, row, strict=False)), start=one)
                for row in exponents
            ]
        return [U.truncate(terms) for U in units]

    def splits(self, alpha: Array) -> Array:
        return np.ones(np.shape(alpha), bool)

    def _phi(self, ring: TruncatedSeries, x: Array) -> Array:
        return ring.power(x, self.r + 1)

    def _right_side_text(self, variable: str) -> str:
        return f"{variable}^{self.r + 1}"
