"""Small codes of every shape, drawn at random, and settings of the thresholds to run them under.

Every choice goes through a `Draw`. The tests put Hypothesis in its place, which can then shrink a
failure; so the first choice is always the plainest.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import ceil, isqrt
from typing import Any, TypeVar

import numpy as np

from proofs_checks.probes.cases import GOLDILOCKS
from proofs_checks.running.checks import Rng
from reference import (
    EvaluationCode,
    FiniteField,
    FoldedCode,
    InputError,
    code_from_description,
    thresholds,
)
from reference.fields.field import moduli
from reference.formats.descriptions import CURVE_KEYS, curve_from
from reference.towers import Curve

T = TypeVar("T")
Table = dict[str, Any]

# So many words, or sets of columns, keep the decoder `exhaustive` quick.
_MOST_WORDS = 5000
_MOST_COLUMNS = 11
_MOST_SYMBOLS = 64
_SEARCH_STEPS = 100
# Many draws give no code, or one that is too large.
_ATTEMPTS = 60


class Draw:
    """A source of choices."""

    def __init__(self, rng: Rng) -> None:
        self._rng = rng

    def integer(self, low: int, high: int) -> int:
        """One from `low` to `high`, or `low` if there is none."""
        return int(self._rng.integers(low, max(high, low) + 1))

    def among(self, options: Sequence[T]) -> T:
        """One of these."""
        return options[self.integer(0, len(options) - 1)]

    def sometimes(self) -> bool:
        """True in one case of three."""
        return self.integer(0, 2) == 2

    def rng(self) -> Rng:
        """A generator, for choices that are not worth shrinking."""
        return np.random.default_rng(self.integer(0, 2**30))


def drawn_thresholds(draw: Draw) -> Table:
    """Most thresholds become so small that tiny inputs pass them."""
    rng = draw.rng()
    tiny = {}
    for name, least in thresholds.LEAST.items():
        if rng.random() < 0.8:
            tiny[name] = least + int(rng.integers(4))
    # Work that goes entry by entry would take too long.
    roomy = {name: 64 * tiny[name] for name in ("chunk", "entries_in_a_batch") if name in tiny}
    threads = dict.fromkeys(["products_per_thread", "entries_per_thread"], 1 << 13)
    return tiny | roomy | threads | {"uses_kernel": not draw.sometimes()}


# Curves


def _small_line(draw: Draw, sizes: Sequence[int]) -> Table:
    field = FiniteField(draw.among(sizes))
    line: Table = {"tower": "rs", "q": field.q}
    if field.d > 1 and draw.integer(0, 1):
        line["modulus"] = list(draw.among(list(moduli(field))))
    if draw.sometimes():
        line["gamma"] = draw.integer(2, field.q - 1)
    return line


def _large_line(draw: Draw) -> Table:
    p, root = draw.among([(65537, 3), (2**32 - 5, 2), (GOLDILOCKS, 7), (2**255 - 19, 2)])
    order = draw.among([n for n in (p - 1, 4, 5, 6, 10, 12, 16) if (p - 1) % n == 0])
    return {"tower": "rs", "q": p, "gamma": pow(root, (p - 1) // order, p)}


def _tower(draw: Draw, name: str, levels: Sequence[tuple[int, int]]) -> Table:
    r, e = draw.among(levels)
    field = FiniteField(r * r)
    field = FiniteField(field.q, draw.among(list(moduli(field))))
    gamma = draw.among([x for x in range(field.q) if field.is_primitive(x)])
    return {"tower": name, "r": r, "e": e, "modulus": list(field.modulus), "gamma": gamma}


# Leading coefficients other than 1 make the basis differ from the monic one.
_PLANE_CURVES: list[Table] = [
    {"q": 13, "curve": "y^2 = 2x^3 + 3", "automorphism": ["3x", "-y"]},
    {"q": 31, "curve": "y^2 = 8x^3 + 11", "automorphism": ["5x", "-y"]},
    {"q": 17, "curve": "2y^2 = x^3 + x", "automorphism": ["-x", "4y"]},
    {"q": 8, "curve": "x^3y + y^3 + x", "pole": [0, 0], "automorphism": ["a*x", "a^5*y"]},
    {"q": 9, "curve": "y^2 = a x^3 - x + a"},
    {"q": 11, "curve": "y^2 = x^2 (3x^3 + x + 1)"},
    {"q": 13, "curve": "y^2 = x^6 + 3x^2 + 4", "pole": [0, 2]},
    {"q": 16, "curve": "y^2 + xy = a x^3 + a"},
    {"q": 13, "curve": "x^2 + y^2 = 1", "pole": [0, 1]},
]
CURVES: dict[str, Callable[[Draw], Table]] = {
    "prime line": lambda draw: _small_line(draw, (7, 11, 13, 17, 31, 61, 257)),
    "line": lambda draw: _small_line(draw, (8, 9, 16, 25, 27, 32, 49, 64, 81, 512)),
    "large line": _large_line,
    "hermitian": lambda draw: _tower(draw, "hermitian", [(3, 2), (4, 2), (2, 2), (2, 3)]),
    "gs": lambda draw: _tower(draw, "gs", [(3, 2), (4, 2), (2, 3)]),
    "plane": lambda draw: draw.among(_PLANE_CURVES),
}


# Shapes. Each gives the keys of a code file, besides those of the curve.


def built(description: Table, curve: Curve | None = None) -> EvaluationCode:
    """A code on a curve. Giving that curve saves its set-up."""
    if curve is None or {"first_root", "precode"} & set(description):
        code = code_from_description(description)
        assert isinstance(code, EvaluationCode)
        return code
    keys: Table = {"m": 1} | {key: x for key, x in description.items() if key not in CURVE_KEYS}
    return FoldedCode(curve, **keys) if "k" in keys else EvaluationCode(curve, **keys)


def _places(curve: Curve, draw: Draw, count: int) -> list[Any]:
    """Up to so many places in any order, from any fibres."""
    if curve.field.is_large:
        return list(dict.fromkeys([0, *curve.field.random(draw.rng(), min(count, 7) - 1).tolist()]))
    everything = EvaluationCode(curve, 0, places="all").places[:, 0]
    return list(draw.rng().permutation(everything)[:count].tolist())


def _dimension(curve: Curve, draw: Draw, N: int, m: int) -> int:
    """Mostly a low rate, where lists are longest."""
    by_words = max(k for k in range(1, 13) if k == 1 or curve.q**k <= _MOST_WORDS)
    most = min(N * m - 2 * curve.genus, by_words if N > _MOST_COLUMNS else N * m)
    return draw.integer(1, most if draw.sometimes() else min(most, max(N * m // 3, 2)))


def _space(curve: Curve, draw: Draw, N: int, m: int) -> Table:
    """The image of κ, or a whole space L(lP∞)."""
    k = _dimension(curve, draw, N, m)
    return draw.among([{"k": k}, {"l": k - 1 + draw.integer(0, curve.genus)}])


def _folded(curve: Curve, draw: Draw) -> Table:
    m = draw.integer(min(2, curve.automorphism_order), min(curve.automorphism_order, 8))
    most = min(curve.automorphism.most_columns(m), _MOST_SYMBOLS // m)
    if curve.genus == 0:
        N = min(most, 6 if curve.field.is_large else _MOST_COLUMNS)
    else:
        N = most - draw.integer(0, most // 4)
    return {"m": m, "N": N, **_space(curve, draw, N, m)}


def _reordered(curve: Curve, draw: Draw) -> Table:
    """The same columns in another order, and the places of each in any order."""
    keys = _folded(curve, draw)
    rng = draw.rng()
    places = EvaluationCode(curve, 0, m=keys["m"], N=keys["N"]).places
    places = rng.permutation(places)
    for column in places[draw.integer(0, 1) :]:
        column[:] = rng.permutation(column)
    return keys | {"places": places.reshape(-1, places.shape[2]).tolist()}


def _cosets(curve: Curve, draw: Draw) -> Table:
    """Each column is a coset of some subgroup, in any order, whatever the line's own γ is."""
    field, rng = curve.field, draw.rng()
    m = draw.among([m for m in range(2, 9) if (field.q - 1) % m == 0] or [1])
    N = min((field.q - 1) // m, _MOST_COLUMNS)
    # The subgroup itself comes last.
    logarithms = np.arange(N)[::-1, None] + (field.q - 1) // m * np.arange(m)
    places = rng.permuted(field.power(field.default_gamma, logarithms), axis=1)
    return {"m": m, "places": places.ravel().tolist(), **_space(curve, draw, N, m)}


def _listed(curve: Curve, draw: Draw, m: int = 1) -> Table:
    places = _places(curve, draw, draw.integer(8, _MOST_COLUMNS) if curve.genus == 0 else 30)
    N = len(places) // m
    return {"m": m, "places": places[: N * m], **_space(curve, draw, N, m)}


def _interleaved(curve: Curve, draw: Draw) -> Table:
    m = draw.integer(2, 4)
    places = _places(curve, draw, _MOST_COLUMNS + curve.genus)
    # Places of one fibre, side by side, make the first symbols dependent.
    places = sorted(places) if curve.genus else places
    k = draw.integer(1, min(len(places) - 2 * curve.genus, 2 if curve.field.is_large else 3))
    space = draw.among([{"k": k * m}, {"l": k - 1 + curve.genus}])
    return {"m": m, "places": places, "columns": "interleaved", **space}


def _derivatives(curve: Curve, draw: Draw) -> Table:
    m = draw.integer(2, min(curve.field.p, 6))
    places = _places(curve, draw, draw.integer(5, 10))
    k = min(_dimension(curve, draw, len(places), m), curve.field.p)
    return {"m": m, "k": k, "places": places, "columns": "derivatives"}


def _divisor(curve: Curve, draw: Draw) -> Table:
    """Three places, with coefficients of either sign. The code may take its default places."""
    P, Q, *places = _places(curve, draw, 13 if curve.genus == 0 else 22)
    a, b = draw.integer(1, 4), draw.integer(-2, 2)
    rest = draw.integer(1, 3) + curve.genus - a - b
    m = draw.integer(1, min(curve.automorphism_order, 2))
    default: Table = {"m": m, "N": draw.integer(5, 7) + curve.genus}
    listed: Table = draw.among([{"places": places}, {"places": places}, default])
    return {"divisor": [[P, a], [Q, b], ["infinity", rest]], **listed}


def _with_infinity(curve: Curve, draw: Draw) -> Table:
    """P∞ is a place of the code, anywhere among the others. On the line it may be in G too."""
    P, Q, *places = _places(curve, draw, 12 if curve.genus == 0 else 18)
    places.insert(draw.integer(0, len(places)), "infinity")
    b = draw.integer(-2, 2)
    degree = draw.integer(1, 3) + curve.genus
    second = "infinity" if curve.e == 1 and draw.integer(0, 1) else Q
    dual = {"dual": True} if draw.sometimes() else {}
    degree = len(places) + 2 * curve.genus - 2 - degree if dual else degree
    return {"divisor": [[P, degree - b], [second, b]], "places": places, **dual}


def _dual(curve: Curve, draw: Draw) -> Table:
    places = _places(curve, draw, _MOST_COLUMNS + 2 * curve.genus)
    l = len(places) + curve.genus - 1 - draw.integer(2, 4)
    if draw.sometimes():
        return {
            "divisor": [[places[0], 2], ["infinity", l - 3]],
            "places": places[1:],
            "dual": True,
        }
    return {"l": l, "places": places, "dual": True}


def _subfield(curve: Curve, draw: Draw) -> Table:
    field = curve.field
    places = _places(curve, draw, 15 if curve.genus == 0 else 24)
    size = draw.among([field.p**i for i in range(1, field.d) if field.d % i == 0])
    l = 2 * curve.genus + draw.integer(0, 2)
    return {"l": l, "places": places, "dual": True, "subfield": size}


def _by_roots(curve: Curve, draw: Draw) -> Table:
    N = min(curve.automorphism_order, draw.integer(5, _MOST_COLUMNS))
    m = draw.among([1, 1, 2])
    roots = {"first_root": draw.integer(-3, 9), "root_step": draw.among([1, -1, 5, -7])}
    columns = {"m": m, "columns": "interleaved"} if m > 1 else draw.among([{}, {}, {"dual": True}])
    return {"N": N, "k": m * draw.integer(1, N - 2), **roots, **columns}


def _precoded(curve: Curve, draw: Draw, kind: str, keys: Table | None = None) -> Table:
    keys = keys or draw.among([_folded, _interleaved])(curve, draw)
    periods = {"interleaved": keys["m"], "derivatives": curve.field.p}
    period = periods.get(keys.get("columns", ""), curve.automorphism_order)
    keys = {key: value for key, value in keys.items() if key != "l"}
    # A block needs three symbols, so that its tag is less than half of it.
    period *= ceil(3 / period)
    precode = {"kind": kind, "period": period, "tag": draw.integer(1, (period - 1) // 2)}
    if kind != "design":
        precode["seed"] = draw.integer(0, 2)
    return keys | {"k": period * draw.integer(1, 2), "precode": precode}


SHAPES: dict[str, Callable[[Curve, Draw], Table]] = {
    "folded": _folded,
    "reordered": _reordered,
    "cosets": _cosets,
    "listed": _listed,
    "any columns": lambda curve, draw: _listed(curve, draw, 2),
    "interleaved": _interleaved,
    "derivatives": _derivatives,
    "divisor": _divisor,
    "with infinity": _with_infinity,
    "dual": _dual,
    "subfield": _subfield,
    "by roots": _by_roots,
    "design": lambda curve, draw: _precoded(curve, draw, "design"),
    "precoded": lambda curve, draw: _precoded(curve, draw, draw.among(["hash", "systematic"])),
}
_ONLY_ON = {
    "derivatives": ("prime line", "line", "large line"),
    "cosets": ("prime line", "line"),
    "by roots": ("prime line", "line"),
    "subfield": ("line", "hermitian", "gs"),
    "with infinity": ("prime line", "line", "large line", "plane"),
    "any columns": ("prime line", "large line", "hermitian"),
    "design": ("prime line", "line", "hermitian", "gs"),
    "precoded": ("prime line", "line", "gs"),
}
# Over GF(16), the towers take seconds to find the divisor that these are decoded by.
_COSTLY = ("divisor", "dual", "subfield")
KINDS = [(x, shape) for shape in SHAPES for x in CURVES if x in _ONLY_ON.get(shape, CURVES)]
"""Each family of curves with each shape that it can take."""


# Every option at once

_LAYOUTS = ("folded", "reordered", "cosets", "any columns")
PAIRS = [
    *product(("reordered", "cosets", "derivatives"), ["alone"]),
    *product((*_LAYOUTS, "divisor", "by roots"), ["dual", "subfield"]),
    *product(("listed", "with infinity", "by roots"), ["dual and subfield"]),
    *product((*_LAYOUTS, "interleaved", "derivatives"), ["design", "hash"]),
]
"""Each shape with each way to make another code of it."""


def _varied(curve: Curve, draw: Draw, keys: Table, way: str) -> Table:
    """The keys of the code that is made from this one in the given way."""
    if way in ("design", "hash"):
        return _precoded(curve, draw, way, keys)
    has_dual = "dual" in way or (way == "subfield" and "divisor" in keys)
    if way in ("dual", "subfield") and "divisor" not in keys:
        # These need a code of high rate.
        code = built(curve.description() | keys, curve)
        k = code.N * code.m - (code.k if way == "dual" else 2 * code.m)
        keys = keys | ({"k": k} if "k" in keys else {"l": k - 1})
    if "subfield" in way:
        keys = keys | {"subfield": isqrt(curve.q)}
    return keys | ({"dual": True} if has_dual else {})


def with_every_option(pair: tuple[str, str], draw: Draw) -> Table | None:
    """A small code on the line whose modulus and γ are not the default ones. Where it can, it has
    multipliers, and a generator that is systematic or given."""
    shape, way = pair
    for _ in range(5 * _ATTEMPTS):
        line = _unusual_line(draw, [25] if shape == "derivatives" else [9, 16, 25])
        with suppress(InputError):
            curve = curve_from(line)
            description = line | _varied(curve, draw, SHAPES[shape](curve, draw), way)
            code = built(description, curve)
            if shape != "by roots":
                labels = np.maximum(curve.field.random(draw.rng(), code.N * code.m), 1)
                description["multipliers"] = labels.tolist()
                code = built(description, curve)
            if not _is_small(code):
                continue
            if shape != "by roots" and code.precode is None:
                given = code.generator_matrix()[::-1].tolist()
                description["generator"] = draw.among(["systematic", given])
            return description
    return None


def _unusual_line(draw: Draw, sizes: Sequence[int]) -> Table:
    """Neither its modulus nor its γ is the default."""
    q = draw.among(sizes)
    default = FiniteField(q)
    field = FiniteField(q, draw.among([x for x in moduli(default) if x != default.modulus]))
    gamma = draw.among([x for x in range(2, q) if x != field.gamma])
    return {"tower": "rs", "q": q, "modulus": list(field.modulus), "gamma": gamma}


def _is_small(code: EvaluationCode) -> bool:
    """Whether it corrects something, and can be searched quickly up to any decoder's radius."""
    errors = max(code.johnson_radius, code.radius)
    if code.columns != "folded":
        errors = max(errors, code.decoding_parameters().radius)
    sizes = replace(code._search_sizes(errors), candidates=code.N + 2)
    return code.designed_distance > 2 and sizes.fits(_SEARCH_STEPS)


def drawn_code(kind: tuple[str, str], draw: Draw, *, quick: bool = False) -> Table | None:
    """The description of a small code, perhaps with multipliers or a generator."""
    family, shape = kind
    for _ in range(_ATTEMPTS):
        curve = CURVES[family](draw)
        if quick and curve.get("r") == 4 and shape in _COSTLY:
            continue
        try:
            tower = curve_from(curve)
            description = curve | SHAPES[shape](tower, draw)
            code = built(description, tower)
            if not _is_small(code):
                continue
            code.prepare()
        except InputError:
            continue
        if shape != "by roots" and draw.integer(0, 1):
            labels = tower.field.random(draw.rng(), code.N * code.m)
            # A subfield has few words unless the multipliers lie in it.
            labels = labels % tower.field.p if shape == "subfield" else labels
            description["multipliers"] = np.maximum(labels, 1).tolist()
        if shape not in ("by roots", "design", "precoded") and draw.sometimes():
            description["generator"] = "systematic"
        return description
    return None
