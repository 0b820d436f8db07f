"""Theorem 5.1 and Corollary 5.2: folded Hermitian codes with a precode."""

from __future__ import annotations

from fractions import Fraction
from itertools import count

import sympy

from proofs_checks.probes import precoded
from proofs_checks.probes.cases import H
from proofs_checks.probes.curves import is_refused, searched_evaluation_places
from proofs_checks.probes.radii import tau, tau_suffices_in_symbols
from proofs_checks.probes.symbols import is_positive, positive
from proofs_checks.running.checks import (
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Erratum,
    Instances,
    Probe,
    Rng,
    require,
)
from proofs_checks.running.instances import Instance, at_least, below, equal, holds
from reference import FoldedCode, Precode
from reference.evasive.precode import power_reaches
from reference.fields.elements.orders import is_prime_power


def more_places_than_exist() -> str:
    # s < ζq/12 with ζ < 1/3 needs q > 36, so r = 7 is the least.
    r, e, zeta, k = 7, 2, Fraction(1, 4), 48
    q, places = r * r, len(searched_evaluation_places(H(r, e)))
    N = places + 1
    require(zeta * q / 12 > 1 and k + 2 * e * r**e <= N <= (q - 1) * r**e, "the hypotheses hold")
    require(is_refused(H(r, e), 1, k, N), "no such code exists")
    r, e, _ = _printed_choice(3)
    printed, existing = (r * r - 1) * r**e, H(r, e).evaluation_place_count
    require(r >= 2 * e and printed == r * existing, "the count is r times too large")
    return (
        f"r = 7, e = 2, ζ = 1/4, s = m = 1, k = 48 and N = {N} meet the hypotheses, but only "
        f"{places} places have x_1 ≠ 0. At n = 2^8, so r = {r} and e = {e}, the corollary asks for "
        f"{printed:,} places of {existing:,}."
    )


