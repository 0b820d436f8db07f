"""The `fast` method: the same Q and W as Lemmas 3.5 and 3.7 describe, by other algorithms.

These algorithms are not the paper's; docs/decoding.md describes them.
"""

from __future__ import annotations

import numpy as np

from reference import limits
from reference.decoding.equation import InterpolationPolynomial, TriangularSystem
from reference.decoding.linear_code import LinearCode
from reference.decoding.received import Received
from reference.decoding.reduced_basis import ReducedBasis
from reference.fields import polynomials
from reference.fields.field import Array, FiniteField
from reference.fields.products import matmul
from reference.progress import Progress, steps
from reference.riemann_roch import evaluation
from reference.riemann_roch.function import Function
from reference.subspaces.affine import AffineSubspace

_BLOCK = 128
_FURTHER_EQUATIONS = 3


def require_feasible(rank: int, s: int, k: int, conditions: int) -> None:
    """Refuse a decoding that is beyond the limits, given the conditions left by re-encoding."""
    rows, advice = rank * (s + 1), "lower s, or use a shorter code"
    work = (rows * conditions**2 + s * k**2) // 2
    limits.require(work, limits.DECODING_WORK, "Decoding takes about {} field operations", advice)
    limits.require(rows * conditions, limits.ARRAY_ENTRIES, "Decoding holds {} symbols", advice)


