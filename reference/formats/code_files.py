"""Code files: JSON or a Python table, lines of key and value, or a header above a row."""

from __future__ import annotations

import csv
import re
from itertools import compress
from typing import Any

from reference.codes.base import Code, checked_code
from reference.errors import InputError
from reference.fields.field import FiniteField
from reference.formats import syntax
from reference.formats.descriptions import (
    CODE_KEYS,
    PAPER_KEYS,
    PRECODE_KEYS,
    TOWER_KEYS,
    code_from_description,
    meant,
    unknown_key,
)
from reference.formats.dialects import plain_lines
from reference.formats.divisors import printed_terms
from reference.formats.elements import is_nothing, labels_in, looks_like_element
from reference.formats.files import Source, naming, read_text
from reference.formats.numbers import whole_number
from reference.formats.output import write_json
from reference.formats.syntax import Cell, Group, Node, fault
from reference.linear.columns import COLUMNS
from reference.riemann_roch.divisors.divisor import INFINITY
from reference.towers import tower_named

_FLAT_KEYS = (*CODE_KEYS, *PRECODE_KEYS, *(f"precode.{key}" for key in PRECODE_KEYS))
_LIST_KEYS = ("places", "multipliers", "generator", "divisor")
_WORDS = ("all", "systematic", "true", *COLUMNS)
_FORMULA = re.compile(
    r""" "[^"\n]*" | '[^'\n]*' | (?<=^curve[ =:]) [ =:]*+ [^"'\n#]+ """, re.VERBOSE | re.MULTILINE
)
_ASSIGNED_KEY = re.compile(rf"^(\s*(?:{'|'.join(CODE_KEYS)})\s*)=(?!\s*(?:\{{\W*tower|$))")
_MOST_BYTES = 2**17
_Entries = list[tuple[Cell, Node]]


def read_code(source: Source) -> Code:
    """The code that a file describes. Give its name, an open file, or "-" for standard input."""
    description = read_description(source)
    with naming(source):
        return code_from_description(description)


def read_description(source: Source) -> dict[str, Any]:
    """The keys and values of a code file, whether or not they make a code."""
    with naming(source):
        text = read_text(source)
        if len(text) > _MOST_BYTES and not any(key in text for key in _LIST_KEYS):
            raise InputError("This file is far too long to be a code file; check its name.")
        text, formulas = _without_formulas(text)
        table = _table(_entries(plain_lines(text)))
        for cell in (cell for node in table.values() for cell in syntax.cells(node)):
            cell.text = formulas.get(cell.text, cell.text)
        # These hold elements, which may be polynomials in a and so need the field to be read.
        later = {key: table.pop(key) for key in ("gamma", "pole", *_LIST_KEYS) if key in table}
        description = {key: _value(key, node) for key, node in table.items()}
        precode = {key: description.pop(key) for key in PRECODE_KEYS if key in description}
        if later and (field := _field_of(description)):
            description |= {key: _elements(field, key, node) for key, node in later.items()}
        elif "generator" in later:
            # It cannot be read without a field, but it decides which key is said to be missing.
            description["generator"] = []
        return description | ({"precode": precode} if precode else {})


def _without_formulas(text: str) -> tuple[str, dict[str, str]]:
    """The text with a name for each equation or printed divisor, which no dialect may rewrite."""
    formulas: dict[str, str] = {}

    def named(found: re.Match[str]) -> str:
        formula = found[0].strip("\"' =:")
        if not re.search(r"(?<![a-z0])[xy]+(?![a-z])|P[∞(]|P\\u221e|Pinf", formula):
            return found[0]
        formulas[name := f"formula^{len(formulas)}"] = _unescaped(formula)
        return f' "{name}"'

    return _FORMULA.sub(named, text) if re.search("curve|divisor", text) else text, formulas


