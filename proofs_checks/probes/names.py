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

_CUBIC = "y^2 = x^3 + 1"
_SPELLINGS = [
    "3y² − 3·x**3 == 10",
    "-(x + 1)(x^2 + -x + 1) + y*y",
    "y^2 + 2*-x^2 = x^3 + 5x^2 + a^6",
    "y² + x¹⁰ - x^10 + a⁵" + " + (0)" * 60 + " = x³ + 6",
]
"""Each is that cubic, over GF(7)."""
_REFUSED: list[tuple[str, Any, Any]] = [
    # Products, a square, and conjugate lines.
    ("(y - x - 1)(y - x^2)", [0, 1], None),
    ("(x - 2)(y - x - 1)", [0, 1], None),
    ("(y - x - 1)^2", [0, 1], None),
    ("(y - 1)^2 = 3x^2", [0, 1], None),
    # σ moves the equation, or P∞.
    (_CUBIC, None, ["3x", "y"]),
    (_CUBIC, [0, 1], ["2x", "-y"]),
]
"""An equation over GF(7), a pole and an automorphism."""


def unless_refused(make: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """What is made, or None."""
    try:
        return make(*arguments, **options)
    except InputError:
        return None


def longest_form(name: tuple[int, ...]) -> list[int]:
    """A place of a plane curve as [X, Y, Z, number]."""
    return [*name, *(1, 0)[len(name) - 2 :]]


def _described(entries: dict[str, Any]) -> Curve:
    if "curve" in entries:
        return PlaneCurve(equation=entries.pop("curve"), **entries)
    return tower_named(**entries)


def curves_and_their_descriptions(case: None, rng: Rng) -> Instances:
    """Curves that differ in one choice are unequal, and each comes back from its description. The
    spelling of an equation does not matter. What is no curve, or no automorphism, is refused.

    All of that is one instance.
    """
    curves = _distinct_curves()
    equal_pairs = [[x == y for x in curves] for y in deepcopy(curves)]
    cubic, other = PlaneCurve(7, _CUBIC), PlaneCurve(7, "y^2 - x^3 - 2")
    spelt = {PlaneCurve(7, text, pole="infinity") for text in _SPELLINGS}
    constant = PlaneCurve(7, "y = a", modulus=[2, 1])
    made = [unless_refused(PlaneCurve, 7, text, pole=P, automorphism=x) for text, P, x in _REFUSED]
    canonical = [unless_refused(Divisor.canonical, x) for x in (H(3), GS(2), GS(3))]
    yield Instance(
        "",
        equal("equal pairs", equal_pairs, np.eye(len(curves))),
        equal("from descriptions", [_described(x.description()) for x in curves], curves),
        equal("spellings", spelt, {cubic}),
        equal("a is the root of the modulus", constant.places()[0], [0, 5]),
        equal("equations", cubic.equations() + other.equations(), [_CUBIC, "y^2 - x^3 - 2 = 0"]),
        holds("refusals", [curve is None for curve in made]),
        equal("(2g − 2)P∞ is canonical", [K is not None for K in canonical], [True, True, False]),
    )


def _distinct_curves() -> list[Curve]:
    return [
        Line(9),
        Line(9, gamma=2),
        Line(9, modulus=[1, 0, 1]),
        H(3),
        H(3, 3),
        H(3, gamma=5),
        GS(3),
        PlaneCurve(7, _CUBIC),
        PlaneCurve(13, _CUBIC),
        PlaneCurve(7, "y^2 - x^3 - 2"),
        PlaneCurve(7, _CUBIC, pole=[0, 1]),
        PlaneCurve(7, _CUBIC, automorphism=["2x", "y"]),
        PlaneCurve(7, _CUBIC, automorphism=["2x", "-y"]),
        # In each of these two pairs, the coefficients have the same labels in the same order.
        PlaneCurve(9, "y = x + a"),
        PlaneCurve(9, "y = x + a", modulus=[1, 0, 1]),
        PlaneCurve(7, "x^2y + 1", pole=[1, 6]),
        PlaneCurve(7, "xy^2 + 1", pole=[3, 3]),
    ]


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
    found = {}
    for point in points:
        multiple = int(rng.integers(1, p)) * np.array(point) % p
        if (place := unless_refused(Place, curve, multiple)) is not None:
            found[point] = place.coordinates
    names = [*filter(None, expected.values()), (a, 1, 1, 0), (a, 1, 1, 1)]
    in_fibres = [P.coordinates for x in range(p) for P in Place.over(curve, x)]
    is_refused = [unless_refused(Place, curve, [a, 1, 1, i]) is None for i in range(3)]
    yield Instance(
        repr(curve),
        equal("places", found, expected),
        equal("fibres", in_fibres, sorted(names)),
        equal("numbers at the node", is_refused, [False, False, True]),
    )


def places_and_fibres(curve: PlaneCurve, rng: Rng) -> Instances:
    """The places, with P∞, stand in the documented order. Each is found under every form of its
    name, and the finite ones over their value of x. The curve comes back from its description.

    Non-trivial if some place other than P∞ is not a smooth affine point.
    """
    plain = PlainField(curve.field)
    names, at = curve.places(), curve.infinity_position
    everything = sorted([curve.pole, *names], key=lambda name: (len(name) > 2, name))
    chosen = [curve.pole, *names[:2], *names[-6:]]
    padded = list(map(longest_form, chosen))
    scaled = [[*plain.mul(P[:3], rng.integers(1, curve.q)).tolist(), P[3]] for P in padded]
    finite = [name for name in names if name[2:3] != (0,)]
    alphas = sorted({0, 1, curve.q - 1, *(name[0] for name in chosen)})
    fibres = [[P.coordinates for P in Place.over(curve, x)] for x in alphas]
    yield Instance(
        repr(curve),
        equal("places", [*names[:at], curve.pole, *names[at:]], everything),
        equal("by other names", [Place(curve, P).coordinates for P in scaled], [None, *chosen[1:]]),
        equal("fibres", fibres, [[name for name in finite if name[0] == x] for x in alphas]),
        equal("from its description", _described(curve.description()), curve),
        trivial=all(len(name) == 2 for name in names),
    )
