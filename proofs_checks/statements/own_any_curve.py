"""Not in the paper: decoding on a user's curve, and codes of divisors, duals and subfields."""

from __future__ import annotations

from typing import Any

import numpy as np

from proofs_checks.probes import definitions
from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.decoders import against_every_codeword, at_the_radius, near_two
from proofs_checks.probes.lists import all_codewords, listing, within
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, at_least, equal
from proofs_checks.running.subject import quick_radius
from reference import EvaluationCode, FoldedCode, PlaneCurve, corrupt_columns
from reference.fields.field import Array, FiniteField, moduli

_CLASSICAL = ("unique", "guruswami-sudan")
_WORK_LIMIT = 300


def tight_words_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, each column steps by the scaling. For each s up to 3 the radius is that of (7)
    and Lemma 3.6. Both methods give the list that trying every codeword gives, for words at the
    radius, one beyond it, and between two nearest codewords.

    Non-trivial if s > 1 and the radius is positive.
    """
    F, g, (messages, words) = code.field, code.genus, all_codewords(code)
    steps = F.div(code.places[:, :-1, :2], code.tower.multipliers)
    yield Instance("", equal("next places", code.places[:, 1:, :2], steps), trivial=True)
    for s in range(1, min(code.m, 3) + 1):
        radius = radius_by_search(code.N, code.m, code.l - 2 * g + 1, g, s, code.N)
        if radius < 0:
            continue
        sent = words[rng.integers(len(words))]
        trials = {
            "at the radius": corrupt_columns(code, sent, radius, rng),
            "one beyond it": corrupt_columns(code, sent, radius + 1, rng),
            "between two nearest codewords": near_two(words, code, radius, rng),
        }
        for about, word in trials.items():
            expected = within(radius, word[:, None], messages, words)
            results = [code.list_decode(word, s=s, method=way) for way in ("fast", "paper")]
            yield Instance(
                f"s = {s}, {about}, {len(expected)} within {radius} errors",
                equal("radii", [result.radius for result in results], [radius] * 2),
                equal("lists", list(map(listing, results)), [expected] * 2),
                trivial=s == 1 or radius == 0,
            )


def the_hermitian_equation_typed_in(case: tuple[int, int, int], rng: Rng) -> Instances:
    """y^r + y = x^(r+1) with the paper's σ gives the tower's places, generator matrix and lists,
    for the paper's subcode and for the whole space. A case is (r, m, k).

    Non-trivial if the radius is positive.
    """
    r, m, k = case
    typed = PlaneCurve(r * r, f"y^{r} + y = x^{r + 1}", automorphism=["a*x", f"a^{r + 1}*y"])
    subcodes = [FoldedCode(curve, m, k) for curve in (typed, H(r))]
    whole = [EvaluationCode(code.tower, code.l, m=m) for code in subcodes]
    for ours, theirs in (subcodes, whole):
        radius = theirs.decoding_parameters(2).radius
        word = corrupt_columns(theirs, theirs.encode(theirs.random_message(rng)), radius, rng)
        found, expected = (listing(code.list_decode(word, s=2)) for code in (ours, theirs))
        yield Instance(
            f"dimension {theirs.k}",
            equal("places", ours.places, theirs.places),
            equal("generator matrix", ours.generator_matrix(), theirs.generator_matrix()),
            equal("list", found, expected),
            at_least("its length", len(found), 1),
            trivial=radius == 0,
        )


def planted_words_on_a_plane_curve(code: EvaluationCode, rng: Rng) -> Instances:
    """On longer codes, random functions are listed if they are within the errors allowed, and only
    then: with errors scattered or in a burst, and several at once.

    Non-trivial if the radius is positive.
    """
    yield from at_the_radius(code, "folded", rng)


def both_decoders_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, both decoders give the list that trying every codeword gives: voting at half
    the designed distance, and multiplicities up to one error further. Voting also corrects half of
    what an erasure leaves, and errors come at either end of the word, where P∞ may stand.

    Non-trivial if the radius is positive.
    """
    (messages, words), half = all_codewords(code), (code.designed_distance - 2) // 2
    ends = np.arange(code.N), np.arange(code.N)[::-1]

    def with_errors(wrong: Array) -> Array:
        word = np.array(words[rng.integers(len(words))])
        word[wrong] = code.field.add(word[wrong], rng.integers(1, code.q, word[wrong].shape))
        return word

    for decoder in _CLASSICAL:
        radius = min(code.decoder_radii(work_limit=_WORK_LIMIT)[decoder], code.unique_radius + 1)
        yield from against_every_codeword(code, decoder, rng, radius)
        for order in ends:
            word = with_errors(order[:radius])
            result = code.list_decode(word, errors=radius, decoder=decoder)
            yield Instance(
                f"{decoder}, a burst from column {order[0]}",
                equal("list", listing(result), within(radius, word[:, None], messages, words)),
                trivial=radius == 0,
            )
    for order in ends:
        columns: list[Any] = with_errors(order[:half]).tolist()
        columns[order[-1]] = None
        result = code.list_decode(columns, decoder="unique")
        expected = within(half, [[x] if x else [] for x in columns], messages, words)
        yield Instance(
            f"column {order[-1]} erased",
            equal("radius", result.radius, half),
            equal("list", listing(result), expected),
            trivial=half == 0,
        )


