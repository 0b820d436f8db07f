"""The decoding radius and the radii it is compared with, in exact integer arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from math import isqrt
from typing import Any

import numpy as np

from reference import limits
from reference.fields.field import Array


@dataclass(frozen=True)
class DecodingParameters:
    """What one choice of $s$ gives: the degree $D$, the agreement $t$ that suffices, and the
    radius."""

    s: int
    D: int
    t: int
    radius: int


def parameters_for(
    N: Any, zeros: Any, k: Any, g: Any, s: Any, candidates: Any
) -> DecodingParameters:
    """D from (7), and the least t that Lemma 3.6 accepts. In the paper `zeros` is m − s + 1.

    N counts the columns that are not erased, and `candidates` the columns offered for them: N
    for a plain word. The paper has only that case; docs/proofs.md derives the others.
    The arguments are integers, or arrays of them.
    """
    D = (candidates * zeros - k + (s - 1) * g + 1) // (s + 1)
    t = (D + k + 2 * g - 1) // zeros + 1
    return DecodingParameters(s, D, t, N - t)


def best_for(
    N: int, m: int, zeros: Callable[[int], int], k: int, g: int, candidates: int
) -> DecodingParameters:
    """The least s ≤ m among those with the largest radius. `zeros(s)` does not grow with s."""
    best = parameters_for(N, zeros(1), k, g, 1, candidates)
    for s in range(2, m + 1):
        # D + l ≥ s·k/(s+1) − 1, so t never falls below this bound, which grows with s.
        if (s * k // (s + 1) - 1) // zeros(s) + 1 >= best.t:
            break
        best = min(best, parameters_for(N, zeros(s), k, g, s, candidates), key=lambda x: x.t)
    return best


def parameters_at(N: Any, m: Any, k: Any, g: Any, s: Any, candidates: Any) -> DecodingParameters:
    """`parameters_for` the paper's columns."""
    return parameters_for(N, m - s + 1, k, g, s, candidates)


def best_parameters(N: int, m: int, k: int, g: int, candidates: int) -> DecodingParameters:
    """`best_for` the paper's columns."""
    return best_for(N, m, lambda s: m - s + 1, k, g, candidates)


def agreement_suffices(N: Array, m: Array, k: Array, g: Array, t: Array) -> Array:
    """Whether some s needs at most t agreements, for many codes at once.

    D + l < t(m − s + 1) says that a quadratic in s is positive, so only its peak is tried.
    """
    l = k + 2 * g - 1
    peak = (t * (m + 1) - l + N - g) // (2 * np.maximum(t, 1))
    return np.asarray(parameters_at(N, m, k, g, np.clip(peak, 1, m), N).t <= t)


def unique_radius(distance: int) -> int:
    """The most errors that cannot bring a word near two codewords."""
    return (distance - 1) // 2


def johnson_radius(N: int, distance: int) -> int:
    """The largest number of errors strictly below N − √(N(N − d))."""
    return N - isqrt(N * (N - distance)) - 1


def for_random_errors(N: Any, m: Any, l: Any, g: Any, q: int, candidates: Any) -> Any:
    """The most errors E for which m interleaved functions are nearly always determined by the Q.

    Lemma 3.6 allows Q the degree b = N − E − l − 1. Each wrong candidate is one condition on
    A_1, …, A_m, which have m(b − g) coefficients below that degree. With c coefficients to spare,
    random conditions are dependent with a chance of about q^(−c)/(q − 1); see docs/proofs.md.
    """
    spare = next(c for c in count() if (q - 1) * q**c >= limits.ODDS_AGAINST_REFUSAL)
    spare = spare * (N > limits.ALWAYS_PRUNED)
    return (m * (N - l - 1 - g) - (candidates - N) - spare) // (m + 1)
