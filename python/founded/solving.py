"""Models, results, and the handle of a search."""

from __future__ import annotations

from collections.abc import Iterator
from threading import Thread, current_thread
from typing import TYPE_CHECKING

from ._model import Model, ModelType, SolveControl

if TYPE_CHECKING:
    from ._search import Search

__all__ = ["Model", "ModelType", "SolveControl", "SolveHandle", "SolveResult"]


class SolveResult:
    """How a search has ended."""

    def __init__(self, satisfiable: bool | None, exhausted: bool, interrupted: bool) -> None:
        self._rep = satisfiable, exhausted, interrupted

    @property
    def satisfiable(self) -> bool | None:
        """Whether there is a model, or None if the search was stopped before it knew."""
        return self._rep[0]

    @property
    def unsatisfiable(self) -> bool | None:
        """The opposite of `satisfiable`, or None."""
        return None if self.satisfiable is None else not self.satisfiable

    @property
    def unknown(self) -> bool:
        """Whether `satisfiable` is None."""
        return self.satisfiable is None

    @property
    def exhausted(self) -> bool:
        """Whether it is known that there is no further model."""
        return self._rep[1]

    @property
    def interrupted(self) -> bool:
        """Whether it was stopped from outside."""
        return self._rep[2]

    def __eq__(self, other: object) -> bool:
        return self._rep == other._rep if isinstance(other, SolveResult) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._rep)

    def __str__(self) -> str:
        return {True: "SAT", False: "UNSAT", None: "UNKNOWN"}[self.satisfiable]

    def __repr__(self) -> str:
        return "SolveResult(satisfiable={}, exhausted={}, interrupted={})".format(*self._rep)


def _as_runtime_error(error: BaseException) -> BaseException:
    """A copy that is also a RuntimeError, which is what clingo raises for a background search."""
    kind = type(error)
    if not issubclass(kind, Exception) or issubclass(kind, RuntimeError):
        return error
    try:
        both = type(kind.__name__, (kind, RuntimeError), {"__module__": kind.__module__})
        copy: BaseException = both(*error.args)
    except Exception:  # noqa: BLE001
        return error
    copy.args, copy.__cause__ = error.args, error
    vars(copy).update(vars(error))
    return copy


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
            self._error = _as_runtime_error(error)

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
