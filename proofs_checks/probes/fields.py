"""How fields are built and named, against the definitions."""

from __future__ import annotations

from copy import deepcopy
from fractions import Fraction
from itertools import product
from math import gcd
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes.frequencies import frequency
from proofs_checks.probes.names import unless_refused
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.plain_series import Series, value
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import FiniteField, Place, ProjectiveLine, limits
from reference.fields.extension import ExtensionField, first_irreducible
from reference.fields.field import moduli
from reference.fields.library import flint


def drawn_modulus(q: int, rng: Rng) -> tuple[int, ...] | None:
    """Any modulus, or None for the default."""
    known = [None, *moduli(FiniteField(q))]
    return known[rng.integers(len(known))]


def drawn_field(q: int, rng: Rng) -> FiniteField:
    """With any modulus, and any γ."""
    gamma = int(rng.integers(1, min(q, 2**62)))
    return FiniteField(q, drawn_modulus(q, rng), gamma, primitive=False)


def _conway(p: int, d: int, below: dict[int, Any]) -> Any:
    """The first primitive polynomial, in Conway's order, whose norms are roots of those below."""
    x, n = flint.nmod_poly([0, 1], p), p**d - 1
    primes = sympy.primefactors(n)
    # The last signed coefficient is the norm to F_p, which the polynomial of degree 1 fixes.
    norms = [-int(below[1][0])] if d > 1 else range(1, p)
    for signed in product(*[range(p)] * (d - 1), norms):
        f = flint.nmod_poly([(-1) ** i * c % p for i, c in enumerate([1, *signed])][::-1], p)
        images = (g.compose(x.pow_mod(n // (p**e - 1), f)) for e, g in below.items() if d % e == 0)
        is_compatible = not any(g % f for g in images)
        if is_compatible and not any(x.pow_mod(n // r, f).is_one() for r in primes):
            return f
    raise ArithmeticError("Conway polynomials exist")


def conway_polynomials(case: None, rng: Rng) -> Instances:
    """The default modulus of every field that is not prime is derived from Conway's definition.

    Every characteristic counts.
    """
    for p in sympy.primerange(257):
        found: dict[int, Any] = {}
        while p ** (d := len(found) + 1) <= limits.FIELD_SIZE:
            found[d] = _conway(p, d, found)
        expected = [list(map(int, f.coeffs())) for f in found.values()]
        defaults = [FiniteField(p**d).modulus for d in found]
        yield Instance(f"p = {p}", equal("moduli", defaults, expected))


def every_element(q: int, rng: Rng) -> Instances:
    """Under a random modulus and γ, each element has the powers, the order and the formula that it
    has by definition. Just the irreducible moduli and the primitive γ are accepted.

    Non-trivial if q > 2.
    """
    F = drawn_field(q, rng)
    plain, units = PlainField(F), np.arange(1, q)
    powers = plain.powers(units, q)
    orders = 1 + (powers[1:] == 1).argmax(axis=0)
    is_primitive = orders == q - 1
    exponents = np.arange(1 - q, 2 * q)
    is_accepted = [bool(unless_refused(FiniteField, q, F.modulus, c)) for c in range(q)]
    a = Series(plain, 0, [F.p % q])
    x = F.random(rng, 2, 3, 4)
    yield Instance(
        repr(F),
        equal("powers", F.power(units, exponents[:, None]), powers[exponents % (q - 1)]),
        equal("inverses", F.inv(units), powers[q - 2]),
        equal("orders", list(map(F.order, range(1, q))), orders),
        equal("default γ", FiniteField(q, F.modulus).gamma, units[is_primitive][0]),
        equal("accepted γ", is_accepted, [False, *is_primitive]),
        *_every_modulus(F),
        equal("formulas", [value(F.format(c), {"a": a})[0] for c in range(q)], np.arange(q)),
        equal("sums", [F.sum(x, i) for i in (-1, 1, -3)], [plain.sum(x, i) for i in (2, 1, 0)]),
        equal("the sum of all", F.sum(x, None), plain.sum(x.ravel())),  # type: ignore[arg-type]
        equal("random labels", np.unique(F.random(rng, 40 * q)), np.arange(q)),
        equal("copies", [deepcopy(F), FiniteField(q, **F.choices(), primitive=False)], [F, F]),
        equal("it is the default", FiniteField(q) == F, not F.choices()),
        trivial=q == 2,
    )


def _is_irreducible(f: Any) -> bool:
    """By FLINT's factorisation."""
    _, factors = f.factor()
    return [multiplicity for _, multiplicity in factors] == [1]


def _every_modulus(F: FiniteField) -> list[Comparison]:
    plain = PlainField(F)
    monic = [(*c[::-1], 1) for c in product(range(F.p), repeat=F.d)]
    irreducible = [f for f in monic if _is_irreducible(flint.nmod_poly(list(f), F.p))]
    accepted = [f for f in monic if unless_refused(FiniteField, F.q, f)]
    return [
        equal("accepted moduli", accepted, irreducible),
        equal("listed moduli", list(moduli(F)), irreducible if F.d > 1 else []),
        holds("their roots", [not plain.values(f, [root]).any() for f, root in moduli(F).items()]),
    ]


def labels_in_other_forms(q: int, rng: Rng) -> Instances:
    """FLINT's elements, and decimal strings over a large field, are read as their labels. The
    integers next to the labels are refused.

    Every field counts.
    """
    F = drawn_field(q, rng)
    labels = [0, q - 1, *F.random(rng, 6).tolist()]
    field: Any = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(F.p)(list(F.modulus)))
    forms = [[field([c // F.p**i % F.p for i in range(F.d)]) for c in labels]]
    if F.d == 1:
        forms += [[flint.nmod(c, q) for c in labels], list(map(flint.fmpz_mod_ctx(q), labels))]
    if F.is_large:
        forms.append(list(map(str, labels)))
    yield Instance(
        repr(F),
        equal("labels", [F.labels(x, "x") for x in forms], [labels] * len(forms)),
        holds("refusals", [unless_refused(F.labels, [0, c], "x") is None for c in (-1, q)]),
    )


def groups_of_large_primes(p: int, rng: Rng) -> Instances:
    """sympy finds the default γ and the orders of elements. On the line, the orbits of a γ of small
    order are its cosets, and any power of σ multiplies by that of γ. Random labels are uniform.

    Every prime counts.
    """
    F = FiniteField(p)
    c = int(rng.integers(2, min(p, 2**62)))
    gamma = pow(c, (p - 1) // gcd(p - 1, 360), p)  # Its order divides 360.
    order = int(sympy.n_order(gamma, p))
    line = ProjectiveLine(p, gamma=gamma)
    n = -c * 2**40 - 1
    cosets = ([alpha * pow(gamma, i, p) % p for i in range(order)] for alpha in range(1, 9))
    orbits = [coset for coset in cosets if coset[0] == min(coset)]
    yield Instance(
        repr(line),
        equal("default γ", F.gamma, sympy.primitive_root(p) if p < 2**64 else 1),
        equal("order of γ^2", F.order(F.gamma**2 % p), sympy.n_order(F.gamma**2, p)),
        equal("orbits", line.orbits(len(orbits))[..., 0], orbits),
        equal("their number", line.orbit_count, (p - 1) // order),
        equal(f"σ^{n}", line.sigma([[p - 1]], n), [[-pow(gamma, n, p) % p]]),
        equal(
            "that of a Place", Place(line, [p - 1]).sigma(n).coordinates, [-pow(gamma, n, p) % p]
        ),
        equal("the place over −1", [P.coordinates for P in Place.over(line, p - 1)], [[p - 1]]),
        frequency("small labels", int((F.random(rng, 600) < p // 2).sum()), 600, Fraction(1, 2)),
    )


def extensions_by_definition(q: int, rng: Rng) -> Instances:
    """The field of Section 4 has the first irreducible candidate for its modulus, even after a
    product of long factors. ρ and the symbols are those that the manual defines.

    Every field counts.
    """
    F = drawn_field(q, rng)
    p, d = F.p, F.d
    y = F.random(rng, 2).tolist()

    def irreducible(n: int) -> Any:
        drawn = (flint.nmod_poly([*rng.integers(0, p, n).tolist(), 1], p) for _ in range(99 * n))
        return next(f for f in drawn if _is_irreducible(f))

    def digits(label: int, count: int) -> Any:
        return [label // p**i % p for i in range(count)]

    def at(coefficients: Any, z: Any) -> Any:
        return sum(c * z**i for i, c in enumerate(coefficients))

    candidates = [irreducible(25) * irreducible(26), irreducible(d) ** 2, irreducible(2 * d)]
    listed = [list(map(int, f.coeffs())) for f in candidates]
    modulus = listed[-1]
    K = ExtensionField(F, modulus)
    elements = [K.context(digits(label, 2 * d)) for label in range(q * q)]
    a = next(z for z in elements if at(F.modulus, z).is_zero())
    image = elements.index(at([at(digits(c, d), a) for c in y], elements[p]))
    yield Instance(
        f"{F!r}, y = {y}",
        equal("modulus", first_irreducible(p, listed), modulus),
        equal("ρ(y)", elements.index(K.rho(np.array(y))), image),
        equal("its symbols", K.symbols(elements[image], 2), [image % q, image // q]),
    )
