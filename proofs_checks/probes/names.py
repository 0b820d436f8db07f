"""What a curve or a place is called, and which names are the same thing or nothing."""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from itertools import product
from typing import Any

import numpy as np

from proofs_checks.probes.cases import GS, H, Line
from proofs_checks.probes.plain import PlainField
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import Divisor, InputError, Place, PlaneCurve
from reference.towers import Curve, tower_named


def unless_refused(make: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """What is made, or None."""
    try:
        return make(*arguments, **options)
    except InputError:
        return None


def _described(entries: dict[str, Any]) -> Curve:
    if "curve" in entries:
        return PlaneCurve(equation=entries.pop("curve"), **entries)
    return tower_named(**entries)


def curves_and_their_descriptions(case: None, rng: Rng) -> Instances:
    """Curves that differ in one choice are unequal, and each comes back from its description. The
    spelling of an equation does not matter. What is no curve, or no automorphism, is refused.

    All of that is one instance.
    """
    cubic = "y^2 = x^3 + 1"
    curves = [
        *(
            Line(9),
            Line(9, gamma=2),
            Line(9, modulus=[1, 0, 1]),
            H(3),
            H(3, 3),
            H(3, gamma=5),
            GS(3),
        ),
        *(PlaneCurve(7, cubic), PlaneCurve(13, cubic), PlaneCurve(7, "y^2 - x^3 - 2")),
        PlaneCurve(7, cubic, pole=[0, 1]),
        PlaneCurve(7, cubic, automorphism=["2x", "y"]),
        PlaneCurve(7, cubic, automorphism=["2x", "-y"]),
        # In each pair, the coefficients have the same labels in the same order.
        *(PlaneCurve(9, "y = x + a", modulus=modulus) for modulus in (None, [1, 0, 1])),
        *(PlaneCurve(7, "x^2y + 1", pole=[1, 6]), PlaneCurve(7, "xy^2 + 1", pole=[3, 3])),
    ]
    spellings = [
        "3y² − 3·x**3 == 10",
        "-(x + 1)(x^2 + -x + 1) + y*y",
        "y^2 + 2*-x^2 = x^3 + 5x^2 + a^6",
        "y² + x¹⁰ - x^10 + a⁵" + " + (0)" * 60 + " = x³ + 6",
    ]
    # Products, a square, conjugate lines, and curves on which σ moves the equation or P∞.
    refused: list[tuple[str, Any, Any]] = [
        *(
            (text, [0, 1], None)
            for text in ("(y - x - 1)(y - x^2)", "(x - 2)(y - x - 1)", "(y - x - 1)^2")
        ),
        ("(y - 1)^2 = 3x^2", [0, 1], None),
        (cubic, None, ["3x", "y"]),
        (cubic, [0, 1], ["2x", "-y"]),
    ]
    yield Instance(
        "",
        equal(
            "equal pairs", [[x == y for x in curves] for y in deepcopy(curves)], np.eye(len(curves))
        ),
        equal("from descriptions", [_described(x.description()) for x in curves], curves),
        equal(
            "spellings", {PlaneCurve(7, text, pole="infinity") for text in spellings}, {curves[7]}
        ),
        equal(
            "a is the root of the modulus",
            PlaneCurve(7, "y = a", modulus=[2, 1]).places()[0],
            [0, 5],
        ),
        equal(
            "equations", curves[7].equations() + curves[9].equations(), [cubic, "y^2 - x^3 - 2 = 0"]
        ),
        holds(
            "refusals",
            [
                unless_refused(PlaneCurve, 7, text, pole=P, automorphism=maps) is None
                for text, P, maps in refused
            ],
        ),
        equal(
            "(2g − 2)P∞ is canonical",
            [unless_refused(Divisor.canonical, x) is not None for x in (H(3), GS(2), GS(3))],
            [True, True, False],
        ),
    )


def places_by_any_name(p: int, rng: Rng) -> Instances:
    """On a curve with a node and two cusps, a multiple of [X, Y, Z] names a
    place exactly if just one lies over that point. Each α has the places whose x is α.

    Every curve counts.
    """
    a, b = (1 + rng.permutation(p - 1)[:2]).tolist()
    # The tangents at (a, 1) have the slopes ±(a − b)², and the cusp is (b, 1).
    curve = PlaneCurve(p, f"(y - 1)^2 = {(a - b) % p}(x - {a})^2 (x - {b})^3")
    expected: dict[tuple[int, ...], Any] = {(0, 1, 0): None, (b, 1, 1): (b, 1, 1, 0)}
    for x, y in product(range(p), repeat=2):
        if ((y - 1) ** 2 - (a - b) * (x - a) ** 2 * (x - b) ** 3) % p == 0 and x not in (a, b):
            expected[x, y, 1] = (x, y)
    points = [(x, y, 1) for x, y in product(range(p), repeat=2)] + [(x, 1, 0) for x in range(p)]
    found = {
        P: unless_refused(Place, curve, int(rng.integers(1, p)) * np.array(P) % p) for P in points
    }
    names = [*filter(None, expected.values()), (a, 1, 1, 0), (a, 1, 1, 1)]
    yield Instance(
        repr(curve),
        equal("places", {P: x.coordinates for P, x in found.items() if x is not None}, expected),
        equal(
            "fibres", [P.coordinates for x in range(p) for P in Place.over(curve, x)], sorted(names)
        ),
        equal(
            "numbers at the node",
            [unless_refused(Place, curve, [a, 1, 1, i]) is None for i in range(3)],
            [False, False, True],
        ),
    )


def places_and_fibres(curve: PlaneCurve, rng: Rng) -> Instances:
    """The places, with P∞, stand in the documented order. Each is found under every form of its
    name, and the finite ones over their value of x. The curve comes back from its description.

    Non-trivial if some place other than P∞ is not a smooth affine point.
    """
    names, plain, at = curve.places(), PlainField(curve.field), curve.infinity_position
    everything = sorted([curve.pole, *names], key=lambda name: (len(name) > 2, name))
    chosen = [curve.pole, *names[:2], *names[-6:]]
    padded = [[*name, *(1, 0)[len(name) - 2 :]] for name in chosen]
    scaled = [[*plain.mul(P[:3], rng.integers(1, curve.q)).tolist(), P[3]] for P in padded]
    finite = [name for name in names if name[2:3] != (0,)]
    alphas = sorted({0, 1, curve.q - 1, *(name[0] for name in chosen)})
    yield Instance(
        repr(curve),
        equal("places", [*names[:at], curve.pole, *names[at:]], everything),
        equal("by other names", [Place(curve, P).coordinates for P in scaled], [None, *chosen[1:]]),
        equal(
            "fibres",
            [[P.coordinates for P in Place.over(curve, alpha)] for alpha in alphas],
            [[name for name in finite if name[0] == alpha] for alpha in alphas],
        ),
        equal("from its description", _described(curve.description()), curve),
        trivial=all(len(name) == 2 for name in names),
    )
