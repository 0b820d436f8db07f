"""The paper, statement by statement, and the means to test a statement of one's own.

>>> [(result.id, result.verdict) for result in verify(["claim-3.3", "equation-1"])]
[('equation-1', 'erratum'), ('claim-3.3', 'holds')]
"""

# sympy imports python-flint too, and must find it loaded in the safe way.
import reference.fields.library  # noqa: F401
from proofs_checks.probes.cases import small_codes, small_towers
from proofs_checks.running.checks import Cases, Check, Probe
from proofs_checks.running.instances import Instance, above, at_least, at_most, below, equal, holds
from proofs_checks.running.report import html_report, text_report
from proofs_checks.running.results import Observation, Result, Results, Route, Witness
from proofs_checks.statements.catalogue import CHECKS
from proofs_checks.verification import verify

__all__ = [
    "CHECKS",
    "Cases",
    "Check",
    "Instance",
    "Observation",
    "Probe",
    "Result",
    "Results",
    "Route",
    "Witness",
    "above",
    "at_least",
    "at_most",
    "below",
    "equal",
    "holds",
    "html_report",
    "small_codes",
    "small_towers",
    "text_report",
    "verify",
]
