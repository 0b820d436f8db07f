"""The classical facts on divisors that the paper uses."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np

from proofs_checks.probes.cases import GS, GS_TOWERS, HERMITIAN_TOWERS, H
from proofs_checks.probes.curves import up_to_rank
from proofs_checks.probes.expansions import random_function
from proofs_checks.probes.function_maps import ideals_by_their_zeros
from proofs_checks.probes.names import unless_refused
from proofs_checks.running.checks import (
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, above, at_least, at_most, equal, holds
from proofs_checks.statements import classical_plane_curves
from reference import (
    Divisor,
    Function,
    Place,
    PlaneCurve,
    ProjectiveLine,
    RiemannRochSpace,
    Tower,
)
from reference.fields.rings.truncated import TruncatedSeries
from reference.riemann_roch.divisors.ideals import Ideal
from reference.riemann_roch.values import local
from reference.towers.curve import Curve

_DRAWS = 6


def _random_fibre(tower: Curve, rng: Rng) -> list[Place]:
    return Place.over(tower, rng.choice(tower.split_abscissas(tower.q)))


def _random_place(tower: Curve, rng: Rng) -> Place:
    if isinstance(tower, PlaneCurve):
        names = tower.places() or [tower.pole]
        return Place(tower, names[rng.integers(len(names))])
    return _random_fibre(tower, rng)[rng.integers(tower.rank)]


def _random_divisor(tower: Tower, degree: int, rng: Rng) -> Divisor:
    G = Divisor(tower, [(_random_place(tower, rng), n) for n in (2, 1, -1, -2)])
    return G + degree * Place.infinity(tower)


def _dimension(G: Divisor) -> int:
    return RiemannRochSpace(G.tower, G).dimension


def with_the_canonical_divisor(tower: Tower, rng: Rng) -> Instances:
    """Both sides are computed for K = (2g − 2)P∞: for random G of degree −1 to 2g − 1, and for G
    made of P∞ and whole fibres but one place, where both spaces are large.

    Non-trivial if both spaces are nonzero. On the line they never are, and one is enough.
    """
    g, K, infinity = tower.genus, Divisor.canonical(tower), Place.infinity(tower)
    divisors = [_random_divisor(tower, n, rng) for n in rng.integers(-1, 2 * g, _DRAWS)]
    for a in (0, g - tower.rank):
        fibre = Divisor(tower, [(P, 1) for P in _random_fibre(tower, rng)[1:]])
        divisors += [fibre + a * infinity, K - fibre - a * infinity]
    divisors.append(0 * infinity)
    for G in divisors:
        left, right = _dimension(G), _dimension(K - G)
        yield Instance(
            f"G = {G!r}, ℓ(G) = {left}",
            equal("ℓ(G) − ℓ(K − G)", left - right, G.degree + 1 - g),
            trivial=not (left and right if g else left or right),
        )


def without_a_canonical_divisor(tower: Tower, rng: Rng) -> Instances:
    """The consequences that need no K: equality from degree 2g − 1 on, and below that the bounds of
    Riemann and of Clifford. A further place adds at most one dimension.

    Non-trivial if L(G) is nonzero.
    """
    g = tower.genus
    K = (2 * g - 2) * Place.infinity(tower)
    expected = K if _dimension(K) == g else None
    offered = unless_refused(Divisor.canonical, tower)
    yield Instance("(2g − 2)P∞ is K just if ℓ = g", equal("K", offered, expected), trivial=g == 0)
    for degree in (2 * g - 1, 2 * g, *rng.integers(0, 2 * g + 1, _DRAWS - 2).tolist()):
        G = _random_divisor(tower, degree, rng)
        n = _dimension(G)
        most = degree + 1 - g if degree >= 2 * g - 1 else degree // 2 + 1
        yield Instance(
            f"G = {G!r}",
            at_least("ℓ(G)", n, degree + 1 - g),
            at_most("ℓ(G)", n, most),
            holds(
                "one more place adds 0 or 1",
                _dimension(G + _random_place(tower, rng)) - n in (0, 1),
            ),
            trivial=n == 0,
        )


def valuations_add_up_to_zero(tower: Tower, rng: Rng) -> Instances:
    """For quotients of powers of x_1 − α, and of x_e on the Hermitian tower, all zeros and poles
    are places that we can name. Their valuations are found one by one, and added.

    Non-trivial if the quotient has a multiple zero.
    """
    x_1 = Function.coordinate(tower, 1)
    first, second = _random_fibre(tower, rng), _random_fibre(tower, rng)
    factors = [x_1 - x_1(first[0]), x_1 - x_1(second[0])]
    places = {Place.infinity(tower), *first, *second}
    if tower.name == "hermitian":
        factors.append(Function.coordinate(tower, tower.e))
        places.add(Place.origin(tower))
    for f in factors:
        quotient = f**2 / factors[0]
        G = Divisor(tower, {P: int(quotient.valuation(P)) for P in places})
        yield Instance(
            f"f = ({f})^2/({factors[0]})",
            equal("degree", G.degree, 0),
            above("places in the divisor", len(G.support), 1),
            trivial=all(G[P] < 2 for P in places),
        )


def the_norm_has_the_pole_order_as_its_degree(tower: Tower, rng: Rng) -> Instances:
    """The zeros of f, at places of any degree, are counted by the degree of its norm to F_q[x_1].
    That is the product of its series at the places of a fibre, for a random f of L(lP∞).

    Non-trivial if a fibre has several places.
    """
    space = RiemannRochSpace(tower, 2 * tower.genus + 1)
    f = space.combination([*tower.field.random(rng, space.dimension - 1), 1])
    places = np.array([P.coordinates for P in _random_fibre(tower, rng)])
    ring = TruncatedSeries(tower.field, space.l + 8)
    norm = reduce(ring.mul, local.series_at(tower, f.coefficients[None], places, ring.terms)[0])
    yield Instance(
        f"l = {space.l}",
        equal(
            "degree of the norm", max(np.flatnonzero(norm), default=None), -f.valuation("infinity")
        ),
        trivial=tower.rank == 1,
    )


def shared_zeros_of_any_degree(curve: Curve, rng: Rng) -> Instances:
    """As u and u + 1 share no zero, uw and (u + 1)w share as many as w has poles. The fewer those
    are, the more special is the divisor whose space counts them; so w may be constant.

    Non-trivial if g > 0.
    """
    orders = RiemannRochSpace(curve, 2 * curve.genus + 1).pole_orders
    for a, b in product((orders[1], orders[-1]), orders[:2]):
        u, w = (
            random_function(curve, n - 1, rng) + Function.of_pole_order(curve, n) for n in (a, b)
        )
        shared = local.common_zeros(curve, (u * w).coefficients, (u * w + w).coefficients)
        yield Instance(f"u = {u!r}, w = {w!r}", equal("zeros", shared, b), trivial=curve.genus == 0)


def multiples_of_a_principal_divisor(tower: Tower, rng: Rng) -> Instances:
    """L((h) + nP∞) is L(nP∞)/h, for a quotient h of polynomials in x_1. That decides its pole
    orders at the degrees where Riemann and Roch leave the most open: −1, 0, 2g − 2 and 2g − 1.

    Non-trivial if the space is not zero.
    """
    x_1, infinity = Function.coordinate(tower, 1), Place.infinity(tower)
    zeros, poles = _random_fibre(tower, rng), _random_fibre(tower, rng)
    G = 2 * sum(zeros) - sum(poles) - tower.rank * infinity
    h = (x_1 - x_1(zeros[0])) ** 2 / (x_1 - x_1(poles[0]))
    for n in (-1, 0, 2 * tower.genus - 2, 2 * tower.genus - 1):
        space, plain = RiemannRochSpace(tower, G + n * infinity), RiemannRochSpace(tower, n)
        yield Instance(
            f"h = {h!r}, n = {n}",
            equal("pole orders", [x + tower.rank for x in space.pole_orders], plain.pole_orders),
            holds(
                "h times the first is constant",
                [f * h == (f * h)(infinity) for f in space.basis[:1]],
            ),
            trivial=n < 0,
        )


def members_with_known_poles(tower: Tower, rng: Rng) -> Instances:
    """x_1 − α has its zeros on a fibre and its poles at P∞. So it and its inverse are in L(G) just
    if G allows those, whether or not that place is in the support of G.

    Every divisor counts.
    """
    x_1, infinity = Function.coordinate(tower, 1), Place.infinity(tower)
    fibre = _random_fibre(tower, rng)
    h, rank = x_1 - x_1(fibre[0]), tower.rank
    for a, n in product((-2, -1, 0, 1), (-rank - 1, -rank, 0, rank - 1, rank)):
        G = Divisor(tower, [(fibre[0], a), *((P, 1) for P in fibre[1:]), (infinity, n)])
        space = RiemannRochSpace(tower, G)
        expected = [a >= -1 and n >= rank, a >= 1 and n >= -rank]
        yield Instance(f"G = {G!r}", equal("h and 1/h", [h in space, 1 / h in space], expected))


def ideals_of_special_divisors(curve: Curve, rng: Rng) -> Instances:
    """The generators of an ideal reach the highest pole orders if its divisor is special: one
    place, a multiple of it, or a fibre with or without that place. Products of such ideals, and
    their opposites, have the orders and the degrees of their divisors. So do the zeros of dx_1.

    Every ideal counts.
    """
    P, Q = _random_place(curve, rng), _random_place(curve, rng)
    fibre = Divisor(curve, [(R, 1) for R in Place.over(curve, (P.coordinates or [0])[0])])
    places = (fibre + P + Q).support
    rows = np.vstack([R._row for R in places])

    def ideal(G: Divisor) -> Ideal:
        orders = np.array([G[R] for R in places])
        return Ideal.whole(curve).vanishing(rows[orders > 0], orders[orders > 0])

    ideals = {G: ideal(G) for G in (1 * P, curve.genus * Q, fibre + P, fibre - P) if G >= 0 and G}
    for E, given in ideals.items():
        h = Function(curve, given.least)
        others = [h.valuation(R) - E[R] for R in places]
        expected = [(given.opposite(), others, h.pole_order - E.degree)]
        for D in (E, 1 * P):
            expected.append((given.times(ideals[D]), [E[R] + D[R] for R in places], (E + D).degree))
        yield Instance(
            f"{E}",
            *(equal("orders and degree", [x.valuations(rows), x.degree], y) for x, *y in expected),
        )
    yield from ideals_by_their_zeros(curve, rng)


def sigma_carries_the_space(tower: Tower, rng: Rng) -> Instances:
    """σ is applied to a random member of L(G), and its valuations are compared with G^σ on every
    fibre that G^σ meets. The two spaces have one dimension.

    Non-trivial if σ moves G.
    """
    G = _random_divisor(tower, 2 * tower.genus + 1, rng)
    space, image = RiemannRochSpace(tower, G), G.sigma()
    f = space.combination(rng.integers(1, tower.q, space.dimension)).sigma()
    alphas = {P.coordinates[0] for P in [*image.support, *G.support] if P.coordinates}
    places = [Place.infinity(tower), *image.support]
    places += [P for alpha in alphas for P in Place.over(tower, alpha)]
    yield Instance(
        f"G = {G!r}",
        at_least(
            "least coefficient of (f^σ) + G^σ", min(f.valuation(P) + image[P] for P in places), 0
        ),
        equal("ℓ(G^σ)", _dimension(image), space.dimension),
        trivial=image == G,
    )


def sigma_moves_valuations(tower: Tower, rng: Rng) -> Instances:
    """A function is made with a zero of order 3 or more at P. Then f^σ has that order at P^σ.

    Non-trivial if σ is not the identity, and P is not the origin.
    """
    for _ in range(3):
        P = _random_place(tower, rng)
        if P.coordinates is None:
            return  # The curve has no other rational place.
        f = RiemannRochSpace(tower, (2 * tower.genus + 3) * Place.infinity(tower) - 3 * P).basis[-1]
        yield Instance(
            f"P = {P!r}",
            at_least("order of f at P", f.valuation(P), 3),
            equal("order of f^σ at P^σ", f.sigma().valuation(P.sigma()), f.valuation(P)),
            trivial=tower.automorphism_order == 1 or not any(P.coordinates or ()),
        )


# The norm needs 2g terms at each place of a fibre.
_MODERATE = [x for x in (*HERMITIAN_TOWERS.deep, *GS_TOWERS.deep) if x.rank * x.genus < 4000]
WITH_K = replace(
    HERMITIAN_TOWERS,
    quick=[*HERMITIAN_TOWERS.quick, ProjectiveLine(8)],
    families=("hermitian", "rs"),
)
TOWERS = Cases([*WITH_K.quick, *GS_TOWERS.quick], _MODERATE, "tower")
BUILT_IN = Cases(TOWERS.quick, _MODERATE)
LOW_TOWERS = up_to_rank(4, TOWERS)
# The genus is high against the rank, so a bound cannot do without its terms in g.
_HIGH_GENUS = Cases([H(4), PlaneCurve(13, "y^2 = x^9 + 2x + 1")], [GS(3), GS(2, 4), H(5)])

CHECKS = (
    Check(
        "riemann-roch",
        "own",
        "Classical, and used throughout the paper. For a canonical divisor K and any divisor G, "
        "ℓ(G) − ℓ(K − G) = deg G + 1 − g.",
        [
            Probe(with_the_canonical_divisor, INSTANCES, up_to_rank(9, WITH_K)),
            Probe(without_a_canonical_divisor, INSTANCES, up_to_rank(8, TOWERS)),
            Probe(ideals_of_special_divisors, INSTANCES, _HIGH_GENUS),
            *classical_plane_curves.RIEMANN_ROCH,
        ],
    ),
    Check(
        "principal-divisors",
        "own",
        "Classical, and behind every count of zeros. A principal divisor has degree 0.",
        [
            Probe(valuations_add_up_to_zero, INSTANCES, replace(LOW_TOWERS, takes="fibred")),
            Probe(the_norm_has_the_pole_order_as_its_degree, INSTANCES, up_to_rank(8, BUILT_IN)),
            Probe(shared_zeros_of_any_degree, INSTANCES, _HIGH_GENUS),
            Probe(multiples_of_a_principal_divisor, INSTANCES, [ProjectiveLine(7), H(3), GS(3)]),
            Probe(members_with_known_poles, INSTANCES, [ProjectiveLine(7), H(2), GS(3)]),
            *classical_plane_curves.PRINCIPAL_DIVISORS,
        ],
    ),
    Check(
        "sigma-on-divisors",
        "own",
        "Classical, and the reason that σ keeps L(lP∞). σ carries L(G) to L(G^σ).",
        [
            Probe(sigma_carries_the_space, INSTANCES, LOW_TOWERS),
            Probe(sigma_moves_valuations, INSTANCES, LOW_TOWERS),
        ],
    ),
)
