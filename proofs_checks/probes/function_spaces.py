"""Functions, divisors and their spaces on any curve, each against its definition."""

from __future__ import annotations

import operator
from itertools import pairwise, product
from typing import Any

import numpy as np

from proofs_checks.probes.expansions import random_function
from proofs_checks.probes.local_series import Neighbourhood
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import (
    Divisor,
    Function,
    Place,
    PlaneCurve,
    Quotient,
    RiemannRochSpace,
    WeierstrassSemigroup,
)
from reference.towers import Curve


def all_places(curve: Curve) -> list[Place]:
    """But for P∞. Over a large field, the first few."""
    count = 9 if curve.field.is_large else curve.place_count
    return [Place(curve, name) for name in curve.names(curve.first_places(count))]


def telling_places(curve: Curve, count: int, rng: Rng) -> list[Place]:
    """Places of each kind in turn: over singular points, at infinity, on an axis, and others."""
    places, kinds = all_places(curve), dict[Any, list[Place]]()
    for i in rng.permutation(len(places)):
        name = places[i].coordinates or ()
        kinds.setdefault((-len(name), all(name[:2])), []).append(places[i])
    turns = sorted((turn, kind) for kind, each in kinds.items() for turn in range(len(each)))
    return [kinds[kind][turn] for turn, kind in turns[:count]]


def _not_constant(curve: Curve, l: int, rng: Rng) -> Function:
    while (f := random_function(curve, l, rng)).pole_order < 1:
        pass
    return f


def formulas_near_places(curve: Curve, rng: Rng) -> Instances:
    """The coordinates, the basis, a quotient and its image under σ, at P∞ and at three places."""
    g, rank, infinity = curve.genus, curve.rank, Place.infinity(curve)
    x = [Quotient.coordinate(curve, i + 1) for i in range(curve.e)]
    space = RiemannRochSpace(curve, min(g + 2 * rank + 1, g + 8))
    scalars = [*curve.field.random(rng, space.dimension - 1).tolist(), 1]
    terms = [f"({curve.field.format(c)})*({b})" for c, b in zip(scalars, space.basis, strict=True)]
    f, h = space.combination(scalars), _not_constant(curve, g + 1, rng)
    n, cube = int(rng.integers(-3, 4)) or 1, Function.of_pole_order(curve, 3 * rank)
    factors = PlainField(curve.field).power(curve.multipliers, n % curve.automorphism_order)
    functions: list[tuple[Any, ...]] = [
        (f + cube, " + ".join([*terms, f"{curve.abscissa}^3"])),
        (f, str(f)),
        (h / f, str(h / f)),
        ((h / f).sigma(n), f"({h})/({f})", factors),
    ]
    for i, P in enumerate([infinity, *telling_places(curve, 3, rng)]):
        # The series at P∞ on a high tower begin with many zeros.
        for precision in (60 if curve.e > 2 and not i else 18, 70, 280):
            try:
                near = Neighbourhood(P, x, precision)
                found = near.of_the_coordinates() + near.of_a_function(*functions[i])
                break
            except IndexError:
                found = [holds("the series of the coordinates decide", False)]
        if name := P.coordinates:
            found.append(equal("f^σ(P^σ)", f.sigma(n)(P.sigma(n).coordinates), f(name)))
        yield Instance(f"{curve!r} at {P}", *found)


def conventions_of_a_plane_curve(curve: PlaneCurve, rng: Rng) -> Instances:
    """The order of the places over a point, the basis, and the centre of `expand` and of κ."""
    g, x = curve.genus, [Quotient.coordinate(curve, i) for i in (1, 2)]
    names = sorted(name for name in [curve.pole, *curve.places()] if len(name) == 4)
    shared = [name for name in names if (*name[:3], 1) in names]
    keys = [(name[:3], Neighbourhood(Place(curve, name), x, 24).path()[0]) for name in shared]
    found = [holds("places over a point ascend", [a < b for a, b in pairwise(keys)])]
    space = RiemannRochSpace(curve, 2 * g + curve.rank)
    orders, basis = space.pole_orders, list(space.basis)
    if not all(set(str(f)) <= set("xy*^0123456789") for f in basis):
        least = {n % curve.rank: n for n in orders[::-1]}.values()
        for n in (curve.rank, *least):
            series = basis[orders.index(n)].expand_at("infinity", n + 1)[1]
            at_orders = [series[n - i] for i in orders if i <= n]
            found.append(equal(f"terms of t^−{n} + ⋯", at_orders, np.eye(len(at_orders))[-1]))
    centre = Place.infinity(curve)
    if (0, 0) in curve.places() and x[0].valuation((0, 0)) == 1:
        centre = Place.origin(curve)
    f = _not_constant(curve, space.l, rng)
    if g == 0:
        x_1 = Function.of_pole_order(curve, 1)
        found.append(
            equal("f in x_1", sum(c * x_1**i for i, c in enumerate(f.expand(3).tolist())), f)
        )
    else:
        v, series = f.expand_at(centre, space.l + 9)
        zeros = [0] * (v + space.l * (centre.coordinates is None))
        found += [
            equal("expansion", f.expand(len(series), space.l), [*zeros, *series][: len(series)]),
            equal(
                "x and y",
                [curve.expand_coordinate(i, 9) for i in (1, 2)],
                [z.expand_at(centre, 9) for z in x],
            ),
        ]
    message = curve.field.random(rng, space.k)
    yield Instance(repr(curve), *found, equal("ev of κ", space.ev(space.kappa(message)), message))


