"""Driving another program over JSON lines, whatever it does."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, Queue
from threading import Thread

from reference import limits
from reference.crosscheck.cases import Case
from reference.crosscheck.judge import Reply
from reference.errors import InputError, shown
from reference.formats.files import parse_json, printable
from reference.progress import Progress, steps

_MOST_BREAKDOWNS = 3


class _Process:
    """One run of the program. Threads do all the waiting, so that nothing blocks for ever."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"Cannot start {shown(command[0])}: {error.strerror}.") from None
        self._lines: Queue[bytes] = Queue()
        self._complaints: deque[bytes] = deque(maxlen=2)
        self._listener = Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as stream:
            while line := stream.readline(1000):
                if line.strip():
                    self._complaints.append(line.strip())

    def _exchange(self, request: bytes) -> None:
        assert self._process.stdin is not None and self._process.stdout is not None
        line = b""
        with suppress(OSError, ValueError):
            self._process.stdin.write(request)
            self._process.stdin.flush()
        with suppress(OSError, ValueError):
            while (line := self._process.stdout.readline(limits.FILE_BYTES)).isspace():
                pass
        self._lines.put(line)

    def ask(self, case: Case, seconds: float) -> Reply:
        request = json.dumps(case.request()).encode() + b"\n"
        Thread(target=self._exchange, args=(request,), daemon=True).start()
        try:
            line = self._lines.get(timeout=seconds)
        except Empty:
            return Reply("timeout", f"no reply within {seconds:g} s; is each line flushed?")
        if not line:
            return Reply("crash", self._last_words())
        text = line.decode("utf-8-sig", errors="replace").strip()
        try:
            value = parse_json(text)
        except InputError:
            return Reply("rubbish", f"the program printed {text[:80]!a}, which is not JSON")
        if isinstance(value, dict) and value.get("id", case.id) != case.id:
            return Reply("rubbish", f"the reply is for the id {shown(value['id'])}")
        return Reply.from_json(value)

    def _last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self._listener.join(1)
        status = self._process.returncode
        ending = "closed its output" if status is None else f"ended with status {status}"
        said = printable(b" / ".join(self._complaints.copy()).decode(errors="replace"))
        return f"the program {ending}" + (f", saying: {said}" if said else "")

    def stop(self) -> None:
        """End the program and whatever it started."""
        with suppress(ProcessLookupError, PermissionError):
            if sys.platform == "win32":
                self._process.kill()
            else:
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()


def require_program(command: Sequence[str]) -> None:
    """Refuse, before any case is made, a program that is not there."""
    if shutil.which(command[0]) is None:
        raise InputError(f"Cannot start {shown(command[0])}: there is no such executable file.")


def drive(
    command: Sequence[str], cases: list[Case], seconds: float, progress: Progress | None = None
) -> dict[str, Reply]:
    """The program's replies by id. After a breakdown it is started again, up to three times."""
    replies, breakdowns, process = {}, 0, None
    try:
        for case in steps(cases, "asking the program", progress):
            process = process or _Process(command)
            replies[case.id] = reply = process.ask(case, seconds)
            if reply.kind in ("crash", "timeout", "rubbish"):
                process.stop()
                process, breakdowns = None, breakdowns + 1
                if breakdowns == _MOST_BREAKDOWNS:
                    break
    finally:
        if process is not None:
            process.stop()
    return replies
