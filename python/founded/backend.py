"""Adds ground statements without the grounder."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from . import _native
from .core import OrderedEnum, TruthValue
from .observer import Observer
from .symbol import Symbol

__all__ = ["Backend", "HeuristicType", "Observer", "TheorySequenceType"]


class HeuristicType(OrderedEnum):
    """The modifiers of `#heuristic`."""

    Level = 0
    Sign = 1
    Factor = 2
    Init = 3
    True_ = 4
    False_ = 5


class TheorySequenceType(OrderedEnum):
    """The brackets of a sequence: `()`, `[]` or `{}`."""

    Tuple = 0
    List = 2
    Set = 1


class Backend:
    """Use it in a `with` statement. Atoms are positive numbers, and `-atom` is `not atom`."""

    def __init__(self, native: _native.Control, on_change: Callable[[], None]) -> None:
        self._native, self._changed = native, on_change

    def __enter__(self) -> Backend:  # noqa: PYI034
        self._changed()
        return self

    def __exit__(self, *_: object) -> None:
        self._native.close_backend()
        self._changed()

    def add_atom(self, symbol: Symbol | None = None) -> int:
        """The symbol's atom, which is new if grounding has not made it, or a hidden atom."""
        return self._native.add_atom(symbol)

    def add_rule(self, head: Iterable[int], body: Iterable[int] = (), choice: bool = False) -> None:
        """The head is a disjunction or a choice, and the body a conjunction."""
        self._native.add_rule(list(head), bool(choice), list(body), None)
        self._changed()

    def add_weight_rule(
        self, head: Iterable[int], lower: int, body: Iterable[tuple[int, int]], choice: bool = False
    ) -> None:
        """The body holds if the weights of its true literals add up to at least `lower`."""
        terms = list(body)
        literals, weights = [term[0] for term in terms], [term[1] for term in terms]
        self._native.add_rule(list(head), bool(choice), literals, (lower, weights))
        self._changed()

    def add_minimize(self, priority: int, literals: Iterable[tuple[int, int]]) -> None:
        """Each true literal costs its weight at this priority."""
        self._native.add_minimize(priority, [(literal, weight) for literal, weight in literals])
        self._changed()

    def add_external(self, atom: int, value: TruthValue = TruthValue.False_) -> None:
        """Makes the atom external, or gives an external a value."""
        self._native.add_external(atom, value.value)
        self._changed()

    def add_project(self, atoms: Iterable[int]) -> None:
        """Adds atoms to those that `--project` tells answer sets apart by."""
        self._native.add_project(list(atoms))
        self._changed()

    def add_assume(self, literals: Iterable[int]) -> None:
        """They hold for the next search."""
        self._native.add_assume(list(literals))
        self._changed()

    def add_heuristic(
        self, atom: int, type_: HeuristicType, bias: int, priority: int, condition: Iterable[int]
    ) -> None:
        """A ground `#heuristic` directive."""
        self._native.add_heuristic(atom, type_.value, bias, priority, list(condition))
        self._changed()

    def add_acyc_edge(self, node_u: int, node_v: int, condition: Iterable[int]) -> None:
        """The edges whose conditions hold must not form a cycle."""
        self._native.add_edge(node_u, node_v, list(condition))
        self._changed()

    def add_theory_term_number(self, number: int) -> int:
        """Like the other theory terms, it is returned as an id. Equal terms have equal ids."""
        return self._native.add_theory_number(number)

    def add_theory_term_string(self, string: str) -> int:
        """A term that is spelt so. The text gets no quotes."""
        return self._native.add_theory_name(string)

    def add_theory_term_symbol(self, symbol: Symbol) -> int:
        """The term that grounding makes of the symbol."""
        return self._native.add_theory_symbol(symbol)

    def add_theory_term_function(self, name: str, arguments: Iterable[int]) -> int:
        """A function or an operator on the terms with these ids."""
        return self._native.add_theory_function(name, list(arguments))

    def add_theory_term_sequence(
        self, sequence_type: TheorySequenceType, arguments: Iterable[int]
    ) -> int:
        """A tuple, set or list of the terms with these ids."""
        return self._native.add_theory_sequence(sequence_type.value, list(arguments))

    def add_theory_element(self, terms: Iterable[int], condition: Iterable[int]) -> int:
        """The id of the element with these terms under these literals."""
        return self._native.add_theory_element(list(terms), list(condition))

    def add_theory_atom(
        self, term_id: int, elements: Iterable[int], atom_id_or_zero: int | None = None
    ) -> int:
        """Returns its program atom: that of an equal atom of this step, the given one or a new one.

        With 0 it is a directive. Unless a rule derives the program atom, that is free.
        """
        return self._native.add_theory_atom(term_id, list(elements), None, atom_id_or_zero)

    def add_theory_atom_with_guard(
        self,
        term_id: int,
        elements: Iterable[int],
        operator: str,
        right_hand_side_id: int,
        atom_id_or_zero: int | None = None,
    ) -> int:
        """Like `add_theory_atom`, with an operator and a term after the elements."""
        guard = operator, right_hand_side_id
        return self._native.add_theory_atom(term_id, list(elements), guard, atom_id_or_zero)
