"""What a check is: a statement, and the probes that try to refute it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

Rng = np.random.Generator
Evidence = Literal["symbolic", "exhaustive", "exact on instances", "statistical"]
Part = Literal["tower", "code", "decodable", "precoded", "folded", "unique", "guruswami-sudan"]
"""Of a user's subject. The last three are the code itself, if that decoder can run on it."""

SYMBOLIC: Evidence = "symbolic"
EXHAUSTIVE: Evidence = "exhaustive"
INSTANCES: Evidence = "exact on instances"
STATISTICAL: Evidence = "statistical"


class Refuted(Exception):
    """A probe found something that contradicts its statement."""


def require(condition: object, claim: str) -> None:
    """Refute the check unless `condition` holds. `claim` says what was expected."""
    if not condition:
        raise Refuted(f"expected that {claim}")


@dataclass(frozen=True)
class Cases:
    """What a probe runs on. The deep profile adds `deep` to `quick`.

    If `takes` names a part of the user's subject, that replaces them, provided that it is of one
    of the `families`.
    """

    quick: Sequence[Any] = (None,)
    deep: Sequence[Any] = ()
    takes: Part | None = None
    families: tuple[str, ...] = ()


ONCE = Cases()


@dataclass(frozen=True)
class Probe:
    """One route to a statement.

    `run(case, rng)` returns how many instances it examined, and its docstring describes the
    route to the reader of a report.
    """

    run: Callable[[Any, Rng], int]
    evidence: Evidence
    cases: Cases = ONCE

    @property
    def route(self) -> str:
        """The description of the route, on one line."""
        return " ".join((self.run.__doc__ or "").split())


@dataclass(frozen=True)
class Erratum:
    """A fault in the printed text. `witness` exhibits it, and returns what it saw."""

    kind: Literal["substance", "misprint"]
    printed: str
    witness: Callable[[], str]


@dataclass(frozen=True)
class Check:
    """A statement in this project's words, mended if it has errata, and the routes that test it."""

    id: str
    section: str
    statement: str
    probes: Sequence[Probe]
    errata: Sequence[Erratum] = ()

    @property
    def evidence(self) -> list[str]:
        """The kinds of evidence that the probes give."""
        return list(dict.fromkeys(probe.evidence for probe in self.probes))
