"""Derivative columns: the first m Taylor coefficients of f at one point of the line (Guruswami and
Wang, 2013). The characteristic p is at least m, and at least k."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from reference import thresholds
from reference.fields.arrays import pad
from reference.fields.field import Array
from reference.fields.rings import polynomials
from reference.fields.rings.prime_polynomials import Ring
from reference.fields.rings.taylor import TaylorTree, choose, hasse_derivatives
from reference.fields.rings.truncated import TruncatedSeries
from reference.linear.code import InformationSet, LinearCode
from reference.linear.evaluation import FunctionCode
from reference.linear.filling import Filling
from reference.linear.layout import Layout
from reference.linear.received import Received
from reference.linear.spaces import FunctionSpace
from reference.progress import Progress
from reference.riemann_roch.functions.function import Function, function_on
from reference.riemann_roch.values.evaluation import Evaluator
from reference.subspaces.affine import AffineSubspace
from reference.towers.curve import Curve


class Derivatives(Filling):
    """T_(j+1)·f is Hasse derivative j of f.

    A column gives each of the first s derivatives to m − s + 1 terms. So Q(T_1·f, …, T_s·f) has a
    zero of that order at an agreeing column. "Place" c·m + i stands for term i at point c.
    """

    name = "derivatives"
    has_multiplicities = True

    def zeros(self, s: int) -> int:
        return self.m - s + 1

    def windows(self, columns: Array, s: int) -> tuple[Array, Array]:
        """Only the first s symbols of a column are values of the T_j·f."""
        return self.m * columns, self.m * np.arange(len(columns))[:, None] + np.arange(s)

    def conditions(self, received: Received, s: int) -> tuple[Array, Array]:
        """Term i of derivative j is C(i + j, j) times symbol i + j."""
        field, i, j = self.curve.field, np.arange(self.zeros(s)), np.arange(s)
        binomials = choose(field, np.arange(self.m), s)[i[:, None] + j, j]
        y = field.unchecked.mul(received.symbols[:, i[:, None] + j], binomials)
        return (self.m * received.columns[:, None] + i).ravel(), y.reshape(-1, s)

    def times(self, values: Array, y: Array, s: int) -> Array:
        terms = self.zeros(s)
        A, Y = values.reshape(len(values), len(y) // terms, terms), y.reshape(-1, terms)
        return TruncatedSeries(self.curve.field, terms).mul(Y, A).reshape(values.shape)

    def on_the_line(self, ring: Ring, points: Array, symbols: Array, s: int) -> tuple[Array, Array]:
        """If Y has the received Taylor coefficients, these are its Hasse derivatives."""
        Y = TaylorTree(ring, points.ravel(), self.m).interpolate(symbols)
        return points.ravel().repeat(self.zeros(s)), hasse_derivatives(ring.field, Y[None], s)[0]

    def images(self, f: Any, s: int) -> list[Function]:
        rows = hasse_derivatives(self.curve.field, function_on(self.curve, f).coefficients[None], s)
        return [Function(self.curve, row) for row in rows[0]]

    def equation(self, expansions: Array, terms: int) -> Array:
        """x^j times derivative j multiplies x^n by C(n, j). So the equation is multiplied by
        x^(s−1), and each A gives j of those factors to its derivative."""
        s = expansions.shape[1] - 1
        delays = [s - 1, *reversed(range(s))]
        return np.stack(
            [pad(A, (n, s - 1 - n)) for A, n in zip(expansions[0], delays, strict=True)]
        )

    def factors(self, exponents: Array, s: int) -> Array:
        return choose(self.curve.field, exponents, s)

    @property
    def period(self) -> int:
        return self.curve.field.p


class TaylorEvaluator(Evaluator):
    """Gives m Taylor coefficients at each point, in place of one value."""

    def __init__(self, line: Curve, places: Array, l: int, m: int) -> None:
        super().__init__(line, places, l)
        self._m, self._count = m, len(places)

    def __call__(self, functions: Array) -> Array:
        field, (count, terms), N, m = self.tower.field, functions.shape, self._count, self._m
        if polynomials.is_long(field, N * m * terms):
            result = field.zeros(count, N * m)
            for row, f in zip(result, functions, strict=True):
                row[:] = self._tree.evaluate(f).ravel()
            return result
        if count > 1 and count * m * terms > thresholds.now().matrix_entries:
            return np.vstack([self(half) for half in np.array_split(functions, 2)])
        values = super().__call__(hasse_derivatives(field, functions, m).reshape(count * m, terms))
        return values.reshape(count, m, N).swapaxes(1, 2).reshape(count, N * m)

    @cached_property
    def _tree(self) -> TaylorTree:
        return TaylorTree(Ring(self.tower.field), self._points.points, self._m)


class DerivativeCode(FunctionCode):
    """f ↦ its Taylor coefficients at N points, times the multipliers."""

    def __init__(self, space: FunctionSpace, layout: Layout, multipliers: Array | None) -> None:
        super().__init__(space, layout, multipliers)
        self.evaluator = TaylorEvaluator(self.tower, self.places, self.l, self.m)

    def basis_values(self, l: int) -> Array:
        return self.evaluator(np.eye(max(l + 1, 0), dtype=self.field.dtype))

    def vector_of(self, received: Received) -> Array | None:
        values, field = self.unscaled(received), self.field
        # A nonzero polynomial has at most l zeros, with their multiplicities.
        columns, y = (part[: self.l // self.m + 1] for part in (values.columns, values.symbols))
        if field.d == 1:
            tree = TaylorTree(Ring(field), self.places[columns, 0], self.m)
            vector = tree.interpolate(y)[: self.k].astype(field.dtype)
        else:
            # k is at most p here, so the system is small.
            at = TaylorEvaluator(self.tower, self.places[columns], self.l, self.m)
            forms = np.eye(self.k + 1, self.k, dtype=field.dtype)
            system = np.vstack([at(forms[:-1]), field.unchecked.neg(y.ravel())]).T
            vector = AffineSubspace.solving(field, forms, system).offset
        fits = np.array_equal(self.values(vector[None])[0, values.columns], values.symbols)
        return vector if fits else None

    def information_set(self, progress: Progress | None = None) -> InformationSet:
        return LinearCode.information_set(self, progress)
