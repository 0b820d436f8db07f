"""Messages, words and candidate lists, from files in any of the usual layouts."""

from __future__ import annotations

from typing import Any

from reference.codes.base import Code, checked_code
from reference.errors import InputError
from reference.fields.field import FiniteField
from reference.formats import syntax
from reference.formats.elements import is_nothing, labels_in
from reference.formats.files import Source
from reference.formats.syntax import Cell, Group, Node, fault, items, row_of
from reference.formats.tables import Expected, Table, counts_off, table_in

Column = list[int]
Word = list[Column | None]
Candidates = list[list[Column] | None]


def read_message(
    source: Source, code: Code, *, hex: bool = False, bytes: bool = False
) -> list[int]:
    """A message for `code`: one row, one column, or lines in reading order.

    With `hex` the labels are hexadecimal, and with `bytes` the file holds them as raw bytes.
    """
    length = checked_code(code).message_length
    with table_in(source, Expected(code.q, ("message",), length), hex=hex, bytes=bytes) as table:
        rows = list(map(items, table.rows(length, 1)))
        if len(rows) == 2 and sum(map(len, rows)) > length:
            rows = list(map(items, table.rows(1, length)))
        symbols = [item for row in rows for item in row]
        message = _labels(code.field, [symbols])[0]
        if len(message) != length:
            raise InputError(f"A message of this code has {length} labels, not {len(message)}.")
        if not table.is_lines and len(rows) > 1 and any(len(row) > 1 for row in rows):
            raise fault(table.content, "a message is one list of labels, not a matrix")
        return message


def read_word(
    source: Source,
    code: Code,
    *,
    transposed: bool = False,
    hex: bool = False,
    bytes: bool = False,
) -> Word:
    """A word for `code`: $N$ rows of $m$ labels, or None. If `transposed`, the file has $m$ rows of
    $N$.

    With `hex` the labels are hexadecimal, and with `bytes` the file holds them as raw bytes.
    """
    expected = _expected(code, ("word", "codeword"))
    with table_in(source, expected, hex=hex, bytes=bytes) as table:
        return _columns(code, _rows_of_word(code, table, transposed, hex))


def read_candidates(
    source: Source,
    code: Code,
    *,
    transposed: bool = False,
    hex: bool = False,
    bytes: bool = False,
) -> Candidates:
    """The input of list recovery. A plain word is read as one candidate for each column."""
    expected = _expected(code, ("candidates", "word", "codeword"))
    with table_in(source, expected, hex=hex, bytes=bytes) as table:
        if table.key != "candidates":
            word = _columns(code, _rows_of_word(code, table, transposed, hex))
            return [None if column is None else [column] for column in word]
        entries = list(map(items, table.content.items))
        if len(entries) != code.N:
            raise fault(table.content, f"expected N = {code.N} entries, not {len(entries)}")
        columns = iter(_columns(code, [node for entry in entries for node in entry]))
        return [list(filter(None, [next(columns) for _ in entry])) or None for entry in entries]


def _expected(code: Code, keys: tuple[str, ...]) -> Expected:
    code = checked_code(code)
    # With more candidates for a column than this, no algebraic decoder has a radius left.
    most = max(code.m + 1, code.N * code.m // code.message_length)
    return Expected(code.q, keys, code.N * code.m, most)


def _rows_of_word(code: Code, table: Table, transposed: bool, hex: bool) -> list[Node]:
    """One node for each of the N columns."""
    N, m = code.N, code.m
    height, width = (m, N) if transposed else (N, m)
    rows = table.rows(height, width)
    if table.is_flat and len(rows) != height:
        # No inner brackets: the lines are the rows, as in an Octave literal.
        rows = syntax.by_line(rows)
    if m > 1 and len(rows) == width != height and all(len(items(row)) == height for row in rows):
        remedy = "leave out" if transposed else "give"
        raise InputError(
            f"This is {width} rows of {height}, the transpose of what is expected; "
            f"{remedy} --transposed."
        )
    # Where lines mean nothing, the symbols are simply in reading order.
    is_wrapped = table.is_flat and table.content.is_wrapped
    if m == 1 or len(rows) == 1 or is_wrapped or (hex and len(rows) != height):
        rows = _in_reading_order(table, height, width) or rows
    if transposed:
        if len(rows) != m or any(len(items(row)) != N for row in rows):
            raise InputError(f"A transposed word of this code is {m} rows of {N} labels.")
        rows = [row_of(list(column)) for column in zip(*map(items, rows), strict=True)]
    if len(rows) != N:
        _columns(code, rows)
        raise InputError(
            f"A word of this code has N = {N} columns, one to a row with null for an erased "
            f"one, but this has {len(rows)}."
        )
    return rows


def _in_reading_order(table: Table, height: int, width: int) -> list[Node] | None:
    """Rows of this size from the symbols of one list, or of lines of any length."""
    rows = list(map(items, table.rows(1, height * width)))
    symbols = [item for row in rows for item in row]
    in_order = table.is_lines or len(rows) == 1 or all(len(row) == 1 for row in rows)
    # An index beside each symbol is not a word of twice the length.
    in_pairs = len(rows) > 1 and {len(row) for row in rows} == {2}
    if len(symbols) != height * width or (in_pairs and counts_off([row[0] for row in rows])):
        return None
    if not in_order:
        return None
    return symbols if width == 1 else syntax.in_rows(symbols, width)


def _columns(code: Code, nodes: list[Node]) -> Word:
    """The labels of each column, or None if it is erased."""
    is_erased = [bool(items(node)) and all(map(is_nothing, items(node))) for node in nodes]
    present = [node for node, erased in zip(nodes, is_erased, strict=True) if not erased]
    for node in present:
        for item in filter(is_nothing, items(node)):
            raise fault(item, "only a whole column can be erased; write null for all of it")
    columns = _labels(code.field, list(map(items, present)))
    for node, column in zip(present, columns, strict=True):
        if len(column) != code.m:
            raise fault(node, f"a column of this code has m = {code.m} labels, not {len(column)}")
    _require_no_marker(code.field.p, present)
    rest = iter(columns)
    return [None if erased else next(rest) for erased in is_erased]


def _require_no_marker(p: int, columns: list[Node]) -> None:
    """Who writes −1 for p − 1 writes no residue above p/2. Beside those it may be an erasure."""
    texts = [{cell.text for cell in syntax.cells(column)} for column in columns]
    if {"-1"} in texts and any(x.isdigit() and 2 * int(x) > p for x in set().union(*texts)):
        column = columns[texts.index({"-1"})]
        raise fault(column, f"-1 could mark an erasure or be {p - 1}; write null or that label")


def _labels(field: FiniteField, rows: list[list[Node]]) -> list[list[int]]:
    for item in (item for row in rows for item in row if not isinstance(item, Cell)):
        raise fault(item, "expected a label, but found a list")
    labels: Any = labels_in(field, Group("[", 1, 1, [Group("[", 1, 1, row) for row in rows]))
    return list(labels)
