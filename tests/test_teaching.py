import re
import sys
from html import escape
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest

import reference
from reference import FoldedCode, GarciaStichtenothTower, HermitianTower, RiemannRochSpace
from reference.cli.teach import FIGURES
from reference.formats.markup import as_html
from reference.teaching.document import Step, Verbatim

CODES = [
    {"tower": "rs", "q": 2, "m": 1, "k": 1},
    {"tower": "rs", "q": 257, "m": 16, "k": 64},
    {"tower": "gs", "r": 8, "e": 3, "m": 7, "k": 210},
    {"tower": "hermitian", "r": 16, "e": 2, "m": 51, "k": 2040},
    {
        "tower": "hermitian",
        "r": 7,
        "e": 2,
        "m": 16,
        "k": 48,
        "precode": {"kind": "hash", "period": 48, "tag": 2},
    },
]


@pytest.mark.parametrize("code", [None, *CODES], ids=str)
def test_explain_is_short_and_fits_80_columns(code, folded):
    outcome = folded("explain", *[code] * bool(code))
    lines = outcome.out.splitlines()
    assert outcome.status == 0 and len(lines) < 300 and max(map(len, lines)) <= 80
    assert "The message that was sent is on the list." in lines


def test_the_sample_expansion_at_infinity_is_not_all_zeros(folded):
    text = folded("explain", {"tower": "gs", "r": 5, "e": 2, "m": 4, "k": 4}).out
    assert re.search(r"those\s+of[^:]*?are\n\n  \(1, ", text)


def rows_after(text, heading):
    """The rows of the table whose heading starts so, as lists of numbers."""
    lines = text[text.index(heading) :].split("\n\n")[0].splitlines()[1:]
    return [list(map(int, re.findall(r"\d+", line))) for line in lines if "--" not in line]


def coefficients(text, name):
    terms = re.search(rf"^  {name} = (.*)", text, re.M)[1].split(" + ")
    found = [0] * 4
    for c, x, power in (re.fullmatch(r"(\d*)(x?)(?:\^(\d))?", term).groups() for term in terms):
        found[int(power or bool(x))] = int(c or 1)
    return found


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_default_trace_can_be_redone_with_integers(seed, folded):
    """Everything is read from the printed text, and recomputed modulo 13 without the library."""
    text = folded("explain", "--seed", seed).out
    word = [row[4:] for row in rows_after(text, "column  sent")]
    points = [[pow(2, 3 * i + j, 13) for j in range(3)] for i in range(4)]
    assert [row[1:] for row in rows_after(text, "column  points")] == points
    windows = [(points[i][j], *word[i][j : j + 2]) for i in range(4) for j in range(2)]
    system = [
        [x**n % 13 for n in range(4)] + [x**n * y % 13 for y in window for n in range(3)]
        for x, *window in windows
    ]
    assert [row[3:] for row in rows_after(text, "point; window")] == system
    A_0, A_1, A_2 = (coefficients(text, f"A_{i}") for i in range(3))
    assert any(A_1 + A_2) and not (np.array(system) @ (A_0 + A_1[:3] + A_2[:3]) % 13).any()
    if A_1[0] or A_2[0]:
        first = f"{(A_1[0] + A_2[0]) % 13}·f_0 + {A_0[0]} = 0"
        second = f"{(A_1[1] + A_2[1]) % 13}·f_0 + {(A_1[0] + 2 * A_2[0]) % 13}·f_1 + {A_0[1]} = 0"
        assert first in text and second in text
    near = [
        [a, b]
        for a, b in product(range(13), repeat=2)
        if sum([(a + b * x) % 13 for x in P] == y for P, y in zip(points, word, strict=True)) >= 2
    ]
    assert len(near) == [2, 1, 2, 0, 1, 0, 1, 2][seed - 1]
    if near:
        assert [row[:2] for row in rows_after(text, "message  errors")] == near
        assert "Unique decoding would have stopped at 1 error." in text
    else:
        assert "No message is within 2 errors" in text
    assert not re.search("place|pole|genus", text)


