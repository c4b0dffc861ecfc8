"""Constraints that are written in Python, and take part in the search.

A propagator speaks in solver literals: numbers whose sign says whether a variable is true. They are
not the program's literals; `PropagateInit.solver_literal` translates those.
"""

from __future__ import annotations

from abc import ABC
from collections.abc import Iterable, Iterator, Sequence

from . import _native
from ._assignment import Assignment, Trail
from .core import OrderedEnum
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import TheoryAtom, step_atoms

__all__ = [
    "Assignment",
    "PropagateControl",
    "PropagateInit",
    "Propagator",
    "PropagatorCheckMode",
    "PropagatorUndoMode",
    "Trail",
]


class PropagatorCheckMode(OrderedEnum):
    """When `Propagator.check` runs: on total assignments, or whenever propagation is done."""

    Off = 0
    Total = 1
    Fixpoint = 2
    Both = 3


class PropagatorUndoMode(OrderedEnum):
    """`Propagator.undo` runs for levels with changes, and under `Always` for those with a check."""

    Default = 0
    Always = 1


class PropagateInit:
    """Prepares a propagator for a search. What is added or set here holds for later ones too.

    A method that returns False has found that there is no answer set.
    """

    def __init__(self, port: _native.Port, native: _native.Control) -> None:
        self._port, self._native, self._assignment = port, native, Assignment(port)

    def solver_literal(self, literal: int) -> int:
        """Translates a program literal or a `condition_id`. Equivalent ones may get the same."""
        return self._port.solver_literal(self._native, literal)

    def add_literal(self, freeze: bool = True) -> int:
        """A new variable. Models that differ only in it count as different."""
        return self._port.add_lasting_literal()

    def freeze_literal(self, literal: int) -> None:
        """Only checks the literal, since no variable is ever removed beside a propagator."""
        self._port.value(literal)

    def add_watch(self, literal: int, thread_id: int | None = None) -> None:
        """Makes the literal a change whenever it becomes true, in one thread or in all."""
        self._port.set_lasting_watch(literal, thread_id, True)

    def remove_watch(self, literal: int, thread_id: int | None = None) -> None:
        """The opposite of `add_watch`."""
        self._port.set_lasting_watch(literal, thread_id, False)

    def add_clause(self, clause: Iterable[int]) -> bool:
        """One of the literals must be true."""
        return self._port.add_lasting_clause(clause)

    def add_weight_constraint(
        self,
        literal: int,
        literals: Iterable[tuple[int, int]],
        bound: int,
        type_: int = 0,
        compare_equal: bool = False,
    ) -> bool:
        """Makes `literal` equivalent to: the weights of the true `literals` reach the bound.

        With a positive `type_` the literal only implies that, and with a negative one it only
        follows from it. `compare_equal` ties `-literal` to exceeding the bound in the same way, so
        with `type_` 0 the literal must be true, and the weights add up to exactly the bound.
        """
        terms = [(one, weight) for one, weight in literals]
        return self._port.add_weight_constraint(literal, terms, bound, type_, bool(compare_equal))

    def add_minimize(self, literal: int, weight: int, priority: int = 0) -> None:
        """Adds the weight to the cost of each model in which the literal is true."""
        self._port.add_cost(literal, weight, priority)

    def propagate(self) -> bool:
        """Assigns what follows from the constraints so far. It calls no propagator."""
        return self._port.propagate_root()

    @property
    def assignment(self) -> Assignment:
        """What is known before the search and its assumptions."""
        return self._assignment

    @property
    def check_mode(self) -> PropagatorCheckMode:
        """When this propagator's `check` runs. It is `Total` at first."""
        return PropagatorCheckMode(self._port.check_mode())

    @check_mode.setter
    def check_mode(self, mode: PropagatorCheckMode) -> None:
        self._port.set_check_mode(PropagatorCheckMode(mode).value)

    @property
    def undo_mode(self) -> PropagatorUndoMode:
        """When this propagator's `undo` runs."""
        return PropagatorUndoMode(self._port.undoes_checks())

    @undo_mode.setter
    def undo_mode(self, mode: PropagatorUndoMode) -> None:
        self._port.set_undoes_checks(PropagatorUndoMode(mode) is PropagatorUndoMode.Always)

    @property
    def number_of_threads(self) -> int:
        """Every `thread_id` of the coming search is below it."""
        return self._port.threads()

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms of the program."""
        return SymbolicAtoms(self._native)

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """The theory atoms that have been made since the last search."""
        return step_atoms(self._native)


class PropagateControl:
    """Acts on one thread's search.

    A method that returns False has made the search go back, so the callback should return at once.
    """

    def __init__(self, port: _native.Port, thread_id: int) -> None:
        self._port, self._thread_id, self._assignment = port, thread_id, Assignment(port)

    def add_clause(self, clause: Iterable[int], tag: bool = False, lock: bool = False) -> bool:
        """One of the literals must be true.

        With `tag`, that holds for this search only. Without `lock` the solver may forget the
        clause, and the propagator must then add it again.
        """
        return self._port.add_clause(clause, False, tag, lock)

    def add_nogood(self, clause: Iterable[int], tag: bool = False, lock: bool = False) -> bool:
        """One of the literals must be false. It is otherwise like `add_clause`."""
        return self._port.add_clause(clause, True, tag, lock)

    def propagate(self) -> bool:
        """Assigns what follows from the clauses so far."""
        return self._port.propagate()

    def add_literal(self) -> int:
        """A new variable for this thread. It ends with the search, and so do its clauses."""
        return self._port.add_literal()

    def add_watch(self, literal: int) -> None:
        """Makes the literal a change whenever it becomes true in this thread."""
        self._port.add_watch(literal)

    def remove_watch(self, literal: int) -> None:
        """The opposite of `add_watch`."""
        self._port.remove_watch(literal)

    def has_watch(self, literal: int) -> bool:
        """Whether this propagator watches the literal in this thread."""
        return self._port.has_watch(literal)

    @property
    def assignment(self) -> Assignment:
        """This thread's."""
        return self._assignment

    @property
    def thread_id(self) -> int:
        """The number of the thread, from 0."""
        return self._thread_id


class Propagator(ABC):
    """The callbacks, of which each is optional. Any object that has some of them will do.

    Several threads may call at once, so keep one state for each `thread_id`.
    """

    def init(self, init: PropagateInit) -> None:
        """Runs before each search."""

    def propagate(self, control: PropagateControl, changes: Sequence[int]) -> None:
        """Gets watched literals that have become true on the current level.

        Those of level 0 come once, also over several searches, and are never undone.
        """

    def undo(self, thread_id: int, assignment: Assignment, changes: Sequence[int]) -> None:
        """Gets the changes of a level that the search has left."""

    def check(self, control: PropagateControl) -> None:
        """Runs as `check_mode` says. A total assignment is a model unless a clause excludes it.

        No thread checks a total assignment between another's check of a model and `on_model`.
        """

    def decide(self, thread_id: int, assignment: Assignment, fallback: int) -> int:
        """Returns the unassigned literal to make true next, or 0 to ask the next propagator."""
        return fallback
