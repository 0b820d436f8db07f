"""Not in the paper: the whole of L(lP∞), pruning by columns, and the classical decoders."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS, GS, H, Line
from proofs_checks.probes.lists import (
    agreeing_columns,
    all_codewords,
    decodings,
    judged,
    listing,
    within,
)
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_least, equal, holds
from proofs_checks.running.subject import quick_radius
from reference import (
    AffineSubspace,
    EvaluationCode,
    FoldedCode,
    RiemannRochSpace,
    corrupt_columns,
    erase_columns,
    limits,
    mix_words,
)
from reference.codes.report import code_report
from reference.decoding.folded.pruning import ColumnSearch
from reference.decoding.received import Received
from reference.fields.field import Array
from reference.fields.linalg import kernel


def whole_space_counts(case: None, rng: Rng) -> Instances:
    """For every l ≥ 0, also below 2g − 1, Riemann's inequality alone gives more unknowns than
    the n conditions when D is that of (7) with l − 2g + 1 for k."""
    n, s = positive("n s")
    g, l, spare = nonnegative("g l spare")
    D = (n - (l - 2 * g + 1) + (s - 1) * g + 1) / (s + 1) - (s - spare) / (s + 1)
    yield Instance(
        "", is_positive("unknowns less conditions", s * (D - g + 1) + (D + l - g + 1) - n)
    )


def _near_two(words: Array, code: EvaluationCode, errors: int, rng: Rng) -> Array:
    """A word at exactly `errors` from one codeword, moved towards a nearest other one."""
    first = words[rng.integers(len(words))]
    distances = (words != first).any(axis=2).sum(axis=1)
    second = words[np.where(distances > 0, distances, code.N + 1).argmin()]
    differing = rng.permutation(np.flatnonzero((first != second).any(axis=1)))[:errors]
    word = first.copy()
    word[differing] = second[differing]
    return np.asarray(word)


def _against_every_codeword(code: EvaluationCode, decoder: str, rng: Rng) -> Iterator[Instance]:
    (messages, words), radius = all_codewords(code), quick_radius(code, decoder)
    pair = words[rng.choice(len(words), 2, replace=False)]
    mixture = mix_words(code, pair, rng)
    shares = [len(agreeing_columns(mixture, word)) for word in pair]
    yield Instance("a mixture", at_least("smaller share", min(shares), code.N // 2), trivial=True)
    trials = {
        "between two nearest codewords": _near_two(words, code, radius, rng),
        "at the radius": corrupt_columns(code, words[-1], radius, rng),
        "one beyond it": corrupt_columns(code, words[-1], radius + 1, rng),
        "a mixture": mixture,
    }
    both = decoder == "folded" or (decoder == "guruswami-sudan" and code.N * code.m < 20)
    for about, word in trials.items():
        expected = within(radius, word[:, None], messages, words)
        for method in ("fast", "paper") if both else ("fast",):
            result = code.list_decode(word, errors=radius, decoder=decoder, method=method)
            yield Instance(
                f"{about}, method {method}, {radius} errors allowed",
                equal("list", listing(result), expected),
                trivial=radius == 0,
            )


def _at_the_radius(code: EvaluationCode, decoder: str, rng: Rng) -> Iterator[Instance]:
    radius, message = quick_radius(code, decoder), code.random_message(rng)
    yield from decodings(code, radius, rng, decoder=decoder)
    # Equal errors side by side are the zeros of a small function, and so are far from generic.
    burst = code.tower.field.add(
        code.encode(message), (np.arange(code.N)[:, None] < radius).astype(int)
    )
    result = code.list_decode(burst, errors=radius, decoder=decoder)
    yield Instance("a burst", *judged(code, burst, radius, [message], result), trivial=radius == 0)


def folded_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, the radius is as stated, and both methods give the list that trying every
    function gives.

    Non-trivial if the radius is positive.
    """
    sizes = code.N, code.m, code.l - 2 * code.genus + 1, code.genus
    best = max(radius_by_search(*sizes, s, code.N) for s in range(1, code.m + 1))
    yield Instance("", equal("radius", code.decoder_radii()["folded"], best), trivial=best < 1)
    yield from _against_every_codeword(code, "folded", rng)


