"""The figure of length, rate and corrected fraction over one field."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure

COLOURS = ("#0072b2", "#d55e00", "#009e73")
MARKERS = {"Reed": "o", "gs": "^", "Herm": "s"}


def draw(runs: list[dict[str, Any]]) -> Figure:
    """One mark for each decoding: its length, and the fraction of its columns that were wrong."""
    figure = Figure(figsize=(7.2, 4.6), layout="constrained")
    axes = figure.subplots()
    denominators = sorted({round(1 / run["rate"]) for run in runs}, reverse=True)
    for n, colour in zip(denominators, COLOURS, strict=False):
        axes.axhline(1 - n**-0.5, color=colour, linestyle=":", linewidth=1)
        axes.text(500, 1 - n**-0.5 + 0.008, f"1 − √R at rate 1/{n}", color=colour, fontsize=9)
        for start, marker in MARKERS.items():
            chosen = [
                x for x in runs if round(1 / x["rate"]) == n and x["family"].startswith(start)
            ]
            points = [x["symbols"] for x in chosen], [x["fraction"] for x in chosen]
            axes.semilogx(*points, marker=marker, color=colour, linewidth=1)
    names = ("Reed–Solomon", "Garcia–Stichtenoth, levels 2 and 3", "Hermitian, levels 2 and 3")
    for name, marker in zip(names, MARKERS.values(), strict=True):
        axes.plot([], [], marker, color="black", label=name)
    axes.set(xlim=(120, 10**5), ylim=(0, 0.8), title="One field, GF(256), and ever longer codes")
    axes.set(xlabel="length in symbols", ylabel="fraction of columns corrected")
    axes.legend(frameon=False, loc="lower left")
    return figure
