"""Trying each modulus and each family of codes on a generator matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference.codes.evaluation import EvaluationCode
from reference.errors import FoldedError, InputError, integer
from reference.fields.field import FiniteField, moduli
from reference.fields.matrices.linalg import rank
from reference.identification import bch, hermitian, interleaved, reed_solomon
from reference.identification.fitting import code_on
from reference.identification.moduli import likeliest_first
from reference.identification.reading import (
    MeaninglessError,
    Reading,
    Written,
    hint_to_transpose,
    reader,
)
from reference.identification.screening import may_give_a_code
from reference.progress import Progress, as_callback, steps
from reference.towers import (
    GarciaStichtenothTower,
    HermitianTower,
    PlaneCurve,
    ProjectiveLine,
    Tower,
)


class UnidentifiedError(FoldedError):
    """No code of this project was found to have that generator matrix. Exit status 1."""


def identify(
    generator: ArrayLike | Written,
    q: int,
    *,
    m: int = 1,
    modulus: Sequence[int] | None = None,
    places: ArrayLike | Written | None = None,
    curve: str | None = None,
    pole: Any = None,
    progress: Progress | bool | None = None,
) -> EvaluationCode:
    """The code whose encoder has this generator matrix over $𝔽_q$, in columns of $m$ symbols.

    Every modulus is tried, unless one is given. Any generalised Reed–Solomon code is found, doubly
    extended ones too, and so is a BCH code. A Hermitian code is found if the rows are monomials
    that include $1, x_1, …, x_e$, if its places are in one of this project's two orders, or if the
    `places` are given; a Garcia–Stichtenoth code only in the last case. These may be interleaved.
    With the equation of a `curve`, and its `pole`, only that curve is tried, and under one modulus.
    UnidentifiedError says what rules the others out.

    >>> identify([[1, 0, 2, 2], [0, 1, 2, 6]], q=7)
    ReedSolomonCode(ProjectiveLine(q=7), N=4, k=2, first_root=1)

    The label of a power of $a$ depends on the modulus. So the matrix and the places may each be a
    function, which gives their labels in each `FiniteField` that is tried. If it raises
    InputError, that modulus is skipped.

    >>> identify(lambda F: F.power(2, [[0, 0, 0], [0, 5, 10]]), q=16).places.ravel().tolist()
    [1, 6, 7]
    """
    field, report = FiniteField(q, modulus), as_callback(progress)
    read = reader(field, generator, integer("m", m, 1), places)
    if curve is not None:
        return _on_a_plane_curve(read(field), curve, pole)
    if pole is not None:
        raise InputError("A pole belongs to a curve; give its equation too.")
    roots = moduli(field) if modulus is None else {}
    roots.pop(field.modulus, None)
    first, refusal = None, ""
    for choice in steps([field.modulus, *likeliest_first(field, roots)], "trying moduli", report):
        try:
            reading = read(FiniteField(q, choice) if choice in roots else field)
        except MeaninglessError as error:
            refusal = refusal or str(error)
            continue
        first = first or reading
        if choice in roots and not may_give_a_code(reading, field, roots[choice]):
            continue
        if found := _code(reading):
            return found
    if first is None:
        raise InputError(refusal)
    rest = ", and no other modulus gives a code" * bool(roots)
    if field.d > 1 and first.fits_the_line and rank(field, first.G) == len(first.G):
        rest += (
            "; it may still be a Reed–Solomon code whose symbols are written in another basis of "
            "the field, as in CCSDS and additive-FFT codecs, so convert those to labels first"
        )
    with hint_to_transpose(first.G):
        raise UnidentifiedError(f"{_reason(first)}{rest}.")


def _code(reading: Reading) -> EvaluationCode | None:
    if rank(reading.field, reading.G) < len(reading.G):
        return None
    kinds = (_on_the_line, _on_curves, _over_a_subfield, _interleaved)
    return next(filter(None, chain.from_iterable(kind(reading) for kind in kinds)), None)


def _over_a_subfield(reading: Reading) -> Iterator[EvaluationCode | None]:
    if reading.places is None and not reading.field.is_large:
        yield bch.recognise(reading.field, reading.G, reading.m)


def _interleaved(
    reading: Reading, find: Callable[[Reading], EvaluationCode | None] = _code
) -> Iterator[EvaluationCode | None]:
    for m, rows in interleaved.first_functions(reading.field, reading.G, reading.m):
        if (single := find(reading.of_first_function(rows, m))) and not single._derived:
            yield interleaved.side_by_side(single, reading.G, m)


def _on_a_plane_curve(reading: Reading, equation: str, pole: Any) -> EvaluationCode:
    field = reading.field
    curve = PlaneCurve(field.q, equation, pole=pole, **field.choices())

    def find(part: Reading) -> EvaluationCode | None:
        length = part.G.shape[1]
        rows = (
            curve.first_places(length) if part.places is None else curve.listed_places(part.places)
        )
        return code_on(curve, curve.coordinates(rows), part.G, part.m)

    if rank(field, reading.G) < len(reading.G):
        raise UnidentifiedError("The rows are dependent.")
    if found := find(reading) or next(filter(None, _interleaved(reading, find)), None):
        return found
    where = "these places" if reading.places is not None else "its places, in our order"
    raise UnidentifiedError(
        f"At {where}, no space L(lP∞) of this curve has these words; check the places, the pole "
        "and the modulus."
    )


def _on_the_line(reading: Reading) -> Iterator[EvaluationCode | None]:
    field, G, given = reading.field, reading.G, reading.places
    if not reading.fits_the_line or reed_solomon.obstacle(field, G):
        return
    line = ProjectiveLine(field.q, modulus=field.modulus)
    if given is None:
        yield reed_solomon.recognise(line, G, reading.m)
    else:
        yield code_on(line, given, G, reading.m)


def _on_curves(reading: Reading) -> Iterator[EvaluationCode | None]:
    if not reading.fits_a_curve:
        return
    field, G, m, r = reading.field, reading.G, reading.m, isqrt(reading.field.q)
    guesses = chain(
        hermitian.places_from_monomials(field, r, G),
        hermitian.usual_places(field, r, G.shape[1], m),
    )
    for places in guesses if reading.places is None else [reading.places]:
        towers: list[Tower] = [
            kind(r, places.shape[1], modulus=field.modulus)
            for kind in (HermitianTower, GarciaStichtenothTower)
        ]
        yield from (
            code_on(x, places, G, m) for x in towers if np.all(x.satisfies_equations(places))
        )


def _reason(reading: Reading) -> str:
    field, G = reading.field, reading.G
    if rank(field, G) < len(G):
        return "The rows are dependent"
    if reading.places is not None:
        return (
            "No tower has these places and, at them, a space L(lP∞) or a subcode with these words"
        )
    cause = reed_solomon.obstacle(field, G) or "its columns would hold P∞"
    rs = f"It is no Reed–Solomon code, as {cause}"
    if field.d > 1 and reading.fits_the_line:
        rs = f"Read as labels, it fails the test for Reed–Solomon codes, as {cause}"
    if isqrt(field.q) ** 2 != field.q:
        return f"{rs}; it is no BCH code either, and the towers need a square q"
    return f"{rs}; no rows are Hermitian coordinates, so a code on a curve needs its places given"
