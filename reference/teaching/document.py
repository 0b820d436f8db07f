"""An explanation as steps of paragraphs, formulas and tables, for a terminal or a browser."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from reference.formats import pages

_WIDTH = 80


@dataclass(frozen=True)
class Table:
    """A header and rows of short cells."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Formulas:
    """Lines that are set apart from the text."""

    lines: Sequence[str]


Block = str | Table | Formulas


@dataclass(frozen=True)
class Step:
    """One stage, and where the paper has it."""

    title: str
    source: str
    blocks: Sequence[Block]


def _as_text(block: Block) -> str:
    if isinstance(block, str):
        return textwrap.fill(block, _WIDTH)
    if isinstance(block, Formulas):
        lines = list(block.lines)
    else:
        cells = [[str(cell) for cell in row] for row in [block.header, *block.rows]]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    wrap = textwrap.TextWrapper(_WIDTH, initial_indent="  ", subsequent_indent="      ")
    return "\n".join(map(wrap.fill, lines))


def _as_html(block: Block) -> str:
    if isinstance(block, str):
        return pages.element("p", block)
    if isinstance(block, Formulas):
        return pages.element("pre", "\n".join(block.lines))
    return pages.table(block.header, block.rows)


@dataclass(frozen=True)
class Explanation:
    """`str` gives text for 80 columns, and `html` a page that works offline."""

    title: str
    steps: Sequence[Step]

    def __str__(self) -> str:
        parts = [self.title]
        for number, step in enumerate(self.steps, start=1):
            heading = f"{number}. {step.title} ({step.source})"
            parts += [f"{heading}\n{'-' * len(heading)}", *map(_as_text, step.blocks)]
        return "\n\n".join(parts)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return "\n".join(
            f"<section>{pages.element('h3', f'{number}. {step.title} ({step.source})')}"
            f"{''.join(map(_as_html, step.blocks))}</section>"
            for number, step in enumerate(self.steps, start=1)
        )

    def html(self) -> str:
        """A self-contained page."""
        return pages.page(self.title, [self._repr_html_()])
