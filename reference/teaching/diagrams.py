"""Figures that introduce the ideas: folding, a curve's orbits, and the choice of s and m."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from reference import limits
from reference.codes.evaluation import EvaluationCode
from reference.decoding.radius import best_parameters, parameters_at
from reference.errors import InputError
from reference.fields.printing import counted
from reference.riemann_roch.divisors.semigroup import WeierstrassSemigroup
from reference.teaching.canvas import (
    COLOURS,
    GREY,
    ORANGE,
    name_of,
    new_figure,
    require_one_point,
    whole_ticks,
)
from reference.teaching.plane_curves import draw_places
from reference.towers.curve import Curve, checked_curve
from reference.towers.plane.curve import PlaneCurve

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_IN_A_ROW, _MOST_ROWS = 18, 6
_MOST_POINTS, _MOST_LABELLED, _RATES = 8192, 16, 100


def _folded(code: EvaluationCode, figure: str) -> EvaluationCode:
    if require_one_point(code, f"The figure {figure}").columns != "folded":
        raise InputError(f'The figure {figure} is about folded columns; leave out "columns".')
    return code


def _cell(axes: Any, x: float, y: float, colour: str, label: str, size: float) -> None:
    from matplotlib.patches import Rectangle

    axes.add_patch(Rectangle((x + 0.04, y + 0.04), 0.92, 0.92, color=colour, alpha=0.28, lw=0))
    axes.text(x + 0.5, y + 0.5, label, ha="center", va="center", fontsize=size)


def _value_at(code: EvaluationCode, i: int, j: int | None) -> str:
    if j is None:
        return "…"
    if code.tower.e == 1 and code.q < 100:
        return f"$f({code.places[i, j, 0]})$"
    return f"$c_{{{i * code.m + j}}}$"


def plot_folding(code: EvaluationCode, s: int | None = None) -> Figure:
    """The start of a codeword as a row of symbols and as columns, with a window of $s$ symbols."""
    m, s = _folded(code, "folding").m, code.decoding_parameters(s).s
    # A tall column is drawn without its middle.
    rows = list(range(m)) if m <= _MOST_ROWS else [*range(_MOST_ROWS - 2), None, m - 1]
    height, N = len(rows), min(code.N, _MOST_IN_A_ROW // len(rows), len(COLOURS))
    window = height if s == m else min(s, height - 1)
    width, size = max(N * height, 12), min(11, 135 / (N * height))
    figure, axes = new_figure("", height=7.2 * (height + 4.4) / width)
    axes.set(xlim=(-0.2, width + 0.2), ylim=(height + 3.5, -0.9), aspect="equal")
    axes.axis("off")
    spacing, start = 1.5, (width - N * height) / 2
    left = (width - spacing * (N - 1) - 1) / 2
    for i, colour in enumerate(COLOURS[:N]):
        for row, j in enumerate(rows):
            _cell(axes, start + i * height + row, 0, colour, _value_at(code, i, j), size)
            _cell(axes, left + i * spacing, 2.4 + row, colour, _value_at(code, i, j), size)
        ends = (left + i * spacing + 0.5, 2.3), (start + (i + 0.5) * height, 1.1)
        axes.annotate("", *ends, arrowprops={"arrowstyle": "->", "color": colour, "lw": 1.5})
    above = "A codeword is" if code.N == N else "A codeword starts with"
    axes.text(width / 2, -0.3, f"{above} {N * m} values of one function", ha="center")
    below = f"Folded into columns of $m = {m}$. A whole column counts as one error."
    axes.text(width / 2, height + 3.1, below, ha="center")
    corners = [left, left + 1, left + 1, left], [2.4, 2.4, 2.4 + window, 2.4 + window]
    axes.fill(*corners, fill=False, linewidth=2)
    axes.text(left - 0.25, 2.4 + window / 2, f"a window\nof $s = {s}$", ha="right", va="center")
    return figure


def _orbit_as_a_ring(axes: Any, orbit: Any, colour: str, labelled: bool) -> None:
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(orbit) + 1) / len(orbit)
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    axes.plot(*ring[:-1].T, "o", color=colour, markersize=6 if labelled else 2)
    for here, there, place in zip(ring, ring[1:], orbit if labelled else [], strict=False):
        arrow = {"arrowstyle": "->", "color": colour, "shrinkA": 5, "shrinkB": 5}
        axes.annotate("", there, here, arrowprops=arrow)
        label = str(place[0]) if len(place) == 1 else f"({', '.join(map(str, place))})"
        axes.text(*here * (1.8, 1.35), label, ha="center", va="center", fontsize=8)
    axes.set(xlim=(-2.3, 2.3), ylim=(-1.6, 1.6), aspect="equal")
    axes.axis("off")


def _plot_plane_curve(curve: PlaneCurve) -> Figure:
    count, sigma = curve.rational_place_count, curve.automorphism
    limits.require(count, _MOST_POINTS, "The figure has {} points", "take a smaller field")
    rings = min(sigma.orbit_count, 3) if sigma.order > 1 else 0
    what = "Places and orbits of σ" if rings else counted(count, "rational place")
    figure, axes = new_figure(f"{what}: {name_of(curve)}", height=4.8)
    if rings:
        axes.remove()
        grid = figure.add_gridspec(rings, 2, width_ratios=[3, 2])
        axes = figure.add_subplot(grid[:, 0])
        for i, orbit in enumerate(sigma.orbit_prefixes(rings, sigma.order)):
            ring = figure.add_subplot(grid[i, 1])
            _orbit_as_a_ring(ring, curve.names(orbit), COLOURS[i], len(orbit) <= _MOST_LABELLED)
    draw_places(axes, curve, rings, min(9, 80 / curve.q + 2))
    return figure


def plot_curve(tower: Curve) -> Figure:
    """The places by the labels of their first two coordinates, and the first orbits as cycles."""
    if isinstance(tower, PlaneCurve):
        return _plot_plane_curve(tower)
    places = checked_curve(tower).evaluation_place_count
    limits.require(places, _MOST_POINTS, "The figure has {} points", "take a smaller tower")
    orbits = tower.orbits()
    rings = min(len(orbits), 3)
    figure, whole = new_figure(f"Places, and their orbits under σ: {name_of(tower)}", height=4.8)
    whole.remove()
    grid = figure.add_gridspec(rings, 2, width_ratios=[3, 2])
    axes, size = figure.add_subplot(grid[:, 0]), min(9, 80 / tower.q + 1)
    groups = [(orbit, COLOURS[i] if i < rings else GREY, "o") for i, orbit in enumerate(orbits)]
    if tower.splits(np.zeros(1, int))[0]:
        groups.append((tower.fibres(np.zeros(1, int))[0], "black", "x"))
    for points, colour, marker in reversed(groups):
        heights = points[:, 1] if tower.e > 1 else 0 * points[:, 0]
        (drawn,) = axes.plot(points[:, 0], heights, marker, color=colour, markersize=size)
        if marker == "x":
            figure.legend(
                [drawn], ["not used for folding"], loc="outside lower left", frameon=False
            )
    axes.set(xlabel=f"label of ${tower.variables[0]}$", ylabel="label of $x_2$" * (tower.e > 1))
    whole_ticks(axes.xaxis, axes.yaxis)
    if tower.e == 1:
        axes.set_yticks([])
    for i in range(rings):
        labelled = 1 < len(orbits[i]) <= _MOST_LABELLED
        _orbit_as_a_ring(figure.add_subplot(grid[i, 1]), orbits[i].tolist(), COLOURS[i], labelled)
    return figure


def _spread(most: int) -> list[int]:
    """Up to five numbers from 1 to `most`, about evenly on a logarithmic scale."""
    return sorted({round(most ** (i / 4)) for i in range(5)})


def plot_windows(code: EvaluationCode) -> Figure:
    """The folded decoder's radius against the rate: for the code's $m$ and several $s$, and for
    several $m$ with the best $s$. The codes are whole spaces $L(lP_∞)$ on about as many places as
    this one."""
    tower, g = _folded(code, "windows").tower, code.genus
    if code.m == 1:
        raise InputError("The figure windows needs a folded code; give one with m above 1.")
    if code.m > tower.automorphism_order:
        raise InputError("The figure windows needs columns that step by σ, and these cannot.")
    figure, (left, right) = new_figure(name_of(tower), height=3.9, ncols=2, sharey=True)
    dimension = WeierstrassSemigroup(tower).count_up_to

    def draw(axes: Any, m: int, s: int | None, colour: str) -> None:
        N = min(code.N * code.m // m, tower.automorphism.most_columns(m)) if m != code.m else code.N
        orders = sorted({(N * m - 1) * i // _RATES for i in range(_RATES + 1)})
        sizes = [(N, m, l - 2 * g + 1, g) for l in orders]
        found = [parameters_at(*x, s, N) if s else best_parameters(*x, N) for x in sizes]
        rates, fractions = [dimension(l) / (N * m) for l in orders], [x.radius / N for x in found]
        axes.plot(rates, fractions, color=colour, label=f"s = {s}" if s else f"m = {m}")

    colours = [colour for colour in COLOURS if colour != ORANGE]
    for s, colour in zip(_spread(max(code.m // 2, 2)), colours, strict=False):
        draw(left, code.m, s, colour)
    for m, colour in zip(_spread(code.m), colours, strict=False):
        draw(right, m, None, colour)
    R = np.linspace(0, 1, _RATES + 1) ** 2
    for axes, title in ((left, f"m = {code.m}"), (right, "the best s for each rate")):
        axes.plot(R, 1 - R, ":", color="black", label="1 − R")
        axes.plot(R, 1 - np.sqrt(R), "--", color=ORANGE, linewidth=1, label="1 − √R")
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="rate R", title=title)
        axes.legend(frameon=False, fontsize=8)
    left.set(ylabel="fraction of columns corrected")
    return figure
