"""Matrices whose size is not known beforehand."""

from __future__ import annotations

from typing import Any

from reference.errors import InputError
from reference.fields.field import FiniteField
from reference.formats import syntax
from reference.formats.elements import element
from reference.formats.files import Source
from reference.formats.syntax import Cell, Node, fault
from reference.formats.words import content_of, counts_off


def read_matrix(source: Source, field: FiniteField) -> list[Any]:
    """Rows of elements, or rows of columns, in any layout that a word may have."""

    def labels(node: Node) -> Any:
        if isinstance(node, Cell):
            return element(field, node)
        if node.opener == "{":
            raise fault(node, "expected a list, but found { }")
        return list(map(labels, node.items))

    with content_of(source, field, ("generator", "places"), None) as (_, content):
        rows = content.items
        if all(isinstance(row, Cell) for row in rows) and content.opener != "lines":
            # No inner brackets: the lines are the rows, as in an Octave literal.
            rows = syntax.by_line(rows)
        cells = [list(syntax.cells(row)) for row in rows]
        if len(cells) > 1 and len(cells[0]) + 1 == len(cells[1]) and counts_off([*cells[0]]):
            raise fault(rows[0], "the rows and columns are numbered; save the matrix without that")
        for row, found in zip(rows, cells, strict=True):
            if len(found) != len(cells[0]):
                raise fault(
                    row, f"this row has {len(found)} entries, and the first {len(cells[0])}"
                )
        if not cells:
            raise InputError("There is no data in this file.")
        return [[labels(row)] if isinstance(row, Cell) else labels(row) for row in rows]
