"""What a probe yields: instances, each with the values that it observed."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from reference.errors import InputError, shown
from reference.fields.printing import abridged

_WIDTH = 70
_LONGEST_EXACT = 10**12


@dataclass(frozen=True)
class Comparison:
    """An observed value against what the statement allows. Only an inequality has a `margin`."""

    name: str
    observed: Any
    relation: str
    expected: Any
    holds: bool
    margin: Fraction | None = None

    def __bool__(self) -> bool:
        raise InputError("A comparison is no truth value; give each one to the Instance by itself.")

    def __str__(self) -> str:
        if not self.relation:
            return f"{self.name}: {'yes' if self.holds else 'NO'}"
        observed, expected = _plain(self.observed), _plain(self.expected)
        wanted = f"{'wanted' if self.holds else 'BUT WANTED'} {self.relation} {in_short(expected)}"
        if self.margin is not None:
            wanted += f" (margin {in_short(self.margin)})"
        elif not self.holds and isinstance(observed, list) and isinstance(expected, list):
            wanted += _first_difference(observed, expected)
        return f"{self.name}: {in_short(observed)}, {wanted}"


class Instance:
    """One tower, word or subspace that a probe examined, and what it found there.

    `about` tells it from the other instances of its case, and may be empty. Each comparison comes
    from `equal`, `at_most`, `at_least`, `below`, `above` or `holds`. An instance is `trivial` if
    the statement could hardly fail on it. It is still tested, but it is not counted.
    """

    def __init__(self, about: str, *comparisons: Comparison, trivial: object = False) -> None:
        given = comparisons and all(isinstance(x, Comparison) for x in comparisons)
        if not isinstance(about, str) or not given:
            raise InputError(
                "An Instance takes a text and then comparisons, such as at_most('errors', 3, 5)."
            )
        self.about, self.comparisons, self.trivial = about, comparisons, bool(trivial)

    @property
    def holds(self) -> bool:
        """Whether every comparison holds."""
        return all(comparison.holds for comparison in self.comparisons)

    @property
    def margin(self) -> Fraction | None:
        """The margin of its first inequality. A report shows the instance where that is least."""
        return next((x.margin for x in self.comparisons if x.margin is not None), None)


def holds(claim: str, condition: object) -> Comparison:
    """A claim with no number to show. `condition` is True or False, or several that must all be."""
    truths = np.asarray(list(condition) if isinstance(condition, Iterator) else condition)
    if not isinstance(claim, str) or (truths.size and truths.dtype != bool):
        raise InputError("`holds` takes a text, and then True or False, or a list of those.")
    return Comparison(claim, None, "", None, bool(truths.all()))


def equal(name: str, observed: Any, expected: Any) -> Comparison:
    """observed = expected, for numbers, lists, arrays, functions or subspaces."""
    return Comparison(name, observed, "=", expected, bool(_plain(observed) == _plain(expected)))


def at_most(name: str, observed: Any, bound: Any) -> Comparison:
    """observed ≤ bound, for integers or fractions."""
    return _inequality(name, observed, "≤", operator.le, bound)


def at_least(name: str, observed: Any, bound: Any) -> Comparison:
    """observed ≥ bound, for integers or fractions."""
    return _inequality(name, observed, "≥", operator.ge, bound)


def below(name: str, observed: Any, bound: Any) -> Comparison:
    """observed < bound, for integers or fractions."""
    return _inequality(name, observed, "<", operator.lt, bound)


def above(name: str, observed: Any, bound: Any) -> Comparison:
    """observed > bound, for integers or fractions."""
    return _inequality(name, observed, ">", operator.gt, bound)


def _inequality(
    name: str, observed: Any, relation: str, test: Callable[[Any, Any], bool], bound: Any
) -> Comparison:
    observed, bound = _plain(observed), _plain(bound)
    for value in (observed, bound):
        if not isinstance(value, Rational):
            raise InputError(
                f"{name} must be compared as integers or fractions, not {shown(value)}."
            )
    margin = Fraction(bound - observed if relation in "≤<" else observed - bound)
    return Comparison(name, observed, relation, bound, test(observed, bound), margin)


def _plain(value: Any) -> Any:
    """Arrays as lists, so that == gives one answer."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return [_plain(x) for x in value] if isinstance(value, list | tuple) else value


def in_short(value: Any) -> str:
    """A value for a report: exact if it is short, and otherwise rounded or abridged."""
    if (
        isinstance(value, int | Fraction)
        and max(abs(value.numerator), value.denominator) > _LONGEST_EXACT
    ):
        return f"about {Context(prec=4).divide(value.numerator, value.denominator):g}"
    return abridged(str(value), _WIDTH).replace("-", "−")


def _first_difference(observed: list[Any], expected: list[Any]) -> str:
    for i, (x, y) in enumerate(zip(observed, expected, strict=False)):
        if x != y:
            return f" (entry {i} is {in_short(x)}, not {in_short(y)})"
    return f" ({len(observed)} entries, not {len(expected)})"
