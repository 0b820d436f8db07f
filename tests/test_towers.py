from itertools import pairwise, product

import numpy as np
import pytest
from oracles import TOWER_FACTS, SlowField, case_id

from reference import GarciaStichtenothTower, HermitianTower, ProjectiveLine, WeierstrassSemigroup
from reference.towers import tower_named


@pytest.mark.parametrize("facts", TOWER_FACTS, ids=case_id)
def test_formulas_equal_sage(facts):
    tower = tower_named(facts["tower"], r=facts["r"], e=facts["e"])
    semigroup = WeierstrassSemigroup(tower)
    assert tower.genus == facts["genus"]
    assert semigroup.gaps() == facts["gaps"]
    assert [n for n in range(2 * tower.genus + 3) if n not in semigroup] == facts["gaps"]
    assert -1 not in semigroup
    assert semigroup.conductor == facts["gaps"][-1] + 1
    if facts["tower"] == "hermitian":
        assert tower.evaluation_place_count + tower.rank + 1 == facts["rational_places"]
    else:
        assert tower.evaluation_place_count + 1 <= facts["rational_places"]


@pytest.mark.parametrize("name", ["hermitian", "gs"])
@pytest.mark.parametrize(
    "given",
    [
        {"r": 2, "e": 4},
        {"r": 3, "e": 3},
        {"r": 4, "e": 2},
        {"r": 5, "e": 2, "gamma": 10},
        {"r": 4, "e": 2, "modulus": [1, 1, 1, 1, 1]},
    ],
    ids=str,
)
def test_orbits_equal_the_conventions_followed_by_brute_force(name, given):
    tower = tower_named(name, **given)
    F, r, e = SlowField(tower.field), tower.r, tower.e
    gamma = F(tower.field.gamma)
    c = [gamma ** ((r + 1) ** i if name == "hermitian" else r + 1) for i in range(e)]

    def is_place(P):
        x = [F(label) for label in P]
        steps = list(pairwise(x))
        if name == "hermitian":
            return P[0] != 0 and all(v**r + v == u ** (r + 1) for u, v in steps)
        split = not (x[0] ** r + x[0]).is_zero()
        return split and all((v**r + v) * (u ** (r - 1) + 1) == u**r for u, v in steps)

    left, orbits = set(filter(is_place, product(range(tower.q), repeat=e))), []
    while left:
        P, orbit = min(left), []
        while P in left:
            left.remove(P)
            orbit.append(list(P))
            P = tuple(F.label(F(x) / factor) for x, factor in zip(P, c, strict=True))
        orbits.append(orbit)
    assert tower.orbits().tolist() == orbits
    assert tower.orbits(1).tolist() == orbits[:1]
    assert tower.sigma(orbits).tolist() == np.roll(orbits, -1, axis=1).tolist()


def test_reed_solomon_places_are_the_powers_of_gamma():
    assert ProjectiveLine(257).evaluation_places()[:, 0].tolist() == [
        pow(3, n, 257) for n in range(256)
    ]


def test_huge_towers_answer_from_formulas():
    tower = GarciaStichtenothTower(256, 64)
    assert tower.genus == (256**32 - 1) ** 2
    assert tower.orbits(2).shape == (2, 255, 64)
    assert 256**63 in WeierstrassSemigroup(tower)
    assert 256**63 + 1 not in WeierstrassSemigroup(tower)
    assert 2 * HermitianTower(256, 64).genus - 1 not in WeierstrassSemigroup(
        HermitianTower(256, 64)
    )
