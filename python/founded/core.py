"""Kinds of messages, and the values of externals."""

from collections.abc import Callable
from enum import Enum
from functools import total_ordering


@total_ordering
class OrderedEnum(Enum):
    """An enumeration whose members compare by their values."""

    def __lt__(self, other: "OrderedEnum") -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return bool(self.value < other.value)


class MessageCode(OrderedEnum):
    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


class TruthValue(OrderedEnum):
    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


Logger = Callable[[MessageCode, str], None]
