"""Not in the paper: what a refusal claims is true, and what it offers works."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes import plane
from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.lists import judged
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.running.checks import INSTANCES, Check, Instances, Probe, Refuted, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import (
    AffineSubspace,
    EvaluationCode,
    FiniteField,
    FoldedCode,
    FoldedError,
    Function,
    GeneratorCode,
    InputError,
    LimitError,
    PlaneCurve,
    Precode,
    ReedSolomonCode,
    RiemannRochSpace,
    corrupt_columns,
    mix_words,
    plan,
    proximity,
    simulate,
    theorem_sizes,
)

Boundary = tuple[Callable[[Any], Any], Any, Any]
"""An action, the last argument that is sound, and the first that is not."""


def _refusal(action: Callable[..., Any], *arguments: Any, **options: Any) -> str:
    try:
        action(*arguments, **options)
    except FoldedError as refusal:
        return str(refusal)
    raise Refuted(f"expected that {action.__name__} refuses {options or arguments}")


def _offer_in(pattern: str, text: str) -> str:
    if match := re.search(pattern, text):
        return match[1]
    raise Refuted(f"expected an offer in: {text}")


def one_error_beyond_each_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """No decoder takes one error more than its formula allows, where its list might be short of a
    message. The refusal gives the most that any decoder reaches. Under a low work limit, the offer
    and the default are both the radius that `decoder_radii` states for that limit.

    Every decoder counts.
    """
    word = code.encode(code.random_message(rng))
    radii = _radii_by_formulas(code)
    best = max(radii.values())
    for name, radius in [*radii.items(), (None, best)]:
        text = _refusal(code.list_decode, word, errors=radius + 1, decoder=name)
        numbers = re.findall(r"(?:reaches|radius is) (\d+)", text)
        yield Instance(f"{name}", equal("offer", max(map(int, numbers)), best))
    options: dict[str, Any] = {"decoder": "guruswami-sudan", "work_limit": 100}
    reach = code.decoder_radii(work_limit=options["work_limit"])["guruswami-sudan"]
    if reach < radii["guruswami-sudan"]:
        text = _refusal(code.list_decode, word, errors=reach + 1, **options)
        offered = int(_offer_in(r"at most (\d+)", text))
        default = code.list_decode(word, **options).max_errors
        yield Instance(
            "a low work limit", equal("offer, and default", [offered, default], [reach, reach])
        )


def _radii_by_formulas(code: EvaluationCode) -> dict[str, int]:
    N, m, l, g = code.N, code.m, code.l, code.genus
    symbols = N * m
    return {
        "folded": max(radius_by_search(N, m, l - 2 * g + 1, g, s, N) for s in range(1, m + 1)),
        "unique": (N - l // m - 1) // 2,
        "guruswami-sudan": max(E for E in range(N) if (symbols - E * m) ** 2 > symbols * l),
    }


def _boundaries_of_codes() -> dict[str, Boundary]:
    line, curve = Line(7), H(2)
    G = EvaluationCode(Line(13), 4, m=2).generator_matrix()
    spoilt = G.copy()
    spoilt[-1, -1] = (spoilt[-1, -1] + 1) % 13
    on_line = partial(EvaluationCode, line)
    derivatives = partial(FoldedCode, Line(25), columns="derivatives")
    hashed = partial(Precode, "hash", tag=1)

    def with_infinity(n: int) -> EvaluationCode:
        places = [[0, 1], [1, 2], [1, 3], "infinity"]
        return EvaluationCode(curve, divisor=[[[0, 0], 1], ["infinity", n]], places=places)

    return {
        "l": (lambda l: on_line(l, m=2), 5, 6),
        "l, interleaved": (lambda l: on_line(l, m=2, columns="interleaved"), 5, 6),
        "k": (lambda k: FoldedCode(curve, 3, k), 4, 5),
        "k, interleaved": (lambda k: FoldedCode(curve, 2, k, columns="interleaved"), 8, 10),
        "k, a multiple of m": (lambda k: FoldedCode(line, 2, k, columns="interleaved"), 4, 3),
        "k against p": (lambda k: derivatives(2, k), 5, 6),
        "m against p": (lambda m: derivatives(m, 2), 5, 6),
        "m": (lambda m: on_line(1, m=m), 6, 7),
        "N": (lambda N: EvaluationCode(H(3), 1, m=3, N=N), 6, 7),
        "N, by roots": (lambda N: ReedSolomonCode(13, N, 2, first_root=0, root_step=2), 6, 7),
        "N, beside G": (lambda N: on_line(divisor=[[2, 1]], places="all", N=N), 7, 8),
        "a degree": (lambda n: on_line(divisor=[[0, n]]), 0, -1),
        "the degree of a dual": (lambda l: on_line(l, dual=True).k, 4, 5),
        "a repeated place": (lambda x: on_line(1, places=[3, 1, 2, x]), 4, 3),
        "a place in G": (lambda x: on_line(divisor=[[0, 2], [5, -1]], places=[1, 2, x]), 4, 5),
        "P∞ in G": (with_infinity, 0, 1),
        "a multiplier": (lambda v: on_line(1, N=3, multipliers=[1, 2, v]), 1, 0),
        "a subfield": (lambda size: EvaluationCode(Line(16), 3, subfield=size), 4, 8),
        "a generator": (lambda x: EvaluationCode(Line(13), 4, m=2, generator=x), G, spoilt),
        "its rank": (lambda x: GeneratorCode(13, G[[0, 1, x]]), 2, 0),
        "a period": (lambda n: FoldedCode(Line(13, gamma=5), 2, n, precode=hashed(n)), 8, 6),
        "a linear code": (
            lambda x: FoldedCode(line, 2, 6, precode=x).generator_matrix(),
            Precode("design", 6, 1),
            hashed(6),
        ),
        "the dual of κ's image": (lambda x: FoldedCode(x, 1, 2, dual=True), line, curve),
    }


def _boundaries_of_requests() -> dict[str, Boundary]:
    code = EvaluationCode(Line(13), 4, m=2)
    word = code.encode([1, 2, 3, 4, 5]).tolist()

    def with_further_candidates(n: int) -> object:
        return code.list_recover([word[: n + 1], *([x] for x in word[1:])], decoder="unique")

    def corrupted_after_an_erasure(errors: int) -> object:
        return corrupt_columns(code, [None, *word[1:]], errors, np.random.default_rng(0))

    def mixed_with_erasures(n: int) -> object:
        return mix_words(code, [word, [None] * n + word[n:]], np.random.default_rng(0))

    return {
        "erasures": (lambda n: code.message_of([None] * n + word[n:]), 3, 4),
        "erasures in a syndrome": (lambda n: code.syndrome([None] * n + word[n:]), 0, 1),
        "a codeword": (lambda x: code.message_of([*word[:-1], x]), word[-1], word[0]),
        "erasures for a radius": (lambda n: code.decoder_radii(erasures=n), 6, 7),
        "s": (code.decoding_parameters, 2, 3),
        "a second candidate": (with_further_candidates, 0, 1),
        "errors in a channel": (corrupted_after_an_erasure, 5, 6),
        "errors in a simulation": (lambda E: simulate(code, [0, E], trials=1), 6, 7),
        "an erasure on a line": (lambda x: proximity(code, word, [x, *word[1:]], 1), word[0], None),
        "the least s": (code.decoding_parameters, 1, 0),
        "the least work limit": (lambda n: code.list_decode(word, errors=0, work_limit=n), 1, 0),
        "the least trials": (lambda n: simulate(code, 0, trials=n), 1, 0),
        "a mixture with erasures": (mixed_with_erasures, 0, 1),
        "a rate and ε": (lambda eps: theorem_sizes("1/4", eps), "2/3", "3/4"),
    }


def _boundaries_of_functions() -> dict[str, Boundary]:
    curve = H(3)
    x, y = (Function.coordinate(curve, i) for i in (1, 2))
    return {
        "the level": (partial(H, 3), 2, 1),
        "the first coordinate": (partial(Function.coordinate, curve), 1, 0),
        "the last coordinate": (partial(Function.coordinate, curve), 2, 3),
        "a coordinate with other poles": (partial(Function.coordinate, GS(3)), 1, 2),
        "orbits": (curve.orbits, 3, 4),
        "a gap": (partial(Function.of_pole_order, curve), 6, 5),
        "a space that holds f": (partial(y.expand, 3), 4, 3),
        "the terms of f": (y.expand, 0, -1),
        "the terms at a place": (partial(y.expand_at, "infinity"), 1, 0),
        "a pole": (1 / x, [1, 2], [0, 0]),
        "a denominator": (lambda f: y / f, 1, 0 * x),
        "κ": (lambda l: RiemannRochSpace(curve, l).k, 6, 5),
        "the last axis": (partial(curve.field.sum, [[1]]), 1, 2),
        "the first axis": (partial(curve.field.sum, [[1]]), -2, -3),
        "an integer in an equation": (lambda n: PlaneCurve(9, f"y^2 = x^3 + {n}x"), 2, 3),
        "the length of a prefix": (AffineSubspace(curve.field, [1, 2]).projection, 2, 3),
    }


def _boundaries_of_precodes() -> dict[str, Boundary]:
    field = FiniteField(5)

    def sampled(kind: str, period: int, tag: int = 1, blocks: int = 1, seed: int = 1) -> Any:
        return Precode(kind, period, tag, seed).sample(field, blocks * period, 1)

    def with_a_seed(seed: int) -> object:
        return sampled("hash", 3, seed=seed).encode([1])

    return {
        "the least seed": (with_a_seed, 0, -1),
        "the greatest seed": (with_a_seed, 2**256 - 1, 2**256),
        "a period with two tags": (partial(sampled, "systematic"), 3, 2),
        "a period with three tags": (partial(sampled, "paper"), 4, 3),
        "the least period of a design": (partial(sampled, "design"), 2, 1),
        "its greatest": (partial(sampled, "design"), 4, 5),
        "its blocks": (lambda b: sampled("design", 4, 2, b), 2, 3),
        "a prefix": (lambda n: sampled("hash", 3).is_prefix([0] * n), 3, 6),
        "the empty prefix": (lambda n: sampled("hash", 3).is_prefix([0] * n), 0, 1),
    }


def _boundaries_of_plans() -> dict[str, Boundary]:
    planned = partial(plan, q=4, family="rs", columns="interleaved")
    return {
        "the least rate": (planned, "0.000000001", "0"),
        "the greatest rate": (planned, "99.9999999%", "100%"),
        "the decimal places": (planned, "1e-09", "1e-10"),
        "the least fraction": (partial(planned, "1/2"), 0, "-1/9"),
        "the least length": (lambda N: planned(N=N), 1, 0),
    }


def both_sides_of_each_condition(case: None, rng: Rng) -> Instances:
    """Where a code or a result would be wrong beyond some point, the last sound argument is taken,
    and the first unsound one is refused.

    Every condition counts.
    """
    boundaries = _boundaries_of_codes() | _boundaries_of_requests() | _boundaries_of_functions()
    boundaries |= _boundaries_of_precodes() | _boundaries_of_plans()
    for name, (action, sound, unsound) in boundaries.items():
        taken = []
        for argument in (sound, unsound):
            with suppress(InputError):
                action(argument)
                taken.append(argument)
        yield Instance(name, equal("arguments taken", taken, [sound]))


def both_sides_of_a_limit(case: None, rng: Rng) -> Instances:
    """The method `paper` takes 8,192 conditions: m − s + 1 for each candidate. `require_decodable`
    lets just so many pass, also with erasures or further candidates.

    Every request counts.
    """
    for N, s, total in product((4096, 4097), (1, 2), (None, 4096, 4097, 8192, 8193)):
        code = FoldedCode(Line(8209), 2, 2, N)
        passes = False
        with suppress(LimitError):
            code.require_decodable(s, "paper", total_candidates=total)
            passes = True
        fits = (total or N) * (code.m - s + 1) <= 8192
        yield Instance(f"N = {N}, s = {s}, {total} candidates", equal("it passes", passes, fits))


def what_a_refusal_to_prune_offers(code: FoldedCode, rng: Rng) -> Instances:
    """Errors that σ fixes leave a W that is too large for a low work limit. With the number of
    errors that the refusal names, the decoding fits; with its design, so does the whole radius.

    Every offer counts.
    """
    limit, radius = 30, code.radius

    def received(code: FoldedCode, errors: int) -> tuple[Any, Any]:
        message = code.random_message(rng)
        noise = rng.integers(1, code.q, (code.N, 1))
        noise[errors:] = 0
        return message, code.field.add(code.encode(message), noise)

    message, word = received(code, radius)
    text = _refusal(code.list_decode, word, errors=radius, decoder="folded", work_limit=limit)
    errors = int(_offer_in(r"at most (\d+) errors", text))
    result = code.list_decode(word, errors=errors, decoder="folded", work_limit=limit)
    yield Instance(f"{errors} errors", *judged(code, word, errors, [message], result))
    design = Precode(**json.loads(_offer_in(r"the precode (\{.*\})", text)))
    precoded = FoldedCode(code.tower, code.m, code.k, precode=design)
    message, word = received(precoded, radius)
    result = precoded.list_decode(word, work_limit=10 * limit)
    yield Instance(f"{design}", *judged(precoded, word, radius, [message], result))


def the_factor_of_a_reducible_curve(p: int, rng: Rng) -> Instances:
    """A product of two curves is refused, and the factor that is named divides it, by sympy.

    Every product counts.
    """
    a, b, c = rng.integers(1, p, 3).tolist()
    equation = f"(y^2 + {a}x^3 + x + {b})(xy + x^2 + {c})"
    factor = _offer_in(r"such as (.*)\.", _refusal(PlaneCurve, p, equation))
    f, g = (
        sympy.Poly(plane.expression(x), plane.X, plane.Y, modulus=p) for x in (equation, factor)
    )
    yield Instance(
        factor, holds("it is a proper factor", [f.rem(g).is_zero, 1 < g.total_degree() < 5])
    )


def the_scaling_that_is_offered(case: tuple[int, str], rng: Rng) -> Instances:
    """A map that does not keep a curve is refused. The scaling that is offered instead permutes the
    points that a search finds. A case is q and the equation.

    Every curve counts.
    """
    text = _refusal(PlaneCurve, *case, automorphism=["x", "2y"])
    curve = PlaneCurve(*case, automorphism=json.loads(_offer_in(r"; (\[.*\]) would do", text)))
    points = plane.affine_points(curve)
    moved = curve.field.mul(points, curve.multipliers)
    yield Instance(
        f"{curve.multipliers}",
        equal("moved points", sorted(moved.tolist()), sorted(points.tolist())),
        holds("some point moves", np.any(moved != points)),
    )


CHECKS = (
    Check(
        "refusals",
        "own",
        "Not in the paper. Errors beyond a radius and equations that are no curve are refused, and "
        "what a refusal offers instead works.",
        [
            Probe(
                one_error_beyond_each_radius,
                INSTANCES,
                [EvaluationCode(Line(61), 11, m=6), EvaluationCode(H(4), 9, m=3)],
            ),
            Probe(both_sides_of_each_condition),
            Probe(both_sides_of_a_limit),
            Probe(what_a_refusal_to_prune_offers, INSTANCES, [FoldedCode(GS(13), 12, 180)]),
            Probe(the_factor_of_a_reducible_curve, INSTANCES, [7, 13]),
            Probe(
                the_scaling_that_is_offered,
                INSTANCES,
                [(13, "y^2 = x^3 + 3"), (17, "y^2 = x^3 + x")],
            ),
        ],
    ),
)
