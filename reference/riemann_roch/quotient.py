"""Any element of the function field, as a quotient of two functions whose only pole is P∞."""

from __future__ import annotations

import numpy as np

from reference.errors import InputError, integer
from reference.fields import polynomials
from reference.fields.arithmetic import pad
from reference.fields.field import Array
from reference.fields.printing import abridged, format_quotient, latex
from reference.riemann_roch.divisor import Place
from reference.riemann_roch.element import FieldElement
from reference.riemann_roch.expansions import function_map, require_invertible
from reference.riemann_roch.function import Function
from reference.riemann_roch.ring import generators
from reference.towers.base import Tower, checked_tower
from reference.towers.garcia_stichtenoth import GarciaStichtenothTower


class Quotient(FieldElement):
    """f/g, as the operator / makes it. It has the attributes `tower`, `numerator` and
    `denominator`, which need not be in lowest terms, and the arithmetic of a field. It cannot be
    hashed.

    >>> from reference import Function, HermitianTower
    >>> tower = HermitianTower(r=2, e=2)
    >>> x, y = Function.coordinate(tower, 1), Function.coordinate(tower, 2)
    >>> (y / x).divisor()
    -P∞ + 2*P(0, 0) - P(0, 1)
    >>> (x**3 / y)((0, 0)), x**3 / y == y + 1
    (1, True)
    """

    def __init__(self, numerator: Function, denominator: Function) -> None:
        if not isinstance(numerator, Function):
            raise InputError("A numerator is a Function; for anything else, use the operator /.")
        self.tower, self.numerator = numerator.tower, numerator
        self.denominator = numerator._operand(denominator)
        if not self.denominator:
            raise InputError("Division by the zero function.")

    @classmethod
    def coordinate(cls, tower: Tower, i: int) -> Quotient:
        """x_i, on any tower."""
        i = checked_tower(tower).checked_index(i)
        if i == 1 or not isinstance(tower, GarciaStichtenothTower):
            return Function.coordinate(tower, i) / 1
        # Away from P∞, x_i has poles only where x_1^r + x_1 = 0, and this has enough zeros there.
        x_1, r = Function.coordinate(tower, 1), tower.r
        bottom = (x_1 ** (r - 1) + 1) * x_1 ** (r ** (i - 3) if i > 2 else 0)
        l = bottom.pole_order + tower.coordinate_pole_orders[i - 1]
        require_invertible(tower, l)
        x_i = tower.expand_coordinate(i, l + 1)[1].astype(tower.field.dtype)
        series = polynomials.multiply(tower.field, x_i, bottom.expand(l + 1))
        return cls(Function(tower, function_map(tower, l)(series[None, : l + 1])[0]), bottom)

    def _fraction(self) -> tuple[Array, Array]:
        return self.numerator.coefficients, self.denominator.coefficients

    def _values(self, places: Array) -> Array:
        top, bottom = self.numerator._values(places), self.denominator._values(places)
        values = self.tower.field.unchecked.div(top, np.where(bottom == 0, 1, bottom))
        for i in np.flatnonzero(bottom == 0):
            values[i] = self._value_at(Place(self.tower, places[i]))
        return values

    def sigma(self, power: int = 1) -> Quotient:
        """The image of f under σ, applied `power` times."""
        return Quotient(self.numerator.sigma(power), self.denominator.sigma(power))

    def _operand(self, other: object) -> Quotient:
        """Over this one's tower."""
        top, bottom = (
            (other.numerator, other.denominator) if isinstance(other, Quotient) else (other, 1)
        )
        return Quotient(self.numerator._operand(top), self.numerator._operand(bottom))

    def __add__(self, other: FieldElement | int) -> Quotient:
        f, g = self, self._operand(other)
        if f.denominator == g.denominator:
            return Quotient(f.numerator + g.numerator, f.denominator)
        top = f.numerator * g.denominator + g.numerator * f.denominator
        return Quotient(top, f.denominator * g.denominator)

    __radd__ = __add__

    def __neg__(self) -> Quotient:
        return Quotient(-self.numerator, self.denominator)

    def __sub__(self, other: FieldElement | int) -> Quotient:
        return self + -self._operand(other)

    def __rsub__(self, other: FieldElement | int) -> Quotient:
        return -self + other

    def __mul__(self, other: FieldElement | int) -> Quotient:
        g = self._operand(other)
        return Quotient(self.numerator * g.numerator, self.denominator * g.denominator)

    __rmul__ = __mul__

    def __truediv__(self, other: FieldElement | int) -> Quotient:
        return self * self._operand(other) ** -1

    def __rtruediv__(self, other: FieldElement | int) -> Quotient:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Quotient:
        n, f, g = integer("The exponent", exponent), self.numerator, self.denominator
        return Quotient(f**n, g**n) if n >= 0 else Quotient(g**-n, f**-n)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        try:
            return not self - self._operand(other)
        except InputError:
            return NotImplemented

    def _cancelled(self) -> list[Function]:
        """Numerator and denominator without a common polynomial in x_1, the latter with 1 first."""
        basis, field, parts = generators(self.tower), self.tower.field, self._fraction()
        l = max(map(len, parts)) - 1
        rows = np.vstack([pad(part, (0, l + 1 - len(part))) for part in parts])
        A = basis.split(field.unchecked.div(rows, parts[1][-1]))
        coprime = polynomials.without_common_factor(field, A.reshape(-1, A.shape[2]))
        return [Function(self.tower, row) for row in basis.join(coprime.reshape(A.shape), l)]

    def __str__(self) -> str:
        return format_quotient(*map(str, self._cancelled()))

    def abridged(self, width: int = 200) -> str:
        """As `str`, with the middle left out beyond `width` characters."""
        width = integer("width", width, 0)
        return abridged(format_quotient(*(h.abridged(width) for h in self._cancelled())), width)

    def __repr__(self) -> str:
        return self.abridged()

    def _repr_latex_(self) -> str:
        top, bottom = (latex(h.abridged(200)) for h in self._cancelled())
        return f"${top}$" if bottom == "1" else rf"$\frac{{{top}}}{{{bottom}}}$"
