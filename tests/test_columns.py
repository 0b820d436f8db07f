"""Interleaved and derivative columns. Expected values come from the definitions and brute force."""

import json
import pickle
from collections import Counter
from itertools import product
from math import comb

import numpy as np
import pytest
from oracles import ROOT, listed

from reference import (
    EvaluationCode,
    FiniteField,
    FoldedCode,
    HermitianTower,
    InputError,
    LimitError,
    ProjectiveLine,
    ReedSolomonCode,
    code_from_description,
    corrupt_columns,
    erase_columns,
    mix_words,
    read_code,
    write_code,
)
from reference.fields.matrices.products import matmul

KNOWN = json.loads((ROOT / "tests/data/columns.json").read_text())
BABYBEAR, GOLDILOCKS, HUGE = 15 * 2**27 + 1, 2**64 - 2**32 + 1, 2**127 - 1


def interleaved(tower="rs", **keys):
    return code_from_description({"tower": tower, "columns": "interleaved", **keys})


def derivatives(**keys):
    return code_from_description({"tower": "rs", "columns": "derivatives", **keys})


def name_of(code):
    keys = code.description()
    return "-".join(str(keys[key]) for key in keys if not isinstance(keys[key], list | dict))


def one_way(code, word, errors, rng):
    """Each wrong column is off by a multiple of one vector."""
    F, word, wrong = code.tower.field, word.copy(), rng.permutation(code.N)[:errors]
    direction = rng.integers(1, min(code.q, 99), code.m)
    word[wrong] = F.add(
        word[wrong], F.mul(rng.integers(1, min(code.q, 99), (errors, 1)), direction)
    )
    return word


def words_for(code, errors, rng):
    some = code.encode_many([code.random_message(rng) for _ in range(3)])
    yield corrupt_columns(code, some[0], errors, rng)
    yield corrupt_columns(code, some[0], errors + 1, rng)
    yield mix_words(code, some[:2], rng)
    yield mix_words(code, some, rng)
    yield one_way(code, some[0], errors, rng)
    yield code.tower.field.random(rng, code.N, code.m)


def every_codeword(code):
    F, k = code.tower.field, code.message_length
    messages = np.array(list(product(range(code.q), repeat=k)), F.dtype)
    words = matmul(F, messages, code.generator_matrix().astype(F.dtype))
    return messages, words.reshape(-1, code.N, code.m)


def by_brute_force(messages, words, candidates, errors):
    wrong = sum(
        ~np.any([(words[:, i] == column).all(axis=1) for column in offered], axis=0)
        for i, offered in enumerate(candidates)
        if offered
    )
    return sorted((int(wrong[i]), messages[i].tolist()) for i in np.flatnonzero(wrong <= errors))


@pytest.mark.parametrize("case", KNOWN["columns"], ids=lambda x: str(x["code"]["q"]))
def test_known_answers(case):
    code = code_from_description(case["code"])
    assert code.encode(case["message"]).tolist() == case["codeword"]
    assert code.decoder_radii()["folded"] == case["radius"]
    for word, method in product(case["words"], ("fast", "paper")):
        result = code.list_decode(word["word"], errors=word["errors"], method=method)
        assert sorted(result.messages) == word["listed"]


