"""Curves, their functions, and their divisors."""

from functools import partial

from reference import (
    Function,
    GarciaStichtenothTower,
    HermitianTower,
    Place,
    PlaneCurve,
    ProjectiveLine,
)

CURVES = {
    "line-5": lambda: ProjectiveLine(5),
    "line-9": lambda: ProjectiveLine(9, modulus=[1, 0, 1], gamma=3),
    "line-65537": lambda: ProjectiveLine(65537, gamma=256),
    "hermitian-2-2": lambda: HermitianTower(2),
    "hermitian-3-2": lambda: HermitianTower(3, gamma=7),
    "hermitian-2-3": lambda: HermitianTower(2, 3),
    "gs-3-2": lambda: GarciaStichtenothTower(3),
    "gs-2-3": lambda: GarciaStichtenothTower(2, 3),
    "gs-4-2": lambda: GarciaStichtenothTower(4),
    "elliptic": lambda: PlaneCurve(13, "y^2 = 2x^3 + 3", automorphism=["3x", "-y"]),
    "conic": lambda: PlaneCurve(7, "x^2 + y^2 = 1", pole=[0, 1], automorphism=["-x", "y"]),
    "node": lambda: PlaneCurve(5, "y^2 = x^2 (x^3 + x + 1)"),
    "cusp": lambda: PlaneCurve(4, "y^3 = x^2 (x^2 + x + a)"),
    "two-branches": lambda: PlaneCurve(7, "y^2 = x^6 + 3x^2 + 4", pole=[0, 2]),
    "asymptote": lambda: PlaneCurve(9, "x y^2 + y = (x^2 + a)^2", pole=[0, 2], modulus=[1, 0, 1]),
    "klein": lambda: PlaneCurve(8, "x^3y + y^3 + x", pole=[0, 0], automorphism=["a*x", "a^5*y"]),
}


def _some_places(world, curve):
    """P∞, the first two places, the last, and one more."""
    count = min(curve.place_count, 40)
    places = [Place(curve, name) for name in curve.names(curve.first_places(count))]
    return [Place.infinity(curve), *places[:2], places[-1], world.random.choice(places)]


def places(world, make):
    curve = make()
    some, order = _some_places(world, curve), curve.automorphism_order
    world.let(curve=curve, finite=[list(P.coordinates) for P in some[1:]])
    world.vary(P=some, n=[*range(-2, 2 * curve.genus + 4), order, -order - 1], i=range(curve.e + 2))
    world.vary(
        point=[*world.labels(curve.q, 8, curve.e), *(list(P.coordinates) for P in some[1:])],
        alpha=range(-1, min(curve.q, 9) + 1),
    )
    world.calls(
        """
        curve, curve.genus, curve.rank, curve.equations(), curve.multipliers, curve.xi
        curve.orbit_count, curve.evaluation_place_count, curve.automorphism_order
        curve.orbits(n)
        curve.sigma(finite, n)
        curve.sigma([point])
        curve.expand_coordinate(i, n)
        certify_basis(curve)
        Place(curve, point)
        Place.origin(curve)
        Place.over(curve, alpha)
        P.sigma(n), P.degree, str(P)
        Divisor.canonical(curve)
        Function.coordinate(curve, i)
        Function.of_pole_order(curve, n)
        Quotient.coordinate(curve, i).expand_at(P, 3)
        (S := WeierstrassSemigroup(curve, P)), S.gaps(), S.least_in_each_class()
        n in (S := WeierstrassSemigroup(curve)), S.count_up_to(n)
        (L := RiemannRochSpace(curve, n)), list(map(str, L.basis))
        (L := RiemannRochSpace(curve, n)).k, (f := L.kappa([1] * L.k)), L.ev(f)
        """,
        most=40,
    )


def functions(world, make):
    """All are made from a few factors, so that they often share zeros, poles and pole orders."""
    curve = make()
    some, x = _some_places(world, curve), Function.of_pole_order(curve, curve.rank)
    y = Function.of_pole_order(curve, max(curve.generators().pole_orders[:2].tolist()))
    factors = [
        0 * x,
        x**0,
        x**0 * (curve.q - 1),
        x,
        x + 1,
        x - x(some[-1]),
        x * x + x + 2,
        y,
        y + x,
    ]
    world.let(curve=curve, finite=some[1:])
    world.vary(u=factors, v=factors, w=factors, P=some, n=range(-2, 5), l=[None, *range(-1, 9)])
    elements = [*factors, *world.call("u / v", 12), *world.call("u * w / (v * w)", 6)]
    world.vary(f=elements, g=elements, c=[0, 1, 2, -1, -2], a=range(-2, 4), b=range(-2, 3), Q=some)
    world.vary(G=world.call("a * P + b * Q + n * Place.infinity(curve)", 8))
    world.calls(
        """
        f + g, f - g, f == g
        f * g, f / g
        f + c, c - f, c * f, f == c, -f, bool(f)
        c / f
        f**n
        f.sigma(n), str(f)
        f(P)
        f(finite)
        f.valuation(P), [f.expand_at(P, terms) for terms in (1, 2, 5)]
        f.partial_divisor()
        f.divisor()
        u.expand(n, l)
        f in (L := RiemannRochSpace(curve, G)), c in L
        G + a * P, G.degree, G[P], G.sigma(a), G >= b * Q, G <= b * Q, G.support
        (L := RiemannRochSpace(curve, G)), list(L.basis), L.combination([1] * L.dimension)
        """,
        most=16,
    )


WORLDS = {
    f"{visit.__name__}-{name}": partial(visit, make=make)
    for visit in (places, functions)
    for name, make in CURVES.items()
}
