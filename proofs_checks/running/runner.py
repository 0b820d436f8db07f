"""Running checks, on any executor, with results that depend on the seed alone."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from proofs_checks.running.checks import Check, Erratum, Probe, Refuted
from proofs_checks.running.instances import Instance, in_short
from proofs_checks.running.results import Observation, Result, Route, Witness
from proofs_checks.running.subject import Subject
from reference import LimitError
from reference.progress import Progress


@dataclass(frozen=True)
class _Task:
    """One probe on one case, or one witness. `route` is the check's id and the probe's index."""

    route: tuple[str, int]
    work: Probe | Erratum
    case: Any
    seed: int

    @property
    def name(self) -> str:
        return "" if self.case is None else repr(self.case)


@dataclass
class _Outcome:
    instances: int = 0
    trivial: int = 0
    closest: Observation | None = None
    margin: Fraction | None = None
    found: str = ""
    failure: str | None = None


def _is_closer(margin: Fraction | None, than: _Outcome) -> bool:
    if than.closest is None:
        return True
    return margin is not None and (than.margin is None or margin < than.margin)


def _observation(task: _Task, instance: Instance) -> Observation:
    values = [str(comparison) for comparison in instance.comparisons]
    margin = None if instance.margin is None else in_short(instance.margin)
    return Observation(task.name, instance.about, values, margin, instance.holds)


def _probe(task: _Task, probe: Probe) -> _Outcome:
    name = f"{task.seed}/{task.route}/{task.name}".encode()
    rng, outcome = np.random.default_rng(list(hashlib.sha256(name).digest())), _Outcome()
    # A fresh copy has no cached set-up, so no task can influence another.
    instances = probe.run(deepcopy(task.case), rng)
    if not hasattr(instances, "__iter__"):
        raise TypeError("a probe must yield its instances, and not return them")
    for instance in instances:
        if not isinstance(instance, Instance):
            raise TypeError(f"a probe must yield an Instance, not a {type(instance).__name__}")
        outcome.instances += not instance.trivial
        outcome.trivial += instance.trivial
        if not instance.holds:
            outcome.closest = seen = _observation(task, instance)
            outcome.failure = f"Refuted{' on' if seen.where else ':'} {seen}."
            break
        if not instance.trivial and _is_closer(instance.margin, outcome):
            outcome.closest, outcome.margin = _observation(task, instance), instance.margin
    return outcome


def _perform(task: _Task) -> _Outcome:
    where = f" on {task.name}" * bool(task.name)
    try:
        if isinstance(task.work, Erratum):
            return _Outcome(found=task.work.witness())
        return _probe(task, task.work)
    except Refuted as refutation:
        return _Outcome(failure=f"Refuted{where}: {refutation}.")
    except (LimitError, MemoryError):
        raise
    except Exception as error:
        return _Outcome(failure=f"Broke down{where}: {type(error).__name__}: {error}")


def _tasks(check: Check, profile: str, seed: int, subject: Subject | None) -> list[_Task]:
    tasks = []
    for index, probe in enumerate(check.probes):
        cases = probe.cases.of(profile)
        if subject is not None and probe.cases.takes:
            cases = subject.cases(probe.cases)
        tasks += [_Task((check.id, index), probe, case, seed) for case in cases]
    witnesses = enumerate(check.errata, start=len(check.probes))
    return tasks + [_Task((check.id, index), erratum, None, seed) for index, erratum in witnesses]


def run_checks(
    checks: Sequence[Check],
    profile: str,
    seed: int,
    subject: Subject | None,
    executor: Executor | None,
    progress: Progress | None,
) -> list[Result]:
    """A route ends at its first failure. Its cases ascend, so that is its smallest."""
    tasks = [task for check in checks for task in _tasks(check, profile, seed, subject)]
    futures = [] if executor is None else [executor.submit(_perform, task) for task in tasks]
    done: dict[tuple[str, int], list[tuple[_Task, _Outcome]]] = {}
    try:
        for i, task in enumerate(tasks):
            runs = done.setdefault(task.route, [])
            if not runs or runs[-1][1].failure is None:
                runs.append((task, futures[i].result() if futures else _perform(task)))
            if progress is not None:
                progress("verifying", i + 1, len(tasks))
    finally:
        for future in futures:
            future.cancel()
    return [_result(check, done, subject is not None) for check in checks]


def _route(probe: Probe, runs: list[tuple[_Task, _Outcome]], on_subject: bool) -> Route:
    best = _Outcome()
    for _, outcome in runs:
        if outcome.closest and (outcome.failure or _is_closer(outcome.margin, best)):
            best = outcome
    return Route(
        probe.route,
        probe.evidence,
        [task.name for task, _ in runs if task.name],
        sum(outcome.instances for _, outcome in runs),
        sum(outcome.trivial for _, outcome in runs),
        probe.counted,
        best.closest,
        on_subject,
    )


def _result(
    check: Check, done: dict[tuple[str, int], list[tuple[_Task, _Outcome]]], has_subject: bool
) -> Result:
    routes, witnesses, failures, on_subject = [], [], [], False
    for index, probe in enumerate(check.probes):
        runs, own = done.get((check.id, index), []), has_subject and bool(probe.cases.takes)
        failure = runs[-1][1].failure if runs else None
        route = _route(probe, runs, own)
        if runs or not own:
            routes.append(route)
        on_subject |= own and bool(route.instances or failure)
        if failure or not (route.instances or own):
            failures.append(failure or f"A route had no non-trivial instance: {probe.route}")
    for index, erratum in enumerate(check.errata, start=len(check.probes)):
        ((_, outcome),) = done[check.id, index]
        if outcome.failure:
            failures.append(outcome.failure)
        else:
            witnesses.append(Witness(erratum.kind, erratum.printed, outcome.found, erratum.grade))
    if not check.probes:
        failures.append("The check has no probe.")
    verdict = "failed" if failures else "erratum" if witnesses else "holds"
    instances = sum(route.instances for route in routes)
    about = check.id, check.section, check.statement
    return Result(
        *about, verdict, instances, routes, witnesses, failures, on_subject if has_subject else None
    )
