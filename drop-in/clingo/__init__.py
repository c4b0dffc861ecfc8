"""founded under clingo's name. Once this is imported, messages take clingo's form."""

from importlib import import_module
from types import ModuleType

from founded import *
from founded import __all__ as __all__
from founded._messages import Messages

__version__ = "5.8.0"

Messages.speaks_as_clingo = True

_MODULES = """
    application ast backend configuration control core propagator script solving statistics
    symbol symbolic_atoms theory theory_atoms util
"""


def __getattr__(name: str) -> ModuleType:
    """Programs use `clingo.symbol` and its like without importing them."""
    if name in _MODULES.split():
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
