"""Probes of places, genus, σ and orbits that serve both towers."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
import sympy

from proofs_checks.framework import Rng, require
from proofs_checks.tools import basis_values
from reference import FiniteField, FoldedCode, InputError, RiemannRochSpace, WeierstrassSemigroup
from reference.fields.field import Array
from reference.fields.linalg import rank
from reference.riemann_roch.expansions import basis_expansions
from reference.towers.additive import AdditiveTower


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


def trace_and_norm(tower: AdditiveTower, rng: Rng) -> int:
    """β^r + β takes each value of F_r exactly r times, and α^(r+1) lies in F_r."""
    F, r, everything = tower.field, tower.r, np.arange(tower.q)
    subfield = everything[F.power(everything, r) == everything]
    traces, times = np.unique(F.add(F.power(everything, r), everything), return_counts=True)
    require(traces.tolist() == subfield.tolist() and (times == r).all(), "the trace is r to 1")
    require(np.isin(F.power(everything, r + 1), subfield).all(), "norms lie in F_r")
    return tower.q


def genus_by_gaps(tower: AdditiveTower, rng: Rng) -> int:
    """The pole orders that the computed basis misses number g, and are the semigroup's gaps."""
    l = 2 * tower.genus + 2 * tower.rank
    gaps = sorted(set(range(l + 1)) - set(RiemannRochSpace(tower, l).pole_orders))
    require(len(gaps) == tower.genus, f"the {len(gaps)} gaps number g = {tower.genus}")
    require(gaps == WeierstrassSemigroup(tower).gaps(), "they are the semigroup's gaps")
    return 1


