"""Running checks, on any executor, with results that depend on the seed alone."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np
from mpmath.libmp import MPZ

from proofs_checks.cases import own_subject
from proofs_checks.catalogue import select
from proofs_checks.framework import Cases, Check, Erratum, Probe, Refuted
from reference import EvaluationCode, InputError, LimitError, Tower
from reference.errors import choice, integer, shown
from reference.fields.gate import several
from reference.progress import Progress, as_callback

PROFILES = ("quick", "deep")


@dataclass(frozen=True)
class Route:
    """What one probe did."""

    description: str
    evidence: str
    cases: list[str]
    instances: int


@dataclass(frozen=True)
class Witness:
    """What one erratum's witness showed."""

    kind: str
    printed: str
    found: str


@dataclass(frozen=True)
class Result:
    """A verdict: "holds", "erratum" (wrong as printed, and the mended form held) or "failed".

    "holds" says that no route contradicted the statement. Only symbolic evidence covers all
    parameters, and then only the step that it describes.
    """

    id: str
    section: str
    statement: str
    verdict: str
    instances: int
    routes: list[Route]
    witnesses: list[Witness]
    failures: list[str]


@dataclass(frozen=True)
class _Task:
    check: str
    index: int
    work: Probe | Erratum
    case: Any
    seed: int


@dataclass(frozen=True)
class _Outcome:
    instances: int = 0
    found: str = ""
    failure: str | None = None


def _perform(task: _Task) -> _Outcome:
    name = f"{task.seed}/{task.check}/{task.index}/{task.case!r}".encode()
    rng = np.random.default_rng(list(hashlib.sha256(name).digest()))
    where = "" if task.case is None else f" on {task.case!r}"
    try:
        if isinstance(task.work, Erratum):
            return _Outcome(1, task.work.witness())
        # A fresh copy has no cached set-up, so no task can influence another.
        return _Outcome(int(task.work.run(deepcopy(task.case), rng)))
    except Refuted as refutation:
        return _Outcome(failure=f"Refuted{where}: {refutation}.")
    except (LimitError, MemoryError):
        raise
    except Exception as error:
        return _Outcome(failure=f"Broke down{where}: {type(error).__name__}: {error}")


def _cases(cases: Cases, profile: str, own: dict[str, Any], family: str | None) -> Sequence[Any]:
    if family is None or cases.takes is None:
        return [*cases.quick, *cases.deep] if profile == "deep" else cases.quick
    return [own[cases.takes]] if family in cases.families and cases.takes in own else []


def _applies(check: Check, own: dict[str, Any], family: str | None) -> bool:
    adaptable = [probe.cases for probe in check.probes if probe.cases.takes]
    return not adaptable or any(_cases(cases, "quick", own, family) for cases in adaptable)


def verify(
    ids: Iterable[str] = (),
    *,
    profile: str = "quick",
    seed: int = 1,
    subject: Tower | EvaluationCode | None = None,
    executor: Executor | None = None,
    progress: Progress | bool | None = None,
) -> list[Result]:
    """Run the checks with these ids or section numbers; by default all.

    A `subject` replaces the built-in towers and codes. Checks that are about another family of
    towers, or need a radius or a precode that it lacks, are then left out. `executor` may be
    anything with the `submit` of concurrent.futures.
    """
    ids, seed = [ids] if isinstance(ids, str) else several(ids, "ids"), integer("seed", seed, 0)
    choice("profile", profile, PROFILES)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"An executor needs a method `submit`, unlike {shown(executor)}.")
    _require_working_sympy()
    own = {} if subject is None else own_subject(subject)
    family = own["tower"].name if own else None
    chosen = select(ids)
    checks = [check for check in chosen if _applies(check, own, family)]
    for check in chosen:
        if check not in checks and (check.id in ids or not checks):
            raise InputError(
                f"{check.id} cannot run on {subject!r}: it is about another tower, or needs a "
                "code that can be decoded, or a precode."
            )
    tasks = []
    for check in checks:
        for index, probe in enumerate(check.probes):
            cases = _cases(probe.cases, profile, own, family)
            tasks += [_Task(check.id, index, probe, case, seed) for case in cases]
        tasks += [_Task(check.id, -1, erratum, None, seed) for erratum in check.errata]
    done = list(zip(tasks, _outcomes(tasks, executor, as_callback(progress)), strict=True))
    return [
        _result(check, [pair for pair in done if pair[0].check == check.id]) for check in checks
    ]


def _require_working_sympy() -> None:
    """Once Sage is loaded, mpmath hands sympy Sage's integers, and old ones make checks fail."""
    if not hasattr(MPZ(1), "bit_length"):
        raise InputError(
            "sympy cannot compute with the integers of this version of Sage; run `folded verify` "
            "from a shell instead."
        )


def _outcomes(
    tasks: list[_Task], executor: Executor | None, progress: Progress | None
) -> list[_Outcome]:
    futures = [] if executor is None else [executor.submit(_perform, task) for task in tasks]
    outcomes = []
    try:
        for i, task in enumerate(tasks):
            outcomes.append(futures[i].result() if futures else _perform(task))
            if progress is not None:
                progress("verifying", i + 1, len(tasks))
    finally:
        for future in futures[len(outcomes) :]:
            future.cancel()
    return outcomes


def _result(check: Check, done: list[tuple[_Task, _Outcome]]) -> Result:
    failures = [outcome.failure for _, outcome in done if outcome.failure is not None]
    routes = []
    for index, probe in enumerate(check.probes):
        runs = [(task.case, outcome.instances) for task, outcome in done if task.index == index]
        if runs:
            cases = [repr(case) for case, _ in runs if case is not None]
            routes.append(Route(probe.route, probe.evidence, cases, sum(n for _, n in runs)))
    if not failures and not (routes and all(route.instances for route in routes)):
        failures.append("A route ran on no instance.")
    witnesses = [
        Witness(task.work.kind, task.work.printed, outcome.found)
        for task, outcome in done
        if isinstance(task.work, Erratum) and outcome.failure is None
    ]
    verdict = "failed" if failures else "erratum" if witnesses else "holds"
    instances = sum(outcome.instances for _, outcome in done)
    return Result(
        check.id, check.section, check.statement, verdict, instances, routes, witnesses, failures
    )
