"""Exact binomial tests."""

from __future__ import annotations

from fractions import Fraction

from proofs_checks.running.checks import Rng
from proofs_checks.running.instances import Comparison

SIGNIFICANCE = Fraction(1, 10**6)


def seeds(rng: Rng, count: int) -> list[int]:
    """Seeds for independent samples of a set."""
    return [int(seed) for seed in rng.integers(0, 2**62, count)]


def upper_tail(n: int, p: Fraction, count: int) -> Fraction:
    """The exact probability of at least `count` successes in n trials."""
    a, b = p.numerator, p.denominator - p.numerator
    term, below = b**n, 0
    for i in range(min(count, n + 1)):
        below += term
        term = term * (n - i) * a // ((i + 1) * b)
    return 1 - Fraction(below, p.denominator**n)


def plausible_counts(n: int, p: Fraction) -> range:
    """The counts of successes that remain when each tail loses less than half the significance."""
    a, b = p.numerator, p.denominator - p.numerator
    total = p.denominator**n
    tail, term, so_far, least = total * SIGNIFICANCE / 2, b**n, 0, 0
    for i in range(n + 1):
        so_far += term
        least += so_far < tail
        if total - so_far < tail:
            break
        term = term * (n - i) * a // ((i + 1) * b)
    return range(least, i + 1)


def frequency(event: str, count: int, n: int, p: Fraction, *, at_most: bool = False) -> Comparison:
    """A count against the probability p. A true p is rejected at most once in a million runs."""
    plausible = plausible_counts(n, p)
    least, most = 0 if at_most else plausible[0], plausible[-1]
    margin = most - count if at_most else min(count - least, most - count)
    name = f"{event}, in {n:,} trials"
    return Comparison(name, count, "from", f"{least} to {most}", margin >= 0, Fraction(margin))
