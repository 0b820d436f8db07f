"""Handing out the notebooks of the course."""

from __future__ import annotations

from importlib.resources import files
from pathlib import Path

from reference.errors import InputError
from reference.formats.files import naming
from reference.formats.output import write_whole


def deliver(folder: str) -> tuple[list[str], list[str]]:
    """Write the notebooks that the folder lacks: (those written, those that the user has
    changed)."""
    ours = sorted((files("reference.teaching") / "lessons").iterdir(), key=lambda x: x.name)
    written, changed = [], []
    with naming(folder):
        if folder in ("", "-") or (Path(folder).exists() and not Path(folder).is_dir()):
            raise InputError("This is no folder; name one that exists or can be made.")
        Path(folder).mkdir(parents=True, exist_ok=True)
    for notebook in (x for x in ours if x.name.endswith(".ipynb")):
        target, content = Path(folder, notebook.name), notebook.read_bytes()
        with naming(target):
            present = target.read_bytes() if target.exists() else None
        if present is None:
            write_whole(target, content)
            written.append(notebook.name)
        elif present != content:
            changed.append(notebook.name)
    return written, changed
