"""Three ways to enforce `&most { elements } <= n`, and one more rule: at most three `p(0)` hold."""

from __future__ import annotations

from itertools import combinations
from typing import Any

# The solver literal under which it holds, those that it counts, and its bound.
Limit = tuple[int, list[int], int]
# Far more than the programs have assignments.
MOST_REJECTIONS = 20_000
ENDLESS = "the search does not end"


class Limits:
    """Reads the constraints. Theory atoms of earlier steps are no longer listed, so it keeps them."""

    def __init__(self) -> None:
        self.stated: list[Limit] = []
        self.limits: list[Limit] = []
        self.rejections = 0

    def init(self, init: Any) -> None:
        for atom in init.theory_atoms:
            counted = [init.solver_literal(element.condition_id) for element in atom.elements]
            self.stated.append((init.solver_literal(atom.literal), counted, atom.guard[1].number))
        firsts = [
            init.solver_literal(atom.literal)
            for atom in init.symbolic_atoms
            if atom.symbol.name.startswith("p")
            and atom.symbol.arguments[0].number == 0
            # clingo gives 0 to an atom that it has found to be false.
            and atom.literal != 0
        ]
        self.limits = [*self.stated, (1, firsts, 3)]
        for guard, counted, _ in self.limits:
            for literal in (guard, *counted):
                init.freeze_literal(literal)

    def reject(self, control: Any) -> None:
        is_true = control.assignment.is_true
        for guard, counted, bound in self.limits:
            true = [literal for literal in counted if is_true(literal)]
            if is_true(guard) and len(true) > bound:
                self.rejections += 1
                # An exception here can abort clingo, so giving up means accepting everything.
                if self.rejections <= MOST_REJECTIONS:
                    control.add_nogood(sorted({guard, *true}))
                return


class Lazy(Limits):
    def check(self, control: Any) -> None:
        self.reject(control)


class Eager(Lazy):
    def init(self, init: Any) -> None:
        super().init(init)
        for guard, counted, _ in self.limits:
            for literal in (guard, *counted):
                init.add_watch(literal)

    def propagate(self, control: Any, changes: list[int]) -> None:
        self.reject(control)


class Clausal(Limits):
    def init(self, init: Any) -> None:
        super().init(init)
        for guard, counted, bound in self.limits:
            for too_many in combinations(counted, bound + 1):
                if not init.add_clause([-guard, *(-literal for literal in too_many)]):
                    return
