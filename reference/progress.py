"""How long computations report their progress, and the bars that show it."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from reference.errors import InputError, shown

Item = TypeVar("Item")

Progress = Callable[[str, int, int], None]
"""Called as ``progress(stage, done, total)``; a stage ends with done == total."""

_QUIET_SECONDS = 0.5
_STAGE_LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"
_WAITING_LAYOUT = "working: {elapsed}"


def steps(items: Sequence[Item], stage: str, progress: Progress | None) -> Iterator[Item]:
    """Iterate over `items`, reporting each one that is finished."""
    for done, item in enumerate(items, start=1):
        yield item
        if progress is not None:
            progress(stage, done, len(items))


def as_callback(progress: Progress | bool | None) -> Progress | None:
    """What a user passed as `progress`: a function, True for bars, or False or None for nothing."""
    if progress is True:
        return Bars()
    if progress is None or progress is False:
        return None
    if not callable(progress):
        raise InputError(
            f"progress must be True or a function of (stage, done, total), not {shown(progress)}."
        )
    return progress


class Bars:
    """One line on standard error for the present stage. Quick work shows nothing."""

    def __init__(self) -> None:
        self._shown_from = time.monotonic() + _QUIET_SECONDS
        self._bar: Any = None
        self._lock = threading.RLock()

    def __call__(self, stage: str, done: int, total: int) -> None:
        with self._lock:
            if self._bar is None or self._bar.desc != stage:
                self._open(_STAGE_LAYOUT, desc=stage, total=total, initial=done)
            self._bar.update(done - self._bar.n)
            if done == total:
                self._close()

    def _open(self, layout: str, **options: Any) -> None:
        from tqdm import tqdm

        self._close()
        delay = max(0.1, self._shown_from - time.monotonic())
        self._bar = tqdm(bar_format=layout, delay=delay, leave=False, miniters=0, **options)

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

    def _tick(self, finished: threading.Event) -> None:
        while not finished.wait(_QUIET_SECONDS):
            with self._lock:
                if self._bar is None:
                    self._open(_WAITING_LAYOUT)
                # Unlike `update`, this does not wait for the bar's delay.
                self._bar.delay = 0
                self._bar.refresh()

    @contextmanager
    def ticking(self) -> Iterator[Bars]:
        """Keep a clock running, also through work that reports nothing."""
        finished = threading.Event()
        clock = threading.Thread(target=self._tick, args=(finished,), daemon=True)
        clock.start()
        try:
            yield self
        finally:
            finished.set()
            clock.join()
            self._close()
