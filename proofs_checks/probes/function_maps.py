"""The maps between functions, values and expansions that decoders use, by dense linear algebra."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from proofs_checks.probes.curves import searched_places
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import Function, Place, thresholds
from reference.fields.field import Array
from reference.riemann_roch.divisors.ideals import Ideal, zeros_of_dx
from reference.riemann_roch.expansions import graded, maps
from reference.riemann_roch.expansions import plain as plain_maps
from reference.riemann_roch.values import interpolation, local
from reference.riemann_roch.values.evaluation import Evaluator
from reference.towers import Curve
from reference.towers.additive import AdditiveTower

_WHOLE_FIBRES = 2
"""The turn of `through_given_values` whose places are not scattered."""


def _values_by_pole_order(curve: Curve, places: Array, l: int) -> Array:
    """Row n holds the values of the basis function of pole order n, or zeros."""
    plain, basis = PlainField(curve.field), curve.generators()
    table = np.zeros((l + 1, len(places)), int)
    for n, row in zip(basis.pole_orders.tolist(), basis.values(places), strict=True):
        multiples = table[n :: curve.rank]
        multiples[:] = plain.mul(plain.powers(places[:, 0], len(multiples)), row)
    return table


def through_given_values(curve: Curve, rng: Rng) -> Instances:
    """On scattered places and on whole fibres, the pole orders whose values are new decide the
    least pole order for given values, the places' ideal, and the footprint."""
    F, plain, basis = curve.field, PlainField(curve.field), curve.generators()
    everything = curve.first_places(curve.place_count)
    choices = [rng.permutation(everything)[:n] for n in (1, int(rng.integers(3, 12)))]
    if curve.is_graded:
        alphas = np.sort(rng.permutation(curve.split_abscissas(curve.q))[:3])
        choices.append(curve.fibres(alphas).reshape(-1, curve.e))
    for turn, places in enumerate(choices):
        l = len(places) + 2 * curve.genus + curve.rank
        table = _values_by_pole_order(curve, places, l)
        new_orders = (plain.echelon_form(table.T) != 0).argmax(axis=1)
        f = F.zeros(3, l + 1)
        f[:, new_orders] = F.random(rng, 3, len(new_orders))
        values = plain.matmul(f, table).astype(F.dtype)
        found = _evaluated_in_batches(curve, places, f, table, turn)
        footprint = interpolation.Footprint(curve, places, basis, basis.values(places))
        if turn == _WHOLE_FIBRES:
            footprint = interpolation.WholeFibres(curve, places[::-1])
            parts = interpolation.on_whole_fibres(curve, alphas, basis.values(places), values)
            found += [
                equal("on whole fibres", basis.join(parts, l), f),
                equal("positions", footprint.positions, np.arange(len(places))[::-1]),
            ]
        yield Instance(
            f"{curve!r}, {len(places)} places",
            *found,
            *_least_interpolant(curve, places, f[0], values[0], table),
            *_ideal_and_footprint(curve, places, footprint, f[0], table, new_orders),
        )


def _evaluated_in_batches(
    curve: Curve, places: Array, f: Array, table: Array, turn: int
) -> list[Comparison]:
    """Each turn has another size of batch."""
    plain = PlainField(curve.field)
    with thresholds.forced(many_functions=2, products_per_fibre=1, entries_in_a_batch=1 + 9 * turn):
        evaluate = Evaluator(curve, places, turn)
        return [
            equal("values", evaluate(f[:, :n]), plain.matmul(f[:, :n], table[:n]))
            for n in (0, 1, curve.rank + 1, len(table))
        ]


def _least_interpolant(
    curve: Curve, places: Array, f: Array, values: Array, table: Array
) -> list[Comparison]:
    """No function with the values of f has a lower pole order than f."""
    h = interpolation.function_through(curve, places, values)
    return [
        equal(
            "values of an interpolant", PlainField(curve.field).matmul(h, table[: len(h)]), values
        ),
        equal("its pole order", Function(curve, h).pole_order, Function(curve, f).pole_order),
    ]


def _ideal_and_footprint(
    curve: Curve,
    places: Array,
    footprint: interpolation.Footprint,
    f: Array,
    table: Array,
    new_orders: Array,
) -> list[Comparison]:
    plain, basis, rank = PlainField(curve.field), curve.generators(), curve.rank
    a, j = basis.locate(new_orders)
    weights = basis.pole_orders + rank * np.bincount(j, minlength=rank)
    # Row n of these is the part of f up to the pole order new_orders[n].
    heads = f * (np.arange(len(f)) <= new_orders[:, None])
    values = plain.matmul(heads, table).astype(curve.field.dtype).reshape(-1, *footprint.shape)
    return [
        equal(
            "pole orders of the ideal", interpolation.vanishing_on(curve, places).weights, weights
        ),
        equal("leading coefficients", footprint.coefficients(values, a, j), f[new_orders]),
    ]


