"""Propagators for tests, which work with clingo's module and with ours.

A literal of a constraint is a pair of an atom's number, as in `p(3)`, and a truth value.
"""

import random


def text(literals):
    return "; ".join(
        f"{index}: {'' if value else 'not '}p({atom})"
        for index, (atom, value) in enumerate(literals)
    )


class Base:
    def __init__(self, api, literals, number, seed):
        self.api, self.given, self.number = api, literals, number
        self.random = random.Random(seed)
        self.calls = 0

    def init(self, init):
        self.calls += 1
        self.literals = []
        for atom, value in self.given:
            found = init.symbolic_atoms[self.api.Function("p", [self.api.Number(atom)])]
            literal = -1 if found is None else init.solver_literal(found.literal or 10**6)
            init.freeze_literal(literal)
            self.literals.append(literal if value else -literal)
        self.prepare(init)

    def prepare(self, init):
        pass

    def add(self, control, clause):
        tag, lock = (self.random.random() < 0.3 for _ in range(2))
        return control.add_clause(clause, tag=tag, lock=lock)

    def confirm(self, model):
        """Called in `on_model`."""


class AtMost(Base):
    def rule(self):
        return f":- #count {{ {text(self.given)} }} > {self.number}."


class Even(Base):
    def rule(self):
        return f":- N = #count {{ {text(self.given)} }}, N \\ 2 = 1."


class Counter(AtMost):
    """Eager. It knows the true literals only from the changes, and keeps them across searches."""

    def prepare(self, init):
        if self.calls == 1:
            self.stacks, self.fixed = {}, self.literals
            for literal in self.literals:
                init.add_watch(literal)
        self.threads = init.number_of_threads

    def true_literals(self, thread):
        told = [one for _, changes in self.stacks.get(thread, []) for one in changes]
        assert len(set(told)) == len(told)
        return [one for one in self.fixed if one in told]

    def propagate(self, control, changes):
        assignment, thread = control.assignment, control.thread_id
        level, stack = assignment.decision_level, self.stacks.setdefault(thread, [])
        assert changes and thread < self.threads
        assert all(assignment.is_true(one) and assignment.level(one) == level for one in changes)
        if not stack or stack[-1][0] != level:
            assert not stack or stack[-1][0] < level
            stack.append((level, []))
        stack[-1][1].extend(changes)
        true = self.true_literals(thread)
        assert true == [one for one in self.fixed if assignment.is_true(one)]
        if len(true) > self.number:
            # A clause that ends with the search would not come again for changes on level 0.
            assert not control.add_nogood(true)
        elif len(true) == self.number:
            for other in self.fixed:
                if other not in true and not control.add_nogood([*true, other]):
                    return
                if self.random.random() < 0.5 and not control.propagate():
                    return

    def undo(self, thread, assignment, changes):
        assert self.stacks[thread].pop() == (assignment.decision_level, list(changes))
        assert all(assignment.is_free(one) for one in changes)

    def confirm(self, model):
        if model.type == self.api.ModelType.StableModel:
            atoms = [self.api.Function("p", [self.api.Number(atom)]) for atom, _ in self.given]
            values = [model.contains(a) == given[1] for a, given in zip(atoms, self.given)]
            expected = [one for one, value in zip(self.fixed, values) if value]
            assert self.true_literals(model.thread_id) == expected


class Poller(AtMost):
    """Looks at each fixpoint, and relies on an undo for each level with a check."""

    def prepare(self, init):
        init.check_mode = self.api.PropagatorCheckMode.Fixpoint
        init.undo_mode = self.api.PropagatorUndoMode.Always
        assert self.calls == 1 or not any(self.levels)
        self.levels = [[] for _ in range(init.number_of_threads)]

    def check(self, control):
        level, levels = control.assignment.decision_level, self.levels[control.thread_id]
        assert level >= max(levels, default=0)
        if level > max(levels, default=0):
            levels.append(level)
        true = [one for one in self.literals if control.assignment.is_true(one)]
        if len(true) > self.number:
            self.add(control, [-one for one in true[: self.number + 1]])

    def undo(self, thread, assignment, changes):
        assert not changes and self.levels[thread].pop() == assignment.decision_level


class Static(AtMost):
    """Adds a weight constraint once."""

    def prepare(self, init):
        if self.calls == 1:
            exceeded = init.add_literal()
            terms = [(one, 1) for one in self.literals]
            if init.add_weight_constraint(exceeded, terms, self.number + 1):
                init.add_clause([-exceeded])


class Checker(Even):
    """Lazy."""

    def check(self, control):
        assignment = control.assignment
        assert assignment.is_total or self.api.__name__ == "clingo"
        if sum(assignment.is_true(one) for one in self.literals) % 2:
            clause = [-one if assignment.is_true(one) else one for one in self.literals]
            assert not self.add(control, clause)


class Blocker(Even):
    """Blames the decisions."""

    def check(self, control):
        assignment = control.assignment
        if sum(assignment.is_true(one) for one in self.literals) % 2:
            levels = range(1, assignment.decision_level + 1)
            control.add_nogood([assignment.decision(level) for level in levels], tag=True)


class Chainer(Even):
    """Makes volatile literals for the partial parities once a model violates the constraint."""

    def prepare(self, init):
        self.waiting = [None] * init.number_of_threads
        init.check_mode = self.api.PropagatorCheckMode.Both

    def check(self, control):
        thread, assignment = control.thread_id, control.assignment
        if self.waiting[thread] is None and assignment.is_total:
            if sum(assignment.is_true(one) for one in self.literals) % 2 == 0:
                return
            clauses, odd = [], -1
            for one in self.literals:
                last, odd = odd, control.add_literal()
                clauses += [[-odd, last, one], [-odd, -last, -one]]
                clauses += [[odd, -last, one], [odd, last, -one]]
            self.waiting[thread] = [[-odd], *clauses]
        while self.waiting[thread]:
            if not control.add_clause(self.waiting[thread].pop(), lock=True):
                return


class Wanderer(Base):
    """A clause with one watch, which moves during the search."""

    def rule(self):
        return f":- #count {{ {text(self.given)} }} = 0."

    def prepare(self, init):
        if self.calls == 1:
            self.fixed = self.literals
            init.add_watch(-self.fixed[0])

    def propagate(self, control, changes):
        [change] = changes
        assert control.has_watch(change)
        for one in self.fixed:
            if not control.assignment.is_false(one):
                control.remove_watch(change)
                control.add_watch(-one)
                return
        control.add_clause(self.fixed)


class Decider(Base):
    def rule(self):
        return ""

    def decide(self, thread, assignment, fallback):
        assert assignment.is_free(fallback)
        free = [one for one in self.literals if assignment.is_free(one)]
        return self.random.choice([*free, 0, -fallback])


class Pricer(Base):
    """Adds to the objective once."""

    def rule(self):
        return "".join(
            f":~ {'' if value else 'not '}p({atom}). [{index - 1}@{self.number}, {id(self) % 10**9}, {index}]"
            for index, (atom, value) in enumerate(self.given)
        )

    def prepare(self, init):
        for index, literal in enumerate(self.literals if self.calls == 1 else []):
            init.add_minimize(literal, index - 1, self.number)


KINDS = [Counter, Counter, Poller, Static, Checker, Blocker, Chainer, Wanderer, Decider]
