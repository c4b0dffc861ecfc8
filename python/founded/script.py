"""Languages for a program's `#script` blocks."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._scripts import SCRIPTS
from .symbol import Symbol

if TYPE_CHECKING:
    from ._location import Location
    from .control import Control

__all__ = ["Script", "enable_python", "register_script"]


class Script(ABC):
    """An interpreter for one language, for `register_script`."""

    @abstractmethod
    def execute(self, location: Location, code: str) -> None:
        """Runs the code of one block."""

    @abstractmethod
    def call(
        self, location: Location, name: str, arguments: Iterable[Symbol]
    ) -> Iterable[Symbol] | Symbol:
        """The value or the values of `@name(arguments)`."""

    @abstractmethod
    def callable(self, name: str) -> bool:
        """Whether the blocks so far define a function of this name."""

    def main(self, control: Control) -> None:
        """Takes over the command's grounding and solving, if `main` is callable."""


class _Python(Script):
    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace

    def execute(self, location: Location, code: str) -> None:
        # Tracebacks then have the program's lines.
        placed = "\n" * (location.begin.line - 1) + code.lstrip(" \t")
        compiled = compile(placed, location.begin.filename, "exec", dont_inherit=True)
        exec(compiled, self._namespace)  # noqa: S102

    def call(self, location: Location, name: str, arguments: Iterable[Symbol]) -> Any:
        return self._namespace[name](*arguments)

    def callable(self, name: str) -> bool:
        return callable(self._namespace.get(name))

    def main(self, control: Control) -> None:
        self._namespace["main"](control)


def register_script(name: str, script: Script, version: str = "1.0.0") -> None:
    """From now on, every Control gives the blocks `#script (name)` to this interpreter."""
    SCRIPTS.languages[name] = script


def enable_python() -> None:
    """From now on, `#script (python)` blocks run, in the module `__main__`."""
    register_script("python", _Python(vars(sys.modules["__main__"])))
