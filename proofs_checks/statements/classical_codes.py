"""Classical facts on evaluation codes and their distances."""

from __future__ import annotations

from functools import partial, reduce

import numpy as np

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.lists import all_codewords
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, at_least, at_most, equal, holds
from reference import (
    EvaluationCode,
    FiniteField,
    FoldedCode,
    LimitError,
    ListEntry,
    Place,
    PlaneCurve,
    Precode,
    ReedSolomonCode,
    RiemannRochSpace,
    Tower,
    thresholds,
)
from reference.fields.matrices.linalg import rank, rref
from reference.fields.matrices.products import matmul
from reference.linear import weights
from reference.linear.matrix_code import multipliers_between
from reference.towers import Curve


def ways_to_name_a_word(code: EvaluationCode, rng: Rng) -> Instances:
    """A code on shuffled places, with multipliers, has the symbols v·f(P). Its systematic form has
    the reduced generator matrix, a given matrix is followed, and parity checks cut out the code.

    Non-trivial if g > 0.
    """
    F, n = code.tower.field, code.N * code.m
    places = rng.permutation(code.places.reshape(n, -1))
    v = rng.integers(1, code.q, n)
    message = code.random_message(rng)
    named = partial(EvaluationCode, code.tower, code.l, m=code.m, places=places, multipliers=v)
    plain, systematic = named(), named(generator="systematic")
    G, checks = plain.generator_matrix(), plain.parity_check_matrix()
    # Another basis: the rows in reverse, each added to the one before it.
    rows = F.add(G[::-1], np.vstack([F.zeros(1, n), G[:0:-1]]))
    given = named(generator=rows)
    changed = F.add(G[0], np.eye(n, dtype=int)[-1]).reshape(code.N, -1)
    yield Instance(
        "",
        equal(
            "codeword",
            plain.encode(message).ravel(),
            F.mul(v, code.message_function(message)(places)),
        ),
        equal("systematic generator", systematic.generator_matrix(), PlainField(F).echelon_form(G)),
        equal("given generator", given.generator_matrix(), rows),
        equal(
            "messages back",
            [x.message_of(x.encode(message)) for x in (plain, systematic, given)],
            [message] * 3,
        ),
        equal("ranks of G and H", [rank(F, G), rank(F, checks)], [code.k, n - code.k]),
        holds("H annihilates G", matmul(F, G, checks.T) == 0),
        holds("a changed codeword is none", changed not in plain),
        trivial=code.genus == 0,
    )


def orbits_on_the_line(line: Tower, rng: Rng) -> Instances:
    """The orbits on the line are the cosets of the powers of γ, each from its least element.

    Non-trivial if γ is not primitive, so that there are several.
    """
    F = line.field
    powers = F.power(F.gamma, np.arange(F.order(F.gamma)))
    cosets = [F.mul(alpha, powers).tolist() for alpha in range(1, F.q)]
    expected = [coset for coset in cosets if coset[0] == min(coset)]
    yield Instance("", equal("orbits", line.orbits()[..., 0], expected), trivial=len(expected) == 1)


def cyclic_codes_have_their_roots(code: ReedSolomonCode, rng: Rng) -> Instances:
    """A codeword of a Reed–Solomon code that is given by its roots starts with its message. As a
    polynomial, by Horner's rule, it vanishes at those roots. Any word's syndrome is its values
    there.

    Non-trivial if the code is shortened, or its first root is not γ.
    """
    F = code.tower.field
    message = code.random_message(rng)
    word = code.encode(message).ravel()
    roots = F.power(F.gamma, code.root_step * (code.first_root + np.arange(code.N - code.k)))
    other = F.random(rng, code.N)
    zeros, values = (
        reduce(lambda y, c: F.add(F.mul(y, roots), c), x, 0 * roots) for x in (word, other)
    )
    yield Instance(
        "",
        equal("values at the roots", zeros, 0 * roots),
        equal("the syndrome", code.syndrome(other), values),
        equal("first symbols", word[: code.k], message),
        trivial=(code.N, code.first_root, code.root_step) == (code.q - 1, 1, 1),
    )


