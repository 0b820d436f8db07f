"""The towers and codes that checks run on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, takewhile

from proofs_checks.running.checks import Cases
from reference import (
    FoldedCode,
    GarciaStichtenothTower,
    HermitianTower,
    ProjectiveLine,
    Tower,
    limits,
)
from reference.errors import choice, integer
from reference.fields.elements.orders import is_prime_power
from reference.towers.curve import Curve, checked_curve

H, GS, Line = HermitianTower, GarciaStichtenothTower, ProjectiveLine
GOLDILOCKS = 2**64 - 2**32 + 1
_MOST_PLACES_TO_LIST, _MOST_PLACES_OF_CODES = 4608, 256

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
        FoldedCode(Line(31), m=6, k=7),
    ],
    [
        FoldedCode(H(8, 2), m=21, k=189),
        FoldedCode(H(9, 2), m=19, k=165),
        FoldedCode(H(5, 3), m=12, k=72),
        FoldedCode(H(11, 2), m=30, k=240),
        FoldedCode(H(16, 2), m=51, k=2040),
    ],
    "paper",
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
    "paper",
    ("gs",),
)
HERMITIAN_DECODABLE = replace(HERMITIAN_CODES, takes="decodable")
GS_DECODABLE = replace(
    GS_CODES, quick=[*GS_CODES.quick, FoldedCode(GS(8, 2), m=7, k=30)], takes="decodable"
)

# A message spans many periods of σ. Such codes need not have a radius.
HERMITIAN_MANY_BLOCKS = replace(
    HERMITIAN_CODES,
    quick=[
        FoldedCode(H(4, 2), m=5, k=47),
        FoldedCode(H(4, 3), m=5, k=100),
        FoldedCode(H(5, 3), m=8, k=160),
        FoldedCode(Line(97, gamma=33), m=4, k=61),
    ],
)
GS_MANY_BLOCKS = replace(
    GS_CODES,
    quick=[
        FoldedCode(GS(4, 2), m=3, k=20),
        FoldedCode(GS(4, 3), m=3, k=31),
        FoldedCode(GS(8, 2), m=7, k=150),
        FoldedCode(GS(5, 2), m=4, k=43),
    ],
)

# Two or three codewords fit within the radius, which is beyond unique decoding.
HERMITIAN_LISTS = replace(
    HERMITIAN_DECODABLE,
    quick=[
        FoldedCode(Line(61), m=6, k=12),
        FoldedCode(H(7, 2), m=16, k=32),
        FoldedCode(H(8, 2), m=21, k=70),
        FoldedCode(H(16, 2), m=51, k=510),
    ],
    deep=[FoldedCode(H(11, 2), m=30, k=240), FoldedCode(H(8, 3), m=21, k=200)],
)
GS_LISTS = replace(
    GS_DECODABLE,
    quick=[FoldedCode(GS(13, 2), m=12, k=24), FoldedCode(GS(16, 2), m=15, k=120)],
    deep=[FoldedCode(GS(17, 2), m=16, k=320), FoldedCode(GS(32, 2), m=31, k=3100)],
)


def small_towers(family: str, most_places: int = 256) -> list[Tower]:
    """Every tower of the family "hermitian", "gs" or "rs" with at most so many evaluation places,
    smallest first."""
    choice("family", family, ("hermitian", "gs", "rs"))
    most = integer("most_places", most_places, 1)
    limits.require(most, _MOST_PLACES_TO_LIST, "most_places is {}", "lower it")

    def fits(tower: Curve) -> bool:
        return tower.evaluation_place_count <= most

    if family == "rs":
        return [Line(q) for q in range(2, most + 2) if is_prime_power(q)]
    kind = H if family == "hermitian" else GS
    sizes = takewhile(lambda r: fits(kind(r, 2)), filter(is_prime_power, count(2)))
    towers = [x for r in sizes for x in takewhile(fits, (kind(r, e) for e in count(2)))]
    return sorted(towers, key=lambda tower: tower.evaluation_place_count)


def small_codes(tower: Curve) -> list[FoldedCode]:
    """Every `FoldedCode` on a tower of at most 256 places, by $Nm$, then $k$, then $m$."""
    places = checked_curve(tower).evaluation_place_count
    limits.require(places, _MOST_PLACES_OF_CODES, "The tower has {} places", "take a smaller one")
    return list(each_code(tower))


def each_code(tower: Curve) -> Iterator[FoldedCode]:
    """The same, one by one."""
    for length in range(1, tower.evaluation_place_count + 1):
        foldings = [m for m in range(1, tower.automorphism_order + 1) if length % m == 0]
        for k in range(1, length - 2 * tower.genus + 1):
            fitting = (m for m in foldings if length // m <= tower.automorphism.most_columns(m))
            yield from (FoldedCode(tower, m, k, length // m) for m in fitting)
