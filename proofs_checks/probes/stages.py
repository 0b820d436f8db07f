"""The inner stages of the decoders, each against its definition.

A list is filtered at the end, and most words leave some slack. So a stage can be wrong for a long
time before a list is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from math import comb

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
        first, fresh = field.random(rng, code.m), field.random(rng, count, code.m)
        columns = np.where(rng.random(fresh.shape) < 0.6, first, fresh)
        offers.append(np.where(rng.random(fresh.shape) < 0.2, 0, columns).tolist())
    return Received.from_candidates(field, code.N, code.m, [*offers[1:], offers[0]])


def _misses(code: EvaluationCode, Q: InterpolationPolynomial, places: Array, y: Array) -> Array:
    """What Q must make zero, for the candidates y and the places of their columns."""
    if code.columns == "folded":
        return on_windows(code, Q, places, y)
    plain, s = PlainField(code.tower.field), len(Q.A) - 1
    if code.columns == "interleaved":
        values = np.array([A(places[:, 0]) for A in Q.A], object).T
        return plain.add(values[:, 0], plain.sum(plain.mul(values[:, 1:], y), axis=1))

    def derivative(f: Array, j: int) -> Array:
        return plain.mul(f[..., j:], [comb(n, j) % plain.p for n in range(j, f.shape[-1])])

    # Term i of A_0 + Σ A_j·(derivative j − 1 of the candidate), as series at each point.
    terms, top = code.m - s + 1, max(len(A.coefficients) for A in Q.A) + code.m
    rows = np.stack([A.padded(top) for A in Q.A])
    A = [plain.values(derivative(rows, i), places[:, 0, 0]) for i in range(terms)]
    Y = np.array([derivative(y, j)[:, :terms].T for j in range(s)])
    products = (
        plain.mul(np.array(A)[: i + 1, 1:], Y[:, i::-1].swapaxes(0, 1)) for i in range(terms)
    )
    return np.array([plain.add(A[i][0], plain.sum(plain.sum(x))) for i, x in enumerate(products)])


def interpolations(code: EvaluationCode, setting: Table, rng: Rng) -> Iterator[Instance]:
    """By each route, every Q meets all the conditions of a crowded word within its degree."""
    linear = code._function_code() if code._derived else code._in_order_of_sigma
    places = code.tower.coordinates(linear.places)
    places = places.reshape(code.N, -1, places.shape[-1])
    for method, sizes in (("paper", {}), ("fast", {}), ("fast", setting | {"matrix_entries": 4})):
        received, s = crowded(code, int(rng.integers(1, 4)), rng), int(rng.integers(code.m)) + 1
        problem = code._problem(code.N - received.present, len(received.columns), method)
        decoder = FoldedDecoder(problem, s)
        D, t = decoder.parameters.D, decoder.parameters.t
        if D < 0:
            continue
        with thresholds.forced(**sizes):
            Qs, _ = decoder._interpolate(linear, received, t, None)
        zeros = 1 if code.columns == "interleaved" else code.m - s + 1
        degrees = [
            max(A.pole_order - code.l * (j == 0) for j, A in enumerate(Q.A) if A) for Q in Qs
        ]
        missed = [_misses(code, Q, places[received.columns], received.symbols) for Q in Qs]
        yield Instance(
            f"{code.description()}, {method}, s = {s}, {received}, under {sizes}",
            equal("conditions missed", np.count_nonzero(missed), 0),
            at_most("degree of the first Q", degrees[0], D),
            at_most("poles of any Q(f)", max(degrees) + code.l, t * zeros - 1),
            at_least(
                "number of Q", len(Qs), code.m - s + 1 if code.columns == "interleaved" else 1
            ),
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
            # By docs/proofs.md, the wrong votes weigh no more than the wrong symbols.
            right = f.padded(code.l)
            wrong = [sum(x.values()) - x.get(int(right[u]), 0) for u, x in part.votes.items()]
            symbols = result[-1].errors * (code.m if code.columns == "folded" else 1)
            # All votes for u weigh at least n − u, less twice that.
            n = (code.N - result.erasures) * (code.m if code.columns == "folded" else 1)
            totals = [sum(x.values()) + u for u, x in part.votes.items()]
            found += [
                equal("elected", part.elected, f),
                holds("enough votes", np.array(totals) >= n - 2 * symbols),
                holds("few wrong votes", np.array(wrong) <= symbols),
            ]
        else:
            found += [
                equal("Q(f)", value_of(part.Q, f), 0),
                holds("f is a candidate", f in part.candidates),
            ]
    return found


def _of_folding(code: EvaluationCode, result: DecodingResult) -> list[Comparison]:
    T, a = result.triangular_system()
    found = [equal("free coefficients", result.free_indices, np.flatnonzero(T.diagonal() == 0))]
    if not result or code._derived:
        return found
    message, H = result.messages[-1], code.evasive_set
    functions = code.message_functions(message)
    series = np.array([f.expand(len(T) // len(functions), code.l) for f in functions], object)
    plain, series = PlainField(code.field), series.T.ravel()
    if code.columns == "folded" and not code._reordering:
        d = (len(T) - 1 - code.l * code.tower.expands_at_infinity) % code.tower.automorphism_order
        root = plain.power([code.tower.xi], d)
        found.append(equal("s", result.s, len(result.Q.A) - 1))
        found.append(equal("B_0 on the diagonal", plain.values(result.B_0, root), T[-1, -1:]))
    return [
        *found,
        at_least("D", result.D, max(A.pole_order for A in result.Q.A[1:])),
        holds("B_0 is not zero", any(result.B_0)),
        holds("W has the message", (message if H is None else H.encode(message)) in result.W),
        holds("its expansion solves the system", plain.add(plain.matmul(T, series), a) == 0),
    ]
