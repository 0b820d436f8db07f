"""Reed–Solomon codes over the primes of proof systems, and a γ of any order."""

import json
import pickle
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from oracles import BruteForce, listed

from reference import (
    EvaluationCode,
    FiniteField,
    FoldedCode,
    Function,
    InputError,
    ProjectiveLine,
    ReedSolomonCode,
    code_from_description,
    corrupt_columns,
    corrupt_symbols,
    erase_columns,
    explain,
    mix_words,
    read_message,
)
from reference.decoding.folded import fast_solving, paper
from reference.decoding.folded.equation import TriangularSystem
from reference.fields.rings import polynomial_matrices
from reference.fields.rings.prime_polynomials import PointTree, Ring
from reference.fields.rings.reduced_basis import ReducedBasis
from reference.linear.filling import Shifts

GOLDILOCKS = 2**64 - 2**32 + 1
BLS = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001
# Each with its least primitive root, as the fields' users publish it.
PRIMES = {65537: 3, 2**31 - 1: 7, 15 * 2**27 + 1: 31, GOLDILOCKS: 7, BLS: 7}
each_prime = pytest.mark.parametrize(
    "p", PRIMES, ids=["65537", "M31", "BabyBear", "Goldilocks", "BLS"]
)


def line(p, order=None):
    """With a γ of this order where the field has one, and otherwise a primitive one."""
    exponent = (p - 1) // order if order and (p - 1) % order == 0 else 1
    return ProjectiveLine(p, gamma=pow(PRIMES[p], exponent, p))


def horner(message, points, p):
    values = [0] * len(points)
    for c in reversed(message):
        values = [(value * x + c) % p for value, x in zip(values, points, strict=True)]
    return values


@pytest.mark.parametrize("p", [*PRIMES, 2**61 - 1, 2**63 + 29, 2**64 - 59, 2**64 + 13, 2**255 - 19])
def test_arithmetic_equals_pythons(p, rng):
    F = FiniteField(p)
    x, y = ([p - 1, 1, 2**16, *F.random(rng, 20).tolist()] for _ in range(2))
    pairs = list(zip(x, y, strict=True))
    assert F.add(x, y).tolist() == [(a + b) % p for a, b in pairs]
    assert F.sub(x, y).tolist() == [(a - b) % p for a, b in pairs]
    assert F.mul(x, y).tolist() == [a * b % p for a, b in pairs]
    assert F.div(x, y).tolist() == [a * pow(b, -1, p) % p for a, b in pairs]
    assert F.power(x, -(10**30)).tolist() == [pow(a, -(10**30), p) for a in x]
    assert F.sum(x) == sum(x) % p and F.mul(np.int64(65536), np.uint32(65536)) == 2**32 % p
    drawn = F.random(rng, 400).tolist()
    assert min(drawn) < p // 8 and p - p // 8 < max(drawn) < p
    assert pickle.loads(pickle.dumps(F)) == F and F.gamma == (
        PRIMES.get(p, F.gamma) if p < 2**64 else 1
    )


@each_prime
def test_codewords_equal_horners_rule(p, rng):
    gamma = line(p, 64).field.gamma
    cosets = [shift * pow(gamma, i, p) % p for shift in (5, p - 3) for i in range(48)]
    for code, points in [
        (
            FoldedCode(line(p, 256), 8, 100, N=32),
            [pow(line(p, 256).field.gamma, i, p) for i in range(256)],
        ),
        (FoldedCode(line(p, 64), 8, 70, places=cosets), cosets),
        (FoldedCode(ProjectiveLine(p), 1, 3, places=[0, p - 1, 7, 2]), [0, p - 1, 7, 2]),
    ]:
        for message in (code.random_message(rng).tolist(), [p - 1] * code.k):
            word = code.encode(message)
            assert word.ravel().tolist() == horner(message, points, p)
            assert code.message_of(word).tolist() == message
            assert code.message_function(message)(points[-1]) == word[-1, -1]


@each_prime
@pytest.mark.parametrize("method", ["fast", "paper"])
def test_a_mixture_of_two_codewords_returns_both(p, method, rng):
    code = FoldedCode(line(p, 128), 8, 24, N=16)
    messages = [code.random_message(rng).tolist() for _ in range(2)]
    result = code.list_decode(mix_words(code, code.encode_many(messages), rng), method=method)
    assert result.radius == 9 and listed(result) == sorted((8, message) for message in messages)
    assert result.Q(code.message_function(messages[0])) == 0 and messages[1] in result.periodic


