"""The classical facts on divisors that the paper uses, and the spaces that its proofs name."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce

import numpy as np

from proofs_checks.cases import GS_TOWERS, HERMITIAN_TOWERS
from proofs_checks.framework import INSTANCES, Cases, Check, Probe, Rng, require
from reference import (
    Divisor,
    FoldedCode,
    Function,
    Place,
    ProjectiveLine,
    RiemannRochSpace,
    Tower,
    corrupt_columns,
)
from reference.fields.field import Array
from reference.fields.linalg import kernel, rank
from reference.fields.truncated import TruncatedSeries
from reference.riemann_roch import local
from reference.riemann_roch.expansions import basis_expansions

_DRAWS = 6


def _random_fibre(tower: Tower, rng: Rng) -> list[Place]:
    return Place.over(tower, rng.choice(tower.split_abscissas(tower.q)))


def _random_place(tower: Tower, rng: Rng) -> Place:
    return _random_fibre(tower, rng)[rng.integers(tower.rank)]


def _random_divisor(tower: Tower, degree: int, rng: Rng) -> Divisor:
    G = Divisor(tower, [(_random_place(tower, rng), n) for n in (2, 1, -1, -2)])
    return G + degree * Place.infinity(tower)


def _dimension(G: Divisor) -> int:
    return RiemannRochSpace(G.tower, G).dimension


def with_the_canonical_divisor(tower: Tower, rng: Rng) -> int:
    """Both sides are computed for K = (2g − 2)P∞: for random G of degree −1 to 2g − 1, and for G
    made of P∞ and whole fibres but one place, where both spaces are large."""
    g, K, infinity = tower.genus, Divisor.canonical(tower), Place.infinity(tower)
    divisors = [_random_divisor(tower, n, rng) for n in rng.integers(-1, 2 * g, _DRAWS)]
    for a in (0, g - tower.rank):
        fibre = Divisor(tower, [(P, 1) for P in _random_fibre(tower, rng)[1:]])
        divisors += [fibre + a * infinity, K - fibre - a * infinity]
    divisors.append(0 * infinity)
    special = 0
    for G in divisors:
        left, right = _dimension(G), _dimension(K - G)
        require(left - right == G.degree + 1 - g, f"{left} − {right} = deg G + 1 − g for G = {G!r}")
        special += left > 0 and right > 0
    require(special or g == 0, "some of the divisors are special")
    return len(divisors)


def without_a_canonical_divisor(tower: Tower, rng: Rng) -> int:
    """The consequences that need no K: equality from degree 2g − 1 on, and below that the bounds of
    Riemann and of Clifford. A further place adds at most one dimension."""
    g = tower.genus
    for degree in (2 * g - 1, 2 * g, *rng.integers(0, 2 * g + 1, _DRAWS - 2).tolist()):
        G = _random_divisor(tower, degree, rng)
        n, most = _dimension(G), degree + 1 - g if degree >= 2 * g - 1 else degree // 2 + 1
        require(degree + 1 - g <= n <= most, f"the dimension {n} is possible for G = {G!r}")
        require(_dimension(G + _random_place(tower, rng)) - n in (0, 1), "it grows by 0 or 1")
    return _DRAWS


def valuations_add_up_to_zero(tower: Tower, rng: Rng) -> int:
    """For quotients of powers of x_1 − α, and of x_e on the Hermitian tower, all zeros and poles
    are places that we can name. Their valuations are found one by one, and added."""
    x_1, (first, second) = Function.coordinate(tower, 1), (_random_fibre(tower, rng) for _ in "12")
    factors = [x_1 - x_1(first[0]), x_1 - x_1(second[0])]
    places = {Place.infinity(tower), *first, *second}
    if tower.name == "hermitian":
        factors.append(Function.coordinate(tower, tower.e))
        places.add(Place.origin(tower))
    for f in factors:
        quotient = f**2 / factors[0]
        G = Divisor(tower, {P: int(quotient.valuation(P)) for P in places})
        require(G and G.degree == 0, f"{G!r} has degree 0")
    return len(factors)


def the_norm_has_the_pole_order_as_its_degree(tower: Tower, rng: Rng) -> int:
    """The zeros of f, at places of any degree, are counted by the degree of its norm to F_q[x_1].
    That is the product of its series at the places of a fibre, for a random f of L(lP∞)."""
    space = RiemannRochSpace(tower, 2 * tower.genus + 1)
    f = space.combination([*tower.field.random(rng, space.dimension - 1), 1])
    places = np.array([P.coordinates for P in _random_fibre(tower, rng)])
    ring = TruncatedSeries(tower.field, space.l + 8)
    norm = reduce(ring.mul, local.series_at(tower, f.coefficients[None], places, ring.terms)[0])
    require(np.flatnonzero(norm)[-1:] == [-f.valuation("infinity")], "the norm has degree l")
    return 1


def sigma_carries_the_space(tower: Tower, rng: Rng) -> int:
    """σ is applied to a random member of L(G), and its valuations are compared with G^σ on every
    fibre that G^σ meets. The two spaces have one dimension."""
    G = _random_divisor(tower, 2 * tower.genus + 1, rng)
    space, image = RiemannRochSpace(tower, G), G.sigma()
    f = space.combination(rng.integers(1, tower.q, space.dimension)).sigma()
    alphas = {P.coordinates[0] for P in [*image.support, *G.support] if P.coordinates}
    for P in (Place.infinity(tower), *(P for alpha in alphas for P in Place.over(tower, alpha))):
        require(f.valuation(P) >= -image[P], f"f^σ is within G^σ at {P}")
    require(_dimension(image) == space.dimension, "the dimensions agree")
    return 1


def sigma_moves_valuations(tower: Tower, rng: Rng) -> int:
    """A function is made with a zero of order 3 or more at P. Then f^σ has that order at P^σ."""
    for _ in range(3):
        P = _random_place(tower, rng)
        f = RiemannRochSpace(tower, (2 * tower.genus + 3) * Place.infinity(tower) - 3 * P).basis[-1]
        require(f.sigma().valuation(P.sigma()) == f.valuation(P) >= 3, "σ keeps the order")
    return 3


def _rows(space: RiemannRochSpace, l: int) -> Array:
    """The basis as coefficients by pole order, for a divisor with no pole but P∞."""
    rows = [(f / 1).numerator.padded(l) for f in space.basis]
    return np.array(rows, space.tower.field.dtype).reshape(-1, l + 1)


def the_kernel_is_the_named_space(code: FoldedCode, rng: Rng) -> int:
    """The kernel of the matrix of ev has dimension g, and is L(lP∞ − kP) for the place P of the
    expansions. That space is computed from its divisor."""
    tower, infinity = code.tower, Place.infinity(code.tower)
    P = infinity if tower.expands_at_infinity else Place.origin(tower)
    named = RiemannRochSpace(tower, code.l * infinity - code.k * P)
    rows = _rows(named, code.l)[:, RiemannRochSpace(tower, code.l).pole_orders]
    null = kernel(tower.field, basis_expansions(tower, code.l, code.k).T)
    require(named.dimension == len(null) == code.genus, "both have dimension g")
    require(not len(null) or rank(tower.field, np.vstack([rows, null])) == len(null), "they agree")
    return 1


def the_zeros_leave_no_function(code: FoldedCode, rng: Rng) -> int:
    """Q(f, …) lies in L((D + l)P∞ − ΣP), summed over the windows of the agreeing columns. That
    space is computed for t columns, where it is zero, and for half as many."""
    tower, chosen, message = code.tower, code.decoding_parameters(), code.random_message(rng)
    codeword, f, l = code.encode(message), code.message_function(message), chosen.D + code.l
    for agreeing in (chosen.t, chosen.t // 2):
        word = corrupt_columns(code, codeword, code.N - agreeing, rng)
        starts = code.places[(word == codeword).all(axis=1), : code.m - chosen.s + 1]
        zeros = Divisor(tower, [(P, 1) for P in starts.reshape(-1, tower.e)])
        space = RiemannRochSpace(tower, l * Place.infinity(tower) - zeros)
        rows = np.vstack([_rows(space, l), code.list_decode(word).Q(f).padded(l)])
        require(rank(tower.field, rows) == space.dimension, "Q(f, …) lies in that space")
        require(agreeing < chosen.t or space.dimension == 0, "t columns leave only zero")
    return 2


# The norm needs 2g terms at each place of a fibre.
_MODERATE = [x for x in (*HERMITIAN_TOWERS.deep, *GS_TOWERS.deep) if x.rank * x.genus < 4000]
WITH_K = replace(
    HERMITIAN_TOWERS,
    quick=[*HERMITIAN_TOWERS.quick, ProjectiveLine(8)],
    families=("hermitian", "rs"),
)
TOWERS = Cases([*WITH_K.quick, *GS_TOWERS.quick], _MODERATE, "tower", ("hermitian", "gs", "rs"))
BUILT_IN = Cases(TOWERS.quick, _MODERATE)

CHECKS = (
    Check(
        "riemann-roch",
        "own",
        "Classical, and used throughout the paper. For a canonical divisor K and any divisor G, "
        "ℓ(G) − ℓ(K − G) = deg G + 1 − g.",
        [
            Probe(with_the_canonical_divisor, INSTANCES, WITH_K),
            Probe(without_a_canonical_divisor, INSTANCES, TOWERS),
        ],
    ),
    Check(
        "principal-divisors",
        "own",
        "Classical, and behind every count of zeros. A principal divisor has degree 0.",
        [
            Probe(valuations_add_up_to_zero, INSTANCES, TOWERS),
            Probe(the_norm_has_the_pole_order_as_its_degree, INSTANCES, BUILT_IN),
        ],
    ),
    Check(
        "sigma-on-divisors",
        "own",
        "Classical, and the reason that σ keeps L(lP∞). σ carries L(G) to L(G^σ).",
        [
            Probe(sigma_carries_the_space, INSTANCES, TOWERS),
            Probe(sigma_moves_valuations, INSTANCES, TOWERS),
        ],
    ),
)
