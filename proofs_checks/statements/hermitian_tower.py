"""Section 3.1: the places, the basis (1), the genus (2) and the σ of the Hermitian tower."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import comb

import numpy as np

from proofs_checks.probes import curves
from proofs_checks.probes.cases import HERMITIAN_TOWERS, H
from proofs_checks.probes.expansions import basis_values
from proofs_checks.probes.symbols import positive, vanishes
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
from reference import HermitianTower, RiemannRochSpace
from reference.fields.elements.orders import is_prime_power
from reference.fields.field import Array
from reference.fields.matrices.linalg import rank


def count_by_search(tower: HermitianTower, rng: Rng) -> Instances:
    """A search finds r^(e+1) solutions, r^(e−1) over each α, and they are the product's places.

    Every tower counts, as the search tries all q values of each coordinate.
    """
    places = curves.searched_places(tower)
    yield Instance(
        "",
        equal("solutions", len(places), tower.r ** (tower.e + 1)),
        equal(
            "the product's places", tower.fibres(np.arange(tower.q)).reshape(-1, tower.e), places
        ),
    )


def _monomials(tower: HermitianTower, l: int, bound: int) -> dict[tuple[int, ...], int]:
    """The exponents in (1) with j_i < bound for i ≥ 2, and their weights."""
    r, e = tower.r, tower.e
    weights = [r ** (e - i) * (r + 1) ** (i - 1) for i in range(1, e + 1)]
    ranges = [range(min(l // w + 1, bound if i else l + 1)) for i, w in enumerate(weights)]
    found = {j: int(np.dot(j, weights)) for j in product(*ranges)}
    return {j: weight for j, weight in found.items() if weight <= l}


def _values(tower: HermitianTower, exponents: list[tuple[int, ...]], places: Array) -> Array:
    values = np.ones((len(exponents), len(places)), np.int64)
    for x, column in zip(places.T, np.array(exponents).T, strict=True):
        values = tower.field.mul(values, tower.field.power(x, column[:, None]))
    return values


def monomial_weights(tower: HermitianTower, rng: Rng) -> Instances:
    """The monomials, enumerated from (1), have distinct pole orders and number l − g + 1.

    Non-trivial if the bound on the exponents removes some monomial.
    """
    l = 2 * tower.genus + 2 * tower.rank + tower.r
    weights = sorted(_monomials(tower, l, tower.r).values())
    yield Instance(
        f"l = {l}",
        equal(
            "monomials, and distinct orders",
            [len(weights), len(set(weights))],
            [l - tower.genus + 1] * 2,
        ),
        equal(
            "pole orders of the product's basis", RiemannRochSpace(tower, l).pole_orders, weights
        ),
        trivial=len(weights) == len(_monomials(tower, l, l + 1)),
    )


def monomial_ranks(tower: HermitianTower, rng: Rng) -> Instances:
    """The monomials' values are independent. They span those of the product's basis, and of all
    the monomials that (1) lists as printed.

    Non-trivial if (1) lists more.
    """
    places = tower.evaluation_places()
    l = min(2 * tower.genus + 2 * tower.rank + tower.r, len(places) - 1)
    places = rng.permutation(places)[: l + 1]
    mended = _values(tower, list(_monomials(tower, l, tower.r)), places)
    printed = _values(tower, list(_monomials(tower, l, l + 1)), places)
    everything = np.vstack([mended, printed, basis_values(tower, l, places)])
    yield Instance(
        f"l = {l}",
        equal("rank", rank(tower.field, mended), len(mended)),
        equal("rank with the others", rank(tower.field, everything), len(mended)),
        trivial=len(printed) == len(mended),
    )


def dependent_monomials() -> str:
    tower = HermitianTower(4, 2)
    for l in range(60):
        values = _values(tower, list(_monomials(tower, l, l + 1)), tower.evaluation_places())
        if (found := rank(tower.field, values)) < len(values):
            break
    require(found < len(values), "(1) lists dependent monomials")
    return (
        f"In the smallest tower with r ≥ 2e (r = 4, e = 2) it first goes wrong at l = {l}: "
        f"{len(values)} monomials of rank {found}."
    )


def genus_formula_meets_hurwitz(case: None, rng: Rng) -> Instances:
    """With r and e symbols, the summed formula starts at g_1 = 0 and satisfies Hurwitz's
    recurrence."""
    r, e = positive("r e")
    g = (r ** (e + 1) * ((1 + 1 / r) ** (e - 1) - 1) - (r + 1) ** (e - 1) + 1) / 2
    g = g.subs(1 + 1 / r, (r + 1) / r).expand(power_base=True)
    hurwitz = r * (2 * g - 2) + (r - 1) * ((r + 1) ** e + 1)
    levels = range(2, 6)
    yield Instance(
        "",
        vanishes("g_1", g.subs(e, 1)),
        vanishes("2g_(e+1) − 2, less Hurwitz's value", 2 * g.subs(e, e + 1) - 2 - hurwitz),
        equal(
            "the product's genus for r = 5",
            [H(5, n).genus for n in levels],
            [g.subs({r: 5, e: n}) for n in levels],
        ),
    )


def genus_bounds(largest_r: int, rng: Rng) -> Instances:
    """The formula and each inequality of (2), in fractions, for all prime powers r up to a bound
    and all e ≤ r/2 up to 64.

    Non-trivial if e > 2, so that the formula's sum has several terms.
    """
    for r in filter(is_prime_power, range(4, largest_r + 1)):
        for e in range(2, min(r // 2, 64) + 1):
            total = sum(r**e * (1 + Fraction(1, r)) ** (i - 1) for i in range(1, e))
            chain = [
                Fraction(total - (r + 1) ** (e - 1) + 1, 2),
                Fraction(r**e, 2)
                * sum(Fraction(comb(e, i), r ** (i - 1)) for i in range(1, e + 1)),
                Fraction(e * r**e, 2) * sum(Fraction(e, r) ** (i - 1) for i in range(1, e + 1)),
                Fraction(e * r**e),
            ]
            yield Instance(
                f"r = {r}, e = {e}",
                at_most("g/r^e", chain[0] / r**e, e),
                equal("the product's genus", H(r, e).genus, chain[0]),
                holds("the bounds between them ascend", chain == sorted(chain)),
                trivial=e == 2,
            )


CHECKS = (
    Check(
        "hermitian-places",
        "3.1",
        "Every α in F_q splits completely in F_e, so with P∞ there are r^(e+1) + 1 rational "
        "places.",
        [
            Probe(count_by_search, EXHAUSTIVE, HERMITIAN_TOWERS),
            Probe(curves.trace_and_norm, EXHAUSTIVE, HERMITIAN_TOWERS),
        ],
    ),
    Check(
        "hermitian-dimensions",
        "3.1",
        "L(lP∞) has dimension at least l − g + 1, and exactly that once l ≥ 2g − 1.",
        [
            Probe(curves.dimensions_by_expansions, INSTANCES, HERMITIAN_TOWERS),
            Probe(curves.dimensions_by_values, INSTANCES, HERMITIAN_TOWERS),
        ],
    ),
    Check(
        "equation-1",
        "3.1",
        "The monomials in x_1, …, x_e of pole order at most l in which x_2, …, x_e have exponents "
        "below r are a basis of L(lP∞).",
        [
            Probe(monomial_weights, INSTANCES, HERMITIAN_TOWERS),
            Probe(monomial_ranks, INSTANCES, HERMITIAN_TOWERS),
        ],
        [Erratum("slip", "The exponents of x_2, …, x_e are unbounded.", dependent_monomials)],
    ),
    Check(
        "hermitian-genus",
        "3.1",
        "The genus of F_e is the number that the formula in (2) gives.",
        [
            Probe(curves.genus_by_gaps, INSTANCES, HERMITIAN_TOWERS),
            Probe(curves.genus_by_hurwitz, INSTANCES, HERMITIAN_TOWERS),
            Probe(
                curves.genus_by_point_counts, INSTANCES, Cases([H(2, 2), H(2, 3), H(3, 2), H(4, 2)])
            ),
        ],
    ),
    Check(
        "equation-2",
        "3.1",
        "The genus has the stated closed form, and is at most e·r^e when r ≥ 2e.",
        [
            Probe(genus_formula_meets_hurwitz, SYMBOLIC),
            Probe(genus_bounds, INSTANCES, Cases([27], [256])),
            Probe(curves.genus_by_gaps, INSTANCES, HERMITIAN_TOWERS),
        ],
    ),
    Check(
        "hermitian-automorphism",
        "3.1",
        "Multiplying x_i by γ^((r+1)^(i−1)) is an automorphism of order q − 1. Being a scaling, "
        "it fixes P_0 and P∞.",
        [
            Probe(curves.sigma_preserves_the_equations, SYMBOLIC, HERMITIAN_TOWERS),
            Probe(curves.sigma_on_places, EXHAUSTIVE, HERMITIAN_TOWERS),
        ],
    ),
    Check(
        "hermitian-orbits",
        "3.1",
        "The places with x_1 ≠ 0 fall into r^(e−1) orbits of length q − 1, which give "
        "r^(e−1)·⌊(q−1)/m⌋ columns.",
        [
            Probe(curves.orbits_partition_the_places, EXHAUSTIVE, HERMITIAN_TOWERS),
            Probe(curves.columns_for_every_m, EXHAUSTIVE, HERMITIAN_TOWERS),
        ],
    ),
)
