"""Probes of the full, precoded codes that serve both towers."""

from __future__ import annotations

from fractions import Fraction

import sympy

from proofs_checks.decoder import tau
from proofs_checks.framework import Rng, require
from proofs_checks.tools import positive, require_positive
from reference import FoldedCode, corrupt_columns
from reference.evasive.precode import conditions_15
from reference.towers.additive import AdditiveTower


def end_to_end(case: tuple[FoldedCode, int, bool], rng: Rng) -> int:
    """A precoded code has its rate and decodes at its radius, which is at least τN. Of the
    built-in cases, the `paper` one lies outside the hypotheses and has a negative τ; the `hash`
    ones meet them, with SHAKE-256 for the polynomials. List sizes are left to the check
    systematic-precode."""
    code, s, within_hypotheses = case
    tower, H = code.tower, code.evasive_set
    assert isinstance(tower, AdditiveTower) and H is not None
    spent = Fraction((3 if H.kind == "paper" else 2) * H.tag, H.period)
    require(code.rate == (1 - spent) * code.k / (code.N * code.m), "the rate is as stated")
    genus_bound = tower.r**tower.e * (tower.e if tower.name == "hermitian" else 1)
    radius = code.decoding_parameters(s).radius
    require(radius >= tau(code.N, code.m, code.k, s, genus_bound) * code.N // 1, "τ is reached")
    if within_hypotheses:
        require(tau(code.N, code.m, code.k, s, genus_bound) > 0, "τ is positive")
        order = tower.automorphism_order
        require(12 * s * H.period < H.tag * (order + 1), "s is within the hypothesis")
        require(all(conditions_15(H, s * H.period // order).values()), "(15) holds")
    message = code.random_message(rng)
    word = corrupt_columns(code, code.encode(message), radius, rng)
    method = "paper" if H.kind == "paper" else "fast"
    require(message in code.list_decode(word, s=s, method=method), "the message is listed")
    return 1


def hypotheses_give_15(case: None, rng: Rng) -> int:
    """For n = q or r, at least 6, s < ζn/12 gives su < ζu(n − 1)/10. In logarithms, Nm ≤ q^(ζΔ/2)
    and ζΔ ≥ 10 give q^(ζΔ) ≥ (2cqk)^(10/9) when ck ≤ 3Nm, and q^(ζΔ) ≥ 3qλ."""
    zeta, u = positive("zeta u")
    above, less, spare = sympy.symbols("above less spare", nonnegative=True)
    n, tag = 6 + above, 10 + above
    require_positive(zeta * u * (n - 1) / 10 - u * zeta * n / 12, "s is small enough", or_zero=True)
    # As q ≥ 4 and ck ≤ 3Nm, the logarithm of 2cqk is at most 1.5 + 1 + log(Nm).
    log_size = sympy.Rational(5, 2) - spare + tag / 2 - less
    require_positive(tag - sympy.Rational(10, 9) * log_size, "the tag is long enough")
    # λ ≤ 6Nm, so the logarithm of 3qλ exceeds that bound by less than 1.
    require_positive(tag - (log_size + 1), "Lemma 4.5 applies")
    return 3


def tag_too_short(q: int, tag: int, symbols: int, k: int) -> bool:
    """Whether k ≤ q^(ζΔ/2) holds and yet (15) fails with c = 2Nm/k."""
    return bool(k**2 <= q**tag and q ** (9 * tag) < (4 * q * symbols) ** 10)
