"""Codes, matrices, divisors and functions as formulas for LaTeX."""

from __future__ import annotations

from typing import Any

from reference import limits
from reference.codes.base import Code
from reference.decoding.folded.equation import InterpolationPolynomial
from reference.errors import InputError, shown
from reference.fields import printing
from reference.fields.elements.gate import entries, read_integers
from reference.riemann_roch.divisors.divisor import Divisor, Place
from reference.riemann_roch.functions.function import Function, Quotient
from reference.riemann_roch.functions.space import RiemannRochSpace
from reference.towers.curve import Curve

_ADVICE = "LaTeX cannot set so much, so take a part of it"


def latex(thing: Any) -> str:
    r"""A code, matrix, word, divisor, place, function, curve or space, as a formula without `$`.

    A code gives its parameters, with the designed distance. A matrix gives its labels row by row.
    So does a word: each of its columns is a row, and an erased one holds question marks. Functions,
    divisors and matrices are never abridged. Codes and curves need the package amssymb.

    >>> from reference import EvaluationCode, HermitianTower, Place
    >>> tower = HermitianTower(r=2)
    >>> print(latex(EvaluationCode(tower, l=5, places="all")))
    [8, 5, {\geq}\,3]_{4}
    >>> print(latex(Place(tower, (1, 2)) - Place(tower, (0, 1))))
    -P(0, 1) + P(1, 2)
    >>> print(latex([[1, 0], [2, 3]]))
    \left(\begin{array}{rr}
    1 & 0 \\
    2 & 3
    \end{array}\right)
    """
    if isinstance(thing, Code | Curve | RiemannRochSpace):
        return thing._repr_latex_().strip("$")
    if isinstance(thing, Quotient):
        top, bottom = map(latex, thing._cancelled())
        return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
    if isinstance(thing, Function | Divisor | Place | InterpolationPolynomial):
        formula = printing.latex(str(thing))
        limits.require(
            len(formula), limits.LATEX_CHARACTERS, "The formula has {} characters", _ADVICE
        )
        return formula
    if isinstance(thing, bytes) or (rows := entries(thing)) is None:
        raise InputError(
            "LaTeX is written for a code, a matrix, a word, a divisor, a place, a function, a "
            f"curve or a space, and not for {shown(thing)}."
        )
    return _matrix(_cells(rows))


def _cells(rows: list[Any]) -> list[list[str]]:
    """The labels as text. A flat list is one row, and None is an erased row or entry."""
    given = read_integers([row for row in rows if row is not None], "the matrix")
    if given.ndim > 2:
        raise InputError(f"A matrix has rows of labels, and not the shape {given.shape}.")
    limits.require(given.size, limits.LATEX_ENTRIES, "The matrix has {} entries", _ADVICE)
    if given.size and int(abs(given).max()).bit_length() > limits.LATEX_ROW_CHARACTERS:
        raise InputError(f"{shown(int(abs(given).max()))} is too large for a label.")
    present = iter(given.astype(str).tolist())
    if given.ndim == 1:
        return [["?" if row is None else next(present) for row in rows]]
    return [["?"] * given.shape[1] if row is None else next(present) for row in rows]


def _matrix(cells: list[list[str]]) -> str:
    """As an array, since amsmath's matrices take only ten columns."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if not widths:
        return r"\left(\right)"
    limits.require(len(cells), limits.LATEX_ROWS, "The matrix has {} rows", _ADVICE)
    length = sum(widths) + len(" & ") * len(widths)
    limits.require(
        length, limits.LATEX_ROW_CHARACTERS, "A row of the matrix has {} characters", _ADVICE
    )
    body = " \\\\\n".join(" & ".join(map(str.rjust, row, widths)) for row in cells)
    return f"\\left(\\begin{{array}}{{{'r' * len(widths)}}}\n{body}\n\\end{{array}}\\right)"
