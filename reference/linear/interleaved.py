"""Interleaved columns: m functions at one place (Guruswami and Xing, 2013).

Symbol i·m + j of a vector is symbol i of function j. So the m expansions in t make one series in
u = t^(1/m), namely Σ u^j·f_j(u^m), and the decoder solves for that.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from reference.errors import InputError
from reference.fields.elements.gate import entries
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.products import matmul
from reference.fields.rings.prime_polynomials import PointTree, Ring
from reference.linear.code import InformationSet
from reference.linear.evaluation import FunctionCode
from reference.linear.filling import Filling
from reference.linear.layout import Layout
from reference.linear.received import Received
from reference.linear.spaces import FunctionSpace, KappaImage
from reference.progress import Progress
from reference.riemann_roch.functions.function import Function, function_on
from reference.subspaces.affine import AffineSubspace


def apart(rows: Array, m: int) -> Array:
    """Each row as m rows, the j-th of which has the entries j, m + j, 2m + j, …"""
    count, length = len(rows), rows.shape[1] // m
    return rows.reshape(count, length, m).swapaxes(1, 2).reshape(count * m, length)


def together(rows: Array, m: int) -> Array:
    """The inverse of `apart`."""
    count, length = len(rows) // m, rows.shape[1]
    return rows.reshape(count, m, length).swapaxes(1, 2).reshape(count, length * m)


class Interleaving(Filling):
    """T_j·f is function j, and a whole column is one window, whatever s is.

    Any s of the m variables alone allow a Q of degree D. So those Q have a rank above m − s, and
    leave fewer than s of each m coefficients open. docs/proofs.md has the proof.
    """

    name = "interleaved"

    @property
    def functions(self) -> int:
        return self.m

    def width(self, s: int) -> int:
        return self.m

    def zeros(self, s: int) -> int:
        return 1

    def windows(self, columns: Array, s: int) -> tuple[Array, Array]:
        return columns, np.arange(len(columns) * self.m).reshape(-1, self.m)

    def on_the_line(self, ring: Ring, points: Array, symbols: Array, s: int) -> tuple[Array, Array]:
        tree = PointTree(ring, points.ravel())
        return points.ravel(), np.stack([tree.interpolate(row) for row in symbols.T])

    def images(self, f: Any, s: int) -> list[Function]:
        given = None if isinstance(f, Function) else entries(f)
        if given is None or len(given) != self.m:
            raise InputError(f"Interleaved columns hold m = {self.m} functions; give them all.")
        return [function_on(self.curve, f_j) for f_j in given]

    def equation(self, expansions: Array, terms: int) -> Array:
        """Let Q_p be the one whose last variable at t = 0 is that of function p. In Σ u^p·Q_p(f),
        the term u^(im+p) then has the coefficient i of function p, and no later one."""
        field, m = self.curve.field, self.m
        a = field.zeros(m + 1, terms + 2, m)
        rows = _echelon_at_zero(field, expansions, terms)
        if rows is None:
            # The equation 1 + u·f = 0, which has no solution either.
            a[0, 0, 0], a[1:, 1, 0] = 1, 1
        for p, Q in (rows or {}).items():
            a[0, :terms, p] = Q[0, :terms]
            for j in range(m):
                # T_j·f has a factor u^j already. For j > p, t divides A_j.
                late = int(j > p)
                a[1 + j, : terms - late, (p - j) % m] = Q[1 + j, late:terms]
        return a.reshape(m + 1, -1)

    def factors(self, exponents: Array, s: int) -> Array:
        kept = exponents[:, None] % self.m == np.arange(self.m)
        return np.asarray(kept.astype(int).astype(self.curve.field.dtype))

    @property
    def period(self) -> int:
        return self.m


def _echelon_at_zero(field: FiniteField, expansions: Array, terms: int) -> dict[int, Array] | None:
    """Combinations of the Q, divided by powers of t, whose last variables at t = 0 differ.

    Each division lowers the valuation of a minor of the A_j, so independent Q need only finitely
    many. None if some combination shows that no f solves them all.
    """
    F, rows = field.unchecked, dict[int, Array]()
    for Q in expansions:
        while Q.shape[1] >= terms and Q.any():
            Q = Q[:, int((Q != 0).any(axis=0).argmax()) :]
            if not Q[1:, 0].any():
                return None
            p = int(np.flatnonzero(Q[1:, 0])[-1])
            if p not in rows:
                if Q.shape[1] >= terms:
                    rows[p] = F.div(Q, Q[1 + p, 0])
                break
            known = min(Q.shape[1], rows[p].shape[1])
            multiple = matmul(field, Q[None, 1 + p, :1], rows[p][:, :known].reshape(1, -1))
            Q = F.sub(Q[:, :known], multiple.reshape(len(Q), known))
    return rows


class InterleavedSpace(FunctionSpace):
    """m functions of one space. Where others have a row for a function, this has m rows."""

    def __init__(self, one: FunctionSpace, m: int) -> None:
        self.tower, self.field, self.l, self.basis = one.tower, one.field, one.l, one.basis
        self._one, self._m = one, m
        self.k, self.terms = m * one.k, m * one.terms

    def functions(self, vectors: Array) -> Array:
        return self._one.functions(apart(vectors, self._m))

    def vectors(self, functions: Array) -> Array:
        return together(self._one.vectors(functions), self._m)

    def from_expansions(self, series: Array) -> Array:
        return self._one.from_expansions(series)

    def expand(self, functions: Array, terms: int) -> Array:
        return self._one.expand(functions, terms)

    def with_expansions_in(self, W: AffineSubspace) -> AffineSubspace:
        """As `WholeSpace` does, for all m functions at once."""
        if isinstance(self._one, KappaImage):
            return W
        if W.is_empty:
            return AffineSubspace.empty(self.field, self.k)
        functions = self.from_expansions(apart(W.forms, self._m))
        again = together(self.expand(functions, self._one.terms), self._m)
        defects = self.field.unchecked.sub(again, W.forms)
        return AffineSubspace.solving(self.field, self.vectors(functions), defects.T)


class InterleavedCode(FunctionCode):
    """m codewords of the code `single`, side by side, and then times the multipliers."""

    def __init__(self, space: FunctionSpace, layout: Layout, multipliers: Array | None) -> None:
        super().__init__(InterleavedSpace(space, layout.m), layout, multipliers)
        self.single = FunctionCode(space, layout.single, None)

    def columns_of(self, functions: Array) -> Array:
        return together(self.evaluator(functions), self.m).reshape(-1, self.N, self.m)

    def vector_of(self, received: Received) -> Array | None:
        vectors = [self.single.vector_of(row) for row in self.unscaled(received).rows()]
        found = [vector for vector in vectors if vector is not None]
        return together(np.array(found), self.m)[0] if len(found) == self.m else None

    def information_set(self, progress: Progress | None = None) -> InformationSet:
        columns, to_vectors = self.single.information_set(progress)
        positions = (self.m * columns[:, None] + np.arange(self.m)).ravel()

        def vectors(symbols: Array) -> Array:
            if self.multipliers is not None:
                symbols = self.field.unchecked.div(symbols, self.multipliers.ravel()[positions])
            return together(to_vectors(apart(symbols, self.m)), self.m)

        return positions, vectors
