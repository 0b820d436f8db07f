"""Not in the paper: one sweep over codes of every shape."""

from __future__ import annotations

from proofs_checks.probes import definitions, options, stages, tight_words
from proofs_checks.probes.cases import GOLDILOCKS, Line
from proofs_checks.probes.descriptions import on_hermitian, on_line
from proofs_checks.probes.sweep import (
    KINDS,
    PAIRS,
    Draw,
    Table,
    built,
    drawn_code,
    drawn_thresholds,
    with_every_option,
)
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
    require,
)
from proofs_checks.running.instances import Instance
from reference import FoldedCode, thresholds

Case = tuple[str, str, int]
"""A family of curves, a shape, and a number that tells apart the draws of one kind."""


def _drawn_description(case: Case, draw: Draw) -> Table:
    family, shape, number = case
    description = drawn_code((family, shape), draw, quick=number == 0)
    require(description, "there is a code of this kind")
    return description or {}


def drawn_codes_meet_their_definition(case: Case, rng: Rng) -> Instances:
    """A code is drawn: its field, curve, places, multipliers, divisor and columns. Its symbols are
    values or derivatives, or follow from the code without one of its keys. They stay the same when
    the thresholds are lowered. Each way to name its words is tried. Its parity checks and weights
    follow from its generator, and its nearest codewords are those of `exhaustive` on that matrix.
    A case is (curve, shape, number).

    Every code counts.
    """
    yield _by_definition(_drawn_description(case, Draw(rng)), rng)


def _by_definition(description: Table, rng: Rng) -> Instance:
    found = definitions.by_definition(description, drawn_thresholds(Draw(rng)), rng)
    code = built(description)
    found += [*definitions.every_naming(code, rng), *definitions.as_a_subspace(code, rng)]
    return Instance(f"{description}", *found)


def _by_every_decoder(description: Table, rng: Rng) -> Instances:
    code = built(description).prepare()
    setting = drawn_thresholds(Draw(rng))
    with thresholds.forced(entries_in_a_batch=int(rng.choice([code.N * code.m, 1 << 20]))):
        found = tight_words.together(code, rng)
    yield Instance(f"{description}, several words at once", *found)
    yield from tight_words.every_decoder(code, setting, rng)


def every_decoder_against_exhaustive(case: Case, rng: Rng) -> Instances:
    """On a drawn code, every decoder that applies has the radius of its formula, and gives the list
    of `exhaustive` for words at that radius, also with erasures and further candidates. Some of
    the words are decoded with lowered thresholds, and some in one call. The decoders' stages fit
    their definitions.

    Non-trivial if the radius is positive.
    """
    yield from _by_every_decoder(_drawn_description(case, Draw(rng)), rng)


def codes_at_the_edges(description: Table, rng: Rng) -> Instances:
    """Both of those, for codes that a draw would hardly give: the least and greatest sizes, and
    rare combinations of keys.

    Non-trivial unless a decoder's radius is 0.
    """
    yield _by_definition(description, rng)
    yield from _by_every_decoder(description, rng)


def every_option_at_once(pair: tuple[str, str], rng: Rng) -> Instances:
    """Both again, so that any two features meet. Each shape is taken with its dual, a subfield or a
    precode. The code has another modulus and γ, multipliers and a generator, and its words have an
    erasure and a further candidate.

    Non-trivial unless a decoder's radius is 0.
    """
    description = with_every_option(pair, Draw(rng)) or {}
    require(description, "there is a code of this kind")
    code = built(description)
    setting = drawn_thresholds(Draw(rng))
    found = definitions.by_definition(description, {}, rng)
    yield Instance(f"{description}", *found, *definitions.as_a_subspace(code, rng))
    yield from tight_words.every_decoder(code, setting, rng, always_erased=True)


def many_interpolations(description: Table, rng: Rng) -> Instances:
    """Over the smallest fields, degrees reach the number of places, and candidates often share
    symbols. By each route, every Q meets all the conditions of such words within its degree.

    Every word counts.
    """
    code = built(description)
    # An interleaved code has several Q, whose degrees are seldom far apart.
    for _ in range(20 if code.columns == "interleaved" else 6):
        yield from stages.interpolations(code, drawn_thresholds(Draw(rng)), rng)


