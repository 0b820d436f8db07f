"""The decoding radius and the radii it is compared with, in exact integer arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from math import isqrt


@dataclass(frozen=True)
class DecodingParameters:
    """What one choice of s gives: the degree D, the agreement t that suffices, and the radius."""

    s: int
    D: int
    t: int
    radius: int


def parameters_at(N: int, m: int, k: int, g: int, s: int, candidates: int) -> DecodingParameters:
    """D from (7), and the least t that Lemma 3.6 accepts.

    N counts the columns that are not erased, and `candidates` the columns offered for them: N
    for a plain word. The paper has only that case; docs/decoding.md derives the others.
    """
    D = (candidates * (m - s + 1) - k + (s - 1) * g + 1) // (s + 1)
    t = (D + k + 2 * g - 1) // (m - s + 1) + 1
    return DecodingParameters(s, D, t, N - t)


def best_parameters(N: int, m: int, k: int, g: int, candidates: int) -> DecodingParameters:
    """The least s among those with the largest radius."""
    best = parameters_at(N, m, k, g, 1, candidates)
    for s in range(2, m + 1):
        # D + l ≥ s·k/(s+1) − 1, so t never falls below this bound, which grows with s.
        if (s * k // (s + 1) - 1) // (m - s + 1) + 1 >= best.t:
            break
        best = min(best, parameters_at(N, m, k, g, s, candidates), key=lambda choice: choice.t)
    return best


def unique_radius(distance: int) -> int:
    """The most errors that cannot bring a word near two codewords."""
    return (distance - 1) // 2


def johnson_radius(N: int, distance: int) -> int:
    """The largest number of errors strictly below N − √(N(N − d))."""
    return N - isqrt(N * (N - distance)) - 1
