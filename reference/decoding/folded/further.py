"""Further equations for W, from the other Q that the fast method finds along with the least."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reference.decoding.folded.subcode import Subcode
from reference.decoding.received import Received
from reference.fields.field import Array, FiniteField

_FURTHER_EQUATIONS = 3


def further_scalars(field: FiniteField, rows: int) -> Array:
    """A few independent combinations of so many Q; none if the least is the only one."""
    count = min(rows, _FURTHER_EQUATIONS) if rows > 1 else 0
    # γ may have a small order, and in a large field 2 has a large one.
    base = 2 if field.is_large else int(field.tables.exp[1])
    return field.unchecked.power(base, np.arange(count)[:, None] * np.arange(rows))


def shrink(subcode: Subcode, received: Received, others: Iterable[Array]) -> Subcode:
    """The part of W that also satisfies the other Q, each given by its rows A_1, …, A_s.

    Lemma 3.6 holds for each of them, so no message of the list is lost. At the place P of a
    condition, Q(f, …) = 0 reads Σ A_i(P)·(f(P^(σ^(i−1))) − y_i) = 0.
    """
    code, F = subcode.code, subcode.code.field.unchecked
    for A in others if subcode.W.dimension > 0 else ():
        places, windows = received.conditions(len(A))
        words = subcode.words.reshape(-1, code.N * code.m)
        equations = code.field.zeros(len(words), len(places))
        for i, A_i in enumerate(code.evaluator(A)[:, places]):
            differences = words[:, places + i]
            differences[-1] = F.sub(differences[-1], windows[:, i])
            equations = F.add(equations, F.mul(differences, A_i))
        if not equations.any():
            break
        subcode = subcode.where(equations.T)
        if subcode.W.dimension < 1:
            break
    return subcode
