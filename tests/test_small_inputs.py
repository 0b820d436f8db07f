"""Small and degenerate inputs give a value or a refusal, and no other exception.

The digests are this project's own output. They only guard against change, and say nothing of
whether a value is right. `small_inputs/__main__.py` shows what changed, and records them anew.
"""

import json

import pytest
from small_inputs import DIGESTS, WORLDS, visited


@pytest.mark.parametrize("name", WORLDS)
def test_outcomes_are_unchanged(name):
    assert visited(name).digest() == json.loads(DIGESTS.read_text())[name]