@each_prime
def test_every_decoder_with_erasures_and_candidates(p, rng):
    code = EvaluationCode(
        line(p, 64), 7, m=4, N=16, multipliers=[p - 1, 2] * 32, generator="systematic"
    )
    messages = [code.random_message(rng).tolist() for _ in range(2)]
    first, second = code.encode_many(messages)
    for name, errors in code.decoder_radii(erasures=2, work_limit=1000).items():
        word = corrupt_symbols(code, erase_columns(code, first, 2, rng), errors, rng)
        assert errors >= 6 and listed(code.list_decode(word, errors=errors, decoder=name)) == [
            (errors, messages[0])
        ]
    for name in ("folded", "guruswami-sudan"):
        candidates = np.stack([corrupt_columns(code, first, 5, rng), second], axis=1)
        result = code.list_recover(candidates, errors=5, decoder=name)
        assert listed(result) == [(0, messages[1]), (5, messages[0])]
    assert not code.syndrome(first).any() and code.syndrome(word_off_by_one(first, p)).any()


def word_off_by_one(word, p):
    word = word.copy()
    word[0, 0] = (word[0, 0] + 1) % p
    return word


@pytest.mark.parametrize("p", [65521, GOLDILOCKS, BLS], ids=["65521", "Goldilocks", "BLS"])
def test_long_codes_decode_at_their_radius(p, rng):
    tower = ProjectiveLine(p, gamma=PRIMES.get(p, 17))
    code = FoldedCode(tower, 64, 1200, N=40) if p < 2**64 else FoldedCode(tower, 32, 300, N=20)
    message = code.random_message(rng)
    for name, errors in (("folded", code.radius), ("unique", code.unique_radius)):
        word = corrupt_columns(code, code.encode(message), errors, rng)
        assert listed(code.list_decode(word, decoder=name)) == [(errors, message.tolist())]
        assert not code.list_decode(
            corrupt_columns(code, code.encode(message), errors + 1, rng), decoder=name
        )


