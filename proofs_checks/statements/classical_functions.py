"""Classical: functions form a field, and values, expansions and divisors respect it."""

from __future__ import annotations

from itertools import islice, pairwise, permutations, product
from math import inf
from operator import add, mul, sub, truediv
from typing import Any

import numpy as np

from proofs_checks.probes import plane
from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.expansions import random_function
from proofs_checks.probes.laurent import coordinates, substitute
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import (
    EvaluationCode,
    Function,
    Place,
    PlaneCurve,
    Quotient,
    RiemannRochSpace,
    WeierstrassSemigroup,
)
from reference.towers.curve import Curve

_TERMS = 9


def places_of(curve: Curve, rng: Rng) -> list[Place]:
    """Up to 40 places, in random order."""
    rows = rng.permutation(EvaluationCode(curve, 0, places="all").places[:, 0])
    return [Place(curve, row) for row in rows[:40].tolist()]


def _monic(curve: Curve, l: int, rng: Rng) -> Function:
    return random_function(curve, l - 1, rng) + Function.of_pole_order(curve, l)


def _x_1(curve: Curve) -> Function:
    return Function.of_pole_order(curve, curve.rank)


def _divided(plain: PlainField, a: Any, b: Any) -> Any:
    return plain.mul(a, plain.power(b, plain.q - 2))


def _expressions(
    plain: PlainField, f: Function, g: Function, c: int, places: list[Place]
) -> dict[str, tuple[Any, Any]]:
    """Functions made of f, g and the constant c, each with the values that it should have."""
    x, y = f(places), g(places)
    over_x, over_y = (plain.power(z, plain.q - 2) for z in (x, y))
    u, ratio = f / g, plain.mul(x, over_y)
    pairs: dict[str, tuple[Any, Any]] = {
        "f·g − f": (f * g - f, plain.sub(plain.mul(x, y), x)),
        "c/f + g^(−2)": (c / f + g**-2, plain.add(plain.mul(c, over_x), plain.power(over_y, 2))),
        "g + f·(f/g)": (g + f * u, plain.add(y, plain.mul(x, ratio))),
        "(f/g)² + (f/g)⁰ + (−c)": (
            u**2 + (u**0 + -c),
            plain.add(plain.power(ratio, 2), plain.sub(1, c)),
        ),
        "f⁰ − 0·g": (f**0 - 0 * g, np.ones(len(places), int)),
        "f/g − c/g": (u - c / g, plain.mul(plain.sub(x, c), over_y)),
    }
    for n in range(-3, 4):
        pairs[f"f^{n}"] = f**n, plain.power(x, n % (plain.q - 1))
        pairs[f"(f/g)^{n}"] = u**n, plain.power(ratio, n % (plain.q - 1))
    for symbol, operation, on_values in (
        ("+", add, plain.add),
        ("−", sub, plain.sub),
        ("·", mul, plain.mul),
        ("/", truediv, lambda a, b: _divided(plain, a, b)),
    ):
        # Each kind of operand stands on each side.
        operands = {"c": (c, c), "g": (g, y), "f/g": (u, ratio), "1/f": (1 / f, over_x)}
        for (left, (a, at_a)), (right, (b, at_b)) in permutations(operands.items(), 2):
            pairs[f"({left}) {symbol} ({right})"] = operation(a, b), on_values(at_a, at_b)
    return pairs


def operations_value_by_value(curve: Curve, rng: Rng) -> Instances:
    """Sums, products, quotients and powers of random functions have the values that the same
    operations give on their values. Equal functions are equal however they are written.

    Non-trivial if g > 0.
    """
    c = int(rng.integers(1, curve.q))
    f, g = (_monic(curve, 2 * curve.genus + n, rng) for n in (1, 2))
    places = list(islice((P for P in places_of(curve, rng) if f(P) and g(P)), 5))
    rows = [list(P.coordinates or ()) for P in places if len(P.coordinates or ()) == curve.e]
    plain = PlainField(curve.field)
    u, ratio = f / g, _divided(plain, f(places), g(places))
    expressions = _expressions(plain, f, g, c, places)
    found = [equal(name, h(places), values) for name, (h, values) in expressions.items()]
    zero = u - u
    infinity, x_1 = Place.infinity(curve), _x_1(curve)
    # The factor makes both parts vanish at the first place, where the value needs expansions.
    common = g - g(places[0]) if places else g
    if rows and len(rows) == len(places):
        found.append(equal("f/g, not cancelled", (f * common / (g * common))(rows), ratio))
    yield Instance(
        f"{len(places)} places",
        *found,
        equal("values at P∞", [u(infinity), (c + u)(infinity)], [0, c]),
        holds("equality is that of functions", [u * g == f, f * f / (f * g) == u, u + 1 != u]),
        holds(
            "equal functions have one hash",
            [hash(f + g - g) == hash(f), hash(f - f + c) == hash(c)],
        ),
        equal(
            "the zero function",
            [zero.valuation(infinity), zero.expand_at(infinity, 2), bool(zero)],
            [inf, [0, [0, 0]], False],
        ),
        equal("the formula of f·x_1/x_1", str(f * x_1 / x_1), str(f / 1)),
        trivial=curve.genus == 0,
    )


