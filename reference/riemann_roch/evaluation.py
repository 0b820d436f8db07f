"""From functions, as rows of coefficients indexed by pole order, to their values."""

from __future__ import annotations

import numpy as np

from reference import limits
from reference.fields import polynomials
from reference.fields.field import Array
from reference.riemann_roch.ring import generators
from reference.towers.base import Tower

_BATCH_ENTRIES = 1 << 21


def require_evaluable(tower: Tower, places: int) -> None:
    """Refuse, before any work, a table of values that is beyond the limits."""
    limits.require(
        tower.rank * places,
        limits.ARRAY_ENTRIES // 4,
        "The generators have {} values at these places",
        "use fewer places or a lower level",
    )


class Evaluator:
    """Evaluates Σ_j A_j(x_1)·b_j at fixed places: each A_j once for every value of x_1."""

    def __init__(self, tower: Tower, places: Array, l: int) -> None:
        """Prepare for functions of pole order about l; any order works."""
        require_evaluable(tower, len(places))
        self.tower, self.basis = tower, generators(tower)
        # On the line the order is kept, since a geometric progression is evaluated faster.
        alphas, self._fibre = places[:, 0], np.arange(len(places))
        if tower.rank > 1:
            alphas, self._fibre = np.unique(alphas, return_inverse=True)
        self._points = polynomials.Points(tower.field, alphas, l // tower.rank + 1)
        self.generator_values = self.basis.values(places)

    def __call__(self, functions: Array) -> Array:
        """The values of each function (rows) at the places (columns)."""
        field = self.tower.field
        F = field.unchecked
        result = field.zeros(len(functions), len(self._fibre))
        if functions.shape[1] == 0:
            return result
        if self.tower.rank == 1:
            return self._points.evaluate(functions)
        step = max(1, _BATCH_ENTRIES // max(1, self.generator_values.size))
        for i in range(0, len(functions), step):
            parts = self.basis.split(functions[i : i + step])
            values = self._points.evaluate(parts.reshape(-1, parts.shape[2]))
            values = values.reshape(*parts.shape[:2], -1).take(self._fibre, axis=2)
            terms = F.mul(values, self.generator_values[: parts.shape[1]])
            result[i : i + step] = F.sum(terms, axis=1)
        return result
