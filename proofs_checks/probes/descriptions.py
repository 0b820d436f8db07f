"""Descriptions of codes. The keys keep their order, as a case's seed comes from its repr."""

from __future__ import annotations

from typing import Any


def on_line(q: int, **keys: Any) -> dict[str, Any]:
    """A code on the line over F_q."""
    return {"tower": "rs", "q": q, **keys}


def on_hermitian(r: int, **keys: Any) -> dict[str, Any]:
    """A code on the Hermitian curve over the field of r² elements."""
    return {"tower": "hermitian", "r": r, "e": 2, **keys}