def operands_that_coincide(curve: Curve, rng: Rng) -> Instances:
    """Random functions are unrelated. These are quotients of a few, so that numerators and
    denominators are often constant, equal, proportional or of one pole order. Sums, products and
    equality still go by the values.

    Every pair counts.
    """
    plain, x = PlainField(curve.field), _x_1(curve)
    parts = [x**0, x, 2 * x, x + 1, _monic(curve, 2 * curve.genus + 2, rng)]
    places = [P for P in places_of(curve, rng) if all(h(P) for h in parts)]
    rows = [P.coordinates for P in places]
    fractions = [
        (top / bottom, _divided(plain, top(rows), bottom(rows)))
        for top, bottom in product([0 * x, *parts], parts)
    ]
    for i, j in rng.integers(len(fractions), size=(40, 2)):
        (f, at_f), (g, at_g) = fractions[i], fractions[j]
        yield Instance(
            f"{f!r} and {g!r}",
            equal("f + g", (f + g)(rows), plain.add(at_f, at_g)),
            equal("f·g", (f * g)(rows), plain.mul(at_f, at_g)),
            equal("f = g", f == g, np.array_equal(at_f, at_g)),
        )


def expansions_at_any_place(curve: Curve, rng: Rng) -> Instances:
    """At P∞ and at other places, the expansions of products and sums are those of the series. A
    series starts at the valuation, and with the value if that is 0. The coordinates have their
    own values.

    Non-trivial if g > 0.
    """
    plain = PlainField(curve.field)
    places = places_of(curve, rng)
    f, g = (_monic(curve, 2 * curve.genus + n, rng) for n in (1, 2))
    for P in (Place.infinity(curve), *places[:2]):
        (v, a), (w, b), (z, total) = (h.expand_at(P, _TERMS) for h in (f, g, f + g))
        low = min(v, w)
        a_, b_, total_ = (
            np.append([0] * (n - low), x)[:_TERMS] for n, x in ((v, a), (w, b), (z, total))
        )
        found = [
            equal("f·g", (f * g).expand_at(P, _TERMS), [v + w, plain.convolve(a, b)[:_TERMS]]),
            equal("f·g/g", (f * g / g).expand_at(P, _TERMS), [v, a]),
            equal("f + g", total_, plain.add(a_, b_)),
            equal("valuation", f.valuation(P), v),
        ]
        if P.coordinates is None:
            found.append(equal("pole order", -v, 2 * curve.genus + 1))
        elif len(P.coordinates) == curve.e:
            x = [Quotient.coordinate(curve, i + 1)(P) for i in range(curve.e)]
            found += [equal("value", f(P), a[0] * (v == 0)), equal("coordinates", x, P.coordinates)]
        yield Instance(f"at {P}", *found, trivial=curve.genus == 0)


def shorter_expansions_are_prefixes(curve: Curve, rng: Rng) -> Instances:
    """Every precision gives the start of one long expansion, at P∞ and at another place. A function
    with poles at places that are not rational is in no L(G).

    Non-trivial if g > 0.
    """
    f = _monic(curve, 2 * curve.genus + 2, rng)
    P = places_of(curve, rng)[0]
    lengths = [*range(1, 19), *rng.integers(19, 70, 6).tolist()]
    for place in (Place.infinity(curve), P):
        # What is kept from one expansion is first one term too short for the next, and then longer.
        series = {n: f.expand_at(place, n)[1] for n in (*lengths[:5], 70, *lengths[5:])}
        starts = [np.array_equal(series[n], series[70][:n]) for n in lengths]
        yield Instance(f"at {place}", holds("they are prefixes", starts), trivial=curve.genus == 0)
    long = f.expand(70)
    yield Instance(
        "at the centre",
        holds("they are prefixes", [np.array_equal(f.expand(n), long[:n]) for n in lengths]),
    )
    # The zeros of f are poles of 1/f, and some of them are at places that are not rational.
    known, elsewhere, _ = f.partial_divisor()
    space = RiemannRochSpace(curve, known + f.pole_order * Place.infinity(curve))
    yield Instance(
        "1/f",
        equal("it is in L(the rational zeros of f)", 1 / f in space, elsewhere == 0),
        trivial=elsewhere == 0,
    )