def weights_by_enumeration(code: EvaluationCode, rng: Rng) -> Instances:
    """Every codeword of a tiny code is weighed. That gives the product's weight distribution by
    each of its routes, and a minimum distance that is at least both bounds.

    Non-trivial if the true distance is above the designed one, or m > 1.
    """
    F, words = code.tower.field, all_codewords(code)[1]
    counts = np.bincount(words.any(axis=2).sum(axis=1), minlength=code.N + 1)
    distance = np.flatnonzero(counts)[1]
    G = code._linear().generator.reshape(-1, code.N, code.m)
    routes = [weights.by_enumeration]
    if code.q ** (code.N * code.m - code.k) < 10**6:
        routes.append(weights.through_the_dual)
    if code.N <= 8:
        routes.append(weights.by_ranks)
    with thresholds.forced(entries_in_a_batch=code.q**2 * code.N):
        by_routes = [route(F, G, None) for route in routes]
    yield Instance(
        "",
        at_most("order bound", code.order_bound(), distance),
        at_least("order bound", code.order_bound(), code.designed_distance),
        equal("minimum distance", code.minimum_distance(), distance),
        equal("weights", code.weight_distribution(), counts),
        equal("weights by other routes", by_routes, [counts] * len(routes)),
        trivial=distance == code.designed_distance and code.m == 1,
    )


def distances_beyond_counting(tag: int, rng: Rng) -> Instances:
    """These codes have too many words to weigh, so their distance is searched for. The design gives
    the polynomials of degree below k with t fixed roots. Each root that is no place of the code
    adds 1 to the designed distance. A case is t.

    Non-trivial if some root is no place.
    """
    line, k = Line(1009), tag + 4
    roots = line.field.power(line.field.gamma, np.arange(tag)).tolist()
    for missing in range(tag + 1):
        places = [*roots[missing:], *range(500, 515)][:15]
        code = FoldedCode(line, 1, k, places=places, precode=Precode("design", k, tag))
        try:
            found: int | str = code.minimum_distance()
        except LimitError as refusal:
            found = str(refusal)
        expected = code.N - (k - 1) + missing
        yield Instance(f"{places}", equal("distance", found, expected), trivial=not missing)


