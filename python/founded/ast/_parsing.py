"""Source as nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike

from .._messages import Messages
from .._native import AST, AstParser
from ..control import Control
from ..core import Logger


def parse_string(
    program: str,
    callback: Callable[[AST], object],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
) -> None:
    """Calls the callback with each statement and comment, starting with `#program base.`

    It follows `#include`. After a syntax error it goes on with the next statement, and raises a
    RuntimeError at the end. A program in aspif has no statements: it goes into `control`.
    """
    _parse(AstParser.of_text(program), callback, control, Messages(logger, message_limit))


def parse_files(
    files: Sequence[str | PathLike[str]],
    callback: Callable[[AST], object],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
) -> None:
    """Like `parse_string`, for files, of which the last is read first.

    `-` is standard input, and so is an empty list.
    """
    parser = AstParser.of_files(list(files) or ["-"])
    _parse(parser, callback, control, Messages(logger, message_limit))


def _parse(
    parser: AstParser,
    callback: Callable[[AST], object],
    control: Control | None,
    messages: Messages,
) -> None:
    errors: list[str] = []
    while batch := parser.read():
        for item in batch:
            if isinstance(item, AST):
                callback(item)
            elif len(item) == 2:
                if control is not None:
                    with control._logged():
                        control._native.add_aspif(*item)
                    control._observation.catch_up()
            elif item[0] != "error":
                messages.pass_on([item])
            elif errors and messages.left <= 0:
                raise _syntax_error(errors, messages)
            else:
                errors.append(item[1])
                messages.left = max(messages.left, 1)
                if messages.speaks_as_clingo or messages.logger is not None:
                    messages.pass_on([item])
                else:
                    # The exception will have its text.
                    messages.left -= 1
    if errors:
        raise _syntax_error(errors, messages)


def _syntax_error(errors: list[str], messages: Messages) -> RuntimeError:
    return RuntimeError("syntax error" if messages.speaks_as_clingo else "\n\n".join(errors))
