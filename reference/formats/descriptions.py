"""A code from its description: the table of keys and values that a code file holds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from reference.codes.code import FoldedCode
from reference.errors import InputError, shown
from reference.evasive.precode import Precode
from reference.towers import tower_named

TOWER_KEYS = ("tower", "r", "e", "q", "modulus", "gamma")
CODE_KEYS = (*TOWER_KEYS, "m", "k", "N", "precode")
PRECODE_KEYS = ("kind", "period", "tag", "seed")
_SYNONYMS = {
    "length": "N",
    "columns": "N",
    "folding": "m",
    "dimension": "k",
    "level": "e",
    "family": "tower",
    "curve": "tower",
    "field": "q",
    "γ": "gamma",
    "generator": "gamma",
    "polynomial": "modulus",
    "delta": "period",
    "type": "kind",
}


def meant(key: str, known: Iterable[str]) -> str | None:
    """The known key that a wrong one probably stands for."""
    by_lower_case = {name.lower(): name for name in known}
    wanted = _SYNONYMS.get(key.lower(), key).lower()
    close = get_close_matches(wanted[:50], by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None


def unknown_key(key: object, known: tuple[str, ...]) -> str:
    """Why a key is refused, without a full stop."""
    guess = meant(str(key), known)
    remedy = f'it should probably be "{guess}"' if guess else f"the keys are {', '.join(known)}"
    return f"unknown key {shown(key)}; {remedy}"


def _entries(
    table: Any, known: tuple[str, ...], needed: tuple[str, ...], what: str
) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise InputError(
            f"{what} is a table with the keys {', '.join(needed)}, not {shown(table)}."
        )
    for key in table:
        if key not in known:
            raise InputError(f"{what} has the {unknown_key(key, known)}.")
    entries = {key: value for key, value in table.items() if value is not None}
    for key in needed:
        if key not in entries:
            raise InputError(f'{what} needs the key "{key}".')
    return entries


def code_from_description(description: Mapping[str, Any]) -> FoldedCode:
    """The inverse of `FoldedCode.description`.

    >>> code_from_description({"tower": "rs", "q": 257, "m": 16, "k": 64})
    FoldedCode(ProjectiveLine(q=257), m=16, k=64)
    """
    entries = _entries(description, CODE_KEYS, ("tower", "m", "k"), "A code")
    tower = tower_named(**{key: entries.pop(key) for key in TOWER_KEYS if key in entries})
    if "precode" in entries:
        precode = _entries(entries["precode"], PRECODE_KEYS, PRECODE_KEYS[:3], "A precode")
        entries["precode"] = Precode(**precode)
    return FoldedCode(tower, **entries)
