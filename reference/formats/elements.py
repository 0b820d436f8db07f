"""Whole numbers and field elements, as people write them."""

from __future__ import annotations

import re
from decimal import Decimal

from reference.errors import shown
from reference.fields.field import FiniteField
from reference.fields.gate import EXACT_FLOATS
from reference.formats.syntax import Cell, Node, fault

_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_HEX = re.compile(r"0[xX][0-9a-fA-F]+")
# Sage calls the generator z4 in GF(p^4) unless told otherwise, and galois prints α.
_TERM = r"(?:(\d{1,9})(?:\*|(?=α)))?(a|α|z\d{1,2})(?:\^(\d{1,9}))?|(\d{1,9})"
_POLYNOMIAL = re.compile(rf"-?(?:{_TERM})(?:[+-](?:{_TERM}))*", re.ASCII)
_SIGNED_TERM = re.compile(rf"(-?)(?:{_TERM})", re.ASCII)
_ENOUGH_TO_TELL = 4
_NOTHING = {"null", "none", "nan", "na", "?"}


def is_nothing(node: Node) -> bool:
    """Whether this is null, None, NaN, NA or ?."""
    return isinstance(node, Cell) and node.text.lower() in _NOTHING


def _polynomial_text(text: str) -> str | None:
    compact = re.sub(r" ?(\*\*|[-+*^]) ?", r"\1", " ".join(text.split())).replace("**", "^")
    return compact if _POLYNOMIAL.fullmatch(compact) and re.search("[aαz]", compact) else None


def looks_like_element(text: str) -> bool:
    """Whether the text has the form of an entry of a word, whatever the field."""
    numeric = _NUMBER.fullmatch(text) or _HEX.fullmatch(text)
    return bool(numeric or text.lower() in _NOTHING or _polynomial_text(text))


def whole_number(node: Node, what: str = "a whole number") -> int:
    """Decimal, hex after 0x, or a float that is exactly whole."""
    if not isinstance(node, Cell):
        raise fault(node, f"expected {what}, but found a list")
    text = node.text
    if len(text) > 100:
        raise fault(node, f"{shown(text)} is too long to be {what}")
    if text.isascii() and text.isdigit():
        return int(text)
    if _HEX.fullmatch(text):
        return int(text, 16)
    if not _NUMBER.fullmatch(text):
        raise fault(node, f"{shown(text)} is not {what}{_hint(text)}")
    value = Decimal(text)
    if value != int(value):
        raise fault(node, f"{text} is not a whole number")
    is_float = not text.lstrip("+-").isdigit()
    if value and (int(value.as_tuple().exponent) > 0 or (is_float and abs(value) >= EXACT_FLOATS)):
        raise fault(node, f"{text} may have been rounded; save the numbers with all their digits")
    return int(value)


def _hint(text: str) -> str:
    if text in ("...", "…"):
        return "; the array was shortened in printing, so save it with numpy.savetxt"
    return "; hex needs 0x before it" if re.fullmatch(r"[0-9a-fA-F]+", text) else ""


def element(field: FiniteField, node: Node) -> int:
    """The label of an element written as a label, in hex, or as a polynomial in a."""
    if isinstance(node, Cell) and not node.text.isdigit():
        text = _polynomial_text(node.text)
        if text is not None:
            return _evaluate(field, node, text)
    label = whole_number(node, "a label, 0x hex or a polynomial in a")
    if not 0 <= label < field.q:
        raise fault(node, f"{shown(label)} is not a label of GF({field.q}), 0 to {field.q - 1}")
    return label


def _evaluate(field: FiniteField, node: Cell, text: str) -> int:
    if field.d == 1:
        raise fault(node, f"the prime field GF({field.q}) has no element a; write residues")
    if "α" in text and not field.is_primitive(field.p):
        raise fault(node, "galois's α is not the root a of this modulus; save labels instead")
    total = field.zeros()
    for sign, factor, name, exponent, constant in _SIGNED_TERM.findall(text):
        coefficient = int(constant or factor or 1)
        if coefficient >= field.p or (name.startswith("z") and name != f"z{field.d}"):
            raise fault(node, f"{shown(node.text)} is not a polynomial in a over F_{field.p}")
        term = field.mul(coefficient, field.power(field.p, int(exponent or 1) if name else 0))
        total = field.sub(total, term) if sign else field.add(total, term)
    return int(total)


def require_one_reading(field: FiniteField, cells: list[Cell]) -> None:
    """Refuse entries that the rest of the file makes ambiguous."""
    plain = [cell for cell in cells if cell.text.isascii() and cell.text.isdigit()]
    lone = [cell for cell in cells if cell.text == "a"]
    large = any(len(cell.text) > 5 or int(cell.text) >= field.p for cell in plain)
    if lone and large and field.q > 10 and len(lone) + len(plain) == len(cells):
        raise fault(lone[0], "among labels, 'a' could be hex or the generator; write 0xa or a^1")
    if field.is_large:
        _require_unrounded(plain)
    padded = [cell for cell in plain if len(cell.text) > 3 and cell.text.startswith("0")]
    if (
        padded
        and all(set(cell.text) <= {"0", "1"} for cell in cells)
        and any("1" in c.text[:-1] for c in cells)
    ):
        raise fault(
            padded[0], f"{shown(padded[0].text)} looks binary; write decimal, or hex after 0x"
        )
    for cell in cells if plain else ():
        if re.fullmatch(r"[1-9]\d?\.000", cell.text) and int(cell.text[:-4]) * 1000 < field.q:
            raise fault(cell, f"{cell.text} could have a thousands separator; write plain digits")


def _require_unrounded(plain: list[Cell]) -> None:
    """JavaScript and jq print a rounded number as an integer. One label in hundreds looks like
    that by chance, so only a file in which all the large ones do is refused."""
    large = {int(cell.text): cell for cell in plain if 18 < len(cell.text) <= 80}

    def looks_rounded(n: int) -> bool:
        as_printed = n in (int(float(n)), int(Decimal(repr(float(n)))))
        # Powers of 2 and of 10 are doubles too, and are no sign of rounding.
        return (
            as_printed
            and n.bit_length() - (n & -n).bit_length() > 40
            and len(str(n).strip("0")) > 13
        )

    if len(large) >= _ENOUGH_TO_TELL and all(map(looks_rounded, large)):
        cell = next(iter(large.values()))
        raise fault(
            cell,
            f"{cell.text} and all other large labels were rounded to floats; save them as decimal "
            "strings",
        )
