"""The field GF(q), acting on numpy arrays of labels."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from importlib import import_module
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import accelerator, limits, thresholds
from reference.errors import InputError, integer, shown
from reference.fields.arrays import Array as Array
from reference.fields.arrays import pad
from reference.fields.elements.arithmetic import Arithmetic
from reference.fields.elements.conway import conway_polynomial
from reference.fields.elements.gate import entries, read_integers, read_labels
from reference.fields.elements.orders import characteristic_and_degree, prime_factors
from reference.fields.elements.residues import Residues
from reference.fields.elements.tables import Tables, polynomial_of
from reference.fields.elements.words import Words
from reference.fields.library import flint
from reference.fields.printing import call_text, format_polynomial

_INT64, _WORD, _SEARCHED = 2**63, 2**64, 2**64


def is_irreducible(polynomial: flint.nmod_poly) -> bool:
    """Whether a polynomial of positive degree is irreducible over F_p."""
    return [power for _, power in polynomial.factor()[1]] == [1]


def checked_rng(rng: object) -> np.random.Generator:
    """`rng`, once it is known to be a generator."""
    if not isinstance(rng, np.random.Generator):
        raise InputError(f"rng must be numpy.random.default_rng(seed), not {shown(rng)}.")
    return rng


def random_below(n: int, rng: np.random.Generator, shape: Sequence[int]) -> Array:
    """Uniformly random integers from 0 to n − 1, for an n of any size."""
    rng = checked_rng(rng)
    if n < _INT64:
        return rng.integers(0, n, shape)
    bits, count, found = n.bit_length(), prod(shape), list[int]()
    size = -(-bits // 8)
    while len(found) < count:
        data = rng.bytes(size * (count - len(found)))
        drawn = (int.from_bytes(data[i : i + size]) >> -bits % 8 for i in range(0, len(data), size))
        found += (x for x in drawn if x < n)
    return np.array(found, object).reshape(shape)


class FiniteField:
    """$𝔽_{p^d}$, as $𝔽_p[a]$ modulo `modulus`. The element $∑ c_i a^i$ has the label $∑ c_i p^i$.

    $q$ is a prime power up to 65,536, or a prime below $2^{256}$. The modulus (constant term first)
    defaults to the Conway polynomial and $γ$ to the primitive element with the least label. Above
    $2^{64}$ none is looked for, and $γ$ is 1 unless it is given. A given $γ$ must be primitive,
    unless `primitive` is False.

    Arithmetic takes labels, or arrays of them, and broadcasts. Results are numpy arrays: of uint8
    or uint16 up to 65,536, so take `int` of one before doing integer arithmetic with it, and of
    Python integers beyond. The attributes are `q`, `p`, `d`, `modulus` and `gamma`.

    >>> F = FiniteField(16)
    >>> F.modulus, F.gamma
    ((1, 1, 0, 0, 1), 2)
    >>> F.mul(2, [8, 9]).tolist()
    [3, 1]
    >>> F.format(11)
    'a^3 + a + 1'
    """

    def __init__(
        self,
        q: int,
        modulus: Sequence[int] | None = None,
        gamma: int | None = None,
        *,
        primitive: bool = True,
    ) -> None:
        self.p, self.d = characteristic_and_degree(q)
        self.q: int = self.p**self.d
        self.is_large = self.q > limits.FIELD_SIZE
        self.modulus = self.default_modulus if modulus is None else self._checked_modulus(modulus)
        self.gamma = self.default_gamma if gamma is None else self._checked_gamma(gamma, primitive)
        self._route = accelerator.chosen() if thresholds.now().uses_kernel else accelerator.NUMPY
        # The same arithmetic without the checks, for values that have passed `labels`.
        self.unchecked: Arithmetic = Residues(self.p) if self.is_large else self.tables
        self.dtype = self.unchecked.dtype

    @cached_property
    def tables(self) -> Tables:
        """The arithmetic of a field that is not large, with its logarithms and digits."""
        base = self.gamma if self.is_primitive(self.gamma) else self.default_gamma
        return Tables(self.p, self.modulus, base, self._route)

    def in_words(self) -> FiniteField:
        """A copy whose arrays hold machine words, if this is F_p and the kernel can do that;
        otherwise the field itself. It is for inner code, which converts its results back."""
        if self.d > 1 or not 2 < self.p < _WORD or self._route == accelerator.NUMPY:
            return self
        copy = object.__new__(FiniteField)
        vars(copy).update(vars(self), unchecked=Words(self.p, self._route), dtype=Words.dtype)
        return copy

    def add(self, x: ArrayLike, y: ArrayLike) -> Array:
        """$x + y$."""
        return self.unchecked.add(*self._operands(x, y))

    def sub(self, x: ArrayLike, y: ArrayLike) -> Array:
        """$x − y$."""
        return self.unchecked.sub(*self._operands(x, y))

    def neg(self, x: ArrayLike) -> Array:
        """$−x$."""
        return self.unchecked.neg(self.labels(x, "x"))

    def mul(self, x: ArrayLike, y: ArrayLike) -> Array:
        """$x · y$."""
        return self.unchecked.mul(*self._operands(x, y))

    def inv(self, x: ArrayLike) -> Array:
        """$1/x$, for $x ≠ 0$."""
        return self.unchecked.inv(_nonzero(self.labels(x, "x")))

    def div(self, x: ArrayLike, y: ArrayLike) -> Array:
        """$x/y$, for $y ≠ 0$."""
        x, y = self._operands(x, y)
        return self.unchecked.div(x, _nonzero(y))

    def power(self, x: ArrayLike, n: ArrayLike) -> Array:
        """$x^n$, with $0^0 = 1$. A negative exponent needs $x ≠ 0$."""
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
        axis = integer("axis", axis)
        if not -terms.ndim <= axis < terms.ndim:
            raise InputError(f"An array of shape {terms.shape} has no axis {shown(axis)} to sum.")
        return self.unchecked.sum(terms, axis)

    def random(self, rng: np.random.Generator, *shape: int) -> Array:
        """Uniformly random labels."""
        return self.wide(random_below(self.q, rng, [integer("A size", n, 0) for n in shape]))

    def format(self, label: int) -> str:
        """An element as a polynomial in $a$."""
        label = self.label(label, "the element")
        return format_polynomial([str(label // self.p**i % self.p) for i in range(self.d)], "a")

    def to_galois(self, labels: ArrayLike) -> Any:
        """These labels as a galois array over the same field. Only this needs galois installed."""
        try:
            galois = import_module("galois")
        except ImportError:
            raise InputError("That needs galois; install it with `pip install galois`.") from None
        options: dict[str, Any] = (
            {"irreducible_poly": list(self.modulus[::-1])} if self.d > 1 else {}
        )
        if self.is_primitive(self.gamma):
            options["primitive_element"] = self.gamma
        field = galois.GF(self.q, **options)
        return field(self.labels(labels, "the labels"))

    def from_galois(self, array: Any) -> Array:
        """The labels of a galois array over the same field. Any method takes one directly too."""
        return self.wide(self.labels(array, "the array"))

    def wide(self, labels: Array) -> Array:
        """A copy as users get it: in int64 if products of labels fit that, or else in Python's."""
        return labels.astype(np.int64 if self.q <= 2**31 else object)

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
        """The Conway polynomial. In degree 1 it is x − γ, for the default γ."""
        return conway_polynomial(self.p, self.d) if self.d > 1 else (self.p - self.default_gamma, 1)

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
        if self.d > 1 and not is_irreducible(flint.nmod_poly(given.tolist(), self.p)):
            raise InputError(
                f"The modulus {given.tolist()} is reducible over F_{self.p}; {default}."
            )
        return tuple(given.tolist())

    def _checked_gamma(self, gamma: Any, primitive: bool) -> int:
        label = self.label(gamma, "gamma")
        if label == 0 or (primitive and not self.is_primitive(label)):
            known = f"; the least one is {self.default_gamma}" if self.q < _SEARCHED else ""
            wanted = "a primitive element" if primitive else "a nonzero element"
            raise InputError(
                f"gamma = {shown(label)} is not the label of {wanted} of GF({self.q})"
                f"{known * primitive}."
            )
        return label

    @cached_property
    def _primes_of_the_group(self) -> list[int]:
        return prime_factors(self.q - 1)

    def _is_root_of_one(self, label: int, n: int) -> bool:
        if self.d == 1:
            return pow(label, n, self.p) == 1
        modulus = flint.nmod_poly(list(self.modulus), self.p)
        return bool(polynomial_of(label, self.p, self.d).pow_mod(n, modulus).is_one())

    def order(self, label: int) -> int:
        """The multiplicative order of the nonzero element with this label."""
        label, order = integer("label", label), self.q - 1
        for prime in self._primes_of_the_group:
            while order % prime == 0 and self._is_root_of_one(label, order // prime):
                order //= prime
        return order

    def is_primitive(self, label: int) -> bool:
        """Whether the element with this label generates the multiplicative group."""
        return label != 0 and self.order(label) == self.q - 1

    @cached_property
    def default_gamma(self) -> int:
        """The least primitive element, or 1 where none is looked for."""
        return next(filter(self.is_primitive, range(1, self.q))) if self.q < _SEARCHED else 1

    def choices(self) -> dict[str, Any]:
        """The modulus and γ, where they are not the defaults."""
        chosen: dict[str, Any] = {}
        if self.modulus != self.default_modulus:
            chosen["modulus"] = list(self.modulus)
        if self.gamma != self.default_gamma:
            chosen["gamma"] = self.gamma
        return chosen

    def _key(self) -> tuple[int, tuple[int, ...], int]:
        return self.q, self.modulus, self.gamma

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FiniteField) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(FiniteField, primitive=False), self._key()

    def __repr__(self) -> str:
        usual = self.gamma == self.default_gamma or self.is_primitive(self.gamma)
        flag = {} if usual else {"primitive": False}
        return call_text("FiniteField", {"q": self.q, **self.choices(), **flag})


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


def moduli(field: FiniteField) -> dict[tuple[int, ...], int]:
    """Every modulus of a field of this size, if it is not prime, with a root of it in this field.

    They are the products Π(x − θ) over d distinct conjugates θ, in the order of their labels.
    """
    if field.d == 1:
        return {}
    F, n = field.tables, field.q - 1
    logs = np.arange(n)[:, None] * field.p ** np.arange(field.d) % n
    conjugates = F.exp[logs[(logs[:, :1] < logs[:, 1:]).all(axis=1)]]
    f: Array = np.ones((len(conjugates), 1), F.dtype)
    for theta in conjugates.T:
        f = F.sub(pad(f, (1, 0)), F.mul(theta[:, None], pad(f, (0, 1))))
    return {tuple(f[i].tolist()): int(conjugates[i, 0]) for i in np.lexsort(f.T)}
