"""A program that is ground and solved step by step."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from os import PathLike
from threading import RLock
from typing import Any, Literal, overload

from . import _native
from ._missing import missing, unsupported
from ._search import Search
from .backend import Backend
from .configuration import Configuration
from .core import Logger, MessageCode, TruthValue
from .findings import Findings
from .solving import Model, SolveHandle, SolveResult
from .symbol import Function, Symbol
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import TheoryAtom, step_atoms

_CODES = {
    "operation-undefined": MessageCode.OperationUndefined,
    "atom-undefined": MessageCode.AtomUndefined,
    "file-included": MessageCode.FileIncluded,
    "global-variable": MessageCode.GlobalVariable,
}

_Assumptions = Iterable[tuple[Symbol, bool] | int]


def _clocks() -> tuple[float, float]:
    return time.perf_counter(), time.process_time()


def _call(context: object, name: str, arguments: list[Symbol]) -> Iterable[Symbol]:
    values = getattr(context, name)(*arguments)
    is_several = isinstance(values, Iterable) and not isinstance(values, str)
    return values if is_several else [values]


class Control:
    """Takes clingo's flags. Warnings go to `logger`, or else to standard error."""

    def __init__(
        self, arguments: Sequence[str] = (), logger: Logger | None = None, message_limit: int = 20
    ) -> None:
        self._attach(_native.Control(list(arguments)), logger, message_limit)

    def _attach(self, native: _native.Control, logger: Logger | None, message_limit: int) -> None:
        self._native, self._logger, self._messages_left = native, logger, message_limit
        self._search: Search | None = None
        self._is_interrupted = False
        # Gives an interrupt to exactly one search. Reentrant, for signal handlers.
        self._interrupt_lock = RLock()
        # When the Control was made, and when its last two searches ended.
        self._start = self._step_start = self._step_end = _clocks()

    def _log(self, code: MessageCode, message: str) -> None:
        self._messages_left -= 1
        if self._messages_left >= 0 and self._logger is not None:
            self._logger(code, message)
        elif self._messages_left >= 0:
            print(message, file=sys.stderr)

    def _close_search(self) -> None:
        """A paused search ends when the program is next used."""
        if self._search is not None:
            if self._search.is_running:
                raise RuntimeError("the Control is busy searching")
            self._search.finish()

    @contextmanager
    def _logged(self) -> Iterator[None]:
        self._close_search()
        try:
            yield
        except RuntimeError as error:
            if self._logger is not None:
                self._logger(MessageCode.RuntimeError, str(error))
            raise
        finally:
            for kind, message in self._native.take_warnings():
                self._log(_CODES.get(kind, MessageCode.Other), message)

    @overload
    def add(self, program: str) -> None: ...

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...

    def add(self, *given: Any, **named: Any) -> None:
        """Adds source to the part `base`, or to the part with this name and these parameters."""
        defaults = ("base", ()) if len(given) + len(named) == 1 else ()
        self._add(*defaults, *given, **named)

    def _add(self, name: str, parameters: Sequence[str], program: str) -> None:
        with self._logged():
            self._native.add(name, list(parameters), program)

    def load(self, path: str | PathLike[str]) -> None:
        with self._logged():
            self._native.load(path)

    def ground(
        self, parts: Iterable[tuple[str, Sequence[Symbol]]] = (("base", ()),), context: Any = None
    ) -> None:
        """`@f(...)` calls `context.f`, which returns a symbol or several."""
        symbols = [Function(name, arguments) for name, arguments in parts]
        with self._logged():
            self._native.ground(symbols, None if context is None else partial(_call, context))

    def _literal(self, assumption: tuple[Symbol, bool] | int) -> int:
        if isinstance(assumption, int):
            return assumption
        symbol, value = assumption
        literal = self._native.literal_of(symbol)
        return literal if value else -literal

    @overload
    def solve(
        self, assumptions: _Assumptions = (), *, yield_: Literal[True], **others: Any
    ) -> SolveHandle: ...

    @overload
    def solve(
        self, assumptions: _Assumptions = (), *, async_: Literal[True], **others: Any
    ) -> SolveHandle: ...

    @overload
    def solve(
        self,
        assumptions: _Assumptions = (),
        on_model: Callable[[Model], bool | None] | None = None,
        *,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[list[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
    ) -> SolveResult: ...

    def solve(  # type: ignore[misc]
        self,
        assumptions: _Assumptions = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: None = None,
        on_statistics: None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[list[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
    ) -> SolveResult | SolveHandle:
        """Searches, until `on_model` returns False. With `yield_` or `async_` it gives a handle."""
        if on_unsat is not None or on_statistics is not None:
            unsupported("`on_unsat` and `on_statistics`")
        self._close_search()
        literals = [self._literal(assumption) for assumption in assumptions]
        search = Search(
            self._native, literals, yield_, self._end_step, on_model, on_last, on_core, on_finish
        )
        with self._interrupt_lock:
            self._search = search
            if self._is_interrupted:
                self._is_interrupted = False
                search.interrupt()
        handle = SolveHandle(search, async_)
        return handle if yield_ or async_ else handle.get()

    def _end_step(self) -> None:
        self._step_start, self._step_end = self._step_end, _clocks()

    def interrupt(self) -> None:
        """From any thread, stops the current search, or else the next."""
        with self._interrupt_lock:
            if self._search is None or not self._search.interrupt():
                self._is_interrupted = True

    def _assign(self, external: Symbol | int, value: TruthValue) -> None:
        self._close_search()
        literal = self._literal(external if isinstance(external, int) else (external, True))
        self._native.assign_external(literal, value.value)

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        """None leaves the value to the search. An atom that is not external is left alone."""
        value = TruthValue.True_ if truth else TruthValue.False_
        self._assign(external, TruthValue.Free if truth is None else value)

    def release_external(self, external: Symbol | int) -> None:
        self._assign(external, TruthValue.Release)

    def cleanup(self) -> None:
        """Forgets released externals, and other atoms that have no rule."""
        self._close_search()
        self._native.cleanup()

    def get_const(self, name: str) -> Symbol | None:
        return self._native.constant(name)

    def backend(self) -> Backend:
        self._close_search()
        return Backend(self._native)

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return SymbolicAtoms(self._native)

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """The theory atoms that have been made since the last search."""
        return step_atoms(self._native)

    @property
    def configuration(self) -> Configuration:
        return Configuration(self._native)

    @property
    def statistics(self) -> dict[str, Any]:
        """Those of the last search, under clingo's keys. With `--stats`, `accu` has the sums."""
        step, whole = (
            [end - start for start, end in zip(since, self._step_end, strict=True)]
            for since in (self._step_start, self._start)
        )
        return {**self._native.statistics(step, whole), "user_step": {}, "user_accu": {}}

    def analyze(self) -> Findings:
        """What `founded analyze` says of the part `base`."""
        self._close_search()
        return Findings(*self._native.analyze())

    def check(self, candidate: Iterable[Symbol]) -> Findings:
        """What `founded check` says of these atoms and the part `base`."""
        self._close_search()
        return Findings(*self._native.check(" ".join(map(str, candidate))))

    def explain(self, atom: Symbol | None = None) -> Findings:
        """Why the atom is or is not in the first answer set, or else why there is none."""
        self._close_search()
        return Findings(*self._native.explain(None if atom is None else str(atom)))

    register_propagator = missing("propagators")
    register_observer = missing("observers")
    load_aspif = missing("`Control.load_aspif`; `load` reads one aspif file")
    is_conflicting = missing("`Control.is_conflicting`")
    enable_cleanup = missing("`Control.enable_cleanup`")
    enable_enumeration_assumption = missing("`Control.enable_enumeration_assumption`")
    remove_minimize = missing("`Control.remove_minimize`")
    replace_project = add_project = missing("`Control.replace_project` and `add_project`")
