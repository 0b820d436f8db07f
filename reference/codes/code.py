"""The paper's codes: Definitions 3 and 10, and the precoded ones of Theorems 5.1 and 6.7."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference.codes import arguments
from reference.codes.base import Code
from reference.codes.evaluation import EvaluationCode
from reference.errors import InputError, integer
from reference.evasive.design import SubspaceDesign
from reference.evasive.precode import Precode
from reference.evasive.sets import EvasiveSet
from reference.linear.code import LinearCode
from reference.linear.columns import dimension_of_each
from reference.linear.naming import ByDesign, ByPrecode, Naming
from reference.linear.spaces import FunctionSpace, KappaImage
from reference.progress import Progress
from reference.towers.curve import Curve, checked_curve


class FoldedCode(EvaluationCode):
    """$N$ columns of $m$ values of $κ(f) ∈ L(lP_∞)$, for $f ∈ 𝔽_q^k$ and $l = k + 2g − 1$.

    This is the paper's subcode of `EvaluationCode`, and has all its members. It has $g$ dimensions
    fewer, and in return a message is the start of its function's expansion. With a `precode`, $f$
    is the precoder's output and a message is its shorter input. With interleaved `columns`, each of
    the $m$ functions has $k/m$ of the dimensions.

    >>> from reference import HermitianTower
    >>> code = FoldedCode(HermitianTower(r=4, e=2), m=5, k=6)
    >>> code.N, code.designed_distance, code.radius
    (12, 9, 3)
    >>> word = code.encode([1, 2, 3, 4, 5, 6])
    >>> word[:3] = 0
    >>> code.list_decode(word).entries
    [ListEntry(message=[1, 2, 3, 4, 5, 6], errors=3)]
    """

    _is_named_by_k = True

    def __init__(
        self,
        tower: Curve,
        m: int,
        k: int,
        N: int | None = None,
        *,
        precode: Precode | None = None,
        places: Any = None,
        multipliers: ArrayLike | None = None,
        generator: Any = None,
        dual: bool = False,
        subfield: int | None = None,
        columns: str = "folded",
    ) -> None:
        k = dimension_of_each(columns, m, integer("k", k, 1))
        l = k + 2 * checked_curve(tower).genus - 1
        self._precode = arguments.checked_precode(precode, generator)
        if precode is not None and (dual or subfield is not None):
            raise InputError('A precode does not go with "dual" or "subfield"; leave one out.')
        if np.array_equal(dual, True) and tower.genus:
            raise InputError('The dual is known for the whole of L(lP∞); give "l" in place of "k".')
        self._evasive_set: EvasiveSet | None = None
        super().__init__(
            tower,
            l,
            m=m,
            N=N,
            places=places,
            multipliers=multipliers,
            generator=generator,
            dual=dual,
            subfield=subfield,
            columns=columns,
        )
        if precode is not None:
            arguments.require_whole_periods(self._layout, precode)
            # Theorems 5.1 and 6.7 take c = 2Nm/k; Theorem 4.6 wants an integer.
            c = -(-2 * self.N * self.m // self.k)
            self._evasive_set = precode.sample(tower.field, self.k, c)

    @property
    def _dimension(self) -> int:
        return (self.l - 2 * self.genus + 1) * self._layout.filling.functions

    @property
    def precode(self) -> Precode | None:
        """The precode's description, if there is one."""
        return self._precode

    @property
    def evasive_set(self) -> EvasiveSet | None:
        """The precode's set, if there is one."""
        return self._evasive_set

    def _space(self, tower: Curve, progress: Progress | None) -> FunctionSpace:
        return KappaImage(tower, self.l, progress)

    @property
    def _terms(self) -> int:
        return self._dimension

    def _naming(self, code: LinearCode, progress: Progress | None) -> Naming:
        H = self.evasive_set
        if H is None:
            return super()._naming(code, progress)
        return ByDesign(H) if isinstance(H, SubspaceDesign) else ByPrecode(H)

    def _require_injective(self) -> None:
        arguments.require_k_below_length(self._layout, self.l)

    def _require_buildable(self) -> None:
        super()._require_buildable()
        if self._built is None and self.evasive_set is not None:
            self.evasive_set.require_feasible()

    def description(self) -> dict[str, Any]:
        """The content of this code's file. N appears only if it is not the default."""
        entries = super().description()
        return entries | ({} if self.precode is None else {"precode": self.precode.description()})

    def _arguments(self) -> dict[str, Any]:
        precode = {} if self.precode is None else {"precode": self.precode}
        return {"m": self.m, "k": self._dimension, **self._options(), **precode}


def is_the_papers(code: Code) -> bool:
    """Whether this is a code of the paper: κ's image, on σ's orbits, with κ naming its words."""
    return type(code) is FoldedCode and code.tower.is_graded and set(code._options()) <= {"N"}
