"""The field GF(q), acting on numpy arrays of labels."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import flint
import numpy as np
from numpy.typing import ArrayLike, NDArray

from reference import limits
from reference.errors import InputError, integer, shown
from reference.fields.printing import call_text, format_polynomial

Array = NDArray[Any]


def prime_factors(n: int) -> list[int]:
    """The distinct primes that divide n."""
    return [int(prime) for prime, _ in flint.fmpz(n).factor()]


def is_prime_power(n: int) -> bool:
    """Whether n = p^d for a prime p and d ≥ 1."""
    return n > 1 and len(prime_factors(n)) == 1


def require_prime_power(name: str, value: int, largest: int) -> int:
    """`value`, once it is known to be a prime power no greater than `largest`."""
    n = integer(name, value, 2)
    limits.require(n, largest, f"{name} is {{}}", "fields have at most 65,536 elements")
    if not is_prime_power(n):
        below = next(c for c in range(n, 1, -1) if is_prime_power(c))
        above = next(c for c in range(n, 2 * n) if is_prime_power(c))
        raise InputError(f"{name} = {n} is not a prime power; the nearest are {below} and {above}.")
    return n


def is_irreducible(polynomial: flint.nmod_poly) -> bool:
    """Whether a polynomial of positive degree is irreducible over F_p."""
    return [power for _, power in polynomial.factor()[1]] == [1]


def checked_rng(rng: object) -> np.random.Generator:
    """`rng`, once it is known to be a generator."""
    if not isinstance(rng, np.random.Generator):
        raise InputError(f"rng must be numpy.random.default_rng(seed), not {shown(rng)}.")
    return rng


class FiniteField:
    """GF(p^d) = F_p[a]/(modulus), in which Σ c_i a^i has the label Σ c_i p^i.

    The modulus (constant term first) defaults to the Conway polynomial and γ to the primitive
    element with the least label. Arithmetic takes labels, or arrays of them, and broadcasts. For
    speed it does not check that they are labels. Results are numpy arrays of uint8 or uint16, so
    take `int` of one before doing integer arithmetic with it. The attributes are `q`, `p`, `d`,
    `modulus` and `gamma`.

    >>> F = FiniteField(16)
    >>> F.modulus, F.gamma
    ((1, 1, 0, 0, 1), 2)
    >>> F.mul(2, [8, 9]).tolist()
    [3, 1]
    >>> F.format(11)
    'a^3 + a + 1'
    """

    def __init__(
        self, q: int, modulus: Sequence[int] | None = None, gamma: int | None = None
    ) -> None:
        self.q = require_prime_power("q", q, limits.FIELD_SIZE)
        ((p, d),) = flint.fmpz(self.q).factor()
        self.p, self.d = int(p), int(d)
        self.dtype: type[np.unsignedinteger[Any]] = np.uint8 if self.q <= 256 else np.uint16
        self.modulus = self.conway_polynomial if modulus is None else self._checked(modulus)
        self.gamma = self.least_primitive if gamma is None else integer("gamma", gamma)
        if not self.is_primitive(self.gamma):
            raise InputError(
                f"gamma = {shown(self.gamma)} is not the label of a primitive element of "
                f"GF({self.q}); the least one is {self.least_primitive}."
            )

    @cached_property
    def conway_polynomial(self) -> tuple[int, ...]:
        """The default modulus. In degree 1 it is x − g, for the least primitive root g."""
        p = self.p
        if self.d > 1:
            return tuple(int(c) for c in flint.fq_default_ctx(p, self.d).modulus().coeffs())
        cofactors = [(p - 1) // prime for prime in prime_factors(p - 1)]
        root = next(g for g in range(1, p) if all(pow(g, n, p) != 1 for n in cofactors))
        return (p - root, 1)

    def _checked(self, modulus: Sequence[int]) -> tuple[int, ...]:
        default = f"the default is {list(self.conway_polynomial)}"
        if isinstance(modulus, np.ndarray):
            modulus = modulus.tolist()
        if not isinstance(modulus, list | tuple):
            raise InputError(f"modulus must be a list of coefficients, constant first; {default}.")
        given = [integer("a coefficient of the modulus", c) for c in modulus]
        if len(given) != self.d + 1 or given[-1] != 1 or not all(0 <= c < self.p for c in given):
            raise InputError(
                f"A modulus for GF({self.q}) has {self.d + 1} coefficients from 0 to "
                f"{self.p - 1}, constant first and ending in 1, unlike {shown(given)}; {default}."
            )
        if not is_irreducible(flint.nmod_poly(given, self.p)):
            raise InputError(f"The modulus {given} is reducible over F_{self.p}; {default}.")
        return tuple(given)

    def _polynomial(self, label: int) -> flint.nmod_poly:
        return flint.nmod_poly([label // self.p**i % self.p for i in range(self.d)], self.p)

    def is_primitive(self, label: int) -> bool:
        """Whether the element with this label generates the multiplicative group."""
        if not 0 < label < self.q:
            return False
        element, modulus = self._polynomial(label), flint.nmod_poly(list(self.modulus), self.p)
        cofactors = [(self.q - 1) // prime for prime in prime_factors(self.q - 1)]
        return not any(element.pow_mod(n, modulus).is_one() for n in cofactors)

    @cached_property
    def least_primitive(self) -> int:
        """The default γ."""
        return next(label for label in range(1, self.q) if self.is_primitive(label))

    @cached_property
    def exp(self) -> Array:
        """The table n ↦ γ^n for two periods, then zeros, so that products need no reduction."""
        p, d, n = self.p, self.d, self.q - 1
        modulus = flint.nmod_poly(list(self.modulus), p)
        powers, factor = np.eye(1, d, dtype=np.int64), self._polynomial(self.gamma)
        while len(powers) < n:
            # Multiplication by γ^len(powers) is F_p-linear, and doubles the table.
            images = [factor.left_shift(i) % modulus for i in range(d)]
            matrix = np.array([[int(image[j]) for j in range(d)] for image in images])
            powers = np.vstack([powers, powers @ matrix % p])
            factor = factor * factor % modulus
        period = self.from_digits(powers[:n])
        return np.concatenate([period, period, np.zeros(2 * n + 1, self.dtype)])

    @cached_property
    def log(self) -> Array:
        """The table label ↦ log to base γ. The entry for 0 points into the zeros of `exp`."""
        n = self.q - 1
        table = np.full(self.q, 2 * n, np.intp)
        table[self.exp[:n]] = np.arange(n)
        return table

    @cached_property
    def _digit_table(self) -> Array:
        table = np.arange(self.q)[:, None] // self.p ** np.arange(self.d) % self.p
        return table.astype(self.dtype)

    @cached_property
    def _addition_tables(self) -> tuple[Array, Array]:
        # Digits written in base 2p − 1 add without carries.
        base = 2 * self.p - 1
        spread = self._digit_table @ base ** np.arange(self.d)
        collect: Array = np.zeros(1, self.dtype)
        for i in range(self.d):
            digit = (np.arange(base) % self.p * self.p**i).astype(self.dtype)
            collect = (digit[:, None] + collect).ravel()
        return spread, collect

    @cached_property
    def _negatives(self) -> Array:
        return self.mul(self.p - 1, np.arange(self.q))

    def digits(self, x: ArrayLike) -> Array:
        """The coordinates over F_p, along a new last axis."""
        return self._digit_table.take(np.asarray(x), axis=0)

    def from_digits(self, digits: Array) -> Array:
        """The labels of the elements whose coordinates lie along the last axis."""
        total = digits[..., -1].astype(self.dtype)
        for i in reversed(range(self.d - 1)):
            total = total * self.dtype(self.p) + digits[..., i].astype(self.dtype)
        return total

    def zeros(self, *shape: int) -> Array:
        """An array of zeros."""
        return np.zeros(shape, self.dtype)

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x + y."""
        if self.p == 2:
            return np.asarray(np.asarray(x, self.dtype) ^ np.asarray(y, self.dtype))
        if self.d == 1:
            total = np.add(x, y, dtype=np.uint32, casting="unsafe")
            # Below p the difference wraps round, and the sum itself is the smaller.
            return np.asarray(np.minimum(total, np.subtract(total, self.p)), self.dtype)
        spread, collect = self._addition_tables
        return np.asarray(collect.take(spread.take(np.asarray(x)) + spread.take(np.asarray(y))))

    def neg(self, x: ArrayLike) -> Array:
        """−x."""
        if self.p == 2:
            return np.asarray(x, self.dtype)
        return np.asarray(self._negatives.take(np.asarray(x)))

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x − y."""
        return self.add(x, self.neg(y))

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x · y."""
        log = self.log
        return np.asarray(self.exp.take(log.take(np.asarray(x)) + log.take(np.asarray(y))))

    def inv(self, x: ArrayLike) -> Array:
        """1/x, for x ≠ 0."""
        if not np.all(np.asarray(x)):
            raise InputError("0 has no inverse; divide by a nonzero element.")
        return np.asarray(self.exp.take(self.q - 1 - self.log.take(np.asarray(x))))

    def div(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x/y, for y ≠ 0."""
        return self.mul(x, self.inv(y))

    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        """x^n, with 0^0 = 1. A negative exponent needs x ≠ 0."""
        base, exponent = np.asarray(x), np.asarray(n, np.int64)
        result = self.exp.take(self.log.take(base) * (exponent % (self.q - 1)) % (self.q - 1))
        if base.all():
            return np.asarray(result)
        self.inv(np.where(exponent < 0, base, 1))
        return np.where((base == 0) & (exponent != 0), self.dtype(0), result)

    def sum(self, x: Array, axis: int = 0) -> Array:
        """The sum along an axis."""
        if self.p == 2:
            return np.asarray(np.bitwise_xor.reduce(x, axis=axis), self.dtype)
        return self.from_digits(self.digits(x).sum(axis % x.ndim, np.int64) % self.p)

    def random(self, rng: np.random.Generator, *shape: int) -> Array:
        """Uniformly random labels."""
        return checked_rng(rng).integers(0, self.q, shape)

    def labels(self, values: Any, what: str) -> Array:
        """`values` as an array of labels, or an InputError that names the first bad entry."""
        if np.any(getattr(values, "mask", False)):
            raise InputError(f"Masked entries in {what} are not read; an erased column is None.")
        if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
            array = np.asarray(values)
            good = (array >= 0) & (array < self.q)
        else:
            try:
                array = np.array(values, dtype=object)
            except ValueError:
                raise InputError(f"The rows of {what} must all have one length.") from None
            good = np.array([self._is_label(x) for x in array.flat], bool).reshape(array.shape)
        if not good.all():
            index = tuple(np.argwhere(~good)[0].tolist())
            where = f" at index {list(index)}" if index else ""
            raise InputError(
                f"Found {shown(array.item(index))}{where} in {what}, where a label of "
                f"GF({self.q}), an integer from 0 to {self.q - 1}, is needed."
            )
        return array.astype(self.dtype)

    def _is_label(self, x: object) -> bool:
        return isinstance(x, int | np.integer) and not isinstance(x, bool) and 0 <= int(x) < self.q

    def format(self, label: int) -> str:
        """An element as a polynomial in a."""
        return format_polynomial([str(c) for c in self.digits(label)], "a")

    def _key(self) -> tuple[int, tuple[int, ...], int]:
        return self.q, self.modulus, self.gamma

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FiniteField) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return FiniteField, self._key()

    def choices(self) -> dict[str, Any]:
        """The modulus and γ, where they are not the defaults."""
        chosen: dict[str, Any] = {}
        if self.modulus != self.conway_polynomial:
            chosen["modulus"] = list(self.modulus)
        if self.gamma != self.least_primitive:
            chosen["gamma"] = self.gamma
        return chosen

    def __repr__(self) -> str:
        return call_text("FiniteField", {"q": self.q, **self.choices()})
