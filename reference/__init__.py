"""Folded codes from function field towers, after Guruswami and Xing (2012).

`__init__.pyi` lists the public names, and docs/api.md describes them; the modules behind them may
change. The names load on first use, so that the command starts quickly.
"""

import lazy_loader

__version__ = "0.2.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