def subfields_under_any_modulus(case: tuple[int, int], rng: Rng) -> Instances:
    """Under several moduli, a subcode over a subfield that is not prime lies in its code, and has
    the dimension that linear algebra over F_p gives. A case is the two sizes.

    Every modulus counts.
    """
    q, size = case
    for modulus in list(moduli(FiniteField(q)))[:4]:
        description = {
            "tower": "rs",
            "q": q,
            "modulus": list(modulus),
            "l": 11,
            "N": 15,
            "subfield": size,
        }
        yield Instance(f"modulus {modulus}", *definitions.by_definition(description, {}, rng))


def the_words_over_the_subfield(case: tuple[EvaluationCode, int], rng: Rng) -> Instances:
    """Every word of a tiny code is listed. Those with all symbols in the prime field are the words
    of the subfield subcode. A case is the code and p.

    Non-trivial if there are more of them than the constant words.
    """
    large, p = case
    small = EvaluationCode(large.tower, **large._arguments(), subfield=p)
    words = all_codewords(large)[1]
    expected = sorted(words[(words < p).all(axis=(1, 2))].tolist())
    yield Instance(
        "",
        equal("words", sorted(all_codewords(small)[1].tolist()), expected),
        trivial=len(expected) <= p,
    )


def planted_words_in_a_derived_code(code: EvaluationCode, rng: Rng) -> Instances:
    """On longer codes, each decoder lists random codewords if they are within the errors allowed,
    and only then.

    Non-trivial if the radius is positive.
    """
    for decoder in _CLASSICAL:
        if quick_radius(code, decoder) >= 0:
            yield from at_the_radius(code, decoder, rng)


ELLIPTIC = PlaneCurve(13, "y^2 = x^3 + 2x + 6")
KLEIN = PlaneCurve(8, "x^3y + y^3 + x", pole=[0, 0])
# Its pole is no Weierstrass place, and two of its places lie over a singular point.
SEXTIC = PlaneCurve(7, "y^2 = x^6 + 3x^2 + 4", pole=[0, 2])
NORM_TRACE = PlaneCurve(16, "y^8 + y^4 + y^2 + y = x^15", automorphism=["a*x", "y"])
SCALED_ELLIPTIC = PlaneCurve(37, "y^2 = x^3 + 3", automorphism=["10x", "-y"])
SCALED_KLEIN = PlaneCurve(43, "x^3y + y^3 + x", pole=[0, 0], automorphism=["4x", "35y"])