def solutions_are_functions(code: EvaluationCode, rng: Rng) -> Instances:
    """For a random word and for one at the radius, each point of W is a function whose expansion
    solves the triangular system. Series that are no function's are left out.

    Non-trivial if the system has more solutions than W has points.
    """
    F, radius = code.tower.field, code.decoding_parameters().radius
    near = corrupt_columns(code, code.encode(code.random_message(rng)), radius, rng)
    for about, word in (("random", F.random(rng, code.N, code.m)), ("at the radius", near)):
        result = code.list_decode(word, decoder="folded", method="paper")
        (T, a), W = result.triangular_system(), result.W
        points = [] if W.is_empty else [W.offset, *F.add(W.offset, W.basis)]
        series = [code.message_function(y).expand(code.l + 1, code.l) for y in points]
        solutions = kernel(F, np.column_stack([T, a]))
        yield Instance(
            about,
            holds("each solves it", not any(F.add(F.sum(F.mul(T, f), 1), a).any() for f in series)),
            trivial=not solutions[:, -1].any() or len(solutions) == len(points),
        )


def voting_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, voting gives the list that trying every codeword gives, at half the designed
    distance. With erasures it corrects half of what is left.

    Non-trivial if the radius is positive.
    """
    distance, message = code.N - code.l // code.m, code.random_message(rng)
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
    yield from _against_every_codeword(code, "unique", rng)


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
    for instance in _against_every_codeword(code, "guruswami-sudan", rng):
        instance.trivial |= quick_radius(code, "guruswami-sudan") <= code.unique_radius
        yield instance


def each_multiplicity_reaches_its_count(code: EvaluationCode, rng: Rng) -> Instances:
    """For a given multiplicity μ, the radius is the most errors at which Q has more coefficients,
    counted from the bases, than its nμ(μ + 1)/2 conditions.

    Non-trivial if that is more than unique decoding corrects.
    """
    n, word = code.N * code.m, code.encode(code.random_message(rng))
    orders = np.array(RiemannRochSpace(code.tower, 3 * n).pole_orders)
    for mu in (1, 2, 3):

        def unknowns(errors: int, mu: int = mu) -> int:
            degree = mu * (n - errors * code.m) - 1
            return sum(int((orders <= d).sum()) for d in range(degree, -1, -code.l))

        most = max(E for E in range(code.N) if unknowns(E) > n * mu * (mu + 1) // 2)
        radius = code.list_decode(word, multiplicity=mu).radius
        yield Instance(
            f"μ = {mu}", equal("radius", radius, most), trivial=most <= code.unique_radius
        )


def folded_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """Random functions are listed if they are within the errors allowed, and only then: with errors
    scattered or in a burst, and several at once.

    Non-trivial if the radius is positive.
    """
    yield from _at_the_radius(code, "folded", rng)


def voting_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """A random codeword is found after errors in half the designed distance, scattered or in a
    burst, and is not listed if fewer are allowed.

    Non-trivial if the radius is positive.
    """
    yield from _at_the_radius(code, "unique", rng)


def multiplicities_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """Random codewords with the most errors that a small work limit allows are listed, several at
    once where they fit, and are not listed if fewer are allowed.

    Non-trivial if the radius is positive.
    """
    yield from _at_the_radius(code, "guruswami-sudan", rng)


def search_against_every_point(code: FoldedCode, rng: Rng) -> Instances:
    """W is a random subspace of dimension 3, and the word is a mixture of its points. For each t,
    the search by columns finds exactly the points that agree in t columns.

    Non-trivial if two points or more do.
    """
    F = code.tower.field
    W = AffineSubspace(F, code.random_message(rng), F.random(rng, 3, code.k))
    points = [y.tolist() for y in W.points()]
    words, forms = code.encode_many(points), code._linear().values(W.forms)
    for parts in (2, 3, 4):
        word = mix_words(code, words[rng.choice(len(words), parts)], rng)
        received = Received.from_word(F, code.N, code.m, word)
        for t in range(code.l // code.m + 1, code.N // parts + 2):
            expected = sorted(y for _, y in within(code.N - t, word[:, None], points, words))
            found = ColumnSearch(W, forms, received, t).run(limits.Budget(limits.STEPS, ""))
            yield Instance(
                f"{parts} points mixed, t = {t}",
                equal("points", sorted(y.tolist() for y in found), expected),
                trivial=len(expected) < 2,
            )


def words_that_sigma_nearly_fixes(code: FoldedCode, rng: Rng) -> Instances:
    """Two codewords differ by an eigenvector of σ, and the word is shared out between them orbit by
    orbit. W then has a dimension for each period, and the decoder must list both.

    Non-trivial if W has more than 2^32 points.
    """
    F, order, first = code.tower.field, code.tower.automorphism_order, code.random_message(rng)
    for grade in (0, 1):
        second = F.add(first, code.random_message(rng) * (np.arange(code.k) % order == grade))
        of_first = (np.arange(code.N) < code.N - code.radius)[:, None]
        word = np.where(of_first, code.encode(first), code.encode(second))
        # The columns that neither needs are wrong by a third eigenvector.
        spare = np.arange(2 * (code.N - code.radius), code.N)
        difference = F.sub(code.encode(second), code.encode(first))[spare]
        word[spare] = F.add(
            word[spare], F.mul(difference, rng.integers(1, code.q, (len(spare), 1)))
        )
        result = code.list_decode(word)
        yield Instance(
            f"grade {grade}, dim W = {result.W.dimension}",
            *judged(code, word, code.radius, [first, second], result),
            trivial=result.W.size <= 2**32,
        )


def _scaled(code: EvaluationCode) -> EvaluationCode:
    """The same code with multipliers and systematic messages."""
    multipliers = 1 + np.arange(code.N * code.m) % (code.q - 1)
    return EvaluationCode(
        code.tower, code.l, m=code.m, multipliers=multipliers, generator="systematic"
    )


TINY = Cases(
    [
        EvaluationCode(Line(13), 2, places="all"),
        EvaluationCode(H(2), 3, places="all"),
        EvaluationCode(H(3), 6, m=2),
        EvaluationCode(H(4), 5, m=5),
        EvaluationCode(GS(3), 7),
        EvaluationCode(GS(4), 12, m=3),
    ],
    [EvaluationCode(H(3, 3), 12), EvaluationCode(GS(5), 20, m=4)],
)
LARGER = Cases(
    [
        EvaluationCode(H(4), 37, places="all"),
        _scaled(EvaluationCode(H(7), 60, m=16)),
        EvaluationCode(GS(7), 80, m=6),
        EvaluationCode(GS(4, 3), 60, m=3),
    ],
    [EvaluationCode(H(8), 283, places="all"), EvaluationCode(H(16), 2159, m=51)],
)
# Long codes over prime fields take other routes, by divide and conquer.
OVER_PRIMES = [
    EvaluationCode(
        Line(GOLDILOCKS, gamma=pow(7, (GOLDILOCKS - 1) // 128, GOLDILOCKS)), 139, m=32, N=18
    ),
    EvaluationCode(Line(12289), 300, m=48, N=52),
]
LOW_RATE = EvaluationCode(Line(64), 7, places="all")

CHECKS = (
    Check(
        "whole-space",
        "own",
        "Not in the paper. The folded decoder lists all of L(lP∞), and not only the image of κ, "
        "within the radius that (7) and Lemma 3.6 give for k = l − 2g + 1.",
        [
            Probe(whole_space_counts, SYMBOLIC),
            Probe(folded_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(solutions_are_functions, INSTANCES, Cases(LARGER.quick)),
            Probe(
                folded_at_the_radius,
                INSTANCES,
                replace(LARGER, quick=[*LARGER.quick, *OVER_PRIMES], takes="folded"),
            ),
        ],
    ),
    Check(
        "pruning-by-columns",
        "own",
        "Not in the paper. Without a precode, the points of W that agree with the word often "
        "enough are found without listing W.",
        [
            Probe(
                search_against_every_point,
                EXHAUSTIVE,
                Cases(
                    [
                        FoldedCode(Line(13), 1, 3),
                        FoldedCode(H(3, 2), 1, 3),
                        FoldedCode(GS(4, 2), 1, 4),
                    ]
                ),
            ),
            Probe(
                words_that_sigma_nearly_fixes,
                INSTANCES,
                Cases([FoldedCode(GS(16, 2), 15, 150)], [FoldedCode(GS(16, 2), 15, 300)]),
            ),
        ],
    ),
    Check(
        "unique-decoding",
        "own",
        "Not in the paper. Majority voting corrects half the designed distance, in any genus.",
        [
            Probe(voting_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(
                voting_at_the_radius,
                INSTANCES,
                replace(LARGER, quick=[*LARGER.quick, OVER_PRIMES[1]], takes="unique"),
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
            Probe(each_multiplicity_reaches_its_count, INSTANCES, Cases(TINY.quick)),
            Probe(
                multiplicities_at_the_radius,
                INSTANCES,
                replace(
                    LARGER,
                    quick=[*LARGER.quick, LOW_RATE],
                    deep=[EvaluationCode(H(8), 100, places="all")],
                    takes="guruswami-sudan",
                ),
            ),
        ],
    ),
)
