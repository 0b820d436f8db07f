"""The `fast` method for Lemma 3.7: the same W as `paper.solve`, mostly by matrix products."""

from __future__ import annotations

import numpy as np

from reference.decoding.folded.equation import TriangularSystem
from reference.fields.field import Array, FiniteField
from reference.fields.products import matmul
from reference.progress import Progress, steps
from reference.subspaces.affine import AffineSubspace

_BLOCK = 128


class _Forms:
    """Affine forms in the free coefficients: row 0 is the constant, and each other row belongs to
    one parameter. Both arrays have a column for each coefficient f_d, and so for each equation."""

    def __init__(self, field: FiniteField, a_0: Array) -> None:
        self._field = field
        self.f = field.zeros(1, len(a_0))
        # What a_0 and the coefficients found so far contribute to each equation.
        self.known = a_0[None].copy()

    def free(self, d: int) -> bool:
        """Equation d lacks f_d: let it fix an earlier parameter, and make f_d a new one.

        False if the equation cannot hold.
        """
        F, constraint = self._field.unchecked, self.known[:, d]
        if constraint[1:].any():
            last = int(np.flatnonzero(constraint)[-1])
            factors = F.div(constraint, constraint[last])[:, None]
            self.f, self.known = (
                np.delete(F.sub(rows, F.mul(factors, rows[last])), last, axis=0)
                for rows in (self.f, self.known)
            )
        self.f, self.known = (np.vstack([rows, 0 * rows[0]]) for rows in (self.f, self.known))
        self.f[-1, d] = 1
        return not self.known[0, d]


def solve(system: TriangularSystem, progress: Progress | None = None) -> AffineSubspace:
    """Forward substitution in blocks: one by one within a block, and at once for those after."""
    field, F, k = system.field, system.field.unchecked, system.k
    if not system.solvable:
        return AffineSubspace.empty(field, k)
    forms = _Forms(field, system.a_0)
    for start in steps(range(0, k, _BLOCK), "solving", progress):
        stop = min(start + _BLOCK, k)
        columns = system.columns(start, stop)  # shape (stop − start, k − start)
        diagonal = columns.diagonal()
        scales = F.neg(F.inv(np.maximum(diagonal, 1)))
        for i, d in enumerate(range(start, stop)):
            if diagonal[i]:
                forms.f[:, d] = F.mul(forms.known[:, d], scales[i])
            elif not forms.free(d):
                return AffineSubspace.empty(field, k)
            change = F.mul(forms.f[:, d, None], columns[i, i + 1 : stop - start])
            forms.known[:, d + 1 : stop] = F.add(forms.known[:, d + 1 : stop], change)
        change = matmul(field, forms.f[:, start:stop], columns[:, stop - start :])
        forms.known[:, stop:] = F.add(forms.known[:, stop:], change)
    return AffineSubspace(field, forms.f[0], forms.f[1:])
