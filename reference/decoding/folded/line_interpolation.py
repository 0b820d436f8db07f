"""The `fast` method for Lemma 3.5 on the line over a prime field, in near-linear time.

The `Filling` gives polynomials Y_j for which the conditions (6) say that A_0 + Σ A_j·Y_j vanishes
at certain points. In the paper these are the shifts Y(γ^(j−1)·x) of the Y that takes the received
values, and the starts of the windows.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from reference.decoding.folded.equation import InterpolationPolynomial
from reference.decoding.folded.further import further_scalars
from reference.fields.arrays import pad
from reference.fields.field import Array
from reference.fields.rings.polynomial_arrays import resized
from reference.fields.rings.polynomial_matrices import InterpolationBasis
from reference.fields.rings.prime_polynomials import PointTree, Ring
from reference.linear.filling import Filling, Shifts
from reference.linear.received import Received
from reference.progress import Progress
from reference.riemann_roch.functions.function import Function
from reference.towers.curve import Curve


class LineInterpolation:
    """All Q that meet the conditions (6), as the rows (A_0, …, A_s) of a reduced basis.

    `points` has a row for each column, and the `filling` defaults to shifts. The weight of a row
    is max(deg A_0 − l, deg A_1, …, deg A_s).
    """

    def __init__(
        self,
        line: Curve,
        points: Array,
        l: int,
        received: Received,
        s: int,
        progress: Progress | None = None,
        filling: Filling | None = None,
    ) -> None:
        filling = filling or Shifts(line, points.shape[1])
        self._line, self._ring = line, Ring(line.field)
        # In list recovery, layer c has candidate c of each column. One Y serves each layer.
        layers = np.arange(len(received.columns)) - np.searchsorted(
            received.columns, received.columns
        )
        for layer in range(layers.max() + 1):
            columns, symbols = received.columns[layers == layer], received.symbols[layers == layer]
            starts, Y = filling.on_the_line(self._ring, points[columns], symbols, s)
            if layer == 0:
                first, starts = starts[: l + 1], starts[l + 1 :]
                residuals = self._reencode(first, Y)
                self._basis = InterpolationBasis(self._ring, [len(first) - l] + [0] * s)
            else:
                terms = max(Y.shape[1], self._constants.shape[1])
                variables = pad(resized(Y, terms), (1, 0), (0, 0))
                residuals = self._ring.F.add(resized(self._constants, terms), variables)
            self._basis.impose(PointTree(self._ring, starts), residuals[:, None], progress)

    def _reencode(self, starts: Array, Y: Array) -> Array:
        """Meet some conditions by division: the starting rows become G = Π(x − α) and the
        Y_i − (Y_i mod G). Their residuals are returned, divided by G."""
        ring = self._ring
        G = PointTree(ring, starts).product
        quotients = ring.quotient(Y, G)
        remainders = ring.F.sub(Y[:, : len(starts)], ring.multiply(G, quotients, 0, len(starts)))
        # Row i is the constant term A_0 of starting row i.
        self._constants = np.vstack([G, pad(ring.F.neg(remainders), (0, 1))])
        residuals = pad(quotients, (1, 0), (0, 1))
        residuals[0, 0] = 1
        return residuals

    def _combination(self, rows: Array, scalars: Array) -> Array:
        """A combination of some rows of the basis, on the starting rows."""
        chosen = self._ring.field.zeros(len(self._basis.weights))
        chosen[rows] = scalars
        return self._basis.on_starting_rows(chosen)

    def least(self, D: int) -> InterpolationPolynomial:
        """A Q of least degree, which is at most D by Lemma 3.5."""
        return self._row(int(np.argmin(self._basis.weights)), D)

    def lightest(self, count: int, D: int, bound: int) -> list[InterpolationPolynomial]:
        """Up to `count` independent Q of degree at most `bound`, the least first."""
        weights = self._basis.weights
        rows = np.argsort(weights, kind="stable")[:count]
        return [self._row(i, max(D, int(weights[i]))) for i in rows if weights[i] <= bound]

    def _row(self, i: int, D: int) -> InterpolationPolynomial:
        v, dtype = self._combination(np.array([i]), np.array([1])), self._line.field.dtype
        A = [self._ring.product(v[None], self._constants[:, None])[0, 0], *v[1:]]
        return InterpolationPolynomial(tuple(Function(self._line, x.astype(dtype)) for x in A), D)

    def further(self, bound: int, wanted: int) -> Iterator[Array]:
        """A_1, …, A_s of a few other Q of degree at most `bound`."""
        field, rows = self._line.field, np.flatnonzero(self._basis.weights <= bound)
        for scalars in further_scalars(field, len(rows), wanted):
            yield self._combination(rows, scalars)[1:, : bound + 1].astype(field.dtype)
