"""Not in the paper: the folded decoder on the whole of L(lP∞)."""

from __future__ import annotations

import numpy as np

from proofs_checks.probes.decoders import (
    LARGER,
    OVER_PRIMES,
    TINY,
    against_every_codeword,
    at_the_radius,
)
from proofs_checks.probes.radii import radius_by_search
from proofs_checks.probes.symbols import is_positive, nonnegative, positive
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    SYMBOLIC,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Instance, equal, holds
from reference import (
    EvaluationCode,
    corrupt_columns,
)
from reference.fields.matrices.linalg import kernel


def whole_space_counts(case: None, rng: Rng) -> Instances:
    """For every l ≥ 0, also below 2g − 1, Riemann's inequality alone gives more unknowns than
    the n conditions when D is that of (7) with l − 2g + 1 for k."""
    n, s = positive("n s")
    g, l, spare = nonnegative("g l spare")
    D = (n - (l - 2 * g + 1) + (s - 1) * g + 1) / (s + 1) - (s - spare) / (s + 1)
    yield Instance(
        "", is_positive("unknowns less conditions", s * (D - g + 1) + (D + l - g + 1) - n)
    )


def folded_against_every_codeword(code: EvaluationCode, rng: Rng) -> Instances:
    """On tiny codes, the radius is as stated, and both methods give the list that trying every
    function gives.

    Non-trivial if the radius is positive.
    """
    sizes = code.N, code.m, code.l - 2 * code.genus + 1, code.genus
    best = max(radius_by_search(*sizes, s, code.N) for s in range(1, code.m + 1))
    yield Instance("", equal("radius", code.decoder_radii()["folded"], best), trivial=best < 1)
    yield from against_every_codeword(code, "folded", rng)


def solutions_are_functions(code: EvaluationCode, rng: Rng) -> Instances:
    """For a random word and for one at the radius, each point of W is a function whose expansion
    solves the triangular system. Series that are no function's are left out.

    Non-trivial if the system has more solutions than W has points.
    """
    F, radius = code.tower.field, code.decoding_parameters().radius
    near = corrupt_columns(code, code.encode(code.random_message(rng)), radius, rng)
    for about, word in (("random", F.random(rng, code.N, code.m)), ("at the radius", near)):
        result = code.list_decode(word, decoder="folded", method="paper")
        (T, a), W = result.triangular_system(), result.W
        points = [] if W.is_empty else [W.offset, *F.add(W.offset, W.basis)]
        series = [code.message_function(y).expand(code.l + 1, code.l) for y in points]
        solutions = kernel(F, np.column_stack([T, a]))
        yield Instance(
            about,
            holds("each solves it", not any(F.add(F.sum(F.mul(T, f), 1), a).any() for f in series)),
            trivial=not solutions[:, -1].any() or len(solutions) == len(points),
        )


def folded_at_the_radius(code: EvaluationCode, rng: Rng) -> Instances:
    """Random functions are listed if they are within the errors allowed, and only then: with errors
    scattered or in a burst, and several at once.

    Non-trivial if the radius is positive.
    """
    yield from at_the_radius(code, "folded", rng)


CHECKS = (
    Check(
        "whole-space",
        "own",
        "Not in the paper. The folded decoder lists all of L(lP∞), and not only the image of κ, "
        "within the radius that (7) and Lemma 3.6 give for k = l − 2g + 1.",
        [
            Probe(whole_space_counts, SYMBOLIC),
            Probe(folded_against_every_codeword, EXHAUSTIVE, TINY),
            Probe(solutions_are_functions, INSTANCES, Cases(LARGER.quick)),
            Probe(
                folded_at_the_radius,
                INSTANCES,
                Cases([*LARGER.quick, OVER_PRIMES[0]], [*LARGER.deep, OVER_PRIMES[1]], "folded"),
            ),
        ],
    ),
)
