"""Further equations for W, from the other Q that the fast method finds along with the least."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reference.decoding.received import Received
from reference.fields.field import Array, FiniteField
from reference.linear.code import LinearCode
from reference.subspaces.affine import AffineSubspace

_FURTHER_EQUATIONS = 3


def further_scalars(field: FiniteField, rows: int) -> Array:
    """A few independent combinations of so many Q; none if the least is the only one."""
    count = min(rows, _FURTHER_EQUATIONS) if rows > 1 else 0
    # γ may have a small order, and in a large field 2 has a large one.
    base = 2 if field.is_large else int(field.tables.exp[1])
    return field.unchecked.power(base, np.arange(count)[:, None] * np.arange(rows))


def shrink(
    code: LinearCode, received: Received, W: AffineSubspace, others: Iterable[Array]
) -> AffineSubspace:
    """The part of W that also satisfies the other Q, each given by its rows A_1, …, A_s.

    Lemma 3.6 holds for each of them, so no message of the list is lost. At the place P of a
    condition, Q(f, …) = 0 reads Σ A_i(P)·(f(P^(σ^(i−1))) − y_i) = 0.
    """
    field, F = code.field, code.field.unchecked
    for A in others if W.dimension > 0 else ():
        places, windows = received.conditions(len(A))
        words = code.values(W.forms).reshape(W.dimension + 1, -1)
        equations = field.zeros(len(words), len(places))
        for i, A_i in enumerate(code.evaluator(A)[:, places]):
            differences = words[:, places + i]
            differences[-1] = F.sub(differences[-1], windows[:, i])
            equations = F.add(equations, F.mul(differences, A_i))
        before, W = W.dimension, AffineSubspace.solving(field, W.forms, equations.T)
        if W.dimension in (-1, 0, before):
            break
    return W
