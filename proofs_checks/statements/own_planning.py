"""Not in the paper: what `plan` and `info` say of a code, against searches and formulas."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import count, product
from math import ceil
from typing import Any

import sympy

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, at_least, at_most, equal
from reference import (
    EvaluationCode,
    FoldedCode,
    GeneratorCode,
    InputError,
    Precode,
    RiemannRochSpace,
    Tower,
    limits,
    longest,
    plan,
)
from reference.codes import list_size
from reference.codes.report import code_report, matrix_report
from reference.decoding.folded.decoder import FoldedDecoder
from reference.towers import Curve

Request = tuple[str, int | None, str]
"""A family, the field size if that is fixed, and a kind of column."""
Shape = tuple[int, int, int, int, Fraction]
"""Nm, q, m, k, and the fraction of the columns that is corrected."""

_MOST_SYMBOLS = 64


def _usual_radius(tower: Curve, N: int, m: int, k: int, columns: str, each: int = 1) -> int:
    """The folded decoder's, by the formulas of the manual."""
    g, q = tower.genus, tower.q
    if columns != "interleaved":
        return max(radius_by_search(N, m, k, g, s, each * N) for s in range(1, m + 1))
    least, most = (radius_by_search(N, s, k // m, g, s, each * N) for s in (1, m))
    spare = next(c for c in count() if N <= 24 or (q - 1) * q**c >= 2**30)
    l = k // m + 2 * g - 1
    likely = (E for E in range(most + 1) if m * (N - E - l - 1 - g) >= E + (each - 1) * N + spare)
    return max([least, *likely])


def _shapes(tower: Tower, rate: Fraction, columns: str, symbols: int) -> Iterator[Shape]:
    """Each code with so many symbols, and the least dimension that has the rate."""
    order, g = tower.automorphism_order, tower.genus
    for m in sympy.divisors(symbols)[columns != "folded" :]:
        N, k = symbols // m, ceil(rate * symbols)
        if columns == "folded":
            exists = order // m * tower.orbit_count >= N and k + 2 * g <= symbols
        elif columns == "derivatives":
            exists = tower.q >= N and max(k, m) <= tower.field.p
        else:
            k = m * ceil(rate * N)
            places = tower.evaluation_place_count + (tower.rank if tower.name != "gs" else 0)
            exists = places >= N and k // m + 2 * g <= N
        if exists and (radius := _usual_radius(tower, N, m, k, columns)) >= 0:
            yield symbols, tower.q, m, k, Fraction(radius, N)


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
    (family, q, columns), rate = request, Fraction(1, int(rng.integers(3, 8)))
    most = _MOST_SYMBOLS if q else _MOST_SYMBOLS // 2
    towers, lengths = _towers(family, q), range(1, most + 1)
    shapes = sorted(x for t in towers for n in lengths for x in _shapes(t, rate, columns, n))
    records = [x for i, x in enumerate(shapes) if all(y[-1] < x[-1] for y in shapes[:i])]
    for i in sorted(rng.permutation(len(records))[:3].tolist()):
        symbols, size, _, _, tau = records[i]
        (code,) = plan(rate, tau, q=q, family=family, columns=columns).codes
        radius = _usual_radius(code.tower, code.N, code.m, code.k, columns)
        yield Instance(
            f"rate {rate}, errors {tau}",
            equal("symbols and field", [code.N * code.m, code.q], [symbols, size]),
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
    (family, q, columns, N), rate = case, Fraction(1, int(rng.integers(3, 6)))
    lengths = range(N, N * (q + 1), N)
    shapes = (x for t in _towers(family, q) for n in lengths for x in _shapes(t, rate, columns, n))
    best = max(x[-1] for x in shapes if x[0] == N * x[2])
    options: dict[str, Any] = {"q": q, "N": N, "family": family, "columns": columns}
    found, beyond = plan(rate, **options), plan(rate, best + Fraction(1, 1000), **options)
    yield Instance(
        f"rate {rate}",
        equal("fraction", Fraction(found.codes[0].radius, N), best),
        equal("reached, and a little more", [found.reached, beyond.reached], [True, False]),
        equal("the codes offered instead", beyond.codes, found.codes),
        trivial=best == 0,
    )


def plans_across_families(columns: str, rng: Rng) -> Instances:
    """With no family named, each one's plan is there. The smallest comes first, or with no fraction
    asked for, the one that corrects most. For interleaved codes on the line, that is the most that
    the formulas give at the greatest m. A case is a kind of column.

    Every plan counts.
    """
    rate, N = int(rng.integers(15, 30)), int(rng.choice([12, 15]))
    options: dict[str, Any] = {"q": 16, "N": N, "columns": columns}
    for tau in (None, 0.1):
        each = [
            code
            for name in ("hermitian", "gs", "rs")
            if (alone := plan(Fraction(rate, 100), tau and "1/10", family=name, **options)).reached
            for code in alone.codes
        ]
        codes = plan(f"{rate}%", tau, **options).codes
        order = [code.N * code.m if tau else -code.radius for code in codes]
        found = [
            equal("codes", sorted(map(repr, codes)), sorted(map(repr, each))),
            equal("order", order, sorted(order)),
            equal("lengths", {x.N for x in codes}, {N}),
        ]
        if columns == "interleaved" and tau is None:
            m = limits.PLANNED_LENGTH // N
            found.append(
                equal(
                    "radius",
                    each[-1].radius,
                    _usual_radius(Line(16), N, m, m * ceil(Fraction(rate * N, 100)), columns),
                )
            )
        yield Instance(f"rate {rate}%, errors {tau}", *found)


def list_bounds_on_small_sizes(case: None, rng: Rng) -> Instances:
    """For all small sizes, the bounds of Johnson and of Chen and Zhang are those of their formulas.
    The latter is claimed just where the order of γ, or p, is at least k.

    Every size counts.
    """
    for n in range(1, 17):
        sizes = [(n, t, shared) for t in range(1, n + 1) for shared in range(t)]
        yield Instance(
            f"{n} candidates",
            equal(
                "Johnson's", [list_size.johnson(*x) for x in sizes], [_johnson(*x) for x in sizes]
            ),
        )
    for N, m in product((2, 3, 5, 8), range(1, 9)):
        codes = [(N, m, k, E) for k in range(1, N * m, 1 + m // 4) for E in range(N)]
        yield Instance(
            f"N = {N}, m = {m}",
            equal(
                "Chen and Zhang's",
                [list_size.chen_zhang(*x) for x in codes],
                [_chen_zhang(*x) for x in codes],
            ),
        )
    # Over a tiny field, a subspace may have fewer points than the columns allow.
    for q, extra, E in product((2, 3, 29), (0, 4), range(7)):
        problem, most = EvaluationCode(Line(29), 5, m=2, N=10)._problem(1, 9 + extra), [1]
        for _ in range(3):
            most.append(min(most[-1] * q, most[-1] * (7 + extra) // (7 - E)))
        stated = [list_size.in_a_subspace(n, q, problem, E) for n in range(4)]
        yield Instance(f"q = {q}, {E} errors", equal("in a subspace of distance 7", stated, most))
    line = Line(37, gamma=27)
    layouts = [EvaluationCode(line, 1, m=2, places=x)._layout for x in (None, [1, 2, 3, 4])]
    suited = [list_size.suits_chen_zhang(x, k) for x in layouts for k in (6, 7)]
    yield Instance(
        "γ of order 6", equal("k = 6 and 7, in step or not", suited, [True, False, False, False])
    )


def _chen_zhang(N: int, m: int, k: int, E: int) -> int | None:
    fit = (L for L in range(1, m + 1) if L * (N * (m - L + 1) - k) >= E * (L + 1) * (m - L + 1))
    return next(fit, None)


def _johnson(offered: int, t: int, shared: int) -> int | None:
    if 2 * t > offered + shared:
        return 1
    excess = t * t - offered * shared
    return offered * (t - shared) // excess if excess > 0 else None


def _stated_bounds(code: FoldedCode, present: int, each: int, E: int, s: int) -> dict[str, int]:
    """The table of list sizes in the manual, for so many candidates at each column present."""
    m, k, depth = code.m, code.k, 1 if code.columns == "interleaved" else code.m
    periods = {"folded": code.tower.automorphism_order, "derivatives": code.field.p}
    period, d = periods.get(code.columns, m), present - code.l // depth
    bounds = {"johnson": _johnson(present * each, present - E, code.l // depth)}
    if code.genus == 0 and depth == m and period >= k and each == 1:
        bounds["chen-zhang"] = _chen_zhang(present, m, k, E)
    design = code.precode
    if design and (u := (s - 1) * design.period // period) <= design.tag:
        by_design = (design.period - 1) * u // (design.tag - u + 1)
        size = 1
        for _ in range(min(by_design, (s - 1) * ceil(Fraction(k, period)))):
            size = min(size * code.q, size * (d + present * (each - 1)) // (d - E))
        bounds["precode"] = size
    return {source: bound for source, bound in bounds.items() if bound is not None}


def the_report_by_formulas(case: tuple[Tower, str], rng: Rng) -> Instances:
    """For random sizes, erasures and candidates, with a design or without, `info` gives the radii
    and the least bound on lists of the manual's formulas. A case is a curve and a kind of column.

    Non-trivial if the bound is above 1.
    """
    tower, columns = case
    for _ in range(24):
        m = int(rng.integers(2, min(tower.automorphism_order, 9) + 1))
        period = m if columns == "interleaved" else tower.automorphism_order
        period *= int(rng.integers(1, 3))
        tag, blocks, erasures = rng.integers([1, 1, 0], [period // 2 + 1, 4, 3]).tolist()
        uses_design = columns != "derivatives" and blocks * tag < tower.q and rng.integers(2)
        k = blocks * period if uses_design else m * int(rng.integers(1, 6))
        with suppress(InputError):
            precode = Precode("design", period, tag) if uses_design else None
            code = FoldedCode(tower, m, k, columns=columns, precode=precode)
            yield from _report(code, erasures, 1 + int(rng.integers(4) == 0))


def _report(code: FoldedCode, erasures: int, each: int) -> Iterator[Instance]:
    present, g, is_interleaved = code.N - erasures, code.genus, code.columns == "interleaved"
    facts, k = code_report(code, None, erasures, each), code.l - 2 * g + 1
    windows = range(1, code.m + 1)
    radii = [
        radius_by_search(present, s if is_interleaved else code.m, k, g, s, present * each)
        for s in windows
    ]
    if facts["decoder"] != "folded" or (E := facts["radius"]) < 0:
        return
    bounds = _stated_bounds(code, present, each, E, next(s for s in windows if radii[s - 1] >= E))
    least = min(bounds.values(), default=None)
    found = [
        equal("folded radius", facts["decoders"]["folded"]["radius"], max(radii)),
        equal("bound", facts["list_size"]["bound"], least),
        equal("that of its source", bounds.get(facts["list_size"]["source"]), least),
    ]
    usual = _usual_radius(code.tower, present, code.m, code.k, code.columns, each)
    found.append(equal("default radius", E, usual))
    names = (
        "N",
        "m",
        "k",
        "l",
        "message_length",
        "designed_distance",
        "unique_radius",
        "johnson_radius",
    )
    found.append(equal("sizes", [facts[x] for x in names], [getattr(code, x) for x in names]))
    found.append(
        equal(
            "s and t", [facts["s"], facts["t"]], [radii.index(max(radii)) + 1, present - max(radii)]
        )
    )
    if design := code.precode:
        order = code.m if is_interleaved else code.tower.automorphism_order
        fitting = [s for s in windows if (s - 1) * design.period <= design.tag * order]
        found.append(
            equal("the largest s with a bound", facts["precode"]["largest_s"], fitting[-1])
        )
    elif g and not is_interleaved:
        # The whole space of that dimension is named if it reaches further.
        l = RiemannRochSpace(code.tower, code.l).pole_orders[code.k - 1]
        most = max(
            radius_by_search(present, code.m, l - 2 * g + 1, g, s, present * each) for s in windows
        )
        found.append(
            equal(
                "whole space", facts["whole_space"], {"l": l, "radius": most} if most > E else None
            )
        )
    about = f"{code!r}, {erasures} erasures, {each} candidates"
    yield Instance(about, *found, trivial=(least or 0) < 2)


def interleaved_radii_at_any_rate(m: int, rng: Rng) -> Instances:
    """Up to 24 columns an interleaved code takes its whole radius by default. Beyond that it keeps
    some conditions to spare, but corrects no less than with s = 1. A case is m.

    Every length counts.
    """
    for N in (24, 25, 27):
        codes = [FoldedCode(Line(29), m, m * k, N, columns="interleaved") for k in range(1, N)]
        stated = [FoldedDecoder(code._problem()).usual_radius for code in codes]
        expected = [_usual_radius(x.tower, N, m, x.k, x.columns) for x in codes]
        yield Instance(f"N = {N}", equal("radii", stated, expected))


def no_list_is_above_its_bound(code: EvaluationCode, rng: Rng) -> Instances:
    """On a tiny code, the longest list that `longest` finds at the radius is within the bound that
    `info` gives. As a bare matrix, the code gets half its true distance and Johnson's bound.

    Non-trivial if that list has several messages.
    """
    size = longest(code, code.radius, trials=6, seed=int(rng.integers(1000))).size
    distance = code.N - code.l // (code.m if code.columns != "interleaved" else 1)
    yield Instance(
        "",
        at_most("longest list", size, code_report(code)["list_size"]["bound"]),
        trivial=size < 2,
    )
    matrix = GeneratorCode(code.q, code.generator_matrix(), code.m)
    for erasures, each in product(range(code.N), (1, 2)):
        facts, E = (
            matrix_report(matrix, erasures, each, 1000),
            max((distance - erasures - 1) // 2, 0),
        )
        bound = _johnson(each * (code.N - erasures), code.N - erasures - E, code.N - distance)
        stated = [facts["radius"], facts["list_size"]["bound"]]
        yield Instance(
            f"{erasures} erasures, {each} candidates",
            equal("as a matrix", stated, [E, bound]),
            trivial=True,
        )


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
            Probe(plans_across_families, INSTANCES, _KINDS[:2]),
        ],
    ),
    Check(
        "list-bounds",
        "own",
        "Not in the paper. The bound on lists that `info` gives is the least of Johnson's, Chen "
        "and Zhang's and the design's, among those whose hypotheses hold.",
        [
            Probe(
                the_report_by_formulas,
                INSTANCES,
                [
                    *((Line(61), kind) for kind in _KINDS),
                    (Line(97, gamma=33), "folded"),
                    (H(7), "folded"),
                    (GS(4), "interleaved"),
                    (GS(7), "folded"),
                ],
            ),
            Probe(interleaved_radii_at_any_rate, INSTANCES, [2, 5]),
            Probe(list_bounds_on_small_sizes, EXHAUSTIVE),
            Probe(
                no_list_is_above_its_bound,
                INSTANCES,
                [
                    FoldedCode(Line(31), 6, 3, 4),
                    FoldedCode(Line(7), 5, 2, 6, columns="derivatives"),
                ],
            ),
        ],
    ),
)
