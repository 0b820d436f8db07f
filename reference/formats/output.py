"""Writing files so that a failure loses nothing, and a success changes only the content."""

from __future__ import annotations

import io
import json
import os
import re
import shutil
import stat
import sys
from pathlib import Path
from typing import IO, Any

from reference.errors import InputError
from reference.formats.files import Source, is_stream, naming

_MOST_LINKS = 40


def json_text(value: Any, indent: str = "") -> str:
    """JSON in which a list of numbers takes one line."""
    inner = indent + " "
    if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
        entries = (f"{inner}{json.dumps(key)}: {json_text(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    if isinstance(value, list) and any(isinstance(v, dict | list) for v in value):
        return "[\n" + ",\n".join(inner + json_text(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value)


def write_json(target: Source, value: Any) -> None:
    """Write a JSON file whole or not at all."""
    write_whole(target, json_text(value) + "\n")


def write_whole(target: Source, content: str | bytes) -> None:
    """Write a file whole or not at all; "-" is standard output."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if isinstance(target, str) and target == "-":
        _write_stream(sys.stdout, data)
        return
    with naming(target):
        if is_stream(target):
            _write_stream(target, data)
            return
        path = os.fsdecode(target)
        if (descriptor := _descriptor(path)) is not None:
            # Opening it by name would empty a file that the shell opened for appending.
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
            return
        _require_writable(path)
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe.
            Path(path).write_bytes(data)
        elif not _replaced(Path(os.path.realpath(path)), data):
            _overwrite(path, data)


def require_writable(target: str) -> None:
    """Refuse, before any work, a name that cannot be written to."""
    with naming(target):
        if target != "-" and _descriptor(target) is None:
            _require_writable(target)


def same_file(first: str, second: str) -> bool:
    """Whether writing to one name would replace what the other holds."""
    if "-" in (first, second):
        return False
    if os.path.exists(first) and os.path.exists(second):
        return os.path.isfile(first) and os.path.samefile(first, second)
    return os.path.realpath(first) == os.path.realpath(second)


def _require_writable(path: str) -> None:
    if os.path.isdir(path) or os.path.basename(path) in ("", ".", ".."):
        raise InputError("This names a folder, or nothing; add a file's name.")
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        folder = os.path.dirname(os.path.realpath(path))
        if not os.path.isdir(folder):
            raise InputError("Its folder does not exist; make that first.") from None
        if not os.access(folder, os.W_OK):
            raise InputError("Its folder is read-only; choose another.") from None
        return
    # The mode counts too, because the superuser has access to everything.
    if not os.access(path, os.W_OK) or not mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise InputError("This file is read-only; choose another name, or make it writable.")


def _descriptor(path: str) -> int | None:
    """The open descriptor that a name such as /dev/stdout stands for, if it is one."""
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(path))
        path = os.path.join(folder, os.path.basename(path))
        if found := re.fullmatch(
            rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})", path
        ):
            return int(found[1])
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _write_stream(stream: IO[Any], data: bytes) -> None:
    if not isinstance(stream, io.TextIOBase) and "b" in str(getattr(stream, "mode", "b")):
        stream.write(data)
    elif stream is sys.stdout and hasattr(stream, "buffer"):
        # Pages and figures keep their own encoding, whatever the terminal's is.
        stream.flush()
        stream.buffer.write(data)
    else:
        stream.write(data.decode())
    stream.flush()


def _replaced(path: Path, data: bytes) -> bool:
    """Write a draft and rename it. False if the file would lose its other names or its owner."""
    old = path.stat() if path.exists() else None
    if old is not None and (old.st_nlink > 1 or not os.access(path.parent, os.W_OK)):
        return False
    draft = path.with_name(f".{os.urandom(8).hex()}.part")
    try:
        with draft.open("xb") as stream:
            if old is not None:
                new = draft.stat()
                if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                    return False
                shutil.copystat(path, draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return True


def _overwrite(path: str, data: bytes) -> None:
    """Write in place, and put the old content back if that fails."""
    with open(path, "r+b", buffering=0) as stream:
        size, covered = os.path.getsize(path), stream.read(len(data))

        def put(content: bytes) -> None:
            stream.seek(0)
            while content:
                content = content[stream.write(content) :]

        try:
            put(data)
            os.fsync(stream.fileno())
        except BaseException:
            stream.truncate(size)
            put(covered)
            raise
        stream.truncate(len(data))
