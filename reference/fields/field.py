"""The field GF(q), acting on numpy arrays of labels."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, integer, shown
from reference.fields.conway import conway_polynomial
from reference.fields.gate import entries, read_integers, read_labels
from reference.fields.library import flint
from reference.fields.printing import call_text, format_polynomial
from reference.fields.tables import Array as Array
from reference.fields.tables import Tables, polynomial_of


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
    element with the least label. Arithmetic takes labels, or arrays of them, and broadcasts.
    Results are numpy arrays of uint8 or uint16, so take `int` of one before doing integer
    arithmetic with it. The attributes are `q`, `p`, `d`, `modulus` and `gamma`.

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
        self.modulus = self.default_modulus if modulus is None else self._checked_modulus(modulus)
        self.gamma = self.least_primitive if gamma is None else self.label(gamma, "gamma")
        if not self.is_primitive(self.gamma):
            raise InputError(
                f"gamma = {shown(self.gamma)} is not the label of a primitive element of "
                f"GF({self.q}); the least one is {self.least_primitive}."
            )
        # The same arithmetic without the checks, for values that have passed `labels`.
        self.unchecked = Tables(self.p, self.modulus, self.gamma)
        self.dtype = self.unchecked.dtype

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x + y."""
        return self.unchecked.add(*self._operands(x, y))

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x − y."""
        return self.unchecked.sub(*self._operands(x, y))

    def neg(self, x: ArrayLike) -> Array:
        """−x."""
        return self.unchecked.neg(self.labels(x, "x"))

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x · y."""
        return self.unchecked.mul(*self._operands(x, y))

    def inv(self, x: ArrayLike) -> Array:
        """1/x, for x ≠ 0."""
        return self.unchecked.inv(_nonzero(self.labels(x, "x")))

    def div(self, x: ArrayLike, y: ArrayLike) -> Array:
        """x/y, for y ≠ 0."""
        x, y = self._operands(x, y)
        return self.unchecked.div(x, _nonzero(y))

    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        """x^n, with 0^0 = 1. A negative exponent needs x ≠ 0."""
        x, n = _broadcastable(self.labels(x, "x"), read_integers(n, "the exponent").astype(object))
        _nonzero(np.where(n < 0, x, 1))
        # x^(q−1) = x^0 except at x = 0, so a nonzero exponent must stay nonzero.
        reduced = np.where(n == 0, 0, np.asarray((n - 1) % (self.q - 1) + 1, object))
        return self.unchecked.power(x, reduced)

    def sum(self, x: ArrayLike, axis: int = 0) -> Array:
        """The sum along an axis."""
        terms = self.labels(x, "x")
        if axis is None:
            terms, axis = terms.ravel(), 0
        if not -terms.ndim <= integer("axis", axis) < terms.ndim:
            raise InputError(f"An array of shape {terms.shape} has no axis {shown(axis)} to sum.")
        return self.unchecked.sum(terms, int(axis))

    def random(self, rng: np.random.Generator, *shape: int) -> Array:
        """Uniformly random labels."""
        return checked_rng(rng).integers(0, self.q, [integer("A size", n, 0) for n in shape])

    def format(self, label: int) -> str:
        """An element as a polynomial in a."""
        digits = self.unchecked.digits(self.label(label, "the element"))
        return format_polynomial([str(c) for c in digits], "a")

    def to_galois(self, labels: ArrayLike) -> Any:
        """These labels as a galois array over the same field. Only this needs galois installed."""
        try:
            galois = import_module("galois")
        except ImportError:
            raise InputError("That needs galois; install it with `pip install galois`.") from None
        modulus = {"irreducible_poly": list(self.modulus[::-1])} if self.d > 1 else {}
        field = galois.GF(self.q, primitive_element=self.gamma, **modulus)
        return field(self.labels(labels, "the labels"))

    def from_galois(self, array: Any) -> Array:
        """The labels of a galois array over the same field. Any method takes one directly too."""
        return self.labels(array, "the array").astype(np.int64)

    def zeros(self, *shape: int) -> Array:
        """An array of zeros."""
        return np.zeros(shape, self.dtype)

    def labels(self, values: Any, what: str) -> Array:
        """`values` as a new array of labels, or an InputError that names the first bad entry."""
        return self._read(values, what).astype(self.dtype)

    def label(self, value: Any, what: str) -> int:
        """`value` as one label."""
        array = self._read(value, what)
        if array.ndim:
            raise InputError(f"Found a list in {what}, where one label of GF({self.q}) is needed.")
        return int(array)

    def _read(self, values: Any, what: str) -> Array:
        return read_labels(self.p, self.modulus, values, what)

    def _operands(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        return _broadcastable(self.labels(x, "x"), self.labels(y, "y"))

    @cached_property
    def default_modulus(self) -> tuple[int, ...]:
        """The Conway polynomial. In degree 1 it is x − g, for the least primitive root g."""
        p = self.p
        if self.d > 1:
            return conway_polynomial(p, self.d)
        cofactors = [(p - 1) // prime for prime in prime_factors(p - 1)]
        root = next(g for g in range(1, p) if all(pow(g, n, p) != 1 for n in cofactors))
        return (p - root, 1)

    def _checked_modulus(self, modulus: Any) -> tuple[int, ...]:
        default = f"the default is {list(self.default_modulus)}"
        # A galois polynomial lists its coefficients from the top down.
        listed = entries(modulus.coeffs[::-1] if hasattr(modulus, "nonzero_coeffs") else modulus)
        if listed is None:
            raise InputError(f"modulus must be a list of coefficients, constant first; {default}.")
        given = read_labels(self.p, (0, 1), listed, "the modulus")
        if given.shape != (self.d + 1,) or given[-1] != 1:
            raise InputError(
                f"A modulus for GF({self.q}) has {self.d + 1} coefficients, constant first and "
                f"ending in 1, unlike {shown(given.tolist())}; {default}."
            )
        if not is_irreducible(flint.nmod_poly(given.tolist(), self.p)):
            raise InputError(
                f"The modulus {given.tolist()} is reducible over F_{self.p}; {default}."
            )
        return tuple(given.tolist())

    def order(self, label: int) -> int:
        """The multiplicative order of the nonzero element with this label."""
        element = polynomial_of(label, self.p, self.d)
        modulus, order = flint.nmod_poly(list(self.modulus), self.p), self.q - 1
        for prime in prime_factors(order):
            while order % prime == 0 and element.pow_mod(order // prime, modulus).is_one():
                order //= prime
        return order

    def is_primitive(self, label: int) -> bool:
        """Whether the element with this label generates the multiplicative group."""
        return label != 0 and self.order(label) == self.q - 1

    @cached_property
    def least_primitive(self) -> int:
        """The default γ."""
        return next(label for label in range(1, self.q) if self.is_primitive(label))

    def choices(self) -> dict[str, Any]:
        """The modulus and γ, where they are not the defaults."""
        chosen: dict[str, Any] = {}
        if self.modulus != self.default_modulus:
            chosen["modulus"] = list(self.modulus)
        if self.gamma != self.least_primitive:
            chosen["gamma"] = self.gamma
        return chosen

    def _key(self) -> tuple[int, tuple[int, ...], int]:
        return self.q, self.modulus, self.gamma

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FiniteField) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return FiniteField, self._key()

    def __repr__(self) -> str:
        return call_text("FiniteField", {"q": self.q, **self.choices()})


def _nonzero(x: Array) -> Array:
    if not x.all():
        raise InputError("0 has no inverse; divide by a nonzero element.")
    return x


def _broadcastable(x: Array, y: Array) -> tuple[Array, Array]:
    try:
        np.broadcast_shapes(x.shape, y.shape)
    except ValueError:
        raise InputError(f"The shapes {x.shape} and {y.shape} do not broadcast.") from None
    return x, y
