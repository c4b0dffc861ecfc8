"""The parts of clingo's API that founded lacks. Using one raises an error that names it."""

import sys
from functools import partial
from types import ModuleType
from typing import Any, NoReturn

_SUBMODULES: tuple[str, ...] = ()
_MODULE_NAMES = """
"""


def unsupported(what: str) -> NoReturn:
    raise NotImplementedError(f"founded does not have clingo's {what}")


def missing(what: str) -> Any:
    """An attribute of a class that raises when it is used."""
    return property(lambda _: unsupported(what), lambda _, _value: unsupported(what))


def module_attribute(name: str) -> Any:
    if name in _SUBMODULES:
        return sys.modules[f"founded.{name}"]
    if name in _MODULE_NAMES.split():
        unsupported(f"`{name}`")
    raise AttributeError(f"module 'founded' has no attribute {name!r}")


def _submodule_attribute(module: str, name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    unsupported(f"`{module}.{name}`")


def add_submodules() -> None:
    """Lets `from founded.propagator import Propagator` say what is missing."""
    for name in _SUBMODULES:
        module = ModuleType(f"founded.{name}")
        vars(module)["__getattr__"] = partial(_submodule_attribute, name)
        sys.modules[module.__name__] = module
