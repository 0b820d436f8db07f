"""What running a check found. Everything here is text and numbers, ready for JSON."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import get_args

from proofs_checks.running.checks import Grade


@dataclass(frozen=True)
class Observation:
    """One instance, written out so that it can be followed by hand.

    `case` is the tower or code, as the call that makes it. `values` has a line for each
    comparison, and `margin` is that of the first inequality.
    """

    case: str
    about: str
    values: list[str]
    margin: str | None
    holds: bool

    @property
    def where(self) -> str:
        """The case and the instance within it."""
        return ", ".join(filter(None, (self.case, self.about)))

    def __str__(self) -> str:
        return f"{self.where}{': ' * bool(self.where)}{'; '.join(self.values)}"


@dataclass(frozen=True)
class Route:
    """What one probe did.

    `instances` counts the non-trivial ones, as `counted` defines them, and `trivial` the others.
    `closest` is the smallest counterexample if there is one, and otherwise the non-trivial
    instance with the least margin. `on_subject` says that the case was the user's own.
    """

    description: str
    evidence: str
    cases: list[str]
    instances: int
    trivial: int = 0
    counted: str = ""
    closest: Observation | None = None
    on_subject: bool = False


@dataclass(frozen=True)
class Witness:
    """What one erratum's witness showed. The `grade` is "result", "slip" or "misprint"."""

    kind: str
    printed: str
    found: str
    grade: str


@dataclass(frozen=True)
class Result:
    """A verdict: "holds", "erratum" (wrong as printed, and the mended form held) or "failed".

    "holds" says that no route contradicted the statement, and that each had a non-trivial
    instance. Only symbolic evidence covers all parameters, and then only the step that it
    describes. `on_subject` is None if no subject was given. It is False if the check was asked for
    by name, but says nothing about the subject.
    """

    id: str
    section: str
    statement: str
    verdict: str
    instances: int
    routes: list[Route]
    witnesses: list[Witness]
    failures: list[str]
    on_subject: bool | None = None

    @property
    def grade(self) -> str | None:
        """The gravest grade among its errata."""
        grades = {witness.grade for witness in self.witnesses}
        return next((grade for grade in get_args(Grade) if grade in grades), None)

    @property
    def counterexample(self) -> Observation | None:
        """The smallest counterexample of the first route that has one."""
        return next((x.closest for x in self.routes if x.closest and not x.closest.holds), None)


class Results(list[Result]):
    """The list that `verify` returns.

    `left_out` gives, for the id of each check that did not run on the subject, the reason.
    `setting` names the profile, the seed and the subject.
    """

    def __init__(
        self,
        results: Iterable[Result],
        setting: str = "",
        left_out: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(results)
        self.setting, self.left_out = setting, dict(left_out or {})
