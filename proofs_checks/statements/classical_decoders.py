"""Not in the paper: unique decoding, and Guruswami and Sudan's decoder."""

from __future__ import annotations

from itertools import product

import numpy as np

from proofs_checks.probes import stages
from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.decoders import (
    LARGER,
    OVER_PRIMES,
    TINY,
    against_every_codeword,
    at_the_radius,
    near_two,
)
from proofs_checks.probes.lists import (
    all_codewords,
    judged,
    listing,
    within,
)
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.radii import radius_by_counting
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_most, equal, holds
from proofs_checks.running.subject import quick_radius
from reference import (
    EvaluationCode,
    FiniteField,
    Place,
    PlaneCurve,
    RiemannRochSpace,
    corrupt_columns,
    erase_columns,
)
from reference.codes.report import code_report
from reference.decoding.guruswami_sudan.decoder import GuruswamiSudanDecoder
from reference.decoding.guruswami_sudan.roots import power_series_roots
from reference.towers.curve import Curve


def voting_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, voting gives the list that trying every codeword gives, at half the designed
    distance. With erasures it corrects half of what is left.

    Non-trivial if the radius is positive.
    """
    distance = code.N - code.l // code.m
    message = code.random_message(rng)
    for erasures in range(min(distance, 4)):
        half = max(E for E in range(distance) if 2 * E + erasures < distance)
        word = erase_columns(code, code.encode(message), erasures, rng)
        result = code.list_decode(corrupt_columns(code, word, half, rng), decoder="unique")
        yield Instance(
            f"{erasures} erasures",
            equal("radius", result.radius, half),
            equal("list", listing(result), [(half, message)]),
            trivial=half == 0,
        )
    yield from against_every_codeword(code, "unique", rng)


def voting_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """A random codeword is found after errors in half the designed distance, scattered or in a
    burst, and is not listed if fewer are allowed.

    Non-trivial if the radius is positive.
    """
    yield from at_the_radius(code, "unique", rng)


def multiplicities_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, the stated radii are those of the formulas. The roots of Q give the list that
    trying every codeword gives, at the most errors that a small work limit allows.

    Non-trivial if that is more than unique decoding corrects.
    """
    N, m, n = code.N, code.m, code.N * code.m
    by_symbols = max(E for E in range(N) if (n - E * m) ** 2 > n * code.l)
    by_columns = max(E for E in range(N) if N * (code.l // m) < (N - E) ** 2)
    yield Instance(
        "",
        equal("radius", code_report(code)["decoders"]["guruswami-sudan"]["radius"], by_symbols),
        equal("Johnson radius in columns", code.johnson_radius, by_columns),
        trivial=by_symbols <= code.unique_radius,
    )
    for instance in against_every_codeword(code, "guruswami-sudan", rng):
        instance.trivial |= quick_radius(code, "guruswami-sudan") <= code.unique_radius
        yield instance


def radii_for_every_size(curve: Curve, rng: Rng) -> Instances:
    """The radius for a given multiplicity and list size is that count, at every small length and
    pole order. So each inequality in it is met with equality somewhere.

    Non-trivial if some radius is positive.
    """
    for l in RiemannRochSpace(curve, 6).pole_orders:
        code = EvaluationCode(curve, l, N=16)
        stated, counted = [], []
        for present, mu, most in product(range(l + 1, 17), (1, 2, 3), (None, 1, 3)):
            offered = present + int(rng.integers(2))
            problem = code._problem(code.N - present, offered)
            stated.append(max(GuruswamiSudanDecoder(problem, mu, most).radius, -1))
            counted.append(radius_by_counting(code, present, offered, mu, most))
        yield Instance(f"l = {l}", equal("radii", stated, counted), trivial=max(counted) < 1)


def each_multiplicity_reaches_its_count(code: EvaluationCode, rng: Rng) -> Instances:
    """For a given multiplicity μ, and perhaps list size, the radius is the most errors at which Q
    has more coefficients, counted from the bases, than its μ(μ + 1)/2 conditions at each symbol.
    One column is erased, and one may have a second candidate. If the symbols are the values of a
    function f far outside the code, then Q(f) has μ zeros at each of their places.

    Non-trivial if the radius is positive.
    """
    curve, present, top = code.tower, code.N - 1, code.l + 2 * code.genus + 3
    space = RiemannRochSpace(curve, top)
    for mu, most in ((1, None), (2, None), (2, 2), (3, int(rng.integers(3, 6)))):
        f, g = (space.combination(code.field.random(rng, space.dimension)) for _ in range(2))
        offers = [[], *([column] for column in f(code.places[1:]).tolist())]
        if rng.integers(2) and (other := g(code.places[-1]).tolist()) not in offers[-1]:
            offers[-1].append(other)
        offered = sum(map(len, offers))
        if (radius := radius_by_counting(code, present, offered, mu, most)) < 0:
            continue
        degree = mu * (present - radius) * code.m - 1
        is_small = offered * code.m * mu * (mu + 1) < 160
        method = "paper" if is_small and rng.integers(2) else "fast"
        result = code.list_recover(offers, multiplicity=mu, list_size=most, method=method)
        Q = result.Q
        places = code.places.reshape(code.N * code.m, -1).tolist()
        tried = [(f, places[i]) for i in rng.integers(code.m, len(places), 3)]
        if len(offers[-1]) == 2:
            tried.append((g, places[-1]))
        zeros = [(stages.value_of(Q, h), Place(curve, P)) for h, P in tried]
        poles = max(A.pole_order + j * code.l for j, A in enumerate(Q) if A)
        yield Instance(
            f"μ = {mu}, list size {most}, {method}, {offers}",
            equal("radius", result.radius, radius),
            equal("μ and degree", [result.stages.multiplicity, result.stages.degree], [mu, degree]),
            at_most("poles of Q(f) in the code", poles, degree),
            at_most("degree in Y", len(Q) - 1, most or result.stages.list_size),
            holds("Q(f) has μ zeros", [not y or y.valuation(P) >= mu for y, P in zeros]),
            trivial=radius == 0,
        )


def multiplicities_on_a_divisor(code: EvaluationCode, rng: Rng) -> Instances:
    """For a code of L(G), that count rests on Riemann's theorem. At its radius the list is that of
    trying every codeword. If P∞ is a place, the decodings of the others keep the parameters.

    Non-trivial if the radius is positive.
    """
    messages, words = all_codewords(code)
    N, degree = code.N, code.N - code.designed_distance
    for mu, most in product((1, 2, 3), (1, 2, 9)):
        spare = mu * (N - np.arange(N)[:, None]) - degree * np.arange(most + 1) - code.genus
        radius = int((np.maximum(spare, 0).sum(axis=1) > N * mu * (mu + 1) // 2).sum()) - 1
        stated = GuruswamiSudanDecoder(code._problem(), mu, most).radius
        found = [equal("radius", stated, radius)]
        if radius >= 0 and mu < 3 and most > 1:
            word = near_two(words, code, radius, rng)
            result = code.list_decode(word, multiplicity=mu, list_size=most)
            found += [
                equal("list", listing(result), within(radius, word[:, None], messages, words)),
                equal("multiplicity", result.stages.multiplicity, mu),
                at_most("list size", result.stages.list_size, most),
            ]
        yield Instance(f"μ = {mu}, list size {most}", *found, trivial=radius < 1)


def roots_that_begin_alike(q: int, rng: Rng) -> Instances:
    """Q is a power of t times up to four factors Y − f(t). These share their first terms, or are
    even equal. The search finds just those roots. A case is q.

    Non-trivial if there are several.
    """
    field, terms = FiniteField(q), 6
    plain = PlainField(field)
    for count in (1, 2, 2, 3, 3, 3, 4, 4):
        roots = field.random(rng, count, terms)
        length = count * terms + 3
        for i, shared in enumerate(rng.integers(terms + 1, size=count)):
            roots[i, :shared] = roots[i - 1, :shared]
        # Row j is the coefficient of Y^j. Q starts as a power of t.
        Q = np.zeros((count + 1, length), int)
        Q[0, rng.integers(3)] = 1
        for f in roots:
            Q = plain.sub(np.roll(Q, 1, axis=0), [plain.convolve(row, f)[:length] for row in Q])
        found = power_series_roots(field, Q.astype(field.dtype), terms, None)
        expected = np.unique(roots, axis=0)
        yield Instance(
            f"{roots.tolist()}",
            equal("roots", sorted(found.tolist()), expected),
            trivial=len(expected) < 2,
        )


def many_words_with_any_errors(code: EvaluationCode, rng: Rng) -> Instances:
    """Words with every number of errors up to the radius, and with a few numbers of erasures, are
    decoded in one call. The errors may fill whole fibres, or be all equal. The message is listed,
    and the wrong votes never outweigh the wrong symbols.

    Non-trivial if there are errors.
    """
    erasures = rng.choice([0, 0, 1, 2, code.designed_distance - 3], 12 if code.genus else 60)
    drawn = [_damaged_codeword(code, erased, rng) for erased in erasures]
    results = code.list_decode_many([word for _, _, word in drawn], decoder="unique")
    for i, ((message, E, word), result) in enumerate(zip(drawn, results, strict=True)):
        # On the line there are many words, so only the last few have their stages examined.
        facts = stages.of_a_result(code, result) if code.genus or i > 55 else []
        yield Instance(
            f"{word}", equal("list", listing(result), [(E, message)]), *facts, trivial=E == 0
        )


def _damaged_codeword(
    code: EvaluationCode, erased: int, rng: Rng
) -> tuple[list[int], int, list[list[int] | None]]:
    """A message, a number of errors within the radius, and a word with those and the erasures."""
    radius = (code.designed_distance - erased - 1) // 2
    E = radius if rng.integers(3) else int(rng.integers(radius + 1))
    is_scattered = rng.integers(2)
    order = rng.permutation(code.N) if is_scattered else np.roll(np.arange(code.N), rng.integers(3))
    different_errors = E if rng.integers(2) else 1
    noise = rng.integers(1, code.q, (different_errors, code.m))
    message = code.random_message(rng).tolist()
    word = code.encode(message)
    wrong, missing = order[:E], order[E : E + erased]
    word[wrong] = code.field.add(word[wrong], noise)
    return message, E, [None if i in missing else x for i, x in enumerate(word.tolist())]


def errors_that_show_late(code: EvaluationCode, rng: Rng) -> Instances:
    """The errors are orthogonal to the first functions of the basis. So the first rounds of votes
    see nothing, and the locators must then grow by several steps at once. The message is listed.

    Non-trivial if there are errors.
    """
    plain, E = PlainField(code.field), (code.N - code.l - 1) // 2
    first = RiemannRochSpace(code.tower, E + code.genus).basis
    for hidden in range(1, E):
        wrong, message = rng.permutation(code.N)[:E], code.random_message(rng)
        values = np.array([f(code.places[wrong, 0]) for f in first[:hidden]])
        # The last rows of this form combine the places so that all those values cancel.
        noise = plain.echelon_form(np.hstack([values.T, np.eye(E, dtype=int)]))[hidden:, hidden:]
        noise = plain.sum(noise)
        word = code.encode(message)
        word[wrong, 0] = plain.add(word[wrong, 0], noise)
        result, errors = code.list_decode(word, decoder="unique"), np.count_nonzero(noise)
        yield Instance(
            f"{word.ravel().tolist()}",
            equal("list", listing(result), [(errors, message)]),
            trivial=errors == 0,
        )


def multiplicities_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """Random codewords with the most errors that a small work limit allows are listed, several at
    once where they fit, and are not listed if fewer are allowed.

    Non-trivial if the radius is positive.
    """
    yield from at_the_radius(code, "guruswami-sudan", rng)


def high_multiplicities_at_ramified_places(code: EvaluationCode, rng: Rng) -> Instances:
    """Where x_1 is no local parameter, a zero of order 3 or 4 involves its higher terms. A random
    codeword is listed at the radius that the decoder states for each of these multiplicities.

    Non-trivial if the radius is positive.
    """
    for mu in (3, 4, 4):
        message = code.random_message(rng)
        radius = code.list_decode(code.encode(message), multiplicity=mu, errors=0).radius
        word = corrupt_columns(code, code.encode(message), radius, rng)
        result = code.list_decode(word, multiplicity=mu)
        yield Instance(
            f"μ = {mu}", *judged(code, word, radius, [message], result), trivial=radius == 0
        )


_MEDIUM = [code for code in LARGER.quick if code.q == 16]
_LARGE = [code for code in LARGER.quick if code.q > 16]
LOW_RATE = EvaluationCode(Line(64), 7, places="all")


CHECKS = (
    Check(
        "unique-decoding",
        "own",
        "Not in the paper. Majority voting corrects half the designed distance, in any genus.",
        [
            Probe(voting_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(
                many_words_with_any_errors,
                INSTANCES,
                [
                    EvaluationCode(Line(11), 2, places="all"),
                    EvaluationCode(Line(16), 3, places="all", multipliers=[*range(1, 16), 7]),
                    EvaluationCode(H(3), 13, places="all"),
                    EvaluationCode(H(3), 4, N=17),
                    EvaluationCode(GS(3), 8),
                ],
            ),
            Probe(
                errors_that_show_late,
                INSTANCES,
                [EvaluationCode(H(3), 4, places="all"), EvaluationCode(H(4), 20, places="all")],
            ),
            Probe(
                voting_at_the_radius,
                INSTANCES,
                Cases([*_MEDIUM, OVER_PRIMES[1]], [*_LARGE, *LARGER.deep], "unique"),
            ),
        ],
    ),
    Check(
        "guruswami-sudan",
        "own",
        "Not in the paper. Interpolating with multiplicities gives the exact list for E wrong "
        "columns whenever Em < n − √(nl), where n = Nm.",
        [
            Probe(multiplicities_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(
                high_multiplicities_at_ramified_places,
                INSTANCES,
                [
                    EvaluationCode(PlaneCurve(13, "y^2 = x^3 - x"), 2, places="all"),
                    EvaluationCode(PlaneCurve(13, "y^2 = x^3 + 2x + 6"), 4, places="all"),
                ],
            ),
            Probe(
                each_multiplicity_reaches_its_count,
                INSTANCES,
                Cases(
                    [
                        EvaluationCode(Line(7), 0),
                        EvaluationCode(H(2), 0, N=3),
                        *TINY.quick[:3],
                        TINY.quick[4],
                    ],
                    [TINY.quick[3], TINY.quick[5]],
                ),
            ),
            Probe(
                multiplicities_on_a_divisor,
                EXHAUSTIVE,
                [
                    EvaluationCode(Line(11), divisor=[[2, 2]], places="all"),
                    EvaluationCode(H(2), divisor=[[[0, 0], 2]], places="all"),
                    EvaluationCode(H(3), divisor=[[[0, 0], 4]], N=11),
                ],
            ),
            Probe(radii_for_every_size, INSTANCES, [Line(17), H(3)]),
            Probe(roots_that_begin_alike, INSTANCES, [2, 3, 9, 13]),
            Probe(
                multiplicities_at_the_radius,
                INSTANCES,
                Cases(
                    [*_MEDIUM, LOW_RATE],
                    [*_LARGE, EvaluationCode(H(8), 100, places="all")],
                    "guruswami-sudan",
                ),
            ),
        ],
    ),
)
