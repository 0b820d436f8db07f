import json
import zlib
from dataclasses import dataclass

import numpy as np
import pytest


@pytest.fixture
def rng(request):
    """A generator seeded by the test's name."""
    return np.random.default_rng(zlib.crc32(request.node.name.encode()))


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def folded(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder. A list or a table as an argument becomes a file."""
    from reference.cli.main import run

    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        words = []
        for i, argument in enumerate(arguments):
            if isinstance(argument, dict | list):
                (tmp_path / f"input{i}.json").write_text(json.dumps(argument))
                argument = f"input{i}.json"
            words.append(str(argument))
        status = run(words)
        return Outcome(status, *capsys.readouterr())

    return invoke
