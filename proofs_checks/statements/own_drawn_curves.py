"""Classical facts again, on curves that are drawn at random."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

import numpy as np

from proofs_checks.probes import curves, function_maps, function_spaces, names
from proofs_checks.probes.cases import GS, H
from proofs_checks.probes.drawn_curves import MAKERS, Known
from proofs_checks.probes.expansions import random_function
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.sweep import Draw
from proofs_checks.running.checks import INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Comparison, Instance, at_least, equal, holds
from proofs_checks.statements import classical_functions as functions
from reference import (
    Divisor,
    EvaluationCode,
    Function,
    HermitianTower,
    Place,
    PlaneCurve,
    Quotient,
    RiemannRochSpace,
    WeierstrassSemigroup,
)
from reference.towers import Curve
from reference.towers.additive import AdditiveTower

Case = tuple[Any, ...]
"""A number that tells the draws apart, the name of a maker of curves, and its sizes."""

_HIGH_GENUS = 5
"""From here on, the slower comparisons are left out."""


def _drawn_curve(case: Case, rng: Rng) -> Known:
    _, maker, *sizes = case
    return MAKERS[maker](Draw(rng), *sizes)


def genus_places_and_gaps(case: Case, rng: Rng) -> Instances:
    """A change of variables keeps the genus and the number of places. The pole orders of a basis
    leave g gaps, and the conductor follows the last. The coordinates have their own values.

    Non-trivial if g > 0.
    """
    curve, g, count = _drawn_curve(case, rng)
    affine = [P for P in functions.places_of(curve, rng) if len(P.coordinates or ()) == curve.e]
    places = affine[:6]
    x = [Quotient.coordinate(curve, i + 1)(places) for i in range(curve.e)] if places else []
    found = [
        *_semigroup_by_gaps(curve, g),
        equal("coordinates", np.transpose(x), [P.coordinates for P in places]),
    ]
    if isinstance(curve, PlaneCurve):
        found += _places_of_a_plane_curve(curve, places, count)
    yield Instance(repr(curve), *found, trivial=g == 0)


def _semigroup_by_gaps(curve: Curve, g: int) -> list[Comparison]:
    semigroup = WeierstrassSemigroup(curve)
    gaps = sorted(set(range(2 * g)) - set(RiemannRochSpace(curve, 2 * g).pole_orders))
    conductor = max(gaps, default=-1) + 1
    tried = range(-1, 2 * g + 2)
    is_member = [n >= 0 and n not in gaps for n in tried]
    return [
        equal("genus, and gaps in a basis", [curve.genus, len(gaps)], [g, g]),
        equal("semigroup", [semigroup.gaps(), semigroup.conductor], [gaps, conductor]),
        equal("members", [n in semigroup for n in tried], is_member),
        equal("counts", np.diff([0, *map(semigroup.count_up_to, tried)]), is_member),
    ]


def _places_of_a_plane_curve(
    curve: PlaneCurve, places: list[Place], count: int | None
) -> Iterator[Comparison]:
    """`count` is the number of rational places, if that is known."""
    x_1, cube = (Function.of_pole_order(curve, a * curve.rank) for a in (1, 3))
    yield equal(
        "the basis function x_1³", cube(places), PlainField(curve.field).power(x_1(places), 3)
    )
    if count is not None:
        listed = len(set(curve.places())) + 1  # With P∞.
        yield equal("places", [curve.rational_place_count, listed], [count, count])
    for alpha in {P.coordinates[0] for P in places[:2] if P.coordinates}:
        over = {P.coordinates for P in Place.over(curve, alpha) if len(P.coordinates or ()) == 2}
        listed_over = {x for x in curve.places() if len(x) == 2 and x[0] == alpha}
        yield equal(f"over x = {alpha}", over, listed_over)


def _space_of_a_divisor(curve: Curve, g: int, rng: Rng) -> Instances:
    """From degree 2g − 1 on, L(G) has the dimension of Riemann and Roch, and no base point."""
    places = functions.places_of(curve, rng)
    infinity = Place.infinity(curve)
    special = sorted(places, key=lambda P: -len(P.coordinates or ()))[:1]
    chosen = dict.fromkeys([*special, *places[:3]])
    G = Divisor(curve, {P: int(rng.choice([-3, -2, -1, 1, 2, 4])) for P in chosen})
    G += (2 * g + int(rng.integers(2)) - G.degree) * infinity
    space = RiemannRochSpace(curve, G)
    f = space.combination(curve.field.random(rng, space.dimension))
    basis = list(space.basis)[:: 1 if g < _HIGH_GENUS else g]
    least = [min(h.valuation(P) for h in basis) + G[P] for P in [*chosen, infinity]]
    found = [
        equal("ℓ(G)", space.dimension, G.degree + 1 - g),
        at_least("least coefficient of (f) + G", min(least), 0),
    ]
    if g < _HIGH_GENUS:
        found.append(holds("some function has each pole in full", not any(least)))
    if f and g < _HIGH_GENUS:
        known, zeros, poles = f.partial_divisor()
        found.append(equal("degree of (f), and other poles", [known.degree + zeros, poles], [0, 0]))
        found.append(equal("(f) at G", [known[P] for P in chosen], list(map(f.valuation, chosen))))
    yield Instance(f"{curve!r}, G = {G}", *found)


def _powers_of_sigma(curve: Curve, g: int, rng: Rng) -> Instances:
    """Any power of σ multiplies x_i by that of c_i, and divides the coordinates of places."""
    plain, order = PlainField(curve.field), curve.automorphism_order
    rows = [x for x in curve.evaluation_places()[:5].tolist() if len(x) == curve.e]
    f = random_function(curve, 2 * g + 3, rng)
    if not rows or order == 1:
        return
    x, infinity = Quotient.coordinate(curve, curve.e), Place.infinity(curve)
    for n in (-1, 2, order + 1, -order - 2):
        moved = curve.sigma(rows, n)
        c = plain.power(curve.multipliers, n % order)
        P, image = Place(curve, rows[0]), Place(curve, moved[0].tolist())
        yield Instance(
            f"{curve!r}, σ^{n}",
            equal("places", plain.mul(moved, c), rows),
            equal("f^σ(P^σ)", f.sigma(n)(moved), f(rows)),
            equal("the last coordinate", x.sigma(n)(rows), plain.mul(c[-1], x(rows))),
            equal("a divisor", (2 * P - infinity).sigma(n), 2 * image - infinity),
        )


def _order_bounds(curve: Curve, g: int, rng: Rng) -> Instances:
    """Feng and Rao's count, from the pole orders whose values at scattered places are new."""
    n = min(curve.place_count, curve.rank * int(rng.integers(2, 4)) + int(rng.integers(2)))
    places = functions.places_of(curve, rng)[:n]
    m = 2 if n % 2 == 0 and rng.integers(2) else 1
    space = RiemannRochSpace(curve, n + 2 * g)
    orders, values = space.pole_orders, np.array([f(places) for f in space.basis])
    pivots = (PlainField(curve.field).echelon_form(values.T) != 0).argmax(axis=1)
    new = {orders[i] for i in pivots}
    counts = {u: sum(i + u in new for i in orders) for u in orders}
    expected = [-(-min(counts[u] for u in orders if u <= l) // m) for l in range(n)]
    found = [EvaluationCode(curve, l, m=m, places=places).order_bound() for l in range(n)]
    yield Instance(f"{curve!r}, {places}", equal("order bounds", found, expected))


def functions_divisors_and_sigma(case: Case, rng: Rng) -> Instances:
    """On a drawn curve, the space of a random divisor has the dimension and the poles that Riemann
    and Roch predict. Powers of σ, negative ones too, act as they are defined. At a low genus the
    routes of `function-field` run too, and the order bound is counted on scattered places.

    Every curve counts.
    """
    curve, g, _ = _drawn_curve(case, rng)
    yield from _space_of_a_divisor(curve, g, rng)
    yield from _powers_of_sigma(curve, g, rng)
    if g < _HIGH_GENUS:
        others = (functions.operations_value_by_value, functions.expansions_at_any_place)
        yield from others[case[0] % 2](curve, rng)
        yield from _order_bounds(curve, g, rng)


def series_at_every_kind_of_place(case: Case, rng: Rng) -> Instances:
    """At P∞ and at singular, infinite, ramified and ordinary places, the series of the coordinates
    satisfy the equations and give the documented local parameter. Printed formulas then give the
    expansions and values of functions. Places, orbits and the basis follow the conventions.

    Every place counts.
    """
    curve, g, count = _drawn_curve(case, rng)
    found = [equal("genus", curve.genus, g)]
    if isinstance(curve, PlaneCurve):
        if count is not None:
            found.append(equal("places", curve.rational_place_count, count))
        yield from function_spaces.conventions_of_a_plane_curve(curve, rng)
        yield from names.places_and_fibres(curve, rng)
    yield Instance(repr(curve), *found, trivial=True)
    yield from function_spaces.formulas_near_places(curve, rng)
    if not curve.field.is_large:
        yield from function_spaces.orbits_by_steps(curve, rng)


def spaces_and_principal_divisors(case: Case, rng: Rng) -> Instances:
    """The spaces of small divisors, and the gaps at a place, are cut out of one large space by
    linear algebra on expansions. A common factor does not change the divisor of a quotient.

    Every curve counts.
    """
    curve = _drawn_curve(case, rng).curve
    yield from function_spaces.spaces_by_conditions(curve, rng)
    yield from function_spaces.divisors_of_quotients(curve, rng)


def values_and_expansions_of_many(case: Case, rng: Rng) -> Instances:
    """Interpolation, ideals of places and the maps to expansions and back agree with dense linear
    algebra on the values and the series of a basis. A tower takes just the solutions of its
    equations for places.

    Every curve counts.
    """
    curve = _drawn_curve(case, rng).curve
    yield from function_maps.through_given_values(curve, rng)
    yield from function_maps.to_expansions_and_back(curve, rng)
    yield from function_maps.ideals_by_their_zeros(curve, rng)
    if isinstance(curve, AdditiveTower):
        yield from function_maps.places_among_all_tuples(curve)


def one_more_term_each_time(case: Case, rng: Rng) -> Instances:
    """A curve keeps its series. Whether more terms are asked for next or fewer, it gives the first
    terms of a long series from a copy that has kept nothing.

    Every curve counts.
    """
    curve = _drawn_curve(case, rng).curve
    orders = curve.generators().pole_orders

    def series(curve: Curve, terms: int) -> Any:
        basis = curve.generators()
        x = [curve.expand_coordinate(i + 1, terms)[1] for i in range(curve.e)]
        return np.vstack([basis.units(len(orders), terms), basis.x_unit(terms), *x])

    long = series(deepcopy(curve), 12)
    lengths = [*range(1, 10), 4, 1]
    found = (equal(f"{n} terms", series(curve, n), long[:, :n]) for n in lengths)
    yield Instance(repr(curve), *found)


_DEGREES = [(1, 2), (2, 3), (3, 2), (1, 3), (3, 4), (2, 5)]


def _cases(planes: range, scaled: range, towers: list[Case]) -> list[Case]:
    return [
        *((n, "plane_curve") for n in planes),
        *((n, "scaled_curve", *_DEGREES[n % len(_DEGREES)]) for n in scaled),
        *((n, *tower) for n, tower in enumerate(towers)),
    ]


_H, _GS = "hermitian", "garcia_stichtenoth"
_SMALL = [("line", 13), ("line", 16), (_H, 3, 2), (_GS, 3, 2), (_H, 2, 3), (_GS, 2, 4)]
_HIGH = [(_H, 3, 3), (_H, 2, 4), (_GS, 3, 3), (_GS, 2, 5), (_GS, 5, 2)]
_DEEP = [(_H, 4, 3), (_H, 7, 2), (_GS, 4, 3), (_GS, 2, 6), (_GS, 8, 2)]

_COVERS = [
    ("cyclic_cover", *shape)
    for shape in [
        (7, "xy", 2, 1, 3, 2, 1),  # Nodes, rational or of degree 3.
        (7, "xy", 3, 1, 1, -1, -1, 2),  # Vertical asymptotes, and a cusp.
        (5, "yx", 4, -3, 1, -2, 1, -1),  # Horizontal ones.
        (9, "yx", 2, 1, 2, -1, 1),
        (4, "xy", 3, 1, 3, 2),  # Cusps, rational or of degree 3.
        (13, "xy", 4, 2, 2, 1),  # Two branches with a vertical tangent.
        (13, "yx", 2, 4, 3, 1),
        (13, "xy", 3, 3, 3, 1),  # A triple point, whose tangents σ permutes.
        (13, "yx", 3, 5, 4, 1),
        (13, "xy", 2, 3, 4, 1),
    ]
]
# Monomials are a basis of the first three. Then come curves of genus 0, of which the last is
# inseparable over F_q(x), and one with wild ramification.
_TYPED = [
    ("typed", 23, "c·y² == c·x**3 − c·x + 46", 1),
    ("typed", 9, "c x^3 + c x = c y^4 + c", 3),
    ("typed", 8, "c y^2 + c y + c = c x^3", 1),
    ("typed", 7, "c x = c y^3 + y", 0),
    ("typed", 5, "c x = c", 0),
    ("typed", 8, "y^2 = c x^3 + x + c", 0),
    ("typed", 8, "x(y^2 + y) = c x^4 + c x + c", 2, [0, 1, 0, 0]),
]
# Klein's quartic has the generators 0, 5 and 7, whose residues modulo 3 do not ascend.
_KLEIN = ("typed", 8, "x^3y + y^3 + x", 3, [0, 0])
_TOWERS = [
    ("line", 16, 3),
    ("line", 19, 3),
    ("line", 25, 4),
    ("line", 2**61 - 1),
    (_H, 3, 3),
    (_H, 2, 4),
    (_GS, 3, 3),
    (_GS, 2, 4),
    (_GS, 4, 2),
    (_H, 4, 2),
]
# Klein's quartic, and a curve with a node and two branches at infinity.
_OTHER_POLES = [
    *(PlaneCurve(4, "x^3y + y^3 + x", pole=P) for P in ([0, 0], [1, 0, 0])),
    *(PlaneCurve(3, "y^2 = x^2 (x^4 + x + 1)", pole=[0, y, 1 - y, 1]) for y in (0, 1)),
]


def _numbered(shapes: list[Case], times: int = 1) -> list[Case]:
    return [(n, *curve) for n, curve in enumerate(shapes * times)]


CHECKS = (
    Check(
        "drawn-curves",
        "own",
        "Classical. The genus, the places, the semigroup, the spaces of divisors and the action of "
        "σ do not depend on how a curve or its field is written.",
        [
            Probe(
                genus_places_and_gaps,
                INSTANCES,
                Cases(
                    _cases(range(6), range(1), [*_SMALL, *_HIGH, _KLEIN]),
                    _cases(range(6, 200), range(1, 30), _DEEP),
                ),
            ),
            Probe(
                functions_divisors_and_sigma,
                INSTANCES,
                Cases(
                    _cases(range(1), range(3), _SMALL),
                    _cases(range(1, 60), range(3, 40), _HIGH),
                ),
            ),
            Probe(
                series_at_every_kind_of_place,
                INSTANCES,
                Cases(
                    _numbered([*_COVERS, *_TYPED, *_TOWERS, ("scaled_curve", 1, 3)]),
                    _numbered([*_COVERS, *_HIGH, ("plane_curve",)], 8)[30:]
                    + _numbered([(_GS, 3, 2), (_GS, 2, 3)]),
                ),
            ),
            Probe(
                spaces_and_principal_divisors,
                INSTANCES,
                Cases(
                    _numbered([*_COVERS[:2], _TYPED[0], *_SMALL[1:4]]),
                    _numbered([*_COVERS, *_SMALL, ("plane_curve",)], 4)[10:],
                ),
            ),
            Probe(
                values_and_expansions_of_many,
                INSTANCES,
                _numbered([*_SMALL[:5], _COVERS[0], _COVERS[3]]),
            ),
            Probe(
                one_more_term_each_time, INSTANCES, _numbered([_SMALL[4], (_GS, 3, 3), _TYPED[0]])
            ),
            Probe(names.curves_and_their_descriptions, INSTANCES),
            Probe(names.places_by_any_name, INSTANCES, [7, 11]),
            Probe(names.places_and_fibres, INSTANCES, _OTHER_POLES),
            Probe(curves.more_places_than_a_byte_holds, INSTANCES, [241, 47**2]),
            Probe(
                curves.too_large_to_list,
                INSTANCES,
                [H(2, 64), H(16, 8), H(251, 2), GS(3, 64), GS(256, 2), GS(17, 3)],
            ),
            Probe(
                function_spaces.divisors_as_vectors,
                INSTANCES,
                [HermitianTower(2), PlaneCurve(5, "y^2 = x^3 + x^2")],
            ),
            Probe(curves.sigma_for_every_gamma, INSTANCES, [H(3), GS(4)]),
        ],
    ),
)
