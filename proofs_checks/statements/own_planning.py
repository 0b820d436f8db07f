"""Not in the paper: the codes that `plan` gives, against a search through all small ones."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import ceil
from typing import Any, NamedTuple

import sympy

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.radii import usual_radius
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, at_least, equal
from reference import (
    Tower,
    limits,
    plan,
)

Request = tuple[str, int | None, str]
"""A family, the field size if that is fixed, and a kind of column."""

_MOST_SYMBOLS = 64
_END_RATES = Fraction(1, 9), Fraction(1, 2), Fraction(4, 5)


class Shape(NamedTuple):
    """The sizes of a code, in the order in which `plan` prefers small ones."""

    symbols: int
    q: int
    m: int
    k: int
    corrected: Fraction
    """The fraction of the columns."""


def _code_exists(tower: Tower, N: int, m: int, k: int, columns: str) -> bool:
    g = tower.genus
    if columns == "folded":
        return tower.automorphism_order // m * tower.orbit_count >= N and k + 2 * g <= N * m
    if columns == "derivatives":
        return m > 1 and tower.q >= N and max(k, m) <= tower.field.p
    places = tower.evaluation_place_count + (tower.rank if tower.name != "gs" else 0)
    return m > 1 and places >= N and k // m + 2 * g <= N


def _shapes(towers: list[Tower], lengths: range, rate: Fraction, columns: str) -> Iterator[Shape]:
    """Each code with so many symbols, and the least dimension that has the rate."""
    for tower, symbols in product(towers, lengths):
        for m in sympy.divisors(symbols):
            N = symbols // m
            k = m * ceil(rate * N) if columns == "interleaved" else ceil(rate * symbols)
            if not _code_exists(tower, N, m, k, columns):
                continue
            if (radius := usual_radius(tower, N, m, k, columns)) >= 0:
                yield Shape(symbols, tower.q, m, k, Fraction(radius, N))


def _towers(family: str, q: int | None) -> list[Tower]:
    if family == "rs":
        sizes = [q] if q else range(2, _MOST_SYMBOLS // 2 + 6)
        return [Line(n) for n in sizes if len(sympy.factorint(n)) == 1]
    return [(H if family == "hermitian" else GS)(int(sympy.sqrt(q)), e) for e in (2, 3)]


def the_smallest_code_by_search(request: Request, rng: Rng) -> Instances:
    """Every code of a few dozen symbols is listed, with its radius by the formulas. For fractions
    that some of them just reach, `plan` gives one with the fewest symbols, then the least field.
    A case is (family, q, columns).

    Non-trivial if the code has more than 2 columns.
    """
    family, q, columns = request
    rate = Fraction(1, int(rng.integers(3, 8)))
    most = _MOST_SYMBOLS if q else _MOST_SYMBOLS // 2
    shapes = sorted(_shapes(_towers(family, q), range(1, most + 1), rate, columns))
    # A record corrects more than every smaller code.
    records = [
        x for i, x in enumerate(shapes) if all(y.corrected < x.corrected for y in shapes[:i])
    ]
    for i in sorted(rng.permutation(len(records))[:3].tolist()):
        smallest, tau = records[i], records[i].corrected
        (code,) = plan(rate, tau, q=q, family=family, columns=columns).codes
        radius = usual_radius(code.tower, code.N, code.m, code.k, columns)
        yield Instance(
            f"rate {rate}, errors {tau}",
            equal("symbols and field", [code.N * code.m, code.q], [smallest.symbols, smallest.q]),
            at_least("fraction", Fraction(radius, code.N), tau),
            at_least("the code's own radius", code.radius, radius),
            at_least("rate", code.rate, rate),
            trivial=code.N <= 2,
        )


def the_most_errors_by_search(case: tuple[str, int, str, int], rng: Rng) -> Instances:
    """For a fixed field and length, and no fraction asked for, `plan` gives the most that any m
    reaches. A fraction above that is said not to be reached. A case is (family, q, columns, N).

    Non-trivial if that is more than no error.
    """
    family, q, columns, N = case
    rate = Fraction(1, int(rng.integers(3, 6)))
    shapes = _shapes(_towers(family, q), range(N, N * (q + 1), N), rate, columns)
    best = max(x.corrected for x in shapes if x.symbols == N * x.m)
    options: dict[str, Any] = {"q": q, "N": N, "family": family, "columns": columns}
    found, beyond = plan(rate, **options), plan(rate, best + Fraction(1, 1000), **options)
    yield Instance(
        f"rate {rate}",
        equal("fraction", Fraction(found.codes[0].radius, N), best),
        equal("reached, and a little more", [found.reached, beyond.reached], [True, False]),
        equal("the codes offered instead", beyond.codes, found.codes),
        trivial=best == 0,
    )


def plans_at_the_ends(request: Request, rng: Rng) -> Instances:
    """The length is 1, or about all the places of a tiny field, and the rate is low or so high that
    it needs the largest l. `plan` gives a code just if the search finds one. It is the smallest
    that corrects no error, or the most that any does. A case is (family, q, columns).

    Non-trivial if there is a code.
    """
    family, q, columns = request
    towers = _towers(family, q)
    places = towers[0].place_count if q else 5
    for N, rate in product({1, places - 1, places, places + 1}, _END_RATES):
        lengths = range(N, _MOST_SYMBOLS + 1 if q else _MOST_SYMBOLS // 2, N)
        shapes = [x for x in _shapes(towers, lengths, rate, columns) if x.symbols == N * x.m]
        most = max((x.corrected for x in shapes), default=Fraction(0))
        # Over any field, a longer code than those searched may correct more.
        for tau in (0, None) if q else (most,):
            fitting = sorted(x for x in shapes if x.corrected >= (most if tau is None else tau))
            found = plan(rate, tau, q=q, N=N, family=family, columns=columns)
            sizes = [(code.N * code.m, code.q) for code in found.codes]
            yield Instance(
                f"N = {N}, rate {rate}, errors {tau}",
                equal("symbols and field", sizes, [x[:2] for x in fitting[:1]]),
                equal("reached", found.reached, bool(fitting)),
                trivial=not fitting,
            )


def plans_across_families(columns: str, rng: Rng) -> Instances:
    """With no family named, `plan` gives the codes that it gives for each family by name. The
    smallest comes first, or with no fraction asked for, the one that corrects most. For interleaved
    codes on the line, that is the most that the formulas give at the greatest m. A case is a kind
    of column.

    Every plan counts.
    """
    percent = int(rng.integers(15, 30))
    N = int(rng.choice([12, 15]))
    rate = Fraction(percent, 100)
    options: dict[str, Any] = {"q": 16, "N": N, "columns": columns}
    # The two sides spell the rate and the fraction differently.
    for tau, tau_as_text in ((None, None), (0.1, "1/10")):
        plans = [plan(rate, tau_as_text, family=x, **options) for x in ("hermitian", "gs", "rs")]
        by_family = [code for alone in plans if alone.reached for code in alone.codes]
        codes = plan(f"{percent}%", tau, **options).codes
        order = [code.N * code.m if tau else -code.radius for code in codes]
        found = [
            equal("codes", sorted(map(repr, codes)), sorted(map(repr, by_family))),
            equal("order", order, sorted(order)),
            equal("lengths", {x.N for x in codes}, {N}),
        ]
        if columns == "interleaved" and tau is None:
            m = limits.PLANNED_LENGTH // N
            on_the_line = usual_radius(Line(16), N, m, m * ceil(rate * N), columns)
            found.append(equal("radius", by_family[-1].radius, on_the_line))
        yield Instance(f"rate {percent}%, errors {tau}", *found)


_KINDS = ("folded", "interleaved", "derivatives")
CHECKS = (
    Check(
        "planner",
        "own",
        "Not in the paper. The code that `plan` gives has the rate and the radius that were asked "
        "for, and no smaller code of its family has.",
        [
            Probe(
                the_smallest_code_by_search,
                EXHAUSTIVE,
                [
                    *(("rs", q, kind) for q in (None, 31) for kind in _KINDS),
                    *((family, 16, kind) for family in ("hermitian", "gs") for kind in _KINDS[:2]),
                ],
            ),
            Probe(
                the_most_errors_by_search,
                EXHAUSTIVE,
                [
                    ("rs", 61, "folded", 7),
                    ("rs", 23, "derivatives", 9),
                    ("rs", 13, "interleaved", 11),
                    ("hermitian", 25, "folded", 15),
                ],
            ),
            Probe(
                plans_at_the_ends,
                EXHAUSTIVE,
                [
                    *product(["rs"], (5, None), _KINDS),
                    ("rs", 4, "derivatives"),
                    *product(("hermitian", "gs"), [4], _KINDS[:2]),
                ],
            ),
            Probe(plans_across_families, INSTANCES, _KINDS[:2]),
        ],
    ),
)
