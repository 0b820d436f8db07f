"""The facts about a code that `folded info` prints. Nothing here builds the code."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from reference.codes.code import FoldedCode
from reference.errors import LimitError
from reference.evasive.precode import conditions_15, encoder_condition, list_size_bound
from reference.evasive.sets import EvasiveSet

_GUARANTEES = {
    "paper": "The bound is Theorem 4.4's ck; its proof of 20c/ζ has a gap.",
    "systematic": "The bound is this project's own theorem, not the paper's.",
    "hash": "The bound treats SHAKE-256 as a random function.",
}


def code_report(
    code: FoldedCode, s: int | None = None, erasures: int = 0, candidates: int = 1
) -> dict[str, Any]:
    """Sizes, radii and limits, with `candidates` columns offered at each position not erased."""
    total = candidates * (code.N - erasures)
    parameters = code.decoding_parameters(s, erasures=erasures, total_candidates=total)
    report: dict[str, Any] = {
        "N": code.N,
        "m": code.m,
        "k": code.k,
        "q": code.q,
        "l": code.l,
        "message_length": code.message_length,
        "genus": code.genus,
        "rate": float(code.rate),
        "designed_distance": code.designed_distance,
        "unique_radius": code.unique_radius,
        "johnson_radius": code.johnson_radius,
        **asdict(parameters),
        "erasures": erasures,
        "candidates": candidates,
        "limit": None,
    }
    try:
        code.require_decodable(parameters.s, total_candidates=total)
    except LimitError as error:
        report["limit"] = str(error)
    if code.evasive_set is not None:
        report["precode"] = _precode_report(code, code.evasive_set, parameters.s, candidates)
    return report


def _precode_report(code: FoldedCode, H: EvasiveSet, s: int, candidates: int) -> dict[str, Any]:
    # The decoder's subspaces are (su, Δ)-periodic for Δ = u·order, as in Theorem 6.7.
    periodic_s = s * H.period // code.tower.automorphism_order
    hypotheses = conditions_15(H, periodic_s) | (encoder_condition(H) if H.kind == "paper" else {})
    if not all(hypotheses.values()):
        standing = (
            "It is not guaranteed here, as a hypothesis fails; the list is exact all the same."
        )
    elif candidates > 1:
        standing = "It does not cover list recovery; the list is exact all the same."
    else:
        standing = "It holds with high probability over the seed."
    work = H.encoding_work
    return {
        "kind": H.kind,
        "period": H.period,
        "tag": H.tag,
        "seed": H.seed,
        "c": H.c,
        "periodic_s": periodic_s,
        "hypotheses": hypotheses,
        "list_size_bound": list_size_bound(H),
        # Beyond the range of a double, JSON readers fail on a number.
        "encoding_work": work if work.bit_length() < 1000 else None,
        "encoding_work_bits": work.bit_length(),
        "guarantee": f"{_GUARANTEES[H.kind]} {standing}",
    }