TINY_SCALED = Cases(
    [
        EvaluationCode(SCALED_ELLIPTIC, 2, m=6),
        FoldedCode(SCALED_ELLIPTIC, 3, 2),
        EvaluationCode(SCALED_KLEIN, 3, m=7),
        EvaluationCode(PlaneCurve(31, "y^2 = x^5 + 2", automorphism=["2x", "-y"]), 4, m=5),
        EvaluationCode(
            PlaneCurve(31, "xy = 1", pole=[1, 0, 0], automorphism=["3x", "21y"]), 2, m=5
        ),
    ],
    [EvaluationCode(NORM_TRACE, 15, m=5), EvaluationCode(SCALED_KLEIN, 5, m=7)],
)
TINY_DERIVED = Cases(
    [
        EvaluationCode(ELLIPTIC, divisor=[("infinity", 1), ((1, 3), 2)]),
        EvaluationCode(Line(16), divisor=[("infinity", 2)], places=[*range(16), "infinity"]),
        EvaluationCode(ELLIPTIC, divisor=[((1, 3), 12)], dual=True),
        EvaluationCode(Line(16), 8, subfield=2),
        EvaluationCode(
            ELLIPTIC, divisor=[((1, 3), 2)], places=["infinity", *ELLIPTIC.places()[1:8]]
        ),
    ],
    [
        EvaluationCode(KLEIN, 9, dual=True, subfield=2),
        EvaluationCode(GS(3), divisor=[("infinity", 8), ((1, 1), -2)], m=2),
        EvaluationCode(SEXTIC, divisor=[("infinity", 5), ((0, 5), 4)], dual=True),
        EvaluationCode(KLEIN, 21, dual=True),
        EvaluationCode(KLEIN, divisor=[((1, 2), 4), ((0, 1, 0), 2)]),
        EvaluationCode(Line(16), 6, m=3, subfield=4),
    ],
)

CHECKS = (
    Check(
        "folding-plane-curves",
        "own",
        "Not in the paper: this project's own generalisation. On any plane curve with a scaling σ "
        "that fixes P∞, the folded decoder gives the exact list within the radius of (7) and "
        "Lemma 3.6.",
        [
            Probe(tight_words_against_every_codeword, EXHAUSTIVE, TINY_SCALED),
            Probe(the_hermitian_equation_typed_in, INSTANCES, Cases([(4, 5, 6)], [(7, 16, 60)])),
            Probe(
                planted_words_on_a_plane_curve,
                INSTANCES,
                Cases(
                    [EvaluationCode(SCALED_KLEIN, 9, m=7)],
                    [EvaluationCode(NORM_TRACE, 16, m=5)],
                    "scaled",
                ),
            ),
        ],
    ),
    Check(
        "derived-codes",
        "own",
        "Classical, and not in the paper. Voting and interpolation with multiplicities give exact "
        "lists on the code of any divisor, on its dual, and on their subcodes over a subfield.",
        [
            Probe(both_decoders_against_every_codeword, EXHAUSTIVE, TINY_DERIVED),
            Probe(
                the_words_over_the_subfield,
                EXHAUSTIVE,
                [
                    (EvaluationCode(Line(8), 4, places="all"), 2),
                    (EvaluationCode(H(2), 2, places="all", dual=True), 2),
                    (EvaluationCode(Line(9), 3, places="all"), 3),
                ],
            ),
            Probe(subfields_under_any_modulus, INSTANCES, [(16, 4), (64, 8), (81, 9)]),
            Probe(
                planted_words_in_a_derived_code,
                INSTANCES,
                Cases(
                    [EvaluationCode(Line(16), 10, places="all", dual=True)],
                    [
                        EvaluationCode(Line(32), 20, places="all", dual=True),
                        EvaluationCode(H(4), 50, places="all", dual=True),
                        EvaluationCode(Line(64), 9, places="all", dual=True, subfield=2),
                    ],
                    "derived",
                ),
            ),
        ],
    ),
)
