"""Every check, in the paper's order."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import get_close_matches

from proofs_checks.running.checks import Check
from proofs_checks.statements import (
    classical_codes,
    classical_decoders,
    classical_divisors,
    classical_fields,
    classical_functions,
    classical_plane_curves,
    classical_searches,
    gs_tower,
    hermitian_tower,
    later_columns,
    later_designs,
    later_list_sizes,
    later_proximity,
    lemmas_3_1_to_3_4,
    lemmas_3_5_to_3_7,
    lemmas_4_1_to_4_3,
    lemmas_4_5_to_4_7,
    lemmas_6_1_to_6_5,
    observation_2_1,
    own_any_curve,
    own_drawn_curves,
    own_drawn_sets,
    own_erasures_and_recovery,
    own_experiments,
    own_extremes,
    own_fast_routes,
    own_list_bounds,
    own_long_lists,
    own_paper_list_size,
    own_planning,
    own_pruning,
    own_refusals,
    own_sweep,
    own_systematic_precode,
    own_whole_space,
    theorem_4_4,
    theorems_5_1_and_5_2,
    theorems_6_6_to_6_8,
)
from reference.errors import InputError, shown

CHECKS: tuple[Check, ...] = (
    theorems_6_6_to_6_8.THEOREM_1_1,
    *observation_2_1.CHECKS,
    *hermitian_tower.CHECKS,
    *lemmas_3_1_to_3_4.CHECKS,
    *lemmas_3_5_to_3_7.CHECKS,
    *lemmas_4_1_to_4_3.CHECKS,
    *theorem_4_4.CHECKS,
    *lemmas_4_5_to_4_7.CHECKS,
    *theorems_5_1_and_5_2.CHECKS,
    *gs_tower.CHECKS,
    *lemmas_6_1_to_6_5.CHECKS,
    *theorems_6_6_to_6_8.CHECKS,
    *later_columns.CHECKS,
    *later_designs.CHECKS,
    *later_list_sizes.CHECKS,
    *later_proximity.CHECKS,
    *own_erasures_and_recovery.CHECKS,
    *own_systematic_precode.CHECKS,
    *own_paper_list_size.CHECKS,
    *own_whole_space.CHECKS,
    *own_pruning.CHECKS,
    *classical_decoders.CHECKS,
    *classical_searches.CHECKS,
    *classical_fields.CHECKS,
    *classical_codes.CHECKS,
    *classical_functions.CHECKS,
    *classical_divisors.CHECKS,
    *classical_plane_curves.CHECKS,
    *own_any_curve.CHECKS,
    *own_drawn_curves.CHECKS,
    *own_drawn_sets.CHECKS,
    *own_planning.CHECKS,
    *own_list_bounds.CHECKS,
    *own_experiments.CHECKS,
    *own_refusals.CHECKS,
    *own_extremes.CHECKS,
    *own_fast_routes.CHECKS,
    *own_sweep.CHECKS,
    *own_long_lists.CHECKS,
)


def select(names: Sequence[str]) -> list[Check]:
    """The checks named by id or by section (3, 3.3, section-3, own, later); by default all."""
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