_SCALED = {"q": 13, "curve": "y^2 = 2x^3 + 3", "automorphism": ["3x", "-y"]}
_EDGES = [
    # Constants, every word, one column, and orbits that the columns do not fill.
    on_line(7, l=0, m=2),
    on_line(5, k=4, m=2),
    on_line(8, k=2, m=7),
    on_line(31, gamma=2, k=2, m=2, N=7),
    on_line(13, k=2, m=6, places=[1, 12, 3, 4, 10, 9, 2, 5, 6, 7, 8, 11]),
    on_line(3, l=1, places="all"),
    on_line(3, k=3, m=3, places="all", columns="derivatives"),
    on_hermitian(2, l=1, places="all"),
    on_hermitian(2, l=7, places="all"),
    _SCALED | {"l": 3},
    _SCALED | {"l": 2, "m": 3, "columns": "interleaved"},
    # P∞ among the usual places, first or last, and a divisor that is a multiple of it.
    on_line(7, divisor=[[2, 3], [0, -1]], places="all"),
    on_line(7, divisor=[[2, 2]], places="all", N=6),
    on_line(7, divisor=[[2, 2]], places="all", N=7),
    on_line(7, divisor=[[2, 1], [3, -1]], places=["infinity", 0, 1, 4, 5], N=5),
    on_line(5, divisor=[["infinity", 1]], places=[0, 1, 2, 3, 4, "infinity"]),
    on_line(65537, divisor=[[3, 1], [1, 2], [9, -1]], N=7),
    # Left to itself, numpy makes floats of a list with integers on both sides of 2^63.
    on_line(GOLDILOCKS, divisor=[[3, 1]], N=5, multipliers=[1, 2, 3, 2**62 + 1, 2**63 + 1]),
    {
        "q": 7,
        "curve": "y^2 = x^3 + 2",
        "pole": [3, 6],
        "divisor": [[[0, 3], 3], [[6, 1], -1]],
        "N": 7,
    },
    # G meets the first, the middle and the last place of a column.
    on_line(19, divisor=[[1, 1], [16, 1], [9, 1]], m=3),
    # Every function of this L(G) vanishes at P∞.
    on_hermitian(2, divisor=[[[0, 0], 3], [[1, 2], -1], [[1, 3], -1]], places="all"),
    # Duals and subfields.
    on_line(13, k=8, m=2, dual=True),
    on_hermitian(2, l=8, places="all", dual=True),
    on_line(16, l=5, m=2, subfield=4),
    on_line(9, l=4, places="all", subfield=3),
    on_line(16, N=15, k=9, first_root=1, subfield=2),
    on_line(16, gamma=4, l=9, subfield=4),
    # Here the norm is not the least root of the subfield's modulus.
    on_line(64, l=4, N=8, subfield=8),
    # Options that the draws do not give to a plane curve.
    {"q": 9, "modulus": [1, 0, 1], "curve": "y^2 = x^3 + x", "l": 2, "dual": True, "subfield": 3},
    _SCALED | {"k": 3, "m": 3, "precode": {"kind": "design", "period": 3, "tag": 1}},
    on_line(7, N=5, k=2, first_root=-1, root_step=-1),
    on_line(2**89 - 1, gamma=3, N=4, k=2, first_root=1),
    on_line(9, N=7, k=9, first_root=2, m=3, columns="interleaved"),
]


_TINY = [
    on_line(5, l=1, m=2),
    on_line(7, l=2, m=3),
    on_line(4, l=1, places="all"),
    on_line(5, k=3, m=3, columns="derivatives"),
    on_line(5, l=1, m=2, places="all", columns="interleaved"),
    on_line(7, l=1, m=3, places="all", columns="interleaved"),
    on_hermitian(2, l=2, m=3),
    on_hermitian(2, l=3, places="all"),
]


def _draws_of_each_kind(deep: int) -> Cases:
    """The quick profile has one code of each kind."""
    cases = [(*kind, n) for n in range(deep) for kind in KINDS]
    return Cases(cases[: len(KINDS)], cases[len(KINDS) :])


CHECKS = (
    Check(
        "every-shape",
        "own",
        "Not in the paper. On a code of any shape, every decoder that applies gives the exact list "
        "at its radius, by whichever routes it computes.",
        [
            Probe(drawn_codes_meet_their_definition, INSTANCES, _draws_of_each_kind(12)),
            Probe(every_decoder_against_exhaustive, EXHAUSTIVE, _draws_of_each_kind(8)),
            Probe(codes_at_the_edges, EXHAUSTIVE, _EDGES),
            Probe(every_option_at_once, EXHAUSTIVE, PAIRS),
            Probe(many_interpolations, INSTANCES, _TINY),
            Probe(
                options.options_in_every_combination,
                EXHAUSTIVE,
                [FoldedCode(Line(11), 1, 2), FoldedCode(Line(13), 2, 2)],
            ),
        ],
    ),
)
