"""Choosing parameters: the smallest code of each family that reaches a rate and a radius."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import isqrt
from typing import Any

import numpy as np

from reference import limits
from reference.codes.code import FoldedCode
from reference.decoding.radius import parameters_at
from reference.errors import InputError, LimitError, integer, shown
from reference.fields.field import Array, is_prime_power, require_prime_power
from reference.riemann_roch.ring import require_generators
from reference.towers import TOWER_NAMES, ProjectiveLine, Tower, tower_named
from reference.towers.names import require_tower_name

_DENOMINATOR = 10**9


def fraction(name: str, value: object, *, zero: bool = False) -> Fraction:
    """A number below 1, exactly, from a Fraction, a float or text such as 0.3, 3/10 or 30%."""
    text = str(value).strip()
    try:
        if len(text) > 40 or len(text.lower().partition("e")[2]) > 3:
            raise ValueError(text)
        number = Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{name} must be like 0.3, 3/10 or 30%, not {shown(value)}.") from None
    if not 0 <= number < 1 or (number == 0 and not zero):
        raise InputError(f"{name} must lie between 0 and 1, not {shown(value)}.")
    if isinstance(value, float):
        return number.limit_denominator(_DENOMINATOR) or Fraction(1, _DENOMINATOR) * bool(number)
    if number.denominator > _DENOMINATOR:
        raise InputError(f"{name} may have at most nine decimal places, unlike {shown(value)}.")
    return number


@dataclass(frozen=True)
class Plan:
    """One code for each family that has one, best first.

    If `reached` is False, no code meets the request, and `codes` are instead those that `plan`
    gives for the rate alone.
    """

    codes: list[FoldedCode]
    reached: bool


@dataclass(frozen=True)
class _Request:
    family: str
    rate: Fraction
    field: int | None
    length: int | None

    @cached_property
    def towers(self) -> list[Tower]:
        """The candidates, by field and level. The largest line stands for every smaller one."""
        if self.family == "rs":
            return [ProjectiveLine(self.field or limits.FIELD_SIZE)]
        found = []
        for r in filter(is_prime_power, range(2, isqrt(limits.FIELD_SIZE) + 1)):
            for e in count(2) if self.field in (None, r * r) else ():
                tower = tower_named(self.family, r=r, e=e)
                if 2 * tower.genus >= limits.PLANNED_LENGTH:
                    break
                try:
                    require_generators(tower)
                except LimitError:
                    break
                found.append(tower)
        return found


def _radii(tower: Tower, rate: Fraction, N: Any, m: Any, s: int) -> Array:
    """The radius at s of many codes at once, each with the least k of that rate; −1 if invalid."""
    k = -(-rate.numerator * N * m // rate.denominator)
    radius = parameters_at(N, m, k, tower.genus, s, N).radius
    return np.where(k + 2 * tower.genus <= N * m, radius, -1)


def _hits(tower: Tower, request: _Request, tau: Fraction, size: int) -> Iterator[tuple[int, int]]:
    """For each s, the least (Nm, m) with Nm ≤ size whose radius at s is at least τN."""
    order, length = tower.automorphism_order, request.length
    size = min(size, tower.evaluation_place_count)
    widest = min(order, size // (length or 1))

    def slope_and_need(m: Array | int, s: Array | int) -> tuple[Array, Array]:
        # D + l < (1 − τ)N(m − s + 1) needs N·slope > need. Floats only discard hopeless cases.
        slope = (m - s + 1) * (s / (s + 1) - float(tau)) - s * float(request.rate) * m / (s + 1)
        return np.asarray(slope), np.asarray(((3 * s + 1) * tower.genus - 2 * s) / (s + 1) - 0.01)

    # The widest folding is the most favourable one, so it tells which s are worth trying.
    every_s = np.arange(1, widest + 1)
    slope, need = slope_and_need(widest, every_s)
    for s in every_s[np.maximum(slope * size / max(widest, 1), slope) > need].tolist():
        m = np.arange(s, min(widest, size) + 1)
        slope, need = slope_and_need(m, s)
        with np.errstate(divide="ignore"):
            turn = np.clip(need / slope, -1, size + 1).astype(np.int64)
        least = np.maximum(np.where(slope > 0, turn, 1), length or 1)
        most = np.minimum(size // m, tower.orbit_count * (order // m))
        most = np.minimum(most, np.where(slope < 0, turn + 1, size).clip(max=length or size))
        counts = np.maximum(most - least + 1, 0)
        N = np.arange(counts.sum()) + np.repeat(least - counts.cumsum() + counts, counts)
        m = m.repeat(counts)
        good = _radii(tower, request.rate, N, m, s) * tau.denominator >= tau.numerator * N
        if good.any():
            best = np.lexsort((m[good], (N * m)[good]))[0]
            size = int((N * m)[good][best])
            yield size, int(m[good][best])


def _smallest(request: _Request, tau: Fraction, towers: list[Tower]) -> FoldedCode | None:
    size = 16
    while size < limits.PLANNED_LENGTH:
        size *= 4
        found = [
            (symbols, index, m)
            for index, tower in enumerate(towers)
            if 2 * tower.genus < size
            for symbols, m in _hits(tower, request, tau, size)
        ]
        if found:
            symbols, index, m = min(found)
            tower = towers[index]
            if request.family == "rs" and request.field is None:
                tower = ProjectiveLine(next(filter(is_prime_power, count(symbols + 1))))
            return FoldedCode(tower, m, -(-request.rate * symbols // 1), symbols // m)
    return None


def _reach(tower: Tower, request: _Request) -> tuple[Fraction, int]:
    """The largest error fraction, and −N, among codes that fold as widely as their N allows."""
    size = min(limits.PLANNED_LENGTH, tower.evaluation_place_count)
    N = np.arange(1, size + 1) if request.length is None else np.array([request.length])
    m = np.minimum(size // N, tower.automorphism_order // -(-N // tower.orbit_count))
    best = Fraction(-1), 0
    # The radius falls again before s reaches √(m/R).
    for s in range(1, min(int(m[0]), isqrt(int(m[0]) // request.rate) + 2) + 1):
        N, m = N[m >= s], m[m >= s]
        radii = _radii(tower, request.rate, N, m, s)
        i = int((radii / N).argmax())
        best = max(best, (Fraction(int(radii[i]), int(N[i])), -int(N[i])))
    return best


def _strongest(request: _Request) -> FoldedCode | None:
    reaches = {tower: _reach(tower, request) for tower in request.towers}
    best = max(reaches.values(), default=(Fraction(-1), 0))
    towers = [tower for tower, reach in reaches.items() if reach == best]
    return _smallest(replace(request, length=-best[1]), best[0], towers) if best[0] >= 0 else None


def plan(
    rate: Fraction | float | str = Fraction(1, 2),
    error_fraction: Fraction | float | str | None = None,
    *,
    q: int | None = None,
    N: int | None = None,
    family: str | None = None,
) -> Plan:
    """The smallest codes with at least this rate that correct this fraction of their columns.

    Smallest means fewest symbols Nm, then the smallest field; the search ends at 65,536 symbols.
    q, N and the `family` (hermitian, gs or rs) are fixed if given. Without `error_fraction`, it
    is the largest that any N reaches with its widest folding, and the best code comes first.
    As k is rounded up, a narrower folding can do better; asking for its fraction finds it.

    >>> plan("1/2", "0.28", q=256, family="rs").codes
    [FoldedCode(ProjectiveLine(q=256), m=16, k=24, N=3)]
    """
    R = fraction("The rate", rate)
    tau = (
        None
        if error_fraction is None
        else fraction("The error fraction", error_fraction, zero=True)
    )
    if q is not None:
        q = require_prime_power("q", q, limits.FIELD_SIZE)
    if N is not None:
        N = integer("N", N, 1)
        limits.require(N, limits.PLANNED_LENGTH, "The length is {}", "ask for fewer columns")
    if family is not None:
        require_tower_name(family)
    requests = [_Request(name, R, q, N) for name in TOWER_NAMES if family in (None, name)]
    if tau is not None and tau <= 1 - R:
        found = filter(None, (_smallest(request, tau, request.towers) for request in requests))
        if codes := sorted(found, key=lambda code: (code.N * code.m, code.q)):
            return Plan(codes, True)
    codes = sorted(filter(None, map(_strongest, requests)), key=lambda c: -Fraction(c.radius, c.N))
    return Plan(codes, tau is None and bool(codes))
