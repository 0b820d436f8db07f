"""Reed–Solomon codes as engineers give them: by the roots of a generator polynomial."""

from __future__ import annotations

from typing import Any

from reference.codes.code import FoldedCode
from reference.errors import InputError, instance, integer, shown
from reference.fields.field import Array
from reference.linear import cyclic
from reference.linear.columns import checked_columns
from reference.linear.layout import require_length
from reference.towers.curve import Curve
from reference.towers.line import ProjectiveLine


class ReedSolomonCode(FoldedCode):
    """The cyclic or shortened code of QR symbols, libfec, reedsolo and galois.

    Let $b$ be `first_root`, and $β$ the power of $γ$ with the exponent `root_step`. The polynomial
    $∑ c_i X^{N−1−i}$ of a codeword vanishes at $β^{b+j}$ for $0 ≤ j < N − k$. The message stands
    first in its codeword. `line` is a `ProjectiveLine`, or just $q$. QR symbols and reedsolo have
    the first root 0, and galois has 1. With `columns="interleaved"`, a word is $m$ such blocks side
    by side, and $k$ counts the message symbols of them all.

    >>> code = ReedSolomonCode(256, N=7, k=3, first_root=0)
    >>> word = code.encode(b"abc").ravel()
    >>> word[1] = word[5] = 0
    >>> bytes(code.list_decode(word).messages[0])
    b'abc'
    """

    def __init__(
        self,
        line: Curve | int,
        N: int,
        k: int,
        *,
        first_root: int,
        root_step: int = 1,
        dual: bool = False,
        subfield: int | None = None,
        m: int = 1,
        columns: str = "folded",
    ) -> None:
        m, kind = integer("m", m, 1), checked_columns(columns)
        if kind != "interleaved" and (m, kind) != (1, "folded"):
            raise InputError(
                'A code with "first_root" is not folded; leave out "m" and "columns", or give '
                '"columns": "interleaved" for m blocks.'
            )
        line = instance(line, ProjectiveLine) if isinstance(line, Curve) else ProjectiveLine(line)
        field, N, k = line.field, integer("N", N, 1), integer("k", k, 1)
        self.first_root = integer("first_root", first_root)
        self.root_step = integer("root_step", root_step)
        if field.gamma == 1 == field.default_gamma and field.is_large:
            raise InputError('Above 2^64 there is no default γ; give "gamma".')
        beta = int(field.power(field.gamma, self.root_step))
        self.full_length = order = field.order(beta)
        if order < N:
            raise InputError(
                f"β = γ^{shown(self.root_step)} has the order {order}, so it gives too few points "
                f"for N = {shown(N)}; the largest N is {order}."
            )
        places = cyclic.points(field, beta, N)
        require_length(N * m)
        multipliers = cyclic.multipliers(field, beta, N, self.first_root).repeat(m)
        super().__init__(
            line,
            m,
            k,
            places=places,
            multipliers=multipliers,
            generator="systematic",
            dual=dual,
            subfield=subfield,
            columns=columns,
        )

    def _parity_checks(self) -> Array:
        """The rows that give the classical syndromes, the word's values at the roots. Those of
        interleaved blocks are interleaved too."""
        if self._derived:
            return super()._parity_checks()
        x, field, m = self.places.ravel(), self.tower.field, self.m
        checks = cyclic.parity_checks(field, x, self.first_root, self.N - self.k // m)
        rows = field.zeros(len(checks) * m, self.N * m)
        for j in range(m):
            rows[j::m, j::m] = checks
        return rows

    def _arguments(self) -> dict[str, Any]:
        step = {} if self.root_step == 1 else {"root_step": self.root_step}
        blocks = {} if self.columns == "folded" else {"m": self.m, "columns": self.columns}
        derived = self._derived.arguments() if self._derived else {}
        sizes = {"N": self.N, "k": self._dimension, "first_root": self.first_root}
        return {**sizes, **step, **derived, **blocks}
