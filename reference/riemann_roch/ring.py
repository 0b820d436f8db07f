"""Each tower's generators, computed once."""

from __future__ import annotations

from reference import limits
from reference.progress import Progress
from reference.riemann_roch.closure import require_computable
from reference.riemann_roch.generators import Generators, Monomials
from reference.riemann_roch.gs_generators import ComputedGenerators
from reference.towers.additive import AdditiveTower
from reference.towers.base import Tower, checked_tower
from reference.towers.garcia_stichtenoth import GarciaStichtenothTower


def require_generators(tower: Tower) -> None:
    """Refuse, before any work, a tower whose generators are beyond the limits."""
    limits.require(
        checked_tower(tower).rank, limits.RANK, "A basis needs {} generators", "lower r or e"
    )
    if isinstance(tower, GarciaStichtenothTower):
        require_computable(tower)


def generators(tower: Tower, progress: Progress | None = None) -> Generators:
    """The generators of L(∞·P∞) over F_q[x_1]."""
    derived = checked_tower(tower)._derived
    if "generators" not in derived:
        require_generators(tower)
        if isinstance(tower, GarciaStichtenothTower):
            derived["generators"] = ComputedGenerators(tower, progress)
        else:
            r = tower.r if isinstance(tower, AdditiveTower) else 1
            derived["generators"] = Monomials(tower, r)
    found: Generators = derived["generators"]
    return found
