import json
from fractions import Fraction
from math import ceil

import numpy as np
import pytest

from reference import (
    FoldedCode,
    InputError,
    code_from_description,
    corrupt_columns,
    plan,
    theorem_sizes,
)
from reference.decoding.radius import agreement_suffices
from reference.towers import tower_named


def every_code(tower, rate):
    order = tower.automorphism_order
    for m in range(1, order + 1):
        for N in range(1, tower.orbit_count * (order // m) + 1):
            if ceil(rate * N * m) + 2 * tower.genus <= N * m:
                yield FoldedCode(tower, m, ceil(rate * N * m), N)


@pytest.mark.parametrize(("family", "q"), [("rs", 64), ("rs", 101), ("hermitian", 25), ("gs", 25)])
def test_the_plan_equals_exhaustive_search(family, q, rng):
    towers = (
        [tower_named("rs", q=q)]
        if family == "rs"
        else [tower_named(family, r=5, e=e) for e in (2, 3)]
    )
    for rate in (Fraction(1, 50), Fraction(1, 20), Fraction(1, 4), Fraction(2, 5)):
        codes = [(c.N * c.m, Fraction(c.radius, c.N)) for t in towers for c in every_code(t, rate)]
        for errors in (Fraction(int(n), 100) for n in [0, 99, *rng.integers(1, 70, 4)]):
            sizes = [size for size, fraction in codes if fraction >= errors]
            found = plan(rate, errors, q=q, family=family)
            assert found.reached == bool(sizes)
            if sizes:
                assert [code.N * code.m for code in found.codes] == [min(sizes)]
            else:
                best = max(fraction for _, fraction in codes)
                assert [Fraction(code.radius, code.N) for code in found.codes] == [best] * (
                    best >= 0
                )


def test_the_largest_fraction_may_need_a_narrower_folding():
    """Seven columns over F_64 could be 9 wide, but then k = 2; at m = 7, k = 1 repeats a symbol."""
    (code,) = plan("1/50", q=64, family="rs").codes
    assert (code.radius, code.N, code.m) == (6, 7, 7)


def test_the_peak_decides_as_trying_every_s_does(rng):
    (N, m), g = rng.integers(1, 60, (2, 20_000)), rng.integers(0, 30, 20_000)
    k, t = rng.integers(1, N * m + 1), rng.integers(0, N + 1)
    expected = np.zeros(len(N), bool)
    for s in range(1, 60):
        D = (N * (m - s + 1) - k + (s - 1) * g + 1) // (s + 1)
        expected |= (s <= m) & (t * (m - s + 1) > D + k + 2 * g - 1)
    assert expected.any() and (agreement_suffices(N, m, k, g, t) == expected).all()


def test_every_proposed_code_decodes_at_the_promised_radius(rng):
    families = set()
    for _ in range(8):
        rate = Fraction(int(rng.integers(2, 30)), 100)
        errors = Fraction(int(rng.integers(5, 35)), 100)
        for code in plan(rate, errors).codes:
            assert code.rate >= rate and code.radius >= errors * code.N
            message = code.random_message(rng)
            assert message in code.list_decode(
                corrupt_columns(code, code.encode(message), code.radius, rng)
            )
            families.add(code.tower.name)
    assert families == {"rs", "hermitian", "gs"}


def test_the_command(folded, tmp_path):
    outcome = folded("plan", "--field", 256, "--length", 80, "-o", "code.json")
    code = code_from_description(json.loads((tmp_path / "code.json").read_text()))
    assert (outcome.status, code.q, code.N, code.radius) == (0, 256, 80, 23)
    assert max(map(len, outcome.out.splitlines())) <= 80
    beyond = folded("plan", "--rate", "50%", "--errors", "0.6", "--field", 49)
    assert beyond.status == 1 and "1 − R = 1/2" in beyond.out and "the best are" in beyond.out
    sizes = folded("plan", "--rate", "1/2", "--epsilon", "0.1", "--json").json
    assert Fraction(sizes["error_fraction"]) >= Fraction(2, 5) and not sizes["runs"]


@pytest.mark.parametrize("rate", ["1", "0", "-1/2", "nan", "1/0", "half", "1e-999999999", "1e-12"])
def test_bad_fractions_are_refused(rate):
    with pytest.raises(InputError):
        plan(rate, "0.1")
    with pytest.raises(InputError):
        theorem_sizes("1/2", rate)
