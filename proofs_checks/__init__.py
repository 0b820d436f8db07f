"""The paper, statement by statement.

>>> [(result.id, result.verdict) for result in verify(["claim-3.3", "equation-1"])]
[('equation-1', 'erratum'), ('claim-3.3', 'holds')]
"""

# sympy imports python-flint too, and must find it loaded in the safe way.
import reference.fields.library  # noqa: F401
from proofs_checks.catalogue import CHECKS
from proofs_checks.framework import Check
from proofs_checks.runner import Result, verify

__all__ = ["CHECKS", "Check", "Result", "verify"]
