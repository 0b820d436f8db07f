"""A code from its description: the table of keys and values that a code file holds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from reference.codes.base import Code
from reference.codes.code import FoldedCode
from reference.codes.evaluation import EvaluationCode
from reference.codes.generator_code import GeneratorCode
from reference.codes.reed_solomon import ReedSolomonCode
from reference.errors import InputError, integer, shown
from reference.evasive.precode import Precode
from reference.fields.elements.gate import from_decimal
from reference.towers import TOWER_NAMES, Curve, PlaneCurve, ProjectiveLine, tower_named

TOWER_KEYS = ("tower", "r", "e", "q", "modulus", "gamma")
_PLANE_KEYS = ("curve", "pole", "automorphism")
CURVE_KEYS = (*TOWER_KEYS, *_PLANE_KEYS)
PAPER_KEYS = (*TOWER_KEYS, "m", "k", "N", "precode")
CODE_KEYS = (
    *PAPER_KEYS,
    "l",
    "places",
    "multipliers",
    "generator",
    "first_root",
    "root_step",
    "curve",
    "pole",
    "automorphism",
    "divisor",
    "dual",
    "subfield",
    "columns",
)
PRECODE_KEYS = ("kind", "period", "tag", "seed")
_SYNONYMS = {
    "length": "N",
    "folding": "m",
    "dimension": "k",
    "level": "e",
    "family": "tower",
    "equation": "curve",
    "sigma": "automorphism",
    "field": "q",
    "γ": "gamma",
    "points": "places",
    "fcr": "first_root",
    "prim": "root_step",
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


def code_from_description(description: Mapping[str, Any]) -> Code:
    """The inverse of `description`. With a curve and the key `k` it is a `FoldedCode`, and with
    no curve a `GeneratorCode`.

    >>> code_from_description({"tower": "rs", "q": 257, "m": 16, "k": 64})
    FoldedCode(ProjectiveLine(q=257), m=16, k=64)
    >>> code_from_description({"tower": "hermitian", "r": 4, "e": 2, "l": 37, "places": "all"})
    EvaluationCode(HermitianTower(r=4, e=2), l=37, places='all')
    """
    given = _entries(
        description, CODE_KEYS, () if isinstance(description, Mapping) else ("tower",), "A code"
    )
    if "generator" in given and not {"tower", "curve"} & set(given):
        return _by_matrix(given)
    entries = _entries(
        given, CODE_KEYS, ("curve", "q") if "curve" in given else ("tower",), "A code"
    )
    tower = curve_from({key: entries.pop(key) for key in CURVE_KEYS if key in entries})
    if "first_root" in entries or "root_step" in entries:
        return _by_roots(tower, entries)
    if "divisor" in entries and "k" in entries:
        raise InputError('The "divisor" gives the dimension; leave out "k".')
    if "l" in entries or "divisor" in entries:
        if "k" in entries:
            raise InputError(
                'A code has "l" or "k", not both; keep "l" for the whole of L(lP∞), or "k" for '
                "the paper's subcode."
            )
        if "precode" in entries:
            raise InputError(
                'A precode needs the paper\'s subcode; give "k" in place of "l" or "divisor".'
            )
        return EvaluationCode(tower, **entries)
    if "k" not in entries:
        raise InputError('A code needs the key "k", its dimension, or "l", its pole order.')
    if "precode" in entries:
        precode = _entries(entries["precode"], PRECODE_KEYS, PRECODE_KEYS[:3], "A precode")
        entries["precode"] = Precode(**precode)
    return FoldedCode(tower, **{"m": 1, **entries})


def curve_from(entries: Mapping[str, Any]) -> Curve:
    """The tower or the plane curve that these entries of a code file describe."""
    given = {key: from_decimal(value) for key, value in entries.items()}
    kind, others = (
        ("curve", ("tower", "r", "e", "gamma")) if "curve" in given else ("tower", _PLANE_KEYS)
    )
    for key in others:
        if key in given:
            raise InputError(f'"{key}" does not go with "{kind}"; leave out one of the two.')
    if kind == "tower":
        return tower_named(**given)
    if given["curve"] in TOWER_NAMES:
        raise InputError(f'"curve" is an equation; write "tower": "{given["curve"]}" instead.')
    return PlaneCurve(given.pop("q", None), given.pop("curve"), **given)


def _by_matrix(entries: dict[str, Any]) -> GeneratorCode:
    """N and k may be given too, as they are in the requests of a cross-check."""
    sizes = {key: entries.pop(key) for key in ("N", "k") if key in entries}
    for key in sorted(entries.keys() - {"q", "modulus", "m", "generator"}):
        raise InputError(f'"{key}" needs a "tower" or a "curve"; give one, or leave "{key}" out.')
    entries = _entries(entries, CODE_KEYS, ("q", "generator"), "A code given by its matrix")
    code = GeneratorCode(**entries | {"q": from_decimal(entries["q"])})
    for key, size in sizes.items():
        if integer(key, size) != getattr(code, key):
            raise InputError(f'"generator" has {key} = {getattr(code, key)}, not {shown(size)}.')
    return code


def _by_roots(tower: Curve, entries: dict[str, Any]) -> ReedSolomonCode:
    if not isinstance(tower, ProjectiveLine):
        raise InputError('"first_root" and "root_step" are for the tower rs; leave them out.')
    for key in entries:
        if key not in ("N", "k", "first_root", "root_step", "dual", "subfield", "m", "columns"):
            raise InputError(
                f'"first_root" with "N" and "k" says all about a code; leave out "{key}".'
            )
    needed = ("first_root", "N", "k")
    return ReedSolomonCode(tower, **_entries(entries, CODE_KEYS, needed, "A code given by roots"))
