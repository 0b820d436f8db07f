"""How a line of words U + λV lies to a code."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from reference import limits
from reference.codes.base import Code, checked_code
from reference.decoding.exhaustive.ball import Ball
from reference.decoding.exhaustive.cost import Sizes
from reference.decoding.exhaustive.decoder import Search
from reference.errors import InputError, integer
from reference.fields.field import Array
from reference.linear.received import Received
from reference.progress import Progress, as_callback, steps


@dataclass(frozen=True)
class Proximity:
    """`close` lists the $λ$ for which $U + λV$ is within $E$ errors of the code, ascending.

    $U$ and $V$ are `correlated` if they agree with codewords on one common set of $N − E$ columns.
    Then every $λ$ is close; over a field of more than 65,536 elements, `close` is then the word
    "all".
    """

    close: list[int] | Literal["all"]
    correlated: bool


def proximity(
    code: Code,
    u: Any,
    v: Any,
    errors: int,
    *,
    work_limit: int = limits.STEPS,
    progress: Progress | bool | None = None,
) -> Proximity:
    """Test the line $U + λV$, given as `u` and `v`, against a linear code. The answer is exact.

    >>> from reference import GeneratorCode
    >>> proximity(GeneratorCode(5, [[1, 1, 1]]), [0, 1, 3], [0, 1, 2], errors=1)
    Proximity(close=[1, 3, 4], correlated=False)
    """
    checked_code(code)._require_linear("Proximity")
    U, V = (code._received(word) for word in (u, v))
    if min(U.present, V.present) < code.N:
        raise InputError("A line needs two words without erasures.")
    errors, work_limit = integer("errors", errors, 0), integer("The work limit", work_limit, 1)
    N, m, k, report = code.N, code.m, code.message_length, as_callback(progress)
    searches = (Sizes(code.field, N, *sizes, N, errors) for sizes in ((m, k + 1), (2 * m, 2 * k)))
    by_search = code.field.is_large or all(sizes.fits(work_limit) for sizes in searches)
    route = _by_two_searches if by_search else _word_by_word
    if (close := route(code, U, V, errors, work_limit, report)) is not None:
        return Proximity(close, False)
    return Proximity("all" if code.field.is_large else list(range(code.q)), True)


def _word_by_word(
    code: Code, U: Received, V: Received, errors: int, work_limit: int, progress: Progress | None
) -> list[int] | None:
    """The close λ by the definition, or None if the words are correlated."""
    F = code.field.unchecked

    def agreements(symbols: Array) -> list[set[int]]:
        found = code._any_list(Received(U.columns, symbols), errors, work_limit)
        return [set(entry.agreements) for entry in found]

    near_U, near_V = agreements(U.symbols), agreements(V.symbols)
    if any(len(A & B) >= code.N - errors for A in near_U for B in near_V):
        return None
    scalars = steps(range(code.q), "decoding", progress)
    return [c for c in scalars if agreements(F.add(U.symbols, F.mul(c, V.symbols)))]


def _by_two_searches(
    code: Code, U: Received, V: Received, errors: int, work_limit: int, progress: Progress | None
) -> list[int] | None:
    """The same, at a cost that does not depend on q."""
    field, G = code.field, code._matrix
    # Side by side, correlated words are one near word of the code that is interleaved twice.
    twice = np.vstack([np.dstack([G, 0 * G]), np.dstack([0 * G, G])])
    pair = Received(U.columns, np.hstack([U.symbols, V.symbols]))
    for _ in Search(Ball.around(field, twice, pair, errors), work_limit, progress).subspaces():
        return None
    # U + λV is near x·G if U is near x·G − λV. So λ is one more coordinate of the vector. It is
    # constant on each subspace found, since two λ with the same agreements would be a correlation.
    wider = np.vstack([G, field.unchecked.neg(V.symbols)[None]])
    stacks = Search(Ball.around(field, wider, U, errors), work_limit, progress).subspaces()
    return sorted({c for stack in stacks for c in stack[:, -1, -1].tolist()})
