"""The `fast` method for Lemma 3.5: Q as the least row of a reduced basis.

This algorithm is not the paper's; docs/decoding.md describes it, and `paper.interpolate` is the
plain route.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from reference.decoding.folded.equation import InterpolationPolynomial
from reference.decoding.folded.further import further_scalars
from reference.fields.field import Array
from reference.fields.rings import polynomials
from reference.fields.rings.polynomial_arrays import times
from reference.fields.rings.reduced_basis import ReducedBasis
from reference.fields.rings.truncated import TruncatedSeries
from reference.linear.evaluation import FunctionCode
from reference.linear.received import Received
from reference.progress import Progress
from reference.riemann_roch.functions.function import Function
from reference.riemann_roch.values.evaluation import Evaluator
from reference.riemann_roch.values.interpolation import on_whole_fibres


class Interpolation:
    """All Q that meet the conditions (6) and have degree at most `bound`.

    About l conditions are met by re-encoding: Y_i is replaced by Y_i − R_i, where R_i ∈ L(lP∞)
    takes the received values, and the conditions then only concern the constant term. So there
    are three steps, each more costly than the last:

    1. On whole fibres of x_1, R_i is interpolated, and G = Π(x_1 − α) divides the constant term.
    2. On partial fibres, a *thin* basis of ρ + s rows corrects the R_i while that is possible.
    3. The other conditions need a *full* basis of ρ(s + 1) rows.
    """

    def __init__(
        self,
        code: FunctionCode,
        received: Received,
        s: int,
        bound: int,
        require: Callable[[int], None] = lambda left: None,
        progress: Progress | None = None,
    ) -> None:
        """`require` is told how many conditions are left for step 3, and may refuse them."""
        self.code, self.s, self.bound, self._progress = code, s, bound, progress
        places, windows = code.filling.conditions(received, s)
        by_fibre = np.argsort(code.places[places, 0], kind="stable")
        places, y = places[by_fibre], windows[by_fibre].T  # y has shape (s, conditions)

        self._R, self._G = self._reencode(places, y)
        places, residuals = self._unmet(places, y)
        done = self._impose_on_thin_basis(places, residuals)
        require(len(places) - done)
        self._impose_on_full_basis(places[done:], residuals[:, done:])

    def _reencode(self, places: Array, y: Array) -> tuple[Array, Array]:
        """The R_i as rows by pole order, and G."""
        code, rank = self.code, self.code.tower.rank
        # In list recovery a place has several conditions, and the first of them is taken.
        first = np.sort(np.unique(places, return_index=True)[1])
        x = code.places[places[first], 0]
        alphas, counts = np.unique(x, return_counts=True)
        room = (code.l - int(code.basis.pole_orders[-1])) // rank + 1
        alphas = alphas[counts == rank][: max(room, 0)]
        G = polynomials.from_roots(code.field, alphas)
        if not len(alphas):
            return code.field.zeros(self.s, code.l + 1), G
        chosen = first[np.isin(x, alphas)]
        b = code.evaluator.generator_values[:, places[chosen]]
        R = on_whole_fibres(code.tower, alphas, b, y[:, chosen], self._progress)
        return code.basis.join(R, code.l), G

    def _unmet(self, places: Array, y: Array) -> tuple[Array, Array]:
        """The conditions that re-encoding leaves, and the values there of the ρ rows G·b_j and
        the s rows Y_i − R_i."""
        code, F = self.code, self.code.field.unchecked
        y = F.sub(y, code.evaluator(self._R)[:, places])
        alphas, fibre = np.unique(code.places[places, 0], return_inverse=True)
        G = polynomials.evaluate(code.field, self._G[None], alphas)[0, fibre]
        unmet = (G != 0) | y.any(axis=0)
        b = code.evaluator.generator_values[:, places[unmet]]
        return places[unmet], np.vstack([F.mul(b, G[unmet]), y[:, unmet]])

    def _impose_on_thin_basis(self, places: Array, residuals: Array) -> int:
        """How many conditions are met before a row Y_i − R_i would leave the degree 0."""
        code, rank = self.code, self.code.tower.rank
        constant_rows = code.basis.pole_orders + rank * (len(self._G) - 1) - code.l
        self._thin = ReducedBasis(
            code.field, rank, np.append(constant_rows, [0] * self.s), self.bound
        )
        alphas = code.places[places, 0]
        return self._thin.impose(alphas, residuals, growing_rows=rank, progress=self._progress)

    def _impose_on_full_basis(self, places: Array, thin_residuals: Array) -> None:
        """Start from the first ρ thin rows, and each of the others times each b_j."""
        code, rank, F = self.code, self.code.tower.rank, self.code.field.unchecked
        b = code.evaluator.generator_values[:, places]
        multiples = (F.mul(b, row) for row in thin_residuals[rank:])
        residuals = np.vstack([thin_residuals[:rank], *multiples])
        weights = np.concatenate([self._thin.weights[:rank], *[code.basis.pole_orders] * self.s])
        self._full = ReducedBasis(code.field, rank, weights, self.bound)
        self._full.impose(code.places[places, 0], residuals, progress=self._progress)

    def _parts(self, rows: Array, scalars: Array | None = None) -> Array:
        """Rows of the full basis, or combinations of them. Entry [n, i] is A_i of number n as ρ
        polynomials, but for i = 0 it is the coefficients of the first ρ thin rows."""
        found = self._full.rows_as_polynomials(rows, scalars, self._progress)
        return found.reshape(len(found), self.s + 1, self.code.tower.rank, -1)

    def least(self, D: int) -> InterpolationPolynomial:
        """A Q of least degree, which is at most D by Lemma 3.5."""
        return self.lightest(1, D, D)[0]

    def lightest(self, count: int, D: int, bound: int) -> list[InterpolationPolynomial]:
        """Up to `count` independent Q of degree at most `bound`. The first is the least. Each
        run of ρ rows is led by one variable, and gives one Q."""
        rows = self._full.rows_up_to(bound)
        rows = rows[np.sort(np.unique(rows // self.code.tower.rank, return_index=True)[1])][:count]
        degrees = np.maximum(self._full.weights[rows], D).tolist()
        return list(map(self._polynomial, self._parts(rows), degrees))

    def _polynomial(self, parts: Array, D: int) -> InterpolationPolynomial:
        A = self.code.basis.join(parts[1:], D)
        rows = [self._constant_term(parts[0], A, D), *A]
        return InterpolationPolynomial(tuple(Function(self.code.tower, row) for row in rows), D)

    def _constant_term(self, on_thin_rows: Array, A: Array, D: int) -> Array:
        """Undo the re-encoding: Q = G·C_0 + Σ A_i·(Y_i − R_i + G·C_i), for some functions C_i."""
        code, field, tower, s = self.code, self.code.field, self.code.tower, self.s
        F, rank, degree = field.unchecked, tower.rank, D + code.l
        vectors = field.zeros(s + 1, rank + s, on_thin_rows.shape[1])
        vectors[0, :rank] = on_thin_rows
        vectors[1:, rank:, 0] = np.eye(s, dtype=field.dtype)
        C = code.basis.join(self._thin.on_starting_rows(vectors, D)[:, :rank], degree)

        alphas = tower.split_abscissas(degree // rank + 1)
        if len(alphas) <= degree // rank:
            return self._by_expansions(C, A, degree)
        # The products are taken value by value, on enough whole fibres to determine A_0.
        at = Evaluator(tower, tower.fibres(alphas).reshape(-1, tower.e), code.l)
        GC = F.mul(polynomials.evaluate(field, self._G[None], alphas).repeat(rank, axis=1), at(C))
        values = F.add(GC[:1], F.sum(F.mul(at(A), F.sub(GC[1:], at(self._R)))))
        found = on_whole_fibres(tower, alphas, at.generator_values, values, self._progress)
        return np.asarray(code.basis.join(found, degree)[0])

    def _by_expansions(self, C: Array, A: Array, degree: int) -> Array:
        """The same sum, on a curve that has too few whole fibres."""
        code, ring = self.code, TruncatedSeries(self.code.field, degree + 1)
        GC = code.basis.join(times(code.field, code.basis.split(C), self._G), degree)
        factors = code.space.expand(ring.sub(GC[1:, : code.l + 1], self._R), ring.terms)
        total = code.space.expand(GC[:1], ring.terms)
        for A_i, factor in zip(code.space.expand(A, ring.terms), factors, strict=True):
            total = ring.add(total, ring.mul(A_i, factor))
        return np.asarray(code.space.from_expansions(total)[0])

    def further(self, bound: int, wanted: int) -> Iterator[Array]:
        """A_1, …, A_s of a few other Q of degree at most `bound`."""
        rows = self._full.rows_up_to(bound)
        scalars = further_scalars(self.code.field, len(rows), wanted)
        # The first is often enough, so the others are only assembled when they are asked for.
        for some in filter(len, (scalars[:1], scalars[1:])):
            yield from (self.code.basis.join(x[1:], bound) for x in self._parts(rows, some))
