"""The ring L(∞·P∞) as a free F_q[x_1]-module, and the monomial basis of the Hermitian tower."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.printing import format_power, format_product
from reference.fields.series import coefficients, ladder
from reference.fields.truncated import TruncatedSeries
from reference.towers.base import Tower


class Generators(ABC):
    """Functions b_0 = 1, b_1, …, b_(ρ−1) whose pole orders ascend and are distinct modulo ρ.

    The products x_1^a·b_j have distinct pole orders, and those of order at most l are a basis of
    L(lP∞). Each b_j is defined over F_p and is an eigenvector of σ, so it expands as
    t^v·U(t^order) for a series U over F_p with constant term 1: its *unit*.
    """

    def __init__(self, tower: Tower, pole_orders: Array, valuations: Array) -> None:
        self.tower, self.pole_orders, self.valuations = tower, pole_orders, valuations
        self._by_residue = np.argsort(pole_orders % tower.rank)

    @abstractmethod
    def units(self, count: int, terms: int) -> Array:
        """The units of the first `count` generators, as rows of `terms` coefficients."""

    @abstractmethod
    def at_series(self, ring: TruncatedSeries, coordinates: list[Array]) -> Array:
        """The generators with series put in for x_1, …, x_e, of shape (ρ, places, terms)."""

    def values(self, places: Array) -> Array:
        """The values of the generators (rows) at the places (columns)."""
        ring = TruncatedSeries(self.tower.field, 1)
        return self.at_series(ring, list(places.T[..., None]))[..., 0]

    def local_expansions(self, orders: Array, places: Array, x_1: Array) -> Array:
        """The basis functions of these pole orders at each place, given the series of x_1 there.

        `x_1` has the shape (places, terms), and the result (orders, places, terms).
        """
        ring, (a, j) = TruncatedSeries(self.tower.field, x_1.shape[1]), self.locate(orders)
        b = self.at_series(ring, self.tower.coordinate_series(places, x_1))
        exponents, which = np.unique(a, return_inverse=True)
        return ring.mul(ring.power(x_1, exponents[:, None])[which], b[j])

    @abstractmethod
    def formula(self, j: int) -> str:
        """b_j in terms of x_1, …, x_e."""

    def count(self, l: int) -> int:
        """How many generators lie in L(lP∞)."""
        return int(np.searchsorted(self.pole_orders, l, side="right"))

    def locate(self, orders: Array) -> tuple[Array, Array]:
        """(a, j) such that x_1^a·b_j has the given pole order; a < 0 at a gap."""
        j = self._by_residue[orders % self.tower.rank]
        return (orders - self.pole_orders[j]) // self.tower.rank, j

    def orders(self, l: int) -> Array:
        """The pole orders of the basis of L(lP∞), ascending."""
        return np.flatnonzero(self.locate(np.arange(max(l + 1, 0)))[0] >= 0)

    def valuations_of(self, orders: Array) -> Array:
        """The valuations, at the place of expansion, of the basis functions of these orders."""
        a, j = self.locate(orders)
        return np.asarray(self.valuations[j] + a * self.tower.coordinate_valuations[0])

    def split(self, functions: Array) -> Array:
        """Coefficients indexed by pole order, as polynomials: entry [f, j, a] is for x_1^a·b_j."""
        l = functions.shape[1] - 1
        orders = self.orders(l)
        a, j = self.locate(orders)
        result = np.zeros(
            (len(functions), self.count(l), l // self.tower.rank + 1), functions.dtype
        )
        result[:, j, a] = functions[:, orders]
        return result

    def join(self, polynomials: Array, l: int) -> Array:
        """The inverse of `split`, for functions that lie in L(lP∞)."""
        orders = self.orders(l)
        a, j = self.locate(orders)
        present = (j < polynomials.shape[1]) & (a < polynomials.shape[2])
        result = np.zeros((len(polynomials), max(l + 1, 0)), polynomials.dtype)
        result[:, orders[present]] = polynomials[:, j[present], a[present]]
        return result


class Monomials(Generators):
    """The monomials x_2^(j_2)⋯x_e^(j_e) with every j_i < r; just 1 in genus 0.

    Basis (1) omits the bound j_i < r, without which it is not independent (docs/errata.md).
    """

    def __init__(self, tower: Tower, r: int) -> None:
        exponents = np.indices((1,) + (r,) * (tower.e - 1)).reshape(tower.e, -1).T
        orders = exponents @ np.array(tower.coordinate_pole_orders)
        self.exponents = exponents[np.argsort(orders)]
        valuations = self.exponents @ np.array(tower.coordinate_valuations)
        super().__init__(tower, np.sort(orders), valuations)

    def units(self, count: int, terms: int) -> Array:
        p = self.tower.field.p
        exponents = self.exponents[:count]
        table = coefficients(flint.nmod_poly([1], p), terms)[None]
        row = np.zeros(count, np.intp)
        for unit, column in zip(self.tower.coordinate_units(terms), exponents.T, strict=True):
            powers = ladder(p, table, coefficients(unit, terms), int(column.max(initial=0)) + 1)
            needed, row = np.unique(column * len(table) + row, return_inverse=True)
            table = powers[np.divmod(needed, len(table))]
        return np.asarray(table[row])

    def at_series(self, ring: TruncatedSeries, coordinates: list[Array]) -> Array:
        result = np.tile(ring.one, (len(self.exponents), len(coordinates[0]), 1))
        for x, column in zip(coordinates[1:], self.exponents.T[1:], strict=True):
            powers = ring.power(x, np.arange(column.max(initial=0) + 1)[:, None])
            result = ring.mul(result, powers[column])
        return result

    def formula(self, j: int) -> str:
        return format_product(map(format_power, self.tower.variables, self.exponents[j].tolist()))
