"""Sections 3.1 and 3.2: folded Hermitian codes and local expansions."""

from __future__ import annotations

from proofs_checks import codes, divisors
from proofs_checks.cases import HERMITIAN_CODES, HERMITIAN_TOWERS, H
from proofs_checks.framework import EXHAUSTIVE, INSTANCES, Cases, Check, Erratum, Probe, require
from proofs_checks.tools import basis_values
from reference import FoldedCode, Function
from reference.fields.linalg import rank


def a_function_that_encodes_to_zero() -> str:
    tower = H(4, 2)
    f, places = Function.coordinate(tower, 1) ** 15 - 1, tower.evaluation_places()
    require(f.pole_order == len(places) and not f(places).any(), "x_1^15 − 1 encodes to zero")
    found, claimed = rank(tower.field, basis_values(tower, 60, places)), 60 - tower.genus + 1
    require(found < claimed, "the rate is below the bound")
    return (
        f"At r = 4, e = 2 and l = Nm = 60, the function x_1^15 − 1 encodes to zero, and the code "
        f"has dimension {found} where the lemma promises {claimed}."
    )


TINY_CODES = Cases(
    [FoldedCode(H(2, 2), 1, 3), FoldedCode(H(2, 2), 3, 2), FoldedCode(H(3, 2), 3, 1)],
    [FoldedCode(H(3, 2), 2, 3), FoldedCode(H(3, 2), 8, 2)],
)

CHECKS = (
    Check(
        "lemma-3.1",
        "3.1",
        "If l < Nm, the folded Hermitian code is F_q-linear, has rate at least (l − g + 1)/(Nm), "
        "and has distance at least N − l/m.",
        [
            Probe(codes.rate_and_distance_by_rank, INSTANCES, HERMITIAN_CODES),
            Probe(codes.distance_by_enumeration, EXHAUSTIVE, TINY_CODES),
        ],
        [Erratum("substance", "Definition 2 allows l = Nm.", a_function_that_encodes_to_zero)],
    ),
    Check(
        "lemma-3.2",
        "3.2",
        "A recurrence gives the expansions at P_0 of the coordinates, and so of the basis. The "
        "count of operations is not tested.",
        [
            Probe(codes.series_satisfy_the_equations, INSTANCES, HERMITIAN_TOWERS),
            Probe(codes.expansions_of_formulas, INSTANCES, HERMITIAN_TOWERS),
        ],
    ),
    Check(
        "claim-3.3",
        "3.2",
        "Taking the first k coefficients at P_0 maps L((k + 2g − 1)P∞) linearly onto F_q^k.",
        [
            Probe(codes.ev_has_rank_k, INSTANCES, HERMITIAN_CODES),
            Probe(codes.ev_is_linear_and_hits_every_target, INSTANCES, HERMITIAN_CODES),
            Probe(divisors.the_kernel_is_the_named_space, INSTANCES, HERMITIAN_CODES),
        ],
    ),
    Check(
        "claim-3.4",
        "3.2",
        "The right inverse κ of that map is linear and injective.",
        [
            Probe(codes.kappa_by_dense_elimination, INSTANCES, HERMITIAN_CODES),
            Probe(codes.kappa_through_codewords, INSTANCES, HERMITIAN_CODES),
        ],
    ),
)
