"""The observers of one Control, and the steps as they see them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _native
from ._hooks import own_method
from .observer import Observer

# The native side refers to these by their places.
METHODS = (
    "rule",
    "weight_rule",
    "minimize",
    "project",
    "output_atom",
    "output_term",
    "external",
    "assume",
    "heuristic",
    "acyc_edge",
    "theory_term_number",
    "theory_term_string",
    "theory_term_compound",
    "theory_element",
    "theory_atom",
    "theory_atom_with_guard",
)


class Observation:
    def __init__(self, native: _native.Control) -> None:
        self._native = native
        self._observers: list[object] = []
        # How many of them have been told of the program's start, and of this step's.
        self._initialised = self._in_step = 0
        self._listeners: list[list[Callable[..., Any]]] = [[] for _ in METHODS]
        self.is_active = False

    def add(self, observer: object | None) -> None:
        """It hears of the statements from now on. None stands for a file."""
        if not self.is_active:
            self._native.observe([], None)
            self.is_active = True
        if observer is not None:
            self._observers.append(observer)
            for name, listeners in zip(METHODS, self._listeners, strict=True):
                listeners.extend(filter(None, [own_method(observer, Observer, name)]))

    def _tell(self, first: int, name: str, *arguments: object) -> None:
        for observer in self._observers[first:]:
            if (method := own_method(observer, Observer, name)) is not None:
                method(*arguments)

    def begin_step(self) -> None:
        if self._in_step < len(self._observers):
            initialised, in_step = self._initialised, self._in_step
            self._initialised = self._in_step = len(self._observers)
            self._tell(initialised, "init_program", True)
            self._tell(in_step, "begin_step")

    def catch_up(self, only_if_new: bool = False) -> None:
        """Reading source adds no ground statement, and then begins no step."""
        if self.is_active and not (only_if_new and not self._native.has_unobserved()):
            self.begin_step()
            self._native.observe(self._listeners, None)

    def end_step(self, assumptions: list[int]) -> None:
        if self.is_active:
            self.begin_step()
            self._native.observe(self._listeners, assumptions)
            self._in_step = 0
            self._tell(0, "end_step")
