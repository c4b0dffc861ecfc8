"""Runs a program's `#script (python)` blocks for the command."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any

from . import _native
from .control import Control, _call
from .symbol import Symbol


def _stand_in_for_clingo() -> None:
    """Scripts import `clingo`, and must get the classes that their Control works with."""
    package = sys.modules["founded"]
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == package.__name__:
            sys.modules[name.replace(package.__name__, "clingo", 1)] = module


class Scripts:
    """The command calls these methods. All blocks share one namespace."""

    def __init__(self) -> None:
        self.module = ModuleType("__main__")

    def run(self, file: str, line: int, code: str) -> None:
        _stand_in_for_clingo()
        placed = "\n" * (line - 1) + code.lstrip(" \t")
        exec(compile(placed, file, "exec"), vars(self.module))  # noqa: S102

    def call(self, name: str, arguments: list[Symbol]) -> Iterable[Symbol]:
        if not hasattr(self.module, name):
            raise NameError(f"no script defines {name!r}")
        return _call(self.module, name, arguments)

    def has_main(self) -> bool:
        return hasattr(self.module, "main")

    def main(self, native: _native.Control) -> None:
        control = _ScriptControl(native, self)
        try:
            self.module.main(control)
        finally:
            # A search that the script has left open ends with it.
            control.interrupt()
            if control._search is not None:
                control._search.finish()

    @staticmethod
    def describe(error: BaseException) -> str:
        """The traceback, without this package's frames."""
        report = traceback.TracebackException.from_exception(error)
        own = Path(__file__).parent
        report.stack[:] = [frame for frame in report.stack if Path(frame.filename).parent != own]
        return "".join(report.format()).rstrip()


class _ScriptControl(Control):
    """Runs the scripts in what it is given, and takes `@` functions from them."""

    def __init__(self, native: _native.Control, scripts: Scripts) -> None:
        self._attach(native, None, 20)
        self._scripts = scripts

    def _run_scripts(self) -> None:
        for script in self._native.take_scripts():
            self._scripts.run(*script)

    def _add(self, name: str, parameters: Any, program: str) -> None:
        super()._add(name, parameters, program)
        self._run_scripts()

    def load(self, path: str | PathLike[str]) -> None:
        super().load(path)
        self._run_scripts()

    def ground(self, parts: Any = (("base", ()),), context: Any = None) -> None:
        super().ground(parts, self._scripts.module if context is None else context)
