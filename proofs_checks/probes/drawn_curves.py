"""Curves drawn at random, whose genus and number of places are known without the product."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.sweep import Draw
from proofs_checks.running.checks import Refuted
from reference import (
    FiniteField,
    GarciaStichtenothTower,
    HermitianTower,
    InputError,
    PlaneCurve,
    ProjectiveLine,
)
from reference.fields.field import moduli
from reference.fields.library import flint
from reference.towers import Curve

_FIELDS = (4, 5, 7, 8, 9, 11, 13)
_ATTEMPTS = 200


class Known(NamedTuple):
    """A curve, its genus, and its number of rational places if that is known."""

    curve: Curve
    genus: int
    places: int | None


def _points(field: FiniteField, F: Any) -> list[list[int]]:
    """The affine points of a polynomial over F_p."""
    plain, (x, y) = PlainField(field), np.indices((field.q, field.q))
    terms = [
        plain.mul(int(c), plain.mul(plain.power(x, int(i)), plain.power(y, int(j))))
        for (i, j), c in F.terms()
    ]
    return list(np.argwhere(plain.sum(terms) == 0).tolist())


def _model(field: FiniteField, draw: Draw) -> tuple[Any, int]:
    """y^n = f(x) for a squarefree f, or y^p − y = f(x), and its genus. If the two degrees are
    coprime, the affine part is smooth and there is one place at infinity."""
    p = field.p
    x, y = flint.nmod_mpoly_ctx.get(("x", "y"), modulus=p).gens()
    n, d = draw.among([(2, 3), (2, 5), (3, 2), (3, 4), (2, 1), (3, 1), (4, 3), (2, 7)])
    n = p if n % p == 0 else n
    while True:
        f = flint.nmod_poly([*draw.rng().integers(0, p, d).tolist(), draw.integer(1, p - 1)], p)
        if n == p or f.gcd(f.derivative()).is_one():
            right = sum(int(c) * x**i for i, c in enumerate(f.coeffs()))
            return y**n - y * int(n == p) - right, (n - 1) * (d - 1) // 2


def _disguised(F: Any, draw: Draw) -> Any:
    """The same curve after a change of variables that has a rational inverse."""
    x, y = F.context().gens()
    c = draw.integer(0, F.context().modulus() - 1)
    degree = int(F.degrees()[1])
    # Each gives y as a fraction in the new variables.
    top, bottom = draw.among([(y + c, 1), (y + x, 1), (1 + c * y, y), (y * (x - c), 1), (y, x - c)])
    terms = (int(a) * x**i * top**j * bottom ** (degree - j) for (i, j), a in F.terms())
    factors = [f for f, _ in sum(terms, start=0 * x).factor()[1]]
    G = max(factors, key=lambda f: f.degrees()[1])
    return G.compose(y, x) if draw.integer(0, 2) else G


def _with_any_pole(q: int, equation: str, points: list[list[int]], draw: Draw) -> PlaneCurve | None:
    for point in points:
        try:
            first = PlaneCurve(q, equation, pole=point)
        except InputError:
            continue  # The point is singular, and has no single rational place.
        names = sorted(first.places(), key=len)
        pole = draw.among([point, *names[:1], *names[-2:]])
        return first if pole == point else PlaneCurve(q, equation, pole=pole)
    return None


def plane_curve(draw: Draw) -> Known:
    """A smooth model in disguise: with singular points, asymptotes, and any place as P∞."""
    while True:
        field = FiniteField(draw.among(_FIELDS))
        F, genus = _model(field, draw)
        places = len(_points(field, F)) + 1
        for _ in range(draw.integer(1, 3)):
            F = _disguised(F, draw) if min(F.degrees()) else F
        points = _points(field, F)
        is_usable = places > 3 and F.total_degree() <= 10 and len(points) > 2
        if is_usable and (curve := _with_any_pole(field.q, str(F), points, draw)):
            return Known(curve, genus, places)


def scaled_curve(draw: Draw, n: int, d: int) -> Known:
    """y^n = x^d + c or y^n = x^d + cx, with any scaling of an order above 2."""
    while True:
        p = draw.among([13, 31, 41] if d == 5 else [7, 13, 17, 19])
        c, i = draw.integer(int(n > 1), p - 1), draw.integer(0, 1)
        pairs = product(range(1, p), repeat=2)
        keep = [
            (u, v)
            for u, v in pairs
            if len({pow(v, n, p), pow(u, d, p), pow(u, i if c else d, p)}) == 1
        ]
        places = 1 + sum((y**n - x**d - c * x**i) % p == 0 for x, y in product(range(p), repeat=2))
        if len(keep) > 2 and places > 5:
            u, v = draw.among([x for x in keep if not {*x} <= {1, p - 1}])
            options: dict[str, Any] = {"pole": [0, 0]} if i and draw.sometimes() else {}
            curve = PlaneCurve(
                p, f"y^{n} = x^{d} + {c}x^{i}", automorphism=[f"{u}x", f"{v}y"], **options
            )
            return Known(curve, (n - 1) * (d - 1) // 2, places)


def _cyclic_cover(
    field: FiniteField, n: int, c: int, powers: list[tuple[int, int, int]]
) -> tuple[int, int]:
    """The genus and the places of y^n = c·Π (x^k − b)^e, for (k, b, e) that share no root. Where
    that is u·t^v + ⋯, there are gcd(n, v) points, and the rational ones solve z^gcd(n, v) = u."""
    plain, q, x = PlainField(field), field.q, np.arange(field.q)
    degree, u, v = sum(k * e for k, _, e in powers), np.full(q, c), np.zeros(q, int)
    for k, b, e in powers:
        factor = plain.sub(plain.power(x, k), b)
        unit = np.where(factor, factor, plain.mul(k % field.p, plain.power(x, k - 1)))
        u, v = plain.mul(u, plain.power(unit, e % (q - 1))), v + e * (factor == 0)
    ramified = n - gcd(n, degree) + sum(k * (n - gcd(n, e)) for k, _, e in powers)
    leading = zip([c, *u], [degree, *v], strict=True)
    return ramified // 2 - n + 1, sum(
        int((plain.power(x, gcd(n, e)) == z).sum()) for z, e in leading
    )


def _scalings(field: FiniteField, n: int, k: int, e: int) -> list[list[int]]:
    """The (u, v) with u^k = 1 and v^n = u^e, but for the identity if there are others."""
    plain, units = PlainField(field), np.arange(1, field.q)
    keeps = plain.power(units, e % (field.q - 1))[:, None] == plain.power(units, n)
    found = 1 + np.argwhere(keeps & (plain.power(units, k) == 1)[:, None])
    return list((found[1:] if len(found) > 1 else found).tolist())


def cyclic_cover(draw: Draw, q: int, letters: str, n: int, e: int, k: int, *others: int) -> Known:
    """y^n = c·x^e·Π (x^k − b_i)^others[i], under any modulus and with any scaling. The `letters`
    stand for x and y. It has cusps, nodes and asymptotes, at points that need not be rational."""
    field = FiniteField(q, draw.among([None, *moduli(FiniteField(q))]))
    x, y = letters[0], letters[1]
    for _ in range(_ATTEMPTS):
        c, roots = draw.integer(1, q - 1), (1 + draw.rng().permutation(q - 1)).tolist()
        powers = [(1, 0, e), *((k, b, e_b) for b, e_b in zip(roots, others, strict=False))]
        genus, places = _cyclic_cover(field, n, c, powers)
        sides = [f"{y}^{n}", f"({field.format(c)})"]
        for degree, b, e_b in powers:
            sides[e_b > 0] += f"({x}^{degree} + -({field.format(b)}))^{abs(e_b)}"
        scaling = zip(letters, draw.among(_scalings(field, n, k, e)), strict=True)
        maps = [f"({field.format(factor)}){letter}" for letter, factor in sorted(scaling)]
        if places > 4 and (curve := _with_a_special_pole(field, " = ".join(sides), maps, draw)):
            return Known(curve, genus, places)
    raise Refuted("every such curve was refused")


def _with_a_special_pole(
    field: FiniteField, equation: str, maps: list[str], draw: Draw
) -> PlaneCurve | None:
    """P∞ is at the origin, or at infinity on an axis. It must be a place that σ fixes."""
    for pole in draw.rng().permutation([[0, 0, 1], [0, 1, 0], [1, 0, 0]]).tolist():
        with suppress(InputError):
            options: dict[str, Any] = {"automorphism": maps, "modulus": field.modulus}
            return PlaneCurve(field.q, equation, pole=[*pole, 0], **options)
    return None


def typed(draw: Draw, q: int, equation: str, genus: int, pole: Any = None) -> Known:
    """A curve with a random nonzero element for each letter c in its equation."""
    field = FiniteField(q)
    text = re.sub("c", lambda _: f"({field.format(draw.integer(2, q - 2))})", equation)
    return Known(PlaneCurve(q, text, pole=pole), genus, None)


def _field_choices(q: int, draw: Draw) -> dict[str, Any]:
    modulus = draw.among([None, *moduli(FiniteField(q))])
    field = FiniteField(q, modulus)
    return {"modulus": modulus, "gamma": draw.among(list(filter(field.is_primitive, range(q))))}


def hermitian(draw: Draw, r: int, e: int) -> Known:
    """With any modulus and γ."""
    genus = (sum(r ** (e - i) * (r + 1) ** i for i in range(e - 1)) - (r + 1) ** (e - 1) + 1) // 2
    return Known(HermitianTower(r, e, **_field_choices(r * r, draw)), genus, None)


def garcia_stichtenoth(draw: Draw, r: int, e: int) -> Known:
    """With any modulus and γ."""
    genus = (r ** (e // 2) - 1) * (r ** ((e + 1) // 2) - 1)
    return Known(GarciaStichtenothTower(r, e, **_field_choices(r * r, draw)), genus, None)


def line(draw: Draw, q: int, order: int = 0) -> Known:
    """With any γ but 1, or any of the given order."""
    gamma = draw.integer(2, q - 1)
    if order:
        gamma = draw.among([c for c in range(1, q) if FiniteField(q).order(c) == order])
    return Known(ProjectiveLine(q, gamma=gamma), 0, None)


MAKERS: dict[str, Callable[..., Known]] = {
    maker.__name__: maker
    for maker in (
        plane_curve,
        scaled_curve,
        cyclic_cover,
        typed,
        hermitian,
        garcia_stichtenoth,
        line,
    )
}
