"""Every check, in the paper's order."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import get_close_matches

from proofs_checks import (
    beyond_the_paper,
    divisors,
    other_decoders,
    section_2,
    section_3_codes,
    section_3_decoding,
    section_3_tower,
    section_4_encoding,
    section_4_sets,
    section_5,
    section_6_codes,
    section_6_theorems,
    section_6_tower,
)
from proofs_checks.framework import Check
from reference.errors import InputError, shown

CHECKS: tuple[Check, ...] = (
    section_6_theorems.THEOREM_1_1,
    *section_2.CHECKS,
    *section_3_tower.CHECKS,
    *section_3_codes.CHECKS,
    *section_3_decoding.CHECKS,
    *section_4_sets.CHECKS,
    *section_4_encoding.CHECKS,
    *section_5.CHECKS,
    *section_6_tower.CHECKS,
    *section_6_codes.CHECKS,
    *section_6_theorems.CHECKS,
    *beyond_the_paper.CHECKS,
    *other_decoders.CHECKS,
    *divisors.CHECKS,
)


def select(names: Sequence[str]) -> list[Check]:
    """The checks named by id or by section (3, 3.3, section-3, own); all if none is named."""
    chosen = set()
    for name in names:
        section = str(name).lower().removeprefix("section-")
        found = {
            c.id for c in CHECKS if section == c.id or f"{c.section}.".startswith(f"{section}.")
        }
        found = found or {c.id for c in CHECKS if "." in section and c.id.endswith(f"-{section}")}
        if not found:
            close = get_close_matches(section[:50], [check.id for check in CHECKS], n=1)
            remedy = f"the closest is {close[0]}" if close else "`folded verify --list` shows them"
            raise InputError(f"There is no check or section {shown(name)}; {remedy}.")
        chosen |= found
    return [check for check in CHECKS if not names or check.id in chosen]
