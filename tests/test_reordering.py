"""Columns that are cosets in another order."""

import numpy as np
import pytest
from oracles import BruteForce, listed

from reference import (
    EvaluationCode,
    FoldedCode,
    Function,
    HermitianTower,
    InputError,
    ProjectiveLine,
    check_codec,
    corrupt_columns,
    explain,
    mix_words,
)

BLS = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001


def bit_reversed(p, generator, bits):
    root = pow(generator, (p - 1) >> bits, p)
    return root, [pow(root, int(f"{i:0{bits}b}"[::-1], 2), p) for i in range(2**bits)]


@pytest.mark.parametrize("power", [None, 1, 8])
def test_bit_reversed_cells_under_any_gamma(power, rng):
    root, points = bit_reversed(193, 5, 6)
    line = ProjectiveLine(193, gamma=power and pow(root, power, 193))
    multipliers = rng.integers(1, 193, 64)
    code = FoldedCode(line, 8, 2, places=points, multipliers=multipliers, generator="systematic")
    assert code.decoder == "folded" and code.radius == 6 > code.unique_radius
    everything = BruteForce(code)
    for count in (2, 3):
        word = mix_words(code, everything.words[rng.integers(1, 193**2, count)], rng).tolist()
        candidates = [[column] for column in word]
        assert listed(code.list_decode(word)) == everything.recover(candidates, 6)
        assert len(code.list_decode(word)) > 1
    candidates[0], candidates[1] = None, [word[1], word[2]]
    found = code.list_recover(candidates)
    assert listed(found) == everything.recover(candidates, found.max_errors)


@pytest.mark.parametrize("power", [None, 1, 8])
def test_q_takes_the_functions_of_the_codes_own_line(power, rng):
    root, points = bit_reversed(193, 5, 6)
    code = FoldedCode(
        ProjectiveLine(193, gamma=power and pow(root, power, 193)), 8, 6, places=points
    )
    message = code.random_message(rng)
    Q = code.list_decode(corrupt_columns(code, code.encode(message), code.radius, rng)).Q
    f = code.message_function(message)
    assert Q(f) == 0 and Q(f + Function.of_pole_order(code.tower, 5)) != 0
    with pytest.raises(InputError, match="belongs to"):
        Q(Function(ProjectiveLine(197), [1, 2]))


def test_cells_over_a_large_prime_pass_the_johnson_radius(rng):
    root, points = bit_reversed(BLS, 7, 9)
    code = FoldedCode(ProjectiveLine(BLS, gamma=root), 16, 96, places=points)
    message = code.random_message(rng)
    assert code.radius > code.johnson_radius
    assert message in code.list_decode(
        corrupt_columns(code, code.encode(message), code.radius, rng)
    )


def test_shuffled_columns_of_a_tower(rng):
    plain = EvaluationCode(HermitianTower(7), 48, m=16)
    places = np.array([rng.permutation(column) for column in plain.places])
    code = EvaluationCode(plain.tower, 48, m=16, places=places)
    message = code.random_message(rng)
    assert code.radius == plain.radius > code.unique_radius
    assert message in code.list_decode(
        corrupt_columns(code, code.encode(message), code.radius, rng)
    )


def test_other_columns_and_other_tools():
    line = ProjectiveLine(17)
    with pytest.raises(InputError, match="each column"):
        FoldedCode(line, 4, 2, places=list(range(1, 17))).list_decode(
            [[0] * 4] * 4, decoder="folded"
        )
    code = FoldedCode(line, 4, 2, places=bit_reversed(17, 3, 4)[1])
    assert "unique" in str(explain(code, code.encode([1, 2]))).lower()

    def decode(word, errors):
        return code.list_decode(word, errors=errors, decoder="exhaustive").messages

    assert check_codec(code, decode=decode) and check_codec(code, decode=decode, decoder="folded")
