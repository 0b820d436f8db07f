"""Which instructions the compiled kernel uses, if any. Asking does not load numpy."""

from __future__ import annotations

import os
from importlib import import_module
from types import ModuleType

from reference.errors import choice

VARIABLE = "FOLDED_KERNEL"
NUMPY = "numpy"


def compiled() -> ModuleType | None:
    """The extension module, if it was built."""
    try:
        return import_module("reference.fields._kernel")
    except ImportError:
        return None


def available() -> list[str]:
    """The routes that this installation and this processor have, fastest first."""
    module = compiled()
    supported = {} if module is None else module.supported()
    return [*(name for name, present in supported.items() if present), NUMPY]


def chosen() -> str:
    """The fastest route, unless the environment names another."""
    routes = available()
    return choice(f"route {VARIABLE} =", os.environ.get(VARIABLE) or routes[0], routes)
