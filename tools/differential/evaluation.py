"""The values of terms, for `definition.py`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from clingo import Function, Number, Symbol, SymbolType
from clingo.ast import ASTType, BinaryOperator, UnaryOperator

from nodes import Node

Binding = dict[str, Symbol]


def divide(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


OPERATORS: dict[BinaryOperator, Callable[[int, int], int]] = {
    BinaryOperator.Plus: operator.add,
    BinaryOperator.Minus: operator.sub,
    BinaryOperator.Multiplication: operator.mul,
    BinaryOperator.Division: divide,
    BinaryOperator.Modulo: lambda left, right: left - right * divide(left, right),
    BinaryOperator.Power: lambda left, right: left**right if right >= 0 else 0 // left,
    BinaryOperator.And: operator.and_,
    BinaryOperator.Or: operator.or_,
    BinaryOperator.XOr: operator.xor,
}


def integers(symbols: list[Symbol]) -> list[int]:
    return [symbol.number for symbol in symbols if symbol.type == SymbolType.Number]


def opposites(symbols: list[Symbol]) -> list[Symbol]:
    functions = [symbol for symbol in symbols if symbol.type == SymbolType.Function]
    flipped = [Function(one.name, one.arguments, not one.positive) for one in functions]
    return flipped + [Number(-number) for number in integers(symbols)]


def subterms(symbol: Symbol) -> Iterator[Symbol]:
    for argument in symbol.arguments if symbol.type == SymbolType.Function else []:
        yield argument
        yield from subterms(argument)


def values(term: Node, binding: Binding) -> list[Symbol]:
    """All values of a term. An undefined one has none. Constants are in the binding too."""
    kind = term.ast_type
    if kind == ASTType.Variable:
        return [binding[term.text]]
    if kind == ASTType.SymbolicTerm:
        return [binding.get(term.text, term.symbol)]
    if kind == ASTType.Pool:
        return [value for argument in term.arguments for value in values(argument, binding)]
    if kind == ASTType.Function:
        return [Function(term.name, list(one)) for one in tuples(term.arguments, binding)]
    if kind == ASTType.UnaryOperation:
        operands = values(term.argument, binding)
        if term.operator_type == UnaryOperator.Minus:
            return opposites(operands)
        is_absolute = term.operator_type == UnaryOperator.Absolute
        return [Number(abs(number) if is_absolute else ~number) for number in integers(operands)]
    results = []
    sides = (integers(values(side, binding)) for side in (term.left, term.right))
    for left, right in product(*sides):
        if kind == ASTType.Interval:
            results += [Number(number) for number in range(left, right + 1)]
            continue
        try:
            results.append(Number(OPERATORS[BinaryOperator(term.operator_type)](left, right)))
        except ZeroDivisionError:
            continue
    return results


def tuples(terms: Sequence[Node], binding: Binding) -> list[tuple[Symbol, ...]]:
    return list(product(*(values(term, binding) for term in terms)))
