"""Section 6.1: the places, the form (16), the genus and the σ of the Garcia–Stichtenoth tower."""

from __future__ import annotations

from itertools import combinations_with_replacement, product

import numpy as np

from proofs_checks.probes import curves
from proofs_checks.probes.cases import GS, GS_TOWERS
from proofs_checks.probes.laurent import Laurent, coordinates
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Instances,
    Probe,
    Rng,
    require,
)
from proofs_checks.running.instances import Instance, at_most, equal, holds
from reference import Function, GarciaStichtenothTower, RiemannRochSpace, certify_basis
from reference.fields.field import Array
from reference.fields.library import flint
from reference.riemann_roch.certificate import Certificate, certify_module, terms_needed


def count_by_search(tower: GarciaStichtenothTower, rng: Rng) -> Instances:
    """A search finds r^(e−1)(r² − r) solutions with α_1^r + α_1 ≠ 0, and they are the product's.

    Every tower counts, as the search tries all q values of each coordinate.
    """
    places = sorted(curves.searched_evaluation_places(tower))
    yield Instance(
        "",
        equal("solutions", len(places), tower.r ** (tower.e - 1) * (tower.q - tower.r)),
        equal("the product's places", sorted(tower.evaluation_places().tolist()), places),
    )


def no_solutions_over_a_pole() -> str:
    over_one = [P for P in curves.searched_places(GS(2, 2)) if P[0] == 1]
    require(not over_one, "α = 1 has no β")
    return "For r = 2 and α = 1 the right side has a pole, and no β solves the equation."


