"""Probes of the codes' distance, of local expansions, of ev and of κ that serve both towers."""

from __future__ import annotations

from itertools import pairwise, product

import numpy as np

from proofs_checks.probes.laurent import coordinates, substitute, values_of_formula
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, at_least, equal, holds
from reference import FoldedCode, Function, RiemannRochSpace
from reference.fields.field import Array
from reference.fields.matrices.linalg import kernel, rank, rref
from reference.fields.matrices.products import matmul
from reference.riemann_roch.expansions.maps import basis_expansions, basis_rows
from reference.riemann_roch.values.evaluation import Evaluator
from reference.towers.curve import Curve


def basis_values(tower: Curve, l: int, places: Array) -> Array:
    """The values of the product's basis of L(lP∞), a row for each function."""
    return Evaluator(tower, places.reshape(-1, tower.e), l)(basis_rows(tower, l))


def random_function(tower: Curve, l: int, rng: Rng) -> Function:
    """A uniformly random member of L(lP∞)."""
    space = RiemannRochSpace(tower, l)
    return space.combination(tower.field.random(rng, space.dimension))  # type: ignore[no-any-return]


def rate_and_distance_by_rank(code: FoldedCode, rng: Rng) -> Instances:
    """Encoding is the product with a matrix of rank at least l − g + 1. That matrix keeps its
    rank on random sets of ⌊l/m⌋ + 1 columns, so no nonzero word vanishes there.

    Non-trivial if the set leaves out some columns.
    """
    F, space = code.tower.field, RiemannRochSpace(code.tower, code.l)
    generator = basis_values(code.tower, code.l, code.places)
    for _ in range(3):
        x = F.random(rng, 1, space.dimension)
        word = code.encode_function(space.combination(x[0]))
        columns = np.sort(rng.choice(code.N, code.l // code.m + 1, replace=False))
        part = generator.reshape(-1, code.N, code.m)[:, columns].reshape(space.dimension, -1)
        yield Instance(
            f"{len(columns)} columns",
            at_least("dimension, against l − g + 1", space.dimension, code.l - code.genus + 1),
            equal("rank on these columns", rank(F, part), space.dimension),
            equal("designed distance", code.designed_distance, code.N - len(columns) + 1),
            equal("a random word", word.ravel(), matmul(F, x, generator)[0]),
            trivial=len(columns) == code.N,
        )


def distance_by_enumeration(code: FoldedCode, rng: Rng) -> Instances:
    """Every nonzero function of a tiny L(lP∞) is evaluated, and its nonzero columns are counted.

    Non-trivial if the bound N − ⌊l/m⌋ is above 1.
    """
    F, generator = code.tower.field, basis_values(code.tower, code.l, code.places)
    x = np.array(list(product(range(code.q), repeat=len(generator))))[1:]
    least = matmul(F, x, generator).reshape(-1, code.N, code.m).any(axis=2).sum(axis=1).min()
    yield Instance(
        f"{len(x):,} functions",
        at_least("least weight", least, code.N - code.l // code.m),
        trivial=code.N - code.l // code.m <= 1,
    )


def basis_by_formulas(tower: Curve, rng: Rng) -> Instances:
    """A basis function is printed as a formula in x_1, …, x_e. Putting the coordinates' series into
    the formula gives its expansion, and putting in those of a place gives its value.

    Non-trivial if the formula has more than x_1 in it.
    """
    space, places = RiemannRochSpace(tower, 2 * tower.genus + tower.rank), tower.evaluation_places()
    terms, origin = space.l + 2 * tower.automorphism_order, tower.expansion_origin(space.l)
    x = coordinates(tower, 4 * terms)
    for f in (space.basis[i] for i in rng.permutation(space.dimension)[:8].tolist()):
        series = substitute(str(f), tower, x).coefficients(origin, origin + terms)
        yield Instance(
            f"f = {f.abridged(60)}",
            equal("expansion", f.expand(terms, space.l), series),
            equal("values", f(places), values_of_formula(str(f), tower, places)),
            trivial=f.pole_order % tower.rank == 0,
        )


def series_satisfy_the_equations(tower: Curve, rng: Rng) -> Instances:
    """The expansions of the coordinates, substituted into the defining equations, leave zero.

    Every equation counts, since each series is taken to more than 200q terms.
    """
    x, r = coordinates(tower, 200 * tower.q + 4 * tower.rank), tower.description()["r"]
    t = x[-1] ** -1 if tower.expands_at_infinity else x[0]
    for printed, (lower, upper) in zip(tower.equations(), pairwise(x), strict=True):
        trace = upper**r + upper
        step = trace - (
            lower**r / (lower ** (r - 1) + 1) if tower.name == "gs" else lower ** (r + 1)
        )
        left, right = (substitute(side, tower, x) for side in printed.split(" = "))
        yield Instance(
            printed,
            holds(f"the paper's equation holds below t^{step.end}", step.is_zero()),
            holds("so does the printed one", (left - right).is_zero()),
            holds("t is the local parameter", t.start == 1 and t.polynomial.is_one()),
        )


def ev_has_rank_k(code: FoldedCode, rng: Rng) -> Instances:
    """The matrix of ev has rank k and a kernel of dimension g.

    Non-trivial if g > 0; on the line ev is the identity.
    """
    F, matrix = code.tower.field, basis_expansions(code.tower, code.l, code.k)
    yield Instance(
        f"l = {code.l}",
        equal("l, against k + 2g − 1", code.l, code.k + 2 * code.genus - 1),
        equal("rank", rank(F, matrix), code.k),
        equal("dimension of the kernel", len(kernel(F, matrix.T)), code.genus),
        trivial=code.genus == 0,
    )


def ev_is_linear_and_hits_every_target(code: FoldedCode, rng: Rng) -> Instances:
    """On random functions ev is linear, and random targets have a preimage.

    Non-trivial if g > 0.
    """
    F, space = code.tower.field, RiemannRochSpace(code.tower, code.l)
    for c in rng.integers(1, code.q, 3).tolist():
        f, h = (random_function(code.tower, code.l, rng) for _ in range(2))
        target = F.random(rng, code.k)
        yield Instance(
            f"c = {c}",
            equal("ev(cf + h)", space.ev(c * f + h), F.add(F.mul(c, space.ev(f)), space.ev(h))),
            equal("ev of a target's preimage", space.ev(space.kappa(target)), target),
            trivial=code.genus == 0,
        )


def kappa_by_dense_elimination(code: FoldedCode, rng: Rng) -> Instances:
    """One dense elimination on the basis's expansions and values gives κ and the codewords of its
    image. The space's κ, the function that the encoder takes, and the codeword all match.

    Non-trivial if g > 0, so that there is more than one right inverse.
    """
    tower, F, l = code.tower, code.tower.field, code.l
    rows = np.hstack([basis_expansions(tower, l, l + 1), basis_values(tower, l, code.places)])
    (form, pivots), space = rref(F, rows), RiemannRochSpace(tower, l)
    messages = F.random(rng, 3, code.k)
    for message, expected in zip(messages, matmul(F, messages, form[: code.k]), strict=True):
        series, word = np.split(expected, [l + 1])
        yield Instance(
            "a random message",
            equal("first k pivots", pivots[: code.k], list(range(code.k))),
            equal("expansion of κ", space.kappa(message).expand(l + 1, l), series),
            equal(
                "that of the encoder's κ", code.message_function(message).expand(l + 1, l), series
            ),
            equal("codeword", code.encode(message).ravel(), word),
            trivial=code.genus == 0,
        )


def kappa_through_codewords(code: FoldedCode, rng: Rng) -> Instances:
    """The codewords of the k unit vectors have rank k and combine as messages do, and a codeword
    gives its message back.

    Non-trivial if k > 1.
    """
    F = code.tower.field
    generator = code.encode_many(np.eye(code.k, dtype=int)).reshape(code.k, -1)
    message = F.random(rng, code.k)
    word = code.encode(message)
    yield Instance(
        "",
        equal("rank", rank(F, generator), code.k),
        equal("a random codeword", word.ravel(), matmul(F, message[None], generator)[0]),
        equal("its message", code.message_of(word), message),
        trivial=code.k == 1,
    )
