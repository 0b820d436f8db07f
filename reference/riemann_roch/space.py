"""Riemann–Roch spaces L(lP∞), with the maps ev and κ."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import overload

from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, integer
from reference.fields.arithmetic import pad
from reference.fields.field import Array
from reference.progress import Progress, as_callback
from reference.riemann_roch.expansions import RowMap, function_map
from reference.riemann_roch.function import Function, function_on
from reference.riemann_roch.ring import generators
from reference.towers.base import Tower


class RiemannRochSpace:
    """L(lP∞), the functions with no pole but P∞ and there one of order at most l. Any l works.

    It has the attributes `tower`, `l` and `pole_orders`, and answers `f in space`.

    >>> from reference import HermitianTower
    >>> L = RiemannRochSpace(HermitianTower(r=2, e=2), 4)
    >>> L.pole_orders, list(L.basis)
    ([0, 2, 3, 4], [1, x_1, x_2, x_1^2])
    >>> L.k, L.kappa([1, 0, 2]), L.ev(L.kappa([1, 0, 2])).tolist()
    (3, a*x_1^2 + 1, [1, 0, 2])
    """

    def __init__(self, tower: Tower, l: int, *, progress: Progress | bool | None = None) -> None:
        self.tower, self.l = tower, integer("l", l)
        limits.require(self.l, limits.POLE_ORDER, "l is {}", "choose a lower pole order")
        self._orders = generators(tower, as_callback(progress)).orders(self.l)

    @property
    def pole_orders(self) -> list[int]:
        """The pole orders of the basis, ascending."""
        return list(self._orders.tolist())

    @property
    def dimension(self) -> int:
        """ℓ(lP∞), counted from the basis."""
        return len(self._orders)

    @property
    def basis(self) -> Sequence[Function]:
        """One function of each pole order, ascending. Each is built when it is asked for."""
        return _Basis(self.tower, self.pole_orders)

    def combination(self, coordinates: ArrayLike) -> Function:
        """The function with these coordinates in `basis`."""
        given = self.tower.field.labels(coordinates, "the coordinates")
        if given.shape != (self.dimension,):
            raise InputError(f"{self!r} needs a list of {self.dimension} coordinates.")
        coefficients = self.tower.field.zeros(max(self.l + 1, 0))
        coefficients[self._orders] = given
        return Function(self.tower, coefficients)

    def __contains__(self, f: object) -> bool:
        return isinstance(f, Function) and f.tower == self.tower and f.pole_order <= max(self.l, -1)

    @property
    def k(self) -> int:
        """l − 2g + 1, the length of the messages that ev and κ work with."""
        k = self.l - 2 * self.tower.genus + 1
        if k < 1:
            raise InputError(f"ev and κ need l ≥ 2g = {2 * self.tower.genus}, not l = {self.l}.")
        return k

    def ev(self, f: Function) -> Array:
        """(f_0, …, f_(k−1)), the start of the local expansion (Claims 3.3 and 6.3)."""
        return function_on(self.tower, f).expand(self.k, self.l)

    @cached_property
    def _function_map(self) -> RowMap:
        return function_map(self.tower, self.l)

    def kappa(self, message: ArrayLike) -> Function:
        """κ(message), a linear right inverse of ev (Claims 3.4 and 6.4).

        The paper allows any. This one sends unit vector j to row j of the reduced row echelon
        form of the expansions f_0, …, f_l of a basis.
        """
        given = self.tower.field.labels(message, "the message")
        if given.shape != (self.k,):
            raise InputError(f"κ takes a list of {self.k} labels, not shape {given.shape}.")
        padded = pad(given, (0, self.l + 1 - self.k))
        return Function(self.tower, self._function_map(padded[None])[0])

    def __repr__(self) -> str:
        return f"RiemannRochSpace({self.tower!r}, {self.l})"

    def _repr_latex_(self) -> str:
        return rf"$\mathcal{{L}}({self.l}P_\infty),\quad \dim = {self.dimension}$"


class _Basis(Sequence[Function]):
    def __init__(self, tower: Tower, orders: list[int]) -> None:
        self._tower, self._orders = tower, orders

    def __len__(self) -> int:
        return len(self._orders)

    @overload
    def __getitem__(self, index: int) -> Function: ...

    @overload
    def __getitem__(self, index: slice) -> list[Function]: ...

    def __getitem__(self, index: int | slice) -> Function | list[Function]:
        if isinstance(index, slice):
            return [Function.of_pole_order(self._tower, n) for n in self._orders[index]]
        return Function.of_pole_order(self._tower, self._orders[index])

    def __repr__(self) -> str:
        more = f", … {len(self) - 12} more" if len(self) > 12 else ""
        return f"[{', '.join(map(repr, self[:12]))}{more}]"
