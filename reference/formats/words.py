"""Messages, words, candidate lists and places, from files in any of the usual layouts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from reference import limits
from reference.codes.evaluation import EvaluationCode
from reference.errors import InputError, instance, shown
from reference.fields.field import FiniteField
from reference.formats import syntax
from reference.formats.elements import element, is_nothing, looks_like_element, require_one_reading
from reference.formats.files import Source, naming, read_text
from reference.formats.syntax import Cell, Group, Node, fault

Column = list[int]
Word = list[Column | None]
Candidates = list[list[Column] | None]

_BYTES_OF_NOTES = 2**17
_BYTES_PER_SYMBOL = 128


def _is_prose(line: str, size_is_known: bool) -> bool:
    """A title, a header or a footer: a line that starts with text or is at least half text.

    Where a row of data would not be missed, it takes more than half.
    """
    bare = syntax.DECORATION.sub(" ", line[:1000]).strip()
    opened, closed = len(re.findall(r"[\[({]", line)), len(re.findall(r"[\])}]", line))
    opens_data = opened > closed and bare.startswith(("[", "("))
    closes_data = closed > opened and bare.rstrip(",;").endswith(("]", ")", "}"))
    if bare.startswith("{") or opens_data or closes_data:
        return False
    words = [not looks_like_element(cell) for cell in syntax.BARE.findall(bare)]
    if not words:
        return bool(re.search(r"[*+^]", bare))
    if not size_is_known:
        return 2 * sum(words) > len(words)
    return words[0] or 2 * sum(words) >= len(words)


def _is_blank(line: str) -> bool:
    return not re.search(r"[^\s,;|\"']", syntax.DECORATION.sub("", line[:1000]) + line[1000:])


def _content(
    source: Source, code: EvaluationCode, keys: tuple[str, ...], symbols: int
) -> AbstractContextManager[tuple[str, Group]]:
    # With more candidates for a column than this, no decoder has a radius left.
    return content_of(
        source, code.tower.field, keys, symbols, max(code.m + 1, code.N // max(code.l, 1))
    )


@contextmanager
def content_of(
    source: Source,
    field: FiniteField,
    keys: tuple[str, ...],
    symbols: int | None,
    candidates: int = 1,
) -> Iterator[tuple[str, Group]]:
    """The list in a file, and the key it stood under, if any. Refusals mention skipped lines.

    `symbols` is how many labels are expected, if that is known.
    """
    size_is_known, symbols = symbols is not None, symbols or limits.MATRIX_ENTRIES
    with naming(source):
        text = read_text(source)
        most = symbols * (candidates if "candidates" in text else 1)
        if len(text) > _BYTES_OF_NOTES + _BYTES_PER_SYMBOL * most:
            raise InputError(f"This file is far too long to hold {symbols} labels; check its name.")
        lines = syntax.without_comments(text)
        filled = [i for i, line in enumerate(lines) if not _is_blank(line)]
        if not filled:
            raise InputError("There is no data in this file.")
        first = next((i for i in filled if not _is_prose(lines[i], size_is_known)), filled[0])
        last = next(
            (i for i in reversed(filled) if not _is_prose(lines[i], size_is_known)), filled[-1]
        )
        skipped = [i + 1 for i in filled if not first <= i <= last]
        try:
            for i, header in enumerate(text.split("\n")[:first]):
                _require_in_order(header, i + 1)
            for i in range(first, last + 1):
                _require_plain(lines[i], i + 1, field.q)
            rows = syntax.parse([""] * first + lines[first : last + 1])
            key, content = _unwrapped(rows, keys)
            require_one_reading(field, list(syntax.cells(content)))
            _require_unambiguous_header(content, lines, symbols)
            yield key, content
        except InputError as error:
            if not skipped:
                raise
            quoted = [f"{n}, {shown(lines[n - 1].strip())}" for n in skipped[:3]]
            which = "; line ".join(quoted) + "; …" * (len(skipped) > 3)
            raise InputError(f"{str(error)[:-1]} (skipped as text: line {which}).") from None


def _require_in_order(header: str, line: int) -> None:
    """A header such as s2,s0,s1 says that the symbols are not where they seem to be."""
    names = re.findall(r"\b([^\W\d]+) ?(\d{1,9})\b", header)
    numbers = [int(number) for _, number in names]
    if (
        len({stem for stem, _ in names}) == 1
        and len(numbers) > 1
        and numbers != sorted(numbers)
        and max(numbers) <= len(numbers)
    ):
        raise InputError(f"line {line}: the header numbers the symbols out of order; sort them.")


def _require_plain(data: str, line: int, q: int) -> None:
    """Refuse an empty cell between values, and an array that names another field."""
    if re.search(r"\w\"? *([,;]) *\1[,; ]*\"?\w", data):
        raise InputError(f"line {line}: a cell between two values is empty; fill it or remove it.")
    named = re.search(r"(?:order=|\(GF\()(\d{1,80})(?:(?:\^|\*\*)(\d{1,2}))?", data)
    if named and int(named[1]) ** int(named[2] or 1) != q:
        raise InputError(f"line {line}: this array is over another field than the code's GF({q}).")


def _require_unambiguous_header(content: Group, lines: list[str], symbols: int) -> None:
    """pandas writes an erased row as ",,", and its header 0,1,2 would then pass for data."""
    if (
        content.opener != "lines"
        or not content.items
        or sum(1 for _ in syntax.cells(content)) != symbols
    ):
        return
    empty = next(
        (i for i, line in enumerate(lines) if re.fullmatch(r'[,;\t" ]*[,;\t"]', line)), None
    )
    first = content.items[0]
    if empty is not None and isinstance(first, Group) and counts_off(first.items):
        raise InputError(
            f"line {empty + 1}: this empty row could be an erased column, and the first row a "
            "header; write null for an erasure, or remove the row."
        )


def _unwrapped(rows: list[Group], keys: tuple[str, ...]) -> tuple[str, Group]:
    lone = list(map(syntax.lone, rows))
    if len(lone) != 1 or isinstance(lone[0], Cell):
        return "", Group("lines", rows[0].line if rows else 1, 1, lone)
    if lone[0].opener != "{":
        return "", lone[0]
    entries = syntax.pairs(lone[0])
    if len(entries) == 1 and entries[0][0].text in keys and isinstance(entries[0][1], Group):
        return entries[0][0].text, entries[0][1]
    found = shown([key.text for key, _ in entries])
    raise fault(lone[0], f'expected a list, or a table with the one key "{keys[0]}", not {found}')


def _items(node: Node) -> list[Node]:
    if isinstance(node, Group) and node.opener == "{":
        raise fault(node, "expected a list, but found { }")
    return [node] if isinstance(node, Cell) else node.items


def counts_off(nodes: list[Node]) -> bool:
    """Whether the entries are 0, 1, 2, … or 1, 2, 3, …, as spreadsheets and pandas add them."""
    texts = [node.text if isinstance(node, Cell) else None for node in nodes]
    return any(texts == [str(i + start) for i in range(len(texts))] for start in (0, 1))


def _without_numbering(content: Group, height: int, width: int) -> list[Node]:
    """The rows, less a numbered header or index where the table is too large by just that."""
    rows = content.items
    if content.opener != "lines":
        return rows
    if len(rows) == height + 1 and len(_items(rows[0])) == width and counts_off(_items(rows[0])):
        rows = rows[1:]
    cells = [_items(row) for row in rows]
    too_wide = len(rows) == height and {len(row) for row in cells} - {1} == {width + 1}
    if too_wide and counts_off([row[0] for row in cells]):
        # An index with nothing after it is how pandas writes a missing row.
        rests = [(row[0], row[1:] or [Cell("null", row[0].line, row[0].column)]) for row in cells]
        return [Group("line", index.line, index.column, rest) for index, rest in rests]
    return rows


def read_message(source: Source, code: EvaluationCode) -> list[int]:
    """A message for `code`: one row, one column, or lines in reading order."""
    length = instance(code, EvaluationCode).message_length
    with _content(source, code, ("message",), length) as (_, content):
        rows = [_items(row) for row in _without_numbering(content, length, 1)]
        if len(rows) == 2 and sum(map(len, rows)) > length:
            rows = [_items(row) for row in _without_numbering(content, 1, length)]
        message = [element(code.tower.field, item) for row in rows for item in row]
        if len(message) != length:
            raise InputError(f"A message of this code has {length} labels, not {len(message)}.")
        if content.opener != "lines" and len(rows) > 1 and any(len(row) > 1 for row in rows):
            raise fault(content, "a message is one list of labels, not a matrix")
        return message


def _column(code: EvaluationCode, node: Node, length: int) -> Column | None:
    items = _items(node)
    if items and all(map(is_nothing, items)):
        return None
    for item in filter(is_nothing, items):
        raise fault(item, "only a whole column can be erased; write null for all of it")
    labels = [element(code.tower.field, item) for item in items]
    if len(labels) != length:
        raise fault(node, f"a column of this code has m = {length} labels, not {len(labels)}")
    return labels


def _flat(content: Group, length: int) -> list[Node] | None:
    """So many symbols in one row, perhaps under a numbered header, or in lines of any length."""
    rows = [_items(row) for row in _without_numbering(content, 1, length)]
    symbols = [item for row in rows for item in row]
    in_order = content.opener == "lines" or len(rows) == 1
    # An index beside each symbol is not a word of twice the length.
    indexed = (
        {len(row) for row in rows} == {2} and len(rows) > 1 and counts_off([row[0] for row in rows])
    )
    return symbols if len(symbols) == length and in_order and not indexed else None


def _word(code: EvaluationCode, content: Group, transposed: bool) -> Word:
    N, m = code.N, code.m
    if m == 1 and (flat := _flat(content, N)) is not None:
        return [_column(code, cell, 1) for cell in flat]
    height, width = (m, N) if transposed else (N, m)
    rows = _without_numbering(content, height, width)
    if all(isinstance(row, Cell) for row in rows) and len(rows) != height:
        # No inner brackets: the lines are the rows, as in an Octave literal.
        rows = syntax.by_line(rows)
    if len(rows) == width != height and all(len(_items(row)) == height for row in rows):
        remedy = "leave out" if transposed else "give"
        raise InputError(
            f"This is {width} rows of {height}, the transpose of what is expected; "
            f"{remedy} --transposed."
        )
    if transposed:
        if len(rows) != m or any(len(_items(row)) != N for row in rows):
            raise InputError(f"A transposed word of this code is {m} rows of {N} labels.")
        columns = zip(*map(_items, rows), strict=True)
        rows = [Group("[", cells[0].line, cells[0].column, list(cells)) for cells in columns]
    word = [_column(code, row, m) for row in rows]
    if len(word) != N:
        raise InputError(
            f"A word of this code has N = {N} columns, one to a row with null for an erased "
            f"one, but this has {len(word)}."
        )
    return word


def read_word(source: Source, code: EvaluationCode, *, transposed: bool = False) -> Word:
    """A word for `code`: N rows of m labels, or None. If `transposed`, the file has m rows of N."""
    code = instance(code, EvaluationCode)
    with _content(source, code, ("word", "codeword"), code.N * code.m) as (_, content):
        return _word(code, content, transposed)


def read_candidates(
    source: Source, code: EvaluationCode, *, transposed: bool = False
) -> Candidates:
    """The input of list recovery. A plain word is read as one candidate for each column."""
    code = instance(code, EvaluationCode)
    with _content(source, code, ("candidates", "word", "codeword"), code.N * code.m) as (
        key,
        content,
    ):
        if key != "candidates":
            return [None if c is None else [c] for c in _word(code, content, transposed)]
        if len(content.items) != code.N:
            raise fault(content, f"expected N = {code.N} entries, not {len(content.items)}")
        found: Candidates = []
        for entry in content.items:
            columns = [_column(code, node, code.m) for node in _items(entry)]
            found.append([column for column in columns if column is not None] or None)
        return found


def read_rows(source: Source, code: EvaluationCode, height: int, width: int) -> list[list[int]]:
    """A table of elements of the code's field, such as its places, taken in reading order."""
    with _content(source, code, ("places", "generator"), height * width) as (_, content):
        cells = [
            cell for row in _without_numbering(content, height, width) for cell in syntax.cells(row)
        ]
        labels = [element(code.tower.field, cell) for cell in cells]
        if len(labels) != height * width:
            raise InputError(f"Expected {height} rows of {width} labels, not {len(labels)} labels.")
        return [labels[i : i + width] for i in range(0, len(labels), width)]