def long_code_short_tag() -> str:
    tag = 13
    r = next(
        r
        for r in filter(is_prime_power, count(7))
        if precoded.tag_too_short(r * r, tag, (r * r - 1) * r ** (r // 2 - 1), r * r - 1)
    )
    require(Fraction(tag, r * r - 1) * r * r / 12 > 1, "s = 1 is allowed")
    return (
        f"r = {r}, e = {r // 2}, s = m = 1, k = Δ = q − 1 and ζΔ = {tag}, on all places, meet the "
        "hypotheses, but (15) fails for c = 2Nm/k. This is a gap in the proof at tiny rates."
    )


def _printed_choice(j: int) -> tuple[int, int, Fraction]:
    """r, e and ζ for log n = 2^j."""
    return 2**j, -(-(2**j) // j), Fraction(1, j * 2**j)


def printed_r() -> str:
    r = next(r for r in count(4) if not is_prime_power(r))
    return f"At n = 2^{r} that is r = {r}, which is not a prime power."


def printed_zeta() -> str:
    for j in (5, 6, 8, 11):
        r, e, zeta = _printed_choice(j)
        q, tag = r * r, int(zeta * (r * r - 1))
        symbols = (q - 1) * r ** (e - 1)
        # q^(ζq/2) = r^(ζq) ≤ r^e, while the places are many more.
        require(zeta * q <= e and symbols > r**e * r // 2, "k is too large for Theorem 5.1")
        require(power_reaches(q, 9 * tag, (4 * q * symbols) ** 10), "the tag meets (15)")
    return (
        "For log n = 32, 64, 256 and 2048, Theorem 5.1's bound q^(ζq/2) on k is at most r^e, "
        "which is less than 2/r of the length. That hypothesis is only a convenience: the "
        "inequality on the tag in (15), which the proof needs, holds."
    )


def mended_tag(r: int, e: int, s: int) -> int:
    """ζΔ for Corollary 5.2: enough for Nm ≤ q^(ζΔ/2) and for s < ζq/12."""
    return max(e + 1, 12 * s + 1)


def corollary_in_the_limit(case: None, rng: Rng) -> Instances:
    """With r = log n, e = log n/log log n and ζq proportional to e, sympy finds that ζ and the
    genus term tend to 0, that ζ·log n·log log n and (log q^(ζq))/log n tend to constants, and that
    s = 4/ε, m = 16/ε² lose less than ε."""
    r, eps, R = positive("r epsilon R")
    e = r / sympy.log(r)
    zeta = (e + 1) / (r**2 - 1)
    limits = [zeta, e * r / (r**2 - 1), zeta * r * sympy.log(r), zeta * r**2 * sympy.log(r**2) / r]
    # Write ε and R, which lie in (0, 1), through positive symbols.
    eps, R = 1 / (1 + eps), 1 / (1 + R)
    s, m = 4 / eps, 16 / eps**2
    yield Instance(
        "",
        equal("the four limits", [sympy.limit(x, r, sympy.oo) for x in limits], [0, 0, 1, 2]),
        is_positive("τ less 1 − R − ε", s / (s + 1) * (1 - R * m / (m - s + 1)) - (1 - R - eps)),
    )


def corollary_at_finite_n(case: tuple[Fraction, Fraction], rng: Rng) -> Instances:
    """For log n = 2^14 and 2^15, the mended choices meet every hypothesis of the mended Theorem
    5.1, and give rate R and error fraction 1 − R − ε, in exact arithmetic. A case is (R, ε).

    Non-trivial if 1 − R − ε is positive.
    """
    R, eps = case
    s, m = -(-4 // eps), -(-16 // eps**2)
    for j in (14, 15):
        r, e, _ = _printed_choice(j)
        q, tag = r * r, mended_tag(r, e, s)
        N, period = r ** (e - 1) * ((q - 1) // m), q - 1
        k = period * -(-R * N * m // (period - 3 * tag))
        yield Instance(
            f"log n = 2^{j}",
            at_least("τ", tau(N, m, k, s, e * r**e), 1 - R - eps),
            at_least("r", r, 2 * e),
            below("s", s, Fraction(tag * q, 12 * period)),
            holds("Nm ≤ q^(ζΔ/2)", N * m <= r**tag),
            holds("k + 2e·r^e ≤ Nm", k + 2 * e * r**e <= N * m),
            trivial=R + eps >= 1,
        )


TOO_MANY_PLACES = Erratum(
    "result", "The length counts r^e orbits, where there are r^(e−1).", more_places_than_exist
)

CHECKS = (
    Check(
        "theorem-5.1",
        "5",
        "With N ≤ r^(e−1)⌊(q − 1)/m⌋, Nm ≤ q^(ζΔ/2) and the systematic precode in place of HSE, "
        "the Hermitian code has at least the stated rate and error fraction, and lists of size "
        "O(1/(Rζ)). List sizes and running times are not tested here.",
        [
            Probe(tau_suffices_in_symbols, SYMBOLIC),
            Probe(precoded.hypotheses_give_15, SYMBOLIC),
            Probe(
                precoded.end_to_end,
                INSTANCES,
                Cases(
                    [
                        (FoldedCode(H(4, 2), 5, 15, precode=Precode("paper", 15, 1)), 2, False),
                        (FoldedCode(H(16, 2), 51, 510, precode=Precode("hash", 255, 48)), 4, True),
                    ],
                    [
                        (FoldedCode(H(5, 2), 12, 24, precode=Precode("paper", 24, 1)), 2, False),
                        (FoldedCode(H(17, 2), 48, 576, precode=Precode("hash", 288, 60)), 4, True),
                    ],
                    "precoded",
                    ("hermitian",),
                ),
            ),
        ],
        [
            TOO_MANY_PLACES,
            Erratum(
                "slip", "Only k is bounded, but (15) needs a bound on Nm.", long_code_short_tag
            ),
        ],
    ),
    Check(
        "corollary-5.2",
        "5",
        "With r a prime power near log n, N = r^(e−1)⌊(q − 1)/m⌋ and ζ(q − 1) = e + 1 for large n, "
        "the codes reach rate R and error fraction 1 − R − ε over an alphabet of size "
        "(log N)^O(1/ε²), with lists of size O(log N·log log N/R). The list size is tested only "
        "through the order of ζ.",
        [
            Probe(corollary_in_the_limit, SYMBOLIC),
            Probe(
                corollary_at_finite_n,
                INSTANCES,
                Cases(
                    [(Fraction(1, 4), Fraction(1, 2)), (Fraction(1, 10), Fraction(2, 3))],
                    [(Fraction(1, 2), Fraction(2, 5))],
                ),
            ),
        ],
        [
            TOO_MANY_PLACES,
            Erratum("slip", "It takes r = ⌊log n⌋.", printed_r),
            Erratum("slip", "It takes ζ = 1/(log n·log log n) exactly.", printed_zeta),
        ],
    ),
)
