"""An observer that rebuilds what it hears, to check that this is the whole program."""

from __future__ import annotations

from typing import Any

import clingo


class Copy:
    def __init__(self) -> None:
        self.statements: list[tuple[str, tuple[Any, ...]]] = []
        self.externals: dict[int, Any] = {}
        self.shown: list[tuple[str, list[int]]] = []
        self.assumed: list[int] = []
        self.headed: set[int] = set()

    def begin_step(self) -> None:
        self.assumed = []

    def rule(self, choice: bool, head: list[int], body: list[int]) -> None:
        self.headed.update(head)
        self.statements.append(("add_rule", (head, body, choice)))

    def weight_rule(self, choice: bool, head: list[int], bound: int, body: list[Any]) -> None:
        self.headed.update(head)
        self.statements.append(("add_weight_rule", (head, bound, body, choice)))

    def acyc_edge(self, source: int, target: int, condition: list[int]) -> None:
        self.statements.append(("add_acyc_edge", (source, target, condition)))

    def external(self, atom: int, value: Any) -> None:
        self.externals[atom] = clingo.TruthValue[value.name]

    def assume(self, literals: list[int]) -> None:
        self.assumed += literals

    def output_atom(self, symbol: Any, atom: int) -> None:
        self.shown.append((str(symbol), [atom] if atom else []))

    def output_term(self, symbol: Any, condition: list[int]) -> None:
        self.shown.append((str(symbol), condition))

    def answer_sets(self) -> set[frozenset[str]]:
        """What clingo shows of the program's answer sets, solved in one step."""
        control, found = clingo.Control(["0"]), set()
        with control.backend() as backend:
            for name, arguments in self.statements:
                getattr(backend, name)(*arguments)
            for atom in self.externals.keys() - self.headed:
                backend.add_external(atom, self.externals[atom])
        with control.solve(self.assumed, yield_=True) as models:
            for model in models:
                shown = (name for name, on in self.shown if all(map(model.is_true, on)))
                found.add(frozenset(shown))
        return found
