"""The one decoder: interpolate, solve, prune, and measure what is left."""

from __future__ import annotations

from reference import limits
from reference.codes.result import DecodingResult, ListEntry
from reference.decoding import fast, paper
from reference.decoding.equation import TriangularSystem
from reference.decoding.linear_code import LinearCode
from reference.decoding.pruning import prune_by_columns
from reference.decoding.radius import DecodingParameters
from reference.decoding.received import Received
from reference.errors import LimitError
from reference.evasive.intersection import expected_steps, intersect
from reference.evasive.sets import EvasiveSet
from reference.fields.field import Array
from reference.progress import Progress
from reference.subspaces.affine import AffineSubspace

METHODS = ("fast", "paper")


def decode(
    code: LinearCode,
    H: EvasiveSet | None,
    received: Received,
    parameters: DecodingParameters,
    max_errors: int,
    method: str,
    work_limit: int,
    progress: Progress | None,
) -> DecodingResult:
    """The exact list of messages within `max_errors` ≤ parameters.radius of what was received."""
    s, D, present = parameters.s, parameters.D, received.present
    t = present - max_errors
    if method == "paper":
        Q = paper.interpolate(code, received, s, D, progress)
        system = TriangularSystem.of(code, Q)
        W = paper.solve(system, progress)
    else:
        # Lemma 3.6 holds for every degree below the t(m − s + 1) zeros, which may exceed D.
        bound = t * (code.m - s + 1) - 1 - code.l
        interpolation = fast.Interpolation(code, received, s, bound, progress)
        Q = interpolation.least(D)
        system = TriangularSystem.of(code, Q)
        W = interpolation.shrink(fast.solve(system, progress))

    vectors, survivors = _prune(code, H, W, received, t, method, work_limit, progress)
    entries = []
    for vector in vectors:
        agreements = received.agreements(code.encode(vector[None])[0])
        if len(agreements) >= t:
            message = vector if H is None else H.decode(vector)
            if message is not None:
                errors = present - len(agreements)
                entries.append(ListEntry(message.tolist(), errors, agreements.tolist()))
    entries.sort(key=lambda entry: (entry.errors, entry.message))
    erasures = code.N - present
    return DecodingResult(
        entries, parameters.radius, max_errors, erasures, method, s, Q, W, survivors, system
    )


def _prune(
    code: LinearCode,
    H: EvasiveSet | None,
    W: AffineSubspace,
    received: Received,
    t: int,
    method: str,
    work_limit: int,
    progress: Progress | None,
) -> tuple[list[Array], list[int] | None]:
    """A few points of W among which the list lies, and the survivors if blocks were used."""
    advice = (
        f"W has dimension {W.dimension}: ask for fewer errors, raise the limit or add a precode"
    )
    if H is None:
        return prune_by_columns(code, W, received, t, limits.Budget(work_limit, advice)), None
    if method == "fast":
        # Columns are usually far cheaper; give them as long as the blocks would take.
        budget = limits.Budget(min(work_limit, 1000 + expected_steps(H, W)), advice)
        try:
            return prune_by_columns(code, W, received, t, budget), None
        except LimitError:
            pass
    found = intersect(H, W, work_limit=work_limit, progress=progress)
    return found.vectors, found.survivors
