"""Functions, divisors and their spaces on any curve, each against its definition."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np

from proofs_checks.probes.expansions import random_function
from proofs_checks.probes.local_series import Neighbourhood
from proofs_checks.probes.names import unless_refused
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import (
    Divisor,
    FieldElement,
    Function,
    Place,
    PlaneCurve,
    Quotient,
    RiemannRochSpace,
    WeierstrassSemigroup,
)
from reference.fields.field import Array
from reference.towers import Curve


def all_places(curve: Curve) -> list[Place]:
    """But for P∞. Over a large field, the first few."""
    count = 9 if curve.field.is_large else curve.place_count
    return [Place(curve, name) for name in curve.names(curve.first_places(count))]


def telling_places(curve: Curve, count: int, rng: Rng) -> list[Place]:
    """Places of each kind in turn: over singular points, at infinity, on an axis, and others."""
    places = all_places(curve)
    kinds: dict[tuple[int, bool], list[Place]] = {}
    for i in rng.permutation(len(places)):
        name = places[i].coordinates or ()
        # The more special a place is, the longer is its name.
        is_off_the_axes = all(name[:2])
        kinds.setdefault((-len(name), is_off_the_axes), []).append(places[i])
    turns = sorted((turn, kind) for kind, each in kinds.items() for turn in range(len(each)))
    return [kinds[kind][turn] for turn, kind in turns[:count]]


def _not_constant(curve: Curve, l: int, rng: Rng) -> Function:
    while (f := random_function(curve, l, rng)).pole_order < 1:
        pass
    return f


def without_rational_zeros(curve: Curve) -> Function:
    """x_1² + x_1 − c, for the least c that is no value of x² + x."""
    x_1 = Function.of_pole_order(curve, curve.rank)
    taken = PlainField(curve.field).values([0, 1, 1], np.arange(curve.q)).tolist()
    return x_1 * x_1 + x_1 - min(set(range(curve.q)) - set(taken))


def formulas_near_places(curve: Curve, rng: Rng) -> Instances:
    """The coordinates, the basis, a quotient and its image under σ, at P∞ and at three places."""
    g, rank = curve.genus, curve.rank
    space = RiemannRochSpace(curve, min(g + 2 * rank + 1, g + 8))
    scalars = [*curve.field.random(rng, space.dimension - 1).tolist(), 1]
    terms = [f"({curve.field.format(c)})*({b})" for c, b in zip(scalars, space.basis, strict=True)]
    f = space.combination(scalars)
    h = _not_constant(curve, g + 1, rng)
    n = int(rng.integers(-3, 4)) or 1
    cube = Function.of_pole_order(curve, 3 * rank)
    factors = PlainField(curve.field).power(curve.multipliers, n % curve.automorphism_order)
    # One for each place: a function, its formula, and perhaps the factors of the coordinates.
    functions: list[tuple[Any, ...]] = [
        (f + cube, " + ".join([*terms, f"{curve.abscissa}^3"])),
        (f, str(f)),
        (h / f, str(h / f)),
        ((h / f).sigma(n), f"({h})/({f})", factors),
    ]
    places = [Place.infinity(curve), *telling_places(curve, 3, rng)]
    for P, function in zip(places, functions, strict=False):
        found = _near_a_place(P, *function)
        if name := P.coordinates:
            found.append(equal("f^σ(P^σ)", f.sigma(n)(P.sigma(n).coordinates), f(name)))
        yield Instance(f"{curve!r} at {P}", *found)


def _coordinates(curve: Curve) -> list[Quotient]:
    return [Quotient.coordinate(curve, i + 1) for i in range(curve.e)]


def _near_a_place(P: Place, f: FieldElement, formula: str, factors: Any = None) -> list[Comparison]:
    """The precision rises until the series of the coordinates have enough terms."""
    # The series at P∞ on a high tower begin with many zeros.
    least = 60 if P.tower.e > 2 and P.coordinates is None else 18
    for precision in (least, 70, 280):
        with suppress(IndexError):
            near = Neighbourhood(P, _coordinates(P.tower), precision)
            return near.of_the_coordinates() + near.of_a_function(f, formula, factors)
    return [holds("the series of the coordinates decide", False)]


def conventions_of_a_plane_curve(curve: PlaneCurve, rng: Rng) -> Instances:
    """The order of the places over a point, the basis, and the centre of `expand` and of κ."""
    space = RiemannRochSpace(curve, 2 * curve.genus + curve.rank)
    f = _not_constant(curve, space.l, rng)
    message = curve.field.random(rng, space.k)
    yield Instance(
        repr(curve),
        _places_over_a_point_ascend(curve),
        *_basis_is_reduced(curve, space),
        *_centre_of_expansions(curve, f, space.l),
        equal("ev of κ", space.ev(space.kappa(message)), message),
    )


def _places_over_a_point_ascend(curve: PlaneCurve) -> Comparison:
    numbered = sorted(name for name in [curve.pole, *curve.places()] if len(name) == 4)
    shared = [name for name in numbered if (*name[:3], 1) in numbered]
    x = _coordinates(curve)
    keys = [(name[:3], Neighbourhood(Place(curve, name), x, 24).path()[0]) for name in shared]
    return holds("places over a point ascend", [a < b for a, b in pairwise(keys)])


def _basis_is_reduced(curve: PlaneCurve, space: RiemannRochSpace) -> Iterator[Comparison]:
    """Unless the basis is one of monomials, no generator has a term at a lower pole order."""
    orders, basis = space.pole_orders, list(space.basis)
    if all(set(str(f)) <= set("xy*^0123456789") for f in basis):
        return
    least_in_each_class = {n % curve.rank: n for n in orders[::-1]}.values()
    for n in (curve.rank, *least_in_each_class):
        _, series = basis[orders.index(n)].expand_at("infinity", n + 1)
        at_orders = [series[n - i] for i in orders if i <= n]
        yield equal(f"terms of t^−{n} + ⋯", at_orders, np.eye(len(at_orders))[-1])


def _centre_of_expansions(curve: PlaneCurve, f: Function, l: int) -> list[Comparison]:
    """In genus 0, `expand` writes f in x_1. Otherwise it is `expand_at` the origin, if x is a local
    parameter there, or else at P∞."""
    if curve.genus == 0:
        x_1 = Function.of_pole_order(curve, 1)
        return [equal("f in x_1", sum(c * x_1**i for i, c in enumerate(f.expand(3).tolist())), f)]
    x, y = _coordinates(curve)
    if (0, 0) in curve.places() and x.valuation((0, 0)) == 1:
        centre, first_exponent = Place.origin(curve), 0
    else:
        centre, first_exponent = Place.infinity(curve), -l
    v, series = f.expand_at(centre, l + 9)
    padded = [*[0] * (v - first_exponent), *series][: len(series)]
    expanded = [curve.expand_coordinate(i, 9) for i in (1, 2)]
    return [
        equal("expansion", f.expand(len(series), l), padded),
        equal("x and y", expanded, [z.expand_at(centre, 9) for z in (x, y)]),
    ]


def orbits_by_steps(curve: Curve, rng: Rng) -> Instances:
    """σ has the order of its multipliers, and the orbits are its cycles of that length."""
    powers = PlainField(curve.field).powers(curve.multipliers, curve.q)
    order = 1 + int((powers[1:] == 1).all(axis=1).argmax())
    orbits = _cycles(curve, order)
    count = int(rng.integers(len(orbits) + 1))

    def listed(n: int | None) -> list[list[Place]]:
        return [[Place(curve, x) for x in orbit] for orbit in curve.orbits(n).tolist()]

    numbers = [curve.orbit_count, curve.evaluation_place_count]
    yield Instance(
        repr(curve),
        equal("order of σ", curve.automorphism_order, order),
        equal("orbits", [listed(None), listed(count)], [orbits, orbits[:count]]),
        equal("their number", numbers, [len(orbits), len(orbits) * order]),
    )


def _cycles(curve: Curve, length: int) -> list[list[Place]]:
    """Those of σ that have this length. A tower leaves out the places with x_1 = 0."""
    successors = {P: P.sigma() for P in all_places(curve)}
    cycles: list[list[Place]] = []
    for P in successors:
        cycle = [P]
        while successors[cycle[-1]] != P and len(cycle) <= length:
            cycle.append(successors[cycle[-1]])
        is_used = isinstance(curve, PlaneCurve) or any((P.coordinates or ())[:1])
        if len(cycle) == length and is_used and not any(P in other for other in cycles):
            cycles.append(cycle)
    return cycles


class _LargeSpace:
    """L(Σ tops[i]·places[i]). Each G below that is a list of coefficients at the same places."""

    def __init__(self, curve: Curve, places: list[Place], tops: list[int]) -> None:
        self.curve, self.places, self.tops = curve, places, tops
        self.basis = list(RiemannRochSpace(curve, self.divisor(tops)).basis)
        self._series = [self._first_terms(P, top) for P, top in zip(places, tops, strict=True)]

    def _first_terms(self, P: Place, top: int) -> Array:
        """For each basis function, those from t^−top to t."""
        expansions = (f.expand_at(P, top + 2) for f in self.basis)
        return np.array([([0] * (v + top) + c.tolist())[: top + 2] for v, c in expansions])

    def divisor(self, G: list[int]) -> Divisor:
        return Divisor(self.curve, zip(self.places, G, strict=True))

    def forbidden_terms(self, G: list[int]) -> Array:
        """For each basis function, the terms that are zero in all of L(G)."""
        parts = zip(self._series, self.tops, G, strict=True)
        return np.hstack([series[:, : top - n] for series, top, n in parts])

    def dimension(self, G: list[int]) -> int:
        rank = len(PlainField(self.curve.field).echelon_form(self.forbidden_terms(G)))
        return len(self.basis) - rank


def spaces_by_conditions(curve: Curve, rng: Rng) -> Instances:
    """L(G) for small G, cut out of one large space by the first terms of its basis's expansions.
    That also gives the gaps at each place, and decides which functions are members."""
    places = [Place.infinity(curve), *telling_places(curve, 3, rng)]
    tops = rng.permutation([2 * curve.genus, 2, 1, 1][: len(places)]).tolist()
    large = _LargeSpace(curve, places, tops)
    yield _gaps_at_the_deepest_place(large)
    for _ in range(2):
        yield _a_smaller_space(large, rng)


def _gaps_at_the_deepest_place(large: _LargeSpace) -> Instance:
    g, deepest = large.curve.genus, int(np.argmax(large.tops))

    def dimension(n: int) -> int:
        return large.dimension([n if i == deepest else 0 for i in range(len(large.places))])

    gaps = [n for n in range(1, 2 * g) if dimension(n) == dimension(n - 1)]
    semigroup = WeierstrassSemigroup(large.curve, large.places[deepest])
    tried = range(-2, 2 * g + 1)
    return Instance(
        f"{large.curve!r}, {semigroup.place}",
        equal("dimension", len(large.basis), sum(large.tops) + 1 - g),
        equal("gaps", semigroup.gaps(), gaps),
        equal(
            "members", [n in semigroup for n in tried], [n >= 0 and n not in gaps for n in tried]
        ),
    )


def _a_smaller_space(large: _LargeSpace, rng: Rng) -> Instance:
    curve = large.curve
    G = [int(rng.integers(-2 if top < 3 else curve.genus - 1, top + 1)) for top in large.tops]
    divisor = large.divisor(G)
    space = RiemannRochSpace(curve, divisor)
    i = int(rng.integers(len(large.basis)))
    is_member = not large.forbidden_terms(G)[i].any()
    scalars = curve.field.random(rng, space.dimension)
    f = space.combination(scalars)
    orders = [-h.valuation("infinity") for h in space.basis]
    highest = max([-np.inf, *np.compress(scalars, orders)])
    return Instance(
        f"{curve!r}, G = {divisor}",
        equal("dimension", space.dimension, large.dimension(G)),
        equal("pole orders", space.pole_orders, orders),
        equal("that of a combination", -f.valuation("infinity"), highest),
        holds("it has no other poles", [f.valuation(P) >= -divisor[P] for P in large.places]),
        equal("members", [f in space, large.basis[i] in space], [True, is_member]),
    )


def _rational_part(curve: Curve, f: Function) -> tuple[Divisor, int]:
    """That of the divisor of f, by trying every place, and the degree of the other zeros."""
    values = f(curve.coordinates(curve.first_places(curve.place_count)))
    places = [P for P, y in zip(all_places(curve), values, strict=True) if not y]
    zeros = Divisor(curve, [(P, f.valuation(P)) for P in places])
    return zeros - f.pole_order * Place.infinity(curve), f.pole_order - zeros.degree


def divisors_of_quotients(curve: Curve, rng: Rng) -> Instances:
    """u and u + 1 share no zero, so their divisors give that of any quotient of u, u + 1 and 1.
    It is written with common factors: one has a double zero where u vanishes too, and another has
    no rational zero."""
    infinity, x_1 = Place.infinity(curve), Function.of_pole_order(curve, curve.rank)
    (P,) = telling_places(curve, 1, rng)
    u = _not_constant(curve, curve.genus + 3, rng)
    u -= u(P)
    double = (x_1 - x_1(P)) ** 2
    unseen = without_rational_zeros(curve)
    w = double * unseen
    top, above = _rational_part(curve, u)
    bottom, below = _rational_part(curve, u + 1)
    quotients: list[tuple[str, FieldElement, list[Any]]] = [
        ("(u)", u, [top, above, 0]),
        ("(u/(u + 1))", u * w / ((u + 1) * w), [top - bottom, above, below]),
        ("(1/u)", w / (u * w), [-top, 0, above]),
        ("(u/1)", u * unseen / unseen, [top, above, 0]),
        ("(1/1)", double / double, [0 * top, 0, 0]),
        ("(1/1)", unseen / unseen, [0 * top, 0, 0]),
    ]
    found = [equal(name, f.partial_divisor(), expected) for name, f, expected in quotients]
    G = u.pole_order * infinity - top[P] * P
    is_member = [u in RiemannRochSpace(curve, H) for H in (G, G - infinity, G - P)]
    found.append(equal("u in L(G) and smaller ones", is_member, [True, False, False]))
    wholes = [unless_refused(f.divisor) for f in (u, 1 / u, unseen)]
    found.append(equal("whole divisors", wholes, [None] * 3 if above else [top, -top, None]))
    yield Instance(f"{curve!r}, u = {u!r}", *found)


def divisors_as_vectors(curve: Curve, rng: Rng) -> Instances:
    """Divisors add and compare as their lists of coefficients do. A place may be named twice.

    Every pair of divisors counts.
    """
    finite = sorted(telling_places(curve, 2, rng), key=lambda P: P.coordinates or ())
    places = [Place.infinity(curve), *finite]
    drawn = rng.integers(-2, 3, (2, 3))
    vectors = np.array([[0, 0, 0], [0, 1, 0], [0, -1, 0], *drawn, drawn[-1] + [0, 0, 1]])
    # Each place is named twice, the first time in the wrong order.
    divisors = [
        Divisor(curve, [*zip(places[::-1], x[::-1] - 1, strict=True), *((P, 1) for P in places)])
        for x in vectors
    ]
    # The integer 0 and a place stand for divisors too.
    operands = [0, places[1], *divisors[2:]]
    for G, x in zip(divisors, vectors, strict=True):
        for H, y in zip(operands, vectors, strict=True):
            found = [*_of_two_divisors(places, G, x, H, y), *_of_a_divisor(places, G, x)]
            yield Instance(f"{G} and {H}", *found)


def _of_two_divisors(
    places: list[Place], G: Divisor, x: Array, H: Any, y: Array
) -> list[Comparison]:
    coefficients = [[D[P] for P in places] for D in (G + H, H - G, -3 * G)]
    at_least, at_most, same = (x >= y).all(), (x <= y).all(), (x == y).all()
    relations = [at_least, at_most, at_least and not same, at_most and not same, same]
    return [
        equal("G + H, H − G, −3G", coefficients, [x + y, y - x, -3 * x]),
        equal("≥, ≤, >, <, =", [G >= H, G <= H, G > H, G < H, G == H], relations),
        equal("equal hashes", len({G, H}), 1 if same else 2),
    ]


def _of_a_divisor(places: list[Place], G: Divisor, x: Array) -> list[Comparison]:
    nonzero = {P: n for P, n in zip(places, x, strict=True) if n}
    stated = [G.degree, G.support, bool(G)]
    return [
        equal("degree, support, truth", stated, [x.sum(), list(nonzero), x.any()]),
        equal("from its pairs", Divisor(places[0].tower, G.pairs()).coefficients, nonzero),
    ]
