import pickle
import re

import numpy as np
import pytest
from oracles import CODEWORDS, SlowField, case_id

from reference import (
    FoldedCode,
    Function,
    GarciaStichtenothTower,
    HermitianTower,
    InputError,
    LimitError,
    Precode,
    ProjectiveLine,
    code_from_description,
    corrupt_columns,
    corrupt_symbols,
    erase_columns,
    mix_words,
)

SMALL = FoldedCode(HermitianTower(4, 2), m=5, k=6)
ZERO = np.zeros((12, 5), int)


@pytest.mark.parametrize("case", CODEWORDS, ids=case_id)
def test_codewords_equal_sage(case):
    code = code_from_description({key: case[key] for key in ("tower", "r", "e", "m", "N", "k")})
    assert code.encode(case["message"]).tolist() == case["codeword"]
    assert code.message_function(case["message"])(code.places).tolist() == case["codeword"]


@pytest.mark.parametrize(("q", "m", "k"), [(2, 1, 1), (257, 16, 64), (81, 7, 20), (65536, 257, 99)])
def test_reed_solomon_evaluates_the_message_at_powers_of_gamma(q, m, k, rng):
    code = FoldedCode(ProjectiveLine(q), m, k)
    F, message = SlowField(code.tower.field), code.random_message(rng)
    word = code.encode(message).ravel()
    for n in rng.integers(0, len(word), 10).tolist():
        x = F(code.tower.field.gamma) ** n
        assert word[n] == F.label(sum(F(c) * x**j for j, c in enumerate(message)))


