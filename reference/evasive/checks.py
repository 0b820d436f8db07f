"""Random functions from vectors to a few check symbols."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from reference.evasive.sampling import draw
from reference.fields.extension import ExtensionField, value_at
from reference.fields.field import Array, FiniteField
from reference.fields.library import flint

Symbols = tuple[int, ...]


class Check(ABC):
    """A function from vectors over `field` to `count` symbols."""

    def __init__(self, field: FiniteField, count: int) -> None:
        self.field, self.count = field, count

    @abstractmethod
    def __call__(self, vector: Array) -> Symbols:
        """The check symbols of a vector."""

    def along(self, base: Array, direction: Array) -> Iterator[Symbols]:
        """The check symbols of base + t·direction, for the labels t = 0, 1, …, q − 1."""
        for t in range(self.field.q):
            yield self(self.field.unchecked.add(base, self.field.unchecked.mul(t, direction)))


class HashCheck(Check):
    """SHAKE-256 of a name followed by the vector, two bytes a symbol."""

    def __init__(self, field: FiniteField, count: int, name: bytes) -> None:
        super().__init__(field, count)
        self._name = name

    def __call__(self, vector: Array) -> Symbols:
        data = self._name + vector.astype("<u2").tobytes()
        return tuple(draw(data, self.field.q, self.count).tolist())


class PolynomialCheck(Check):
    """The first symbols of P(ρ(y)), for a uniformly random P of degree at most λ (Fact 4.2)."""

    def __init__(self, extension: ExtensionField, count: int, name: bytes, degree: int) -> None:
        super().__init__(extension.base, count)
        self.extension = extension
        digits = draw(name, self.field.p, (degree + 1) * extension.degree)
        self._coefficients = [extension.element(row) for row in digits.reshape(degree + 1, -1)]
        self._scalars: list[flint.fq_default] = []

    def __call__(self, vector: Array) -> Symbols:
        value = value_at(self._coefficients, self.extension.rho(vector))
        return self.extension.symbols(value, self.count)

    def along(self, base: Array, direction: Array) -> Iterator[Symbols]:
        """On the line z + F_q·u, T^q = A·T + B. So P is first reduced to degree below q."""
        extension, q = self.extension, self.field.q
        z, u = extension.rho(base), extension.rho(direction)
        if u.is_zero():
            yield from [self(base)] * q
            return
        A = u ** (q - 1)
        B = z**q - A * z
        reduced = self._coefficients.copy()
        while len(reduced) > q:
            top = reduced.pop()
            reduced[-q] += B * top
            reduced[-q + 1] += A * top
        self._scalars = self._scalars or [extension.rho(np.array([t])) for t in range(q)]
        for t in self._scalars:
            yield extension.symbols(value_at(reduced, z + t * u), self.count)
