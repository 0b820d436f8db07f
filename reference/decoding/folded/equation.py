"""The polynomial Q, and the equation Q(f, f^(σ⁻¹), …) = 0 in terms of local expansions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from dataclasses import field as attribute
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from reference import limits
from reference.fields.arrays import pad
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.linalg import inverse
from reference.fields.matrices.products import matmul
from reference.fields.printing import format_product, format_sum, latex
from reference.linear.evaluation import FunctionCode
from reference.linear.filling import Filling, Shifts
from reference.riemann_roch.functions.function import Function
from reference.subspaces.periodic import PeriodicSubspace
from reference.towers.curve import Curve
from reference.towers.line import ProjectiveLine


@dataclass(frozen=True)
class InterpolationPolynomial:
    """$Q = A_0 + A_1 Y_1 + ⋯ + A_s Y_s$ of (5), with $A_0 ∈ L((D+l)P_∞)$ and the rest in
    $L(DP_∞)$."""

    A: tuple[Function, ...]
    D: int
    _filling: Filling | None = attribute(default=None, compare=False)

    def __call__(self, f: Any) -> Function:
        """$Q(f, f^{σ^{−1}}, …, f^{σ^{−(s−1)}})$, the left side of (10). A derivative code's $Q$
        puts in the derivatives of $f$ instead, and an interleaved code's takes a list of $m$
        functions."""
        s, curve = len(self.A) - 1, self.A[0].tower
        images = (self._filling or Shifts(curve, s)).images(_carried_over(f, curve), s)
        return sum((A * Y for A, Y in zip(self.A[1:], images, strict=True)), start=self.A[0])

    def _text(self, coefficients: list[str]) -> str:
        return format_sum(
            format_product([A, f"Y_{i}" if i else "1"]) for i, A in enumerate(coefficients)
        )

    def __str__(self) -> str:
        return self._text([str(A) for A in self.A])

    def __repr__(self) -> str:
        return self._text([A.abridged(80) for A in self.A])

    def _repr_latex_(self) -> str:
        return f"${latex(repr(self))}$"


def _carried_over(f: Any, curve: Curve) -> Any:
    """Cosets are decoded on the line with a γ of their own, which has the same polynomials."""
    if not (isinstance(f, Function) and isinstance(curve, ProjectiveLine)):
        return f
    field = curve.field
    same_labels = f.tower.q == field.q and (field.d == 1 or f.tower.field.modulus == field.modulus)
    is_polynomial = isinstance(f.tower, ProjectiveLine) and same_labels
    return Function(curve, f.coefficients) if is_polynomial else f


@dataclass(frozen=True)
class TriangularSystem:
    """The first k coefficient equations (12) and (21).

    Equation d reads Σ_(i ≤ d) B_(d−i)(ξ^(origin+i))·f_i + a_0[d] = 0, where column j of `a`
    holds the coefficients of B_j and `origin` is the exponent that f_0 belongs to. For the whole
    of L(lP∞), k is l + 1 here.
    """

    field: FiniteField
    factors: Callable[[Array, int], Array]
    """`Filling.factors`. On the paper's columns, those of t^n are the powers of ξ^n."""
    period: int
    origin: int
    a_0: Array
    a: Array
    solvable: bool
    """Whether A_0 vanishes as far as the other A_i do. Lemmas 3.7 and 6.5 assume so; if it does
    not, W is empty."""

    @classmethod
    def of(cls, code: FunctionCode, *Qs: InterpolationPolynomial) -> TriangularSystem:
        """Expand the A_i, and divide by the least power of t among A_1, …, A_s. The paper has one
        Q, and the filling makes one equation of several."""
        filling, k = code.filling, code.space.terms
        terms = k // filling.functions
        series = filling.equation(_expansions(code, Qs, terms), terms)
        a_0, a = series[0], series[1:]
        first = int(a.any(axis=0).argmax())
        return cls(
            code.field,
            filling.factors,
            # An order too large to be a length is above k, and then any period from k on will do.
            filling.period if filling.period <= limits.LENGTH else k,
            code.tower.expansion_origin(code.l) * filling.functions,
            a_0[first : first + k],
            a[:, first : first + k],
            not a_0[:first].any(),
        )

    @property
    def k(self) -> int:
        """The number of unknowns, and of equations."""
        return len(self.a_0)

    def powers(self, indices: Array) -> Array:
        """Row i holds what T_1, …, T_s multiply the term of f_(indices[i]) by."""
        return self.factors(self.origin + indices, len(self.a))

    def free_indices(self) -> Array:
        """The d < k with B_0(ξ^(origin+d)) = 0, where equation d does not determine f_d."""
        diagonal = matmul(self.field, self.powers(np.arange(self.k)), self.a[:, :1])
        return np.flatnonzero(diagonal == 0)

    def columns(self, start: int, stop: int, end: int) -> Array:
        """Row i − start: the coefficients of f_i in the equations from `start` to before `end`."""
        count, rest = stop - start, end - start
        values = matmul(self.field, self.powers(np.arange(start, stop)), self.a[:, :rest])
        # Rows read at a stride one shorter come out moved right by their index.
        padded = pad(values, (count, 0)).ravel()[count:]
        return sliding_window_view(padded, rest)[:: rest + count - 1][:count]

    def matrix(self) -> Array:
        """The whole lower triangular matrix. It is block-Toeplitz in blocks of `period`."""
        limits.require(
            self.k**2, limits.ARRAY_ENTRIES, "The system's matrix has {} entries", "use W instead"
        )
        return self.columns(0, self.k, self.k).T.copy()

    def periodic_subspace(self) -> PeriodicSubspace:
        """The (s, period)-periodic set cut out by the equations that do determine their f_d."""
        field, size = self.field, min(self.period, self.k)
        T = np.hstack([self.matrix(), self.a_0[:, None]])
        free = self.free_indices()
        T[free] = 0
        T[free, free] = 1
        block_inverse = inverse(field, T[:size, :size])
        U = pad(block_inverse[:, free[free < size]].T, (0, self.period - size))
        C, v = [], []
        for start in range(0, self.k, size):
            rows = T[start : start + size, [*range(start), self.k]]
            shift = field.unchecked.neg(
                matmul(field, block_inverse[: len(rows), : len(rows)], rows)
            )
            C.append(shift[:, :-1])
            v.append(shift[:, -1])
        return PeriodicSubspace(field, self.period, U, C, v)


def _expansions(code: FunctionCode, Qs: tuple[InterpolationPolynomial, ...], terms: int) -> Array:
    """Entry [n, i] is that of A_i in Q number n. A function has no more zeros than poles, which
    bounds the terms that are lost by dividing a Q, or a determinant of them, by powers of t."""
    D, expand = max(Q.D for Q in Qs), code.space.expand
    terms += D + sum(max(len(A.coefficients) for A in Q.A[1:]) for Q in Qs[1:])
    a = expand(np.stack([A.padded(D) for Q in Qs for A in Q.A[1:]]), terms)
    a_0 = expand(np.stack([Q.A[0].padded(D + code.l) for Q in Qs]), terms)
    return np.concatenate([a_0[:, None], a.reshape(len(Qs), -1, terms)], axis=1)
