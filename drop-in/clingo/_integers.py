"""What the modules `clingodl` and `clingcon` share. founded solves their constraints by itself."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import ClassVar

from founded import (
    Application,
    ApplicationOptions,
    Control,
    Function,
    Model,
    Number,
    StatisticsMap,
    String,
    Symbol,
    clingo_main,
    script,
)
from founded.ast import AST
from founded.theory import Theory


class IntegerTheory(Theory):
    """Chooses what counts as a model, and reads the values of the latest one."""

    _kind: ClassVar[str]
    _predicate: ClassVar[str]
    _version: ClassVar[tuple[int, int, int]]

    def __init__(self) -> None:
        self._control: Control | None = None
        self._flags = [("integers", self._kind)]
        # A variable keeps its index from step to step.
        self._variables: list[Symbol] = []
        self._indexes: dict[Symbol, int] = {}
        self._is_index_stale = True
        self._latest: tuple[Model | None, dict[Symbol, int]] = None, {}

    def version(self) -> tuple[int, int, int]:
        """The release whose interface this has."""
        return self._version

    def configure(self, key: str, value: str) -> None:
        """Sets a flag, named without its dashes."""
        (self._control or Control())._native.set_flag(key, value)
        self._flags.append((key, value))

    def register(self, control: Control) -> None:
        """From now on, the command prints values only as far as `on_model` adds them."""
        self._control = control
        for key, value in self._flags:
            control._native.set_flag(key, value)
        control._native.hide_assignments()

    def rewrite_ast(self, stm: AST, add: Callable[[AST], None]) -> None:
        """Passes the statement on, since none needs rewriting."""
        add(stm)

    def prepare(self, control: Control) -> None:
        """Call it after grounding, for `lookup_symbol` to know the new variables."""
        self._is_index_stale = True

    def register_options(self, options: ApplicationOptions) -> None:
        """The command has the theory's flags already."""

    def validate_options(self) -> None:
        """The command has checked them already."""

    def on_statistics(self, step: StatisticsMap, accu: StatisticsMap) -> None:
        """The theory's work is part of the solver's statistics, so this adds nothing."""

    def on_model(self, model: Model) -> None:
        """Extends the model by an atom for each shown variable."""
        native, answer, _ = model._rep
        values = native.assignment(answer, True)
        model.extend(Function(self._predicate, [name, Number(value)]) for name, value in values)
        if self._kind == "linear" and answer.integer_costs:
            costs = [String(str(cost)) for cost in answer.integer_costs]
            model.extend([Function("__csp_cost", costs)])

    def _values(self) -> dict[Symbol, int]:
        search = None if self._control is None else self._control._search
        if search is None or search.last is None:
            raise RuntimeError("the variables have values only once a model has been found")
        if self._latest[0] is not search.last:
            self._latest = search.last, search.last.assignment
        return self._latest[1]

    def assignment(self, thread_id: int) -> Iterator[tuple[Symbol, int]]:
        """The latest model's variables and values, whichever thread found it."""
        return iter(self._values().items())

    def lookup_symbol(self, symbol: Symbol) -> int | None:
        """The index of the variable with this name, if there is one."""
        if self._is_index_stale and self._control is not None:
            for name in self._control._native.integer_variables():
                if self._indexes.setdefault(name, len(self._variables)) == len(self._variables):
                    self._variables.append(name)
            self._is_index_stale = False
        return self._indexes.get(symbol)

    def get_symbol(self, index: int) -> Symbol:
        """The name of the variable with an index that `lookup_symbol` gave."""
        return self._variables[index]

    def has_value(self, thread_id: int, index: int) -> bool:
        """Whether the latest model gives the variable a value."""
        return self._variables[index] in self._values()

    def get_value(self, thread_id: int, index: int) -> int:
        """The variable's value in the latest model."""
        if not self.has_value(thread_id, index):
            raise RuntimeError(f"{self._variables[index]} has no value in this model")
        return self._values()[self._variables[index]]


def run(name: str, theory: type[IntegerTheory]) -> int:
    """The command under another name, with the theory's kind of model."""
    application = Application()
    application.program_name, application.version = name, ".".join(map(str, theory._version))
    script.register_script("python", script._Python({"__name__": "__main__"}))
    return clingo_main(application, [f"--integers={theory._kind}", *sys.argv[1:]])
