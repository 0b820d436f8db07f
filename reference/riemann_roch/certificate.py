"""A certificate that the computed Garcia–Stichtenoth basis is all of L(∞·P∞).

It uses neither the genus formula nor the semigroup formula, nor the argument that the
algorithm rests on. docs/gs-basis.md explains each test.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from reference.errors import InputError
from reference.fields.field import Array, FiniteField
from reference.fields.rings.series import coefficients, multiply_rows, shifted
from reference.progress import Progress, as_callback, steps
from reference.towers.garcia_stichtenoth import GarciaStichtenothTower
from reference.towers.gs_basis.closure import expand_generators, pi_unit
from reference.towers.gs_basis.generators import ComputedGenerators
from reference.towers.gs_basis.modules import Condition, Module, Span, h_unit, pth_power_lies_in


@dataclass(frozen=True)
class Certificate:
    """What was verified about a module $M$ of functions. It is true if $M$ consists of exactly the
    functions with no pole but $P_∞$.

    Each test presupposes those before it, and is False if one of them failed.
    """

    closed_under_multiplication: bool
    generates_the_field: bool
    integrally_closed: bool
    gap_count: int

    def __bool__(self) -> bool:
        return self.integrally_closed


def certify_basis(
    tower: GarciaStichtenothTower, *, progress: Progress | bool | None = None
) -> Certificate:
    """Certify each level in turn, and return the first failure or the top level's certificate.

    >>> from reference import GarciaStichtenothTower
    >>> certificate = certify_basis(GarciaStichtenothTower(r=3, e=3))
    >>> bool(certificate), certificate.gap_count
    (True, 16)
    """
    if not isinstance(tower, GarciaStichtenothTower):
        raise InputError("Only a GarciaStichtenothTower has a computed basis to certify.")
    progress = as_callback(progress)
    basis = tower.generators(progress)
    assert isinstance(basis, ComputedGenerators)
    for e in range(2, tower.e + 1):
        level = GarciaStichtenothTower(tower.r, e)
        orders = basis.levels[e - 2].orders
        units = expand_generators(level, basis.levels[: e - 1], terms_needed(level, orders))
        certificate = certify_module(level, orders, units, progress)
        if not certificate:
            break
    return certificate


def _other_poles(tower: GarciaStichtenothTower) -> int:
    """Bounds the poles of b·x_e^i/π_(e−1) away from P∞, since every x_j has degree ρ."""
    return tower.e * (tower.r - 1) * tower.rank


def terms_needed(tower: GarciaStichtenothTower, orders: Array) -> int:
    """How many terms of the generators' units `certify_module` needs."""
    top = int(orders.max())
    for_products = max(2 * top, tower.r**tower.e) + 2 * _other_poles(tower)
    for_radical = tower.field.p * (top + tower.r * tower.rank)
    return max(for_products, for_radical) // (tower.r - 1) + 1


def certify_module(
    tower: GarciaStichtenothTower, orders: Array, units: Array, progress: Progress | None = None
) -> Certificate:
    """Test the F_p[x_1]-span of ρ functions, given by their pole orders and units.

    The functions must be combinations of the starting functions over a certified lower level,
    and include that level's generators.
    """
    p, r, terms = tower.field.p, tower.r, units.shape[1]
    x_1 = coefficients(tower.coordinate_units(terms)[0], terms)
    M = Module(FiniteField(p), r - 1, x_1, orders, units, np.zeros((len(units), 0), units.dtype))
    if sorted(orders % tower.rank) != list(range(tower.rank)):
        raise InputError(f"The {tower.rank} pole orders must be distinct modulo {tower.rank}.")
    span = M.up_to(max(2 * int(orders.max()), r**tower.e))
    one = np.eye(1, terms, dtype=units.dtype)
    ring = not span.remainder(0, one[:, : _other_poles(tower) // (r - 1) + 1]).any()
    ring = ring and _products_lie_in(span, 2 * _other_poles(tower), progress)
    # π_(e−1)·x_e has the unit of π_(e−1), as x_e = 1/T.
    pi = coefficients(pi_unit(tower, tower.e - 1, terms), terms)[None]
    whole = ring and not span.remainder(r**tower.e - r + 1, pi).any()
    closed = whole and _is_normal(tower, M, progress)
    return Certificate(ring, whole, closed, int((orders // tower.rank).sum()))


def _products_lie_in(span: Span, zero_order: int, progress: Progress | None) -> bool:
    M = span.module
    top = 2 * int(M.orders.max())
    waiting: list[tuple[Array, Array]] = []
    for j in steps(range(len(M.orders)), "certificate: products", progress):
        products = multiply_rows(M.prime_field.p, M.units[: j + 1], M.units[j])
        waiting.append((M.orders[: j + 1] + M.orders[j], products))
        if sum(len(n) for n, _ in waiting) < 4096 and j + 1 < len(M.orders):
            continue
        orders, rows = (np.concatenate(part) for part in zip(*waiting, strict=True))
        waiting.clear()
        for n in range(top, top - M.grades, -1):
            chosen = (n - orders) % M.grades == 0
            width = (n + zero_order) // M.grades + 1
            if span.remainder(
                n, shifted(rows[chosen], (n - orders[chosen]) // M.grades, width)
            ).any():
                return False
    return True


def _is_normal(tower: GarciaStichtenothTower, M: Module, progress: Progress | None) -> bool:
    """Grauert–Remmert at δ = x_1^r + x_1: with I the radical of δM, only δM takes I into δI."""
    p, r = tower.field.p, tower.r
    shift = r * tower.rank
    top = int(M.orders.max()) + shift
    # Everything below lies in M, so a function without a pole or a constant term is zero.
    terms = p * top // (r - 1) + 1
    M = replace(M, units=M.units[:, :terms], x_unit=M.x_unit[:terms])
    x_1 = tower.coordinate_units(terms)[0]
    delta = coefficients(x_1.mul_low(h_unit(x_1, tower.rank, r, terms), terms), terms)

    def times_delta(N: Module) -> Module:
        return replace(N, orders=N.orders + shift, units=multiply_rows(p, N.units, delta))

    radical, candidates = times_delta(M), M.up_to(top)
    while True:
        larger = M.restricted(candidates, pth_power_lies_in(radical.up_to(p * top), 0))
        if larger.orders.sum() == radical.orders.sum():
            break
        radical = larger
    target, multipliers = times_delta(radical).up_to(2 * top), M
    smallest = M.orders.sum() + shift * tower.rank
    for j in steps(range(tower.rank), "certificate: closure", progress):
        if multipliers.orders.sum() < smallest:
            condition = _product_lies_in(target, int(radical.orders[j]), radical.units[j])
            multipliers = multipliers.restricted(multipliers.up_to(top), condition)
    return bool(multipliers.orders.sum() == smallest)


def _product_lies_in(target: Span, order: int, unit: Array) -> Condition:
    p, grades = target.module.prime_field.p, target.module.grades

    def condition(top: int, series: Array) -> Array:
        width = (top + order) // grades + 1
        return target.remainder(top + order, multiply_rows(p, series[:, :width], unit))

    return condition
