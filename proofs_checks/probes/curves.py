"""Probes of places, genus, σ and orbits that serve both towers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes.expansions import basis_values, random_function
from proofs_checks.probes.fields import drawn_modulus
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Cases, Instances, Rng
from proofs_checks.running.instances import Instance, at_least, equal, holds
from reference import (
    FiniteField,
    FoldedCode,
    InputError,
    PlaneCurve,
    Quotient,
    RiemannRochSpace,
    WeierstrassSemigroup,
)
from reference.fields.field import Array
from reference.fields.matrices.linalg import rank
from reference.formats.descriptions import curve_from
from reference.riemann_roch.expansions.maps import basis_expansions
from reference.towers.additive import AdditiveTower


def up_to_rank(rank: int, towers: Cases) -> Cases:
    """The same towers, with those of a higher rank left to the deep profile."""
    higher = [x for x in towers.quick if x.rank > rank]
    quick = [x for x in towers.quick if x.rank <= rank]
    return replace(towers, quick=quick, deep=[*higher, *towers.deep])


def step_holds(name: str, r: int, F: FiniteField, x: Array, y: Array) -> Array:
    """The tower's equation with denominators cleared, written here from the paper."""
    left = F.add(F.power(y, r), y)
    if name == "hermitian":
        return np.asarray(left == F.power(x, r + 1))
    return np.asarray(F.mul(left, F.add(F.power(x, r - 1), 1)) == F.power(x, r))


def searched_places(tower: AdditiveTower) -> list[tuple[int, ...]]:
    """Every solution of the equations over F_q, by trying each value of each coordinate."""
    F, everything = tower.field, np.arange(tower.q)
    steps = step_holds(tower.name, tower.r, F, everything[:, None], everything)
    places: list[tuple[int, ...]] = [(alpha,) for alpha in range(tower.q)]
    for _ in range(tower.e - 1):
        places = [(*P, beta) for P in places for beta in np.flatnonzero(steps[P[-1]]).tolist()]
    return places


def searched_evaluation_places(tower: AdditiveTower) -> set[tuple[int, ...]]:
    """The paper's set ℙ, from `searched_places`."""
    alpha = np.arange(tower.q)
    trace = tower.field.add(tower.field.power(alpha, tower.r), alpha)
    allowed = alpha if tower.name == "hermitian" else trace
    return {P for P in searched_places(tower) if allowed[P[0]]}


def trace_and_norm(tower: AdditiveTower, rng: Rng) -> Instances:
    """β^r + β takes each value of F_r exactly r times, and α^(r+1) lies in F_r.

    Every field counts, as F_r is a proper subfield.
    """
    F, r, everything = tower.field, tower.r, np.arange(tower.q)
    subfield = everything[F.power(everything, r) == everything]
    traces, times = np.unique(F.add(F.power(everything, r), everything), return_counts=True)
    yield Instance(
        "",
        equal("values of β^r + β", traces, subfield),
        equal("how often each is taken", times, [r] * r),
        holds("all norms lie in F_r", np.isin(F.power(everything, r + 1), subfield)),
    )


def genus_by_gaps(tower: AdditiveTower, rng: Rng) -> Instances:
    """The pole orders that the computed basis misses number g, and are the semigroup's gaps.

    Non-trivial if g > 1.
    """
    l = 2 * tower.genus + 2 * tower.rank
    gaps = sorted(set(range(l + 1)) - set(RiemannRochSpace(tower, l).pole_orders))
    yield Instance(
        "",
        equal("number of gaps", len(gaps), tower.genus),
        equal("gaps", gaps, WeierstrassSemigroup(tower).gaps()),
        trivial=tower.genus <= 1,
    )


