"""A program that is ground and solved step by step."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from functools import partial
from os import PathLike
from threading import RLock
from typing import Any, Literal, overload

from . import _native
from ._messages import Messages
from ._observation import Observation
from ._propagation import Propagation
from ._scripts import SCRIPTS, call_context
from ._search import Search
from .backend import Backend
from .configuration import Configuration
from .core import Logger, TruthValue
from .findings import Findings
from .observer import Observer
from .propagator import Propagator
from .solving import Model, SolveHandle, SolveResult
from .statistics import StatisticsMap, _plain
from .symbol import Function, Symbol
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import TheoryAtom, step_atoms

__all__ = ["BackendType", "Control"]

_Assumptions = Iterable[tuple[Symbol, bool] | int]


def _clocks() -> tuple[float, float]:
    return time.perf_counter(), time.process_time()


class BackendType(IntEnum):
    """The formats that `Control.register_backend` writes."""

    Reify = 0
    Aspif = 4
    Smodels = 5


class Control:
    """Takes clingo's flags. Warnings go to `logger`, or else to standard error."""

    def __init__(
        self, arguments: Sequence[str] = (), logger: Logger | None = None, message_limit: int = 20
    ) -> None:
        self._attach(_native.Control(list(arguments)), logger, message_limit)

    @classmethod
    def _around(cls, native: _native.Control, logger: Logger | None, message_limit: int) -> Control:
        control = cls.__new__(cls)
        control._attach(native, logger, message_limit)
        return control

    def _attach(self, native: _native.Control, logger: Logger | None, message_limit: int) -> None:
        self._native, self._messages = native, Messages(logger, message_limit)
        self._observation = Observation(native)
        # The `@` functions of the latest grounding, which the analyses may call too.
        self._functions: Callable[[str, list[Symbol]], Iterable[Symbol] | None] = SCRIPTS.call
        self._print_model: Callable[[Model, Callable[[], None]], None] | None = None
        self._cleans_up = self._guards_enumeration = True
        self._user_step, self._user_accu = StatisticsMap(), StatisticsMap()
        self._propagators: list[Propagator] = []
        self._search: Search | None = None
        self._is_interrupted = False
        # Gives an interrupt to exactly one search. Reentrant, for signal handlers.
        self._interrupt_lock = RLock()
        # When the Control was made, and when its last two searches ended.
        self._start = self._step_start = self._step_end = _clocks()

    def _close_search(self) -> None:
        """A paused search ends when the program is next used."""
        if self._search is not None:
            if self._search.is_running:
                raise RuntimeError("the Control is busy searching")
            self._search.finish()

    @contextmanager
    def _logged(self, summary: str = "parsing failed") -> Iterator[None]:
        """For work that changes the program. Scripts that it has read run afterwards."""
        self._close_search()
        with self._messages.reporting(summary):
            try:
                yield
            finally:
                self._messages.pass_on(self._native.take_warnings())
        for script in self._native.take_scripts():
            SCRIPTS.run(*script)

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
        self._observation.catch_up(only_if_new=True)

    def load(self, path: str | PathLike[str]) -> None:
        """Reads a file of source, aspif or smodels. `-` is standard input."""
        with self._logged():
            self._native.load(path)
        self._observation.catch_up(only_if_new=True)

    def load_aspif(self, files: Sequence[str | PathLike[str]]) -> None:
        """Reads one ground program from the files in turn. Later source can use its atoms."""
        from pathlib import Path

        try:
            pieces = [Path(file).read_bytes().rstrip() for file in files]
        except OSError as error:
            raise RuntimeError(f"cannot read {error.filename}: {error.strerror}") from None
        if pieces:
            # Each file may end with the 0 that ends the step.
            pieces[:-1] = [re.sub(rb"(^|\r?\n)0$", b"", piece) for piece in pieces[:-1]]
            with self._logged():
                self._native.add_aspif(str(files[0]), b"\n".join(filter(None, pieces)) + b"\n")
        self._observation.catch_up()

    def ground(
        self, parts: Iterable[tuple[str, Sequence[Symbol]]] = (("base", ()),), context: Any = None
    ) -> None:
        """Grounds the parts, each a name with values for its parameters.

        `@f(...)` calls `context.f`, or else a script's `f`, which returns a symbol or several.
        """
        symbols = [Function(name, arguments) for name, arguments in parts]
        self._functions = SCRIPTS.call if context is None else partial(call_context, context)
        with self._logged("grounding stopped because of errors"):
            self._observation.begin_step()
            self._native.ground(symbols, self._functions)
        self._observation.catch_up()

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
        on_unsat: Callable[[list[int]], None] | None = None,
        *,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[list[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
    ) -> SolveResult: ...

    def solve(  # type: ignore[misc]
        self,
        assumptions: _Assumptions = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Callable[[list[int]], None] | None = None,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[list[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
    ) -> SolveResult | SolveHandle:
        """Searches, until `on_model` returns False. With `yield_` or `async_` it gives a handle.

        `on_unsat` gets each better lower bound on the costs.
        """
        self._close_search()
        literals = [self._literal(assumption) for assumption in assumptions]
        self._observation.end_step(literals)
        on_finish = partial(self._finish, on_statistics, on_finish)
        search = Search(
            self._native,
            literals,
            yield_,
            self._end_step,
            on_model,
            on_last,
            on_core,
            on_finish,
            on_unsat,
            Propagation(self._native, self._propagators) if self._propagators else None,
        )
        search.on_printable = None if self._print_model is None else self._print
        with self._interrupt_lock:
            self._search = search
            if self._is_interrupted:
                self._is_interrupted = False
                search.interrupt()
        handle = SolveHandle(search, async_)
        return handle if yield_ or async_ else handle.get()

    def _finish(
        self,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None,
        on_finish: Callable[[SolveResult], None] | None,
        result: SolveResult,
    ) -> None:
        if on_statistics is not None:
            on_statistics(self._user_step, self._user_accu)
        if on_finish is not None:
            on_finish(result)

    def _print(self, model: Model) -> None:
        """Lets the application print the model, if the command would print it now."""
        printout = self._native.take_printout()
        if printout is not None and self._print_model is not None:
            heading, atoms, ending = printout
            sys.stdout.write(heading)
            self._print_model(model, partial(print, atoms, end=""))
            print(ending, end="", flush=True)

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
        self._observation.catch_up()

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        """None leaves the value to the search. An atom that is not external is left alone."""
        value = TruthValue.True_ if truth else TruthValue.False_
        self._assign(external, TruthValue.Free if truth is None else value)

    def release_external(self, external: Symbol | int) -> None:
        """Makes the external false for good."""
        self._assign(external, TruthValue.Release)

    def add_project(self, atoms: Iterable[Symbol | int]) -> None:
        """Adds atoms to those that `--project` tells answer sets apart by."""
        self._close_search()
        known = self.symbolic_atoms
        found = (atom if isinstance(atom, int) else known[atom] for atom in atoms)
        self._native.add_project(
            [atom if isinstance(atom, int) else atom.literal for atom in found if atom is not None]
        )
        self._observation.catch_up()

    def replace_project(self, atoms: Iterable[Symbol | int]) -> None:
        """Projects on these atoms alone."""
        self._close_search()
        self._native.empty_projection()
        self.add_project(atoms)

    def remove_project(self) -> None:
        """Projects on no atoms."""
        self.replace_project([])

    def remove_minimize(self) -> None:
        """Drops the whole objective so far."""
        self._close_search()
        self._native.remove_objective()

    def register_propagator(self, propagator: Propagator) -> None:
        """It takes part in every search from now on, after those that were registered before."""
        self._close_search()
        self._native.expect_propagators()
        self._propagators.append(propagator)

    def register_observer(self, observer: Observer, replace: bool = False) -> None:
        """It is told of each ground statement from now on. With `replace`, nothing is solved."""
        self._close_search()
        self._observation.add(observer)
        if replace:
            self._native.replace_solver()

    def register_backend(
        self,
        type: BackendType,
        file: str | PathLike[str],
        replace: bool = False,
        reify_sccs: bool = False,
        reify_steps: bool = False,
    ) -> None:
        """Each solve call first writes its step to the file. With `replace`, nothing is solved."""
        self._close_search()
        self._native.write_steps_to(file, BackendType(type).name, reify_sccs, reify_steps)
        self._observation.add(None)
        if replace:
            self._native.replace_solver()

    def cleanup(self) -> None:
        """Forgets released externals, and other atoms that have no rule."""
        self._close_search()
        self._native.cleanup()

    def get_const(self, name: str) -> Symbol | None:
        """The value that `#const` or `-c` gives the name."""
        return self._native.constant(name)

    def backend(self) -> Backend:
        """For adding ground statements."""
        self._close_search()
        return Backend(self._native, self._observation.catch_up)

    @property
    def is_conflicting(self) -> bool:
        """Whether grounding or a search has shown that no later call can find an answer set."""
        return self._native.is_conflicting()

    @property
    def enable_cleanup(self) -> bool:
        """Kept and read back. Each grounding begins with what `cleanup` does."""
        return self._cleans_up

    @enable_cleanup.setter
    def enable_cleanup(self, value: bool) -> None:
        self._cleans_up = bool(value)

    @property
    def enable_enumeration_assumption(self) -> bool:
        """Kept and read back. An enumeration never excludes answer sets from later calls."""
        return self._guards_enumeration

    @enable_enumeration_assumption.setter
    def enable_enumeration_assumption(self, value: bool) -> None:
        self._guards_enumeration = bool(value)

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms that have been ground."""
        return SymbolicAtoms(self._native)

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """The theory atoms that have been made since the last search."""
        return step_atoms(self._native)

    @property
    def configuration(self) -> Configuration:
        """The settings, as clingo's tree of keys."""
        return Configuration(self._native)

    @property
    def statistics(self) -> dict[str, Any]:
        """Those of the last search, under clingo's keys. With `--stats`, `accu` has the sums."""
        step, whole = (
            [end - start for start, end in zip(since, self._step_end, strict=True)]
            for since in (self._step_start, self._start)
        )
        own = {"user_step": _plain(self._user_step), "user_accu": _plain(self._user_accu)}
        return {**self._native.statistics(step, whole), **own}

    def analyze(self) -> Findings:
        """What `founded analyze` says of the part `base`."""
        self._close_search()
        return Findings(*self._native.analyze(self._functions))

    def check(self, candidate: Iterable[Symbol]) -> Findings:
        """What `founded check` says of these atoms and the part `base`."""
        self._close_search()
        return Findings(*self._native.check(" ".join(map(str, candidate)), self._functions))

    def explain(self, atom: Symbol | None = None) -> Findings:
        """Why the atom is or is not in the first answer set, or else why there is none."""
        self._close_search()
        text = None if atom is None else str(atom)
        return Findings(*self._native.explain(text, self._functions))
