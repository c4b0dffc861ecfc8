"""Models, results, and the handle of a search."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from threading import Thread, current_thread
from typing import TYPE_CHECKING

from . import _native
from ._missing import missing
from .symbol import Symbol

if TYPE_CHECKING:
    from ._search import Search


class ModelType(Enum):
    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


@dataclass(frozen=True)
class SolveResult:
    """`satisfiable` is None if the search was stopped before it knew."""

    satisfiable: bool | None
    exhausted: bool
    interrupted: bool

    @property
    def unsatisfiable(self) -> bool | None:
        return None if self.satisfiable is None else not self.satisfiable

    @property
    def unknown(self) -> bool:
        return self.satisfiable is None

    def __str__(self) -> str:
        return {True: "SAT", False: "UNSAT", None: "UNKNOWN"}[self.satisfiable]


class Model:
    """Read it while the search waits for you, or after it and before the program changes."""

    def __init__(self, native: _native.Control, answer: _native.Answer) -> None:
        self._native, self._answer = native, answer
        self.number = answer.number
        self.cost = answer.costs
        self.priority = answer.priorities
        self.optimality_proven = answer.optimality_proven
        self.thread_id = answer.thread
        self.type = ModelType(answer.kind)

    def symbols(
        self,
        atoms: bool = False,
        terms: bool = False,
        shown: bool = False,
        theory: bool = False,
        complement: bool = False,
    ) -> list[Symbol]:
        kinds = [bool(atoms), bool(terms), bool(shown), bool(complement)]
        return self._native.symbols(self._answer, kinds)

    def contains(self, atom: Symbol) -> bool:
        entry = self._native.lookup(atom)
        return entry is not None and self.is_true(entry[1])

    def is_true(self, literal: int) -> bool:
        return self._native.is_true(self._answer, literal)

    def is_consequence(self, literal: int) -> bool | None:
        return self._native.is_consequence(self._answer, literal)

    def __str__(self) -> str:
        return " ".join(map(str, self.symbols(shown=True)))

    context = missing("`Model.context`, which adds clauses during a search")
    extend = missing("`Model.extend`")


class SolveHandle:
    """A search that pauses at each model, runs in the background, or both."""

    def __init__(self, search: Search, is_async: bool) -> None:
        self._search, self._is_async = search, is_async
        self._thread: Thread | None = None
        self._error: BaseException | None = None
        # Whether the search stands at a model that the caller has been told of.
        self._is_seen = True
        self._is_due = False
        self.resume()

    def _run(self) -> None:
        try:
            self._search.run()
        except BaseException as error:  # noqa: BLE001
            self._error = error

    def resume(self) -> None:
        """Lets the search go on to its next model."""
        if self._is_seen and self._search.result is None:
            self._is_seen = False
            if self._is_async:
                self._search.is_running = True
                self._thread = Thread(target=self._run, daemon=True)
                self._thread.start()
            else:
                self._is_due = True

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the next model or the result is ready within `timeout` seconds."""
        if self._is_due:
            self._is_due = False
            self._search.run()
        if self._thread is not None:
            self._thread.join(None if timeout is None or timeout < 0 else timeout)
            if self._thread.is_alive():
                return False
        self._is_seen = True
        return True

    def _settle(self) -> None:
        self.wait()
        error, self._error = self._error, None
        if error is not None:
            raise error

    def model(self) -> Model | None:
        """The model at which the search pauses, or None at its end."""
        self._settle()
        return self._search.last if self._search.result is None else None

    def get(self) -> SolveResult:
        """The result, or while the search pauses at a model, the result so far."""
        self._settle()
        return self._search.result or SolveResult(True, exhausted=False, interrupted=False)

    def core(self) -> list[int]:
        """After an unsatisfiable search, assumptions that cannot all hold."""
        self._settle()
        return self._search.core

    def last(self) -> Model | None:
        """The last model of a search that has ended."""
        self._settle()
        return None if self._search.result is None else self._search.last

    def cancel(self) -> None:
        """Stops the search, and waits for that."""
        self._search.interrupt()
        if self._thread is not current_thread():
            self._is_due = False
            self._settle()
            self._search.finish()

    def __iter__(self) -> Iterator[Model]:
        while True:
            self.resume()
            if (model := self.model()) is None:
                return
            yield model

    def __enter__(self) -> SolveHandle:  # noqa: PYI034
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()
