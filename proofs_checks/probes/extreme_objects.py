"""Empty, zero and extreme operands, and every way to write one, outside the codes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes import documented
from proofs_checks.probes.cases import H, Line
from proofs_checks.probes.expansions import random_function
from proofs_checks.probes.function_spaces import telling_places, without_rational_zeros
from proofs_checks.probes.names import longest_form
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import (
    AffineSubspace,
    Divisor,
    FiniteField,
    Function,
    PeriodicSubspace,
    Place,
    PlaneCurve,
    Quotient,
    RiemannRochSpace,
    WeierstrassSemigroup,
)
from reference.evasive.sampling import draw
from reference.fields.library import flint
from reference.towers import Curve

# Curves


def values_under_every_name(curve: Curve, rng: Rng) -> Instances:
    """A function has one value at a place, however the place is written, and alone or in a list.
    That is the first term of its expansion there. The places include P∞ and the special ones, and
    the evaluation places are the orbits one after another.

    Every place counts.
    """
    places, denominator = telling_places(curve, 3, rng), without_rational_zeros(curve)
    # It has no pole at P∞, nor at those places.
    f = random_function(curve, denominator.pole_order, rng) / denominator
    for P in (Place.infinity(curve), *places):
        valuation, (leading,) = f.expand_at(P, 1)
        value, names = 0 if valuation else leading, list(_names(P))
        found = [
            equal("values", [f(name) for name in names], [value] * len(names)),
            equal("together", [f(names), f(tuple(names))], [[value] * len(names)] * 2),
            equal("valuations", {f.valuation(name) for name in names}, {f.valuation(P)}),
            equal("coefficients", {(3 * P)[name] for name in names}, {3}),
            equal("degree", P.degree, 1),
        ]
        if P.coordinates:
            found.append(equal("in a table", f([[P.coordinates]] * 2), [[value]] * 2))
        yield Instance(f"{P}", *found)
    in_orbits = [Place(curve, x) for orbit in curve.orbits().tolist() for x in orbit]
    listed = [Place(curve, x) for x in curve.evaluation_places().tolist()]
    yield Instance("the evaluation places", equal("they are", listed, in_orbits))


def sigma_at_every_special_place(curve: PlaneCurve, rng: Rng) -> Instances:
    """f^σ(P^σ) = f(P) at each place at infinity or over a singular point. The functions f are a
    basis of L((2g + 1)P∞), which tells all places apart.

    Non-trivial if σ moves the place.
    """
    basis = list(RiemannRochSpace(curve, 2 * curve.genus + 1).basis)
    for P in (Place(curve, name) for name in curve.places() if len(name) > 2):
        moved = Place(curve, curve.sigma(P.coordinates or ()).tolist())
        yield Instance(
            f"{P}",
            equal("values", [f.sigma()(moved) for f in basis], [f(P) for f in basis]),
            equal("as a Place", P.sigma(), moved),
            trivial=moved == P,
        )


def coordinates_with_other_poles(curve: PlaneCurve, rng: Rng) -> Instances:
    """If P∞ is affine, x and y are quotients, whose pole orders grow with the genus. Their values
    at each smooth affine point are its coordinates.

    Every curve counts.
    """
    points = [name for name in curve.places() if len(name) == 2]
    values = [Quotient.coordinate(curve, i)(points) for i in (1, 2)]
    yield Instance("", equal("values", np.transpose(values), points))


def _names(P: Place) -> Iterator[Any]:
    yield P
    name = P.coordinates
    if name is None:
        yield "infinity"
        name = P.tower.pole if isinstance(P.tower, PlaneCurve) else None
    if name is not None:
        yield from (name, list(name))
    if name is not None and isinstance(P.tower, PlaneCurve):
        yield longest_form(name)


def zero_and_the_constants(curve: Curve, rng: Rng) -> Instances:
    """The functions 0, 1 and the last constant have the values, expansions and divisors of their
    labels, also at no place and to no term. They span L(0), and L(−P∞) holds only 0. Nothing of
    another curve equals them or lies in those spaces.

    Every constant counts.
    """
    infinity, (P,) = Place.infinity(curve), telling_places(curve, 1, rng)
    spaces = [RiemannRochSpace(curve, G) for G in (0, 0 * P, -2, -1 * infinity, -1 * P)]
    foreign = Function(H(5), [1])
    for c in {0, 1, curve.q - 1}:
        f = Function(curve, [c, 0])
        for h in (f, f / 1):
            yield Instance(
                f"{c}, as a {type(h).__name__}",
                equal("values", [h(P), h(infinity), h([P.coordinates])], [c, c, [c]]),
                equal("at no place", h(np.zeros((0, len(P.coordinates or ())), int)), []),
                equal("expansions", [h.expand_at(R, 2) for R in (P, infinity)], [[0, [c, 0]]] * 2),
                equal("valuation", h.valuation(P), 0 if c else np.inf),
                holds("its divisor is 0", not c or h.divisor() == 0),
                equal("the powers 0 and 1, and σ", [h**0, h**1, h.sigma(), 0 - -h], [1, c, c, c]),
                equal("equal things", [h == c, h == foreign, h == "x"], [True, False, False]),
                equal("member", [h in L for L in spaces], [True, True, *[c == 0] * 3]),
            )
        yield Instance(
            f"{c}",
            equal("to 0, 1 and 3 terms", [f.expand(n, 0) for n in (0, 1, 3)], [[], [c], [c, 0, 0]]),
            equal("pole order, and one hash", [f.pole_order, len({f, c})], [0 if c else -1, 1]),
            equal("as a label", [c in L for L in spaces], [True, True, *[c == 0] * 3]),
        )
    outsiders = [foreign, curve.q, -1 * P, "x"]
    yield Instance(
        "the least spaces",
        equal("bases", [list(L.basis) for L in spaces], [[1], [1], [], [], []]),
        equal("the empty combination", [L.combination([]) for L in spaces[2:]], [0] * 3),
        holds("nothing else is a member", [x not in spaces[0] for x in outsiders]),
        equal("the zero divisor", [sum([P, -P]), Divisor(curve, {}), (0 * P).sigma()], [0] * 3),
        holds(
            "other things differ", [Divisor(curve) != x for x in (Divisor(foreign.tower), 1, "")]
        ),
        holds("no orbit is listed", curve.field.is_large or len(curve.orbits(0)) == 0),
        *_least_dimensions(curve),
    )


def orders_past_a_byte(curve: Curve, rng: Rng) -> Instances:
    """x_1 − α has simple zeros, so its 257th power has zeros of that order there.

    Every curve counts.
    """
    n, infinity = 257, Place.infinity(curve)
    x_1 = Function.of_pole_order(curve, curve.rank)
    P = Place(curve, curve.evaluation_places()[-1].tolist())
    f = (x_1 - x_1(P)) ** n
    divisor = f.divisor()
    yield Instance(
        f"{P}",
        equal("valuations", [f.valuation(P), (1 / f).valuation(P)], [n, -n]),
        equal("its divisor there", [divisor[P], divisor[infinity]], [n, -n * curve.rank]),
    )


def powers_past_the_characteristic(curve: Curve, rng: Rng) -> Instances:
    """The series of a power of the last coordinate at P∞ is that power of its series, for each
    exponent up to p + 1.

    Non-trivial from p on.
    """
    plain, y, terms = PlainField(curve.field), Function.coordinate(curve, curve.e), 40
    v, series = y.expand_at("infinity", terms)
    expected = series
    for n in range(2, curve.field.p + 2):
        expected = plain.convolve(expected, series)[:terms]
        found = equal("series", (y**n).expand_at("infinity", terms), [n * v, expected])
        yield Instance(f"n = {n}", found, trivial=n < curve.field.p)


def _least_dimensions(curve: Curve) -> Iterator[Comparison]:
    """By Riemann and Roch, around the least l that has a κ."""
    g, semigroup = curve.genus, WeierstrassSemigroup(curve)
    counts = [semigroup.count_up_to(l) for l in (-1, 0, 2 * g - 1, 2 * g)]
    yield equal("dimensions", counts, [0, 1, g, g + 1])
    space, c = RiemannRochSpace(curve, 2 * g), curve.q - 1
    yield equal("k, and ev of κ", [space.k, space.ev(space.kappa([c]))], [1, [c]])


# Subspaces


def subspaces_of_no_and_one_dimension(q: int, rng: Rng) -> Instances:
    """For k from 0 to 2, the empty set, a point and the whole space have their points, and every
    projection from the length 0 to k. Each period fits them, also one beyond k. A vector of another
    length is in none of them.

    Every subspace counts.
    """
    F = FiniteField(q)
    for k in range(3):
        everything = [list(y) for y in product(range(q), repeat=k)]
        last = everything[-1]
        subspaces: list[tuple[AffineSubspace, list[list[int]]]] = [
            (AffineSubspace.empty(F, k), []),
            (AffineSubspace(F, last), [last]),
            (AffineSubspace(F, last, np.eye(k, dtype=int)), everything),
        ]
        for W, points in subspaces:
            projections = [list(W.projection(n).points()) for n in range(k + 1)]
            prefixes = [sorted({tuple(y[:n]) for y in points}) for n in range(k + 1)]
            tried: list[Any] = [*everything, [*last, 0], [last]]
            members = [y in points for y in tried]
            found = [
                equal("projections", projections, prefixes),
                equal("size", W.size, len(points)),
                equal("members", [y in W for y in tried], members),
                holds("it is not its list of points", points != W),
            ]
            for period in range(1, k + 2) if points and k else ():
                hull = PeriodicSubspace.containing(W, period)
                found.append(equal(f"period {period}", [y in hull for y in tried], members))
                found.append(equal("its s", hull.s, 1 + min(period, k) * (len(points) > 1)))
            yield Instance(f"{points}", *found)


# Labels


def labels_in_every_container(q: int, rng: Rng) -> Instances:
    """The least and the greatest label are read from any collection that keeps their order, and
    over a large field from decimal strings. An empty one gives no labels.

    Every field counts.
    """
    F = FiniteField(q)
    rows = [[0, q - 1], [q - 1, 1]]
    forms: list[Any] = [
        tuple(map(tuple, rows)),
        (iter(row) for row in rows),
        [range(0, q, q - 1), np.array(rows[1], object)],
        flint.fmpz_mat(rows),
        flint.fmpq_mat(rows),
        [list(map(flint.fmpz, row)) for row in rows],
    ]
    if q <= 2**64:
        forms += [np.array(rows, np.min_scalar_type(q - 1)), np.ma.array(rows, np.uint64)]
    if F.d == 1:
        forms.append(flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(q)))
    if F.is_large:
        forms.append([list(map(str, row)) for row in rows])
    nothing = F.random(rng, 0, 2)
    minus_one: Any = flint.fmpz_mod_ctx(F.p)(-1)
    yield Instance(
        "",
        equal("labels", [F.add(form, 0) for form in forms], [rows] * len(forms)),
        equal("the prime field", F.add(minus_one, 0), F.p - 1),
        equal("none", [F.mul(nothing, 1), F.inv([]), F.power([], 2), F.neg(())], [[]] * 4),
        equal("an empty sum", F.sum(nothing), [0, 0]),
    )


def groups_that_are_hard_to_factor(bits: tuple[int, int], rng: Rng) -> Instances:
    """The prime q is 2ab + 1, for primes a and b of so many bits. So 3^(2b) has the
    order a, and its negative the order 2a.

    Every prime counts.
    """
    a, b = (int(sympy.nextprime(2 ** (n - 1) + int(rng.integers(2**20)))) for n in bits)
    while not sympy.isprime(q := 2 * a * b + 1):
        b = int(sympy.nextprime(b))
    gamma = pow(3, 2 * b, q)
    orders = [Line(q, gamma=x).automorphism_order for x in (gamma, q - gamma)]
    yield Instance(f"q = {q}", equal("orders", orders, [a, 2 * a]))


def streams_at_their_cut(case: None, rng: Rng) -> Instances:
    """A precode's stream keeps a word exactly if it lies below the last whole multiple of n. So n
    is each of its first words and one more, and also divides 2^32, where every word is kept.

    Every n counts.
    """
    name = rng.bytes(8)
    words = [word for word in documented.stream(name, 2**32, 12) if word > 2**31]
    for n, amount in product((1, 2**31, 2**32, *words, *(x + 1 for x in words)), (0, 1, 12)):
        expected = documented.stream(name, n, amount)
        yield Instance(f"{amount} below {n}", equal("stream", draw(name, n, amount), expected))
