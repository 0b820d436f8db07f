"""Any linear code, given by its matrix."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.codes import display
from reference.codes.base import Code
from reference.codes.words import size_of
from reference.decoding.exhaustive.distance import distance_bounds
from reference.errors import InputError, integer, shown
from reference.fields.field import FiniteField
from reference.linear.code import LinearCode, require_matrix
from reference.linear.matrix_code import Span
from reference.linear.naming import Naming, require_independent
from reference.progress import Progress


class GeneratorCode(Code):
    """The code over $𝔽_q$ in which a message times `generator` is its codeword.

    The rows must be independent. Each run of $m$ symbols is a column. The decoder is `exhaustive`.

    >>> hamming = GeneratorCode(2, [[1, 1, 0, 1, 0, 0, 0], [0, 1, 1, 0, 1, 0, 0],
    ...                             [0, 0, 1, 1, 0, 1, 0], [0, 0, 0, 1, 1, 0, 1]])
    >>> hamming.minimum_distance(), hamming.dual().weight_distribution()
    (3, [1, 0, 0, 0, 7, 0, 0, 0])
    >>> len(hamming.list_decode([1, 0, 0, 0, 0, 0, 0], errors=2))
    4
    """

    def __init__(
        self, q: int, generator: ArrayLike, m: int = 1, *, modulus: Sequence[int] | None = None
    ) -> None:
        field, m = FiniteField(q, modulus), integer("m", m, 1)
        if isinstance(generator, str):
            raise InputError(f'With no curve, "generator" is a matrix, not {shown(generator)}.')
        rows = field.labels(generator, '"generator"')
        if rows.ndim == 3 and rows.size and m in (1, rows.shape[-1]):
            rows, m = rows.reshape(len(rows), -1), rows.shape[-1]
        if rows.ndim != 2 or not rows.size or rows.shape[1] % m:
            raise InputError(
                f'"generator" is a list of rows, each of whole columns of m = {shown(m)}, not '
                f"{size_of(rows)}."
            )
        require_matrix(*rows.shape, reduced=True)
        require_independent(field, rows)
        super().__init__(field, rows.shape[1] // m, m)
        self._code = Span(field, rows.copy(), m)

    @property
    def k(self) -> int:
        """The dimension: the number of rows."""
        return self._code.k

    @property
    def designed_distance(self) -> int:
        """The lower bound on the distance that a search of about a second proves. For a small code
        it is the true distance."""
        return self._distance_bounds[0]

    @cached_property
    def _distance_bounds(self) -> tuple[int, int]:
        return distance_bounds(self.field, self._matrix, limits.QUICK_STEPS)

    def _distance(self, progress: Progress | None) -> int:
        least, most = self._distance_bounds
        return least if least == most else super()._distance(progress)

    def dual(self) -> GeneratorCode:
        """The code whose generator is the parity-check matrix of this one."""
        if self.k == self.N * self.m:
            raise InputError("This code holds every word, so its dual has no word but 0.")
        return GeneratorCode(self.q, self.parity_check_matrix(), self.m, **self.field.choices())

    def _set_up(self, progress: Progress | None = None) -> tuple[LinearCode, Naming]:
        return self._code, Naming()

    def description(self) -> dict[str, Any]:
        """The content of this code's file."""
        folding = {"m": self.m} if self.m > 1 else {}
        rows = self._code.rows.tolist()
        return {"q": self.q, **self.field.choices(), **folding, "generator": rows}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneratorCode) or (self.field, self.m) != (other.field, other.m):
            return False
        return np.array_equal(self._code.rows, other._code.rows)

    def __hash__(self) -> int:
        return hash((self.field, self.N, self.m, self.k))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(GeneratorCode, **self.description()), ()

    def __repr__(self) -> str:
        return display.call("GeneratorCode", self.description())
