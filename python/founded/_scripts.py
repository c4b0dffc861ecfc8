"""The registered script languages, and the `@` functions of scripts and contexts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._location import Location, Position
from .symbol import Symbol

if TYPE_CHECKING:
    from .script import Script

# The grounder does not say where a call stands.
_CALL = Location(Position("<call>", 1, 1), Position("<call>", 1, 1))


def _several(values: Any) -> Iterable[Symbol]:
    is_one = isinstance(values, Symbol | str) or not isinstance(values, Iterable)
    return [values] if is_one else values


def call_context(context: object, name: str, arguments: list[Symbol]) -> Iterable[Symbol]:
    return _several(getattr(context, name)(*arguments))


class Scripts:
    def __init__(self) -> None:
        self.languages: dict[str, Script] = {}
        # Only an interpreter that has run a block has functions to offer.
        self._used: dict[str, Script] = {}

    def run(self, language: str, file: str, line: int, code: str) -> None:
        script = self.languages.get(language)
        if script is None:
            hint = "; call `script.enable_python()` first" if language == "python" else ""
            raise RuntimeError(f"{file}:{line}: error: {language} support not available{hint}")
        self._used[language] = script
        end = Position(file, line + code.count("\n"), len(code.rpartition("\n")[2]) + 1)
        script.execute(Location(Position(file, line, 1), end), code)

    def defining(self, name: str) -> Script | None:
        return next((script for script in self._used.values() if script.callable(name)), None)

    def call(self, name: str, arguments: list[Symbol]) -> Iterable[Symbol] | None:
        """None if no script has the function."""
        script = self.defining(name)
        return None if script is None else _several(script.call(_CALL, name, arguments))


# As in clingo, all Controls of a process share them.
SCRIPTS = Scripts()
