"""The quick profile as tests: `pytest --pyargs proofs_checks`."""

import pytest

from proofs_checks import CHECKS, Check, verify


@pytest.mark.parametrize("check", CHECKS, ids=[check.id for check in CHECKS])
def test_statement(check: Check) -> None:
    (result,) = verify([check.id])
    assert not result.failures
    assert result.verdict == ("erratum" if check.errata else "holds")