def genus_by_hurwitz(tower: AdditiveTower, rng: Rng) -> Instances:
    """Hurwitz's formula step by step. A step whose right side has a pole of order n prime to p
    has different exponent (r − 1)(n + 1) there. Hermitian step i ramifies only at P∞, with
    n = (r + 1)^i. In Garcia–Stichtenoth step i, r^⌈i/2⌉ places ramify, with n = 1; that count
    is known from the literature and is not derived here.

    Non-trivial if g > 1.
    """
    r, g = tower.r, 0
    for i in range(1, tower.e):
        places, n = (1, (r + 1) ** i) if tower.name == "hermitian" else (r ** ((i + 1) // 2), 1)
        g = (r * (2 * g - 2) + places * (r - 1) * (n + 1)) // 2 + 1
    yield Instance("", equal("genus", tower.genus, g), trivial=g <= 1)


def _count_places(tower: AdditiveTower, n: int) -> int:
    """The places over GF(p^n) of a Hermitian level, or of Garcia–Stichtenoth level 2."""
    F, r = FiniteField(tower.field.p**n), tower.r
    x = np.arange(F.q)
    traces, h = F.add(F.power(x, r), x), F.add(F.power(x, r - 1), 1)
    if tower.name == "gs":
        # One totally ramified place lies over each root of h.
        right = F.div(F.power(x, r)[h != 0], h[h != 0])
        return int(np.bincount(traces, minlength=F.q)[right].sum() + (h == 0).sum()) + 1
    ending_in = np.ones(F.q, np.int64)
    for _ in range(tower.e - 1):
        with_norm = np.zeros(F.q, np.int64)
        np.add.at(with_norm, F.power(x, r + 1), ending_in)
        ending_in = with_norm[traces]
    return int(ending_in.sum()) + 1


def genus_by_point_counts(tower: AdditiveTower, rng: Rng) -> Instances:
    """Places are counted over GF(p), …, GF(p^(2g+2)). The numerator of the zeta function that
    they give has degree 2g and satisfies the functional equation.

    Non-trivial if g > 1.
    """
    p, g = tower.field.p, tower.genus
    sums = [_count_places(tower, n) - p**n - 1 for n in range(1, 2 * g + 3)]
    # Newton's identities give the numerator's coefficients from those sums.
    L = [Fraction(1)]
    for n in range(1, len(sums) + 1):
        L.append(Fraction(sum(sums[i] * L[n - 1 - i] for i in range(n)), n))
    yield Instance(
        f"g = {g}",
        equal("coefficients from degree 2g on", list(map(str, L[2 * g :])), [f"{p**g}", "0", "0"]),
        holds("it is symmetric", all(L[2 * g - i] == p ** (g - i) * L[i] for i in range(g))),
        trivial=g <= 1,
    )


def _orders_around_2g(tower: AdditiveTower) -> list[int]:
    g = tower.genus
    return sorted({0, g // 2, g, 2 * g - 2, 2 * g - 1, 2 * g, 2 * g + tower.rank + 3})


def _dimension(tower: AdditiveTower, l: int, found: int) -> Instance:
    riemann = at_least if l < 2 * tower.genus - 1 else equal
    return Instance(
        f"l = {l}, g = {tower.genus}",
        riemann("rank, against l − g + 1", found, l - tower.genus + 1),
        equal("size of the basis", RiemannRochSpace(tower, l).dimension, found),
        equal("count from the semigroup", WeierstrassSemigroup(tower).count_up_to(l), found),
        trivial=l <= tower.genus,
    )


def dimensions_by_expansions(tower: AdditiveTower, rng: Rng) -> Instances:
    """The rank of the basis's expansions, against l − g + 1, on both sides of 2g − 1.

    Non-trivial if l > g, so that the bound promises more than the constants.
    """
    for l in _orders_around_2g(tower):
        yield _dimension(tower, l, rank(tower.field, basis_expansions(tower, l, l + 1)))


def dimensions_by_values(tower: AdditiveTower, rng: Rng) -> Instances:
    """The rank of the basis's values at l + 1 random places, against l − g + 1.

    Non-trivial if l > g.
    """
    for l in _orders_around_2g(tower):
        if l >= tower.evaluation_place_count:
            break
        places = rng.permutation(tower.evaluation_places())[: l + 1]
        yield _dimension(tower, l, rank(tower.field, basis_values(tower, l, places)))


def sigma_preserves_the_equations(tower: AdditiveTower, rng: Rng) -> Instances:
    """With γ a symbol subject only to γ^(q−1) = 1, sympy shows that σ multiplies each equation
    by a constant.

    Non-trivial if σ is not the identity.
    """
    x, y, gamma = sympy.symbols("x y gamma")
    r = tower.r
    equation = y**r + y - x ** (r + 1)
    if tower.name == "gs":
        equation = (y**r + y) * (x ** (r - 1) + 1) - x**r
    c: list[Any] = [gamma ** int(tower.field.tables.log[label]) for label in tower.multipliers]
    for step, (lower, upper) in enumerate(pairwise(c), start=1):
        image = equation.subs({x: lower * x, y: upper * y}, simultaneous=True)
        difference = sympy.Poly(image - upper * equation, x, y)
        left = {sympy.rem(term, gamma ** (tower.q - 1) - 1, gamma) for term in difference.coeffs()}
        yield Instance(
            f"step {step}",
            equal("coefficients of the difference", list(left), [0]),
            trivial=tower.automorphism_order == 1,
        )


def _order_in_the_paper(tower: AdditiveTower) -> int:
    return tower.q - 1 if tower.name == "hermitian" else tower.r - 1


def sigma_on_places(tower: AdditiveTower, rng: Rng) -> Instances:
    """σ has the stated multipliers and permutes the places found by search. Its order is measured
    by iterating, and f^σ(P^σ) = f(P) for a random f, whose pole order σ keeps.

    Non-trivial if σ is not its own inverse.
    """
    F, r = tower.field, tower.r
    places = np.array(sorted(searched_evaluation_places(tower)))
    exponents = [(r + 1) ** (i if tower.name == "hermitian" else 1) for i in range(tower.e)]
    multipliers = F.power(F.gamma, exponents)
    once = F.div(places, multipliers)
    moved, order = once, 1
    while not (moved == places).all(axis=1).any():
        moved, order = F.div(moved, multipliers), order + 1
    f = random_function(tower, 2 * tower.genus + tower.rank, rng)
    yield Instance(
        "",
        equal("multipliers", tower.multipliers, multipliers),
        equal("order", [order, tower.automorphism_order], [_order_in_the_paper(tower)] * 2),
        holds("σ permutes the places", sorted(once.tolist()) == places.tolist()),
        holds("it divides their coordinates by the multipliers", tower.sigma(places) == once),
        holds("all orbits have one length", moved == places),
        equal("f^σ(P^σ), against f(P)", f.sigma()(once), f(places)),
        equal("pole order of f^σ", f.sigma().pole_order, f.pole_order),
        trivial=order <= 2,
    )


def sigma_for_every_gamma(tower: AdditiveTower, rng: Rng) -> Instances:
    """With each primitive γ, σ has the multipliers and the orbits that this γ gives.

    Non-trivial if σ is not its own inverse.
    """
    for gamma in filter(tower.field.is_primitive, range(tower.q)):
        other = curve_from(tower.description() | {"gamma": gamma})
        assert isinstance(other, AdditiveTower)
        yield Instance(f"γ = {gamma}", equal("γ", other.field.gamma, gamma), trivial=True)
        yield from sigma_on_places(other, rng)
        yield from orbits_partition_the_places(other, rng)


def orbits_partition_the_places(tower: AdditiveTower, rng: Rng) -> Instances:
    """The listed orbits are cycles of σ, and cover the places found by search exactly once. Each
    starts at its least place, and those ascend.

    Non-trivial if an orbit has more than two places.
    """
    orbits, order = tower.orbits(), _order_in_the_paper(tower)
    count = tower.r ** (tower.e - 1 if tower.name == "hermitian" else tower.e)
    listed = sorted(map(tuple, orbits.reshape(-1, tower.e).tolist()))
    yield Instance(
        "",
        equal("orbits, and their length", orbits.shape[:2], [count, order]),
        holds("each place occurs once", listed == sorted(searched_evaluation_places(tower))),
        holds("each orbit is a cycle", tower.sigma(orbits) == np.roll(orbits, -1, axis=1)),
        equal("first places", orbits[:, 0], sorted(map(min, orbits.tolist()))),
        trivial=order <= 2,
    )


def _places_above(tower: AdditiveTower, start: list[int]) -> Iterator[list[int]]:
    """The places that begin with these coordinates, in lexicographic order."""
    if len(start) == tower.e:
        yield start
        return
    steps = step_holds(tower.name, tower.r, tower.field, np.array(start[-1]), np.arange(tower.q))
    for beta in np.flatnonzero(steps).tolist():
        yield from _places_above(tower, [*start, beta])


def _known_pole_orders_and_gaps(tower: AdditiveTower, rng: Rng) -> tuple[list[int], list[int]]:
    r, e = tower.r, tower.e
    if tower.name == "gs":
        conductor = r**e - r ** ((e + 1) // 2)
        # This is r times the conductor of the level below.
        lower = r * (r ** (e - 1) - r ** (e // 2))
        return [conductor, lower, r ** (e - 1)], [conductor - 1, lower - r if e > 2 else 1]
    exponents = rng.integers(r, size=(4, e)).astype(object)
    members = (exponents @ [r ** (e - 1 - i) * (r + 1) ** i for i in range(e)]).tolist()
    # The semigroup is symmetric.
    return members, [2 * tower.genus - 1 - member for member in members]


def too_large_to_list(tower: AdditiveTower, rng: Rng) -> Instances:
    """The labels fill a word, or the counts pass one. The first orbits still start at the places
    that a search finds, huge powers of σ act by definition, and the pole orders are as known.

    Every tower counts.
    """
    r, e, q = tower.r, tower.e, tower.q
    plain, is_gs = PlainField(tower.field), tower.name == "gs"
    n = -(3**50) - int(rng.integers(q))
    c = [plain.power(tower.field.gamma, (r + 1) ** (1 if is_gs else i) % (q - 1)) for i in range(e)]
    # The trace of 1 is 0 just in characteristic 2.
    starts = list(islice(_places_above(tower, [2 if is_gs and r % 2 == 0 else 1]), 3))
    orbits, semigroup = tower.orbits(len(starts)), WeierstrassSemigroup(tower)
    members, gaps = _known_pole_orders_and_gaps(tower, rng)
    rows = np.array(sorted({*map(tuple, orbits[:, :9].reshape(-1, e).tolist()), (q - 1,) * e}))
    yield Instance(
        "",
        equal("multipliers", tower.multipliers, c),
        equal("orbits", tower.orbit_count, r ** (e if is_gs else e - 1)),
        equal("their starts", orbits[:, 0], starts),
        equal("their ends", orbits[:, -1], plain.mul(starts, c)),
        equal(f"σ^{n}", tower.sigma(starts, n), orbits[:, n % _order_in_the_paper(tower)]),
        holds("keys ascend", [a < b for a, b in pairwise(tower.sort_keys(rows).tolist())]),
        holds("pole orders", [x in semigroup for x in members]),
        holds("gaps", [x not in semigroup for x in gaps]),
    )


def more_places_than_a_byte_holds(q: int, rng: Rng) -> Instances:
    """Under any modulus, a curve y² = x³ + c with over 256 places has those that a table of squares
    gives. A scaling of order 6 divides their coordinates, and y has its values.

    Every curve counts.
    """
    F = FiniteField(q, drawn_modulus(q, rng))
    plain, x = PlainField(F), np.arange(q)
    points = F.zeros(0)
    while len(points) <= 256:
        c = int(rng.integers(1, q))
        points = np.argwhere(plain.add(plain.power(x, 3), c)[:, None] == plain.power(x, 2))
    cube_root_of_1 = int(x[plain.power(x, 3) == 1][-1])
    scaling = [cube_root_of_1, F.p - 1]
    maps = [f"({F.format(cube_root_of_1)})x", "-y"]
    curve = PlaneCurve(q, f"y^2 = x^3 + {F.format(c)}", automorphism=maps, modulus=F.modulus)
    last = points[-9:]
    yield Instance(
        repr(curve),
        equal("places", curve.places(), points),
        equal("images", plain.mul(curve.sigma(last), scaling), last),
        equal("orbits", sorted(curve.evaluation_places().tolist()), points[points.all(axis=1)]),
        equal("values of y", Quotient.coordinate(curve, 2)(last), last[:, 1]),
    )


def columns_for_every_m(tower: AdditiveTower, rng: Rng) -> Instances:
    """For each m that leaves room for a code, the columns are the ⌊order/m⌋ first runs of m places
    in each orbit, and one more column is refused.

    Non-trivial if m > 1.
    """
    places, order = len(searched_evaluation_places(tower)), _order_in_the_paper(tower)
    yield Instance("", equal("places", tower.evaluation_place_count, places), trivial=True)
    for m in range(1, order + 1):
        N = places // order * (order // m)
        if 2 * tower.genus < N * m:
            code = FoldedCode(tower, m, 1)
            runs = tower.orbits()[:, : order // m * m]
            yield Instance(
                f"m = {m}",
                equal("N", code.N, N),
                equal("columns", code.places, runs.reshape(N, m, tower.e)),
                holds("N + 1 columns are refused", is_refused(tower, m, 1, N + 1)),
                trivial=m == 1,
            )


def is_refused(tower: AdditiveTower, m: int, k: int, N: int) -> bool:
    """Whether the product refuses to build this code."""
    try:
        FoldedCode(tower, m, k, N)
    except InputError:
        return True
    return False
