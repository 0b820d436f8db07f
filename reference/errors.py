"""The two ways a request is refused, and the argument checks shared by every layer."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Sequence
from typing import Any, TypeVar

Kind = TypeVar("Kind")


class FoldedError(Exception):
    """A refusal. Its text is one sentence that names the cause and what would work."""


class InputError(FoldedError, ValueError):
    """Parameters or data that make no sense. The command exits with status 2."""


class LimitError(FoldedError):
    """A sensible request beyond a stated limit of size or work. Exit status 3."""


def shown(value: object) -> str:
    """A user's value, short and escaped, for quoting in a message."""
    if isinstance(value, int) and value.bit_length() > 100:
        return f"about {'-' * (value < 0)}2^{value.bit_length() - 1}"
    return reprlib.repr(value)


def instance(value: object, kind: type[Kind]) -> Kind:
    """`value`, once it is known to be of this kind."""
    if not isinstance(value, kind):
        raise InputError(f"Expected an object of type {kind.__name__}, not {shown(value)}.")
    return value


def exact_integer(value: Any) -> int | None:
    """`value` as a Python integer, from any library; None for booleans, floats and all else."""
    if isinstance(value, bool):
        return None
    try:
        # Fractions have a denominator that is a number, and Sage's numbers have a method.
        whole = getattr(value, "denominator", None) == 1
        return operator.index(value.numerator if whole else value)
    except (TypeError, ValueError):
        return None


def integer(name: str, value: Any, least: int | None = None) -> int:
    """`value` as a Python integer that is at least `least`."""
    number = exact_integer(value)
    if number is None:
        raise InputError(f"{name} must be an integer, not {shown(value)}.")
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {shown(number)}.")
    return number


def choice(what: str, value: object, names: Sequence[str]) -> str:
    """`value`, once it is known to be one of the names."""
    if not isinstance(value, str) or value not in names:
        listed = " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
        raise InputError(f"There is no {what} {shown(value)}; choose {listed}.")
    return value