def orbits_by_steps(curve: Curve, rng: Rng) -> Instances:
    """σ has the order of its multipliers, and the orbits are its cycles of that length."""
    plain, places, orbits = PlainField(curve.field), all_places(curve), list[list[Place]]()
    order = 1 + int((plain.powers(curve.multipliers, curve.q)[1:] == 1).all(axis=1).argmax())
    successors = {P: P.sigma() for P in places}
    for P in places:
        orbit = [P]
        while successors[orbit[-1]] != P and len(orbit) <= order:
            orbit.append(successors[orbit[-1]])
        is_used = isinstance(curve, PlaneCurve) or any((P.coordinates or ())[:1])
        if len(orbit) == order and is_used and not any(P in other for other in orbits):
            orbits.append(orbit)
    count = int(rng.integers(len(orbits) + 1))
    listed = [
        [[Place(curve, x) for x in row] for row in curve.orbits(n).tolist()] for n in (None, count)
    ]
    yield Instance(
        repr(curve),
        equal("order of σ", curve.automorphism_order, order),
        equal("orbits", listed, [orbits, orbits[:count]]),
        equal(
            "their number",
            [curve.orbit_count, curve.evaluation_place_count],
            [len(orbits), len(orbits) * order],
        ),
    )


def spaces_by_conditions(curve: Curve, rng: Rng) -> Instances:
    """L(G) for small G, cut out of one large space by the first terms of its basis's expansions.
    That also gives the gaps at each place, and decides which functions are members."""
    plain, g = PlainField(curve.field), curve.genus
    places = [Place.infinity(curve), *telling_places(curve, 3, rng)]
    tops = rng.permutation([2 * g, 2, 1, 1][: len(places)]).tolist()
    basis = list(RiemannRochSpace(curve, Divisor(curve, zip(places, tops, strict=True))).basis)
    series = []
    for P, top in zip(places, tops, strict=True):
        expansions = (f.expand_at(P, top + 2) for f in basis)
        series.append(np.array([([0] * (v + top) + c.tolist())[: top + 2] for v, c in expansions]))

    def conditions(G: list[int]) -> Any:
        return np.hstack([x[:, : top - n] for x, top, n in zip(series, tops, G, strict=True)])

    def dimension(G: list[int]) -> int:
        return len(basis) - len(plain.echelon_form(conditions(G)))

    deepest = np.arange(len(tops)) == np.argmax(tops)
    gaps = [n for n in range(1, 2 * g) if dimension(n * deepest) == dimension((n - 1) * deepest)]
    semigroup = WeierstrassSemigroup(curve, places[int(deepest.argmax())])
    yield Instance(
        f"{curve!r}, {semigroup.place}",
        equal("dimension", len(basis), sum(tops) + 1 - g),
        equal("gaps", semigroup.gaps(), gaps),
        equal(
            "members",
            [n in semigroup for n in range(-2, 2 * g + 1)],
            [n >= 0 and n not in gaps for n in range(-2, 2 * g + 1)],
        ),
    )
    for _ in range(2):
        G = [int(rng.integers(-2 if top < 3 else g - 1, top + 1)) for top in tops]
        divisor, i = Divisor(curve, zip(places, G, strict=True)), int(rng.integers(len(basis)))
        space = RiemannRochSpace(curve, divisor)
        scalars = curve.field.random(rng, space.dimension)
        f, orders = space.combination(scalars), [-h.valuation("infinity") for h in space.basis]
        yield Instance(
            f"{curve!r}, G = {divisor}",
            equal("dimension", space.dimension, dimension(G)),
            equal("pole orders", space.pole_orders, orders),
            equal(
                "that of a combination",
                -f.valuation("infinity"),
                max([-np.inf, *np.compress(scalars, orders)]),
            ),
            holds("it has no other poles", [f.valuation(P) >= -divisor[P] for P in places]),
            equal("members", [f in space, basis[i] in space], [True, not conditions(G)[i].any()]),
        )


