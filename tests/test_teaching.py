import re
import sys

import numpy as np
import pytest

import reference
from reference import FoldedCode, GarciaStichtenothTower, HermitianTower, RiemannRochSpace
from reference.cli.teach import FIGURES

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
    assert outcome.status == 0 and len(lines) < 170 and max(map(len, lines)) <= 80
    assert "The message that was sent is on the list." in lines


def test_explain_shows_the_numbers_of_the_run(folded, tmp_path):
    """For r = 4, m = 5, k = 7, s = 2: D = 16, so 35 − 6 and 17 − 6 functions, and 12·4 windows."""
    text = folded("explain").out
    assert "29 + 2·11 = 51" in text and "12·4 = 48" in text and "W has dimension 1" in text
    assert all(f"Lemma 3.{n}" in text for n in (2, 5, 6, 7))
    assert "is not on the list" in folded("explain", "--errors", 9).out
    assert "the genus costs" in " ".join(text.split())
    assert "genus costs" not in " ".join(folded("explain", CODES[1], "-s", 12).out.split())
    folded("explain", "--html", "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "29 + 2·11 = 51" in page and not re.search("<script|src=|href=", page)
    word = [None] + [[0] * 16] * 15
    assert "erased" in folded("explain", CODES[1], "--word", word).out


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
