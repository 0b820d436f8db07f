"""Towers by the names that files and the command line give them."""

from __future__ import annotations

from typing import Any

from reference.errors import InputError, choice
from reference.towers.base import Tower
from reference.towers.garcia_stichtenoth import GarciaStichtenothTower
from reference.towers.hermitian import HermitianTower
from reference.towers.line import ProjectiveLine

TOWER_NAMES = ("hermitian", "gs", "rs")


def tower_named(tower: Any, **parameters: Any) -> Tower:
    """The tower whose `description()` is given.

    >>> tower_named("gs", r=4, e=3)
    GarciaStichtenothTower(r=4, e=3)
    """
    choice("tower", tower, TOWER_NAMES)
    needed = {"q"} if tower == "rs" else {"r", "e"}
    given = set(parameters) - {"modulus", "gamma"}
    if given != needed:
        raise InputError(
            f"The tower {tower} takes {' and '.join(sorted(needed, reverse=True))}, but was "
            f"given {' and '.join(sorted(given, reverse=True)) or 'nothing'}."
        )
    if tower == "rs":
        return ProjectiveLine(**parameters)
    return (HermitianTower if tower == "hermitian" else GarciaStichtenothTower)(**parameters)
