"""The interface through which a program watches the ground statements."""

from __future__ import annotations

from abc import ABC
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .backend import HeuristicType
    from .core import TruthValue
    from .symbol import Symbol

__all__ = ["Observer"]


class Observer(ABC):
    """What `Control.register_observer` calls. Any object with some of these methods will do.

    The calls come once `ground` has done its work, or at once for the backend's statements.
    """

    def init_program(self, incremental: bool) -> None:
        """The first call. `incremental` is true, as a Control may always be solved again."""

    def begin_step(self) -> None:
        """The statements for the next solve call follow."""

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        """A choice or a disjunction of atoms, under a conjunction of literals."""

    def weight_rule(
        self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]
    ) -> None:
        """Its body holds if the weights of the true literals reach the bound."""

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        """Literals with the weights that they cost at this priority."""

    def project(self, atoms: Sequence[int]) -> None:
        """Atoms to project on."""

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        """A shown atom. For a fact, `atom` is 0."""

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        """A term that is shown when all these literals hold."""

    def external(self, atom: int, value: TruthValue) -> None:
        """An atom becomes external, or an external gets a value."""

    def assume(self, literals: Sequence[int]) -> None:
        """Literals that hold for the next solve call."""

    def heuristic(
        self, atom: int, type_: HeuristicType, bias: int, priority: int, condition: Sequence[int]
    ) -> None:
        """A ground `#heuristic` directive."""

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        """A ground `#edge` directive."""

    def theory_term_number(self, term_id: int, number: int) -> None:
        """A theory term that is an integer."""

    def theory_term_string(self, term_id: int, name: str) -> None:
        """A theory term that is a name, an operator or a quoted string."""

    def theory_term_compound(
        self, term_id: int, name_id_or_type: int, arguments: Sequence[int]
    ) -> None:
        """A function with this term as its name, or a tuple (-1), a set (-2) or a list (-3)."""

    def theory_element(
        self, element_id: int, terms: Sequence[int], condition: Sequence[int]
    ) -> None:
        """A tuple of theory terms under a conjunction of literals."""

    def theory_atom(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int]) -> None:
        """A theory atom without a guard. A directive has the atom 0."""

    def theory_atom_with_guard(
        self,
        atom_id_or_zero: int,
        term_id: int,
        elements: Sequence[int],
        operator_id: int,
        right_hand_side_id: int,
    ) -> None:
        """A theory atom with a guard, whose operator and right side are terms."""

    def end_step(self) -> None:
        """The search is about to begin."""
