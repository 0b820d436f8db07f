"""Sections 6.1 to 6.3: folded Garcia–Stichtenoth codes and their decoder."""

from __future__ import annotations

import numpy as np

from proofs_checks import codes, decoder, divisors
from proofs_checks.cases import GS, GS_CODES, GS_DECODABLE, GS_TOWERS
from proofs_checks.framework import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Probe,
    Rng,
    require,
)
from proofs_checks.laurent import coordinates
from proofs_checks.section_6_tower import printed_multiplier
from proofs_checks.tools import basis_values
from reference import FoldedCode, GarciaStichtenothTower, RiemannRochSpace
from reference.fields.linalg import kernel


def _recurrence(
    tower: GarciaStichtenothTower, i: int, shift: int, terms: int
) -> tuple[list[int], list[int]]:
    """The β_j from the recurrence with index (j − shift)/r, and the true ones."""
    r, x, v = tower.r, coordinates(tower, terms), tower.r ** (tower.e - i + 1)
    beta = ((x[i - 1] ** r + x[i - 1]) ** -1).coefficients(v, v + terms)
    for j in range(shift, terms, r):
        beta[j] = (beta[j] - beta[(j - shift) // r] ** r) % tower.field.p
    return beta, (x[i - 2] ** -1).coefficients(v, v + terms)


def mended_recurrence(tower: GarciaStichtenothTower, rng: Rng) -> int:
    """The recurrence, run term by term with the mended index, gives the product's series."""
    for i in range(2, tower.e + 1):
        found, true = _recurrence(
            tower, i, (tower.r - 1) * tower.r ** (tower.e - i + 1), 3 * tower.r**tower.e
        )
        require(found == true, f"the recurrence gives 1/x_{i - 1}")
    return tower.e - 1


def printed_recurrence() -> str:
    reports = []
    for tower, i in ((GS(3, 2), 2), (GS(2, 3), 2)):
        codes.series_satisfy_the_equations(tower, np.random.default_rng(0))
        found, true = _recurrence(tower, i, tower.r, 20)
        require(found != true, "the printed recurrence is wrong")
        j = next(j for j in range(20) if found[j] != true[j])
        reports.append(
            f"for r = {tower.r}, e = {tower.e}, i = {i} it gives β_{j} = {found[j]}, not {true[j]}"
        )
    return f"Against series that satisfy the equations, {'; '.join(reports)}."


def shift_scales_coefficients(code: FoldedCode, rng: Rng) -> int:
    """The function P ↦ f(P^σ) is found by interpolation, without the product's action of σ. Its
    coefficient d is ξ^(d−l)·f_d, with ξ the multiplier of σ."""
    tower, F = code.tower, code.tower.field
    space, places = RiemannRochSpace(tower, code.l), code.places.reshape(-1, tower.e)[: code.l + 1]
    f = space.combination(F.random(rng, space.dimension))
    system = np.vstack([basis_values(tower, code.l, places), F.neg(f(tower.sigma(places)))])
    (solution,) = kernel(F, system.T)
    factors = F.power(tower.xi, np.arange(code.k) - code.l)
    shifted = space.ev(space.combination(solution[:-1]))
    require((shifted == F.mul(factors, space.ev(f))).all(), "coefficient d gains ξ^(d−l)")
    require(tower.xi == tower.multipliers[0], "ξ is the multiplier")
    return 1


def printed_xi() -> str:
    tower = GS(3, 2)
    F, x_e = tower.field, tower.evaluation_places()[:, -1]
    gamma, multiplier = printed_multiplier(tower)
    for g, moved in (
        (gamma, F.div(x_e, multiplier)),
        (F.gamma, tower.sigma(tower.evaluation_places())[:, -1]),
    ):
        # T^(σ⁻¹)(P) = T(P^σ), so ξ is measured as T(P^σ)/T(P).
        (xi,) = set(F.div(x_e, moved).tolist())
        require(xi != F.inv(g), "ξ is not 1/γ")
    return (
        "For r = 3, measured on all places, σ⁻¹ multiplies T by 1 with the printed σ, where "
        "1/γ = −1; with the mended σ it multiplies T by −1, where 1/γ is not even in F_3."
    )


def both_exponents_agree(tower: GarciaStichtenothTower, rng: Rng) -> int:
    """ξ^g = 1, because r − 1 divides g. So the misprinted exponent gives the same powers of ξ."""
    require(tower.field.power(tower.xi, tower.genus) == 1, "ξ^g = 1")
    return 1


def empty_W() -> str:
    return decoder.empty_solution_set(FoldedCode(GS(3, 2), m=1, k=1))


def larger_W() -> str:
    return decoder.superset_of_the_solutions(FoldedCode(GS(3, 2), m=1, k=1))


TINY_CODES = Cases(
    [FoldedCode(GS(2, 2), 1, 2), FoldedCode(GS(2, 3), 1, 2), FoldedCode(GS(3, 2), 2, 1)],
    [FoldedCode(GS(3, 2), 1, 2)],
)
REACHING = Probe(decoder.subspaces_that_reach_the_bound, INSTANCES, GS_DECODABLE)
SHIFTING = Probe(shift_scales_coefficients, INSTANCES, GS_CODES)

CHECKS = (
    Check(
        "lemma-6.1",
        "6.1",
        "The folded Garcia–Stichtenoth code is F_q-linear, has rate at least (l − g + 1)/(Nm), and "
        "has distance at least N − l/m.",
        [
            Probe(codes.rate_and_distance_by_rank, INSTANCES, GS_CODES),
            Probe(codes.distance_by_enumeration, EXHAUSTIVE, TINY_CODES),
        ],
    ),
    Check(
        "lemma-6.2",
        "6.2",
        "With v = r^(e−i+1), the recurrence β_j = α_j − β^r at index (j − (r − 1)v)/r, where "
        "that is "
        "a natural number, gives the expansions at P∞. The count of operations is not tested.",
        [
            Probe(mended_recurrence, INSTANCES, GS_TOWERS),
            Probe(codes.series_satisfy_the_equations, INSTANCES, GS_TOWERS),
            Probe(codes.expansions_of_formulas, INSTANCES, GS_TOWERS),
        ],
        [Erratum("substance", "The recurrence has the index j/r − 1.", printed_recurrence)],
    ),
    Check(
        "claim-6.3",
        "6.2",
        "Taking the first k coefficients at P∞ maps L((k + 2g − 1)P∞) linearly onto F_q^k.",
        [
            Probe(codes.ev_has_rank_k, INSTANCES, GS_CODES),
            Probe(codes.ev_is_linear_and_hits_every_target, INSTANCES, GS_CODES),
            Probe(divisors.the_kernel_is_the_named_space, INSTANCES, GS_CODES),
        ],
    ),
    Check(
        "claim-6.4",
        "6.2",
        "The right inverse κ of that map is linear and injective.",
        [
            Probe(codes.kappa_by_dense_elimination, INSTANCES, GS_CODES),
            Probe(codes.kappa_through_codewords, INSTANCES, GS_CODES),
        ],
    ),
    Check(
        "equation-18",
        "6.3",
        "Lemmas 3.5 and 3.6 hold on this tower too: Q exists, and each f with enough agreement "
        "satisfies it.",
        [
            Probe(decoder.q_from_the_dense_system, INSTANCES, GS_DECODABLE),
            Probe(decoder.q_from_a_reduced_basis, INSTANCES, GS_DECODABLE),
            Probe(decoder.the_equation_in_the_ring, INSTANCES, GS_DECODABLE),
            Probe(decoder.the_equation_at_every_place, INSTANCES, GS_DECODABLE),
        ],
    ),
    Check(
        "lemma-6.5",
        "6.3",
        "With ξ the multiplier of σ, and some A_i with i ≥ 1 nonzero, the solutions lie in a set W "
        "that is empty or an (s, r − 1)-periodic affine subspace of dimension at most "
        "(s − 1)⌈k/(r − 1)⌉. The decoder meets at most q^(Nm) such sets, one for each word.",
        [REACHING, Probe(decoder.subspaces_of_received_words, INSTANCES, GS_DECODABLE), SHIFTING],
        [
            Erratum("substance", "The proof has ξ = 1/γ.", printed_xi),
            Erratum(
                "substance", "W is said to be an affine subspace, with ν(A_0) ≥ u − l.", empty_W
            ),
            Erratum(
                "substance", "The proof takes k equations to give just the solutions.", larger_W
            ),
        ],
    ),
    Check(
        "equation-21",
        "6.3",
        "Equation d determines f_d unless B_0 vanishes at ξ^(d − (k + 2g − 1)). The lines after "
        "(21) misprint k + g − 1, which changes no value and so has no witness.",
        [SHIFTING, REACHING, Probe(both_exponents_agree, INSTANCES, GS_TOWERS)],
    ),
    Check(
        "equation-22",
        "6.3",
        "The decoder corrects every fraction of errors up to that of (13) with r^e in place of g.",
        [
            Probe(decoder.tau_suffices_in_symbols, SYMBOLIC),
            Probe(decoder.tau_within_the_radius, INSTANCES, GS_TOWERS),
        ],
    ),
)