TINY = [
    interleaved(q=7, m=2, k=4, places="all"),
    interleaved(q=9, m=2, k=4),
    interleaved(q=16, m=3, k=3, N=12, multipliers=[1 + i % 15 for i in range(36)]),
    interleaved(q=13, m=2, k=4, generator="systematic"),
    interleaved(q=5, m=3, k=6, places="all"),
    interleaved(q=11, m=3, k=6, precode={"kind": "design", "period": 3, "tag": 1}),
    interleaved("hermitian", r=2, e=2, m=3, l=2, places="all"),
    interleaved("hermitian", r=3, e=2, m=2, l=3, places="all"),
    interleaved("hermitian", r=3, e=2, m=4, k=4, N=22),
    interleaved("gs", r=3, e=2, m=2, l=4),
    interleaved("gs", r=4, e=2, m=3, k=3),
    interleaved(None, curve="y^2 = 3*x^3 + 2*x + 6", q=13, m=2, l=2),
    interleaved(None, curve="x^3*y + y^3 + x", q=8, pole=[0, 0], m=2, k=4),
    derivatives(q=7, m=4, k=5, places="all"),
    derivatives(q=13, m=5, k=4, N=7, multipliers=[1 + i % 12 for i in range(35)]),
    derivatives(q=11, m=6, k=4, N=6, generator="systematic"),
    derivatives(q=25, m=5, k=3, N=9),
    derivatives(q=5, m=5, k=5, places="all"),
]


@pytest.mark.parametrize("code", TINY, ids=name_of)
def test_lists_equal_brute_force_for_each_s_with_erasures_and_candidates(code, rng):
    messages, words, nonempty = *every_codeword(code), 0
    for s, erasures, doubled in product({1, 2, code.m}, (0, 2), (0, 3)):
        total = code.N - erasures + doubled
        errors = code.decoding_parameters(s, erasures=erasures, total_candidates=total).radius
        for word in words_for(code, errors, rng) if errors >= 0 else ():
            candidates, order = [[column] for column in word.tolist()], rng.permutation(code.N)
            for i in order[:erasures]:
                candidates[i] = []
            for i, column in zip(order[-1::-1][:doubled], words[-1][order[::-1]], strict=False):
                candidates[i].append(column.tolist())
            expected = by_brute_force(messages, words, candidates, errors)
            method = ("fast", "paper")[rng.integers(2)]
            result = code.list_recover(candidates, s=s, errors=errors, method=method)
            assert listed(result) == expected
            # Fewer than s coefficients of each period are free, unless nothing solves the Q.
            assert not expected or result.periodic.s <= s
            nonempty += bool(expected)
    assert nonempty > 5


@pytest.mark.parametrize("code", TINY[1:4] + TINY[5:8] + TINY[11:13], ids=name_of)
def test_the_classical_decoders_take_interleaved_functions_one_by_one(code, rng):
    messages, words = every_codeword(code)
    for name in ("unique", "guruswami-sudan"):
        errors = code.decoder_radii(erasures=1, work_limit=30)[name]
        for word in words_for(code, errors, rng):
            word = [None, *word[1:].tolist()]
            expected = by_brute_force(messages, words, [c and [c] for c in word], errors)
            assert listed(code.list_decode(word, decoder=name, errors=errors)) == expected


@pytest.mark.parametrize("code", TINY, ids=name_of)
def test_a_code_knows_its_words_and_weights(code, rng, tmp_path):
    messages, words = every_codeword(code)
    weights = Counter(words.any(axis=2).sum(axis=1).tolist())
    assert code.weight_distribution() == [weights[w] for w in range(code.N + 1)]
    least = min(set(weights) - {0})
    assert code.designed_distance <= code.order_bound() <= code.minimum_distance() == least
    message, word = messages[-2].tolist(), words[-2]
    gaps = erase_columns(code, word, code.designed_distance - 1, rng)
    assert code.message_of(gaps).tolist() == message and not code.syndrome(word).any()
    wrong = corrupt_columns(code, word, 1, rng)
    assert wrong not in code and code.syndrome(wrong).any()
    if "generator" in code.description():
        assert word.ravel()[: code.k].tolist() == message
    write_code(tmp_path / "code", code)
    assert read_code(tmp_path / "code") == code == pickle.loads(pickle.dumps(code))
    f = code.message_functions(message)
    f = f if code.columns == "interleaved" else f[0]
    assert (code.encode_function(f) == word).all() and code.multipliers.shape == word.shape
    Q = code.list_decode(wrong, decoder="folded", errors=1).Q

    assert Q(f) == 0


