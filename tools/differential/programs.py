"""Random directives, and whole programs with their parts, files and flags."""

from __future__ import annotations

from dataclasses import replace

from case import Case, Statement
from rules import Rules, with_condition
from terms import Scope

# Keeps each priority there even if all its other tuples vanish.
FLOOR = "#minimize{ 1@0,floor; 1@1,floor }."
MODIFIERS = ["level", "sign", "factor", "init", "true", "false"]
COMMENTS = [" % a. :- b", " %* a. %* nested *% b. *%", ' %* "quoted *%', " %*\n% c. *%\n*%"]


class Generator(Rules):
    external_value = "false"

    def cost(self, scope: Scope) -> str:
        variables = scope.variables()
        # clingo pays a tuple again in each step that has it.
        step = ",t" if self.is_timed else ""
        return f"{self.term(variables)}@{self.pick('0', '1')},{self.simple(variables)}{step}"

    def external(self, scope: Scope, body: str) -> str:
        value, reader = self.external_value, self.head_atom(Scope())
        # A false one changes nothing. For the others, which atoms are external must not depend on
        # how much a grounder simplifies.
        neutral = f"#external {self.head_atom(scope)} : {body}."
        if self.is_timed:
            return f"#external x(t,1). [{value}] {reader} :- x(t,_)."
        return self.pick(
            neutral,
            f"#external x({self.several(['X'])}) : d(X), {self.comparison(['X'])}. [{value}]"
            f" {reader} :- x(_).",
            f"#external z. [{value}] {{ y }}. z :- {self.sign(0.5)}y. {reader} :- z.",
        )

    def directive(self, *, may_show: bool) -> str:
        scope = Scope()
        name, arity = self.random.choice(self.predicates)
        condition = self.condition(scope)
        optimize = self.pick("#minimize", "#maximize", "#minimise", "#maximise")
        body = "; ".join(condition + ([self.nested(scope)] if self.chance(0.3) else []))
        plain = Scope()
        plain_condition = self.condition(plain)
        variables = scope.variables()
        advice = f"{self.term(variables, 1)}{self.pick('', '@2')},{self.pick(*MODIFIERS)}"
        shows = [
            f"#show {self.term(variables)} : {body}.",
            self.pick(f"#show {name}/{arity}.", "#show."),
        ]
        return self.pick(
            f"{optimize}{{ {with_condition(self.cost(plain), plain_condition)} }}.",
            f":~ {body}. [{self.cost(scope)}]",
            f"#edge ({self.simple(variables)},{self.several(variables)}) : {body}.",
            f"#heuristic {self.head_atom(scope)} : {body}. [{advice}]",
            self.external(scope, body),
            f"#defined {name}/{arity}.",
            *(shows if may_show else []),
        )

    def projection(self) -> list[str]:
        """Shows just the projected atoms, since any answer set may stand for a projection."""
        name, arity = self.random.choice(self.predicates)
        atom = self.apply(name, ["X", "Y"][:arity])
        domain = self.pick("d(X), d(Y)", "e(X,Y)", "X = 1..2, Y = 2..3")
        return self.random.choice(
            [
                [f"#project {name}/{arity}. #show {name}/{arity}."],
                [f"#project {atom} : {domain}. #show. #show {atom} : {atom}, {domain}."],
                [f"#show {name}/{arity}."],
            ]
        )

    def choice(self, most: int) -> str:
        atoms = [self.head_atom(Scope()) for _ in range(self.random.randint(1, most))]
        return f"{{ {'; '.join(atoms)} }}." if self.chance(0.75) else f"{atoms[0]}."

    def steps(self) -> list[Statement]:
        """Each step defines atoms of its own, and reads those of `base` and the step before."""
        self.is_timed = True
        texts = [self.choice(2), *(self.rule() for _ in range(self.random.randint(1, 3)))]
        texts += [self.directive(may_show=False)] if self.chance(0.3) else []
        goal = f":- query(t); {'; '.join(self.condition(Scope()))}."
        self.is_timed = False
        return [*(Statement(text, "step(t)") for text in texts), Statement(goal, "check(t)")]

    def decorated(self, statement: Statement, *, has_file: bool) -> Statement:
        has_comment = not statement.is_directive() and self.rarely(0.03)
        text = statement.text + (self.pick(*COMMENTS) if has_comment else "")
        return replace(statement, text=text, is_included=has_file and self.chance(0.4))

    def case(self) -> Case:
        # Which of two declarations of one external wins is unspecified, so all agree.
        self.external_value = self.pick("true", "false", "free", "release")
        has_steps, projects, has_file = self.chance(0.12), self.chance(0.12), self.chance(0.1)
        constant = f"#const k={self.pick('2', 'f(1)', '-b', '1+2')}."
        texts = [
            f"d({self.value()};{self.value()}).",
            f"e({self.value()},{self.value()}). e(2,{self.value()}).",
            f"#const k=5. {constant} [override]" if self.chance(0.1) else constant,
        ]
        texts += [self.choice(3) for _ in range(1 if has_steps else self.random.randint(1, 3))]
        texts += [self.rule() for _ in range(self.random.randint(1, 2 if has_steps else 6))]
        directives = self.random.choice([0, 0, 0, 1, 2])
        texts += [self.directive(may_show=not projects) for _ in range(directives)]
        statements = [Statement(text) for text in texts]
        needed = [FLOOR, *(self.projection() if projects else [])]
        statements += [Statement(text, is_needed=True) for text in needed]
        statements += self.steps() if has_steps else []
        statements += [Statement(self.rule(), "unused(n,m)")] if self.chance(0.05) else []
        self.random.shuffle(statements)
        flags = ["--project"] if projects else []
        flags += ["--heuristic=Domain"] if any("#heuristic" in text for text in texts) else []
        decorated = (self.decorated(one, has_file=has_file) for one in statements)
        return Case(tuple(decorated), tuple(flags), has_steps)