def test_the_default_s_is_the_least_with_the_largest_radius(rng):
    for _ in range(200):
        tower = HermitianTower(int(rng.choice([4, 5, 7, 8])), 2)
        m, g = int(rng.integers(1, tower.q)), tower.genus
        N = tower.r * ((tower.q - 1) // m)
        k = int(rng.integers(1, N * m - 2 * g + 1))
        radii = []
        for s in range(1, m + 1):
            D = (N * (m - s + 1) - k + (s - 1) * g + 1) // (s + 1)
            t = next(t for t in range(10**6) if t * (m - s + 1) > D + k + 2 * g - 1)
            radii.append(N - t)
        code = FoldedCode(tower, m, k)
        assert (code.radius, code.s) == (max(radii), radii.index(max(radii)) + 1)


def test_codes_over_different_fields_coexist_and_pickle(rng):
    codes = [
        SMALL,
        FoldedCode(HermitianTower(4, 2, modulus=[1, 0, 0, 1, 1], gamma=4), m=5, k=6),
        FoldedCode(GarciaStichtenothTower(5, 2), m=3, k=4, N=24),
        FoldedCode(ProjectiveLine(13), m=3, k=12, precode=Precode("systematic", 12, 2)),
        FoldedCode(ProjectiveLine(17), m=4, k=4),
    ]
    messages = [code.random_message(rng) for code in codes]
    words = [code.encode(message) for code, message in zip(codes, messages, strict=True)]
    for code, message, word in zip(codes, messages, words, strict=True):
        copy = pickle.loads(pickle.dumps(code))
        assert copy == code == code_from_description(code.description())
        assert copy.encode(message).tolist() == word.tolist()
        assert pickle.loads(pickle.dumps(copy.list_decode(word))).messages[0] == message.tolist()


def test_many_at_once_equals_one_at_a_time(rng):
    messages = rng.integers(0, 16, (5, 6))
    words = SMALL.encode_many(messages)
    assert words.tolist() == [SMALL.encode(message).tolist() for message in messages]
    assert [result.messages[0] for result in SMALL.list_decode_many(words)] == messages.tolist()
    assert SMALL.encode_many([]).shape == (0, 12, 5)


def test_channels_do_exactly_what_is_asked(rng):
    binary = FoldedCode(ProjectiveLine(3), m=1, k=1)
    for errors in range(13):
        assert corrupt_columns(SMALL, ZERO, errors, rng).any(axis=1).sum() == errors
        wrong = np.count_nonzero(corrupt_symbols(SMALL, ZERO, errors, rng), axis=1)
        assert sorted(wrong) == [0] * (12 - errors) + [1] * errors
        assert sum(column is None for column in erase_columns(SMALL, ZERO, errors, rng)) == errors
        assert corrupt_columns(binary, [[0], [0]], 2, rng).all()
    assert np.bincount(mix_words(SMALL, [ZERO, ZERO + 1, ZERO + 2], rng)[:, 0]).tolist() == [4] * 3
    assert not ZERO.any()


@pytest.mark.parametrize(
    ("attempt", "says"),
    [
        (lambda: HermitianTower(6, 2), "r = 6 is not a prime power; the nearest are 5 and 7"),
        (lambda: HermitianTower(4, 1), "e must be at least 2"),
        (lambda: HermitianTower(4.0, 2), "r must be an integer"),
        (lambda: ProjectiveLine(1), "q must be at least 2"),
        (lambda: HermitianTower(4, 2, modulus=[1, 0, 0, 0, 1]), "reducible over F_2; the default"),
        (lambda: HermitianTower(4, 2, modulus=[0] * 5), "ending in 1"),
        (lambda: HermitianTower(4, 2, gamma=8), "primitive element of GF(16); the least one is 2"),
        (lambda: HermitianTower(4, 2, gamma=0), "primitive element"),
        (lambda: FoldedCode(SMALL.tower, 5, 0), "k must be at least 1"),
        (lambda: FoldedCode(SMALL.tower, 5, 49), "below Nm = 60; the largest k is 48"),
        (lambda: FoldedCode(SMALL.tower, 16, 1), "the largest m is 15"),
        (lambda: FoldedCode(SMALL.tower, 5, 1, N=13), "the largest N is 12"),
        (lambda: FoldedCode(HermitianTower(2, 4), 3, 1), "no k fits"),
        (lambda: FoldedCode("hermitian", 5, 1), "Expected a tower"),
        (lambda: SMALL.encode([1] * 5), "list of 6 labels, not 5"),
        (lambda: SMALL.encode([1] * 5 + [16]), "Found 16 at index [5]"),
        (lambda: SMALL.list_decode(ZERO, errors=4, decoder="folded"), "is 3, at s = 1"),
        (lambda: SMALL.list_decode(ZERO, s=5), "s = 5 has radius"),
        (lambda: SMALL.list_decode(ZERO, s=6), "s must be from 1 to m = 5"),
        (lambda: SMALL.list_decode(ZERO, method="slow"), "choose fast or paper"),
        (lambda: SMALL.list_decode(ZERO.T), "transposed"),
        (lambda: SMALL.list_decode([None] * 12), "fewer erasures"),
        (lambda: SMALL.list_decode(np.ma.masked_equal(ZERO, 0)), "an erased column is None"),
        (lambda: SMALL.list_decode(ZERO).Q([1]), "Expected a Function"),
        (lambda: corrupt_columns(SMALL.tower, ZERO, 1, None), "type EvaluationCode"),
        (lambda: SMALL.list_decode(7), "A word is a list"),
        (lambda: SMALL.list_recover(ZERO), "Column 0 must be a list of m = 5"),
        (lambda: corrupt_columns(SMALL, ZERO, 13, np.random.default_rng(1)), "12 columns"),
        (lambda: corrupt_columns(SMALL, ZERO, 1, 7), "default_rng"),
        (lambda: SMALL.encode_function(Function(HermitianTower(3, 2), [1])), "belongs to"),
        (lambda: SMALL.encode_function(Function.of_pole_order(SMALL.tower, 18)), "at least 18"),
        (lambda: Function(SMALL.tower, [1]) + Function(ProjectiveLine(16), [1]), "belongs to"),
        (lambda: Function(SMALL.tower, [0, 1]), "No function has pole order 1"),
        (lambda: Function(SMALL.tower, [1])((1, 1)), "is not a place"),
        (lambda: Function.coordinate(GarciaStichtenothTower(4, 2), 2), "poles other than"),
    ],
)
def test_bad_input_gets_one_sentence(attempt, says):
    with pytest.raises(InputError, match=re.escape(says)) as caught:
        attempt()
    assert str(caught.value).endswith(".") and ". " not in str(caught.value)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: ProjectiveLine(2**17),
        lambda: ProjectiveLine(2**256 + 297),
        lambda: HermitianTower(10**400, 2),
        lambda: HermitianTower(4, 10**9),
        lambda: FoldedCode(HermitianTower(256, 2), 255, 1000).encode([0] * 1000),
        lambda: FoldedCode(GarciaStichtenothTower(16, 9), 15, 10**9).prepare(),
        lambda: FoldedCode(HermitianTower(64, 2), 315, 9000).require_decodable(),
        lambda: FoldedCode(HermitianTower(32, 2), 93, 16368).require_decodable(method="paper"),
        lambda: Function.coordinate(SMALL.tower, 1) ** 10**12,
    ],
)
def test_work_beyond_a_limit_is_refused(attempt):
    with pytest.raises(LimitError, match="above the limit"):
        attempt()
