"""From a program's replies to a verdict."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass

from reference.crosscheck.cases import Case
from reference.crosscheck.conventions import Conventions
from reference.crosscheck.diagnosis import Diagnosis, diagnose
from reference.crosscheck.judge import Reference, Reply
from reference.crosscheck.stages import STAGES
from reference.progress import Progress, steps


@dataclass(frozen=True)
class Failure:
    """A case, the reply to it, and where that goes wrong."""

    case: Case
    reply: Reply
    difference: str


@dataclass(frozen=True)
class Verdict:
    """For each stage, how many cases "passed", "failed", were "unsupported" or "unanswered".

    `failures` starts with the smallest case of the first stage that has one, and `diagnosis` is
    about that case's code.
    """

    counts: dict[str, Counter[str]]
    failures: list[Failure]
    diagnosis: Diagnosis | None

    @property
    def passed(self) -> bool:
        """Whether something was judged and nothing was wrong."""
        return not self.failures and any(counts["passed"] for counts in self.counts.values())


def _rank(failure: Failure) -> tuple[int, bool, int, int]:
    """Earlier stages first, then valid input, then shorter codes, then simpler input."""
    case = failure.case
    N, m = (n if isinstance(n, int) else 0 for n in (case.code.get("N"), case.code.get("m")))
    text = json.dumps(case.input)
    return STAGES.index(case.stage), "invalid" in case.flags, N * m, len(text) - text.count("0")


def judge(
    cases: list[Case],
    replies: dict[str, Reply],
    conventions: Conventions,
    progress: Progress | None = None,
) -> Verdict:
    """Compare every reply with the reference, and look for a convention behind the first fault."""
    reference, failures = Reference(conventions), []
    counts: dict[str, Counter[str]] = {}
    for case in steps(cases, "judging", progress):
        reply = replies.get(case.id, Reply("unanswered"))
        outcome = reply.kind
        if outcome not in ("unanswered", "unsupported"):
            difference = reference.difference(case, reply)
            outcome = "passed" if difference is None else "failed"
            failures += [Failure(case, reply, difference)] if difference is not None else []
        counts.setdefault(case.stage, Counter())[outcome] += 1
    failures.sort(key=_rank)
    if not failures:
        return Verdict(counts, [], None)
    answers = [
        (case, replies[case.id])
        for case in cases
        if case.code == failures[0].case.code
        and replies.get(case.id, Reply("unsupported")).kind != "unsupported"
    ]
    return Verdict(counts, failures, diagnose(reference, answers))
