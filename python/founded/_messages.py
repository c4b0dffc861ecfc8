"""Warnings and errors on their way to a logger, in founded's form or in clingo's."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from .core import Logger, MessageCode

# A message's kind as `-W` names it, its text, and the text that clingo would give.
Message = tuple[str, str, str]

_CODES = {
    "error": MessageCode.RuntimeError,
    "operation-undefined": MessageCode.OperationUndefined,
    "atom-undefined": MessageCode.AtomUndefined,
    "file-included": MessageCode.FileIncluded,
    "global-variable": MessageCode.GlobalVariable,
}


class Messages:
    # Set by the package `clingo`, since programs that import that name parse clingo's messages.
    speaks_as_clingo = False

    def __init__(self, logger: Logger | None, left: int) -> None:
        self.logger, self.left = logger, left

    def pass_on(self, messages: Iterable[Message]) -> None:
        for kind, text, clingo_text in messages:
            self.left -= 1
            if self.left < 0:
                return
            if self.speaks_as_clingo:
                # Loggers compare a warning's whole text with clingo's.
                is_bare = self.logger is not None and kind != "error"
                text = clingo_text if is_bare else f"{clingo_text}{text}\n"
            if self.logger is None:
                print(text, file=sys.stderr)
            else:
                self.logger(_CODES.get(kind, MessageCode.Other), text)

    @contextmanager
    def reporting(self, summary: str) -> Iterator[None]:
        """Logs an error in the source. Under clingo's name, the exception has only the summary."""
        try:
            yield
        except RuntimeError as error:
            faults: list[Message] = getattr(error, "_faults", [])
            if not (self.speaks_as_clingo and faults):
                if self.logger is not None:
                    self.logger(MessageCode.RuntimeError, str(error))
                raise
            self.left = max(self.left, 1)
            self.pass_on(faults)
            raise RuntimeError(summary) from error
