"""How long computations report their progress."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

Progress = Callable[[str, int, int], None]
"""Called as ``progress(stage, done, total)``; a stage ends with done == total."""


def steps(items: Sequence[Item], stage: str, progress: Progress | None) -> Iterator[Item]:
    """Iterate over `items`, reporting each one that is finished."""
    for done, item in enumerate(items, start=1):
        yield item
        if progress is not None:
            progress(stage, done, len(items))
