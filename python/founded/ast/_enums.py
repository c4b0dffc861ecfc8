"""The kinds of nodes, and the meanings of their attributes that are numbers."""

from enum import IntEnum

from ..core import OrderedEnum


class ASTType(OrderedEnum):
    """The kinds of nodes. The function of the same name makes one."""

    Id = 0
    Variable = 1
    SymbolicTerm = 2
    UnaryOperation = 3
    BinaryOperation = 4
    Interval = 5
    Function = 6
    Pool = 7
    BooleanConstant = 8
    SymbolicAtom = 9
    Comparison = 10
    Guard = 11
    ConditionalLiteral = 12
    Aggregate = 13
    BodyAggregateElement = 14
    BodyAggregate = 15
    HeadAggregateElement = 16
    HeadAggregate = 17
    Disjunction = 18
    TheorySequence = 19
    TheoryFunction = 20
    TheoryUnparsedTermElement = 21
    TheoryUnparsedTerm = 22
    TheoryGuard = 23
    TheoryAtomElement = 24
    TheoryAtom = 25
    Literal = 26
    TheoryOperatorDefinition = 27
    TheoryTermDefinition = 28
    TheoryGuardDefinition = 29
    TheoryAtomDefinition = 30
    Rule = 31
    Definition = 32
    ShowSignature = 33
    ShowTerm = 34
    Minimize = 35
    Script = 36
    Program = 37
    External = 38
    Edge = 39
    Heuristic = 40
    ProjectAtom = 41
    ProjectSignature = 42
    Defined = 43
    TheoryDefinition = 44
    Comment = 45


class Sign(IntEnum):
    """Default negation."""

    DoubleNegation = 2
    Negation = 1
    NoSign = 0


class UnaryOperator(IntEnum):
    """Negation is the bitwise `~`."""

    Absolute = 2
    Minus = 0
    Negation = 1


class BinaryOperator(IntEnum):
    """And, Or and XOr are bitwise."""

    And = 2
    Division = 6
    Minus = 4
    Modulo = 7
    Multiplication = 5
    Or = 1
    Plus = 3
    Power = 8
    XOr = 0


class ComparisonOperator(IntEnum):
    """The relations of guards."""

    Equal = 5
    GreaterEqual = 3
    GreaterThan = 0
    LessEqual = 2
    LessThan = 1
    NotEqual = 4


class AggregateFunction(IntEnum):
    """SumPlus adds only the positive weights."""

    Count = 0
    Max = 4
    Min = 3
    Sum = 1
    SumPlus = 2


class TheorySequenceType(IntEnum):
    """The brackets around theory terms."""

    List = 2
    Set = 1
    Tuple = 0


class TheoryOperatorType(IntEnum):
    """How many operands a theory operator takes, and to which side it groups."""

    BinaryLeft = 1
    BinaryRight = 2
    Unary = 0


class TheoryAtomType(IntEnum):
    """Where a theory atom may stand."""

    Any = 2
    Body = 1
    Directive = 3
    Head = 0


class CommentType(IntEnum):
    """A block is `%* ... *%`."""

    Line = 0
    Block = 1
