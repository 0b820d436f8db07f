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
from reference.fields.field import Array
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

    First Y_i is replaced by Y_i − R_i, where R_i ∈ L(lP∞) takes the received values on as many
    whole fibres of x_1 as it can. There the conditions only say that G = Π(x_1 − α) divides the
    new constant term. The other conditions go to `ReducedBasis`.
    """

    def __init__(
        self,
        code: LinearCode,
        received: Received,
        s: int,
        bound: int,
        progress: Progress | None = None,
    ) -> None:
        self.code, self.s, self.bound = code, s, bound
        field, w = code.field, code.basis.pole_orders
        self._places, self._y = received.conditions(s)
        order = np.argsort(code.places[self._places, 0], kind="stable")
        places, y = self._places[order], self._y[order].T
        x = code.places[places, 0]

        self._R, self._G = self._reencode(places, y)
        y = field.sub(y, code.evaluator(self._R)[:, places])
        distinct, fibre = np.unique(x, return_inverse=True)
        factors = np.vstack([polynomials.evaluate(field, self._G[None], distinct)[:, fibre], y])
        left = factors.any(axis=0)
        require_feasible(code.tower.rank, s, code.k, int(left.sum()))

        # Row (i, j) starts as G·b_j for i = 0 and as b_j·(Y_i − R_i) otherwise.
        b = code.evaluator.generator_values[:, places[left]]
        residuals = np.vstack([field.mul(b, factor) for factor in factors[:, left]])
        weights = np.concatenate([w + code.tower.rank * (len(self._G) - 1) - code.l, *[w] * s])
        self._basis = ReducedBasis(
            field, code.tower.rank, weights, bound, x[left], residuals, progress
        )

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
            evaluation.interpolate(code.tower, alphas, b, y[:, chosen]), code.l
        ), G

    def _parts(self, rows: Array, scalars: Array) -> Array:
        """Entry [n, i] is A_i of combination n, as polynomials; entry [n, 0] is still to be
        multiplied by G and corrected by the R_i."""
        found = self._basis.combinations(rows, scalars)
        return found.reshape(len(scalars), self.s + 1, self.code.tower.rank, -1)

    def least(self, D: int) -> InterpolationPolynomial:
        """A Q of least degree, which is at most D by Lemma 3.5."""
        code, field, tower = self.code, self.code.field, self.code.tower
        parts = self._parts(self._basis.rows_up_to(D)[:1], np.ones((1, 1), field.dtype))[0]
        A = code.basis.join(parts[1:], D)
        A_0 = code.basis.join(parts[:1], D + code.l)
        if len(self._G) > 1:
            # A_0 = G·(the part found) − Σ A_i·R_i, multiplied out through values.
            alphas = tower.evaluation_abscissas()[: (D + code.l) // tower.rank + 1]
            at = evaluation.Evaluator(tower, tower.fibres(alphas).reshape(-1, tower.e), code.l)
            G = polynomials.evaluate(field, self._G[None], alphas).repeat(tower.rank, axis=1)
            values = field.sub(field.mul(G, at(A_0)), field.sum(field.mul(at(A), at(self._R))))
            found = evaluation.interpolate(tower, alphas, at.generator_values, values)
            A_0 = code.basis.join(found, D + code.l)
        return InterpolationPolynomial(tuple(Function(tower, row) for row in [*A_0, *A]), D)

    def shrink(self, W: AffineSubspace) -> AffineSubspace:
        """The part of W that also satisfies a few combinations of all the other Q.

        Lemma 3.6 holds for each Q within the bound, so no message of the list is lost. At the
        place of a condition, Q(f, …) = 0 reads Σ A_i(P)·(f(P^(σ^(i−1))) − y_i) = 0.
        """
        code, field = self.code, self.code.field
        rows = self._basis.rows_up_to(self.bound)
        if W.dimension < 1 or len(rows) < 2:
            return W
        exponents = np.arange(min(len(rows), _FURTHER_EQUATIONS))[:, None] * np.arange(len(rows))
        for parts in self._parts(rows, field.power(field.gamma, exponents)):
            A = code.evaluator(code.basis.join(parts[1:], self.bound))[:, self._places]
            words = code.encode(W.forms).reshape(W.dimension + 1, -1)
            total = field.zeros(len(words), len(self._places))
            for i in range(self.s):
                differences = words[:, self._places + i]
                differences[-1] = field.sub(differences[-1], self._y[:, i])
                total = field.add(total, field.mul(differences, A[i]))
            before, W = W.dimension, AffineSubspace.solving(field, W.forms, total.T)
            if W.dimension in (-1, 0, before):
                break
        return W


def solve(system: TriangularSystem, progress: Progress | None = None) -> AffineSubspace:
    """Forward substitution in blocks, so that most of the work is matrix products."""
    field, k = system.field, system.k
    if not system.solvable:
        return AffineSubspace.empty(field, k)
    free = system.free_indices()
    # Row 0 is the constant part; row n belongs to the n-th free coefficient.
    f, known = field.zeros(len(free) + 1, k), field.zeros(len(free) + 1, k)
    known[0], live = system.a_0, 1
    for start in steps(range(0, k, _BLOCK), "solving", progress):
        stop = min(start + _BLOCK, k)
        columns = system.columns(start, stop)
        pivots = columns.diagonal()
        scales = field.neg(field.inv(np.maximum(pivots, 1)))
        for i, d in enumerate(range(start, stop)):
            if pivots[i]:
                f[:live, d] = field.mul(known[:live, d], scales[i])
            else:
                f[live, d] = 1
                live += 1
            change = field.mul(f[:live, d, None], columns[i, i + 1 : stop - start])
            known[:live, d + 1 : stop] = field.add(known[:live, d + 1 : stop], change)
        change = matmul(field, f[:live, start:stop], columns[:, stop - start :])
        known[:live, stop:] = field.add(known[:live, stop:], change)
    constraints = np.roll(known[:, free], -1, axis=0).T
    return AffineSubspace.solving(field, np.roll(f, -1, axis=0), constraints)
