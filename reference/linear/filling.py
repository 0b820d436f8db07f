"""What fills a column, as far as the linear-algebraic decoder needs to know.

`Shifts` is the paper's kind. The later ones are in `interleaved.py` and `derivatives.py`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, ClassVar

import numpy as np

from reference.fields.field import Array
from reference.fields.rings.prime_polynomials import PointTree, Ring
from reference.linear.received import Received
from reference.riemann_roch.functions.function import Function, function_on
from reference.towers.curve import Curve


@dataclass(frozen=True)
class Filling(ABC):
    """There are linear maps T_1, T_2, … such that a column of f falls into *windows*, and each
    window is (T_1·f, T_2·f, …) at one place."""

    curve: Curve
    m: int

    name: ClassVar[str]
    """The value of the key `columns`."""
    has_multiplicities: ClassVar[bool] = False
    """Whether the zeros that a column gives lie at one place, and not at different ones."""

    # Sizes

    @property
    def functions(self) -> int:
        """How many functions make up f. The decoder needs up to so many Q."""
        return 1

    @property
    def depth(self) -> int:
        """The zeros that a zero column gives to each of those functions."""
        return self.m // self.functions

    def width(self, s: int) -> int:
        """The symbols in a window, and so the variables of Q. The members below call it s."""
        return s

    @abstractmethod
    def zeros(self, s: int) -> int:
        """The zeros that one agreeing column gives to Q(T_1·f, …, T_s·f)."""

    # Interpolating

    @abstractmethod
    def windows(self, columns: Array, s: int) -> tuple[Array, Array]:
        """For the windows of these columns: the index of each one's place, and in a row of s, where
        its symbols stand when the columns are written one after another."""

    def conditions(self, received: Received, s: int) -> tuple[Array, Array]:
        """The conditions (6): each one's place, and its s values of Y."""
        places, positions = self.windows(received.columns, s)
        return places, received.symbols.ravel()[positions]

    def times(self, values: Array, y: Array, s: int) -> Array:
        """A·Y at each condition, from the rows of values of several A, and those of one Y."""
        return self.curve.field.unchecked.mul(values, y)

    @abstractmethod
    def on_the_line(self, ring: Ring, points: Array, symbols: Array, s: int) -> tuple[Array, Array]:
        """The conditions for one candidate in each of some columns, over a prime field: points α
        and a row for each polynomial Y_j, such that Π(x − α) must divide A_0 + Σ A_j·Y_j."""

    # Solving

    @abstractmethod
    def images(self, f: Any, s: int) -> list[Function]:
        """T_1·f, …, T_s·f, for a user's f."""

    def equation(self, expansions: Array, terms: int) -> Array:
        """Series a_0, …, a_s such that Q(T_1·f, …) = 0 implies a_0 + Σ a_j·T_j·f = 0, where T_j
        acts by its `factors`. `expansions[n, j]` is that of A_j in Q number n, and `terms`
        coefficients of each function are wanted."""
        return np.asarray(expansions[0])

    @abstractmethod
    def factors(self, exponents: Array, s: int) -> Array:
        """Entry [i, j − 1] is what T_j multiplies t^n by, for n = exponents[i]."""

    @property
    @abstractmethod
    def period(self) -> int:
        """That of `factors`, in the exponent."""


class Shifts(Filling):
    """The paper's columns: f at P, P^σ, …, P^(σ^(m−1)). So T_j·f = f^(σ^−(j−1))."""

    name = "folded"

    def zeros(self, s: int) -> int:
        return self.m - s + 1

    def windows(self, columns: Array, s: int) -> tuple[Array, Array]:
        """(6) and (9) misprint some indices; these are as in the proof of Lemma 3.6."""
        starts = np.arange(self.zeros(s))
        places = self.m * columns[:, None] + starts
        positions = self.m * np.arange(len(columns))[:, None] + starts
        return places.ravel(), positions.reshape(-1, 1) + np.arange(s)

    def on_the_line(self, ring: Ring, points: Array, symbols: Array, s: int) -> tuple[Array, Array]:
        """If Y(x) takes the received values, these are Y(x), Y(γx), …, Y(γ^(s−1)·x)."""
        Y = PointTree(ring, points.ravel()).interpolate(symbols.ravel())
        scales = ring.F.power(ring.field.gamma, np.arange(points.size))
        shifts = accumulate([scales] * (s - 1), ring.F.mul, initial=Y)
        return points[:, : self.zeros(s)].ravel(), np.stack(list(shifts))

    def images(self, f: Any, s: int) -> list[Function]:
        return [function_on(self.curve, f).sigma(-j) for j in range(s)]

    def factors(self, exponents: Array, s: int) -> Array:
        F = self.curve.field.unchecked
        ratios = F.power(self.curve.automorphism.xi, exponents)
        powers = accumulate([ratios] * (s - 1), F.mul, initial=np.ones_like(ratios))
        return np.stack(list(powers), axis=1)

    @property
    def period(self) -> int:
        return self.curve.automorphism.order