def _unescaped(text: str) -> str:
    return re.sub(r"\\u([0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), text)


def _field_of(description: dict[str, Any]) -> FiniteField | None:
    if "q" in description and ("curve" in description or "tower" not in description):
        return FiniteField(description["q"], description.get("modulus"))
    given = {key: description[key] for key in TOWER_KEYS if key in description}
    return tower_named(**given).field if "tower" in given else None


def write_code(target: Source, code: Code) -> None:
    """Write a code file whole or not at all. "-" is standard output."""
    description = checked_code(code).description()
    write_json(target, description)


def _is_title(line: str) -> bool:
    """Whether a line above the data is text. What might be a misspelt entry is not."""
    words = syntax.texts(line)
    if re.match(r"\s*(\w+\s*=\s*)?(\{|[\[(]\s*([\[(]|$))", line):
        return False
    if not words or sum(word.lower() in (*_FLAT_KEYS, "n") for word in words) > len(words) // 2:
        return not words
    if re.match(r"\s*\w+(?:[\[(]| \d\d?:\d\d)", line) and words[0] not in _FLAT_KEYS:
        return True
    if words[1:] in ([word] for word in _WORDS):
        return False
    numbers = [word[0].isdigit() for word in words] == [False] + [True] * max(len(words) - 1, 1)
    if words[0] in CODE_KEYS and words[0] not in PAPER_KEYS:
        # These keys are ordinary words too, so what follows decides.
        return not all(
            looks_like_element(x) or x.lower() in (*_FLAT_KEYS, *_WORDS) for x in words[1:2]
        )
    if words[0] in _FLAT_KEYS or (numbers and re.search(r"[=:,;\t]", line)):
        return False
    short_keys = set(_FLAT_KEYS) - set(CODE_KEYS) | set(PAPER_KEYS)
    return not (
        meant(words[0], _FLAT_KEYS if numbers else short_keys) and (numbers or len(words) == 2)
    )


def _entries(lines: list[str]) -> _Entries:
    first = next((i for i, line in enumerate(lines) if not _is_title(line)), None)
    # Words above a table in braces are a title, even if they are close to a key.
    table = next((i for i, line in enumerate(lines) if line.startswith("{")), 0)
    above = " ".join(lines[:table])
    if table and not re.search("[=:,]", above) and not set(above.split()) & set(PAPER_KEYS):
        first = table
    if first is None:
        raise InputError(
            'Found no code; write one like {"tower": "rs", "q": 257, "m": 16, "k": 64}.'
        )
    # Among lines of key and value, one more of that shape is an entry, whatever its key.
    if not lines[first].lstrip().startswith("{") and len(syntax.texts(lines[first])) == 2:
        for i, line in enumerate(lines[:first]):
            entry = re.fullmatch(r"([^=:,;\t]+)([=:,;\t])(.+)", line.strip())
            if (
                entry
                and entry[1] != "sep"
                and (entry[2] == "=" or re.search(r"\^|^\W*\d+\W*$", entry[3]))
            ):
                raise fault(Cell(line, i + 1, 1), unknown_key(entry[1].strip(), CODE_KEYS))
    # The parser takes `name =` before a bracket for a variable's name, and would skip it.
    lines = [""] * first + [_ASSIGNED_KEY.sub(r"\1:", line) for line in lines[first:]]
    rows = syntax.parse(lines)
    if isinstance(rows[0], Group) and rows[0].opener == "{":
        if len(rows) > 1:
            raise fault(rows[1], "a code file holds one table, but more follows it")
        return syntax.pairs(rows[0])
    if len(rows) == 1 and isinstance(rows[0], Group) and rows[0].opener != "line":
        rows = rows[0].items
    cells: list[list[Node]] = [row.items if isinstance(row, Group) else [row] for row in rows]
    if len(cells) == 1 and isinstance(rows[0], Group):
        return syntax.pairs(rows[0])
    if len(cells) == 2 and len(cells[0]) > 2:
        return _header_and_row(cells[0], cells[1], lines)
    return [_entry(row) for row in cells if row]


def _entry(row: list[Node]) -> tuple[Cell, Node]:
    if not isinstance(row[0], Cell):
        raise fault(row[0], "expected a key, but found a list")
    if len(row) == 1:
        return row[0], Cell("null", row[0].line, row[0].column)
    return row[0], syntax.lone(Group("line", row[1].line, row[1].column, row[1:]))


def _header_and_row(header: list[Node], row: list[Node], lines: list[str]) -> _Entries:
    delimiter = re.search(r"[,;\t]", lines[header[0].line - 1])
    if len(row) != len(header) and row and delimiter:
        # Empty cells, or a modulus with spaces in it: only the delimiter can tell.
        try:
            texts = next(csv.reader([lines[row[0].line - 1]], delimiter=delimiter[0]))
        except csv.Error as error:
            raise fault(row[0], f"this row cannot be read ({error})") from None
        row = [Cell(text.strip() or "null", row[0].line, 1) for text in texts]
    if len(row) != len(header):
        raise fault(header[0], f"{len(header)} keys stand above {len(row)} values")
    return [_entry([key, value]) for key, value in zip(header, row, strict=True)]


def _reparsed(node: Node) -> Node:
    """A list or a table that a spreadsheet holds as the text of one cell."""
    if isinstance(node, Group):
        return node
    rows = syntax.parse([""] * (node.line - 1) + [node.text])
    return rows[0] if rows else node


def _table(entries: _Entries) -> dict[str, Node]:
    """All entries in one table, with those of the precode among them."""
    flat: _Entries = []
    for key, value in entries:
        if key.text not in _FLAT_KEYS:
            raise fault(key, unknown_key(key.text, CODE_KEYS))
        if key.text != "precode":
            flat.append((key, value))
        elif not is_nothing(value):
            flat += _precode_entries(_reparsed(value))
    table: dict[str, Node] = {}
    for key, value in flat:
        name = key.text.removeprefix("precode.")
        if name in table:
            raise fault(key, f'the key "{name}" is given twice')
        table[name] = value
    return {name: value for name, value in table.items() if not is_nothing(value)}


def _precode_entries(node: Node) -> _Entries:
    if not isinstance(node, Group) or not node.items:
        raise fault(node, "a precode is a table with the keys kind, period, tag and seed")
    nested = [item.items for item in node.items if isinstance(item, Group) and item.items]
    entries = list(map(_entry, nested)) if len(nested) == len(node.items) else syntax.pairs(node)
    for key, _ in entries:
        if key.text not in PRECODE_KEYS:
            raise fault(key, unknown_key(key.text, PRECODE_KEYS))
    return entries


def _value(key: str, node: Node) -> Any:
    if key in ("tower", "kind") or (key == "columns" and not _is_a_number(node)):
        if not isinstance(node, Cell):
            raise fault(node, f"{key} is one name, not a list")
        return node.text.lower()
    if key in ("curve", "automorphism"):
        texts = [cell.text for cell in syntax.cells(node)]
        if key == "curve" and len(texts) != 1:
            raise fault(node, "put the equation in quotes")
        return texts[0] if key == "curve" else texts
    if key == "dual":
        if not isinstance(node, Cell) or node.text.lower() not in ("true", "false"):
            raise fault(node, "dual is true or false")
        return node.text.lower() == "true"
    if key != "modulus":
        return whole_number(node, f"a whole number for {key}")
    node = _reparsed(node)
    if not isinstance(node, Group):
        raise fault(node, "modulus is a list of coefficients, constant first")
    return [whole_number(item) for item in node.items]


def _is_a_number(node: Node) -> bool:
    return isinstance(node, Cell) and node.text.isdigit()


def _elements(field: FiniteField, key: str, node: Node) -> Any:
    """γ, or nested lists of elements, or a word such as "all" for the code to judge."""
    if key == "gamma":
        if not isinstance(node, Cell):
            raise fault(node, "gamma is one element, not a list")
        return labels_in(field, node)
    if key == "divisor" and isinstance(node, Cell) and not node.text.startswith("["):
        return printed_terms(node.text, field)
    node = _reparsed(node)
    if isinstance(node, Cell) and not looks_like_element(node.text):
        return node.text.lower()
    if key == "divisor":
        return [_term(field, pair) for pair in syntax.items(node)]
    if key != "places":
        return labels_in(field, node)
    entries = syntax.items(node)
    is_finite = [not _is_infinity(entry) for entry in entries]
    finite = Group("[", node.line, node.column, list(compress(entries, is_finite)))
    labels = iter(labels_in(field, finite))
    return [next(labels) if is_place else INFINITY for is_place in is_finite]


def _is_infinity(node: Node) -> bool:
    return isinstance(node, Cell) and node.text.lower() == INFINITY


def _term(field: FiniteField, pair: Node) -> list[Any]:
    if len(parts := syntax.items(pair)) != 2:
        raise fault(pair, 'a divisor lists pairs like ["infinity", 7] and [[1, 2], -2]')
    place = INFINITY if _is_infinity(parts[0]) else labels_in(field, parts[0])
    return [place, whole_number(parts[1], "a coefficient")]