def first_terms_of_each_basis_function(curve: Curve, rng: Rng) -> Instances:
    """Short expansions have routes of their own. For each function of low pole order, and for a
    quotient, they are the start of a long one.

    Non-trivial if g > 0.
    """
    basis = RiemannRochSpace(curve, 2 * curve.genus + 3).basis
    for place in (Place.infinity(curve), places_of(curve, rng)[0]):
        for f in (*basis, basis[1] / basis[-1]):
            *short, (v, long) = (f.expand_at(place, n) for n in (1, 2, 3, 4, _TERMS))
            yield Instance(
                f"{f} at {place}",
                equal("expansions", short, [[v, long[:n]] for n in (1, 2, 3, 4)]),
                trivial=curve.genus == 0,
            )


def places_over_a_node(p: int, rng: Rng) -> Instances:
    """The places over a singular point with distinct rational tangents are numbered by ascending
    slope, wherever the point is.

    Every curve counts.
    """
    a, b = rng.integers(0, p, 2).tolist()
    slopes = sorted(rng.permutation(p)[:3].tolist())
    tangents = "".join(f"(y - {b} - {c}(x - {a}))" for c in slopes)
    curve = PlaneCurve(p, f"{tangents} = (x - {a})^4")
    slope = (Quotient.coordinate(curve, 2) - b) / (Quotient.coordinate(curve, 1) - a)
    yield Instance(
        repr(curve), equal("slopes", [slope(Place(curve, [a, b, 1, i])) for i in range(3)], slopes)
    )


def smoothness_at_infinity(p: int, rng: Rng) -> Instances:
    """The curve y^a = x^b + c, for coprime a < b, has the one point (0 : 1 : 0) at infinity. It is
    smooth, and so named without a number, exactly if b = a + 1.

    Every curve counts.
    """
    for a, b in ((2, 3), (2, 5), (3, 4), (3, 5)):
        curve = PlaneCurve(p, f"y^{a} = x^{b} + {rng.integers(1, p)}")
        name = [0, 1, 0] if b == a + 1 else [0, 1, 0, 0]
        yield Instance(repr(curve), equal("P∞", curve.pole, name))


def members_and_gaps_by_dimensions(curve: Curve, rng: Rng) -> Instances:
    """The gaps at a place are the n at which ℓ(nP) does not grow, and there are g of them. A
    combination with the last basis function lies in L(G), and not in L(G − P∞).

    Non-trivial if g > 1.
    """
    P, Q, *_ = places_of(curve, rng)
    g, infinity = curve.genus, Place.infinity(curve)
    semigroup, orders = WeierstrassSemigroup(curve, P), range(2 * g + 1)
    dimensions = [RiemannRochSpace(curve, n * P).dimension for n in orders]
    gaps = [n for n, (before, now) in enumerate(pairwise(dimensions), start=1) if before == now]
    G = 2 * P - Q + (2 * g + 1) * infinity
    space, smaller = RiemannRochSpace(curve, G), RiemannRochSpace(curve, G - infinity)
    scalars = [*curve.field.random(rng, space.dimension - 1), 1]
    f = space.combination(scalars)
    yield Instance(
        f"P = {P}",
        equal(
            "gaps, their number, the conductor",
            [semigroup.gaps(), len(gaps), semigroup.conductor],
            [gaps, g, max(gaps, default=-1) + 1],
        ),
        equal("members", [n in semigroup for n in orders], [n not in gaps for n in orders]),
        equal("counts", [semigroup.count_up_to(n) for n in (-1, *orders)], [0, *dimensions]),
        equal(
            "f in L(G), L(G − P∞); 1 in L(G), L(G + Q)",
            [f in space, f in smaller, 1 in space, 1 in RiemannRochSpace(curve, G + Q)],
            [True, False, False, True],
        ),
        holds(
            "f is that combination",
            f == sum(c * b for c, b in zip(map(int, scalars), space.basis, strict=True)),
        ),
        equal(
            "the order of divisors",
            [G > G - Q, G < G, G <= G, G >= 0, 0 - G == -G],
            [True, False, True, False, True],
        ),
        trivial=g < 2,
    )