class Interpolation:
    """All Q that meet the conditions (6) and have degree at most `bound`.

    About l conditions are met by re-encoding: Y_i is replaced by Y_i − R_i, where R_i ∈ L(lP∞)
    takes the received values, and the conditions then only concern the constant term. That is
    done first on whole fibres of x_1, where G = Π(x_1 − α) must divide the constant term, and
    then on partial ones, by a basis of only ρ + s rows. The other conditions need ρ(s + 1) rows.
    """

    def __init__(
        self,
        code: LinearCode,
        received: Received,
        s: int,
        bound: int,
        progress: Progress | None = None,
    ) -> None:
        self.code, self.s, self.bound, self._progress = code, s, bound, progress
        field, rank, w = code.field, code.tower.rank, code.basis.pole_orders
        F = field.unchecked
        self._places, self._y = received.conditions(s)
        order = np.argsort(code.places[self._places, 0], kind="stable")
        places, y = self._places[order], self._y[order].T
        x = code.places[places, 0]

        self._R, self._G = self._reencode(places, y)
        y = F.sub(y, code.evaluator(self._R)[:, places])
        distinct, fibre = np.unique(x, return_inverse=True)
        G = polynomials.evaluate(field, self._G[None], distinct)[0, fibre]
        left = (G != 0) | y.any(axis=0)
        x, b = x[left], code.evaluator.generator_values[:, places[left]]

        # The rows G·b_j, and Y_i − R_i, whose degree stays 0 as long as it is no pivot.
        weights = np.concatenate([w + rank * (len(self._G) - 1) - code.l, [0] * s])
        residuals = np.vstack([F.mul(b, G[left]), y[:, left]])
        self._thin = ReducedBasis(field, rank, weights, bound)
        done = self._thin.impose(x, residuals, rank, progress)
        require_feasible(rank, s, code.k, len(x) - done)

        # The same first ρ rows, and each of the others times each b_j.
        multiples = (F.mul(b[:, done:], row) for row in residuals[rank:, done:])
        residuals = np.vstack([residuals[:rank, done:], *multiples])
        weights = np.concatenate([self._thin.weights[:rank], *[w] * s])
        self._basis = ReducedBasis(field, rank, weights, bound)
        self._basis.impose(x[done:], residuals, len(weights), progress)

    def _reencode(self, places: Array, y: Array) -> tuple[Array, Array]:
        """The R_i as rows by pole order, and G."""
        code, rank = self.code, self.code.tower.rank
        _, first = np.unique(places, return_index=True)
        first.sort()
        x = code.places[places[first], 0]
        alphas, counts = np.unique(x, return_counts=True)
        room = (code.l - int(code.basis.pole_orders[-1])) // rank + 1
        alphas = alphas[counts == rank][: max(room, 0)]
        G = polynomials.from_roots(code.field, alphas)
        if not len(alphas):
            return code.field.zeros(self.s, code.l + 1), G
        chosen = first[np.isin(x, alphas)]
        b = code.evaluator.generator_values[:, places[chosen]]
        return code.basis.join(
            evaluation.interpolate(code.tower, alphas, b, y[:, chosen], self._progress), code.l
        ), G

    def _parts(self, rows: Array, scalars: Array) -> Array:
        """Combinations of rows. Entry [n, i] is A_i of combination n as ρ polynomials, but for
        i = 0 it is the coefficients of the first ρ rows of the thin basis."""
        vectors = self.code.field.zeros(len(scalars), len(self._basis.weights), 1)
        vectors[:, rows, 0] = scalars
        found = self._basis.on_starting_rows(vectors, int(self._basis.weights[rows].max()))
        return found.reshape(len(scalars), self.s + 1, self.code.tower.rank, -1)

    def least(self, D: int) -> InterpolationPolynomial:
        """A Q of least degree, which is at most D by Lemma 3.5."""
        code, field, tower, s = self.code, self.code.field, self.code.tower, self.s
        F = field.unchecked
        parts = self._parts(self._basis.rows_up_to(D)[:1], np.ones((1, 1), field.dtype))[0]
        A = code.basis.join(parts[1:], D)

        # Undo the re-encoding: Q = G·C_0 + Σ A_i·(Y_i − R_i + G·C_i), multiplied out by values.
        vectors = field.zeros(s + 1, tower.rank + s, parts.shape[2])
        vectors[0, : tower.rank] = parts[0]
        vectors[1:, tower.rank :, 0] = np.eye(s)
        C = code.basis.join(self._thin.on_starting_rows(vectors, D)[:, : tower.rank], D + code.l)
        alphas = tower.evaluation_abscissas()[: (D + code.l) // tower.rank + 1]
        at = evaluation.Evaluator(tower, tower.fibres(alphas).reshape(-1, tower.e), code.l)
        G = polynomials.evaluate(field, self._G[None], alphas).repeat(tower.rank, axis=1)
        GC = F.mul(G, at(C))
        values = F.add(GC[:1], F.sum(F.mul(at(A), F.sub(GC[1:], at(self._R)))))
        found = evaluation.interpolate(tower, alphas, at.generator_values, values, self._progress)
        A_0 = code.basis.join(found, D + code.l)
        return InterpolationPolynomial(tuple(Function(tower, row) for row in [*A_0, *A]), D)

    def shrink(self, W: AffineSubspace) -> AffineSubspace:
        """The part of W that also satisfies a few combinations of all the other Q.

        Lemma 3.6 holds for each Q within the bound, so no message of the list is lost. At the
        place of a condition, Q(f, …) = 0 reads Σ A_i(P)·(f(P^(σ^(i−1))) − y_i) = 0.
        """
        code, field = self.code, self.code.field
        F = field.unchecked
        rows = self._basis.rows_up_to(self.bound)
        if W.dimension < 1 or len(rows) < 2:
            return W
        exponents = np.arange(min(len(rows), _FURTHER_EQUATIONS))[:, None] * np.arange(len(rows))
        for parts in self._parts(rows, F.power(field.gamma, exponents)):
            A = code.evaluator(code.basis.join(parts[1:], self.bound))[:, self._places]
            words = code.encode(W.forms).reshape(W.dimension + 1, -1)
            total = field.zeros(len(words), len(self._places))
            for i in range(self.s):
                differences = words[:, self._places + i]
                differences[-1] = F.sub(differences[-1], self._y[:, i])
                total = F.add(total, F.mul(differences, A[i]))
            before, W = W.dimension, AffineSubspace.solving(field, W.forms, total.T)
            if W.dimension in (-1, 0, before):
                break
        return W


def solve(system: TriangularSystem, progress: Progress | None = None) -> AffineSubspace:
    """Forward substitution in blocks, so that most of the work is matrix products."""
    field, k = system.field, system.k
    F = field.unchecked
    if not system.solvable:
        return AffineSubspace.empty(field, k)
    # Row 0 is the constant part and the others belong to the parameters. Each row holds its
    # share of f, and of what the coefficients found so far contribute to each equation.
    rows = field.zeros(1, 2, k)
    rows[0, 1] = system.a_0
    for start in steps(range(0, k, _BLOCK), "solving", progress):
        stop = min(start + _BLOCK, k)
        columns = system.columns(start, stop)
        pivots = columns.diagonal()
        scales = F.neg(F.inv(np.maximum(pivots, 1)))
        for i, d in enumerate(range(start, stop)):
            if pivots[i]:
                rows[:, 0, d] = F.mul(rows[:, 1, d], scales[i])
            else:
                rows = _constrained(field, rows, rows[:, 1, d])
                if rows[0, 1, d]:
                    return AffineSubspace.empty(field, k)
                rows = np.concatenate([rows, field.zeros(1, 2, k)])
                rows[-1, 0, d] = 1
            change = F.mul(rows[:, 0, d, None], columns[i, i + 1 : stop - start])
            rows[:, 1, d + 1 : stop] = F.add(rows[:, 1, d + 1 : stop], change)
        change = matmul(field, rows[:, 0, start:stop], columns[:, stop - start :])
        rows[:, 1, stop:] = F.add(rows[:, 1, stop:], change)
    return AffineSubspace(field, rows[0, 0], rows[1:, 0])


def _constrained(field: FiniteField, rows: Array, constraint: Array) -> Array:
    """The rows after eliminating one parameter by the constraint, if it involves any."""
    F = field.unchecked
    if not constraint[1:].any():
        return rows
    j = int(np.flatnonzero(constraint)[-1])
    factors = F.div(constraint, constraint[j])[:, None, None]
    return np.delete(F.sub(rows, F.mul(factors, rows[j])), j, axis=0)
