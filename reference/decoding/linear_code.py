"""The linear code of Definitions 3 and 10, and the set-up that encoding and decoding reuse."""

from __future__ import annotations

import numpy as np

from reference import limits
from reference.fields.field import Array
from reference.fields.linalg import rref
from reference.fields.products import matmul
from reference.progress import Progress
from reference.riemann_roch.evaluation import Evaluator, require_evaluable
from reference.riemann_roch.expansions import (
    GradedMap,
    expansion_map,
    function_map,
    require_invertible,
)
from reference.riemann_roch.ring import generators, require_generators
from reference.towers.base import Tower


def require_length(symbols: int) -> None:
    """Refuse a code that is too long to lay out."""
    limits.require(symbols, limits.LENGTH, "The code has {} symbols", "lower N or the tower")


def require_buildable(tower: Tower, N: int, m: int, l: int) -> None:
    """Refuse, before any work, a code whose set-up is beyond the limits."""
    require_length(N * m)
    require_generators(tower)
    require_evaluable(tower, N * m)
    require_invertible(tower, l)


def folded_places(tower: Tower, N: int, m: int) -> Array:
    """The places of the first N columns, shape (N, m, e). Each orbit is cut from its start."""
    require_length(N * m)
    per_orbit = tower.automorphism_order // m
    orbits = tower.orbits(-(-N // per_orbit))
    return orbits[:, : per_orbit * m].reshape(-1, m, tower.e)[:N]


class LinearCode:
    """f ∈ F_q^k ↦ the folded values of κ(f) at `places`, an array of shape (N, m, e).

    `kappa` may give another right inverse of ev, as the functions of the k unit vectors.
    """

    def __init__(
        self,
        tower: Tower,
        places: Array,
        k: int,
        progress: Progress | None = None,
        kappa: Array | None = None,
    ) -> None:
        self._kappa = kappa
        self.tower, self.field, self.k = tower, tower.field, k
        self.N, self.m = places.shape[:2]
        self.l = k + 2 * tower.genus - 1
        self.places = places.reshape(-1, tower.e)
        self.basis = generators(tower, progress)
        self._function_map = function_map(tower, self.l, progress)
        self.evaluator = Evaluator(tower, self.places, self.l)
        self._expansions: dict[tuple[int, int], GradedMap] = {}

    def kappa(self, vectors: Array) -> Array:
        """κ of each row, as coefficients by pole order."""
        if self._kappa is not None:
            return matmul(self.field, vectors, self._kappa)
        return self._function_map(np.pad(vectors, ((0, 0), (0, self.l + 1 - self.k))))

    def encode(self, vectors: Array) -> Array:
        """The codeword of each row, as an array of shape (rows, N, m)."""
        return self.evaluator(self.kappa(vectors)).reshape(len(vectors), self.N, self.m)

    def expand(self, functions: Array, terms: int) -> Array:
        """The expansions of rows of l + 1 coefficients, as elements of L(lP∞)."""
        key = functions.shape[1] - 1, terms
        if key not in self._expansions:
            # D varies with the number of erasures, so keep only the latest few.
            self._expansions = dict(list(self._expansions.items())[-3:])
            self._expansions[key] = expansion_map(self.tower, *key)
        return self._expansions[key](functions)

    def basis_values(self, l: int) -> Array:
        """The values of the basis of L(lP∞) (rows) at the code's places (columns)."""
        a, j = self.basis.locate(self.basis.orders(l))
        powers = self.field.unchecked.power(self.places[:, 0], a[:, None])
        return self.field.unchecked.mul(powers, self.evaluator.generator_values[j])

    def functions_with_values(self, words: Array) -> Array | None:
        """The functions of L(lP∞) with these rows of Nm values, or None if a row has none."""
        what, advice = "Solving for functions takes {} dense equations", "use a shorter code"
        limits.require(len(self.places), limits.PAPER_CONDITIONS, what, advice)
        orders = self.basis.orders(self.l)
        form, pivots = rref(self.field, np.vstack([self.basis_values(self.l), words]).T)
        if len(pivots) > len(orders):
            return None
        functions = self.field.zeros(len(words), self.l + 1)
        functions[:, orders] = form[:, len(orders) :].T
        return functions
