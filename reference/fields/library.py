"""python-flint, loaded so that it keeps to its own copy of FLINT.

Sage may have put another version of FLINT among the process's global symbols. python-flint would
then call that one, with structures of the wrong layout, and crash. So every module takes `flint`
from here.
"""

from __future__ import annotations

import ctypes
import os
import sys
from importlib import import_module

from reference.errors import FoldedError

__all__ = ["flint"]

_SAGE_FLINT = "sage.libs.flint"


def _global_version() -> str | None:
    """The version of the FLINT that a newly loaded library would call, if there is one."""
    try:
        symbol = ctypes.c_char.in_dll(ctypes.CDLL(None), "flint_version")
    except (OSError, TypeError, ValueError):
        return None
    return ctypes.string_at(ctypes.addressof(symbol)).decode()


def _load_beside_sage() -> None:
    loaded = list(sys.modules)
    if "flint" in loaded and loaded.index("flint") < loaded.index(_SAGE_FLINT):
        return
    if "flint" not in loaded and hasattr(os, "RTLD_DEEPBIND"):
        usual = sys.getdlopenflags()
        sys.setdlopenflags(usual | os.RTLD_DEEPBIND)
        try:
            import_module("flint")
        finally:
            sys.setdlopenflags(usual)
    elif _global_version() not in (None, import_module("flint").__FLINT_VERSION__):
        raise FoldedError(
            "python-flint was loaded after Sage and would crash in Sage's copy of FLINT; start "
            "again, and import from `reference` before flint and sympy, or flint before Sage."
        )


if _SAGE_FLINT in sys.modules:
    _load_beside_sage()

import flint  # noqa: E402
