"""Kinds of messages, and the values of externals."""

from collections.abc import Callable
from enum import Enum
from functools import total_ordering

__all__ = ["Logger", "MessageCode", "OrderedEnum", "TruthValue", "version"]


@total_ordering
class OrderedEnum(Enum):
    """An enumeration whose members compare by their values."""

    def __lt__(self, other: "OrderedEnum") -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return bool(self.value < other.value)


class MessageCode(OrderedEnum):
    """The kinds of messages that a logger gets."""

    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


class TruthValue(OrderedEnum):
    """What an external atom is taken to be. `Release` makes it false for good."""

    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


Logger = Callable[[MessageCode, str], None]


def version() -> tuple[int, int, int]:
    """The release of clingo whose API this package has. founded's own is `__version__`."""
    return 5, 8, 0
