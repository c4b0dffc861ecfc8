"""One search, from its first model to its result, with the caller's callbacks."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from threading import RLock

from . import _native
from ._model import Found, Model
from ._propagation import Propagation
from .solving import SolveResult


class Search:
    def __init__(
        self,
        native: _native.Control,
        assumptions: list[int] | None,
        pauses: bool,
        on_end: Callable[[], None],
        on_model: Callable[[Model], bool | None] | None,
        on_last: Callable[[Model], None] | None,
        on_core: Callable[[list[int]], None] | None,
        on_finish: Callable[[SolveResult], None] | None,
        on_unsat: Callable[[list[int]], None] | None,
        propagation: Propagation | None,
    ) -> None:
        self.native, self.assumptions, self.pauses = native, assumptions, pauses
        self.on_end, self.on_model, self.on_last = on_end, on_model, on_last
        self.on_core, self.on_finish, self.on_unsat = on_core, on_finish, on_unsat
        self.propagation = propagation
        # Called whenever the command's printers have been told of a model, or of the search's end.
        self.on_printable: Callable[[Model], None] | None = None
        # Whether the command prints the models.
        self.is_printed = False
        self.last: Model | None = None
        self.result: SolveResult | None = None
        self.core: list[int] = []
        self.is_running = self.is_interrupted = False
        # Keeps a late interrupt from reaching the next search.
        self.guard = RLock()

    def interrupt(self) -> bool:
        """False if the search has ended."""
        with self.guard:
            if self.result is None:
                self.is_interrupted = True
                self.native.set_cancelled(True)
            return self.result is None

    def run(self) -> None:
        """Searches up to the next pause or the end. An exception ends the search too."""
        self.is_running = True
        try:
            has_ended = self._advance()
        except BaseException:
            # A propagator's `undo` may fail on what its first failure has left.
            with suppress(Exception):
                self._end()
            raise
        finally:
            self.is_running = False
        if has_ended:
            self.finish()

    def _advance(self) -> bool:
        if self.result is not None:
            return False
        if self.assumptions is not None:
            assumptions, self.assumptions = self.assumptions, None
            wants_bounds = self.on_unsat is not None
            self.is_printed = self.native.begin(assumptions, self.propagation, wants_bounds)
        callbacks = self.on_model, self.on_unsat, self.on_printable
        is_wanted = self.pauses or any(callback is not None for callback in callbacks)
        while not self.is_interrupted and (answer := self.native.advance(is_wanted, self.on_unsat)):
            self.last = model = Model(Found(self.native, answer, []))
            verdict = None if self.on_model is None else self.on_model(model)
            if self.is_printed:
                self.native.announce(model._rep.extension)
            if self.on_printable is not None:
                self.on_printable(model)
            if verdict is not None and not verdict:
                break
            if self.pauses:
                return False
        return True

    def _end(self) -> SolveResult:
        exhausted = stopped = False
        try:
            last, exhausted, stopped, self.core = self.native.end()
            extension = [] if self.last is None else self.last._rep.extension
            self.last = None if last is None else Model(Found(self.native, last, extension))
        finally:
            self.on_end()
            with self.guard:
                self.native.set_cancelled(False)
                satisfiable = True if self.last else False if exhausted else None
                interrupted = (stopped or self.is_interrupted) and not exhausted
                result = self.result = SolveResult(satisfiable, exhausted, interrupted)
        return result

    def finish(self) -> None:
        if self.result is not None or self.is_running:
            return
        result = self._end()
        if self.on_printable is not None and self.last is not None:
            self.on_printable(self.last)
        if self.on_finish is not None:
            self.on_finish(result)
        if self.on_last is not None and self.last is not None:
            self.on_last(self.last)
        if self.on_core is not None and result.unsatisfiable:
            self.on_core(self.core)
