"""One lenient parser for JSON, CSV, Python literals and printed matrices.

It finds the nesting and the cells, and leaves their meaning to its callers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from reference import limits
from reference.errors import InputError, shown

_DEEPEST = 8
_MOST_CELLS = 4 * limits.LENGTH
_CLOSERS = {"[": "]", "(": ")", "{": "}"}

_WRAPPER = r"(?<![\w.])(?:np\.|numpy\.)?(?:array|[Mm]atrix|vector|GF|u?int\d+|float\d+)(?=\()"
_KEYWORD = r"\b(?:dtype|order|shape)=(?:\([\d, ]*\)|[\w.^]+)"
_ASSIGNMENT = r"^[ \t]*[A-Za-z_]\w*[ \t]*:?=[ \t]*(?=[\[({]|$|" + _WRAPPER + ")"
DECORATION = re.compile(f"{_WRAPPER}|{_KEYWORD}|{_ASSIGNMENT}", re.MULTILINE)

_PIECE = r"""[^\s,;:=|()\[\]{}"'+*^]+"""
BARE = re.compile(rf"\+?{_PIECE}(?:(?: *(?:\*\*|[+*^]) *| +- +){_PIECE})*")
_QUOTED = r""""[^"\n]*"|'[^'\n]*'"""
_COMMENT = re.compile(rf"({_QUOTED})|(?:#|//|```|(?<!\S)%).*")
_TOKEN = re.compile(
    rf"(?P<wrapper>{_WRAPPER}\()|(?P<skip>{_KEYWORD}|{_ASSIGNMENT})|(?P<quoted>{_QUOTED})"
    rf"|(?P<bare>{BARE.pattern})|(?P<mark>[^ \t,|])",
    re.MULTILINE,
)


@dataclass(frozen=True, slots=True)
class Cell:
    """A number, a name or a field element as it was written, and where."""

    text: str
    line: int
    column: int


@dataclass(slots=True)
class Group:
    """A list, a row, or a table of keys and values in turn."""

    opener: str
    line: int
    column: int
    items: list[Node] = field(default_factory=list)


Node: TypeAlias = Cell | Group


def fault(node: Node, problem: str) -> InputError:
    """A refusal that names the place in the file."""
    return InputError(f"line {node.line}, character {node.column}: {problem}.")


def without_comments(text: str) -> list[str]:
    """The lines, without comments (#, %, //, /* */) and with decimal commas made points."""
    text = re.sub(r"/\*.*?(?:\*/|\Z)", lambda m: "\n" * m[0].count("\n"), text, flags=re.DOTALL)
    lines = _COMMENT.sub(lambda match: match[1] or "", text).split("\n")
    return [_decimal_points(line) for line in lines]


def _decimal_points(line: str) -> str:
    if re.search(r"\d[;\t]", line) and not re.search(
        r"[\[({]|,(?!0+(?:[eE]\+?\d+)?\s*([;\t]|$))", line
    ):
        return line.replace(",", ".")
    return line


def parse(lines: list[str]) -> list[Group]:
    """One group for each line that has something on it; brackets may span lines."""
    rows: list[Group] = []
    stack: list[Group] = []
    count = 0
    for number, line in enumerate(lines, start=1):
        if not stack:
            stack.append(Group("line", number, 1))
        for token in _TOKEN.finditer(line):
            count += 1
            if count > _MOST_CELLS:
                limits.require(count, _MOST_CELLS, "The file has at least {} entries", "split it")
            _take(stack, token.lastgroup, Cell(token[0], number, token.start() + 1))
        if len(stack) == 1 and (row := stack.pop()).items:
            rows.append(row)
    if len(stack) > 1:
        raise fault(stack[-1], "this bracket is never closed; the file may be cut short")
    return rows


def _take(stack: list[Group], kind: str | None, token: Cell) -> None:
    text, top = token.text, stack[-1]
    if kind == "bare":
        top.items.append(token)
    elif kind == "quoted":
        if text[1:-1].strip():
            top.items.append(Cell(text[1:-1].strip(), token.line, token.column))
    elif kind == "wrapper" or text in _CLOSERS:
        if len(stack) > _DEEPEST:
            raise fault(token, "the brackets are nested too deeply")
        stack.append(Group(text, token.line, token.column))
    elif text in _CLOSERS.values():
        if _CLOSERS.get(top.opener[-1]) != text:
            raise fault(token, f"this {text} closes nothing")
        stack.pop()
        stack[-1].items.append(_closed(top))
    elif text == ";" and top.opener == "[":
        top.items.append(token)
    elif kind == "mark" and text not in ";:=" and not text.isspace():
        raise fault(token, f"{shown(text)} does not belong here")


def _closed(group: Group) -> Node:
    if len(group.opener) > 1 and group.items:
        # array([...]) and matrix(GF(16), [...]) stand for their last argument.
        return group.items[-1]
    if not any(isinstance(item, Cell) and item.text == ";" for item in group.items):
        return group
    rows: list[list[Node]] = [[]]
    for item in group.items:
        if isinstance(item, Cell) and item.text == ";":
            rows.append([])
        else:
            rows[-1].append(item)
    group.items = [Group("[", row[0].line, row[0].column, row) for row in rows if row]
    return group


def lone(row: Group) -> Node:
    """The only thing on a row, or the row itself if it has several."""
    return row.items[0] if len(row.items) == 1 else row


def pairs(table: Group) -> list[tuple[Cell, Node]]:
    """The keys and values of a table in braces."""
    found = []
    for i in range(0, len(table.items), 2):
        key = table.items[i]
        if not isinstance(key, Cell) or i + 1 == len(table.items):
            raise fault(key, "every key needs exactly one value")
        found.append((key, table.items[i + 1]))
    return found


def cells(node: Node) -> Iterator[Cell]:
    """Every cell, in reading order."""
    if isinstance(node, Cell):
        yield node
    else:
        for item in node.items:
            yield from cells(item)


def by_line(nodes: list[Node]) -> list[Node]:
    """One group for the nodes of each line."""
    lines: dict[int, Group] = {}
    for node in nodes:
        lines.setdefault(node.line, Group("line", node.line, node.column)).items.append(node)
    return list(lines.values())
