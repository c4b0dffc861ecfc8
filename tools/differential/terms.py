"""Random terms, atoms and conditions that are mostly safe and always ground to a finite program."""

from __future__ import annotations

from dataclasses import dataclass, field
from random import Random

GLOBAL_NAMES = "XYZUVWPQRST"
LOCAL_NAMES = "ABCDEFGHIJKLMN"
COMPARISONS = ["<", "<=", "=", "!=", ">", ">=", "==", "<>"]
ODD_VALUES = [
    "a",
    "b",
    "-a",
    "k",
    '"s"',
    r'"q\"\\\n"',
    "f(1)",
    "(1,2)",
    "(1,)",
    "()",
    "#inf",
    "#sup",
    "#infimum",
    "_c'",
]
FACT_PREDICATES = [("d", 1), ("e", 2)]
RULE_PREDICATES = [("a", 0), ("b", 0), ("c", 0), ("p", 1), ("q", 1), ("r", 2), ("-p", 1), ("-a", 0)]


@dataclass
class Scope:
    """The variables that have values. Wild ones are computed, and could make terms grow for ever."""

    tame: list[str] = field(default_factory=list)
    wild: list[str] = field(default_factory=list)
    names: str = GLOBAL_NAMES

    def inner(self) -> Scope:
        return Scope(list(self.tame), list(self.wild), LOCAL_NAMES)

    def variables(self) -> list[str]:
        return self.tame + self.wild

    def fresh(self, *, wild: bool = False) -> str:
        used = self.variables()
        name = next(
            (name for name in self.names if name not in used), f"{self.names[0]}{len(used)}'"
        )
        (self.wild if wild else self.tame).append(name)
        return name


class Terms:
    """Each program draws its own vocabulary and its own taste for rare syntax."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.predicates = self.random.sample(RULE_PREDICATES, self.random.randint(2, 5))
        self.spice = self.random.choice([0.0, 0.3, 1.0, 1.0, 2.5])
        # Whether the rules now being made belong to a step.
        self.is_timed = False

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def rarely(self, probability: float) -> bool:
        return self.chance(probability * self.spice)

    def pick(self, *options: str) -> str:
        return self.random.choice(options)

    def value(self) -> str:
        if self.rarely(0.08):
            return self.pick(*ODD_VALUES, "-1", "0x2", "0b11", "0o1", "0")
        return self.pick("1", "1", "2", "2", "3")

    def simple(self, variables: list[str]) -> str:
        return self.pick(*variables) if variables and self.chance(0.7) else self.value()

    def several(self, variables: list[str]) -> str:
        """A term without arithmetic, which may be a pool or an interval."""
        if self.rarely(0.05):
            return f"({self.simple(variables)};{self.simple(variables)})"
        if self.rarely(0.05):
            return f"({self.pick('1', '1', '2')}..{self.simple(variables)})"
        return self.simple(variables)

    def term(self, variables: list[str], depth: int = 2) -> str:
        if depth == 0 or not self.rarely(0.2):
            return self.several(variables)
        left, right = self.term(variables, depth - 1), self.term(variables, depth - 1)
        return self.pick(
            f"{left}{self.pick('+', '-', '*')}{right}",
            f"({left}{self.pick('+', '-', '*', '/')}{right})",
            f"({left}{self.pick('&', '?', '^', '/')}{right})",
            # clingo crashes on a remainder by 0, and its integers wrap at 32 bits.
            f"({left}\\{self.pick('2', '3', '-2')})",
            f"({self.simple(variables)}**{self.pick('2', '0', '-1')})",
            self.pick(f"-{left}", f"|{left}|", f"~{left}"),
            self.pick(f"f({left})", f"({left},{right})", f"-f({left})"),
        )

    @staticmethod
    def apply(name: str, arguments: list[str]) -> str:
        return f"{name}({','.join(arguments)})" if arguments else name

    def head_atom(self, scope: Scope) -> str:
        def argument() -> str:
            if self.rarely(0.1) or (scope.wild and self.chance(0.5)):
                return f"({self.term(scope.variables())})\\3"
            return self.several(scope.tame)

        name, arity = self.random.choice(self.predicates)
        if self.is_timed:
            return self.apply(f"{name}_at", [*(argument() for _ in range(arity)), "t"])
        if arity > 0 and self.rarely(0.03):
            return f"{name}({';'.join(','.join(argument() for _ in range(arity)) for _ in 'ab')})"
        return self.apply(name, [argument() for _ in range(arity)])

    def pattern(self, scope: Scope, known: list[str]) -> str:
        if self.rarely(0.1):
            form = self.pick("{}+1", "2*{}-1", "-{}", "3-{}")
            return form.format(scope.fresh(wild=True))
        if self.rarely(0.05):
            return self.pick("f({})", "({},_)", "({},2)").format(scope.fresh())
        if self.chance(0.45):
            return scope.fresh()
        return "_" if self.chance(0.15) else self.term(known, 1)

    def body_predicate(self) -> tuple[str, int]:
        return self.random.choice(FACT_PREDICATES if self.chance(0.25) else self.predicates)

    def body_atom(self, name: str, arguments: list[str]) -> str:
        if self.is_timed and (name, len(arguments)) in self.predicates and self.chance(0.7):
            return self.apply(f"{name}_at", [*arguments, self.pick("t", "t-1")])
        return self.apply(name, arguments)

    def binder(self, scope: Scope) -> str:
        """A literal that may give values to new variables."""
        known = scope.variables()
        if self.rarely(0.08):
            return f"{self.term(known)} = {scope.fresh(wild=True)}"
        if self.rarely(0.04):
            return f"{scope.fresh()} = 1..{self.pick('2', '3')}"
        if self.rarely(0.04):
            form = self.pick("0 < {} < 3", "1 <= 2*{} <= 5", "3 > {0}, not {0} < 1")
            return form.format(scope.fresh())
        name, arity = self.body_predicate()
        return self.body_atom(name, [self.pattern(scope, known) for _ in range(arity)])

    def sign(self, positive: float) -> str:
        return "" if self.chance(positive) else self.pick("not ", "not ", "not ", "not not ")

    def comparison(self, variables: list[str]) -> str:
        chain = self.term(variables)
        for _ in range(2 if self.rarely(0.15) else 1):
            chain += f" {self.pick(*COMPARISONS)} {self.term(variables)}"
        return self.sign(0.85) + chain

    def test(self, scope: Scope, positive: float = 0.3) -> str:
        """A literal over the variables that have values."""
        if self.rarely(0.03):
            return self.sign(0.6) + self.pick("#true", "#false")
        if scope.variables() and self.chance(0.3):
            return self.comparison(scope.variables())
        name, arity = self.body_predicate()
        may_hide = not name.startswith("-")
        arguments = [
            "_" if may_hide and self.chance(0.1) else self.term(scope.variables(), 1)
            for _ in range(arity)
        ]
        return self.sign(positive) + self.body_atom(name, arguments)

    def condition(self, scope: Scope, least: int = 1) -> list[str]:
        literals = [self.binder(scope) for _ in range(self.random.choice([least, least, 1, 1, 2]))]
        literals += [self.test(scope) for _ in range(self.random.choice([0, 0, 0, 1, 1, 2]))]
        self.random.shuffle(literals)
        return literals
