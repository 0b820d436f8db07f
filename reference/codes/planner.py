"""Choosing parameters: the smallest code of each family that reaches a rate and a radius."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from math import isqrt

import numpy as np

from reference import limits
from reference.codes import interleaved_planner
from reference.codes.code import FoldedCode
from reference.decoding.radius import agreement_suffices, best_parameters
from reference.errors import InputError, LimitError, choice, integer, shown
from reference.fields.elements.orders import is_prime_power, prime_factors, require_prime_power
from reference.fields.field import Array
from reference.linear.columns import checked_columns
from reference.towers import TOWER_NAMES, ProjectiveLine, Tower, tower_named

_DENOMINATOR = 10**9
# Its one orbit has room for every shape that is searched.
_LONGEST_LINE = limits.PLANNED_LENGTH + 1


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


def plan(
    rate: Fraction | float | str = Fraction(1, 2),
    error_fraction: Fraction | float | str | None = None,
    *,
    q: int | None = None,
    N: int | None = None,
    family: str | None = None,
    columns: str = "folded",
) -> Plan:
    """The smallest codes with at least this rate that correct this fraction of their columns.

    That is with the folded decoder. Smallest means fewest symbols $Nm$, then the smallest field.
    Every code of up to 65,536 symbols is considered. $q$, $N$ and the `family` (hermitian, gs or
    rs) are fixed if given. Without `error_fraction`, it is the largest that each family reaches,
    and the best code comes first. `columns` may also be "interleaved" or "derivatives", and then
    $m$ is at least 2.

    >>> plan("1/2", "0.28", q=256, family="rs").codes
    [FoldedCode(ProjectiveLine(q=256), m=16, k=24, N=3)]
    """
    R, tau = fraction("The rate", rate), None
    if error_fraction is not None:
        tau = fraction("The error fraction", error_fraction, zero=True)
    if q is not None:
        q = require_prime_power("q", q, limits.FIELD_SIZE)
    if N is not None:
        N = integer("N", N, 1)
        limits.require(N, limits.PLANNED_LENGTH, "The length is {}", "ask for fewer columns")
    if family is not None:
        choice("tower", family, TOWER_NAMES)
    if checked_columns(columns) == "derivatives":
        if family not in (None, "rs"):
            raise InputError("Derivative columns are for the tower rs; leave out the tower.")
        family = "rs"
    families = [list(_towers(name, q)) for name in TOWER_NAMES if family in (None, name)]
    search = {"folded": _folded, "interleaved": _interleaved, "derivatives": _derivatives}[columns]

    def codes_for(wanted: Fraction | None) -> Iterator[FoldedCode]:
        return filter(None, (search(x, R, N, wanted, q is None) for x in families if x))

    if tau is not None and (codes := list(codes_for(tau))):
        return Plan(sorted(codes, key=lambda code: (code.N * code.m, code.q)), True)
    codes = sorted(codes_for(None), key=lambda code: -Fraction(code.radius, code.N))
    return Plan(codes, tau is None and bool(codes))


# Each gives the smallest code on some towers that corrects τ, or else the most that it can. With
# `any_field`, the line stands for every smaller one.


def _folded(
    towers: list[Tower], rate: Fraction, N: int | None, tau: Fraction | None, any_field: bool
) -> FoldedCode | None:
    shapes = _Shapes.on(towers, rate, N)
    tau = _largest_fraction(shapes) if tau is None else tau
    code = None if tau is None else _smallest(towers, shapes, tau)
    return _over_the_least_field(code) if code and any_field and code.genus == 0 else code


def _interleaved(
    towers: list[Tower], rate: Fraction, N: int | None, tau: Fraction | None, any_field: bool
) -> FoldedCode | None:
    tau = interleaved_planner.largest_fraction(towers, rate, N) if tau is None else tau
    return None if tau is None else interleaved_planner.smallest(towers, rate, N, tau, any_field)


def _derivatives(
    towers: list[Tower], rate: Fraction, N: int | None, tau: Fraction | None, any_field: bool
) -> FoldedCode | None:
    """The radius is that of folding. The field needs only N points, but p ≥ k and p ≥ m."""
    shapes = _Shapes.on([ProjectiveLine(_LONGEST_LINE)], rate, N)
    (line,), shapes = towers, shapes.where(shapes.m > 1)
    if not any_field:
        shapes = shapes.where(
            (np.maximum(shapes.k, shapes.m) <= line.field.p) & (line.q >= shapes.N)
        )
    tau = _largest_fraction(shapes) if tau is None else tau
    if tau is None or not (good := shapes.correcting(tau)):
        return None
    good = good.where(good.N * good.m == (good.N * good.m).min())

    def code(N: int, m: int, k: int) -> FoldedCode:
        sizes = (q for q in count(max(N, 2)) if is_prime_power(q))
        least = next(q for q in sizes if prime_factors(q)[0] >= max(k, m))
        tower = ProjectiveLine(least) if any_field else line
        places = "all" if tower.q == N else None
        return FoldedCode(tower, m, k, N, places=places, columns="derivatives")

    codes = map(code, good.N.tolist(), good.m.tolist(), good.k.tolist())
    return min(codes, key=lambda x: (x.q, x.m))


@dataclass(frozen=True)
class _Shapes:
    """The sizes and the genus of many codes at once: entry i of each array belongs to code i."""

    N: Array
    m: Array
    k: Array
    g: Array

    @classmethod
    def on(cls, towers: list[Tower], rate: Fraction, length: int | None) -> _Shapes:
        """Every N and m within the limit, with the least k that has the rate.

        Each gets the least genus that has room for it, as a larger one never corrects more.
        """
        m = np.arange(1, limits.PLANNED_LENGTH + 1)
        covered, parts = np.zeros_like(m), []  # the largest N so far, for each m
        for tower in sorted(towers, key=lambda tower: tower.genus):
            most = np.minimum(tower.automorphism.most_columns(m), limits.PLANNED_LENGTH // m)
            new = np.maximum(most - covered, 0)
            N = np.arange(1, new.sum() + 1) + np.repeat(covered - (new.cumsum() - new), new)
            parts.append((N, m.repeat(new), np.full_like(N, tower.genus)))
            covered += new
        N, m, g = map(np.concatenate, zip(*parts, strict=True))
        shapes = cls(N, m, -(-rate.numerator * N * m // rate.denominator), g)
        return shapes if length is None else shapes.where(np.equal(N, length))

    def __len__(self) -> int:
        return len(self.N)

    def where(self, chosen: Array) -> _Shapes:
        return _Shapes(self.N[chosen], self.m[chosen], self.k[chosen], self.g[chosen])

    def correcting(self, tau: Fraction, *, strictly: bool = False) -> _Shapes:
        """Those that are codes and correct τN errors, or `strictly` more."""
        wrong, remainder = np.divmod(tau.numerator * self.N, tau.denominator)
        t = self.N - np.maximum(wrong + (strictly | (remainder > 0)), 0)
        is_code = self.k + 2 * self.g <= self.N * self.m
        return self.where(is_code & agreement_suffices(self.N, self.m, self.k, self.g, t))


def _towers(family: str, q: int | None) -> Iterator[Tower]:
    """The candidates. The largest line stands for every smaller one."""
    if family == "rs":
        yield ProjectiveLine(q or limits.FIELD_SIZE)
        return
    for r in filter(is_prime_power, range(2, isqrt(limits.FIELD_SIZE) + 1)):
        for e in count(2) if q in (None, r * r) else ():
            tower = tower_named(family, r=r, e=e)
            if 2 * tower.genus >= limits.PLANNED_LENGTH:
                break
            try:
                tower.require_generators()
            except LimitError:
                break
            yield tower


def _smallest(towers: list[Tower], shapes: _Shapes, tau: Fraction) -> FoldedCode | None:
    if not (good := shapes.correcting(tau)):
        return None
    shortest = good.where(good.N * good.m == (good.N * good.m).min())
    # The towers come by field, and a higher level over a smaller field may do as well.
    for tower in towers:
        fitting = shortest.where(tower.automorphism.most_columns(shortest.m) >= shortest.N)
        if found := replace(fitting, g=np.full_like(fitting.g, tower.genus)).correcting(tau):
            i = found.m.argmin()
            return FoldedCode(tower, found.m[i], found.k[i], found.N[i])
    return None


def _largest_fraction(shapes: _Shapes) -> Fraction | None:
    """Take any code that beats the best so far, until none is left."""
    best = Fraction(-1)
    while shapes := shapes.correcting(best, strictly=True):
        N, m, k, g = (int(x[len(shapes) // 2]) for x in (shapes.N, shapes.m, shapes.k, shapes.g))
        best = Fraction(best_parameters(N, m, k, g, N).radius, N)
    return best if best >= 0 else None


def _over_the_least_field(code: FoldedCode) -> FoldedCode:
    q = next(filter(is_prime_power, count(code.N * code.m + 1)))
    return FoldedCode(ProjectiveLine(q), code.m, code.k, code.N)
