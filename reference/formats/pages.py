"""Self-contained HTML pages: no script, no font and no image is fetched."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

_STYLE = """
:root { color-scheme: light dark; --line: #8884; --tint: #8881; }
body { font: 16px/1.5 Georgia, serif; max-width: 54rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, h3, th, .tag, summary { font-family: system-ui, sans-serif; }
section { border-top: 1px solid var(--line); margin-top: 1.5rem; }
p, td { overflow-wrap: break-word; }
pre { white-space: pre-wrap; background: var(--tint); padding: .6rem; font-size: .85rem; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; margin: .6rem 0; }
th, td { border-bottom: 1px solid var(--line); padding: .2rem .6rem; text-align: left;
  vertical-align: top; }
.tag { font-size: .75rem; font-weight: 600; padding: .1rem .5rem; border-radius: 1rem;
  color: white; background: #456; white-space: nowrap; vertical-align: middle; }
.holds { background: #17703a; } .erratum { background: #955a00; } .failed { background: #b3261e; }
nav a { display: inline-block; margin: .15rem .1rem; text-decoration: none; }
"""


def element(name: str, text: object, kind: str = "") -> str:
    """An element around text, which is escaped."""
    attribute = f' class="{escape(kind)}"' if kind else ""
    return f"<{name}{attribute}>{escape(str(text))}</{name}>"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table of text."""
    head = "".join(element("th", cell) for cell in header)
    body = "".join(f"<tr>{''.join(element('td', cell) for cell in row)}</tr>" for row in rows)
    return f'<div class="table"><table><tr>{head}</tr>{body}</table></div>'


def page(title: str, parts: Iterable[str]) -> str:
    """A whole document, from its title as text and its parts as HTML."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{element('title', title)}<style>{_STYLE}</style></head>\n"
        f"<body>{element('h1', title)}\n" + "\n".join(parts) + "\n</body></html>\n"
    )
