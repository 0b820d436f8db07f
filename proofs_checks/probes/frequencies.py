"""Exact binomial tests."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, islice

from proofs_checks.running.checks import Rng
from proofs_checks.running.instances import Comparison

SIGNIFICANCE = Fraction(1, 10**6)


def seeds(rng: Rng, count: int) -> list[int]:
    """Seeds for independent samples of a set."""
    return [int(seed) for seed in rng.integers(0, 2**62, count)]


def _masses(n: int, p: Fraction) -> Iterator[int]:
    """The probabilities of 0, 1, …, n successes in n trials, times p's denominator to the n."""
    a, b = p.numerator, p.denominator - p.numerator
    mass = b**n
    for i in range(n + 1):
        yield mass
        mass = mass * (n - i) * a // ((i + 1) * b)


def upper_tail(n: int, p: Fraction, count: int) -> Fraction:
    """The exact probability of at least `count` successes in n trials."""
    return 1 - Fraction(sum(islice(_masses(n, p), count)), p.denominator**n)


def plausible_counts(n: int, p: Fraction) -> range:
    """The counts of successes that remain when each tail loses less than half the significance."""
    total = p.denominator**n
    tail, least, end = total * SIGNIFICANCE / 2, 0, 0
    for so_far in accumulate(_masses(n, p)):
        least, end = least + (so_far < tail), end + 1
        if total - so_far < tail:
            break
    return range(least, end)


def frequency(event: str, count: int, n: int, p: Fraction, *, at_most: bool = False) -> Comparison:
    """A count against the probability p. A true p is rejected at most once in a million runs."""
    plausible = plausible_counts(n, p)
    least, most = 0 if at_most else plausible[0], plausible[-1]
    margin = most - count if at_most else min(count - least, most - count)
    name = f"{event}, in {n:,} trials"
    return Comparison(name, count, "from", f"{least} to {most}", margin >= 0, Fraction(margin))