def the_order_bound_by_ranks(case: tuple[Curve, int, int], rng: Rng) -> Instances:
    """A pole order is new if its function's values are independent of those before it. For large l,
    the order bound is the least number of ways to reach a new order from one of the code's, over m.
    The places are the usual ones, and then random ones. A case is (curve, N, m).

    Non-trivial if the order bound is above the designed distance.
    """
    curve, N, m = case
    top = N * m + 2 * curve.genus + curve.rank
    space = RiemannRochSpace(curve, top)
    orders = space.pole_orders
    everything = EvaluationCode(curve, 0, places="all").places
    usual = EvaluationCode(curve, 0, m=m, N=N).places
    few = rng.permutation(everything)[: rng.integers(2, 2 * curve.genus + 2)]
    for places, columns in (
        (usual, "folded"),
        (rng.permutation(everything)[: (N - 2) * m], "folded"),
        (few, "interleaved"),
    ):
        places = places.reshape(-1, places.shape[2])
        _, pivots = rref(curve.field, np.array([f(places) for f in space.basis]).T)
        new = {orders[i] for i in pivots}
        for l in range(len(places))[-2 * curve.genus - 3 :]:
            code = EvaluationCode(curve, l, m=m, places=places, columns=columns)
            least = min(sum(i + u in new for i in orders) for u in orders if u <= l)
            places_in_a_column = len(places) // code.N
            bound = code.order_bound()
            yield Instance(
                f"l = {l}, {columns} on {places.tolist()}",
                equal("order bound", bound, -(-least // places_in_a_column)),
                trivial=bound == code.designed_distance,
            )


def multipliers_are_found_again(q: int, rng: Rng) -> Instances:
    """The columns of a sparse matrix are scaled. From the two reduced forms, multipliers are found
    that turn one code into the other, as the decoding of a divisor's code needs. A case is q.

    Every matrix counts.
    """
    field = FiniteField(q)
    for _ in range(10):
        sparse = field.random(rng, 5, 4) * (rng.random((5, 4)) < 0.45)
        ours = np.hstack([np.eye(5, dtype=int), sparse]).astype(field.dtype)
        theirs = rref(field, field.mul(ours, rng.integers(1, q, 9)))[0]
        v = multipliers_between(field, ours, theirs)
        found = None if v is None else rref(field, field.mul(ours, v))[0]
        yield Instance(f"{ours.tolist()}", equal("the scaled code", found, theirs))


def words_in_every_form(code: EvaluationCode, rng: Rng) -> Instances:
    """With m = 1, a label may stand for its column, in an array, in a list and among candidates.
    None and an empty list are erasures. `Place` objects give the same code as their coordinates.

    Every code counts.
    """
    message = code.random_message(rng).tolist()
    labels = code.encode(message).ravel().tolist()
    labels[2] = (labels[2] + 1) % code.q
    mixed = [None, None, *([x] if i % 2 else x for i, x in enumerate(labels[2:]))]
    results = [
        code.list_decode(np.array(labels), errors=1),
        *code.list_decode_many([[None, None, *labels[2:]], mixed], errors=1),
        code.list_recover([None, [], *([x] for x in labels[2:])], errors=1),
    ]
    whole, erased = (
        [ListEntry(message, 1, [i for i in range(n, code.N) if i != 2])] for n in (0, 2)
    )
    places = [Place(code.tower, P) for P in code.places[::-1, 0].tolist()]
    other = EvaluationCode(code.tower, code.l, places=places)
    yield Instance(
        "",
        equal("lists", [x.entries for x in results], [whole, erased, erased, erased]),
        equal(
            "members",
            [x in results[0] for x in (message, whole[0], [0] * code.k)],
            [True, True, not any(message)],
        ),
        equal("places, and equality", [other.places, other == code], [code.places[::-1], False]),
    )


CHECKS = (
    Check(
        "evaluation-codes",
        "own",
        "Classical. Other places, multipliers and ways to name the words give the linear code that "
        "they describe.",
        [
            Probe(
                ways_to_name_a_word,
                INSTANCES,
                Cases(
                    [
                        EvaluationCode(Line(13), 4, m=2),
                        EvaluationCode(H(3), 11, m=2),
                        EvaluationCode(GS(4), 20, m=3),
                    ]
                ),
            ),
            Probe(
                words_in_every_form,
                INSTANCES,
                [EvaluationCode(Line(11), 2), EvaluationCode(H(3), 6)],
            ),
            Probe(multipliers_are_found_again, INSTANCES, [7, 9]),
            Probe(
                orbits_on_the_line,
                EXHAUSTIVE,
                Cases([Line(13), Line(31, gamma=2), Line(16, gamma=8)]),
            ),
            Probe(
                cyclic_codes_have_their_roots,
                INSTANCES,
                Cases(
                    [
                        ReedSolomonCode(256, 26, 16, first_root=0),
                        ReedSolomonCode(31, 20, 9, first_root=5, root_step=7),
                        *(
                            ReedSolomonCode(q, q - 2, 3, first_root=first, root_step=step)
                            for q in (8, 9)
                            for first, step in ((-1, 1), (-q - 2, 3), (q - 1, 5), (3 * q, q + 2))
                        ),
                    ]
                ),
            ),
        ],
    ),
    Check(
        "minimum-distance",
        "own",
        "Classical. The true minimum distance is at least the order bound, which is at least the "
        "designed distance.",
        [
            Probe(
                weights_by_enumeration,
                EXHAUSTIVE,
                Cases(
                    [
                        *(EvaluationCode(H(2), l, places="all") for l in (1, 5, 7)),
                        EvaluationCode(H(2), 4, m=3),
                        EvaluationCode(H(3), 5, m=2),
                        EvaluationCode(H(3), 7, N=9),
                        EvaluationCode(GS(3), 7, m=2),
                        EvaluationCode(Line(7), 2, m=2),
                    ]
                ),
            ),
            Probe(distances_beyond_counting, INSTANCES, [2]),
            Probe(
                the_order_bound_by_ranks,
                EXHAUSTIVE,
                Cases(
                    [
                        (H(3), 24, 1),
                        (H(4), 14, 3),
                        (GS(4), 24, 1),
                        (GS(3), 9, 2),
                        (PlaneCurve(11, "y^2 = x^5 + 3x + 1"), 7, 1),
                    ],
                    [(GS(3, 3), 27, 2)],
                ),
            ),
        ],
    ),
)