def test_options_that_fit_the_released_example_still_get_it(folded):
    """For r = 4, m = 5, k = 7, s = 2: D = 16, so 35 − 6 and 17 − 6 functions, and 12·4 windows."""
    text = folded("explain", "--message", [1, 2, 3, 4, 5, 6, 7]).out
    assert "29 + 2·11 = 51" in text and "12·4 = 48" in text
    assert all(f"Lemma 3.{n}" in text for n in (5, 6, 7))
    assert "the genus costs" in " ".join(text.split())
    assert "Hermitian" in folded("explain", "--word", [[0] * 5] * 12).out
    assert "is not on the list" in folded("explain", "--errors", 9).out
    assert "f = 2x + 1" in folded("explain", "--message", [1, 2]).out
    refused = folded("explain", "--message", [1, 2, 3])
    assert refused.status == 2 and "2" in refused.err


def test_a_field_that_is_not_prime_gets_its_tables(folded):
    text = folded("explain", {"tower": "hermitian", "r": 2, "e": 2, "l": 3, "places": "all"}).out
    assert [row[1:] for row in rows_after(text, "· | 0")] == [
        [0, 0, 0, 0],
        [0, 1, 2, 3],
        [0, 2, 3, 1],
        [0, 3, 1, 2],
    ]
    assert "1 2 4 8 16 32 64 128 29 58" in " ".join(folded("explain", CODES[3]).out.split())


def test_the_trace_says_which_way_sigma_moves_the_places(folded):
    text = folded("explain", {"tower": "hermitian", "r": 4, "e": 2, "m": 5, "k": 7}).out
    divisors = re.search(
        r"divides the coordinates of P by \((\d+), (\d+)\)", " ".join(text.split())
    )
    column = rows_after(text, "column  places")[0][1:]
    assert (
        reference.FiniteField(16).mul(column[2:4], list(map(int, divisors.groups()))).tolist()
        == column[:2]
    )


@pytest.mark.parametrize("decoder", ["folded", "unique", "guruswami-sudan"])
def test_every_kind_of_code_and_word_is_explained(decoder, rng):
    line, curve = reference.ProjectiveLine(16), HermitianTower(3)
    for code in (
        reference.EvaluationCode(line, 0, N=6),
        reference.EvaluationCode(line, 3, m=3, multipliers=range(1, 16), generator="systematic"),
        reference.ReedSolomonCode(929, 12, 4, first_root=1),
        reference.EvaluationCode(reference.ProjectiveLine(65537), 40, N=300),
        reference.EvaluationCode(curve, 4, m=2),
        reference.EvaluationCode(GarciaStichtenothTower(4), 12, m=3),
        FoldedCode(curve, 4, 2),
    ):
        message = code.random_message(rng)
        word, errors = code.encode(message), min(code.decoder_radii()[decoder], 2)
        words = [
            word,
            reference.corrupt_columns(code, word, errors, rng),
            code.tower.field.random(rng, code.N, code.m),
        ]
        words.append([None, *word[1:]])
        for word in words:
            told = reference.explain(
                code, word, message, decoder=decoder, errors=0 if word[0] is None else errors
            )
            assert max(map(len, str(told).splitlines())) <= 80 and "None" not in str(told)
            ElementTree.fromstring(told._repr_html_().replace("<br>", ""))


def value_over_gf4(formula, x, y):
    """A printed function at a point, by the tables that the trace prints."""
    times, total = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]], 0
    for term in formula.split(" + "):
        value = int(term[0]) if term[0].isdigit() else 1
        for i, power in re.findall(r"x_(\d)(?:\^(\d))?", term):
            for _ in range(int(power or 1)):
                value = times[value][x if i == "1" else y]
        total ^= value
    return total


