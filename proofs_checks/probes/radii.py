"""Probes of the error fraction τ of (13) and (22)."""

from __future__ import annotations

from bisect import bisect_left
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np

from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, at_least, equal
from reference import EvaluationCode, RiemannRochSpace, Tower
from reference.decoding import radius
from reference.towers import Curve

_DRAWS = 100
# An interleaved code with more columns than this keeps conditions to spare, for these odds.
_FEW_COLUMNS = 24
_ODDS = 2**30


def tau(N: int, m: int, k: int, s: int, genus_bound: int) -> Fraction:
    """The error fraction of (13) and (22), and of Theorems 5.1 and 6.7."""
    conditions = N * (m - s + 1)
    penalty = Fraction(3 * genus_bound, conditions)
    return Fraction(s, s + 1) * (1 - Fraction(k, conditions)) - penalty


def unknowns(D: Any, k: Any, s: Any, g: Any) -> Any:
    """The left side of (8), for numbers or symbols: Q has at least so many coefficients."""
    return s * (D - g + 1) + D + k + g


def radius_by_search(N: int, m: int, k: int, g: int, s: int, candidates: int) -> int:
    """N less the least t that the count (8) and Lemma 3.6 allow, each found by bisection."""
    windows, l = m - s + 1, k + 2 * g - 1
    degrees = range(-abs(k) - 1, candidates * m + g + 1)
    D = degrees[
        bisect_left(degrees, True, key=lambda D: unknowns(D, k, s, g) > candidates * windows)
    ]
    return N - bisect_left(range(D + l + 2), True, key=lambda t: t * windows > D + l)


def usual_radius(tower: Curve, N: int, m: int, k: int, columns: str, each: int = 1) -> int:
    """The folded decoder's, by the formulas of the manual, with `each` candidates for a column."""
    g, q = tower.genus, tower.q
    if columns != "interleaved":
        return max(radius_by_search(N, m, k, g, s, each * N) for s in range(1, m + 1))
    least, most = (radius_by_search(N, s, k // m, g, s, each * N) for s in (1, m))
    spare = 0 if N <= _FEW_COLUMNS else next(c for c in count() if (q - 1) * q**c >= _ODDS)
    l = k // m + 2 * g - 1
    likely = (E for E in range(most + 1) if m * (N - E - l - 1 - g) >= E + (each - 1) * N + spare)
    return max([least, *likely])


def radius_by_counting(
    code: EvaluationCode, present: int, offered: int, mu: int, most: int | None
) -> int:
    """The most errors at which Guruswami and Sudan's Q has more coefficients than conditions, or
    −1. It has the multiplicity mu, and perhaps a degree of at most `most`."""
    orders = RiemannRochSpace(code.tower, mu * present * code.m).pole_orders
    conditions = offered * code.m * mu * (mu + 1) // 2
    weights = code.l * np.arange((most or conditions) + 1)
    degrees = {E: mu * (present - E) * code.m - 1 for E in range(present)}
    unknowns = {E: np.searchsorted(orders, x - weights, "right").sum() for E, x in degrees.items()}
    return max((E for E in degrees if unknowns[E] > conditions), default=-1)


def small_sizes_by_search(g: int, rng: Rng) -> Instances:
    """For small random sizes, where ties are common, the best s is the least with the radius that a
    search finds, also with further candidates. The planner's test of many sizes at once accepts
    just the agreements that this radius needs. A case is the genus.

    Non-trivial if the best s is above 1.
    """
    for N, m, more in rng.integers([1, 1, -20], [9, 13, 20], (250, 3)).tolist():
        k, offered = int(rng.integers(1 - 2 * g, N * m // 2 + 2)), N + max(more, 0)
        radii = [radius_by_search(N, m, k, g, s + 1, offered) for s in range(m)]
        best, t = radius.best_parameters(N, m, k, g, offered), np.arange(N + 1)
        found = [equal("s and radius", [best.s, best.radius], [np.argmax(radii) + 1, max(radii)])]
        if offered == N and k > 0:
            suffices = radius.agreement_suffices(*np.broadcast_arrays(N, m, k, g, t))
            found.append(equal("agreements that suffice", suffices, t >= N - max(radii)))
        yield Instance(
            f"N = {N}, m = {m}, k = {k}, {offered} candidates", *found, trivial=best.s == 1
        )


def tau_suffices_in_symbols(case: None, rng: Rng) -> Instances:
    """For all positive N, k, s and w = m − s + 1, and any bound on the genus in place of g, an
    agreement of (1 − τ)N columns gives more than D + l zeros."""
    N, w, k, s = positive("N w k s")
    g, excess = nonnegative("g excess")
    fraction = s / (s + 1) * (1 - k / (N * w)) - 3 * (g + excess) / (N * w)
    D = (N * w - k + (s - 1) * g + 1) / (s + 1)
    yield Instance(
        "", is_positive("zeros less poles", (1 - fraction) * N * w - (D + k + 2 * g - 1))
    )


def tau_within_the_radius(tower: Tower, rng: Rng) -> Instances:
    """For random long codes and small s, the product's integer radius is at least ⌊τN⌋, and is what
    a search for D and t gives. Its default s is the least with the largest radius.

    Non-trivial if τN ≥ 1.
    """
    order, g = tower.automorphism_order, tower.genus
    genus_bound = tower.description()["r"] ** tower.e if tower.name == "gs" else g
    for _ in range(_DRAWS):
        m = int(rng.integers(1, min(order, 64) + 1))
        most = tower.automorphism.most_columns(m)
        N = int(rng.integers(most // 2, most)) + 1
        k = int(rng.integers(0, N * m // 2 + 1)) + 1
        s = int(rng.integers(1, min(m, 6) + 1))
        found = radius.parameters_at(N, m, k, g, s, N)
        best = radius.best_parameters(N, m, k, g, N)
        promised = tau(N, m, k, s, genus_bound) * N
        radii = [radius_by_search(N, m, k, g, s, N) for s in range(1, m + 1)]
        yield Instance(
            f"N = {N}, m = {m}, k = {k}, s = {s}",
            at_least("radius, against ⌊τN⌋", found.radius, promised // 1),
            equal("radius", found.radius, radii[s - 1]),
            equal("default s", best.s, radii.index(max(radii)) + 1),
            trivial=promised < 1,
        )