def spaces_around_degree_zero(curve: Curve, rng: Rng) -> Instances:
    """Below degree 0, L(G) has only 0, which is its empty combination. Each other constant is in
    L(G) just if G ≥ 0.

    Non-trivial if the space is not 0.
    """
    P, infinity = places_of(curve, rng)[0], Place.infinity(curve)
    for a, b in product(range(-3, 2), (-1, 0, 1)):
        space = RiemannRochSpace(curve, a * infinity + b * P)
        zero = space.combination([0] * space.dimension)
        is_effective = min(a, b) >= 0
        yield Instance(
            f"G = {space.divisor}",
            holds("a negative degree leaves no basis", a + b >= 0 or not space.basis),
            holds("the zero combination is 0, and a member", [not zero, zero in space]),
            equal(
                "constants",
                [c in space for c in (0, 1, curve.q - 1)],
                [True, is_effective, is_effective],
            ),
            trivial=not space.dimension,
        )


def hermitian_gaps(r: int, rng: Rng) -> Instances:
    """Every rational place of the Hermitian curve has the semigroup that r and r + 1 generate.

    Every curve counts.
    """
    curve = H(r)
    members = {i * r + j * (r + 1) for i in range(r) for j in range(r)}
    gaps = WeierstrassSemigroup(curve, places_of(curve, rng)[0]).gaps()
    yield Instance("", equal("gaps", gaps, sorted(set(range(r * r - r)) - members)))


def the_coordinates_as_series(curve: PlaneCurve, rng: Rng) -> Instances:
    """On a plane curve over F_p, the expansions of x and y satisfy the equation as sympy reads it.

    Every curve counts.
    """
    formula = str(plane.equation_of(curve))
    yield Instance(
        "", holds("it is zero", substitute(formula, curve, coordinates(curve, 40)).is_zero())
    )


_CURVES = Cases(
    [
        Line(9),
        H(3),
        GS(2, 3),
        PlaneCurve(8, "x^3y + y^3 + x", pole=[0, 0]),
        # No coefficient is 0 or 1, so no term of an expansion vanishes for that reason.
        PlaneCurve(11, "2y^2 + 3xy + 5y = 6x^3 + 4x^2 + 2x + 7"),
    ],
    [
        PlaneCurve(11, "y^2 = x^5 + x + 3"),
        H(2, 3),
        H(5),
        GS(4),
        PlaneCurve(7, "y^2 = x^2 (x^3 + x + 1)"),
    ],
)
CHECKS = (
    Check(
        "function-field",
        "own",
        "Classical. Values and local expansions respect the operations on functions, and every "
        "rational place has g gaps.",
        [
            Probe(operations_value_by_value, INSTANCES, _CURVES),
            Probe(expansions_at_any_place, INSTANCES, _CURVES),
            Probe(shorter_expansions_are_prefixes, INSTANCES, _CURVES),
            Probe(
                first_terms_of_each_basis_function,
                INSTANCES,
                [H(2), GS(2), PlaneCurve(7, "y^2 + 3xy + 2y = x^3 + x^2 + 2x + 3")],
            ),
            Probe(places_over_a_node, INSTANCES, [5, 11]),
            Probe(smoothness_at_infinity, INSTANCES, [7]),
            Probe(members_and_gaps_by_dimensions, INSTANCES, _CURVES),
            Probe(
                the_coordinates_as_series,
                INSTANCES,
                [
                    PlaneCurve(11, "y^2 = x^5 + x + 3"),
                    PlaneCurve(13, "y^2 = x^3 + 3", automorphism=["3x", "-y"]),
                ],
            ),
            Probe(operands_that_coincide, INSTANCES, [Line(31), H(4)]),
            Probe(spaces_around_degree_zero, INSTANCES, [Line(5), H(2)]),
            Probe(hermitian_gaps, INSTANCES, Cases([4, 5], [7, 8])),
        ],
    ),
)
