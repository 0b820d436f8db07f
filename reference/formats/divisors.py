"""Divisor files."""

from __future__ import annotations

from reference.errors import InputError
from reference.formats.files import Source, naming, parse_json, read_text
from reference.riemann_roch.divisor import Divisor
from reference.towers.base import Tower


def read_divisor(source: Source, tower: Tower) -> Divisor:
    """A JSON list of places with their coefficients, such as [["infinity", 7], [[1, 2], -2]]."""
    with naming(source):
        content = parse_json(read_text(source))
        if not isinstance(content, list):
            raise InputError('A divisor is a list like [["infinity", 7], [[1, 2], -2]].')
        return Divisor(tower, content)
