"""Random sequences of API calls, as data.

Each block of statements defines atoms of its own and may use all earlier ones. That keeps the steps
modular, which is the only case for which clingo promises stable models.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from random import Random
from typing import Any

# A method of `replay.Replay`, and its arguments.
Call = tuple[Any, ...]
# An atom's text, and whether the literal is positive.
Literal = tuple[str, bool]

THEORY = "#theory t { term { + : 1, binary, left }; &most/0 : term, {<=}, term, any }."
MOST_CHOICES = 7


@dataclass
class Rule:
    head: list[str]
    is_choice: bool
    body: list[Literal]
    # With a bound, the body is a sum with these weights.
    bound: int | None = None
    weights: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        head = "; ".join(self.head)
        body = [text(literal) for literal in self.body]
        if self.bound is not None:
            terms = enumerate(zip(self.weights, body, strict=True))
            elements = "; ".join(f"{weight},{place} : {one}" for place, (weight, one) in terms)
            body = [f"#sum {{ {elements} }} >= {self.bound}"]
        return f"{'{' + head + '}' if self.is_choice else head} :- {', '.join(body)}."


def text(literal: Literal) -> str:
    return literal[0] if literal[1] else f"not {literal[0]}"


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.atoms: list[str] = []
        self.externals: list[str] = []
        self.blocks = self.choices = 0
        self.calls: list[Call] = []

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def some(self, items: list[str], least: int, most: int) -> list[str]:
        return self.random.sample(items, min(len(items), self.random.randint(least, most)))

    def literals(self, least: int, most: int) -> list[Literal]:
        return [(atom, self.chance(0.6)) for atom in self.some(self.atoms, least, most)]

    def rules(self) -> list[Rule]:
        """For a new block, with a rule for each of its atoms."""
        self.blocks += 1
        own = [f"p{self.blocks}({index})" for index in range(self.random.randint(1, 4))]
        self.atoms += own
        rules = []
        for atom in own + self.some(own, 0, 2):
            is_free = self.choices < MOST_CHOICES and self.chance(0.6)
            self.choices += is_free
            is_choice = is_free and self.chance(0.8)
            head = sorted({atom, self.random.choice(own)}) if is_free and not is_choice else [atom]
            rule = Rule(head, is_choice, self.literals(0, 1) if is_free else self.literals(0, 3))
            if len(rule.body) > 1 and self.chance(0.4):
                rule.weights = [self.random.randint(1, 3) for _ in rule.body]
                rule.bound = self.random.randint(1, sum(rule.weights))
            rules.append(rule)
        if self.chance(0.3) and len(self.atoms) > 2:
            rules.append(Rule([], False, self.literals(3, 3)))
        return rules

    def new_external(self) -> str:
        self.externals.append(f"e{self.blocks}")
        self.atoms.append(self.externals[-1])
        return self.externals[-1]

    def source(self) -> None:
        lines = [str(rule) for rule in self.rules()]
        body = ", ".join(map(text, self.literals(1, 2)))
        block, number = self.blocks, self.random.randint
        for share, line in [
            (0.3, f":~ {body}. [{number(-2, 3)}@{number(0, 1)},{number(0, 2)}]"),
            (0.2, f"#show t({block},k) : {body}."),
            (0.1, f"#show p{block}/1."),
            (0.1, f"#project p{block}/1."),
            (0.1, f"#edge ({number(0, 2)},{number(0, 2)}) : {body}."),
            (0.1, f"#heuristic p{block}(0). [1,true]"),
            (0.2, f"v{block}(@twice(k)) :- {body}."),
            (0.15, f"&most {{ {block},X : p{block}(X); k+1 : {body} }} <= {number(1, 2)}."),
        ]:
            lines += [line] * self.chance(share)
        if self.externals and self.chance(0.15):
            # In clingo an atom stays external if its rule is simplified away, so the body is free.
            lines.append(f"{{ d{block} }}. {self.externals.pop()} :- d{block}.")
        if self.chance(0.4):
            value = self.random.choice(["true", "false", "free"])
            lines.append(f"#external {self.new_external()}. [{value}]")
        part = f"part{block}"
        self.calls.append((self.random.choice(["add", "build"]), part, "\n".join(lines)))
        self.calls.append(("ground", part, number(0, 3)))

    def backend(self) -> None:
        statements: list[Call] = [("rule", rule) for rule in self.rules()]
        if self.chance(0.3):
            terms = [(literal, self.random.randint(-2, 3)) for literal in self.literals(1, 3)]
            statements.append(("minimize", self.random.randint(0, 1), terms))
        if self.chance(0.15):
            statements.append(("assume", self.literals(1, 1)))
        if self.chance(0.3):
            value = self.random.choice(["True_", "False_", "Free"])
            statements.append(("external", self.new_external(), value))
        self.calls.append(("backend", statements))

    def setting(self) -> None:
        key, values = self.random.choice(
            [
                ("solve.enum_mode", ["auto", "brave", "cautious", "record"]),
                ("solve.project", ["no", "auto", "show"]),
                ("solve.opt_mode", ["optN", "enum", "ignore", "opt"]),
                ("solver.opt_strategy", ["bb", "usc"]),
                ("solver.heuristic", ["Domain", "Vsids"]),
                ("solver.seed", ["1", "7"]),
            ]
        )
        self.calls.append(("configure", key, self.random.choice(values)))

    def change(self) -> None:
        """A call other than one that adds statements."""
        kind = self.random.randrange(9)
        if kind < 3 and self.externals:
            value = self.random.choice([True, False, None])
            self.calls.append(("assign", self.random.choice(self.externals), value))
        elif kind == 3 and self.externals:
            self.calls.append(("release", self.externals.pop()))
        elif kind == 4:
            self.calls.append((self.random.choice(["cleanup", "cleanup", "remove_minimize"]),))
        elif kind == 5:
            name = self.random.choice(["add_project", "replace_project"])
            self.calls.append(("project", name, self.some(self.atoms, 1, 3)))
        elif kind == 6:
            self.calls.append(("propagate", self.random.choice(["Eager", "Lazy", "Clausal"])))
        else:
            self.setting()

    def sequence(self) -> list[Call]:
        flags = ["-t2"] * self.chance(0.1)
        self.calls = [("start", flags, self.chance(0.5))]
        for _ in range(self.random.randint(1, 4)):
            for _ in range(self.random.randint(0 if self.atoms else 1, 2)):
                self.random.choice([self.source, self.source, self.backend])()
            for _ in range(self.random.randint(0, 3)):
                self.change()
            style = self.random.choice(["callback", "yield", "async"])
            self.calls.append(("solve", self.literals(0, 2) if self.chance(0.4) else [], style))
        return self.calls
