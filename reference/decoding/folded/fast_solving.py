"""The `fast` method for Lemma 3.7: the same W as `paper.solve`, mostly by long products."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from reference import thresholds
from reference.decoding.folded.equation import TriangularSystem
from reference.evasive.design import SubspaceDesign
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.linalg import substitute
from reference.fields.matrices.products import matmul
from reference.fields.rings.polynomials import is_long
from reference.fields.rings.prime_polynomials import Ring
from reference.progress import Progress, steps
from reference.subspaces.affine import AffineSubspace


class _Forms:
    """Affine forms in the free coefficients: row 0 is the constant, and each other row belongs to
    one parameter. Both arrays have a column for each coefficient f_d, and so for each equation."""

    def __init__(self, field: FiniteField, a_0: Array) -> None:
        self.field = field
        self.f = field.zeros(1, len(a_0))
        # What a_0 and the coefficients found so far contribute to each equation.
        self.known = a_0[None].copy()

    def add(self, change: Array, start: int) -> None:
        """Add to what is known of the equations from `start` on."""
        later = self.known[:, start : start + change.shape[1]]
        later[:] = self.field.unchecked.add(later, change)

    def free(self, d: int) -> bool:
        """Equation d lacks f_d: let it fix an earlier parameter, and make f_d a new one.

        False if the equation cannot hold.
        """
        holds = self.restrict(self.known[:, d])
        self.f, self.known = (np.vstack([rows, 0 * rows[0]]) for rows in (self.f, self.known))
        self.f[-1, d] = 1
        return holds

    def restrict(self, constraint: Array) -> bool:
        """Let this form be zero, by fixing its last parameter. False if it cannot be."""
        F = self.field.unchecked
        if constraint[1:].any():
            last = int(np.flatnonzero(constraint)[-1])
            factors = F.div(constraint, constraint[last])[:, None]
            self.f, self.known = (
                np.delete(F.sub(rows, F.mul(factors, rows[last])), last, axis=0)
                for rows in (self.f, self.known)
            )
            return True
        return not constraint[0]

    def restrict_to(self, design: SubspaceDesign, end: int) -> bool:
        """If a block of the design ends here, let it pass its checks. False if it cannot."""
        block = slice(end - design.period, end)
        return end % design.period > 0 or all(
            self.restrict(matmul(self.field, self.f[:, block], check[:, None])[:, 0])
            for check in design.checks[end // design.period - 1]
        )


def solve(
    system: TriangularSystem, progress: Progress | None = None, design: SubspaceDesign | None = None
) -> AffineSubspace:
    """Forward substitution in blocks: in turn within a block, and in bulk for those after.

    With a design, only its members are wanted. Its checks are imposed as soon as they can be, so
    that the parameters stay few.
    """
    field, k = system.field, system.k
    if not system.solvable:
        return AffineSubspace.empty(field, k)
    carry: Callable[[Array, int, int], Array]
    if is_long(field, k * k):
        ring = Ring(field)
        system = _over(ring, system)
        carry = _ByPolynomials(ring, system)
    else:
        carry = partial(_by_matrices, system, end=k)
    forms, size = _Forms(system.field, system.a_0), thresholds.now().equations_in_a_block
    if system.field.dtype is object:
        size = -(-size // 8)
    for start in steps(range(0, k, size), "solving", progress):
        stop = min(start + size, k)
        if not _solve_block(forms, system.columns(start, stop, stop), start, design):
            return AffineSubspace.empty(field, k)
        if stop < k:
            forms.add(carry(forms.f, start, stop), stop)
    f = forms.f.astype(field.dtype)
    return AffineSubspace(field, f[0], f[1:])


def _solve_block(forms: _Forms, block: Array, start: int, design: SubspaceDesign | None) -> bool:
    """Meet the equations from `start` on, given the `columns` that involve only their own
    coefficients. False if they cannot hold."""
    field, size = forms.field, len(block)
    # Runs of equations end around each free coefficient, and with each block of the design.
    free = np.flatnonzero(block.diagonal() == 0)
    ends = range(-start % design.period, size, design.period) if design is not None else ()
    for i, j in pairwise(sorted({0, *free.tolist(), *(free + 1).tolist(), *ends, size})):
        run = slice(start + i, start + j)
        if block[i, i]:
            forms.f[:, run] = substitute(field, forms.known[:, run], block[i:j, i:j])
        elif not forms.free(run.start):
            return False
        forms.add(matmul(field, forms.f[:, run], block[i:j, j:]), run.stop)
        if design is not None and not forms.restrict_to(design, run.stop):
            return False
    return True


def _by_matrices(system: TriangularSystem, f: Array, start: int, stop: int, end: int) -> Array:
    """What one block of coefficients contributes to the later equations, up to before `end`."""
    columns = system.columns(start, stop, end)
    return matmul(system.field, f[:, start:stop], columns[:, stop - start :])


def _over(ring: Ring, system: TriangularSystem) -> TriangularSystem:
    """The same system in the arrays of the ring, with its factors worked out once."""
    # In parts, because Python's integers take several times the room of words.
    parts = np.array_split(np.arange(system.k), len(system.a))
    table = np.vstack([ring(system.powers(indices)) for indices in parts])
    return replace(
        system,
        field=ring.field,
        factors=lambda exponents, s: table[exponents - system.origin],
        a_0=ring(system.a_0),
        a=ring(system.a),
    )


class _ByPolynomials:
    """Divide and conquer, unrolled. When a run of 2^n blocks is the first half of one twice as
    long, s products of polynomials give its contribution to the second half."""

    def __init__(self, ring: Ring, system: TriangularSystem) -> None:
        self._ring, self._system = ring, system

    def __call__(self, f: Array, start: int, stop: int) -> Array:
        system, blocks = self._system, stop // (stop - start)
        span = (stop - start) * (blocks & -blocks)
        first, width = stop - span, min(span, system.k - stop)
        # Entry [row, j] is the part of T_j·f that this run of coefficients makes.
        images = self._ring.F.mul(f[:, None, first:stop], system.powers(np.arange(first, stop)).T)
        return self._ring.product(images, system.a[:, None], span, span + width)[:, 0]