def genus_by_hurwitz(tower: AdditiveTower, rng: Rng) -> int:
    """Hurwitz's formula step by step. A step whose right side has a pole of order n prime to p
    has different exponent (r − 1)(n + 1) there. Hermitian step i ramifies only at P∞, with
    n = (r + 1)^i. In Garcia–Stichtenoth step i, r^⌈i/2⌉ places ramify, with n = 1; that count
    is known from the literature and is not derived here."""
    r, g = tower.r, 0
    for i in range(1, tower.e):
        places, n = (1, (r + 1) ** i) if tower.name == "hermitian" else (r ** ((i + 1) // 2), 1)
        g = (r * (2 * g - 2) + places * (r - 1) * (n + 1)) // 2 + 1
    require(g == tower.genus, f"Hurwitz's {g} is the genus {tower.genus}")
    return 1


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


def genus_by_point_counts(tower: AdditiveTower, rng: Rng) -> int:
    """Places are counted over GF(p), …, GF(p^(2g+2)). The numerator of the zeta function that
    they give has degree 2g and satisfies the functional equation."""
    p, g = tower.field.p, tower.genus
    sums = [_count_places(tower, n) - p**n - 1 for n in range(1, 2 * g + 3)]
    L = [Fraction(1)]
    for n in range(1, len(sums) + 1):
        L.append(Fraction(sum(sums[i] * L[n - 1 - i] for i in range(n)), n))
    require(L[2 * g :] == [p**g, 0, 0], f"the zeta function's numerator has degree {2 * g}")
    require(all(L[2 * g - i] == p ** (g - i) * L[i] for i in range(g)), "it is symmetric")
    return len(sums)


def _some_orders(tower: AdditiveTower) -> list[int]:
    g = tower.genus
    return sorted({0, g // 2, g, 2 * g - 2, 2 * g - 1, 2 * g, 2 * g + tower.rank + 3})


def _require_riemann_roch(tower: AdditiveTower, l: int, found: int) -> None:
    least = l - tower.genus + 1
    require(found == RiemannRochSpace(tower, l).dimension, f"the basis at l = {l} is independent")
    require(found == least or (found > least and l < 2 * tower.genus - 1), f"ℓ({l}) fits g")


def dimensions_by_expansions(tower: AdditiveTower, rng: Rng) -> int:
    """The rank of the basis's expansions, against l − g + 1, on both sides of 2g − 1."""
    for l in _some_orders(tower):
        _require_riemann_roch(tower, l, rank(tower.field, basis_expansions(tower, l, l + 1)))
    return len(_some_orders(tower))


def dimensions_by_values(tower: AdditiveTower, rng: Rng) -> int:
    """The rank of the basis's values at l + 1 random places, against l − g + 1."""
    orders = [l for l in _some_orders(tower) if l < tower.evaluation_place_count]
    for l in orders:
        places = rng.permutation(tower.evaluation_places())[: l + 1]
        _require_riemann_roch(tower, l, rank(tower.field, basis_values(tower, l, places)))
    return len(orders)


def sigma_preserves_the_equations(tower: AdditiveTower, rng: Rng) -> int:
    """With γ a symbol subject only to γ^(q−1) = 1, sympy shows that σ multiplies each equation
    by a constant."""
    x, y, gamma = sympy.symbols("x y gamma")
    r = tower.r
    equation = y**r + y - x ** (r + 1)
    if tower.name == "gs":
        equation = (y**r + y) * (x ** (r - 1) + 1) - x**r
    c: list[Any] = [gamma ** int(tower.field.tables.log[label]) for label in tower.multipliers]
    for below, above in pairwise(c):
        image = equation.subs({x: below * x, y: above * y}, simultaneous=True)
        difference = sympy.Poly(image - above * equation, x, y)
        left = [sympy.rem(term, gamma ** (tower.q - 1) - 1, gamma) for term in difference.coeffs()]
        require(not any(left), "σ preserves the equation")
    return tower.e - 1


def _order_in_the_paper(tower: AdditiveTower) -> int:
    return tower.q - 1 if tower.name == "hermitian" else tower.r - 1


def sigma_on_places(tower: AdditiveTower, rng: Rng) -> int:
    """σ permutes the places found by search, its order is measured by iterating, and
    f^σ(P^σ) = f(P) for a random f, whose pole order σ keeps."""
    places = np.array(sorted(searched_evaluation_places(tower)))
    factors = tower.field.inv(tower.multipliers)
    moved, order = tower.field.mul(places, factors), 1
    require(sorted(moved.tolist()) == places.tolist(), "σ permutes the places")
    require((moved == tower.sigma(places)).all(), "σ divides coordinates by the c_i")
    while not (moved == places).all(axis=1).any():
        moved, order = tower.field.mul(moved, factors), order + 1
    require((moved == places).all(), "all orbits have one length")
    require(
        order == _order_in_the_paper(tower) == tower.automorphism_order, f"the order is {order}"
    )
    space = RiemannRochSpace(tower, 2 * tower.genus + tower.rank)
    f = space.combination(tower.field.random(rng, space.dimension))
    require((f.sigma()(tower.sigma(places)) == f(places)).all(), "f^σ(P^σ) = f(P)")
    require(f.sigma().pole_order == f.pole_order, "σ fixes P∞")
    return len(places)


def orbits_partition_the_places(tower: AdditiveTower, rng: Rng) -> int:
    """The listed orbits are cycles of σ, and cover the places found by search exactly once."""
    orbits = tower.orbits()
    count = tower.r ** (tower.e - 1 if tower.name == "hermitian" else tower.e)
    require(orbits.shape[:2] == (count, _order_in_the_paper(tower)), f"there are {count} orbits")
    listed = sorted(map(tuple, orbits.reshape(-1, tower.e).tolist()))
    require(listed == sorted(searched_evaluation_places(tower)), "each place occurs once")
    require((tower.sigma(orbits) == np.roll(orbits, -1, axis=1)).all(), "each orbit is a cycle")
    return len(orbits)


def columns_for_every_m(tower: AdditiveTower, rng: Rng) -> int:
    """For each m, a code has (orbits)·⌊order/m⌋ columns of distinct consecutive places, and one
    more is refused. A tower whose genus leaves room for no code is tested by its count alone."""
    places, order = len(searched_evaluation_places(tower)), _order_in_the_paper(tower)
    require(places == tower.evaluation_place_count, f"ℙ has {places} places")
    for m in range(1, order + 1):
        N = places // order * (order // m)
        if 2 * tower.genus < N * m:
            columns = FoldedCode(tower, m, 1).places
            require(len(np.unique(columns.reshape(-1, tower.e), axis=0)) == N * m, f"N = {N}")
            require((tower.sigma(columns[:, :-1]) == columns[:, 1:]).all(), "σ steps a column")
            require(is_refused(tower, m, 1, N + 1), f"N = {N + 1} is refused")
    return order


def is_refused(tower: AdditiveTower, m: int, k: int, N: int) -> bool:
    """Whether the product refuses to build this code."""
    try:
        FoldedCode(tower, m, k, N)
    except InputError:
        return True
    return False
