"""Adds ground statements without the grounder."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum

from . import _native
from ._missing import missing
from .core import TruthValue
from .symbol import Symbol


class HeuristicType(Enum):
    Level = 0
    Sign = 1
    Factor = 2
    Init = 3
    True_ = 4
    False_ = 5


class Backend:
    """Use it in a `with` statement. Atoms are positive numbers, and `-atom` is `not atom`."""

    def __init__(self, native: _native.Control) -> None:
        self._native = native

    def __enter__(self) -> Backend:  # noqa: PYI034
        return self

    def __exit__(self, *_: object) -> None:
        self._native.close_backend()

    def add_atom(self, symbol: Symbol | None = None) -> int:
        """The symbol's atom, which is new if grounding has not made it, or a hidden atom."""
        return self._native.add_atom(symbol)

    def add_rule(self, head: Iterable[int], body: Iterable[int] = (), choice: bool = False) -> None:
        self._native.add_rule(list(head), bool(choice), list(body), None)

    def add_weight_rule(
        self, head: Iterable[int], lower: int, body: Iterable[tuple[int, int]], choice: bool = False
    ) -> None:
        """The body holds if the weights of its true literals add up to at least `lower`."""
        terms = list(body)
        literals, weights = [term[0] for term in terms], [term[1] for term in terms]
        self._native.add_rule(list(head), bool(choice), literals, (lower, weights))

    def add_minimize(self, priority: int, literals: Iterable[tuple[int, int]]) -> None:
        self._native.add_minimize(priority, [(literal, weight) for literal, weight in literals])

    def add_external(self, atom: int, value: TruthValue = TruthValue.False_) -> None:
        self._native.add_external(atom, value.value)

    def add_project(self, atoms: Iterable[int]) -> None:
        self._native.add_project(list(atoms))

    def add_assume(self, literals: Iterable[int]) -> None:
        """They hold for the next search."""
        self._native.add_assume(list(literals))

    def add_heuristic(
        self, atom: int, type_: HeuristicType, bias: int, priority: int, condition: Iterable[int]
    ) -> None:
        self._native.add_heuristic(atom, type_.value, bias, priority, list(condition))

    def add_acyc_edge(self, node_u: int, node_v: int, condition: Iterable[int]) -> None:
        self._native.add_edge(node_u, node_v, list(condition))

    add_theory_atom = add_theory_atom_with_guard = add_theory_element = missing("theory atoms")
    add_theory_term_number = add_theory_term_string = missing("theory atoms")
    add_theory_term_function = add_theory_term_sequence = missing("theory atoms")
    add_theory_term_symbol = missing("theory atoms")
