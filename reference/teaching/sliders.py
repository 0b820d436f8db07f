"""Sliders for s and m, which need neither a running Python nor a network."""

from __future__ import annotations

from dataclasses import dataclass

from reference.decoding.radius import parameters_at
from reference.errors import InputError
from reference.formats import pages
from reference.teaching.canvas import BLUE, GREY, ORANGE, name_of
from reference.teaching.drawings import frame, svg, text
from reference.towers.curve import Curve, checked_curve

_FOLDINGS, _WIDEST_WINDOW, _RATES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64), 10, 40
_LEFT, _TOP, _SIDE = 46, 12, 280
# Every position of the sliders is drawn beforehand, so this only shows one and hides the others.
_ON_INPUT = (
    "const v = n => this.querySelector(`input[name=${n}]`).value;"
    "for (const g of this.querySelectorAll('g[data-at]'))"
    " g.style.display = g.dataset.at == `${v('m')} ${v('s')}` ? '' : 'none'"
)


@dataclass(frozen=True)
class Sliders:
    """A figure with sliders. A notebook shows it, and `html` gives it as a page."""

    content: str

    def _repr_html_(self) -> str:
        return pages.fragment(self.content, "Run this cell to get the sliders.")

    def html(self) -> str:
        """A self-contained page."""
        return pages.page("The radius for each m and s", [self.content])

    def __repr__(self) -> str:
        return "<Sliders for m and s: show them in a notebook, or save .html()>"


def _curve(points: list[tuple[float, float]], colour: str, style: str = "") -> str:
    pixels = " ".join(f"{_LEFT + x * _SIDE:.0f},{_TOP + (1 - y) * _SIDE:.0f}" for x, y in points)
    return f'<polyline points="{pixels}" fill="none" stroke="{colour}" {style}/>'


def _axes(tower: Curve) -> list[str]:
    rates, right = [(i / _RATES) ** 2 for i in range(_RATES + 1)], _LEFT + _SIDE
    parts = [
        _curve([(0, 1), (0, 0), (1, 0)], "currentColor"),
        text(_LEFT + _SIDE / 2, _TOP + _SIDE + 32, f"rate R ({name_of(tower)})"),
        f'<g transform="rotate(-90)">{text(-_TOP - _SIDE / 2, 8, "fraction corrected")}</g>',
    ]
    for tick in (0, 0.5, 1):
        parts.append(text(_LEFT + tick * _SIDE, _TOP + _SIDE + 12, tick))
        parts.append(text(_LEFT - 5, _TOP + (1 - tick) * _SIDE, tick, "end"))
    for row, (name, colour, dashes, fractions) in enumerate(
        [
            ("1 − R", "currentColor", "2 3", [1 - R for R in rates]),
            ("1 − √R", ORANGE, "6 3", [1 - R**0.5 for R in rates]),
            ("(1 − R)/2", GREY, "6 3", [(1 - R) / 2 for R in rates]),
        ]
    ):
        style, y = f'stroke-dasharray="{dashes}" stroke-width="1.5"', 0.96 - 0.07 * row
        parts.append(_curve(list(zip(rates, fractions, strict=True)), colour, style))
        parts.append(_curve([(0.62, y), (0.72, y)], colour, style))
        parts.append(text(right - 72, _TOP + (1 - y) * _SIDE, name, "start"))
    return parts


def _position(tower: Curve, m: int, s: int) -> list[str]:
    """The folded decoder's curve, and one column with its first window."""
    x, words = _LEFT + _SIDE + 70, [f"m = {m}, s = {s}"]
    cell = min(_SIDE / m, 24)
    parts = [
        _curve(
            [(1.1, 1), (1.1, 1 - m * cell / _SIDE)],
            GREY,
            f'stroke-width="24" stroke-opacity=".4" stroke-dasharray="{cell - 1:g} 1"',
        )
    ]
    if s > m:
        words.append("A window must fit its column.")
    else:
        N, g = tower.automorphism.most_columns(m), tower.genus
        # The whole of L(lP∞) with dimension k has l = k + g − 1 or less.
        dimensions = [max(N * m * i // _RATES, 1) for i in range(_RATES + 1)]
        fractions = [max(parameters_at(N, m, k - g, g, s, N).radius, 0) / N for k in dimensions]
        points = [(k / (N * m), y) for k, y in zip(dimensions, fractions, strict=True)]
        parts.append(_curve(points, BLUE, 'stroke-width="3"'))
        parts.append(frame(_LEFT + 1.1 * _SIDE - 15, _TOP - 1, 30, s * cell + 1, BLUE))
        words.append(f"windows in a column: {m - s + 1}")
        words += [f"at R = 1/{n} it corrects {fractions[_RATES // n]:.0%}" for n in (10, 4, 2)]
    return parts + [text(x, _TOP + 12 + 22 * i, line, "start") for i, line in enumerate(words)]


def radius_sliders(tower: Curve) -> Sliders:
    """The folded decoder's radius against the rate on this tower, with sliders for $m$ and $s$."""
    foldings = [m for m in _FOLDINGS if m <= checked_curve(tower).automorphism_order]
    if len(foldings) < 2:
        raise InputError(f"On {tower!r} a column has only one place; take a larger field.")
    windows = range(1, min(_WIDEST_WINDOW, foldings[-1]) + 1)
    first = min(len(foldings) - 1, _FOLDINGS.index(16)), min(windows[-1], 3)
    groups = [
        f'<g data-at="{i} {s}" style="{"display: none" * ((i, s) != first)}">'
        f"{''.join(_position(tower, m, s))}</g>"
        for i, m in enumerate(foldings)
        for s in windows
    ]
    ranges = {"m": (0, len(foldings) - 1, first[0]), "s": (1, windows[-1], first[1])}
    inputs = "".join(
        f'<label style="margin-right: 2em">{name} <input type="range" name="{name}" min="{low}" '
        f'max="{high}" value="{value}" autocomplete="off" style="vertical-align: middle"></label>'
        for name, (low, high, value) in ranges.items()
    )
    drawing = svg(
        _LEFT + _SIDE + 310, _TOP + _SIDE + 46, [*_axes(tower), *groups], "Radius against rate"
    )
    return Sliders(f'<div oninput="{_ON_INPUT}"><p>{inputs}</p>{drawing}</div>')
