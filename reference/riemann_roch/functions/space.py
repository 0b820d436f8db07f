"""Riemann–Roch spaces L(G), and for L(lP∞) the maps ev and κ."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, overload

from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, exact_integer, integer
from reference.fields.arrays import pad
from reference.fields.field import Array
from reference.fields.printing import latex
from reference.progress import Progress, as_callback
from reference.riemann_roch.divisors.basis import DivisorBasis, basis_of
from reference.riemann_roch.divisors.divisor import INFINITY, Divisor, Place, divisor_on
from reference.riemann_roch.divisors.fractions import Fractions
from reference.riemann_roch.expansions.maps import RowMap, function_map
from reference.riemann_roch.functions.element import FieldElement
from reference.riemann_roch.functions.function import Function, Quotient, function_on
from reference.towers.curve import Curve, checked_curve


class RiemannRochSpace:
    """$L(G)$, the functions $f$ with $(f) + G ≥ 0$. `l` is a divisor $G$, or any integer for
    $G = lP_∞$.

    Its members are of the class `Function` if $G$ is a multiple of $P_∞$, and otherwise `Quotient`.
    It has the attributes `tower`, `divisor`, `pole_orders` and `l`, the coefficient of $P_∞$. It
    answers `f in space`.

    >>> from reference import HermitianTower, Place
    >>> tower = HermitianTower(r=2, e=2)
    >>> L = RiemannRochSpace(tower, 4)
    >>> L.pole_orders, list(L.basis)
    ([0, 2, 3, 4], [1, x_1, x_2, x_1^2])
    >>> L.k, L.kappa([1, 0, 2]), L.ev(L.kappa([1, 0, 2])).tolist()
    (3, a*x_1^2 + 1, [1, 0, 2])
    >>> RiemannRochSpace(tower, Place.infinity(tower) + Place(tower, (0, 1))).basis
    [1, x_2/x_1]
    """

    def __init__(
        self, tower: Curve, l: int | Divisor | Place, *, progress: Progress | bool | None = None
    ) -> None:
        self.tower, report = checked_curve(tower), as_callback(progress)
        name = "l, unless it is a Divisor,"
        given = l if isinstance(l, Divisor | Place) else integer(name, l) * Place.infinity(tower)
        self.divisor = divisor_on(tower, given)
        self.l, self._general = self.divisor[INFINITY], None
        if any(P.coordinates for P in self.divisor.support):
            self._general = basis_of(self.divisor, report)
            self._orders = self._general.pole_orders
        else:
            limits.require(self.l, limits.POLE_ORDER, "l is {}", "choose a lower pole order")
            self._orders = tower.generators(report).orders(self.l)

    @property
    def pole_orders(self) -> list[int]:
        """The pole orders of the basis at P∞, ascending; negative for a zero there."""
        return list(self._orders.tolist())

    @property
    def dimension(self) -> int:
        """$ℓ(G)$, counted from the basis."""
        return len(self._orders)

    @property
    def basis(self) -> Sequence[Any]:
        """One function of each pole order, ascending. Each is built when it is asked for."""
        return _Basis(self._of_pole_order, self.pole_orders)

    def _of_pole_order(self, n: int) -> FieldElement:
        if (general := self._general) is None:
            return Function.of_pole_order(self.tower, n)
        return self._over_the_denominator(general, general.numerator(n))

    def _over_the_denominator(
        self, general: DivisorBasis | Fractions, numerator: Array
    ) -> Quotient:
        return Quotient(Function(self.tower, numerator), Function(self.tower, general.denominator))

    def combination(self, coordinates: ArrayLike) -> Any:
        """The function with these coordinates in `basis`."""
        given = self.tower.field.labels(coordinates, "the coordinates")
        if given.shape != (self.dimension,):
            raise InputError(f"{self!r} needs a list of {self.dimension} coordinates.")
        if (general := self._general) is not None:
            return self._over_the_denominator(general, general.combination(given))
        coefficients = self.tower.field.zeros(max(self.l + 1, 0))
        scales = self.tower.generators().scales(self._orders)
        coefficients[self._orders] = self.tower.field.unchecked.mul(given, scales)
        return Function(self.tower, coefficients)

    def __contains__(self, f: object) -> bool:
        if (label := exact_integer(f)) is not None and 0 <= label < self.tower.q:
            f = Function(self.tower, [label])
        if not isinstance(f, FieldElement) or f.tower != self.tower:
            return False
        if isinstance(f, Function) or not f:
            return all(
                f.valuation(P) >= -self.divisor[P] for P in [INFINITY, *self.divisor.support]
            )
        found, _, poles_elsewhere = f.partial_divisor()
        return not poles_elsewhere and found + self.divisor >= 0

    @property
    def k(self) -> int:
        """$l − 2g + 1$, the length of the messages that `ev` and `kappa` work with."""
        if self._general is not None:
            raise InputError(f"ev and κ are defined on L(lP∞) only, and G is {self.divisor!r}.")
        k = self.l - 2 * self.tower.genus + 1
        if k < 1:
            raise InputError(f"ev and κ need l ≥ 2g = {2 * self.tower.genus}, not l = {self.l}.")
        return k

    def ev(self, f: Function) -> Array:
        """$(f_0, …, f_{k−1})$, the start of the local expansion (Claims 3.3 and 6.3)."""
        return function_on(self.tower, f).expand(self.k, self.l)

    @cached_property
    def _function_map(self) -> RowMap:
        return function_map(self.tower, self.l)

    def kappa(self, message: ArrayLike) -> Function:
        """The image of a message under $κ$, a linear right inverse of `ev` (Claims 3.4 and 6.4).

        The paper allows any. This one sends unit vector $j$ to row $j$ of the reduced row echelon
        form of the expansions $f_0, …, f_l$ of a basis.
        """
        given = self.tower.field.labels(message, "the message")
        if given.shape != (self.k,):
            raise InputError(f"κ takes a list of {self.k} labels, not shape {given.shape}.")
        padded = pad(given, (0, self.l + 1 - self.k))
        return Function(self.tower, self._function_map(padded[None])[0])

    def __repr__(self) -> str:
        return f"RiemannRochSpace({self.tower!r}, {self.divisor if self._general else self.l!r})"

    def _repr_latex_(self) -> str:
        G = latex(repr(self.divisor)) if self._general else f"{self.l}P∞"
        return rf"$\mathcal{{L}}({G}),\quad \dim = {self.dimension}$".replace("∞", r"_\infty")


class _Basis(Sequence[FieldElement]):
    def __init__(self, make: Callable[[int], FieldElement], orders: list[int]) -> None:
        self._make, self._orders = make, orders

    def __len__(self) -> int:
        return len(self._orders)

    @overload
    def __getitem__(self, index: int) -> FieldElement: ...

    @overload
    def __getitem__(self, index: slice) -> list[FieldElement]: ...

    def __getitem__(self, index: int | slice) -> FieldElement | list[FieldElement]:
        if isinstance(index, slice):
            return [self._make(n) for n in self._orders[index]]
        return self._make(self._orders[index])

    def __repr__(self) -> str:
        more = f", … {len(self) - 12} more" if len(self) > 12 else ""
        return f"[{', '.join(map(repr, self[:12]))}{more}]"