@pytest.mark.parametrize("method", ["fast", "paper"])
@pytest.mark.parametrize("p", [257, GOLDILOCKS])
def test_w_is_periodic_where_k_exceeds_the_order(p, method, rng):
    code = FoldedCode(
        ProjectiveLine(p, gamma=pow(3 if p == 257 else 7, (p - 1) // 8, p)), 8, 24, N=16
    )
    message = code.random_message(rng)
    word = code.encode(message)
    word[: code.radius] = code.tower.field.add(
        word[: code.radius], np.arange(1, code.radius + 1)[:, None]
    )
    result = code.list_decode(word, method=method)
    assert (result.periodic.period, result.W.dimension) == (8, 3) and message in result


def test_components_are_decoded_over_a_large_prime(rng):
    code = FoldedCode(line(GOLDILOCKS, 4), 4, 60, N=60)
    F, message = code.tower.field, code.random_message(rng)
    word = code.encode(message)
    word[: code.radius] = F.add(word[: code.radius], F.random(rng, code.radius, 1))
    result = code.list_decode(word, decoder="folded")
    assert result.W.dimension == 15 and listed(result) == [(code.radius, message.tolist())]


@pytest.mark.parametrize(("q", "gamma"), [(13, 3), (13, 12), (16, 8), (25, 2), (7, 1)])
def test_the_orbits_are_the_cosets(q, gamma):
    tower, left, expected = ProjectiveLine(q, gamma=gamma), list(range(1, q)), []
    while left:
        orbit = [left[0]]
        while (following := int(tower.field.mul(orbit[-1], gamma))) != orbit[0]:
            orbit.append(following)
        expected.append(orbit)
        left = [x for x in left if x not in orbit]
    assert tower.orbits()[:, :, 0].tolist() == expected


@pytest.fixture
def divide_and_conquer(force):
    """Makes tiny prime fields take the routes of long codes, with recursions several deep."""
    force(matrix_entries=1, conditions_in_a_leaf=3, terms_worth_a_transform=20)
    force(lopsided_product=2, longest_for_voting=0)
    force(equations_in_a_block=1, short_line=0)


@pytest.mark.parametrize("block", [1, 4, 16])
def test_solving_by_polynomials_gives_the_papers_w(block, divide_and_conquer, force, rng):
    """B_j(X) = b_j·(X − 1)(X − ξ), so 2 of every 5 coefficients are free."""
    force(equations_in_a_block=block)
    F, xi, k = FiniteField(11), 3, 77
    b = np.append(1, F.random(rng, k - 1))
    a = (np.outer([xi, -1 - xi, 1], b) % 11).astype(F.dtype)
    homogeneous = TriangularSystem(
        F, Shifts(ProjectiveLine(11, gamma=xi), 5).factors, 5, 0, F.zeros(k), a, True
    )
    a_0 = (homogeneous.matrix() @ F.random(rng, k) % 11).astype(F.dtype)
    for system in (homogeneous, replace(homogeneous, a_0=a_0)):
        W = fast_solving.solve(system)
        assert W.dimension > 8 and paper.solve(system) == W


@pytest.mark.parametrize(
    "description",
    [
        {"q": 13, "m": 1, "k": 3, "places": "all"},
        {"q": 19, "m": 3, "k": 3},
        {"q": 19, "m": 2, "k": 3, "gamma": 18},
        {"q": 37, "m": 4, "k": 2, "gamma": 8},
        {"q": 7, "m": 2, "k": 5},
    ],
    ids=str,
)
def test_divide_and_conquer_equals_brute_force(description, divide_and_conquer, rng):
    code = code_from_description({"tower": "rs", **description})
    everything = BruteForce(code)
    for trial in range(24):
        first, second = rng.choice(everything.words, 2)
        word = mix_words(code, [first, second], rng) if trial % 4 == 0 else first
        word = corrupt_columns(code, word, rng.integers(code.radius + 2), rng).tolist()
        candidates = [
            None if rng.random() < trial / 200 else [x, y][: 1 + (rng.random() < trial % 3 / 5)]
            for x, y in zip(word, second.tolist(), strict=True)
        ]
        sizes = [len(set(map(tuple, offered))) for offered in candidates if offered]
        radii = code.decoder_radii(erasures=code.N - len(sizes), total_candidates=sum(sizes))
        for name in (name for name in ("folded", "unique") if radii[name] >= 0):
            found = code.list_recover(candidates, decoder=name)
            assert listed(found) == everything.recover(candidates, radii[name])


def test_both_reduced_bases_have_the_same_weights(divide_and_conquer, rng):
    field = FiniteField(101)
    for size in (2, 3, 4, 5) * 4:
        points, weights = rng.permutation(101)[: rng.integers(1, 40)], rng.integers(-9, 9, size)
        values = field.random(rng, size, len(points)) * (rng.random((size, len(points))) < 0.6)
        tree = PointTree(Ring(field), points)
        fast = polynomial_matrices.InterpolationBasis(tree.ring, weights.tolist())
        residuals = np.stack(list(map(tree.interpolate, values)))[:, None]
        fast.impose(tree, residuals)
        plain = ReducedBasis(field, 1, weights)
        plain.impose(points, values.astype(field.dtype))
        assert fast.weights.tolist() == plain.weights.tolist()
        for unit in np.eye(size, dtype=int):
            row = fast.on_starting_rows(unit).tolist()
            sums = (np.array([horner(f, points.tolist(), 101) for f in row]) * values).sum(axis=0)
            assert not (sums % 101).any()


def test_a_code_given_by_roots():
    code = ReedSolomonCode(GOLDILOCKS, 9, 4, first_root=-2)
    word = code.encode([GOLDILOCKS - 1, 2, 3, 4]).ravel().tolist()
    assert not any(horner(word[::-1], [pow(7, j, GOLDILOCKS) for j in range(-2, 3)], GOLDILOCKS))


def test_functions_on_a_large_line():
    tower = line(BLS, 2**32)
    x, gamma = Function.coordinate(tower, 1), tower.field.gamma
    assert ((x - 1) * (x + 1)).coefficients.tolist() == [BLS - 1, 0, 1]
    assert (x**3).sigma(-(2**70) - 1) == pow(gamma, 3, BLS) * x**3 and hash(x + 0) == hash(x)


@each_prime
def test_every_command(p, folded, tmp_path):
    code = {
        "tower": "rs",
        "q": str(p),
        "gamma": str(line(p, 64).field.gamma),
        "m": 8,
        "N": 8,
        "k": 9,
    }
    radius = folded("info", code, "--json").json["radius"]
    message = [str(p - 1 - i) for i in range(9)]
    word = folded("encode", code, message).json
    received = folded("corrupt", code, word, "--errors", radius, "--channel", "symbols").json
    assert folded("decode", code, received, "--json").json["list"] == [
        {"message": list(map(int, message)), "errors": radius}
    ]
    assert "is on the list" in folded("explain", code).out
    assert folded("tower", "rs", "-q", p, "--basis", 3).status == folded("matrix", code).status == 0
    assert folded("plot", "agreement", code).status == folded("plot", "matrix", code).status == 0

    vectors = folded("vectors", code).json
    as_strings = json.loads(json.dumps(vectors), parse_int=str)["cases"]
    replies = [
        {"id": c["id"], "output": c.get("expected"), "error": c.get("refusal")} for c in as_strings
    ]
    outcome = folded("crosscheck", "--json", "--vectors", vectors, "--results", replies).json
    assert sum(stage["passed"] for stage in outcome["stages"].values()) == len(replies)
    wrong = [
        {
            "stage": "encode",
            "input": {"message": message},
            "output": word_off_by_one(np.array(word, object), p).tolist(),
        }
    ]
    assert "output[0][0] is" in folded("crosscheck", "--code", code, "--results", wrong).out


CODE = {"tower": "rs", "q": GOLDILOCKS, "m": 4, "N": 8, "k": 4}


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        (
            {"q": 2**32 + 1},
            "not a prime power, as 641 divides it; the prime before it is 4294967291",
        ),
        ({"q": (2**127 - 1) * (2**89 - 1)}, "not a prime power"),
        ({"gamma": GOLDILOCKS - 1}, "the largest m is 2"),
        ({"gamma": 0}, "a nonzero element"),
        ({"N": None}, 'give "N" or list "places"'),
        ({"q": BLS}, 'no default γ; give "gamma"'),
        ({"q": BLS, "m": 1}, 'no default γ; give "gamma"'),
        ({"precode": {"kind": "hash", "period": 4, "tag": 1}}, "Precodes need a field of at most"),
    ],
)
def test_a_bad_code_is_refused_with_the_cause(changes, says, folded):
    outcome = folded("info", {**CODE, **changes})
    assert outcome.status == 2 and says in outcome.err and outcome.err.count("\n") == 1


