"""One measurement of the product, in a process of its own. Prints seconds by stage as JSON."""

from __future__ import annotations

import json
import sys
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np

from reference import RiemannRochSpace, code_from_description, corrupt_columns, erase_columns
from reference.towers import tower_named


def decode(description: dict[str, Any], erasures: int = 0) -> dict[str, Any]:
    rng, sender = np.random.default_rng(1), code_from_description(description)
    message = sender.random_message(rng)
    word, encodings = sender.encode(message), []
    for _ in range(5):
        start = perf_counter()
        sender.encode(message)
        encodings.append(perf_counter() - start)
    errors = sender.decoding_parameters(erasures=erasures).radius
    received = corrupt_columns(sender, erase_columns(sender, word, erasures, rng), errors, rng)

    # The receiver starts from nothing: a new field, a new basis and a new κ.
    first: dict[str, float] = {}
    last: dict[str, float] = {}

    def note(stage: str, done: int, total: int) -> None:
        last[stage] = perf_counter()
        first.setdefault(stage, last[stage])

    start = perf_counter()
    code = code_from_description(description).prepare()
    ready = perf_counter()
    result = code.list_decode(received, progress=note)
    end = perf_counter()
    if message not in result:
        raise SystemExit("the message was not recovered")
    return {
        "symbols": code.N * code.m,
        "errors": errors,
        "encode": median(encodings),
        "set-up": ready - start,
        "interpolate": first["solving"] - ready,
        "solve": last["solving"] - first["solving"],
        "prune": end - last["solving"],
        "seconds": end - start,
    }


def basis(description: dict[str, Any]) -> dict[str, Any]:
    start = perf_counter()
    tower = tower_named(**description)
    functions = list(RiemannRochSpace(tower, 2 * tower.genus + 20).basis)
    return {"seconds": perf_counter() - start, "dimension": len(functions)}


if __name__ == "__main__":
    job, arguments = sys.argv[1], json.loads(sys.argv[2])
    print(json.dumps(decode(*arguments) if job == "decode" else basis(*arguments)))
