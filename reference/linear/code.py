"""The linear map from vectors to codewords, with the set-up that encoding and decoding reuse."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from reference import limits
from reference.fields.field import Array
from reference.fields.linalg import kernel
from reference.linear.layout import require_length
from reference.linear.spaces import FunctionSpace
from reference.progress import Progress
from reference.riemann_roch.evaluation import Evaluator, require_evaluable
from reference.riemann_roch.expansions import require_invertible
from reference.riemann_roch.interpolation import WholeFibres, function_through
from reference.riemann_roch.ring import require_generators
from reference.towers.base import Tower


class LinearCode:
    """A function f of `space` ↦ the symbols v·f(P), for each place P and its multiplier v.

    `places` has the shape (N, m, e), and `multipliers` the shape (N, m). Decoders divide the word
    by the multipliers first, and then need only `values`.
    """

    def __init__(self, space: FunctionSpace, places: Array, multipliers: Array | None) -> None:
        self.space, self.multipliers = space, multipliers
        self.tower, self.field, self.basis = space.tower, space.field, space.basis
        self.l, self.k = space.l, space.k
        self.N, self.m = places.shape[:2]
        self.places = places.reshape(-1, self.tower.e)
        self.evaluator = Evaluator(self.tower, self.places, self.l)

    def values(self, vectors: Array) -> Array:
        """The values of each vector's function, as an array of shape (rows, N, m)."""
        return self.evaluator(self.space.functions(vectors)).reshape(len(vectors), self.N, self.m)

    def encode(self, vectors: Array) -> Array:
        """The codeword of each vector, as an array of shape (rows, N, m)."""
        return self.scaled(self.values(vectors))

    def scaled(self, values: Array) -> Array:
        """Words from values: each is multiplied by its multiplier."""
        F = self.field.unchecked
        return values if self.multipliers is None else F.mul(values, self.multipliers)

    def unscaled(self, symbols: Array, columns: Array) -> Array:
        """Values from symbols, whose row i belongs to the column columns[i]."""
        F = self.field.unchecked
        return symbols if self.multipliers is None else F.div(symbols, self.multipliers[columns])

    def vector_through(
        self, columns: Array, values: Array, progress: Progress | None = None
    ) -> Array | None:
        """The vector with these values in these columns, which hold more than l symbols."""
        # A nonzero function has at most l zeros, so l + 1 places decide.
        chosen = (columns[:, None] * self.m + np.arange(self.m)).ravel()[: self.l + 1]
        f = function_through(
            self.tower, self.places[chosen], values.ravel()[: self.l + 1], progress
        )
        vector = self.space.vectors(f[None, : self.l + 1])
        return vector[0] if np.array_equal(self.values(vector)[0, columns], values) else None

    def basis_values(self, l: int) -> Array:
        """The values of the basis of L(lP∞) (rows) at the code's places (columns)."""
        F = self.field.unchecked
        a, j = self.basis.locate(self.basis.orders(l))
        return F.mul(F.power(self.places[:, 0], a[:, None]), self.evaluator.generator_values[j])

    @cached_property
    def generator(self) -> Array:
        """The codewords of the unit vectors, as an array of shape (k, Nm)."""
        require_matrix(self.k, len(self.places))
        return self.encode(np.eye(self.k, dtype=self.field.dtype)).reshape(self.k, -1)

    @cached_property
    def parity_checks(self) -> Array:
        """A basis of the dual code, with the identity outside the first information set."""
        require_matrix(self.k, len(self.places), reduced=True)
        return kernel(self.field, self.generator)

    @cached_property
    def fibres(self) -> WholeFibres:
        """All the places over the values of x_1 that the code uses."""
        return WholeFibres(self.tower, self.places)


def require_buildable(tower: Tower, N: int, m: int, l: int) -> None:
    """Refuse, before any work, a code whose set-up is beyond the limits."""
    require_length(N * m)
    require_generators(tower)
    require_evaluable(tower, N * m)
    require_invertible(tower, l)


def require_matrix(height: int, width: int, *, reduced: bool = False) -> None:
    """Refuse, before any work, a dense matrix or its elimination beyond the limits."""
    advice = "use a shorter code"
    limits.require(height * width, limits.MATRIX_ENTRIES, "The matrix has {} entries", advice)
    if reduced:
        what = "Reducing the generator matrix takes about {} operations"
        limits.require(height**2 * width, limits.MATRIX_WORK, what, advice)
