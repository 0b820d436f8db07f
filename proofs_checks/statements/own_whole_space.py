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
from proofs_checks.probes.plain import PlainField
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
from reference.fields.field import Array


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
    """For a random word and for one at the radius, W holds just those messages whose functions'
    expansions solve the triangular system. Series that are no function's are left out.

    Non-trivial if the system has more solutions than W has points.
    """
    plain, radius = PlainField(code.field), code.decoding_parameters().radius
    near = corrupt_columns(code, code.encode(code.random_message(rng)), radius, rng)
    functions = map(code.message_function, np.eye(code.k, dtype=int))
    expansions = np.transpose([f.expand(code.l + 1, code.l) for f in functions])  # (l + 1, k)
    for about, word in (("random", code.field.random(rng, code.N, code.m)), ("near", near)):
        result = code.list_decode(word, decoder="folded", method="paper")
        (T, a), W = result.triangular_system(), result.W
        on_messages = plain.matmul(T, expansions)
        points = [] if W.is_empty else [W.offset, *plain.add(W.offset, W.basis)]
        dimension = _dimension_of_the_solutions(plain, on_messages, a)
        yield Instance(
            about,
            equal("dimension of W", len(points) - 1, dimension),
            holds(
                "its points solve the system",
                [not plain.add(plain.matmul(on_messages, y), a).any() for y in points],
            ),
            trivial=_dimension_of_the_solutions(plain, T, a) == dimension,
        )


def _dimension_of_the_solutions(plain: PlainField, A: Array, a: Array) -> int:
    """Those of A·y + a = 0, or −1 if there are none."""
    form = plain.echelon_form(np.column_stack([A, a]))
    is_solvable = form[:, :-1].any(axis=1).all()
    return int(A.shape[1]) - len(form) if is_solvable else -1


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
