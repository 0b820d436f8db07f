"""Generator matrices are made here by plain arithmetic, and `identify` must give them back."""

import json
import sys

import numpy as np
import pytest

from reference import (
    EvaluationCode,
    FiniteField,
    FoldedCode,
    GarciaStichtenothTower,
    HermitianTower,
    UnidentifiedError,
    code_from_description,
    identify,
)
from reference.fields.linalg import rank
from reference.fields.products import matmul


def mixed(F, G, rng):
    """Another basis of the same code."""
    while rank(F, A := rng.integers(min(F.q, 2**31), size=(len(G), len(G))).astype(F.dtype)) < len(
        G
    ):
        pass
    return matmul(F, A, G)


def assert_found(G, q, **options):
    code = identify(G, q, **options)
    stored = code_from_description(json.loads(json.dumps(code.description())))
    assert stored.generator_matrix().tolist() == np.asarray(G).tolist()
    return code.description()


@pytest.mark.parametrize(
    ("q", "modulus"),
    [
        (7, None),
        (31, None),
        (16, None),
        (16, [1, 0, 0, 1, 1]),
        (27, [2, 2, 0, 1]),
        (2**61 - 1, None),
    ],
    ids=str,
)
def test_any_generalised_reed_solomon_code_is_found(q, modulus, rng):
    F, few = FiniteField(q, modulus), min(q, 31)
    for length in [few, few - 1, *rng.integers(2, few, 6)]:
        for k in {1, length, length - 1, int(rng.integers(1, length + 1)), (length + 1) // 2}:
            points, v = rng.permutation(few)[:length], rng.integers(1, few, length)
            G = F.mul(F.power(points, np.arange(k)[:, None]), v)
            for matrix in (G, G[::-1], mixed(F, G, rng)):
                assert_found(matrix, q)


def systematic_cyclic(F, N, k, first_root, step):
    """By long division, as codecs do it."""
    g = np.array([1])
    for j in range(N - k):
        root = F.power(F.gamma, step * (first_root + j))
        g = F.sub(np.append(g, 0), F.mul(np.append(0, g), root))
    rows = np.eye(k, N, dtype=int)
    rest = rows.copy()
    for i in range(k):
        rest[:, i : i + len(g)] = F.sub(rest[:, i : i + len(g)], F.mul(rest[:, i, None], g))
    return F.sub(rows, rest)


@pytest.mark.parametrize(
    "expected",
    [
        {"q": 256, "N": 26, "k": 16, "first_root": 0},
        {"q": 31, "N": 15, "k": 5, "first_root": 1, "root_step": 2},
        {"q": 16, "modulus": [1, 0, 0, 1, 1], "N": 15, "k": 9, "first_root": 1},
        {
            "q": 256,
            "modulus": [1, 1, 1, 0, 0, 0, 0, 1, 1],
            "N": 60,
            "k": 28,
            "first_root": 112,
            "root_step": 11,
        },
    ],
    ids=lambda x: f"q{x['q']}-N{x['N']}",
)
def test_the_short_form_is_preferred(expected):
    F, sizes = FiniteField(expected["q"], expected.get("modulus")), (expected["N"], expected["k"])
    G = systematic_cyclic(F, *sizes, expected["first_root"], expected.get("root_step", 1))
    assert assert_found(G, F.q) == {"tower": "rs", **expected}


def hermitian_monomials(F, r, l, rng):
    on_curve = [
        (x, y)
        for x in range(F.q)
        for y in range(F.q)
        if F.add(F.power(y, r), y) == F.power(x, r + 1)
    ]
    x, y = rng.permutation(on_curve).T
    exponents = [(a, b) for b in range(r) for a in range(l) if a * r + b * (r + 1) <= l]
    return np.array([F.mul(F.power(x, a), F.power(y, b)) for a, b in exponents]), np.stack(
        [x, y], 1
    )


@pytest.mark.parametrize(("r", "l", "modulus"), [(2, 5, None), (3, 10, [2, 1, 1]), (4, 37, None)])
def test_hermitian_codes_are_found_by_monomials_or_by_places(r, l, modulus, rng):
    F = FiniteField(r * r, modulus)
    G, places = hermitian_monomials(F, r, l, rng)
    scaled = F.mul(G, rng.integers(1, F.q, len(places)))
    for matrix, given in ((G, None), (scaled, None), (mixed(F, scaled, rng), places)):
        found = assert_found(matrix, F.q, places=given)
        assert (found["tower"], found["l"]) == ("hermitian", l)
    with pytest.raises(UnidentifiedError, match="needs its places given"):
        identify(mixed(F, scaled, rng), F.q)


def test_our_own_codes_come_back_as_they_were():
    for code in (
        FoldedCode(HermitianTower(4), 5, 20),
        EvaluationCode(HermitianTower(3, 3), l=50, m=4),
        code_from_description({"tower": "rs", "q": 13, "m": 3, "k": 4}),
    ):
        assert identify(code.generator_matrix(), code.q, m=code.m) == code
    code = EvaluationCode(GarciaStichtenothTower(3), l=9, m=2)
    assert identify(code.generator_matrix(), 9, m=2, places=code.places) == code


@pytest.mark.parametrize(
    ("G", "says"),
    [
        ([[1] * 8], "more than the 7 points"),
        ([[1, 0, 0, 1], [0, 1, 1, 1]], "2 or more zeros"),
        ([[1, 2, 3], [2, 4, 6]], "dependent"),
        ([[1, 0, 0, 1, 1, 1], [0, 1, 0, 1, 2, 1], [0, 0, 1, 1, 1, 2]], "not a Cauchy matrix"),
        ([[1, 0, 1, 1], [0, 1, 1, 1]], "two of its points would be equal"),
    ],
)
def test_another_code_is_told_what_rules_it_out(G, says, folded):
    outcome = folded("identify", G, "-q", 7)
    assert outcome.status == 1 and says in outcome.err and not outcome.out


def test_one_wrong_entry_is_never_explained_away(rng):
    F = FiniteField(16)
    G = systematic_cyclic(F, 15, 7, 1, 1)
    for i, j in zip(rng.integers(7, size=5), rng.integers(7, 15, 5), strict=True):
        wrong = G.copy()
        wrong[i, j] ^= 1
        with pytest.raises(UnidentifiedError):
            identify(wrong, 16)


@pytest.mark.parametrize(
    "arguments",
    [
        ([[1, 2], [3]], "-q", 7),
        ([[1, 7]], "-q", 7),
        ([[1, 2]], "-q", 6),
        ([[1, 2]],),
        ([[1, 2, 3]], "-q", 7, "-m", 2),
        ([[1, 2, 3]], "-q", 7, "--places", [[1], [2]]),
        ([[1, 2, 3]], "-q", 4, "--modulus", "1,x"),
        ([], "-q", 7),
        ("missing.txt", "-q", 7),
        ("--code", {"tower": "rs", "q": 7, "k": 2}, "--", sys.executable, "-c", "pass"),
    ],
    ids=range(10),
)
def test_bad_input_is_refused(arguments, folded):
    outcome = folded("identify", *arguments)
    assert outcome.status == 2 and outcome.err.count("\n") == 1


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("A generator matrix\nc0,c1,c2,c3\n1,0,2,2\n0,1,2,6\n", 0),
        ("[1 0 2 2; 0 1 2 6]", 0),
        ("n/a,0,2,2\n0,1,2,6\n", 2),
        ("1,0,2,2\n0,1,2,6\nx,1,1,1\n", 2),
        (",0,1,2,3\n0,1,0,2,2\n1,0,1,2,6\n", 2),
    ],
)
def test_no_row_of_a_matrix_is_lost_or_invented(text, status, folded, tmp_path):
    (tmp_path / "matrix").write_text(text)
    outcome = folded("identify", "matrix", "-q", 7)
    assert outcome.status == status and (status or outcome.json["first_root"] == 1)
