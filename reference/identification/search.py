"""Trying each modulus and each family of codes on a generator matrix."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference.codes.evaluation import EvaluationCode
from reference.errors import FoldedError, InputError, integer
from reference.fields.field import Array, FiniteField, moduli
from reference.fields.linalg import rank
from reference.identification import hermitian, reed_solomon
from reference.identification.fitting import code_on
from reference.linear.code import require_matrix
from reference.progress import Progress, as_callback, steps
from reference.towers import GarciaStichtenothTower, HermitianTower, ProjectiveLine, Tower


class UnidentifiedError(FoldedError):
    """No code of this project was found to have that generator matrix. Exit status 1."""


def identify(
    generator: ArrayLike,
    q: int,
    *,
    m: int = 1,
    modulus: Sequence[int] | None = None,
    places: ArrayLike | None = None,
    progress: Progress | bool | None = None,
) -> EvaluationCode:
    """The code whose encoder has this generator matrix over GF(q), in columns of m symbols.

    Every modulus is tried, unless one is given. Any generalised Reed–Solomon code is found. A
    Hermitian code is found if the rows are monomials that include 1, x_1, …, x_e, if its places are
    in one of this project's two orders, or if the `places` are given; a Garcia–Stichtenoth code
    only in the last case. UnidentifiedError says what rules the others out.

    >>> identify([[1, 0, 2, 2], [0, 1, 2, 6]], q=7)
    ReedSolomonCode(ProjectiveLine(q=7), N=4, k=2, first_root=1)
    """
    first = FiniteField(q, modulus)
    G, m = first.labels(generator, "the generator"), integer("m", m, 1)
    if G.ndim == 3 and m in (1, G.shape[-1]):
        m, G = G.shape[-1], G.reshape(len(G), -1)
    if G.ndim != 2 or G.size == 0 or G.shape[1] % m:
        raise InputError(f"A generator matrix is a list of rows, each of whole columns of m = {m}.")
    require_matrix(*G.shape, reduced=True)
    given = None if places is None else _checked_places(first, places, G.shape[1])

    others = [x for x in moduli(first) if x != first.modulus] if modulus is None else []
    reasons: list[str] = []
    for choice in steps([first.modulus, *others], "trying moduli", as_callback(progress)):
        field = FiniteField(q, choice)
        if rank(field, G) < len(G):
            reasons.append("The rows are dependent")
            continue
        why_not_rs = reed_solomon.obstacle(field, G)
        if found := next(filter(None, _attempts(field, G, m, given, not why_not_rs)), None):
            return found
        reasons.append(_reason(field, given, why_not_rs))
    rest = ", and no other modulus gives a code" * bool(others)
    raise UnidentifiedError(f"{reasons[0]}{rest}.")


def _checked_places(field: FiniteField, places: Any, length: int) -> Array:
    labels = field.labels(places, "the places")
    if labels.size == 0 or labels.size % length:
        raise InputError(f"The matrix has {length} columns, so it needs {length} places.")
    return labels.reshape(length, -1)


def _attempts(
    field: FiniteField, G: Array, m: int, given: Array | None, may_be_rs: bool
) -> Iterator[EvaluationCode | None]:
    line, r = ProjectiveLine(field.q, modulus=field.modulus), isqrt(field.q)
    if may_be_rs and given is None:
        yield reed_solomon.recognise(line, G, m)
    if may_be_rs and given is not None and given.shape[1] == 1:
        yield code_on(line, given, G, m)
    if r * r != field.q or (given is not None and given.shape[1] == 1):
        return
    guesses = chain(
        hermitian.places_from_monomials(field, r, G),
        hermitian.usual_places(field, r, G.shape[1], m),
    )
    for places in guesses if given is None else [given]:
        towers: list[Tower] = [
            kind(r, places.shape[1], modulus=field.modulus)
            for kind in (HermitianTower, GarciaStichtenothTower)
        ]
        yield from (
            code_on(x, places, G, m) for x in towers if np.all(x.satisfies_equations(places))
        )


def _reason(field: FiniteField, given: Array | None, why_not_rs: str | None) -> str:
    if given is not None:
        return (
            "No tower has these places and, at them, a space L(lP∞) or a subcode with these words"
        )
    rs = f"It is no Reed–Solomon code, as {why_not_rs or 'two of its points would be equal'}"
    if isqrt(field.q) ** 2 != field.q:
        return f"{rs}; the curves need a square q"
    return f"{rs}; no rows are Hermitian coordinates, so a code on a curve needs its places given"
