"""The command with a program's own flags, `main` and printing.

>>> class Hello(Application):
...     def main(self, control, files):
...         control.add("hello.")
...         control.ground()
...         control.solve()
>>> clingo_main(Hello(), ["--outf=3"])
30
"""

from __future__ import annotations

import sys
from abc import ABC
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from . import _native
from ._hooks import own_method
from ._host import Host, line_buffered
from ._messages import Messages
from ._scripts import SCRIPTS
from .control import Control
from .core import MessageCode, version
from .solving import Model

__all__ = ["Application", "ApplicationOptions", "Flag", "clingo_main"]

_TRUTHS = dict.fromkeys(["1", "true", "yes", "on"], True)
_TRUTHS |= dict.fromkeys(["0", "false", "no", "off"], False)


class Flag:
    """The value of a switch, for `ApplicationOptions.add_flag`."""

    def __init__(self, value: bool = False) -> None:
        self._value = bool(value)

    def __bool__(self) -> bool:
        return self._value

    @property
    def flag(self) -> bool:
        """Whether it is on."""
        return self._value

    @flag.setter
    def flag(self, value: bool) -> None:
        self._value = bool(value)


class _Option(NamedTuple):
    group: str
    name: str
    letter: str | None
    description: str
    value_name: str | None
    repeats: bool
    parser: Callable[[str], bool]


class ApplicationOptions:
    """An application's flags. One with the name of a flag of the command takes its place."""

    def __init__(self) -> None:
        self._options: list[_Option] = []

    def _add(self, group: str, option: str, description: str, *rest: Any) -> None:
        # After the name come a letter and a help level, as in `name,n,@1`.
        name, *extras = option.split(",")
        name = name.rstrip("!")
        if not name or any(known.name == name for known in self._options):
            raise RuntimeError(f"the option {option!r} has no name, or has been added already")
        letter = next((extra for extra in extras if len(extra) == 1), None)
        self._options.append(_Option(group, name, letter, description, *rest))

    def add(
        self,
        group: str,
        option: str,
        description: str,
        parser: Callable[[str], bool],
        multi: bool = False,
        argument: str | None = None,
    ) -> None:
        """Adds `--option=VALUE`, or with `"option,o"` also `-o VALUE`.

        `parser` takes each value and tells whether it is valid. Only with `multi` may the flag
        be repeated. The help lists it under `group`, and calls its value `argument`.
        """
        self._add(group, option, description, argument or "<arg>", bool(multi), parser)

    def add_flag(self, group: str, option: str, description: str, target: Flag) -> None:
        """Adds `--option` and `--no-option`, which set the target."""

        def parse(value: str) -> bool:
            target.flag = _TRUTHS.get(value.lower(), target.flag)
            return value.lower() in _TRUTHS

        self._add(group, option, description, None, False, parse)


class Application(ABC):
    """What `clingo_main` runs. Any object with some of these members will do."""

    program_name: str
    version: str
    message_limit: int

    def main(self, control: Control, files: Sequence[str]) -> None:
        """Loads, grounds and solves in the command's place. The command prints the answers."""

    def register_options(self, options: ApplicationOptions) -> None:
        """Adds flags, before the command line is read."""

    def validate_options(self) -> bool:
        """Whether the flags that were given fit together."""
        return True

    def print_model(self, model: Model, printer: Callable[[], None]) -> None:
        """Prints an answer set in the text output. `printer` prints it as the command would."""

    def logger(self, code: MessageCode, message: str) -> None:
        """Takes the warnings and errors in place of standard error."""


def _details() -> str:
    python = f"with Python {sys.version.split()[0]}"
    if "python" not in SCRIPTS.languages:
        python = "without Python"
    return (
        f"Address model: {sys.maxsize.bit_length() + 1}-bit\n\n"
        f"libclingo version {'.'.join(map(str, version()))}\n"
        f"Configuration: {python}, without Lua\n\n"
        f"founded version {_native.VERSION}\n"
    )


class _ApplicationHost(Host):
    """The native side reads the public attributes."""

    def __init__(self, application: object) -> None:
        self._application = application
        self.speaks_as_clingo = Messages.speaks_as_clingo
        name, release = "founded", _native.VERSION
        if self.speaks_as_clingo:
            name, release = "clingo", ".".join(map(str, version()))
        self.name = str(getattr(application, "program_name", name))
        self.version = str(getattr(application, "version", release))
        self.details = _details()
        self.takes_warnings = self._method("logger") is not None
        self.prints_models = self._method("print_model") is not None
        self.drives = self._method("main") is not None or self.takes_warnings or self.prints_models
        options = ApplicationOptions()
        if (register := self._method("register_options")) is not None:
            register(options)
        self.flags = options._options

    def _method(self, name: str) -> Any:
        return own_method(self._application, Application, name)

    def configure(self, given: list[tuple[int, str]]) -> str | None:
        """What is wrong with the flags, if anything."""
        for place, value in given:
            if not self.flags[place].parser(value):
                return f"'{value}' invalid value for: '{self.flags[place].name}'"
        validate = self._method("validate_options")
        verdict = None if validate is None else validate()
        return None if verdict is None or verdict else "the options do not fit together"

    def main(self, native: _native.Control, files: list[str]) -> None:
        if not self.drives:
            super().main(native, files)
            return
        limit = getattr(self._application, "message_limit", 20)
        control = Control._around(native, self._method("logger"), limit)
        control._print_model = self._method("print_model")
        main = self._method("main") or _usual_main
        self._lend(control, lambda control: main(control, files))


def _usual_main(control: Control, files: Sequence[str]) -> None:
    """What the command does by itself, with the Control in Python's hands."""
    for file in files or ["-"]:
        control.load(file)
    if (script := SCRIPTS.defining("main")) is not None:
        script.main(control)
        return
    next_step = partial(control._native.next_step, _native.RunSteps())
    result = None
    while True:
        with control._logged("grounding stopped because of errors"):
            if not next_step(result, SCRIPTS.call):
                return
        solved = control.solve()
        if solved.interrupted:
            return
        result = solved.satisfiable


def clingo_main(application: Application, arguments: Sequence[str] | None = None) -> int:
    """Runs the command on the arguments, or else on `sys.argv[1:]`, and gives its exit code."""
    given = sys.argv[1:] if arguments is None else list(arguments)
    with line_buffered():
        return _native.run_application(given, _ApplicationHost(application))
