"""A function for each kind of node, whose parameters are the node's attributes."""

from __future__ import annotations

from collections.abc import Sequence

from .._location import Location
from .._native import AST, make_ast
from ..symbol import Symbol
from ._enums import ASTType

_CODES = {kind.name: kind.value for kind in ASTType}


def Id(location: Location, name: str) -> AST:
    """A parameter of a `Program`."""
    return make_ast(_CODES["Id"], (location, name))


def Variable(location: Location, name: str) -> AST:
    """`X`, or `_` for the anonymous variable."""
    return make_ast(_CODES["Variable"], (location, name))


def SymbolicTerm(location: Location, symbol: Symbol) -> AST:
    """A ground term. The parser makes one of a number, a string or a constant."""
    return make_ast(_CODES["SymbolicTerm"], (location, symbol))


def UnaryOperation(location: Location, operator_type: int, argument: AST) -> AST:
    """`-t`, `~t` or `|t|`, by a `UnaryOperator`."""
    return make_ast(_CODES["UnaryOperation"], (location, operator_type, argument))


def BinaryOperation(location: Location, operator_type: int, left: AST, right: AST) -> AST:
    """Arithmetic with a `BinaryOperator`."""
    return make_ast(_CODES["BinaryOperation"], (location, operator_type, left, right))


def Interval(location: Location, left: AST, right: AST) -> AST:
    """`left..right`"""
    return make_ast(_CODES["Interval"], (location, left, right))


def Function(location: Location, name: str, arguments: Sequence[AST], external: int) -> AST:
    """`f(t,...)`, or `@f(t,...)` if it is external. A tuple has the empty name."""
    return make_ast(_CODES["Function"], (location, name, arguments, external))


def Pool(location: Location, arguments: Sequence[AST]) -> AST:
    """`(s;t)`. The parser reads `f(s;t)` as a pool of functions."""
    return make_ast(_CODES["Pool"], (location, arguments))


def BooleanConstant(value: int) -> AST:
    """`#true` or `#false`, as the atom of a `Literal`."""
    return make_ast(_CODES["BooleanConstant"], (value,))


def SymbolicAtom(symbol: AST) -> AST:
    """The atom that a function names, perhaps under a minus or in a pool."""
    return make_ast(_CODES["SymbolicAtom"], (symbol,))


def Comparison(term: AST, guards: Sequence[AST]) -> AST:
    """`t < u < ...`, with one `Guard` or more, as the atom of a `Literal`."""
    return make_ast(_CODES["Comparison"], (term, guards))


def Guard(comparison: int, term: AST) -> AST:
    """A `ComparisonOperator` and a term. A left guard is read with its term first."""
    return make_ast(_CODES["Guard"], (comparison, term))


def ConditionalLiteral(location: Location, literal: AST, condition: Sequence[AST]) -> AST:
    """`literal : condition`"""
    return make_ast(_CODES["ConditionalLiteral"], (location, literal, condition))


def Aggregate(
    location: Location, left_guard: AST | None, elements: Sequence[AST], right_guard: AST | None
) -> AST:
    """`{ ... }`, whose elements are conditional literals."""
    return make_ast(_CODES["Aggregate"], (location, left_guard, elements, right_guard))


def BodyAggregateElement(terms: Sequence[AST], condition: Sequence[AST]) -> AST:
    """`terms : condition`"""
    return make_ast(_CODES["BodyAggregateElement"], (terms, condition))


def BodyAggregate(
    location: Location,
    left_guard: AST | None,
    function: int,
    elements: Sequence[AST],
    right_guard: AST | None,
) -> AST:
    """An `AggregateFunction` in a body, as the atom of a `Literal`."""
    return make_ast(
        _CODES["BodyAggregate"], (location, left_guard, function, elements, right_guard)
    )


def HeadAggregateElement(terms: Sequence[AST], condition: AST) -> AST:
    """Terms, and the `ConditionalLiteral` to derive."""
    return make_ast(_CODES["HeadAggregateElement"], (terms, condition))


def HeadAggregate(
    location: Location,
    left_guard: AST | None,
    function: int,
    elements: Sequence[AST],
    right_guard: AST | None,
) -> AST:
    """An `AggregateFunction` as a head."""
    return make_ast(
        _CODES["HeadAggregate"], (location, left_guard, function, elements, right_guard)
    )


def Disjunction(location: Location, elements: Sequence[AST]) -> AST:
    """A head of conditional literals."""
    return make_ast(_CODES["Disjunction"], (location, elements))


def TheorySequence(location: Location, sequence_type: int, terms: Sequence[AST]) -> AST:
    """A tuple, set or list of theory terms, by a `TheorySequenceType`."""
    return make_ast(_CODES["TheorySequence"], (location, sequence_type, terms))


def TheoryFunction(location: Location, name: str, arguments: Sequence[AST]) -> AST:
    """A theory term with arguments. The name may be an operator."""
    return make_ast(_CODES["TheoryFunction"], (location, name, arguments))


def TheoryUnparsedTermElement(operators: Sequence[str], term: AST) -> AST:
    """A theory term with the operators before it."""
    return make_ast(_CODES["TheoryUnparsedTermElement"], (operators, term))


