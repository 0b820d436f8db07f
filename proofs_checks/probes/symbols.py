"""Comparisons that sympy makes for all values of their symbols."""

from __future__ import annotations

from typing import Any

import sympy

from proofs_checks.running.instances import Comparison


def positive(names: str) -> Any:
    """Symbols for numbers above 0."""
    return sympy.symbols(names, positive=True)


def nonnegative(names: str) -> Any:
    """Symbols for numbers of 0 or more. They turn an inequality into an equation."""
    return sympy.symbols(names, nonnegative=True)


def _text(expression: Any) -> str:
    return str(expression).replace("**", "^").replace("*", "·")


def vanishes(name: str, expression: Any) -> Comparison:
    """An expression that simplifies to 0."""
    expanded = sympy.cancel(sympy.expand(expression))
    simplified = expanded if expanded == 0 else sympy.simplify(expression)
    return Comparison(name, _text(simplified), "=", 0, bool(simplified == 0))


def is_positive(name: str, expression: Any, *, or_zero: bool = False) -> Comparison:
    """A rational function of signed symbols whose expanded form shows its sign."""
    numerator, denominator = map(sympy.expand, sympy.fraction(sympy.together(expression)))
    sign = numerator.is_nonnegative if or_zero else numerator.is_positive
    truth = bool(sign and denominator.is_positive)
    return Comparison(name, _text(numerator / denominator), "≥" if or_zero else ">", 0, truth)
