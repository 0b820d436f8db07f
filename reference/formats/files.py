"""Bytes to text and back: encodings, size limits, and output that is written whole."""

from __future__ import annotations

import codecs
import json
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from reference import limits
from reference.errors import FoldedError, InputError

Source = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TYPOGRAPHY = str.maketrans(
    {"“": '"', "”": '"', "‘": "'", "’": "'", "−": "-", "\ufeff": "", "\u200b": "", "\x1a": ""}
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
    | {chr(wide): unicodedata.normalize("NFKC", chr(wide)) for wide in range(0xFF01, 0xFF5F)}
)


def printable(text: str) -> str:
    """Somebody's text with its control characters escaped, safe to show on a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


@contextmanager
def naming(source: Source) -> Iterator[None]:
    """Put the file's name before any refusal raised inside."""
    name = "standard input" if source == "-" else printable(os.fspath(source))
    try:
        yield
    except FoldedError as error:
        raise type(error)(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}.") from None


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # Unmarked UTF-16 of mostly ASCII text has a zero in every second byte.
    for start, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if 4 * data[start::2].count(0) > len(data):
            return name
    try:
        data.decode()
    except UnicodeDecodeError:
        # Only titles, comments and quotes depend on which code page it is; data are ASCII.
        return "cp1252"
    return "utf-8"


def read_text(source: Source) -> str:
    """The text of a file, or of standard input for "-", with plain newlines, spaces and quotes."""
    if source == "-":
        if sys.stdin is None:
            raise InputError("It is closed; name a file instead.")
        data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    else:
        with open(source, "rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    limits.require(len(data), limits.FILE_BYTES, "The file has at least {} bytes", "split it")
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text:
        raise InputError("This is a binary file; save it as text, for instance as JSON or CSV.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def parse_json(text: str) -> Any:
    """Strict JSON, with an InputError for anything else."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(
            "The JSON is nested too deeply or has a number too long to read."
        ) from None


def json_text(value: Any, indent: str = "") -> str:
    """JSON in which a list of numbers takes one line."""
    inner = indent + " "
    if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
        entries = (f"{inner}{json.dumps(key)}: {json_text(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    if isinstance(value, list) and any(isinstance(v, dict | list) for v in value):
        return "[\n" + ",\n".join(inner + json_text(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value)


def write_whole(target: Source, content: str | bytes) -> None:
    """Write a file whole or not at all; "-" is standard output."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if target == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return
    with naming(target):
        if os.path.exists(target) and not os.path.isfile(target):
            # A device or a pipe cannot be replaced.
            Path(target).write_bytes(data)
            return
        path = Path(os.path.realpath(target))
        draft = path.with_name(f".{os.urandom(8).hex()}.part")
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if path.exists():
                draft.chmod(path.stat().st_mode)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def write_json(target: Source, value: Any) -> None:
    """Write a JSON file whole or not at all."""
    write_whole(target, json_text(value) + "\n")
