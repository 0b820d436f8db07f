"""The towers: their equations, places, automorphism σ, and the expansions of their coordinates."""

from reference.towers.base import Tower
from reference.towers.garcia_stichtenoth import GarciaStichtenothTower
from reference.towers.hermitian import HermitianTower
from reference.towers.line import ProjectiveLine
from reference.towers.names import TOWER_NAMES, tower_named

__all__ = [
    "TOWER_NAMES",
    "GarciaStichtenothTower",
    "HermitianTower",
    "ProjectiveLine",
    "Tower",
    "tower_named",
]
