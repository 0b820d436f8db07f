"""A precode's description, and how it stands with the hypotheses of Theorem 4.6."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from reference import limits
from reference.errors import InputError, choice, integer
from reference.evasive.design import SubspaceDesign
from reference.evasive.searched import PaperSet
from reference.evasive.sets import EvasiveSet
from reference.evasive.systematic import HashSet, SystematicSet
from reference.fields.field import FiniteField

_SETS: tuple[type[EvasiveSet], ...] = (PaperSet, SystematicSet, HashSet, SubspaceDesign)
PRECODE_KINDS = tuple(kind.kind for kind in _SETS)


@dataclass(frozen=True)
class Precode:
    """A kind of evasive set (`paper`, `systematic` or `hash`), its period $Δ$, tag $ζΔ$ and seed.

    The kind `design` is linear and has no seed. Its tag is the number $t$ of roots of each block.

    >>> from reference import FiniteField
    >>> H = Precode("hash", period=8, tag=2, seed=1).sample(FiniteField(16), k=16, c=2)
    >>> vector = H.encode([1, 2, 3, 4, 5, 6, 7, 8])
    >>> H.is_prefix(vector[:8]), H.decode(vector).tolist(), H.decode([0] * 16)
    (True, [1, 2, 3, 4, 5, 6, 7, 8], None)
    """

    kind: str
    period: int
    tag: int
    seed: int = 1

    def __post_init__(self) -> None:
        choice("precode of kind", self.kind, PRECODE_KINDS)
        for name, least in (("period", 1), ("tag", 1), ("seed", 0)):
            value = integer(f"The precode's {name}", getattr(self, name), least)
            object.__setattr__(self, name, value)
        limits.require(self.period, limits.LENGTH, "The period is {}", "choose a shorter one")
        if self.seed >= 2**256:
            raise InputError("The precode's seed must be below 2^256.")
        if self.is_linear and self.seed != 1:
            raise InputError("A design precode is not random; leave out its seed.")

    @property
    def is_linear(self) -> bool:
        """Whether the code stays linear, which is so for the kind `design`."""
        return self.kind == SubspaceDesign.kind

    def description(self) -> dict[str, Any]:
        """Its table in a code file."""
        return {key: x for key, x in asdict(self).items() if key != "seed" or not self.is_linear}

    def sample(self, field: FiniteField, k: int, c: int) -> EvasiveSet:
        """The set in $𝔽_q^k$ that this seed gives, for families of at most $q^{ck}$ subspaces."""
        return _SETS[PRECODE_KINDS.index(self.kind)](field, k, self.period, self.tag, self.seed, c)


def conditions_15(H: EvasiveSet, s: int) -> dict[str, bool]:
    """Each condition of (15), for (s, Δ)-periodic subspaces, and whether H meets it."""
    q = H.field.q
    return {
        "k = bΔ": H.k % H.period == 0,
        "s < ζΔ/10": 10 * s < H.tag,
        "q^(ζΔ) ≥ (2cqk)^(10/9)": power_reaches(q, 9 * H.tag, (2 * H.c * q * H.k) ** 10),
    }


def encoder_condition(H: EvasiveSet) -> dict[str, bool]:
    """The hypothesis of Lemma 4.5, which (15) does not imply (docs/errata.md)."""
    return {"q^(ζΔ) ≥ 3qλ": power_reaches(H.field.q, H.tag, 3 * H.field.q * H.degree)}


def power_reaches(q: int, exponent: int, target: int) -> bool:
    """Whether q^exponent ≥ target, without forming a huge power."""
    return exponent >= target.bit_length() or q**exponent >= target


def list_size_bound(H: EvasiveSet) -> int:
    """The most members in one subspace of the family, with high probability, under (15).

    That is ⌈20c/ζ⌉ with a final check. For the kind `paper` only ck stands, because the smaller
    bound of Theorem 4.4 is wrong (docs/errata.md).
    """
    hierarchical = H.c * H.k
    return (
        hierarchical if H.kind == "paper" else min(hierarchical, -(-20 * H.c * H.period // H.tag))
    )