@pytest.mark.parametrize("form", ["{:.17g}", "{:.18e}", "{:.1f}", "{:.0f}", "javascript"])
def test_labels_that_were_rounded_are_refused(form, tmp_path):
    labels = [float(3**38 + n * 5**25) for n in range(4)]
    texts = [
        repr(x).replace(".", "").partition("e")[0].ljust(19, "0")
        if form == "javascript"
        else form.format(x)
        for x in labels
    ]
    (tmp_path / "message").write_text(" ".join(texts))
    with pytest.raises(InputError, match="rounded"):
        read_message(tmp_path / "message", code_from_description(CODE))
    with pytest.raises(InputError, match="rounded"):
        code_from_description(CODE).encode(np.array(labels))
    exact = [2**63, 2**62, 2**61, 10**19]
    (tmp_path / "message").write_text(json.dumps(exact))
    assert read_message(tmp_path / "message", code_from_description(CODE)) == exact


def test_what_cannot_apply_says_so(folded):
    for arguments in (
        ("verify", "--code", CODE),
        ("plan", "--field", GOLDILOCKS),
        ("plot", "genus", CODE),
    ):
        outcome = folded(*arguments)
        assert outcome.status in (2, 3) and re.fullmatch(r"folded: [^\n]*\.\n", outcome.err)


def test_the_garbage_collector_can_take_a_code_in_any_order():
    script = f"""
import gc
from reference import *
for generation in range(3):
    box = [FoldedCode(ProjectiveLine({BLS}, gamma=7), 2, 3, places=[1, 7, 5, 35, 2, 14])]
    box += [FoldedCode(box[0].tower, 2, 3, N=3), box]
    gc.collect(generation)
    box += [code.list_decode(code.encode([1, 2, 3])) for code in box[:2]]
    del box
    gc.collect()
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_labels_on_both_sides_of_2_to_the_63_stay_exact(folded):
    """numpy makes floats of a list that holds both kinds."""
    message = [2**63 + 1, 2**62 + 1, *range(CODE["k"] - 2)]
    code = code_from_description(CODE)
    assert f"{2**63 + 1}, {2**62 + 1}" in str(explain(code, code.encode(message), message))
    for case in folded("vectors", CODE, "--stage", "decode").json["cases"]:
        if case["id"].endswith("/no-errors"):
            (entry,) = case["expected"]
            assert code.encode(entry["message"]).tolist() == case["input"]["word"]
    assert entry
