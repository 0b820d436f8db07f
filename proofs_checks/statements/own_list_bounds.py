"""Not in the paper: the radii and bounds that `info` gives, against their formulas."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import ceil

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.list_bounds import chen_zhang, johnson
from proofs_checks.probes.names import unless_refused
from proofs_checks.probes.radii import radius_by_search, usual_radius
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
    longest,
)
from reference.codes import list_size
from reference.codes.report import code_report, matrix_report
from reference.decoding.folded.decoder import FoldedDecoder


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
    if design and not design.is_linear:
        bounds["precode"] = _by_a_random_precode(code, design, s * design.period // period)
    elif design and (u := (s - 1) * design.period // period) <= design.tag:
        by_design = (design.period - 1) * u // (design.tag - u + 1)
        dimension = min(by_design, (s - 1) * ceil(Fraction(k, period)))
        extra = present * (each - 1)
        bounds["precode"] = _most_in_a_subspace(dimension, code.q, present - shared, extra, E)
    return {source: bound for source, bound in bounds.items() if bound is not None}


def _by_a_random_precode(code: FoldedCode, precode: Precode, s: int) -> int | None:
    """For (s, Δ)-periodic subspaces, if (15) holds. The paper's encoder needs a little more."""
    c, size = ceil(Fraction(2 * code.N * code.m, code.k)), code.q**precode.tag
    if 10 * s >= precode.tag or size**9 < (2 * c * code.q * code.k) ** 10:
        return None
    if precode.kind == "paper":
        return c * code.k if size >= 3 * code.q * max(6 * code.k, c * code.k + 1) else None
    return min(c * code.k, ceil(Fraction(20 * c * precode.period, precode.tag)))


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


def the_report_on_each_precode(case: tuple[Tower, int, str, int], rng: Rng) -> Instances:
    """Beyond Johnson's radius, only a precode bounds the lists of these codes. For each kind, with
    s named or not, and tags on both sides of its hypotheses, `info` gives the manual's bound just
    if they hold. A case is (curve, m, columns, k).

    Non-trivial if the precode's bound is the least.
    """
    tower, m, columns, k = case
    order = m if columns == "interleaved" else tower.automorphism_order
    for kind, s, period in product(("design", "hash", "paper"), (None, 2), (k, k // 2)):
        inner = FoldedCode(tower, m, k, columns=columns)
        radii = _radii_by_s(inner, inner.l, inner.N, 1)
        E = min(usual_radius(tower, inner.N, m, k, columns), radii[s] if s else inner.N)
        # A design serves the least s that reaches E, and the others the default s.
        enough = (x for x in radii if radii[x] >= (E if kind == "design" else max(radii.values())))
        used, periods = s or next(enough), period // order
        least_tag = (used - 1) * periods if kind == "design" else 10 * used * periods + 1
        for tag in (max(least_tag - 1, 1), max(least_tag, 1), least_tag + 2):
            options = {"columns": columns, "precode": Precode(kind, period, tag)}
            if (code := unless_refused(FoldedCode, tower, m, k, **options)) is None:
                continue  # That tag leaves no message.
            facts, bounds = code_report(code, s), _stated_bounds(code, code.N, 1, E, used)
            least = min(bounds.values(), default=None)
            yield Instance(
                f"{code!r}, s = {s}",
                equal(
                    "radius and bound", [facts["radius"], facts["list_size"]["bound"]], [E, least]
                ),
                equal("all hold", all(facts["precode"]["hypotheses"].values()), tag >= least_tag),
                equal("a whole space", facts["whole_space"], None),
                trivial=least is None or least != bounds.get("precode"),
            )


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
    usual = usual_radius(code.tower, present, code.m, code.k, code.columns, each)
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
        equal("within the limits", facts["decoders"]["folded"]["within_limit"], radii[best_s]),
        at_least("order bound", facts["order_bound"], code.designed_distance),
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
        expected = [usual_radius(x.tower, N, m, x.k, x.columns) for x in codes]
        yield Instance(f"N = {N}", equal("radii", stated, expected))


def defaults_at_every_rate(tower: Tower, rng: Rng) -> Instances:
    """On codes too long to search, for each l, the default is the better of the folded decoder at
    its usual radius and unique decoding. The former wins a tie.

    Non-trivial if unique decoding wins.
    """
    for m, columns in product((1, 2, 3), ("folded", "interleaved")):
        N = EvaluationCode(tower, 0, m=m, columns=columns).N
        depth, functions = (m, 1) if columns == "folded" else (1, m)
        for l in range(N * depth):
            code = EvaluationCode(tower, l, m=m, columns=columns)
            folded = usual_radius(tower, N, m, (l - 2 * tower.genus + 1) * functions, columns)
            unique = (N - l // depth - 1) // 2
            expected = ["folded", folded] if folded >= unique else ["unique", unique]
            yield Instance(
                f"{code!r}",
                equal("decoder and radius", [code.decoder, code.radius], expected),
                trivial=folded >= unique,
            )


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
        stated = [facts["radius"], facts["list_size"]]
        expected = {"bound": bound, "source": bound and "johnson"}
        yield Instance(
            f"{erasures} erasures, {each} candidates",
            equal("as a matrix", stated, [E, expected]),
            trivial=True,
        )


_KINDS = ("folded", "interleaved", "derivatives")
CHECKS = (
    Check(
        "list-bounds",
        "own",
        "Not in the paper. The bound on lists that `info` gives is the least of Johnson's, Chen "
        "and Zhang's and the precode's, among those whose hypotheses hold.",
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
            Probe(
                the_report_on_each_precode,
                INSTANCES,
                [(H(16), 51, "folded", 510), (Line(257), 4, "interleaved", 96)],
            ),
            Probe(interleaved_radii_at_any_rate, INSTANCES, [2, 5]),
            Probe(defaults_at_every_rate, EXHAUSTIVE, [Line(29), H(4), GS(4)]),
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
