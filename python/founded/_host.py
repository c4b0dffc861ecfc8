"""What the command calls in Python: scripts, and an application's `main`."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from . import _native
from ._scripts import SCRIPTS
from .control import Control
from .symbol import Symbol


@contextmanager
def line_buffered() -> Iterator[None]:
    """What Python prints must keep its place among the command's answers."""
    out = sys.stdout
    if not isinstance(out, io.TextIOWrapper) or out.line_buffering:
        yield
        return
    out.reconfigure(line_buffering=True)
    try:
        yield
    finally:
        if not out.closed:
            out.reconfigure(line_buffering=False)


class Host:
    def run(self, language: str, file: str, line: int, code: str) -> None:
        SCRIPTS.run(language, file, line, code)

    def call(self, name: str, arguments: list[Symbol]) -> Iterable[Symbol] | None:
        return SCRIPTS.call(name, arguments)

    def has_main(self) -> bool:
        return SCRIPTS.defining("main") is not None

    def main(self, native: _native.Control, files: list[str]) -> None:
        script = SCRIPTS.defining("main")
        assert script is not None
        self._lend(Control._around(native, None, 20), script.main)

    @staticmethod
    def _lend(control: Control, main: Callable[[Control], None]) -> None:
        try:
            main(control)
        finally:
            # A search that has been left open ends here.
            control.interrupt()
            if control._search is not None:
                control._search.finish()

    @staticmethod
    def describe(error: BaseException) -> str:
        """The traceback, without this package's frames."""
        import traceback

        report = traceback.TracebackException.from_exception(error)
        own = os.path.dirname(__file__)
        report.stack[:] = [one for one in report.stack if os.path.dirname(one.filename) != own]
        is_summary = getattr(error.__cause__, "_faults", None) is not None
        return "".join(report.format(chain=not is_summary)).rstrip()