def test_an_interleaved_word_is_words_of_the_single_code(rng):
    for key, one, whole in (("k", 5, 15), ("l", 20, 20)):
        single = code_from_description({"tower": "gs", "r": 4, "e": 2, key: one})
        code = interleaved("gs", r=4, e=2, m=3, **{key: whole})
        message = code.random_message(rng)
        expected = np.hstack([single.encode(message[j::3]) for j in range(3)])
        assert (code.encode(message) == expected).all()


@pytest.mark.parametrize("p", [101, BABYBEAR, HUGE])
def test_a_derivative_column_has_the_taylor_coefficients(p, rng):
    code = derivatives(q=p, m=5, k=23, places=[0, 1, 7, p - 1, 50])
    f = code.random_message(rng).tolist()
    assert code.encode(f).tolist() == [
        [sum(comb(n, j) * f[n] * x ** (n - j) for n in range(j, 23)) % p for j in range(5)]
        for x in (0, 1, 7, p - 1, 50)
    ]


@pytest.mark.parametrize("make", [interleaved, derivatives])
def test_the_near_linear_route_gives_the_plain_lists(make, rng, force):
    force(matrix_entries=1, conditions_in_a_leaf=7)
    code, sizes = make(q=31, m=6, k=12, N=17, places="all"), Counter()
    errors = code.decoding_parameters().radius
    for word in words_for(code, errors, rng):
        fast, plain = (code.list_decode(word, errors=errors, method=x) for x in ("fast", "paper"))
        assert listed(fast) == listed(plain)
        sizes[len(fast)] += 1
    assert max(sizes) > 1
    sent = [code.random_message(rng).tolist() for _ in range(2)]
    errors = code.decoding_parameters(total_candidates=2 * code.N).radius
    both = np.stack([corrupt_columns(code, code.encode(x), errors, rng) for x in sent], axis=1)
    assert all(x in code.list_recover(both, errors=errors) for x in sent)


@pytest.mark.parametrize(
    "code",
    [
        interleaved(q=BABYBEAR, m=4, k=4 * 64, N=128),
        interleaved(q=GOLDILOCKS, m=3, k=3 * 40, N=100),
        interleaved(q=HUGE, m=3, k=3 * 10, places=list(range(40))),
        interleaved("hermitian", r=8, e=2, m=6, l=200, places="all"),
        interleaved("gs", r=8, e=2, m=8, k=8 * 40),
        derivatives(q=GOLDILOCKS, m=24, k=240, N=30),
        derivatives(q=HUGE, m=40, k=320, places=list(range(20))),
        derivatives(q=251**2, m=20, k=200, N=40),
    ],
    ids=name_of,
)
def test_beyond_the_johnson_radius(code, rng):
    message = code.random_message(rng)
    assert code.radius > code.johnson_radius
    word = corrupt_columns(code, code.encode(message), code.radius, rng)
    assert code.list_decode(word).messages == [message.tolist()]
    word = erase_columns(code, code.encode(message), 4, rng)
    assert message in code.list_decode(corrupt_columns(code, word, code.radius - 4, rng))


def test_random_errors_are_not_refused_by_default_but_can_be_at_the_full_radius(rng):
    code = interleaved(q=128, m=3, k=3 * 58)  # N − k/m = 69, and 3/4 of that is 51.75
    assert (code.decoding_parameters().radius, code.radius, code.johnson_radius) == (52, 50, 41)
    for _ in range(20):
        word = code.encode(code.random_message(rng))
        assert code.list_decode(corrupt_columns(code, word, 50, rng)).W.dimension == 0
    with pytest.raises(LimitError, match="ask for at most"):
        code.list_decode(corrupt_columns(code, word, 52, rng), errors=52, work_limit=100)


