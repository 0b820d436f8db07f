"""The maps between functions, values and expansions that decoders use, by dense linear algebra."""

from __future__ import annotations

import numpy as np

from proofs_checks.probes.curves import searched_places
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import Function, Place, thresholds
from reference.fields.field import Array
from reference.riemann_roch.divisors.ideals import Ideal, zeros_of_dx
from reference.riemann_roch.expansions import graded, maps
from reference.riemann_roch.expansions import plain as plain_maps
from reference.riemann_roch.values import interpolation, local
from reference.riemann_roch.values.evaluation import Evaluator
from reference.towers import Curve
from reference.towers.additive import AdditiveTower


def _table(curve: Curve, places: Array, l: int) -> Array:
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
    F, plain, basis, rank = curve.field, PlainField(curve.field), curve.generators(), curve.rank
    everything = curve.first_places(curve.place_count)
    choices = [rng.permutation(everything)[:n] for n in (1, int(rng.integers(3, 12)))]
    if curve.is_graded:
        alphas = np.sort(rng.permutation(curve.split_abscissas(curve.q))[:3])
        choices.append(curve.fibres(alphas).reshape(-1, curve.e))
    for i, places in enumerate(choices):
        l = len(places) + 2 * curve.genus + rank
        table = _table(curve, places, l)
        new = (plain.echelon_form(table.T) != 0).argmax(axis=1)
        f = F.zeros(3, l + 1)
        f[:, new] = F.random(rng, 3, len(new))
        values, (a, j) = plain.matmul(f, table).astype(F.dtype), basis.locate(new)
        through = interpolation.function_through(curve, places, values[0])
        weights = basis.pole_orders + rank * np.bincount(j, minlength=rank)
        footprint = interpolation.Footprint(curve, places, basis, basis.values(places))
        with thresholds.forced(
            many_functions=2, products_per_fibre=1, entries_in_a_batch=1 + 9 * i
        ):
            evaluate = Evaluator(curve, places, i)
            found = [
                equal("values", evaluate(f[:, :n]), plain.matmul(f[:, :n], table[:n]))
                for n in (0, 1, rank + 1, l + 1)
            ]
        if i == 2:
            footprint = interpolation.WholeFibres(curve, places[::-1])
            parts = interpolation.on_whole_fibres(curve, alphas, basis.values(places), values)
            found += [
                equal("on whole fibres", basis.join(parts, l), f),
                equal("positions", footprint.positions, np.arange(len(places))[::-1]),
            ]
        # Row n of these is the part of the first function up to the pole order new[n].
        heads = plain.matmul(f[0] * (np.arange(l + 1) <= new[:, None]), table).astype(F.dtype)
        yield Instance(
            f"{curve!r}, {len(places)} places",
            *found,
            equal(
                "values of an interpolant", plain.matmul(through, table[: len(through)]), values[0]
            ),
            equal("its pole order", *(Function(curve, h).pole_order for h in (through, f[0]))),
            equal(
                "pole orders of the ideal",
                interpolation.vanishing_on(curve, places).weights,
                weights,
            ),
            equal(
                "leading coefficients",
                footprint.coefficients(heads.reshape(-1, *footprint.shape), a, j),
                f[0, new],
            ),
        )


def to_expansions_and_back(curve: Curve, rng: Rng) -> Instances:
    """At drawn lengths, the quick maps are the plain ones and undo each other. Series at several
    places at once, in batches, are those at each."""
    F, plain, basis = curve.field, PlainField(curve.field), curve.generators()
    for l in (int(rng.integers(2 * curve.genus + 1)), 2 * curve.genus + 2 * curve.rank + 1):
        terms, rows = int(rng.integers(1, 2 * l + 3)), maps.basis_rows(curve, l)
        matrix, f = (
            plain_maps.expansion_matrix(curve, l, terms),
            plain.matmul(F.random(rng, 2, len(rows)), rows).astype(F.dtype),
        )
        back = maps.function_map(curve, l)
        yield Instance(
            f"{curve!r}, l = {l}, {terms} terms",
            equal("expansions", maps.expansion_map(curve, l, terms)(f), plain.matmul(f, matrix)),
            equal("and back", back(maps.expansion_map(curve, l, l + 1)(f)), f),
            equal(
                "the matrix of κ",
                back(np.eye(l + 1, dtype=F.dtype)),
                plain_maps.function_matrix(curve, l),
            ),
        )
    places = rng.permutation(curve.first_places(curve.place_count))[:5]
    with thresholds.forced(entries_in_a_batch=1):
        together = local.series_at(curve, f, places, 4)
    alone = np.hstack([local.series_at(curve, f, P[None], 4) for P in places])
    found = [equal("series at several places", together, alone)]
    if curve.is_graded:
        # The part of f on which σ has one eigenvalue, as a sum of x_1^a·b_j.
        order, orders = curve.automorphism_order, np.arange(l + 1)
        start = int(rng.choice(basis.valuations_of(basis.orders(l)))) - (
            origin := curve.expansion_origin(l)
        )
        exponents = basis.valuations_of(orders) - origin
        part = f[:1] * ((exponents >= start) & ((exponents - start) % order == 0))
        for terms in (1, 4):
            series = plain.matmul(
                part, plain_maps.expansion_matrix(curve, l, start + terms * order)
            )
            given = basis.split(part), basis.split(orders[None]), np.array([start + origin])
            found.append(
                equal(
                    "an eigenvector",
                    graded.expand_eigenvectors(curve, *given, terms),
                    series[:, start::order],
                )
            )
    yield Instance(repr(curve), *found)


def ideals_by_their_zeros(curve: Curve, rng: Rng) -> Instances:
    """Products and opposites of ideals, and the zeros of dx_1, have the orders and the degrees of
    their divisors."""
    places = rng.permutation(curve.first_places(curve.place_count))[:4]
    E, D = rng.permuted([[3, 1, 0, 0], [1, 2, 0, 1]], axis=1)
    first, second = (Ideal.whole(curve).vanishing(places[n > 0], n[n > 0]) for n in (E, D))
    h, x_1 = Function(curve, first.least), Function.of_pole_order(curve, curve.rank)
    named = [Place(curve, name) for name in curve.names(places)]

    def of_dx(P: Place) -> int:
        v, series = x_1.expand_at(P, 2 * (curve.genus + curve.rank) + 1)
        return next(n - 1 for n, c in enumerate(series, start=v) if c and n % curve.field.p)

    expected = [
        (first.times(second), E + D, 8),
        (first.opposite(), [h.valuation(P) for P in named] - E, h.pole_order - 4),
    ]
    if curve.genus:
        degree = 2 * curve.genus - 2 - of_dx(Place.infinity(curve))
        expected.append((zeros_of_dx(curve), list(map(of_dx, named)), degree))
    yield Instance(
        repr(curve),
        *(equal("orders and degree", [x.valuations(places), x.degree], y) for x, *y in expected),
        equal("generators", {len(x.generators) for x, *_ in expected}, {curve.rank}),
    )


def places_among_all_tuples(tower: AdditiveTower) -> Instances:
    """Every tuple of labels is tried."""
    tuples, plain = np.array(list(np.ndindex((tower.q,) * tower.e))), PlainField(tower.field)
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
