"""The towers and codes that checks run on, built in or the user's own."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from proofs_checks.framework import Cases
from reference import (
    EvaluationCode,
    FoldedCode,
    GarciaStichtenothTower,
    HermitianTower,
    ProjectiveLine,
    Tower,
    limits,
)
from reference.codes.code import is_the_papers
from reference.decoding.choice import KINDS
from reference.riemann_roch.ring import require_generators
from reference.towers.base import checked_tower

# Probes use dense matrices with a column for each place, and every orbit.
_MOST_PLACES = 4608
_MOST_GENUS = 700
_SMALL_WORK_LIMIT = 500

H, GS = HermitianTower, GarciaStichtenothTower

HERMITIAN_TOWERS = Cases(
    [H(2, 2), H(2, 4), H(3, 2), H(3, 3), H(4, 2), H(4, 3), H(5, 2)],
    [H(2, 6), H(3, 4), H(4, 4), H(5, 3), H(7, 2), H(7, 3), H(8, 2), H(9, 2), H(13, 2), H(16, 2)],
    "tower",
    ("hermitian",),
)
GS_TOWERS = Cases(
    [GS(2, 2), GS(2, 4), GS(3, 2), GS(3, 3), GS(4, 2), GS(4, 3), GS(5, 2)],
    [GS(2, 7), GS(3, 5), GS(4, 4), GS(5, 3), GS(7, 2), GS(8, 3), GS(9, 2), GS(16, 2)],
    "tower",
    ("gs",),
)
HERMITIAN_CODES = Cases(
    [
        FoldedCode(H(4, 2), m=5, k=17),
        FoldedCode(H(5, 2), m=7, k=26),
        FoldedCode(H(5, 3), m=8, k=26, N=74),
        FoldedCode(H(7, 2), m=16, k=96),
        FoldedCode(ProjectiveLine(31), m=6, k=7),
    ],
    [
        FoldedCode(H(8, 2), m=21, k=189),
        FoldedCode(H(9, 2), m=19, k=165),
        FoldedCode(H(5, 3), m=12, k=72),
        FoldedCode(H(11, 2), m=30, k=240),
        FoldedCode(H(16, 2), m=51, k=2040),
    ],
    "code",
    ("hermitian", "rs"),
)
GS_CODES = Cases(
    [
        FoldedCode(GS(4, 2), m=3, k=6),
        FoldedCode(GS(5, 2), m=4, k=14),
        FoldedCode(GS(4, 3), m=3, k=9),
        FoldedCode(GS(7, 2), m=5, k=18, N=47),
    ],
    [
        FoldedCode(GS(9, 2), m=8, k=64),
        FoldedCode(GS(5, 3), m=4, k=40),
        FoldedCode(GS(8, 3), m=7, k=210),
        FoldedCode(GS(16, 2), m=15, k=480),
    ],
    "code",
    ("gs",),
)
HERMITIAN_DECODABLE = replace(HERMITIAN_CODES, takes="decodable")
GS_DECODABLE = replace(GS_CODES, takes="decodable")


def quick_radius(code: EvaluationCode, decoder: str) -> int:
    """What a decoder corrects; for Guruswami and Sudan's, within a fraction of a second."""
    limit = _SMALL_WORK_LIMIT if decoder == "guruswami-sudan" else limits.STEPS
    return code.decoder_radii(work_limit=limit)[decoder]


def own_subject(subject: Tower | EvaluationCode) -> dict[str, Any]:
    """The user's tower, the paper's code on it if there is one, and what can be decoded."""
    tower = subject.tower if isinstance(subject, EvaluationCode) else checked_tower(subject)
    advice = "the checks use dense matrices, so take a smaller tower"
    limits.require(tower.evaluation_place_count, _MOST_PLACES, "The tower has {} places", advice)
    limits.require(tower.genus, _MOST_GENUS, "The tower has genus {}", advice)
    require_generators(tower)
    own: dict[str, Any] = {"tower": tower}
    if isinstance(subject, EvaluationCode):
        own |= {name: subject for name in KINDS if quick_radius(subject, name) >= 0}
        if "k" in subject.description() and subject.genus:
            # The check that takes this part is about the whole space.
            own.pop("folded", None)
        if not is_the_papers(subject):
            return own
        own["code"] = FoldedCode(tower, subject.m, subject.k, subject.N)
        if subject.precode is not None and subject.radius >= 0:
            own["precoded"] = subject, subject.s, False
    elif tower.evaluation_place_count > 2 * tower.genus:
        order = tower.automorphism_order
        m = max(m for m in range(1, order + 1) if order % m == 0 and m <= max(tower.rank, 16))
        own["code"] = FoldedCode(tower, m, max(1, tower.evaluation_place_count // 4 - tower.genus))
    if "code" in own and own["code"].radius >= 0:
        own["decodable"] = own["code"]
    return own
