"""Plain spellings of mathematical symbols, for output whose encoding lacks them."""

from __future__ import annotations

import codecs
import re
import unicodedata

ERROR_HANDLER = "folded-spelling"

# fmt: off
_SYMBOLS = {
    "≥": ">=", "≤": "<=", "≠": "!=", "≈": "~", "−": "-", "–": "-", "·": "*", "×": "x", "±": "+-",
    "…": "...", "⋯": "...", "∞": "inf", "√": "sqrt", "→": "->", "↦": "|->", "∈": "in",
    "∉": "not in", "⊂": "subset of", "∩": "meet", "∪": "union", "∘": "o", "⌊": "floor(", "⌋": ")",
    "⌈": "ceil(", "⌉": ")", "⟨": "<", "⟩": ">", "′": "'", "‘": "'", "’": "'", "“": '"', "”": '"',
    "Σ": "sum", "∑": "sum", "Π": "prod", "ℓ": "ell", "λ": "lambda", "½": "(1/2)", "∎": "qed",
    "⋮": "...", "⋱": "...", "¡": "!", "¿": "?", "§": "S", "—": "-", "─": "-", "═": "=", "∂": "d",
    **dict.fromkeys("⎡⎢⎣⎛⎜⎝", "["), **dict.fromkeys("⎤⎥⎦⎞⎟⎠", "]"),
}
# fmt: on
_SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"


def _spelling(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if greek := re.fullmatch(
        r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")
    ):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    # This takes off accents, and makes plain letters of the ornate ones.
    plain = unicodedata.normalize("NFKD", character.replace("⁻", "-")).encode("ascii", "ignore")
    return plain.decode() or character.encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, start = error.object, error.start
    if raised := re.match(f"[{_SUPERSCRIPTS}]+", text[start:]):
        return "^" + "".join(map(_spelling, raised[0])), start + raised.end()
    return _spelling(text[start]), start + 1


def register() -> None:
    """Make `ERROR_HANDLER` available to streams."""
    codecs.register_error(ERROR_HANDLER, _spell)
