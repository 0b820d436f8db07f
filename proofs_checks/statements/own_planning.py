"""Not in the paper: what `plan` and `info` say of a code, against searches and formulas."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, product
from math import ceil
from typing import Any, NamedTuple

import sympy

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.list_bounds import chen_zhang, johnson
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Comparison, Instance, at_least, at_most, equal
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

_MOST_SYMBOLS = 64
# An interleaved code with more columns than this keeps conditions to spare, for these odds.
_FEW_COLUMNS = 24
_ODDS = 2**30


class Shape(NamedTuple):
    """The sizes of a code, in the order in which `plan` prefers small ones."""

    symbols: int
    q: int
    m: int
    k: int
    corrected: Fraction
    """The fraction of the columns."""


def _usual_radius(tower: Curve, N: int, m: int, k: int, columns: str, each: int = 1) -> int:
    """The folded decoder's, by the formulas of the manual, with `each` candidates for a column."""
    g, q = tower.genus, tower.q
    if columns != "interleaved":
        return max(radius_by_search(N, m, k, g, s, each * N) for s in range(1, m + 1))
    least, most = (radius_by_search(N, s, k // m, g, s, each * N) for s in (1, m))
    spare = 0 if N <= _FEW_COLUMNS else next(c for c in count() if (q - 1) * q**c >= _ODDS)
    l = k // m + 2 * g - 1
    likely = (E for E in range(most + 1) if m * (N - E - l - 1 - g) >= E + (each - 1) * N + spare)
    return max([least, *likely])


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
            if (radius := _usual_radius(tower, N, m, k, columns)) >= 0:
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
        radius = _usual_radius(code.tower, code.N, code.m, code.k, columns)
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


def plans_at_the_ends(request: tuple[str, int, str], rng: Rng) -> Instances:
    """Over a tiny field, the length is 1, or all the places, or one more; and the rate is so high
    that the largest l may be needed. If no error is asked for, `plan` gives a code just if there is
    one, and then one with the fewest symbols. A case is (family, q, columns).

    Non-trivial if there is a code.
    """
    family, q, columns = request
    towers = _towers(family, q)
    places = towers[0].place_count
    for N, rate in ((1, "2/3"), (places - 1, "1/2"), (places, "1/2"), (places + 1, "1/9")):
        shapes = _shapes(towers, range(N, _MOST_SYMBOLS + 1, N), Fraction(rate), columns)
        sizes = sorted(x.symbols for x in shapes if x.symbols == N * x.m)
        found = plan(rate, 0, q=q, N=N, family=family, columns=columns)
        yield Instance(
            f"N = {N}, rate {rate}",
            equal("symbols", [code.N * code.m for code in found.codes], sizes[:1]),
            equal("reached", found.reached, bool(sizes)),
            trivial=not sizes,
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
            on_the_line = _usual_radius(Line(16), N, m, m * ceil(rate * N), columns)
            found.append(equal("radius", by_family[-1].radius, on_the_line))
        yield Instance(f"rate {percent}%, errors {tau}", *found)


def list_bounds_on_small_sizes(case: None, rng: Rng) -> Instances:
    """For all small sizes, the bounds of Johnson and of Chen and Zhang are those of their formulas.
    The latter is claimed just where the order of γ, or p, is at least k.

    Every size counts.
    """
    for n in range(1, 17):
        sizes = [(n, t, shared) for t in range(1, n + 1) for shared in range(t)]
        stated = [list_size.johnson(*x) for x in sizes]
        yield Instance(f"{n} candidates", equal("Johnson's", stated, [johnson(*x) for x in sizes]))
    for N, m in product((2, 3, 5, 8), range(1, 9)):
        codes = [(N, m, k, E) for k in range(1, N * m, 1 + m // 4) for E in range(N)]
        stated = [list_size.chen_zhang(*x) for x in codes]
        expected = [chen_zhang(*x) for x in codes]
        yield Instance(f"N = {N}, m = {m}", equal("Chen and Zhang's", stated, expected))
    yield from _bounds_in_subspaces()
    line = Line(37, gamma=27)
    layouts = [EvaluationCode(line, 1, m=2, places=x)._layout for x in (None, [1, 2, 3, 4])]
    suited = [list_size.suits_chen_zhang(x, k) for x in layouts for k in (6, 7)]
    yield Instance(
        "γ of order 6", equal("k = 6 and 7, in step or not", suited, [True, False, False, False])
    )


def _bounds_in_subspaces() -> Instances:
    """Over a tiny field, a subspace may have fewer points than the columns allow."""
    code = EvaluationCode(Line(29), 5, m=2, N=10)
    present, distance = 9, 7  # After one erasure.
    for q, extra, E in product((2, 3, 29), (0, 4), range(distance)):
        problem = code._problem(erasures=1, candidates=present + extra)
        stated = [list_size.in_a_subspace(n, q, problem, E) for n in range(4)]
        most = [_most_in_a_subspace(n, q, distance, extra, E) for n in range(4)]
        yield Instance(f"q = {q}, {E} errors", equal("in a subspace of distance 7", stated, most))


def _most_in_a_subspace(dimension: int, q: int, distance: int, extra: int, E: int) -> int:
    """`extra` counts the candidates beyond one for each column."""
    size = 1
    for _ in range(dimension):
        size = min(size * q, size * (distance + extra) // (distance - E))
    return size


def _stated_bounds(code: FoldedCode, present: int, each: int, E: int, s: int) -> dict[str, int]:
    """The table of list sizes in the manual, for so many candidates at each column present."""
    m, k = code.m, code.k
    depth = 1 if code.columns == "interleaved" else m
    shared = code.l // depth
    periods = {"folded": code.tower.automorphism_order, "derivatives": code.field.p}
    period = periods.get(code.columns, m)
    bounds = {"johnson": johnson(present * each, present - E, shared)}
    if code.genus == 0 and depth == m and period >= k and each == 1:
        bounds["chen-zhang"] = chen_zhang(present, m, k, E)
    design = code.precode
    if design and (u := (s - 1) * design.period // period) <= design.tag:
        by_design = (design.period - 1) * u // (design.tag - u + 1)
        dimension = min(by_design, (s - 1) * ceil(Fraction(k, period)))
        extra = present * (each - 1)
        bounds["precode"] = _most_in_a_subspace(dimension, code.q, present - shared, extra, E)
    return {source: bound for source, bound in bounds.items() if bound is not None}


def the_report_by_formulas(case: tuple[Tower, str], rng: Rng) -> Instances:
    """For random sizes, erasures and candidates, with a design or without, `info` gives the radii
    and the least bound on lists of the manual's formulas. The sizes that it repeats are the code's
    own attributes. A case is a curve and a kind of column.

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
        try:
            precode = Precode("design", period, tag) if uses_design else None
            code = FoldedCode(tower, m, k, columns=columns, precode=precode)
        except InputError:
            continue  # Not all sizes give a code.
        each = 2 if rng.integers(4) == 0 else 1
        if erasures < code.N:
            yield from _judged_report(code, erasures, each)


_SIZES = ("N", "m", "k", "l", "message_length")
_DISTANCES = ("designed_distance", "unique_radius", "johnson_radius")


def _radii_by_s(code: FoldedCode, l: int, present: int, each: int) -> dict[int, int]:
    """The folded decoder's radius for each s, if the messages have pole orders up to l."""
    g, radii = code.genus, {}
    for s in range(1, code.m + 1):
        m = s if code.columns == "interleaved" else code.m
        radii[s] = radius_by_search(present, m, l - 2 * g + 1, g, s, present * each)
    return radii


def _judged_report(code: FoldedCode, erasures: int, each: int) -> Instances:
    present = code.N - erasures
    facts = code_report(code, None, erasures, each)
    usual = _usual_radius(code.tower, present, code.m, code.k, code.columns, each)
    if facts["decoder"] != "folded" or (E := facts["radius"]) < 0:
        stated = at_least("default radius, or −1", max(facts["radius"], -1), usual)
        yield Instance(f"{code!r}, {erasures} erasures, {each} candidates", stated, trivial=True)
        return
    radii = _radii_by_s(code, code.l, present, each)
    best_s = max(radii, key=lambda s: radii[s])
    sufficient_s = min(s for s in radii if radii[s] >= E)
    bounds = _stated_bounds(code, present, each, E, sufficient_s)
    least = min(bounds.values(), default=None)
    copied = _SIZES + _DISTANCES
    found = [
        equal("folded radius", facts["decoders"]["folded"]["radius"], radii[best_s]),
        equal("bound", facts["list_size"]["bound"], least),
        equal("that of its source", bounds.get(facts["list_size"]["source"]), least),
        equal("default radius", E, usual),
        equal("sizes", [facts[x] for x in copied], [getattr(code, x) for x in copied]),
        equal("s and t", [facts["s"], facts["t"]], [best_s, present - radii[best_s]]),
    ]
    if code.precode:
        found.append(_largest_s(code, code.precode, facts["precode"]["largest_s"]))
    elif code.genus and code.columns != "interleaved":
        found.append(
            equal("whole space", facts["whole_space"], _whole_space(code, present, each, E))
        )
    about = f"{code!r}, {erasures} erasures, {each} candidates"
    yield Instance(about, *found, trivial=(least or 0) < 2)


def _largest_s(code: FoldedCode, design: Precode, stated: int) -> Comparison:
    order = code.m if code.columns == "interleaved" else code.tower.automorphism_order
    fitting = [s for s in range(1, code.m + 1) if (s - 1) * design.period <= design.tag * order]
    return equal("the largest s with a bound", stated, fitting[-1])


def _whole_space(code: FoldedCode, present: int, each: int, E: int) -> dict[str, int] | None:
    """The whole space of the code's dimension, which is named if it reaches beyond E errors."""
    l = RiemannRochSpace(code.tower, code.l).pole_orders[code.k - 1]
    radius = max(_radii_by_s(code, l, present, each).values())
    return {"l": l, "radius": radius} if radius > E else None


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
    used = [matrix._list_bound(E) for E in range(code.N)]
    bounds = [johnson(code.N, code.N - E, code.N - distance) for E in range(code.N)]
    yield Instance(
        "as a matrix", equal("the bounds that `longest` uses", used, bounds), trivial=True
    )
    for erasures, each in product(range(code.N), (1, 2)):
        facts = matrix_report(matrix, erasures, each, 1000)
        present = code.N - erasures
        E = max((distance - erasures - 1) // 2, 0)
        bound = johnson(each * present, present - E, code.N - distance)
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
            Probe(plans_at_the_ends, EXHAUSTIVE, [("rs", 5, kind) for kind in _KINDS]),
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
