"""The inner stages of the decoders, each against its definition.

A list is filtered at the end, and most words leave some slack. So a stage can be wrong for a long
time before a list is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from math import comb
from typing import Any

import numpy as np

from proofs_checks.probes.interpolation import on_windows
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.sweep import Table
from proofs_checks.running.checks import Rng
from proofs_checks.running.instances import Comparison, Instance, at_least, at_most, equal, holds
from reference import DecodingResult, EvaluationCode, Function, InterpolationPolynomial, thresholds
from reference.decoding.folded.decoder import FoldedDecoder
from reference.fields.field import Array
from reference.linear.received import Received


def crowded(code: EvaluationCode, most: int, rng: Rng) -> Received:
    """Up to so many candidates for each column, and perhaps none. Those of one column share most
    of their symbols, and many symbols are 0."""
    field, offers = code.tower.field, []
    for count in (1, *rng.choice([0, 1, 1, 1, most], code.N - 1)):
        first = field.random(rng, code.m)
        fresh = field.random(rng, count, code.m)
        columns = np.where(rng.random(fresh.shape) < 0.6, first, fresh)
        offers.append(np.where(rng.random(fresh.shape) < 0.2, 0, columns).tolist())
    return Received.from_candidates(field, code.N, code.m, [*offers[1:], offers[0]])


def _misses(code: EvaluationCode, Q: InterpolationPolynomial, places: Array, y: Array) -> Array:
    """What Q must make zero, for the candidates y and the places of their columns."""
    if code.columns == "folded":
        return on_windows(code, Q, places, y)
    if code.columns == "derivatives":
        return _misses_of_derivatives(code, Q, places[:, 0, 0], y)
    plain = PlainField(code.tower.field)
    values = np.array([A(places[:, 0]) for A in Q.A], object).T
    return plain.add(values[:, 0], plain.sum(plain.mul(values[:, 1:], y), axis=1))


def _misses_of_derivatives(
    code: EvaluationCode, Q: InterpolationPolynomial, points: Array, y: Array
) -> Array:
    """The first terms of A_0 + Σ A_j·(derivative j − 1 of the candidate), at each point."""
    plain, s = PlainField(code.tower.field), len(Q.A) - 1
    terms = code.m - s + 1

    def derivative(f: Array, j: int) -> Array:
        return plain.mul(f[..., j:], [comb(n, j) % plain.p for n in range(j, f.shape[-1])])

    top = max(len(A.coefficients) for A in Q.A) + code.m
    rows = np.stack([A.padded(top) for A in Q.A])
    # Both are indexed by the term of the series, then by j, then by the point.
    A = np.array([plain.values(derivative(rows, i), points) for i in range(terms)])
    Y = np.array([derivative(y, j)[:, :terms].T for j in range(s)]).swapaxes(0, 1)
    products = (plain.mul(A[: i + 1, 1:], Y[i::-1]) for i in range(terms))
    return np.array([plain.add(A[i, 0], plain.sum(plain.sum(x))) for i, x in enumerate(products)])


def _degree(Q: InterpolationPolynomial, l: int) -> int:
    """The least D with A_0 in L((D + l)P∞) and the other A_j in L(DP∞)."""
    return max(A.pole_order - (l if j == 0 else 0) for j, A in enumerate(Q.A) if A)


def _is_led_by_A_0(Q: InterpolationPolynomial, l: int) -> bool:
    """Then Q(T_1·f, …) has that term's pole, and vanishes for no f."""
    A_0, *others = Q.A
    return bool(A_0) and all(A_0.pole_order - l > A.pole_order for A in others if A)


