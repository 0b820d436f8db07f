"""How a code shows itself at a prompt and in a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, Any

from reference.towers.base import Tower

if TYPE_CHECKING:
    from reference.codes.evaluation import EvaluationCode

_LIST_WIDTH = 60


def call(name: str, tower: Tower, arguments: dict[str, Any]) -> str:
    """The constructor's call, with long lists abridged."""
    texts = (f"{key}={_text(value)}" for key, value in arguments.items())
    return f"{name}({', '.join([repr(tower), *texts])})"


def _text(value: Any) -> str:
    if not isinstance(value, list):
        return repr(value)
    inside = ", ".join(map(_text, value[:_LIST_WIDTH]))
    return (
        f"[{inside}]"
        if len(inside) <= _LIST_WIDTH
        else f"[{_text(value[0])}, … ({len(value)} in all)]"
    )


def table(code: EvaluationCode) -> str:
    """The main facts, as HTML."""
    decoder = f"folded decoder (s = {code.s})" if code.decoder == "folded" else "default decoder"
    facts = {
        "field": f"GF({code.q})",
        "genus": code.genus,
        "columns × folding": f"{code.N} × {code.m}",
        "rate": code.rate,
        "unique decoding": code.unique_radius,
        "Johnson radius": code.johnson_radius,
        decoder: code.radius,
    }
    rows = "".join(f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in facts.items())
    return f"<table><caption>{escape(repr(code))}</caption>{rows}</table>"