def TheoryUnparsedTerm(location: Location, elements: Sequence[AST]) -> AST:
    """Operators and theory terms in a row, for a `#theory` to group."""
    return make_ast(_CODES["TheoryUnparsedTerm"], (location, elements))


def TheoryGuard(operator_name: str, term: AST) -> AST:
    """The operator and the theory term after a theory atom's elements."""
    return make_ast(_CODES["TheoryGuard"], (operator_name, term))


def TheoryAtomElement(terms: Sequence[AST], condition: Sequence[AST]) -> AST:
    """Theory terms with a condition."""
    return make_ast(_CODES["TheoryAtomElement"], (terms, condition))


def TheoryAtom(location: Location, term: AST, elements: Sequence[AST], guard: AST | None) -> AST:
    """`&term { elements } guard`, as a head or as the atom of a body `Literal`."""
    return make_ast(_CODES["TheoryAtom"], (location, term, elements, guard))


def Literal(location: Location, sign: int, atom: AST) -> AST:
    """An atom under a `Sign`."""
    return make_ast(_CODES["Literal"], (location, sign, atom))


def TheoryOperatorDefinition(
    location: Location, name: str, priority: int, operator_type: int
) -> AST:
    """An operator with its priority and its `TheoryOperatorType`."""
    return make_ast(_CODES["TheoryOperatorDefinition"], (location, name, priority, operator_type))


def TheoryTermDefinition(location: Location, name: str, operators: Sequence[AST]) -> AST:
    """A named table of operators."""
    return make_ast(_CODES["TheoryTermDefinition"], (location, name, operators))


def TheoryGuardDefinition(operators: Sequence[str], term: str) -> AST:
    """The operators that a guard may have, and the name of the table for its term."""
    return make_ast(_CODES["TheoryGuardDefinition"], (operators, term))


def TheoryAtomDefinition(
    location: Location, atom_type: int, name: str, arity: int, term: str, guard: AST | None
) -> AST:
    """Declares `&name/arity`. `term` names the table for its elements."""
    return make_ast(_CODES["TheoryAtomDefinition"], (location, atom_type, name, arity, term, guard))


def Rule(location: Location, head: AST, body: Sequence[AST]) -> AST:
    """`head :- body.` The head of a constraint is the literal `#false`."""
    return make_ast(_CODES["Rule"], (location, head, body))


def Definition(location: Location, name: str, value: AST, is_default: int) -> AST:
    """`#const name = value.`"""
    return make_ast(_CODES["Definition"], (location, name, value, is_default))


def ShowSignature(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#show name/arity.`, or `#show.` if the name is empty."""
    return make_ast(_CODES["ShowSignature"], (location, name, arity, positive))


def ShowTerm(location: Location, term: AST, body: Sequence[AST]) -> AST:
    """`#show term : body.`"""
    return make_ast(_CODES["ShowTerm"], (location, term, body))


def Minimize(
    location: Location, weight: AST, priority: AST, terms: Sequence[AST], body: Sequence[AST]
) -> AST:
    """`:~ body. [weight@priority,terms]`, or one element of a `#minimize`."""
    return make_ast(_CODES["Minimize"], (location, weight, priority, terms, body))


def Script(location: Location, name: str, code: str) -> AST:
    """`#script (name) code #end.`"""
    return make_ast(_CODES["Script"], (location, name, code))


def Program(location: Location, name: str, parameters: Sequence[AST]) -> AST:
    """`#program name(parameters).`"""
    return make_ast(_CODES["Program"], (location, name, parameters))


def External(location: Location, atom: AST, body: Sequence[AST], external_type: AST) -> AST:
    """`#external atom : body. [external_type]`"""
    return make_ast(_CODES["External"], (location, atom, body, external_type))


def Edge(location: Location, node_u: AST, node_v: AST, body: Sequence[AST]) -> AST:
    """`#edge (node_u,node_v) : body.`"""
    return make_ast(_CODES["Edge"], (location, node_u, node_v, body))


def Heuristic(
    location: Location, atom: AST, body: Sequence[AST], bias: AST, priority: AST, modifier: AST
) -> AST:
    """`#heuristic atom : body. [bias@priority,modifier]`"""
    return make_ast(_CODES["Heuristic"], (location, atom, body, bias, priority, modifier))


def ProjectAtom(location: Location, atom: AST, body: Sequence[AST]) -> AST:
    """`#project atom : body.`"""
    return make_ast(_CODES["ProjectAtom"], (location, atom, body))


def ProjectSignature(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#project name/arity.`"""
    return make_ast(_CODES["ProjectSignature"], (location, name, arity, positive))


def Defined(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#defined name/arity.`"""
    return make_ast(_CODES["Defined"], (location, name, arity, positive))


def TheoryDefinition(
    location: Location, name: str, terms: Sequence[AST], atoms: Sequence[AST]
) -> AST:
    """`#theory name { terms; atoms }.`"""
    return make_ast(_CODES["TheoryDefinition"], (location, name, terms, atoms))


def Comment(location: Location, value: str, comment_type: int) -> AST:
    """A comment of a `CommentType`. The value includes its delimiters."""
    return make_ast(_CODES["Comment"], (location, value, comment_type))