@pytest.mark.parametrize("l", range(6))
def test_the_printed_votes_can_be_checked_by_hand(l, rng):
    code = reference.EvaluationCode(HermitianTower(2), l, places="all")
    places, checked = code.places[:, 0].tolist(), 0
    sent = [code.encode(code.random_message(rng)) for _ in range(5)]
    near = [reference.corrupt_columns(code, word, code.radius, rng) for word in sent]
    for word in (*near, *rng.integers(0, 4, (4, 8))):
        told = str(reference.explain(code, word, decoder="unique"))
        assert max(map(len, told.splitlines())) <= 80
        for vote in told.partition("In all:")[0].split("For the term")[1:]:
            v = map(int, re.search(r"v is \((.*)\)", vote)[1].split(", "))
            points = list(zip(places, v, strict=True))
            formulas = dict(re.findall(r"  (A_\d(?:·v)?) = (.*)", vote))
            for name, read, label in re.findall(r"  (A_\d) {2,}(\S+) +(\d)", vote):
                A, product = formulas[name], formulas[f"{name}·v"]
                for P, symbol in points:
                    at_P = value_over_gf4(f"{symbol}x_1", value_over_gf4(A, *P), 0)
                    assert value_over_gf4(product, *P) == at_P
                terms = [re.fullmatch(r"(\d?)(.*)", term).groups() for term in product.split(" + ")]
                assert {term or "1": c or "1" for c, term in terms}.get(read, "0") == label
                checked += 1
    assert checked >= 5


def test_the_page_is_typeset_has_pictures_and_fetches_nothing(folded, tmp_path):
    folded("explain", "--html", "page.html")
    page = (tmp_path / "page.html").read_text()
    assert page.count("<svg") == 3 and "<i>A</i><sub>0</sub>" in page and "A_0" not in page
    assert not re.search("<script|src=|href=|url\\(", page)
    word = [None] + [[0] * 16] * 15
    assert "erased" in folded("explain", CODES[1], "--word", word).out


def test_only_what_is_marked_is_typeset():
    assert as_html("q^2 and x_1 cost 5$") == "q^2 and x_1 cost 5$"
    assert re.sub("</?span.*?>", "", as_html("$GF(q)$ at $P∞$")) == (
        "GF(<i>q</i>) at <i>P</i><sub>∞</sub>"
    )


def test_an_exponent_ends_with_its_bracket():
    for text, exponent in (
        ("q^(s−(1+k))·x", "s−(1+k)"),
        ("2^−12 + x", "−12"),
        ("f^(σ^−1)·x", "σ−1"),
        ("f^(j) + 1", "(j)"),
    ):
        raised = ElementTree.fromstring(as_html(f"${text}$")).find("sup")
        assert "".join(raised.itertext()) == exponent


def test_typesetting_keeps_every_character_and_lets_no_markup_in(rng):
    pieces = [*"xyAa12 _^()<>&\"'=+,.-−/\\$$$", " ", "word", "<b>", "P∞", "&lt;"]
    for _ in range(2000):
        text = "".join(rng.choice(pieces, rng.integers(1, 12)))
        tree = ElementTree.fromstring(f"<p>{as_html(text)}</p>")
        assert {x.tag for x in tree.iter()} <= {"p", "span", "i", "sub", "sup"}, text
        kept = ("".join(tree.itertext()), text)
        assert len({re.sub("[ _^()$]", "", x) for x in kept}) == 1, text


def test_a_users_text_stays_text():
    text = r"$x_1$ <b> \input"
    told = reference.Explanation(text, [Step(text, "", [Verbatim([text])])])
    assert str(told).count(text) == told.html().count(escape(text)) - 1 == 3
    curve = reference.PlaneCurve(5, "y^2 = x^3 + x + 1")
    told = reference.explain(reference.EvaluationCode(curve, 3), [0] * 8)
    assert "<samp>y^2 = x^3 + x + 1</samp>" in told.html()


