"""From functions to their local expansions and back.

A function is a row of coefficients indexed by pole order. σ grades both sides, so each map is a
direct sum of small matrices over F_p.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reference import limits
from reference.fields import polynomials
from reference.fields.arithmetic import pad
from reference.fields.field import Array, FiniteField
from reference.fields.linalg import rref
from reference.fields.products import matmul, matmul_by_residues
from reference.fields.series import coefficients, ladder, shifted
from reference.progress import Progress, steps
from reference.riemann_roch.ring import generators
from reference.towers.base import Tower

RowMap = Callable[[Array], Array]
"""A linear map, applied to each row."""


@dataclass(frozen=True)
class GradedMap:
    """A linear map whose block g takes the entries sources[g] to the entries targets[g].

    Blocks are padded to one shape; the index −1 marks padding.
    """

    field: FiniteField
    sources: Array
    targets: Array
    blocks: Array
    length: int

    def __call__(self, rows: Array) -> Array:
        parts = pad(rows, (0, 1))[:, self.sources].transpose(1, 0, 2)
        result = self.field.zeros(len(rows), self.length + 1)
        result[:, self.targets] = matmul_by_residues(self.field, parts, self.blocks).swapaxes(0, 1)
        return result[:, :-1]


@dataclass(frozen=True)
class _Truncation:
    """On the line a function is its own expansion."""

    length: int

    def __call__(self, rows: Array) -> Array:
        result = np.zeros((len(rows), self.length), rows.dtype)
        result[:, : rows.shape[1]] = rows[:, : self.length]
        return result


def require_expandable(tower: Tower, l: int, terms: int) -> None:
    """Refuse, before any work, expansions of L(lP∞) that are beyond the limits."""
    limits.require(l, limits.POLE_ORDER, "The pole order is {}", "choose a lower one")
    limits.require(terms, limits.POLE_ORDER + 1, "The expansion has {} terms", "ask for fewer")
    if tower.genus == 0:
        return
    limits.require(
        (l + 1) * -(-terms // tower.automorphism_order),
        limits.EXPANSION_BYTES,
        "The expansions of a basis have about {} coefficients",
        "choose a lower pole order or a larger r",
    )


def require_invertible(tower: Tower, l: int) -> None:
    """Refuse, before any work, to invert expansions of L(lP∞) that are beyond the limits."""
    require_expandable(tower, l, l + 1)
    if tower.genus == 0:
        return
    limits.require(
        (l + 1) * (l // tower.automorphism_order + 1) ** 2,
        limits.KAPPA_WORK,
        f"Reducing the expansions of L({l}·P∞) takes about {{}} operations",
        "choose a lower k or e, or a larger r",
    )


def expansion_map(tower: Tower, l: int, terms: int) -> RowMap:
    """f ∈ L(lP∞) ↦ (f_0, …, f_(terms−1)), for l ≥ 0 and terms ≥ 1 (Lemmas 3.2 and 6.2)."""
    require_expandable(tower, l, terms)
    return _Truncation(terms) if tower.genus == 0 else _graded_expansions(tower, l, terms)


def _graded_expansions(tower: Tower, l: int, terms: int) -> GradedMap:
    basis, order = generators(tower), tower.automorphism_order
    width = -(-terms // order)
    orders = basis.orders(l)
    a, j = basis.locate(orders)
    starts, grades = np.divmod(basis.valuations_of(orders) - tower.expansion_origin(l), order)
    x_1 = coefficients(tower.coordinate_units(width)[0], width)
    units = ladder(tower.field.p, basis.units(basis.count(l), width), x_1, int(a.max()) + 1)

    present, block, sizes = np.unique(grades, return_inverse=True, return_counts=True)
    row = np.empty(len(orders), np.intp)
    row[np.lexsort((starts, block))] = np.arange(len(orders)) - np.repeat(
        sizes.cumsum() - sizes, sizes
    )
    sources = np.full((len(present), sizes.max()), -1)
    sources[block, row] = orders
    blocks = np.zeros((*sources.shape, width), units.dtype)
    blocks[block, row] = shifted(units[a, j], starts, width)
    targets = present[:, None] + order * np.arange(width)
    return GradedMap(tower.field, sources, np.where(targets < terms, targets, -1), blocks, terms)


def expand_eigenvectors(
    tower: Tower,
    scalars: Array,
    pole_orders: Array,
    lowest: Array,
    terms: int,
    progress: Progress | None = None,
) -> Array:
    """Row n: the coefficients of t^(lowest[n] + c·order), for c < terms, in eigenvector n.

    That is the sum of scalars[n, j, a] times the basis function of pole order pole_orders[n, j, a],
    which is a power of x_1 times b_j. So the sum takes one product of series for each b_j, and its
    pole order may be far beyond the reach of `expansion_map`, which expands a whole basis.
    """
    field, basis, order = tower.field, generators(tower), tower.automorphism_order
    result = field.zeros(len(scalars), terms)
    if tower.genus == 0:
        # On the line a function is its own expansion.
        positions = (pole_orders - lowest[:, None, None]) // order
        used = (scalars != 0) & (positions < terms)
        result[np.nonzero(used)[0], positions[used]] = scalars[used]
        return result
    units, x_1 = basis.units(tower.rank, terms), tower.coordinate_units(terms)[0]
    height = int(pole_orders.max()) // tower.rank + 1
    powers = ladder(field.p, units[:1], coefficients(x_1, terms), height)[:, 0]
    for n, j in steps(np.argwhere(scalars.any(axis=2)).tolist(), "expanding Q", progress):
        present = np.flatnonzero(scalars[n, j])
        orders = pole_orders[n, j, present]
        starts = (basis.valuations_of(orders) - lowest[n]) // order
        monomials = shifted(powers[basis.locate(orders)[0]], starts, terms)
        factor = matmul(field, scalars[None, n, j, present], monomials)[0]
        product = polynomials.multiply(field, factor, units[j])
        result[n] = field.unchecked.add(result[n], product[:terms])
    return result


def basis_rows(tower: Tower, l: int) -> Array:
    """The basis of L(lP∞), as rows of coefficients by pole order."""
    return np.eye(l + 1, dtype=tower.field.dtype).take(generators(tower).orders(l), axis=0)


def basis_expansions(tower: Tower, l: int, terms: int) -> Array:
    """The expansions of the basis of L(lP∞), a row for each function."""
    return expansion_map(tower, l, terms)(basis_rows(tower, l))


def function_map(tower: Tower, l: int, progress: Progress | None = None) -> RowMap:
    """(f_0, …, f_l) ↦ the function of L(lP∞) that has these coefficients at the pivots.

    The pivots are those of the reduced row echelon form of a basis's expansions. On the
    expansion of a function this returns the function. On a message followed by zeros it is κ.
    """
    require_invertible(tower, l)
    if tower.genus == 0:
        return _Truncation(l + 1)
    forward, prime_field = _graded_expansions(tower, l, l + 1), FiniteField(tower.field.p)
    count, height = forward.sources.shape
    sources = np.full((count, height), -1)
    blocks = np.zeros((count, height, height), forward.blocks.dtype)
    known: dict[tuple[int, bytes], tuple[Array, Array]] = {}
    for g in steps(range(count), "κ", progress):
        size = int((forward.sources[g] >= 0).sum())
        block = forward.blocks[g, :size]
        key = size, block.tobytes()
        if key not in known:
            form, pivots = rref(prime_field, np.hstack([block, np.eye(size, dtype=block.dtype)]))
            known[key] = pivots, form[:, -size:]
        pivots, blocks[g, :size, :size] = known[key]
        sources[g, :size] = forward.targets[g, pivots]
    return GradedMap(tower.field, sources, forward.sources, blocks, l + 1)
