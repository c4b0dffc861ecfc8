"""Random rules, with aggregates and conditional literals in heads and bodies."""

from __future__ import annotations

from terms import COMPARISONS, Scope, Terms

FUNCTIONS = ["#count", "#sum", "#sum", "#sum+", "#min", "#max"]


def with_condition(text: str, condition: list[str]) -> str:
    return f"{text} : {', '.join(condition)}" if condition else text


class Rules(Terms):
    def tuple_terms(self, scope: Scope) -> str:
        weight = self.term(scope.variables(), 1)
        if self.chance(0.25):
            weight = self.pick(f"-{weight}", "-1", "-2")
        more = [self.simple(scope.variables()) for _ in range(self.random.choice([0, 0, 1, 1, 2]))]
        return ",".join([weight, *more])

    def element(self, outer: Scope, *, is_set: bool, in_head: bool) -> str:
        scope = outer.inner()
        has_literal = is_set or in_head
        condition = self.condition(scope, 0 if has_literal or self.chance(0.3) else 1)
        parts = [] if is_set else [self.tuple_terms(scope)]
        if in_head:
            parts.append(self.head_literal(scope))
        elif is_set:
            parts.append(self.test(scope, 0.7))
        return with_condition(" : ".join(parts), condition)

    def aggregate(self, scope: Scope, *, in_head: bool) -> str:
        function = "" if self.chance(0.6 if in_head else 0.25) else self.pick(*FUNCTIONS)
        count = self.random.choice([1, 1, 1, 2, 2, 3, 4]) if self.chance(0.98) else 0
        elements = [self.element(scope, is_set=not function, in_head=in_head) for _ in range(count)]
        return f"{function}{{ {'; '.join(elements)} }}"

    def guarded(self, scope: Scope, *, in_head: bool) -> str:
        def bound() -> str:
            return "0" if self.chance(0.15) else self.term(scope.variables(), 1)

        text = self.aggregate(scope, in_head=in_head)
        sides = self.pick("l", "r", "r", "lr", *(["", "", "", ""] if in_head else []))
        if "l" in sides:
            text = f"{bound()} {self.pick('', *COMPARISONS)} {text}"
        if "r" in sides:
            text = f"{text} {self.pick('', *COMPARISONS)} {bound()}"
        return text

    def nested(self, scope: Scope) -> str:
        if self.chance(0.3):
            inner = scope.inner()
            condition = self.condition(inner)
            return with_condition(self.test(inner, 0.8), condition)
        if self.chance(0.25):
            aggregate = self.aggregate(scope, in_head=False)
            limit = f" {self.pick(*COMPARISONS)} {self.value()}" if self.rarely(0.1) else ""
            return f"{scope.fresh(wild=True)} = {aggregate}{limit}"
        return self.sign(0.75) + self.guarded(scope, in_head=False)

    def body(self, scope: Scope) -> list[str]:
        literals = self.condition(scope, 0) if self.chance(0.8) else []
        while self.chance(0.1):
            literals += self.condition(scope)
        literals += [self.nested(scope) for _ in range(self.random.choice([0, 0, 0, 1, 1, 1, 2]))]
        if scope.wild and self.chance(0.3):
            literals.append(self.test(scope))
        self.random.shuffle(literals)
        return literals

    def head_literal(self, scope: Scope) -> str:
        if self.rarely(0.04):
            return self.pick(self.comparison(scope.variables()), "#true", "#false")
        return (self.sign(0) if self.rarely(0.06) else "") + self.head_atom(scope)

    def disjunct(self, outer: Scope) -> str:
        scope = outer.inner()
        condition = self.condition(scope) if self.chance(0.4) else []
        return with_condition(self.head_literal(scope), condition)

    def head(self, scope: Scope) -> str:
        kind = self.random.random()
        if kind < 0.45:
            return self.head_literal(scope)
        if kind < 0.6:
            # Nothing reads this predicate, so it can take any terms.
            terms = [self.term(scope.variables()), self.simple(scope.wild or scope.tame)]
            return self.apply("out", terms + (["t"] if self.is_timed else []))
        if kind < 0.8:
            return self.guarded(scope, in_head=True)
        if kind < 0.95:
            disjuncts = [self.disjunct(scope) for _ in range(self.random.choice([1, 2, 2, 3]))]
            return self.pick(" ; ", " ; ", " | ").join(disjuncts)
        return ""

    def rule(self) -> str:
        scope = Scope()
        body = "; ".join(self.body(scope))
        head = self.head(scope)
        return f"{head} :- {body}." if body or not head else f"{head}."
