"""Makes a sequence's calls on one module, and notes what every correct solver must give."""

from __future__ import annotations

import re
from importlib import import_module
from typing import Any

import propagators
from calls import THEORY, Call, Literal
from observed import Copy


class Replay:
    def __init__(self, module: str, simplifies: bool = True) -> None:
        self.simplifies = simplifies
        # The beginnings of the atoms that are projected on, once there is a projection.
        self.projected: list[str] | None = None
        self.guards: list[list[str]] = []
        self.clingo: Any = import_module(module)
        self.ast: Any = import_module(f"{module}.ast")
        self.results: list[Any] = []
        self.propagators: list[propagators.Limits] = []
        self.has_objective = self.hides = False
        # Its answer sets have differed from those of the program that its observer has heard.
        self.is_inconsistent = False

    def run(self, calls: list[Call]) -> list[Any]:
        for name, *arguments in calls:
            self.has_objective |= any(word in str(arguments) for word in (":~", "minimize"))
            self.hides |= "#show p" in str(arguments)
            for predicate in re.findall(r"#project (\w+)", str(arguments)):
                self.projected = [*(self.projected or []), predicate]
            try:
                getattr(self, name)(*arguments)
            except RuntimeError:
                return [*self.results, f"{name} failed"]
            if any(one.rejections > propagators.MOST_REJECTIONS for one in self.propagators):
                return [*self.results[:-1], propagators.ENDLESS]
        return self.results

    def start(self, flags: list[str], is_observed: bool) -> None:
        flags = ["0", "--warn=none", "--opt-mode=optN", *flags, *["--eq=0"] * (not self.simplifies)]
        self.control = self.clingo.Control(flags, lambda *_: None)
        self.control.enable_cleanup = self.simplifies
        self.copy = Copy() if is_observed else None
        if self.copy is not None:
            self.control.register_observer(self.copy)
        self.control.add(THEORY)

    def add(self, part: str, source: str) -> None:
        self.control.add(part, ["k"], source)

    def build(self, part: str, source: str) -> None:
        with self.ast.ProgramBuilder(self.control) as builder:
            self.ast.parse_string(f"#program {part}(k).\n{source}", builder.add)

    def twice(self, number: Any) -> Any:
        return self.clingo.Number(2 * number.number)

    def ground(self, part: str, value: int) -> None:
        self.control.ground([(part, [self.clingo.Number(value)])], self)
        self.guards.append(sorted(str(atom.guard[1]) for atom in self.control.theory_atoms))

    def backend(self, statements: list[Call]) -> None:
        with self.control.backend() as backend:

            def number(literal: Literal) -> int:
                atom: int = backend.add_atom(self.clingo.parse_term(literal[0]))
                return atom if literal[1] else -atom

            for kind, first, *rest in statements:
                if kind == "rule":
                    head = [number((atom, True)) for atom in first.head]
                    body = list(map(number, first.body))
                    if first.bound is None:
                        backend.add_rule(head, body, first.is_choice)
                    else:
                        terms = list(zip(body, first.weights, strict=True))
                        backend.add_weight_rule(head, first.bound, terms, first.is_choice)
                elif kind == "minimize":
                    backend.add_minimize(first, [(number(one), cost) for one, cost in rest[0]])
                elif kind == "assume":
                    backend.add_assume(list(map(number, first)))
                else:
                    backend.add_external(number((first, True)), self.clingo.TruthValue[rest[0]])

    def assign(self, atom: str, value: bool | None) -> None:
        self.control.assign_external(self.clingo.parse_term(atom), value)

    def release(self, atom: str) -> None:
        self.control.release_external(self.clingo.parse_term(atom))

    def cleanup(self) -> None:
        if self.simplifies:
            self.control.cleanup()

    def remove_minimize(self) -> None:
        self.control.remove_minimize()
        self.has_objective = False

    def project(self, method: str, atoms: list[str]) -> None:
        self.projected = atoms + (self.projected or []) * (method == "add_project")
        known = (self.control.symbolic_atoms[self.clingo.parse_term(atom)] for atom in atoms)
        literals = [atom.literal for atom in known if atom is not None]
        getattr(self.control, method)([literal for literal in literals if literal != 0])

    def configure(self, key: str, value: str) -> None:
        group, name = key.split(".")
        setattr(getattr(self.control.configuration, group), name, value)

    def propagate(self, name: str) -> None:
        self.propagators.append(getattr(propagators, name)())
        self.control.register_propagator(self.propagators[-1])

    def assumable(self, atom: str) -> Any:
        """clingo gives some false atoms the literal 0, and ignores an assumption about one."""
        symbol = self.clingo.parse_term(atom)
        known = self.control.symbolic_atoms[symbol]
        return symbol if known is None or known.literal else self.clingo.Function("unknown")

    def solve(self, assumed: list[Literal], style: str) -> None:
        models: list[tuple[list[str], list[int]]] = []

        def note(model: Any) -> None:
            models.append((sorted(set(map(str, model.symbols(shown=True)))), model.cost))

        assumptions = [(self.assumable(atom), value) for atom, value in assumed]
        if style == "callback":
            result = self.control.solve(assumptions, on_model=note)
        elif style == "async":
            with self.control.solve(assumptions, on_model=note, async_=True) as handle:
                result = handle.get()
        else:
            with self.control.solve(assumptions, yield_=True) as handle:
                for model in handle:
                    note(model)
                result = handle.get()
        # clingo grounds nothing once it knows of a conflict.
        guards = self.guards.copy() if result.satisfiable else None
        self.results.append((str(result), result.exhausted, guards, self.determined(models)))

    def determined(self, models: list[tuple[list[str], list[int]]]) -> Any:
        """The part of the models that does not depend on the order of the search."""
        settings = self.control.configuration.solve
        mode, is_projected = settings.opt_mode.partition(",")[0], settings.project != "no"
        # A level without a literal that can vary may be there or not.
        costs = [[level for level in cost if level] for _, cost in models]
        is_optimised = mode in ("opt", "optN") and self.has_objective
        if settings.enum_mode in ("brave", "cautious"):
            # clingo's consequences under an objective depend on the search.
            if is_optimised or is_projected:
                return None
            # An atom outside a projection is listed if the solver happens to equate it with one.
            asked = ("",) if self.projected is None else tuple(self.projected)
            return [[atom for atom in shown if atom.startswith(asked)] for shown, _ in models[-1:]]
        if is_projected:
            # So does its optimum.
            return None if is_optimised else len(models)
        if is_optimised:
            optimal = {tuple(shown) for shown, cost in models if cost == models[-1][1]}
            return costs[-1:], sorted(optimal) if mode == "optN" else None
        # An observer is not told that a later `#show` hides an atom from the API.
        is_whole = self.copy is None or bool(self.propagators) or self.hides
        if not is_whole and self.copy is not None:
            is_whole = self.copy.answer_sets() == {frozenset(shown) for shown, _ in models}
        self.is_inconsistent |= not is_whole
        return is_whole, sorted(zip([shown for shown, _ in models], costs, strict=True))