def interpolations(code: EvaluationCode, setting: Table, rng: Rng) -> Iterator[Instance]:
    """By each route, every Q meets all the conditions of a crowded word within its degree. For
    interleaved columns there are m − s + 1 of them, unless one shows that the list is empty."""
    linear = code._function_code() if code._derived else code._in_order_of_sigma
    places = code.tower.coordinates(linear.places)
    places = places.reshape(code.N, -1, places.shape[-1])
    for method, sizes in (("paper", {}), ("fast", {}), ("fast", setting | {"matrix_entries": 4})):
        received = crowded(code, int(rng.integers(1, 4)), rng)
        s = int(rng.integers(code.m)) + 1
        problem = code._problem(code.N - received.present, len(received.columns), method)
        decoder = FoldedDecoder(problem, s)
        D, t = decoder.parameters.D, decoder.parameters.t
        if D < 0:
            continue
        # Fewer errors than the radius leave room for further Q of a higher degree.
        t = max(t, int(rng.choice([t, received.present, received.present])))
        with thresholds.forced(**sizes):
            Qs, _ = decoder._interpolate(linear, received, t, None)
        windows = code.m - s + 1
        is_interleaved = code.columns == "interleaved"
        zeros_per_column = 1 if is_interleaved else windows
        needs_several = is_interleaved and not any(_is_led_by_A_0(Q, code.l) for Q in Qs)
        degrees = [_degree(Q, code.l) for Q in Qs]
        missed = [_misses(code, Q, places[received.columns], received.symbols) for Q in Qs]
        yield Instance(
            f"{code.description()}, {method}, s = {s}, {received}, under {sizes}",
            equal("conditions missed", np.count_nonzero(missed), 0),
            at_most("degree of the first Q", degrees[0], D),
            holds("each Q is within its own D", np.array(degrees) <= [Q.D for Q in Qs]),
            at_most("poles of any Q(f)", max(degrees) + code.l, t * zeros_per_column - 1),
            at_least("number of Q", len(Qs), windows if needs_several else 1),
        )


def value_of(Q: Sequence[Function], f: Function) -> Function:
    """Σ Q[j]·f^j."""
    return reduce(lambda y, A: y * f + A, Q[::-1])


def of_a_result(code: EvaluationCode, result: DecodingResult) -> list[Comparison]:
    """What a decoder shows of its work fits its list."""
    if result.decoder == "folded":
        return _of_folding(code, result)
    if code._derived or code._reordering or not result:
        return []
    parts = result.stages.parts if code.columns == "interleaved" else [result.stages]
    found = []
    for part, f in zip(parts, code.message_functions(result.messages[-1]), strict=True):
        if result.decoder == "unique":
            found += _of_voting(code, result, part, f)
        else:
            found.append(equal("Q(f)", value_of(part.Q, f), 0))
            found.append(holds("f is a candidate", f in part.candidates))
    return found


def _of_voting(
    code: EvaluationCode, result: DecodingResult, part: Any, f: Function
) -> list[Comparison]:
    """By docs/proofs.md, the wrong votes weigh no more than the wrong symbols. All votes for the
    pole order u weigh at least n − u, less twice that."""
    places_per_column = code.m if code.columns == "folded" else 1
    n = (code.N - result.erasures) * places_per_column
    wrong_symbols = result[-1].errors * places_per_column
    right = f.padded(code.l)
    totals = {u: sum(votes.values()) for u, votes in part.votes.items()}
    wrong = [totals[u] - votes.get(int(right[u]), 0) for u, votes in part.votes.items()]
    return [
        equal("elected", part.elected, f),
        holds("enough votes", [total >= n - u - 2 * wrong_symbols for u, total in totals.items()]),
        holds("few wrong votes", np.array(wrong) <= wrong_symbols),
    ]


def _of_folding(code: EvaluationCode, result: DecodingResult) -> list[Comparison]:
    T, a = result.triangular_system()
    found = [equal("free coefficients", result.free_indices, np.flatnonzero(T.diagonal() == 0))]
    if not result or code._derived:
        return found
    message, H = result.messages[-1], code.evasive_set
    functions = code.message_functions(message)
    series = np.array([f.expand(len(T) // len(functions), code.l) for f in functions], object)
    unknowns = series.T.ravel()
    given = functions if code.columns == "interleaved" else functions[0]
    plain = PlainField(code.field)
    if code.columns == "folded" and not code._reordering:
        last_exponent = len(T) - 1 - (code.l if code.tower.expands_at_infinity else 0)
        point = plain.power([code.tower.xi], last_exponent % code.tower.automorphism_order)
        found.append(equal("s", result.s, len(result.Q.A) - 1))
        found.append(equal("B_0 on the diagonal", plain.values(result.B_0, point), T[-1, -1:]))
    return [
        *found,
        at_least("D", result.D, max(A.pole_order for A in result.Q.A[1:])),
        equal("Q at its functions", result.Q(given), 0),
        holds("B_0 is not zero", any(result.B_0)),
        holds("W has the message", (message if H is None else H.encode(message)) in result.W),
        holds("its expansion solves the system", plain.add(plain.matmul(T, unknowns), a) == 0),
    ]