def test_a_zero_at_the_place_of_expansion_is_divided_out(rng):
    """With the point 0 wrong, the determinant of the Q vanishes where f is expanded."""
    code = interleaved(q=101, m=3, k=3 * 41, places="all")
    word = code.encode(message := code.random_message(rng))
    word[: code.radius] = code.tower.field.random(rng, code.radius, 3)
    result = code.list_decode(word)
    assert result.messages == [message.tolist()] and result.free_indices == []


def test_errors_in_one_function_fall_back_on_another_decoder_or_are_refused(rng):
    code = interleaved(q=256, m=4, k=4 * 60)
    word = code.encode(message := code.random_message(rng))
    word[:110, 2] ^= rng.integers(1, 256, 110)
    result = code.list_decode(word, errors=110)
    assert (result.decoder, result.messages) == ("guruswami-sudan", [message.tolist()])
    long = interleaved(q=BABYBEAR, m=2, k=2048, N=2048)
    word = np.zeros((2048, 2), int)
    word[: long.radius, 0] = rng.integers(1, 99, long.radius)
    with pytest.raises(LimitError, match=r"1024 of 2048 coefficients open.*at most \d+ errors"):
        long.list_decode(word)


def test_a_code_over_an_extension_field_is_interleaved(rng):
    """The labels below 13 are the subfield of GF(13³), and a label's digits are its coordinates."""
    large = FoldedCode(ProjectiveLine(13**3), m=1, k=3, places=list(range(13)))
    message, digits = large.random_message(rng), 13 ** np.arange(3)
    word = interleaved(q=13, m=3, k=9, places="all").encode(
        (message[:, None] // digits % 13).ravel()
    )
    assert (word @ digits == large.encode(message).ravel()).all()
    for b, m in ((BABYBEAR, 4), (GOLDILOCKS, 3), (65536, 2), (2**255 - 19, 2)):
        with pytest.raises(LimitError, match=f'"q": {b}, "m": {m}, "columns": "interleaved"'):
            FiniteField(b**m)


def test_the_blocks_of_a_qr_symbol(rng):
    """Version 4 at level H has four blocks [25, 9], sent byte by byte in turn."""
    block = ReedSolomonCode(256, N=25, k=9, first_root=0)
    code = interleaved(q=256, N=25, k=36, m=4, first_root=0)
    data = rng.integers(0, 256, (4, 9))
    word = np.hstack(block.encode_many(data))
    assert (code.encode(data.T.ravel()) == word).all()
    assert (block.radius, code.johnson_radius, code.radius) == (8, 10, 12)
    damaged = corrupt_columns(code, word, 12, rng)
    assert code.list_decode(damaged).messages == [data.T.ravel().tolist()]
    assert (code.syndrome(damaged)[1::4] == block.syndrome(damaged[:, 1])).all()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: interleaved(q=13, m=3, k=7), "k = 6 or 9 would work"),
        (lambda: interleaved(q=13, m=3, k=39), "below N = 12; the largest k is 36"),
        (lambda: interleaved(q=13, m=3, l=12), "below N = 12"),
        (lambda: interleaved(q=13, m=0, k=3), "m must be at least 1"),
        (lambda: interleaved(q=13, m=2, k=4).message_function([1] * 4), "message_functions"),
        (lambda: derivatives(q=13, m=3, k=14), "at least k = 14"),
        (lambda: derivatives(q=9, m=4, k=2), "but p = 3"),
        (lambda: derivatives(q=13, m=2, k=2, N=4, first_root=0), "is not folded"),
        (lambda: EvaluationCode(HermitianTower(3), 2, columns="derivatives"), "tower rs"),
        (lambda: interleaved(q=13, m=2, k=4).dual(), 'need folded "columns"'),
        (lambda: interleaved(q=13, k=2, columns=12), 'give "N"'),
        (lambda: interleaved(q=13, k=2, columns="rows"), "choose folded, interleaved or"),
        (
            lambda: derivatives(q=7, m=2, k=2).list_decode([[0, 0]] * 6, decoder="unique"),
            "not its derivatives",
        ),
    ],
)
def test_refusals_name_their_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
