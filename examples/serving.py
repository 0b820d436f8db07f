"""The protocol of `folded crosscheck`, for codecs of unfolded words.

Only the sizes of the requested code are passed on, so each codec keeps its own conventions. A codec
has `encode(message)`, `decode(word, erased, errors)` for the list of messages, and may have
`places()`. It raises NotImplementedError for a case that it does not cover.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from functools import cache
from typing import Any


def answer(codec: Any, stage: str, given: dict[str, Any]) -> Any:
    if stage == "places":
        return codec.places()
    if stage == "encode":
        return codec.encode(given["message"])
    erased = [i for i, column in enumerate(given["word"]) if column is None]
    word = [column[0] if column else 0 for column in given["word"]]
    return codec.decode(word, erased, given["errors"])


def serve(make: Callable[[int, int], Any]) -> None:
    """Answer requests until they end. `make(N, k)` builds the codec, with k = None if l is sent."""
    make = cache(make)
    for line in sys.stdin:
        request = json.loads(line)
        stage, code = request["stage"], request["code"]
        try:
            codec = make(code["N"], code.get("k"))
            if not hasattr(codec, stage):
                raise NotImplementedError
            reply = {"output": answer(codec, stage, request["input"])}
        except NotImplementedError:
            reply = {"unsupported": True}
        print(json.dumps({"id": request["id"], **reply}), flush=True)