def divisors_of_quotients(curve: Curve, rng: Rng) -> Instances:
    """u and u + 1 share no zero, so their divisors give that of any quotient of u, u + 1 and 1.
    It is written with common factors: one has a double zero where u vanishes too, and another has
    no rational zero."""
    places, infinity = all_places(curve), Place.infinity(curve)
    (P,) = telling_places(curve, 1, rng)
    u, x_1 = _not_constant(curve, curve.genus + 3, rng), Function.of_pole_order(curve, curve.rank)
    u -= u(P)
    plain, everything = PlainField(curve.field), np.arange(curve.q)
    no_value = min(set(everything.tolist()) - set(plain.values([0, 1, 1], everything).tolist()))
    double, unseen = (x_1 - x_1(P)) ** 2, x_1 * x_1 + x_1 - no_value
    w = double * unseen

    def zeros(f: Function) -> tuple[Divisor, int]:
        found = Divisor(
            curve, [(Q, f.valuation(Q)) for Q, y in zip(places, f(names), strict=True) if not y]
        )
        return found - f.pole_order * infinity, f.pole_order - found.degree

    names = curve.coordinates(curve.first_places(curve.place_count))
    (top, above), (bottom, below) = zeros(u), zeros(u + 1)
    found = [
        equal("(u)", u.partial_divisor(), [top, above, 0]),
        equal(
            "(u/(u + 1))", (u * w / ((u + 1) * w)).partial_divisor(), [top - bottom, above, below]
        ),
        equal("(1/u)", (w / (u * w)).partial_divisor(), [-top, 0, above]),
        equal("(u/1)", (u * unseen / unseen).partial_divisor(), [top, above, 0]),
        *(equal("(1/1)", (z / z).partial_divisor(), [0 * top, 0, 0]) for z in (double, unseen)),
    ]
    G = u.pole_order * infinity - top[P] * P
    spaces = (RiemannRochSpace(curve, H) for H in (G, G - infinity, G - P))
    found.append(
        equal("u in L(G) and smaller ones", [u in L for L in spaces], [True, False, False])
    )
    if not above:
        found.append(equal("the whole of (u)", u.divisor(), top))
    yield Instance(f"{curve!r}, u = {u!r}", *found)


def divisors_as_vectors(curve: Curve, rng: Rng) -> Instances:
    """Divisors add and compare as their lists of coefficients do. A place may be named twice.

    Every pair of divisors counts.
    """
    places = [
        Place.infinity(curve),
        *sorted(telling_places(curve, 2, rng), key=lambda P: P.coordinates or ()),
    ]
    vectors = np.vstack([np.zeros(3, int), np.eye(3, dtype=int)[1], rng.integers(-2, 3, (2, 3))])
    vectors = np.vstack([vectors, vectors[-1] + [0, 0, 1]])
    made = [
        Divisor(curve, [*zip(places[::-1], x[::-1] - 1, strict=True), *((P, 1) for P in places)])
        for x in vectors
    ]
    for (G, x), (H, y) in product(
        zip(made, vectors, strict=True), zip([0, places[1], *made[2:]], vectors, strict=True)
    ):
        at_least, at_most = bool((x >= y).all()), bool((x <= y).all())
        tests = (operator.ge, operator.le, operator.gt, operator.lt, operator.eq)
        support = [P for P, n in zip(places, x, strict=True) if n]
        yield Instance(
            f"{G} and {H}",
            equal(
                "G + H, H − G, −3G",
                [[D[P] for P in places] for D in (G + H, H - G, -3 * G)],
                [x + y, y - x, -3 * x],
            ),
            equal(
                "≥, ≤, >, <, =",
                [test(G, H) for test in tests],
                [at_least, at_most, at_least > at_most, at_most > at_least, at_least and at_most],
            ),
            equal("equal hashes", len({G, H}), 1 + (x != y).any()),
            equal(
                "degree, support, truth",
                [G.degree, G.support, bool(G)],
                [x.sum(), support, x.any()],
            ),
            equal(
                "from its pairs",
                Divisor(curve, G.pairs()).coefficients,
                dict(zip(support, x[x != 0], strict=True)),
            ),
        )