def numerator_exponents(f: Function, with_h_1: bool) -> set[tuple[int, ...]] | None:
    """The monomials of f·π_2⋯π_(e−1), divided by h_1 if asked, when that is a polynomial with the
    exponents of x_2, …, x_e below r; otherwise None."""
    tower = f.tower
    assert isinstance(tower, GarciaStichtenothTower)
    r, e, rank = tower.r, tower.e, tower.rank
    # A difference that vanishes beyond all its possible poles is zero.
    other_poles = (e * e + 2) * r * rank
    terms = f.pole_order + e * r * rank + other_poles
    x = coordinates(tower, terms)
    h = [x_j ** (r - 1) + 1 for x_j in x]
    unit = flint.nmod_poly(f.expand(terms).tolist(), tower.field.p)
    rest = Laurent(-f.pole_order, unit, terms - f.pole_order)
    for j in range(2, e):
        for h_i in h[:j]:
            rest *= h_i
    rest, found = rest / h[0] if with_h_1 else rest, set()
    while not rest.is_zero():
        rest = rest.normalised()
        if rest.start > 0:
            return None
        a, low = divmod(-rest.start, rank)
        exponents = (a, *(low // r**i % r for i in reversed(range(e - 1))))
        monomial = x[0] ** a
        for x_j, i_j in zip(x[1:], exponents[1:], strict=True):
            monomial *= x_j**i_j
        rest -= monomial * int(rest.polynomial[0])
        found.add(exponents)
    return found


def generators_have_the_form(tower: GarciaStichtenothTower, rng: Rng) -> Instances:
    """Up to 12 generators over F_q[x_1] are multiplied by the denominator, and their series are
    taken apart into monomials, whose exponents lie in the stated ranges.

    Non-trivial unless the generator is 1.
    """
    orders = RiemannRochSpace(tower, 2 * tower.r**tower.e).pole_orders
    least = {n % tower.rank: n for n in reversed(orders)}
    chosen = rng.permutation(sorted(least.values()))[: 12 if tower.rank < 50 else 2].tolist()
    for n in chosen:
        monomials = numerator_exponents(Function.of_pole_order(tower, n), tower.e > 2)
        most = (tower.e - 2) * tower.r + 1 if tower.e > 2 else tower.r - 1
        yield Instance(
            f"pole order {n}",
            holds("the product is a polynomial", monomials is not None),
            at_most("highest power of x_1", max(i[0] for i in monomials or [(0,)]), most),
            trivial=n == 0,
        )


def generators_miss_nothing(tower: GarciaStichtenothTower, rng: Rng) -> Instances:
    """The generators span a ring that is integrally closed, so they span every function with no
    other pole, and the certificate's gap count is g.

    Non-trivial if g > 1.
    """
    certificate = certify_basis(tower)
    yield Instance(
        "",
        holds("the basis is certified", bool(certificate)),
        equal("gaps", certificate.gap_count, tower.genus),
        trivial=tower.genus <= 1,
    )


def a_smaller_module_is_not_certified(tower: GarciaStichtenothTower, rng: Rng) -> Instances:
    """One new generator b is replaced by x_1·b, which leaves one more gap. The certificate must
    fail, and finds a ring exactly if no product of two generators involves b. At level 2, the ring
    that x_1 and h_1·x_2 generate fails only for being singular.

    Every module counts.
    """
    orders, r = tower.generators().pole_orders, tower.r

    def certified(functions: list[Function]) -> Certificate:
        given = np.array([f.pole_order for f in functions])
        terms = terms_needed(tower, given) * (r - 1)
        units = np.array([f.expand(terms)[:: r - 1] for f in functions], np.uint8)
        return certify_module(tower, given, units)

    if tower.e == 2:
        y = Function.of_pole_order(tower, r * r - r + 1)
        expected = Certificate(True, True, False, (r - 1) * (y.pole_order - 1) // 2)
        yield Instance("", equal("certificate", certified([y**i for i in range(r)]), expected))
    for j in np.flatnonzero(orders % tower.r):
        raised = orders + tower.rank * (np.arange(tower.rank) == j)
        functions = [Function.of_pole_order(tower, n) for n in raised]
        products = (f * g for f, g in combinations_with_replacement(functions, 2))
        is_ring = not any(h.coefficients[orders[j] : orders[j] + 1].any() for h in products)
        found = certified(functions)
        yield Instance(
            f"pole order {orders[j]}",
            equal(
                "a ring; certified",
                [found.closed_under_multiplication, bool(found)],
                [is_ring, False],
            ),
            equal("gaps", found.gap_count, tower.genus + 1),
        )


def one_is_not_of_the_form() -> str:
    require(numerator_exponents(Function(GS(2, 2), [1]), True) is None, "1/h_1 is no polynomial")
    return "For r = 2 and e = 2, the constant 1 is not h_1 times a polynomial."


def a_sum_is_not_of_the_form() -> str:
    tower, most = GS(2, 3), 3
    for n in range(1, 10):
        f = Function.coordinate(tower, 1) ** n + 1
        powers = [i[0] for i in numerator_exponents(f, True) or ()]
        if max(powers) - min(powers) > most:
            break
    require(max(powers) - min(powers) > most, "one factor x_1^a is not enough")
    return (
        f"For r = 2 and e = 3, the numerator of {f} has powers of x_1 from {min(powers)} to "
        f"{max(powers)}, but after one factor x_1^a they may only run from 0 to {most}."
    )


def printed_multiplier(tower: GarciaStichtenothTower) -> tuple[Array, Array]:
    """Section 6.1's γ, primitive in F_r, and the factor γ^(r+1) that it gives."""
    gamma = tower.field.power(tower.field.gamma, tower.r + 1)
    return gamma, tower.field.power(gamma, tower.r + 1)


def printed_sigma_is_too_short() -> str:
    sizes = (3, 4, 5, 7, 8, 9)
    towers = [GS(r, 2) for r in sizes]
    orders = [tower.field.order(int(printed_multiplier(tower)[1])) for tower in towers]
    halved = [(r - 1) // 2 if r % 2 else r - 1 for r in sizes]
    require(orders == halved, "the order is r − 1 for even r, and half of that for odd r")
    return (
        f"The multiplier is then γ². For r = 3, 4, 5, 7, 8, 9 its order is {str(orders)[1:-1]}: "
        "that is r − 1 for even r, but only half as much for odd r."
    )


def genus_is_below_r_to_the_e(largest_e: int, rng: Rng) -> Instances:
    """The two printed cases of the formula give the product's genus, which is at most r^e, for
    ten values of r and all e up to a bound.

    Non-trivial if g > 1.
    """
    for r, e in product((2, 3, 4, 5, 7, 8, 9, 16, 27, 256), range(2, largest_e + 1)):
        odd = (r ** ((e - 1) // 2) - 1) * (r ** ((e + 1) // 2) - 1)
        g = odd if e % 2 else (r ** (e // 2) - 1) ** 2
        yield Instance(
            f"r = {r}, e = {e}",
            at_most("g", g, r**e),
            equal("the product's genus", GS(r, e).genus, g),
            trivial=g <= 1,
        )


_LOWER = curves.up_to_rank(9, GS_TOWERS)

CHECKS = (
    Check(
        "gs-places",
        "6.1",
        "Each α with α^r + α ≠ 0 has r successors β, again of that kind, so r^(e−1)(r² − r) "
        "rational places lie over these α.",
        [
            Probe(count_by_search, EXHAUSTIVE, GS_TOWERS),
            Probe(curves.trace_and_norm, EXHAUSTIVE, GS_TOWERS),
        ],
        [
            Erratum(
                "misprint", "One sentence claims r solutions for every α.", no_solutions_over_a_pole
            )
        ],
    ),
    Check(
        "equation-16",
        "6.1",
        "For e ≥ 3, the functions of the form (16) that have no pole but P∞ span all such "
        "functions. For e = 2 they do once h_1 is dropped and i_1 runs to r − 1.",
        [
            Probe(generators_have_the_form, INSTANCES, _LOWER),
            Probe(generators_miss_nothing, INSTANCES, _LOWER),
            Probe(
                a_smaller_module_is_not_certified,
                INSTANCES,
                Cases([GS(2, 3), GS(3, 2), GS(4, 2)], [GS(3, 3)]),
            ),
        ],
        [
            Erratum("slip", "The form is claimed for e = 2 as well.", one_is_not_of_the_form),
            Erratum(
                "slip",
                "Every function is said to have the form itself.",
                a_sum_is_not_of_the_form,
            ),
        ],
    ),
    Check(
        "gs-dimensions",
        "6.1",
        "L(lP∞) has dimension at least l − g + 1, and exactly that once l ≥ 2g − 1.",
        [
            Probe(curves.dimensions_by_expansions, INSTANCES, _LOWER),
            Probe(curves.dimensions_by_values, INSTANCES, GS_TOWERS),
        ],
    ),
    Check(
        "gs-genus",
        "6.1",
        "The genus of K_e is (r^⌊e/2⌋ − 1)(r^⌈e/2⌉ − 1), which is at most r^e.",
        [
            Probe(genus_is_below_r_to_the_e, INSTANCES, Cases([12], [64])),
            Probe(curves.genus_by_gaps, INSTANCES, _LOWER),
            Probe(curves.genus_by_hurwitz, INSTANCES, GS_TOWERS),
            Probe(curves.genus_by_point_counts, INSTANCES, Cases([GS(2, 2), GS(3, 2)])),
        ],
    ),
    Check(
        "gs-automorphism",
        "6.1",
        "For γ primitive in F_q, multiplying every x_i by γ^(r+1) is an automorphism of order "
        "r − 1 that fixes P∞.",
        [
            Probe(curves.sigma_preserves_the_equations, SYMBOLIC, GS_TOWERS),
            Probe(curves.sigma_on_places, EXHAUSTIVE, _LOWER),
        ],
        [Erratum("result", "γ is taken primitive in F_r.", printed_sigma_is_too_short)],
    ),
    Check(
        "gs-orbits",
        "6.1",
        "The split places fall into r^e orbits of length r − 1, which give r^e·⌊(r − 1)/m⌋ "
        "columns.",
        [
            Probe(curves.orbits_partition_the_places, EXHAUSTIVE, GS_TOWERS),
            Probe(curves.columns_for_every_m, EXHAUSTIVE, _LOWER),
        ],
    ),
)
