"""Not in the paper: the definitions also hold at the ends of what is accepted."""

from __future__ import annotations

from itertools import product

from proofs_checks.probes import extreme_codes, extreme_objects
from proofs_checks.probes.cases import GOLDILOCKS, GS, H, Line
from proofs_checks.probes.descriptions import on_hermitian, on_line
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Probe
from reference import PlaneCurve

_COLUMNS = ("folded", "interleaved", "derivatives")
_LEAST_CODES = [
    on_line(2, N=1, k=1, first_root=0),
    on_line(3, N=2, k=2, first_root=1, m=2, columns="interleaved"),
    on_line(3, divisor=[[1, 0]], N=1),
    on_line(4, divisor=[[1, 1], [2, -1]], N=1),
    on_line(2, divisor=[[1, 1]], places="all"),
    on_line(2, divisor=[["infinity", 1]], places=[0, "infinity", 1]),
    on_line(3, divisor=[[1, 1], [2, -1]], places=["infinity", 0]),
    on_line(2, l=0, places="all", dual=True),
    on_line(4, l=0, N=2, subfield=2),
    on_line(3, l=0, subfield=3, multipliers=[2, 1]),
    on_hermitian(2, l=0, N=1),
    on_hermitian(2, k=1, N=1, m=3),
    on_hermitian(2, l=1, N=3, m=1, columns="interleaved"),
    {"tower": "gs", "r": 2, "e": 2, "l": 2},
    {"q": 2, "curve": "y^2 + y = x^3 + x", "l": 2},
    {"q": 3, "curve": "y = x^2", "l": 1},
    {"q": 3, "curve": "y = 1", "k": 2},
]
_ELLIPTIC = {"q": 7, "curve": "y^2 = x^3 + 2"}
_OF_ANY_LENGTH = [
    on_line(7, divisor=[[2, 2], [5, -1]], places="all"),
    on_line(13, gamma=3, divisor=[[9, 1]], m=2),
    on_hermitian(2, divisor=[[[1, 2], 2]], places="all"),
    on_hermitian(2, l=2, m=2, places="all", columns="interleaved"),
    # P∞ is the first of the affine places, and then one in the middle.
    _ELLIPTIC | {"pole": [0, 3], "divisor": [[[6, 1], 1]]},
    _ELLIPTIC | {"pole": [3, 6], "divisor": [[[0, 4], 2], [[6, 6], -1]]},
]
_LISTED = [
    on_line(5, l=1, m=2, places=[4, 0, 1, 3]),
    on_line(5, l=1, m=2, columns="derivatives", places=[4, 0]),
    on_line(GOLDILOCKS, l=1, places=[GOLDILOCKS - 1, 0, 1]),
    on_line(5, divisor=[["infinity", 2]], places=[3, "infinity", 0, 1]),
    on_line(5, divisor=[["infinity", 2], [[4], -1]], places=[3, 0, 1], dual=True),
    on_hermitian(2, l=2, m=2, places=[[1, 2], [0, 0], [3, 3], [0, 1]]),
    on_hermitian(2, divisor=[[[0, 0], 2]], places=["infinity", [1, 2], [3, 3]]),
    {"curve": "x^2 + y^2 = 1", "q": 5, "pole": [0, 1], "l": 1, "places": [[3, 1, 0], [1, 0]]},
]
_CURVES = [
    Line(2),
    H(2),
    GS(2),
    PlaneCurve(3, "x = 1"),
    PlaneCurve(5, "y = x^2", automorphism=["2x", "4y"]),
    # Here P∞ is affine, and some evaluation places lie at infinity or over a singular point.
    PlaneCurve(5, "x^2 + y^2 = 1", pole=[0, 1], automorphism=["-x", "y"]),
    PlaneCurve(4, "x^3y + y^3 + x", pole=[0, 0]),
    PlaneCurve(5, "y^2 = x^3 + x^2", automorphism=["x", "-y"]),
    PlaneCurve(5, "y^2 = x^3 + x^2", pole=[0, 0, 1, 1]),
]
# σ permutes the places over a point where only x is infinite, only y, both, or neither.
_PERMUTED = [
    PlaneCurve(5, "x y^4 - x + y", pole=[0, 0], automorphism=["2x", "2y"]),
    PlaneCurve(5, "y x^4 - y + x", pole=[0, 0], automorphism=["2x", "2y"]),
    PlaneCurve(7, "x^3 y^3 - y^3 + x^3 + x^6", pole=[0, 0, 1, 0], automorphism=["2x", "2y"]),
    PlaneCurve(7, "y^3 = x^6 + x", pole=[0, 0], automorphism=["x", "2y"]),
    PlaneCurve(7, "y^3 = x^4 + x^3", automorphism=["x", "2y"]),
]
# The genus is above the degree of x, and then of y.
_AFFINE_POLES = [
    PlaneCurve(11, "y^2 = x^8 + x + 3", pole=[0, 5]),
    PlaneCurve(5, "x^2 = y^9 + y + 1", pole=[1, 0]),
]
_LARGEST_PRIME = 2**256 - 189

