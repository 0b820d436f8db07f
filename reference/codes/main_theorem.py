"""Concrete sizes for Theorem 1.1, in exact arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import ceil, floor

from reference import limits
from reference.codes.code import FoldedCode
from reference.codes.planner import fraction
from reference.errors import InputError, LimitError, integer
from reference.evasive.precode import Precode, power_reaches
from reference.fields.elements.orders import is_prime_power
from reference.towers import GarciaStichtenothTower

_LEAST_EPSILON = Fraction(1, 10_000)


@dataclass(frozen=True)
class TheoremSizes:
    """A Garcia–Stichtenoth code and a precode that meet the hypotheses of Theorem 6.7 and (15)."""

    r: int
    e: int
    s: int
    m: int
    N: int
    k: int
    period: int
    tag: int

    @property
    def rate(self) -> Fraction:
        """$(1 − 3ζ)k/(Nm)$, as the theorem states it. The systematic precode has a little more."""
        return (1 - Fraction(3 * self.tag, self.period)) * self.k / (self.N * self.m)

    @property
    def error_fraction(self) -> Fraction:
        """$τ$ of (23)."""
        s, conditions = self.s, self.N * (self.m - self.s + 1)
        genus_term = Fraction(3 * self.r**self.e, conditions)
        return Fraction(s, s + 1) * (1 - Fraction(self.k, conditions)) - genus_term

    @property
    def c(self) -> int:
        """⌈2Nm/k⌉: the decoder has at most q^(ck) subspaces."""
        return -(-2 * self.N * self.m // self.k)

    @property
    def list_size(self) -> int:
        """$⌈20c/ζ⌉$, which the systematic precode achieves."""
        return -(-20 * self.c * self.period // self.tag)

    def obstacle(self) -> str | None:
        """Why this project cannot run the code even with a hash precode, or None if it can."""
        try:
            precode = Precode("hash", self.period, self.tag)
            tower = GarciaStichtenothTower(self.r, self.e)
            FoldedCode(tower, self.m, self.k, self.N, precode=precode).require_decodable(self.s)
        except LimitError as error:
            return str(error)
        return None


def _sizes(R: Fraction, zeta: Fraction, r: int, e: int, s: int) -> TheoremSizes:
    """With m = r − 1, and the least u for which Δ = u(r − 1) gives a long enough tag."""
    symbols = r**e * (r - 1)
    # Theorem 6.7 bounds only k by q^(ζΔ/2); its use of (15) needs that bound on Nm.
    period = next(n for n in count(r - 1, r - 1) if power_reaches(r, floor(zeta * n), symbols))
    tag = floor(zeta * period)
    k = period * ceil(R * symbols / (period - 3 * tag))
    return TheoremSizes(r, e, s, r - 1, r**e, k, period, tag)


def theorem_sizes(
    rate: Fraction | float | str, epsilon: Fraction | float | str, e: int = 2
) -> TheoremSizes:
    """Sizes with $m = r − 1$ and $ζ ≤ ε/6$ that reach rate $R$ and error fraction $1 − R − ε$.

    Section 6.4 takes $r = Θ(1/ε)$, which its own conditions rule out: $r$ is $Θ(1/ε^2)$
    (docs/errata.md). Raising $e$ lengthens the code and leaves the alphabet as it is.

    >>> sizes = theorem_sizes("1/2", "1/4")
    >>> sizes.r, sizes.s, sizes.error_fraction >= 1 / 4
    (577, 2, True)
    """
    R, eps, e = fraction("The rate", rate), fraction("ε", epsilon), integer("e", e, 2)
    limits.require(e, limits.LEVEL, "The level e is {}", "choose a lower level")
    if R + eps >= 1:
        raise InputError(f"1 − R − ε must be positive, so ε must be below {1 - R}.")
    limits.require(ceil(1 / eps), int(1 / _LEAST_EPSILON), "1/ε is {}", "choose a larger ε")
    zeta, target = eps / 6, 1 - R - eps
    inner_rate = R / (1 - 3 * zeta)

    def least_r(s: int) -> int:
        """What s < ζr/12 and (23) each ask of r, before any rounding."""
        room = Fraction(s, s + 1) * (1 - inner_rate) - target
        return ceil(max(12 * s / zeta, s + (3 + inner_rate * s * (s - 1) / (s + 1)) / room))

    # Below this s, (23) misses the target however large r is.
    first = floor(target / (1 - inner_rate - target)) + 1
    s = min(range(first, 4 * first), key=least_r)
    candidates = (_sizes(R, zeta, r, e, s) for r in filter(is_prime_power, count(least_r(s))))
    return next(
        sizes
        for sizes in candidates
        if sizes.error_fraction >= target and 12 * s * sizes.period < sizes.tag * sizes.r
    )
