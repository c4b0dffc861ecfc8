"""The propagators of one search, as the native module wants them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from . import _native
from .propagator import Assignment, PropagateControl, PropagateInit, Propagator


class Callbacks(NamedTuple):
    init: Callable[..., Any] | None
    propagate: Callable[..., Any] | None
    undo: Callable[..., Any] | None
    check: Callable[..., Any] | None
    decide: Callable[..., Any] | None


class Arguments(NamedTuple):
    port: _native.Port
    init: PropagateInit
    control: PropagateControl
    assignment: Assignment


def _own_method(propagator: object, name: str) -> Callable[..., Any] | None:
    """None if it lacks the method or has only the base class's, which need not be called."""
    method = getattr(propagator, name, None)
    return None if getattr(method, "__func__", None) is getattr(Propagator, name) else method


class Propagation:
    def __init__(self, native: _native.Control, propagators: Iterable[object]) -> None:
        self._native = native
        self.callbacks = [
            Callbacks(*(_own_method(propagator, name) for name in Callbacks._fields))
            for propagator in propagators
        ]

    def arguments(self, port: _native.Port, thread: int) -> Arguments:
        """What the callbacks of one thread get."""
        init = PropagateInit(port, self._native)
        return Arguments(port, init, PropagateControl(port, thread), Assignment(port))
