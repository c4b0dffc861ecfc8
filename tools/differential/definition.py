"""Decides by Ferraris's definition whether a set of atoms is an answer set of a generated program.

It settles disagreements, and shares nothing with either grounder: clingo only parses for it.
A formula is a function that tells whether a subset of the candidate satisfies its reduct.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product

from clingo import Infimum, Number, Supremum, Symbol, parse_term
from clingo.ast import AggregateFunction, ASTType, ComparisonOperator, Sign

from evaluation import Binding, integers, opposites, subterms, tuples, values
from nodes import Node, parse, variables
from terms import GLOBAL_NAMES, LOCAL_NAMES

Atoms = frozenset[Symbol]
Formula = Callable[[Atoms], bool]
Elements = list[tuple[tuple[Symbol, ...], Formula]]

COMPARISONS = {
    ComparisonOperator.Equal: operator.eq,
    ComparisonOperator.NotEqual: operator.ne,
    ComparisonOperator.LessThan: operator.lt,
    ComparisonOperator.LessEqual: operator.le,
    ComparisonOperator.GreaterThan: operator.gt,
    ComparisonOperator.GreaterEqual: operator.ge,
}
NAMES = GLOBAL_NAMES + LOCAL_NAMES
AGGREGATES = (ASTType.Aggregate, ASTType.BodyAggregate, ASTType.HeadAggregate)


def constant(value: bool) -> Formula:
    return lambda _: value


def member(atom: Symbol) -> Formula:
    return lambda atoms: atom in atoms


def every(formulas: Iterable[Formula]) -> Formula:
    parts = list(formulas)
    return lambda atoms: all(part(atoms) for part in parts)


def some(formulas: Iterable[Formula]) -> Formula:
    parts = list(formulas)
    return lambda atoms: any(part(atoms) for part in parts)


def compare(left: Symbol, guard: Node, right: Symbol) -> bool:
    return bool(COMPARISONS[ComparisonOperator(guard.comparison)](left, right))


def function_of(aggregate: Node) -> AggregateFunction:
    is_set = aggregate.ast_type == ASTType.Aggregate
    return AggregateFunction.Count if is_set else AggregateFunction(aggregate.function)


def value_of(aggregate: Node, elements: Elements, atoms: Atoms) -> Symbol:
    present = {terms for terms, condition in elements if condition(atoms)}
    weights = [terms[0] for terms in present if terms]
    return {
        AggregateFunction.Count: Number(len(present)),
        AggregateFunction.Sum: Number(sum(integers(weights))),
        AggregateFunction.SumPlus: Number(sum(max(0, weight) for weight in integers(weights))),
        AggregateFunction.Min: min([Supremum, *weights]),
        AggregateFunction.Max: max([Infimum, *weights]),
    }[function_of(aggregate)]


def visible(node: Node) -> set[str]:
    """The variables that a head or body literal makes global."""
    if node.ast_type in AGGREGATES:
        return variables(node.left_guard, node.right_guard)
    if node.ast_type == ASTType.Disjunction:
        return variables([element.literal for element in node.elements if not element.condition])
    if node.ast_type != ASTType.Literal:
        return set()
    if node.atom.ast_type in AGGREGATES:
        return visible(node.atom)
    return {name for name in variables(node) if node.sign == Sign.NoSign or name[0] != "_"}


class Candidate:
    def __init__(self, atoms: Iterable[str]) -> None:
        self.atoms = frozenset(map(parse_term, atoms))
        terms = [term for atom in self.atoms for term in subterms(atom)]
        self.universe = {*terms, *opposites(terms), *map(Number, range(-8, 9))}

    def implies(self, left: Formula, right: Formula) -> Formula:
        holds = right(self.atoms) or not left(self.atoms)
        return lambda atoms: holds and (right(atoms) or not left(atoms))

    def signed(self, sign: int, formula: Formula) -> Formula:
        if sign == Sign.NoSign:
            return formula
        return constant(formula(self.atoms) == (sign == Sign.DoubleNegation))

    def literal(self, node: Node, binding: Binding) -> list[Formula]:
        """One formula for each value of its pools and intervals."""
        if node.ast_type == ASTType.ConditionalLiteral:
            return [every(self.implications(node, binding))]
        atom = node.atom
        if atom.ast_type in AGGREGATES:
            formulas = self.aggregate(atom, binding)
        elif atom.ast_type == ASTType.BooleanConstant:
            formulas = [constant(bool(atom.value))]
        elif atom.ast_type == ASTType.Comparison:
            terms = [atom.term, *(guard.term for guard in atom.guards)]
            if node.sign == Sign.Negation and len(terms) > 2:
                # The links of a negated chain are alternatives, each defined or not by itself.
                links = zip(terms, atom.guards, strict=False)
                pairs = [(g, pair) for left, g in links for pair in tuples([left, g.term], binding)]
                if any(not values(term, binding) for term in terms):
                    return [constant(any(not compare(a, g, b) for g, (a, b) in pairs))]
            chains = tuples(terms, binding)
            formulas = [constant(all(map(compare, one, atom.guards, one[1:]))) for one in chains]
        else:
            hidden = sorted(variables(atom) - binding.keys())
            ways = product(self.universe, repeat=len(hidden))
            rows = [
                values(atom.symbol, binding | dict(zip(hidden, way, strict=True))) for way in ways
            ]
            formulas = [some(map(member, column)) for column in zip(*rows, strict=True)]
        return [self.signed(node.sign, formula) for formula in formulas]

    def assigned(self, node: Node, binding: Binding, scope: set[str]) -> Iterator[Symbol]:
        """The values of the literal's terms and aggregate that are known by now."""
        atom = node.atom if node.ast_type == ASTType.Literal else node
        if atom.ast_type == ASTType.Comparison and variables(atom.term) <= binding.keys():
            yield from values(atom.term, binding)
        elif atom.ast_type in AGGREGATES and variables(atom.elements) & scope <= binding.keys():
            yield value_of(atom, self.elements(atom, binding), self.atoms)

    def instances(
        self, literals: Sequence[Node], binding: Binding, more: set[str]
    ) -> Iterator[tuple[Binding, Formula]]:
        """Each way to make the literals true in the candidate, with their conjunction."""
        literals = list(literals)
        scope = more.union(*map(visible, literals))
        needs = {id(node): variables(node) & scope for node in literals}
        pending: list[tuple[Binding, list[Node], list[Formula]]] = [(binding, list(literals), [])]
        while pending:
            known, waiting, formulas = pending.pop()
            ready = [node for node in waiting if needs[id(node)] <= known.keys()]
            if ready:
                rest = [node for node in waiting if node is not ready[0]]
                true = [one for one in self.literal(ready[0], known) if one(self.atoms)]
                pending += [(known, rest, [*formulas, one]) for one in true]
            elif unbound := scope - known.keys():
                # The generator names variables in an order in which they can be bound.
                name = min(unbound, key=lambda name: (name[0] == "_", NAMES.find(name)))
                offers = {value for node in waiting for value in self.assigned(node, known, scope)}
                pending += [(known | {name: v}, waiting, formulas) for v in self.universe | offers]
            else:
                yield known, every(formulas)

    def implications(self, node: Node, binding: Binding) -> Iterator[Formula]:
        for known, condition in self.instances(node.condition, binding, set()):
            consequents = self.instances([node.literal], known, set())
            yield self.implies(condition, some(formula for _, formula in consequents))

    def elements(self, aggregate: Node, binding: Binding) -> Elements:
        elements: Elements = []
        parts = [part for element in aggregate.elements for part in element.unpooled]
        for index, element in enumerate(parts):
            is_set = aggregate.ast_type == ASTType.Aggregate
            inner = element.condition if aggregate.ast_type == ASTType.HeadAggregate else element
            own = [] if aggregate.ast_type == ASTType.BodyAggregate else [inner.literal]
            for known, condition in self.instances(
                inner.condition, binding, set().union(*map(visible, own))
            ):
                formulas = [one for node in own for one in self.literal(node, known)]
                if is_set:
                    names = self.names(own[0], known, index, len(formulas))
                    pairs = zip(names, formulas, strict=True)
                    elements += [(name, every([condition, one])) for name, one in pairs]
                else:
                    holds = every([condition, some(formulas)]) if own else condition
                    elements += [(terms, holds) for terms in tuples(element.terms, known)]
        return elements

    def names(
        self, node: Node, binding: Binding, index: int, count: int
    ) -> list[tuple[Symbol, ...]]:
        """What a set counts each value of a literal as."""
        if node.atom.ast_type != ASTType.SymbolicAtom:
            known = [binding[name] for name in sorted(variables(node))]
            return [(Number(-1 - index), Number(place), *known) for place in range(count)]
        blanks = dict.fromkeys(variables(node) - binding.keys(), parse_term("blank"))
        return [(Number(node.sign), atom) for atom in values(node.atom.symbol, binding | blanks)]

    def aggregate(self, node: Node, binding: Binding) -> list[Formula]:
        elements = self.elements(node, binding)
        left, right = node.left_guard, node.right_guard

        def formula(low: Symbol | None, high: Symbol | None) -> Formula:
            def holds(atoms: Atoms) -> bool:
                value = value_of(node, elements, atoms)
                is_above = low is None or compare(low, left, value)
                return is_above and (high is None or compare(value, right, high))

            return holds if holds(self.atoms) else constant(False)

        lows = [None] if left is None else values(left.term, binding)
        highs = [None] if right is None else values(right.term, binding)
        return [formula(low, high) for low in lows for high in highs]

    def choices(self, node: Node, binding: Binding) -> Iterator[Formula]:
        """The atoms of a head aggregate are free. One whose tuple has no weight is left out."""
        is_set = node.ast_type == ASTType.Aggregate
        inners = [element if is_set else element.condition for element in node.elements]
        is_plain = not (node.left_guard or node.right_guard or any(one.condition for one in inners))
        needs_weight = function_of(node) in (AggregateFunction.Sum, AggregateFunction.SumPlus)
        for element, inner in zip(node.elements, inners, strict=True):
            for known, condition in self.instances(inner.condition, binding, set()):
                weights = [
                    terms[0]
                    for terms in ([(Number(1),)] if is_set else tuples(element.terms, known))
                ]
                if integers(weights) if needs_weight and not is_plain else weights:
                    true = [one for one in self.literal(inner.literal, known) if one(self.atoms)]
                    yield self.implies(condition, every(true))

    def disjuncts(self, element: Node, binding: Binding) -> Iterator[Formula]:
        """Instances that differ only in their condition make one disjunct."""
        names = sorted(variables(element.literal))
        for literals in product(*(literal.unpooled for literal in element.condition)):
            groups: dict[tuple[Symbol, ...], list[Formula]] = {}
            for known, condition in self.instances(literals, binding, set()):
                groups.setdefault(tuple(known[name] for name in names), []).append(condition)
            for key, conditions in groups.items():
                known = binding | dict(zip(names, key, strict=True))
                yield self.implies(some(conditions), every(self.literal(element.literal, known)))

    def head(self, node: Node, binding: Binding) -> Formula:
        if node.ast_type == ASTType.Literal:
            return every(self.literal(node, binding))
        if node.ast_type == ASTType.Disjunction:
            return some(
                one for element in node.elements for one in self.disjuncts(element, binding)
            )
        bounds = [constant(formula(self.atoms)) for formula in self.aggregate(node, binding)]
        return every([*bounds, *self.choices(node, binding)] if bounds else [])

    def formulas(self, statements: list[Node]) -> Iterator[Formula]:
        definitions = [one for one in statements if one.ast_type == ASTType.Definition]
        definitions.sort(key=lambda one: not one.is_default)
        constants = {one.name: values(one.value, {})[0] for one in definitions}
        heads = {one.head.text for one in statements if one.ast_type == ASTType.Rule}
        for statement in statements:
            if statement.ast_type == ASTType.Rule:
                for binding, body in self.instances(
                    statement.body, constants, visible(statement.head)
                ):
                    yield self.implies(body, self.head(statement.head, binding))
            elif statement.ast_type == ASTType.External and statement.atom.text not in heads:
                value = statement.external_type.text
                for binding, _ in self.instances(statement.body, constants, set()):
                    for atom in values(statement.atom.symbol, binding):
                        if value == "true" or (value == "free" and atom in self.atoms):
                            yield member(atom)

    def is_answer_set(self, text: str) -> bool:
        theory = every(self.formulas(parse(text)))
        if not theory(self.atoms) or self.atoms & set(opposites(list(self.atoms))):
            return False
        # Only facts derive d and e, and nothing reads out, so dropping one of them at a time will do.
        inert = {atom for atom in self.atoms if atom.name in ("d", "e", "out")}
        rest = sorted(self.atoms - inert)
        drops = [{atom} for atom in inert]
        drops += [set(part) for size in range(len(rest)) for part in combinations(rest, size + 1)]
        return not any(theory(self.atoms - drop) for drop in drops)
