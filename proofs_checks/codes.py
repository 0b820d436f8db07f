"""Probes of the codes, of ev and of κ that serve both towers."""

from __future__ import annotations

from itertools import product

import numpy as np

from proofs_checks.framework import Rng, require
from proofs_checks.laurent import coordinates, substitute
from proofs_checks.tools import basis_values
from reference import FoldedCode, RiemannRochSpace, Tower
from reference.fields.linalg import kernel, rank, rref
from reference.fields.products import matmul
from reference.riemann_roch.expansions import basis_expansions


def rate_and_distance_by_rank(code: FoldedCode, rng: Rng) -> int:
    """Encoding is the product with a matrix of rank at least l − g + 1, and that matrix keeps its
    rank on random sets of ⌊l/m⌋ + 1 columns, so no nonzero word vanishes there."""
    F, space = code.tower.field, RiemannRochSpace(code.tower, code.l)
    generator = basis_values(code.tower, code.l, code.places)
    x = F.random(rng, 1, space.dimension)
    word = code.encode_function(space.combination(x[0]))
    require((word.ravel() == matmul(F, x, generator)[0]).all(), "encoding is linear")
    require(space.dimension >= code.l - code.genus + 1, "the dimension is at least l − g + 1")
    for _ in range(3):
        columns = rng.choice(code.N, code.N - code.designed_distance + 1, replace=False)
        part = generator.reshape(-1, code.N, code.m)[:, columns].reshape(space.dimension, -1)
        require(rank(F, part) == space.dimension, f"{len(columns)} columns determine f")
    return 3


def distance_by_enumeration(code: FoldedCode, rng: Rng) -> int:
    """Every nonzero function of a tiny L(lP∞) is encoded, and its nonzero columns are counted."""
    F, generator = code.tower.field, basis_values(code.tower, code.l, code.places)
    x = np.array(list(product(range(code.q), repeat=len(generator))))[1:]
    least = int(matmul(F, x, generator).reshape(-1, code.N, code.m).any(axis=2).sum(axis=1).min())
    require(
        least >= code.designed_distance >= code.N - code.l / code.m, f"distance {least} suffices"
    )
    return len(x)


def expansions_of_formulas(tower: Tower, rng: Rng) -> int:
    """The expansion of a basis function equals its printed formula with series substituted."""
    space = RiemannRochSpace(tower, 2 * tower.genus + tower.rank)
    terms = space.l + 2 * tower.automorphism_order
    x = coordinates(tower, 4 * terms)
    chosen = rng.permutation(space.dimension)[:8].tolist()
    for f in (space.basis[i] for i in chosen):
        origin = tower.expansion_origin(space.l)
        expected = substitute(str(f), tower, x).coefficients(origin, origin + terms)
        require(f.expand(terms, space.l).tolist() == expected, f"{f!r} expands as its formula")
    return len(chosen)


def series_satisfy_the_equations(tower: Tower, rng: Rng) -> int:
    """The expansions of the coordinates, substituted into the defining equations, leave zero."""
    x = coordinates(tower, 8 * tower.q + 4 * tower.rank)
    for equation in tower.equations():
        left, right = (substitute(side, tower, x) for side in equation.split(" = "))
        require((left - right).is_zero(), f"the series satisfy {equation}")
    parameter = x[-1] ** -1 if tower.expands_at_infinity else x[0]
    require(parameter.start == 1 and parameter.polynomial.is_one(), "t is the local parameter")
    return tower.e - 1


def ev_has_rank_k(code: FoldedCode, rng: Rng) -> int:
    """The matrix of ev has rank k and a kernel of dimension g, which on the
    Garcia–Stichtenoth tower is L((2g − 1)P∞)."""
    F, space = code.tower.field, RiemannRochSpace(code.tower, code.l)
    null = kernel(F, basis_expansions(code.tower, code.l, code.k).T)
    require(space.dimension - len(null) == code.k, "ev is onto")
    require(len(null) == code.genus, "its kernel has dimension g")
    if code.tower.expands_at_infinity:
        require(
            all(space.combination(x).pole_order < 2 * code.genus for x in null), "it is L(2g − 1)"
        )
    return 1


def ev_is_linear_and_hits_every_target(code: FoldedCode, rng: Rng) -> int:
    """On random functions ev is linear, and random targets have a preimage."""
    F, space = code.tower.field, RiemannRochSpace(code.tower, code.l)
    for c in F.random(rng, 3).tolist():
        f, g = (space.combination(F.random(rng, space.dimension)) for _ in range(2))
        require(
            (space.ev(c * f + g) == F.add(F.mul(c, space.ev(f)), space.ev(g))).all(), "ev is linear"
        )
        target = F.random(rng, code.k)
        require((space.ev(space.kappa(target)) == target).all(), "each target is hit")
    return 3


def kappa_by_dense_elimination(code: FoldedCode, rng: Rng) -> int:
    """κ equals the linear map read from one dense reduced row echelon form, whose first k pivots
    are 0, …, k − 1, so it is injective."""
    F, space = code.tower.field, RiemannRochSpace(code.tower, code.l)
    form, pivots = rref(F, basis_expansions(code.tower, code.l, code.l + 1))
    require(pivots[: code.k].tolist() == list(range(code.k)), "the first k pivots are 0, …, k − 1")
    messages = F.random(rng, 4, code.k)
    for message, expected in zip(messages, matmul(F, messages, form[: code.k]), strict=True):
        require(
            (space.kappa(message).expand(code.l + 1, code.l) == expected).all(), "κ is that map"
        )
    return len(messages)


def kappa_through_codewords(code: FoldedCode, rng: Rng) -> int:
    """The codewords of the k unit vectors have rank k, and combine as messages do."""
    F = code.tower.field
    generator = code.encode_many(np.eye(code.k, dtype=int)).reshape(code.k, -1)
    require(rank(F, generator) == code.k, "κ is injective")
    message = F.random(rng, 1, code.k)
    require((code.encode(message[0]).ravel() == matmul(F, message, generator)).all(), "κ is linear")
    return code.k