def test_the_first_seeds_give_exercises_of_seven_kinds(folded):
    kinds = []
    for seed in range(1, 31):
        text = " ".join(folded("explain", "--seed", seed).out.split())
        listed = len(re.findall(r"\(\d+, \d+\)", text.partition("agrees in")[2]))
        kinds.append((listed, *re.findall(r"zero for d = \d(?=.*W of)|W of dimension \d", text)))
        assert ("is on the list" in text) == (listed > 0)
    assert kinds[7:] == kinds[:-7] and len(set(kinds)) == 7
    assert {kind[0] for kind in kinds} == {0, 1, 2}
    assert {(2, f"zero for d = {d}", "W of dimension 1") for d in (0, 1)} < set(kinds)
    assert {(0, "W of dimension 0"), (1, "W of dimension 0")} < set(kinds)


def test_the_sliders_draw_the_radius_of_the_formula():
    page = reference.radius_sliders(reference.ProjectiveLine(65521)).html()
    shown = re.findall(r'<g data-at="(\d+ \d+)" style="">', page)
    assert len(shown) == 1 and "<script" not in page
    for m, s, percent in re.findall(
        r"m = (\d+), s = (\d+)</text><text[^>]*>windows.*?1/2 it corrects (\d+)%", page
    ):
        m, s = int(m), int(s)
        assert abs(int(percent) - 100 * max(s / (s + 1) * (1 - m / (m - s + 1) / 2), 0)) < 0.7
    assert (m, s) == (64, 10)


@pytest.mark.parametrize("kind", FIGURES)
def test_each_figure_is_written(kind, folded, tmp_path):
    assert folded("plot", kind).status == 0
    assert (tmp_path / f"{kind}.png").read_bytes().startswith(b"\x89PNG")
    assert folded("plot", kind, CODES[-1], "-o", "own.svg").status == 0
    assert folded("plot", kind, "-o", "figure.doc").status == 2


def test_figures_hold_the_right_data(rng):
    code = FoldedCode(HermitianTower(16, 2), 51, 2040)
    lines = {
        line.get_label(): dict(line.get_xydata())
        for line in reference.plot_radius(code).axes[0].lines
    }
    assert [
        lines[name][0.5] * 80 for name in ("folded decoder", "Johnson radius", "unique decoding")
    ] == [23, 20, 17]
    left, _ = reference.plot_windows(reference.EvaluationCode(code.tower, 2159, m=51)).axes
    rates, fractions = next(x for x in left.lines if x.get_label() == "s = 5").get_data()
    for R, fraction in zip(rates[10:70], fractions[10:70], strict=True):
        assert abs(fraction - 5 / 6 * (1 - (R * 4080 + 240) / (80 * 47))) < 2 / 80
    dots = reference.plot_curve(HermitianTower(2)).axes[0].lines
    assert sorted(tuple(P) for x in dots for P in x.get_xydata()) == [
        (x, y) for x in range(4) for y in ((2, 3) if x else (0, 1))
    ]
    cells = reference.plot_semigroup(HermitianTower(3, 2)).axes[0].images[0].get_array()
    assert np.flatnonzero(cells == 0).tolist() == [1, 2, 5]
    word = code.encode(code.random_message(rng))
    word[10:20] ^= 1
    cells = (
        reference.plot_agreement(code, word, code.list_decode(word)).axes[1].images[0].get_array()
    )
    assert np.flatnonzero(cells == 1).tolist() == list(range(10, 20))


def test_a_missing_matplotlib_is_explained(folded, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    outcome = folded("plot", "radius")
    assert outcome.status == 2 and "pip install matplotlib" in outcome.err


def test_notebook_forms():
    tower = GarciaStichtenothTower(4, 2)
    code, f = FoldedCode(tower, 3, 5), RiemannRochSpace(tower, 14).basis[-1]
    assert f._repr_latex_() == r"$(x_{1}^{3} + 1) \, x_{2}^{2}$"
    assert "g = 9" in tower._repr_latex_() and "<td>5/48</td>" in code._repr_html_()
    assert "[1, 2, 3, 4, 5]" in code.list_decode(code.encode([1, 2, 3, 4, 5]))._repr_html_()
