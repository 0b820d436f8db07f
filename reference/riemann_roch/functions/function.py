"""Functions whose only pole is P∞, and their quotients. Each is defined by the other."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, exact_integer, integer, shown
from reference.fields.arrays import pad
from reference.fields.field import Array
from reference.fields.printing import (
    abridged,
    format_power,
    format_product,
    format_quotient,
    format_sum,
    latex,
)
from reference.fields.rings import polynomials
from reference.riemann_roch.divisors.divisor import known_place
from reference.riemann_roch.expansions.maps import expansion_map, function_map, require_invertible
from reference.riemann_roch.functions.element import FieldElement
from reference.riemann_roch.values.evaluation import Evaluator
from reference.towers.curve import Curve, checked_curve


class Function(FieldElement):
    """A function with no pole but $P_∞$: add, multiply, evaluate, expand, apply $σ$ and print it.
    Dividing gives a `Quotient`.

    `coefficients[n]` multiplies the basis function of pole order $n$. An integer in arithmetic is
    the constant with that label, so over $𝔽_{16}$ ``2 * f`` is $a·f$ and not 0; $−n$ is the
    negative of that constant.

    >>> from reference import HermitianTower
    >>> tower = HermitianTower(r=2, e=2)
    >>> x, y = Function.coordinate(tower, 1), Function.coordinate(tower, 2)
    >>> y * y
    x_1^3 + x_2
    >>> f = 2 * x + y
    >>> f.pole_order, f((1, 2)), f.expand(7).tolist()
    (3, 0, [0, 2, 0, 1, 0, 0, 1])
    >>> f.sigma()
    x_2 + (a + 1)*x_1
    """

    def __init__(self, tower: Curve, coefficients: ArrayLike) -> None:
        self.tower = checked_curve(tower)
        given = tower.field.labels(coefficients, "the coefficients")
        if given.ndim != 1:
            raise InputError("The coefficients of a function are a flat list, by pole order.")
        support = np.flatnonzero(given)
        gaps = support[tower.generators().locate(support)[0] < 0]
        if len(gaps):
            raise InputError(f"No function has pole order {gaps[0]}; that coefficient must be 0.")
        self.coefficients = given[: support[-1] + 1 if len(support) else 0]
        self.coefficients.flags.writeable = False

    @classmethod
    def of_pole_order(cls, tower: Curve, n: int) -> Function:
        """The basis function with pole order $n$."""
        n = integer("n", n, 0)
        limits.require(n, limits.POLE_ORDER, "The pole order is {}", "lower it")
        coefficients = checked_curve(tower).field.zeros(n + 1)
        coefficients[n] = tower.generators().scales(np.array([n]))[0] or 1
        return cls(tower, coefficients)

    @classmethod
    def coordinate(cls, tower: Curve, i: int) -> Function:
        """$x_i$. On the Garcia–Stichtenoth tower only $x_1$ is free of other poles."""
        i = checked_curve(tower).checked_index(i)
        numerator, denominator = tower.coordinate_fraction(i)
        if numerator is None or len(denominator) > 1:
            raise InputError(
                f"{tower.variables[i - 1]} has poles other than P∞ on {tower!r}; take "
                "Quotient.coordinate, or a function from RiemannRochSpace(tower, l).basis."
            )
        return cls(tower, numerator)

    @property
    def pole_order(self) -> int:
        """$−ν_{P_∞}(f)$, and $−1$ for the zero function."""
        return len(self.coefficients) - 1

    def padded(self, l: int) -> Array:
        """The l + 1 coefficients of f as an element of L(lP∞)."""
        l = integer("l", l)
        if self and self.pole_order > l:
            raise InputError(
                f"A function of pole order {self.pole_order} is not in L({shown(l)}·P∞); "
                f"l must be at least {self.pole_order}."
            )
        limits.require(l, limits.POLE_ORDER, "The pole order is {}", "choose a lower one")
        result = self.tower.field.zeros(max(l + 1, 0))
        result[: len(self.coefficients)] = self.coefficients
        return result

    def _fraction(self) -> tuple[Array, Array]:
        return self.coefficients, np.ones(1, self.tower.field.dtype)

    def _values(self, places: Array) -> Array:
        if not self or not len(places):
            return self.tower.field.zeros(len(places))
        return np.asarray(
            Evaluator(self.tower, places, self.pole_order)(self.coefficients[None])[0]
        )

    def expand(self, terms: int, l: int | None = None) -> Array:
        """The first `terms` of $f_0, f_1, …$, where $f = ∑ f_j x_1^j$ at $P_0$ or
        $f = T^{−l} ∑ f_j T^j$ at $P_∞$.

        $l$ defaults to the pole order, and matters only at $P_∞$.
        """
        terms = integer("terms", terms, 0)
        l = self.pole_order if l is None else integer("l", l)
        row = self.padded(l)
        limits.require(terms, limits.POLE_ORDER + 1, "The expansion has {} terms", "ask for fewer")
        if not self or terms == 0:
            return self.tower.field.wide(self.tower.field.zeros(terms))
        return self.tower.field.wide(expansion_map(self.tower, l, terms)(row[None])[0])

    def sigma(self, power: int = 1) -> Function:
        """The image of $f$ under $σ$, applied `power` times. $σ$ divides the local parameter by
        $ξ$, and scales each basis function."""
        valuations = self.tower.generators().valuations_of(np.arange(len(self.coefficients)))
        factors = self.tower.automorphism.factors(valuations, integer("power", power))
        return Function(self.tower, self.tower.field.unchecked.mul(self.coefficients, factors))

    def _operand(self, other: object) -> Function:
        if isinstance(other, Function):
            return function_on(self.tower, other)
        if (number := exact_integer(other) or 0) < 0:
            return -self._operand(-number)
        return Function(self.tower, [self.tower.field.label(other, "a constant")])

    def __add__(self, other: Function | int) -> Function:
        if isinstance(other, Quotient):
            return NotImplemented
        other = self._operand(other)
        l = max(self.pole_order, other.pole_order)
        return Function(self.tower, self.tower.field.unchecked.add(self.padded(l), other.padded(l)))

    __radd__ = __add__

    def __neg__(self) -> Function:
        return Function(self.tower, self.tower.field.unchecked.neg(self.coefficients))

    def __sub__(self, other: Function | int) -> Function:
        if isinstance(other, Quotient):
            return NotImplemented
        return self + -self._operand(other)

    def __rsub__(self, other: int) -> Function:
        return -self + other

    def __mul__(self, other: Function | int) -> Function:
        """The product, recovered from the product of the two expansions."""
        if isinstance(other, Quotient):
            return NotImplemented
        tower = self.tower
        f, g = sorted((self, self._operand(other)), key=lambda h: h.pole_order)
        if f.pole_order <= 0:
            return Function(tower, tower.field.unchecked.mul(f.padded(0), g.coefficients))
        l = f.pole_order + g.pole_order
        require_invertible(tower, l)
        series = polynomials.multiply(tower.field, f.expand(l + 1), g.expand(l + 1))
        return Function(tower, function_map(tower, l)(series[None, : l + 1])[0])

    __rmul__ = __mul__

    def __truediv__(self, other: FieldElement | int) -> Quotient:
        return Quotient(self, self._operand(1)) / other

    def __rtruediv__(self, other: int) -> Quotient:
        return self._operand(other) / self

    def __pow__(self, exponent: int) -> Any:
        """A Function, or for a negative exponent a Quotient."""
        if (exponent := integer("The exponent", exponent)) < 0:
            return 1 / self**-exponent
        require_invertible(self.tower, max(self.pole_order, 0) * exponent)
        result = Function(self.tower, [1])
        for bit in bin(exponent)[2:]:
            result = result * result * (self if bit == "1" else 1)
        return result

    def __bool__(self) -> bool:
        return bool(len(self.coefficients))

    def __eq__(self, other: object) -> bool:
        try:
            return np.array_equal(self.coefficients, self._operand(other).coefficients)
        except InputError:
            return NotImplemented

    def __hash__(self) -> int:
        if self.pole_order <= 0:
            return hash(int(self.padded(0)[0]))
        return hash((self.tower, self.tower.field.unchecked.key(self.coefficients)))

    def _terms(self, orders: Array, labels: bool = False) -> list[str]:
        basis, field, x_1 = self.tower.generators(), self.tower.field, self.tower.abscissa
        scalars = field.unchecked.div(self.coefficients[orders], basis.scales(orders))
        a, j = basis.locate(orders)
        formulas = {i: basis.formula(i) for i in set(j.tolist())}
        return [
            format_product(
                [str(c) if labels else field.format(c), format_power(x_1, power), formulas[i]]
            )
            for c, power, i in zip(scalars, a.tolist(), j.tolist(), strict=True)
        ]

    def __str__(self) -> str:
        """The whole function in terms of x_1, …, x_e, highest pole order first."""
        return format_sum(self._terms(np.flatnonzero(self.coefficients)[::-1]))

    def abridged(self, width: int = 200, *, labels: bool = False) -> str:
        """As `str`, with the middle left out beyond `width` characters, and with coefficients as
        `labels` if asked."""
        orders, width = np.flatnonzero(self.coefficients)[::-1], integer("width", width, 0)
        if len(orders) > width // 2:
            orders = np.concatenate([orders[: width // 4], orders[-(width // 4) :]])
        return abridged(format_sum(self._terms(orders, labels)), width)

    def __repr__(self) -> str:
        return self.abridged()

    def _repr_latex_(self) -> str:
        return f"${latex(self.abridged(300))}$"


class Quotient(FieldElement):
    """$f/g$, as the operator / makes it. It has the attributes `tower`, `numerator` and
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
    def coordinate(cls, tower: Curve, i: int) -> Quotient:
        """$x_i$, on any tower."""
        top, h = checked_curve(tower).coordinate_fraction(i := tower.checked_index(i))
        bottom = Function(tower, h)
        if top is not None:
            return cls(Function(tower, top), bottom)
        l = bottom.pole_order - tower.expand_coordinate(i, 1)[0]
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
            values[i] = self._value_at(known_place(self.tower, places[i].tolist()))
        return values

    def sigma(self, power: int = 1) -> Quotient:
        """The image of $f$ under $σ$, applied `power` times."""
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
        basis, field, parts = self.tower.generators(), self.tower.field, self._fraction()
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


def function_on(tower: Curve, f: object) -> Function:
    """f, once it is known to be a function on `tower`."""
    if not isinstance(f, Function):
        raise InputError(f"Expected a Function on {tower!r}, not {shown(f)}.")
    if f.tower != tower:
        raise InputError(f"This function belongs to {f.tower!r}; build one on {tower!r} instead.")
    return f