CHECKS = (
    Check(
        "extreme-inputs",
        "own",
        "Not in the paper. The least, the empty and the greatest inputs that are accepted give the "
        "results of the definitions, in whichever way they are written.",
        [
            Probe(
                extreme_codes.every_size_on_a_tiny_line,
                EXHAUSTIVE,
                Cases(list(product((2, 3), _COLUMNS)), list(product([5], _COLUMNS))),
            ),
            Probe(extreme_codes.a_least_code, EXHAUSTIVE, _LEAST_CODES),
            Probe(extreme_codes.every_length, INSTANCES, _OF_ANY_LENGTH),
            Probe(extreme_codes.counts_past_each_word, INSTANCES, [20, 40, 63, 260]),
            Probe(
                extreme_codes.labels_that_differ_in_one_bit,
                INSTANCES,
                [263, 2**16, 131071, 2**89 - 1],
            ),
            Probe(
                extreme_codes.words_far_from_the_code,
                EXHAUSTIVE,
                [on_line(7, l=1, m=2, places="all", columns="interleaved")],
            ),
            Probe(extreme_codes.arguments_in_every_form, INSTANCES, _LISTED),
            Probe(
                extreme_codes.results_are_the_users_own,
                INSTANCES,
                [
                    on_line(251, k=3, m=2, N=4),
                    on_hermitian(8, l=9, m=3, N=30, multipliers=[63] * 90),
                ],
            ),
            Probe(extreme_codes.cosets_of_every_order, EXHAUSTIVE, [13, 16, 25, 31, 49, 64]),
            Probe(extreme_objects.values_under_every_name, INSTANCES, _CURVES),
            Probe(extreme_objects.sigma_at_every_special_place, EXHAUSTIVE, _PERMUTED),
            Probe(extreme_objects.coordinates_with_other_poles, INSTANCES, _AFFINE_POLES),
            Probe(extreme_objects.zero_and_the_constants, INSTANCES, [*_CURVES, Line(GOLDILOCKS)]),
            Probe(extreme_objects.orders_past_a_byte, INSTANCES, Cases([Line(7)], [H(2)])),
            Probe(extreme_objects.powers_past_the_characteristic, INSTANCES, [H(4), H(3)]),
            Probe(extreme_objects.subspaces_of_no_and_one_dimension, EXHAUSTIVE, [2, 4]),
            Probe(
                extreme_objects.labels_in_every_container,
                INSTANCES,
                [2, 256, 257, 2**16, 65537, GOLDILOCKS, _LARGEST_PRIME],
            ),
            Probe(
                extreme_objects.groups_that_are_hard_to_factor,
                INSTANCES,
                [(31, 32), (62, 63), (30, 127)],
            ),
            Probe(extreme_objects.streams_at_their_cut),
        ],
    ),
)
