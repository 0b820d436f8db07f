"""From functions, as rows of coefficients indexed by pole order, to their values and back."""

from __future__ import annotations

import numpy as np

from reference import limits
from reference.fields import polynomials
from reference.fields.field import Array
from reference.fields.linalg import rref_each
from reference.progress import Progress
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
        alphas, self._fibre = np.unique(places[:, 0], return_inverse=True)
        self._points = polynomials.Points(tower.field, alphas, l // tower.rank + 1)
        self.generator_values = self.basis.values(places)

    def __call__(self, functions: Array) -> Array:
        """The values of each function (rows) at the places (columns)."""
        field = self.tower.field
        F = field.unchecked
        result = field.zeros(len(functions), len(self._fibre))
        if functions.shape[1] == 0:
            return result
        step = max(1, _BATCH_ENTRIES // max(1, self.generator_values.size))
        for i in range(0, len(functions), step):
            parts = self.basis.split(functions[i : i + step])
            values = self._points.evaluate(parts.reshape(-1, parts.shape[2]))
            values = values.reshape(*parts.shape[:2], -1).take(self._fibre, axis=2)
            terms = F.mul(values, self.generator_values[: parts.shape[1]])
            result[i : i + step] = F.sum(terms, axis=1)
        return result


def interpolate(
    tower: Tower,
    alphas: Array,
    generator_values: Array,
    values: Array,
    progress: Progress | None = None,
) -> Array:
    """The polynomials A_j, of degree below len(alphas), with Σ_j A_j(x_1)·b_j = `values`.

    Both arrays of values have a row for each function and a column for each of the ρ places
    over each α in turn. The result has the form of `Generators.split`.
    """
    rank, count = tower.rank, len(values)
    systems = np.vstack([generator_values, values]).T.reshape(len(alphas), rank, rank + count)
    step = max(1, _BATCH_ENTRIES // (8 * systems[0].size))
    solved = np.concatenate(
        [
            rref_each(tower.field, systems[i : i + step])[..., rank:]
            for i in range(0, len(alphas), step)
        ]
    )
    at_alphas = solved.transpose(2, 1, 0).reshape(count * rank, len(alphas))
    return polynomials.interpolate(tower.field, alphas, at_alphas, progress).reshape(
        count, rank, -1
    )
