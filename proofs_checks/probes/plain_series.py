"""Short Laurent series over any GF(q), in plain arithmetic, and formulas to put them into."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from proofs_checks.probes.plain import PlainField


class Series:
    """t^start·(c_0 + c_1·t + ⋯) + O(t^end). No coefficient is known, or else c_0 is not 0."""

    def __init__(self, plain: PlainField, start: int, coefficients: Any) -> None:
        given = plain.array(coefficients)
        zeros = int(np.append(given != 0, True).argmax())
        self.plain, self.start, self.end = plain, start + zeros, start + len(given)
        self.c = given[zeros:]

    def constant(self, label: int) -> Series:
        """Known at least as well as this series."""
        return Series(self.plain, 0, [label] + [0] * max(self.end, len(self.c)))

    def __getitem__(self, n: int) -> int:
        return int(self.c[n - self.start]) if n >= self.start else 0

    def __add__(self, other: Series) -> Series:
        start, end = min(self.start, other.start), min(self.end, other.end)
        f, g = (([0] * (h.start - start) + h.c.tolist())[: end - start] for h in (self, other))
        return Series(self.plain, start, self.plain.add(f, g))

    def __neg__(self) -> Series:
        return Series(self.plain, self.start, self.plain.sub(0, self.c))

    def __sub__(self, other: Series) -> Series:
        return self + -other

    def __mul__(self, other: Series) -> Series:
        terms = min(len(self.c), len(other.c))
        product = self.plain.convolve(self.c, other.c)[:terms] if terms else self.c[:0]
        return Series(self.plain, self.start + other.start, product)

    def __truediv__(self, other: Series) -> Series:
        return self * other**-1

    def __pow__(self, n: int) -> Series:
        if n < 0:
            return self._inverse() ** -n
        if n < 2:
            return self if n else self.constant(1)
        half = (self * self) ** (n // 2)
        return half * self if n % 2 else half

    def _inverse(self) -> Series:
        """By Newton's iteration. It raises IndexError if no coefficient is known."""
        plain, terms = self.plain, len(self.c)
        g = plain.power([self.c[0]], plain.q - 2)
        while len(g) < terms:
            error = plain.convolve(self.c, g)[len(g) : 2 * len(g)]
            g = np.append(g, plain.sub(0, plain.convolve(g, error)[: len(g)]))
        return Series(plain, -self.start, g[:terms])


_OPERATORS: dict[type, Callable[[Series, Series], Series]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def in_python(formula: str) -> str:
    """With each * written out, and without leading zeros."""
    formula = re.sub(r"(?<![0-9])0+(?=[0-9])", "", formula)
    return re.sub(r"(?<=[0-9xya)])\s*(?=[xya(])", "*", formula).replace("^", "**")


def value(formula: str, letters: Mapping[str, Series]) -> Series:
    """A formula with series for its letters. An equation gives its left side less its right."""
    powers, longest = dict[str, Series](), max(letters.values(), key=lambda x: len(x.c))

    def of(node: Any) -> Series:
        if isinstance(node, ast.Name):
            return letters[node.id]
        if isinstance(node, ast.Constant):
            return longest.constant(ast.literal_eval(node) % longest.plain.p)
        if isinstance(node, ast.UnaryOp):
            return -of(node.operand)
        if isinstance(node.op, ast.Pow):
            if (text := ast.dump(node)) not in powers:
                powers[text] = of(node.left) ** node.right.value
            return powers[text]
        return _OPERATORS[type(node.op)](of(node.left), of(node.right))

    left, *right = (
        of(ast.parse(x.strip(), mode="eval").body) for x in in_python(formula).split("=")
    )
    return left - right[0] if right else left