def to_expansions_and_back(curve: Curve, rng: Rng) -> Instances:
    """At drawn lengths, the quick maps are the plain ones and undo each other. Series at several
    places at once, in batches, are those at each."""
    F, plain = curve.field, PlainField(curve.field)
    for l in (int(rng.integers(2 * curve.genus + 1)), 2 * curve.genus + 2 * curve.rank + 1):
        terms = int(rng.integers(1, 2 * l + 3))
        rows = maps.basis_rows(curve, l)
        f = plain.matmul(F.random(rng, 2, len(rows)), rows).astype(F.dtype)
        expansions = plain.matmul(f, plain_maps.expansion_matrix(curve, l, terms))
        back, units = maps.function_map(curve, l), np.eye(l + 1, dtype=F.dtype)
        yield Instance(
            f"{curve!r}, l = {l}, {terms} terms",
            equal("expansions", maps.expansion_map(curve, l, terms)(f), expansions),
            equal("and back", back(maps.expansion_map(curve, l, l + 1)(f)), f),
            equal("the matrix of κ", back(units), plain_maps.function_matrix(curve, l)),
        )
    places = rng.permutation(curve.first_places(curve.place_count))[:5]
    with thresholds.forced(entries_in_a_batch=1):
        together = local.series_at(curve, f, places, 4)
    alone = np.hstack([local.series_at(curve, f, P[None], 4) for P in places])
    found = [equal("series at several places", together, alone)]
    if curve.is_graded:
        found += _an_eigenvector(curve, f[:1], l, rng)
    yield Instance(repr(curve), *found)


def _an_eigenvector(curve: Curve, f: Array, l: int, rng: Rng) -> Iterator[Comparison]:
    """The expansion of a part of f on which σ has one eigenvalue, against the plain matrix."""
    plain, basis = PlainField(curve.field), curve.generators()
    period, origin = curve.automorphism_order, curve.expansion_origin(l)
    orders = np.arange(l + 1)
    valuation = int(rng.choice(basis.valuations_of(basis.orders(l))))
    excess = basis.valuations_of(orders) - valuation
    part = f * ((excess >= 0) & (excess % period == 0))
    start = valuation - origin
    for terms in (1, 4):
        series = plain.matmul(part, plain_maps.expansion_matrix(curve, l, start + terms * period))
        given = basis.split(part), basis.split(orders[None]), np.array([valuation])
        expanded = graded.expand_eigenvectors(curve, *given, terms)
        yield equal("an eigenvector", expanded, series[:, start::period])


def ideals_by_their_zeros(curve: Curve, rng: Rng) -> Instances:
    """Products and opposites of ideals, and the zeros of dx_1, have the orders and the degrees of
    their divisors."""
    places = rng.permutation(curve.first_places(curve.place_count))[:4]
    E, D = rng.permuted([[3, 1, 0, 0], [1, 2, 0, 1]], axis=1)
    first, second = (Ideal.whole(curve).vanishing(places[n > 0], n[n > 0]) for n in (E, D))
    h = Function(curve, first.least)
    x_1 = Function.of_pole_order(curve, curve.rank)
    named = [Place(curve, name) for name in curve.names(places)]

    def order_of_dx(P: Place) -> int:
        v, series = x_1.expand_at(P, 2 * (curve.genus + curve.rank) + 1)
        return next(n - 1 for n, c in enumerate(series, start=v) if c and n % curve.field.p)

    # Each ideal, with its orders at the places and its degree.
    expected = [
        (first.times(second), E + D, sum(E + D)),
        (first.opposite(), [h.valuation(P) for P in named] - E, h.pole_order - sum(E)),
    ]
    if curve.genus:
        degree = 2 * curve.genus - 2 - order_of_dx(Place.infinity(curve))
        expected.append((zeros_of_dx(curve), list(map(order_of_dx, named)), degree))
    yield Instance(
        repr(curve),
        *(equal("orders and degree", [x.valuations(places), x.degree], y) for x, *y in expected),
        equal("generators", {len(x.generators) for x, *_ in expected}, {curve.rank}),
    )


def places_among_all_tuples(tower: AdditiveTower) -> Instances:
    """Every tuple of labels is tried."""
    plain = PlainField(tower.field)
    tuples = np.array(list(np.ndindex((tower.q,) * tower.e)))
    places = [
        P
        for P in searched_places(tower)
        if tower.name == "hermitian" or plain.add(plain.power(P[0], tower.r), P[0])
    ]
    yield Instance(
        repr(tower),
        equal("accepted tuples", tuples[tower.satisfies_equations(tuples)], places),
        equal("their number", tower.place_count, len(places)),
        equal("all but the last", tower.first_places(len(places) - 1), places[:-1]),
        holds("keys ascend", np.diff(tower.sort_keys(tuples)) > 0),
    )
