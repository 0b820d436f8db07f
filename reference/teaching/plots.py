"""Figures of radii, towers and decodings. Each function returns a matplotlib Figure."""

from __future__ import annotations

from dataclasses import replace
from math import log10
from typing import TYPE_CHECKING, Any

import numpy as np

from reference.codes.base import Code, checked_code
from reference.codes.evaluation import EvaluationCode
from reference.decoding.folded.decoder import FoldedDecoder
from reference.decoding.guruswami_sudan.decoder import GuruswamiSudanDecoder
from reference.decoding.radius import johnson_radius
from reference.decoding.result import DecodingResult
from reference.decoding.unique.decoder import UniqueDecoder
from reference.errors import instance, integer
from reference.evasive.intersection import intersect
from reference.evasive.sets import EvasiveSet
from reference.linear.received import Received
from reference.riemann_roch.divisors.semigroup import WeierstrassSemigroup
from reference.subspaces.affine import AffineSubspace
from reference.teaching.canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALE,
    legend,
    name_of,
    new_figure,
    paint,
    require_cells,
    require_one_point,
    whole_ticks,
)
from reference.towers import GarciaStichtenothTower, HermitianTower
from reference.towers.curve import Curve

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RATES = 100


def plot_radius(code: EvaluationCode) -> Figure:
    """What each decoder corrects against the rate, as the dimension varies and all else stays."""
    code = require_one_point(code, "The figure radius")
    figure, axes = new_figure(f"{name_of(code.tower)}, N = {code.N}, m = {code.m}")
    # The symbols and the rate are those of one function.
    functions, depth = code._layout.filling.functions, code._layout.filling.depth
    N, symbols, dimension = code.N, code.N * depth, WeierstrassSemigroup(code.tower).count_up_to
    lost = code.l + 1 - code._terms // functions  # 2g for the paper's subcode, and otherwise 0
    most = min(symbols, code.tower.field.p) if code.columns == "derivatives" else symbols
    orders = sorted({lost + (most - 1 - lost) * i // _RATES for i in range(_RATES + 1)} | {code.l})
    rates = [(l + 1 - lost if lost else dimension(l)) / symbols for l in orders]
    problems = [replace(code._problem(), l=l, terms=(l + 1 - lost) * functions) for l in orders]

    def draw(
        radii: list[int], label: str, colour: str, style: str = "-", width: float = 1.2
    ) -> None:
        label += " (none at any rate)" * (max(radii) < 0)
        axes.plot(rates, [E / N for E in radii], style, color=colour, linewidth=width, label=label)

    axes.plot([0, 1], [1, 0], color="black", linestyle=":", label="capacity, 1 − R")
    draw([johnson_radius(N, N - l // depth) for l in orders], "Johnson radius", ORANGE)
    for kind, name, colour, width in (
        (FoldedDecoder, "folded decoder", BLUE, 2.2),
        (GuruswamiSudanDecoder, "Guruswami–Sudan", GREEN, 1.2),
        (UniqueDecoder, "unique decoding", GREY, 1.2),
    ):
        decoders = [kind(problem) for problem in problems]
        radii, reaches = [x.radius for x in decoders], [x.reach for x in decoders]
        if decoders[0].obstacle:
            continue
        # Guruswami and Sudan's own radius is all but the Johnson radius, which is drawn already.
        if kind is not GuruswamiSudanDecoder:
            draw(radii, name, colour, width=width)
        if kind is GuruswamiSudanDecoder or reaches != [max(E, -1) for E in radii]:
            draw(reaches, f"{name}, within the work limit", colour, "--")
    axes.plot(code.k / (N * code.m), code.radius / N, "o", color="black", label=f"k = {code.k}")
    axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="rate R = k/(Nm)", ylabel="fraction of wrong columns")
    axes.legend(frameon=False)
    return figure


def plot_genus(r: int, levels: int = 8) -> Figure:
    """Genus per evaluation place against their number, from level 2 to `levels` of both towers."""
    r = integer("r", r)
    figure, axes = new_figure(f"Genus against places, r = {r}")
    for kind, colour in ((HermitianTower, ORANGE), (GarciaStichtenothTower, BLUE)):
        towers = [kind(r, e) for e in range(2, integer("levels", levels, 2) + 1)]
        places = [float(tower.evaluation_place_count) for tower in towers]
        ratios = [tower.genus / tower.evaluation_place_count for tower in towers]
        axes.loglog(places, ratios, "o-", color=colour, label=f"{kind.title}, e = 2 to {levels}")
    axes.axhline(1 / (r - 1), color=GREY, linestyle=":", label="1/(r − 1)")
    axes.axhline(1 / 2, color=GREY, linestyle="--", label="1/2: no room for a code")
    axes.set(xlabel="evaluation places", ylabel="genus / evaluation places")
    axes.legend()
    return figure


def plot_semigroup(tower: Curve) -> Figure:
    """The Weierstrass semigroup at $P_∞$, in rows of $ρ$: multiplying by $x_1$ moves one row up."""
    semigroup, rank = WeierstrassSemigroup(tower), tower.rank
    rows = semigroup.conductor // rank + 2
    require_cells(rows * rank, "take a smaller tower")
    cells = np.ones(rows * rank, int)
    cells[semigroup.gaps()] = 0
    figure, axes = new_figure(f"Pole orders at P∞: {name_of(tower)}, genus {tower.genus}")
    paint(axes, cells.reshape(rows, rank), [PALE, BLUE], origin="lower")
    for n in range(len(cells)) if max(rows, rank) <= 20 else ():
        colour = "white" if cells[n] else "black"
        axes.text(n % rank, n // rank, n, ha="center", va="center", color=colour, fontsize=9)
    axes.set(xlabel=f"n mod {rank}", ylabel=f"⌊n/{rank}⌋")
    whole_ticks(axes.xaxis, axes.yaxis)
    legend(figure, {"pole order": BLUE, "gap": PALE})
    return figure


def plot_matrix(result: DecodingResult) -> Figure:
    """The block-Toeplitz matrix of the equations (12) or (21), with the roots of $B_0$ marked."""
    system = instance(result, DecodingResult)._folded("The matrix")._system
    k, period = system.k, system.period
    require_cells(k * k, "take a smaller k")
    figure, axes = new_figure(
        f"The matrix behind W: blocks of {period}, s = {result.s}", height=5.8
    )
    image = axes.imshow(
        np.ma.masked_equal(result.triangular_system()[0].astype(float), 0), interpolation="nearest"
    )
    image.set_clim(1, float(max(result.W.field.q - 1, 2)))
    figure.colorbar(image, label="label of the entry (0 is blank)")
    for edge in np.arange(period, k, period) - 0.5 if k <= 64 * period else ():
        axes.axhline(edge, color="black", linewidth=0.8)
        axes.axvline(edge, color="black", linewidth=0.8)
    if free := result.free_indices:
        axes.plot(free, free, "o", color=ORANGE, label="root of $B_0$: $f_d$ is free")
        axes.legend(loc="upper right")
    axes.set(xlabel="coefficient $f_i$", ylabel="equation d")
    whole_ticks(axes.xaxis, axes.yaxis)
    return figure


def plot_survivors(H: EvasiveSet, W: AffineSubspace) -> Figure:
    """Lemma 4.7 on $W$: the prefixes that exist, that are tested, and that survive, by block."""
    figure, (above, below) = new_figure("Pruning block by block", 2, 5.2, sharex=True)
    survivors, blocks = intersect(H, W).survivors, np.arange(1, H.blocks + 1)
    digits = np.bincount(W.pivots // H.period, minlength=H.blocks) * log10(H.field.q)
    before = np.array([int(not W.is_empty), *survivors[:-1]], float)
    tested = np.log10(np.where(before > 0, before, np.nan)) + digits
    above.plot(blocks, digits.cumsum(), "o-", color=GREY, label="prefixes in W")
    above.plot(blocks, tested, "o-", color=ORANGE, label="prefixes tested")
    above.set(ylabel="$\\log_{10}$ of the count")
    above.legend(frameon=False)
    below.bar(blocks, survivors, color=BLUE)
    below.set(xlabel=f"block of {H.period} symbols", ylabel="survivors")
    whole_ticks(below.xaxis, below.yaxis)
    return figure


def plot_agreement(code: Code, word: Any, result: DecodingResult) -> Figure:
    """A received word, above the columns that each listed codeword agrees on."""
    received = Received.from_word(checked_code(code).field, code.N, code.m, word)
    result = instance(result, DecodingResult)
    title = f"A received word and its list: {len(result)} within {result.max_errors} errors"
    figure, (above, below) = new_figure(title, 2, 5, sharex=True, height_ratios=[3, 2])
    symbols = np.full((code.N, code.m), np.nan)
    symbols[received.columns] = received.symbols
    above.imshow(symbols.T, aspect="auto", cmap="cividis", interpolation="nearest")
    above.set(ylabel="symbol in the column")
    cells = np.zeros((max(len(result), 1), code.N), int)
    cells[:, received.columns] = 1
    for row, entry in zip(cells, result, strict=False):
        row[entry.agreements] = 2
    paint(below, cells, ["white", PALE, GREEN])
    below.set_yticks(range(len(result)), [f"{entry.errors} errors" for entry in result])
    below.set(xlabel="column")
    whole_ticks(below.xaxis, above.yaxis)
    legend(figure, {"the codeword agrees": GREEN, "it differs": PALE})
    return figure
