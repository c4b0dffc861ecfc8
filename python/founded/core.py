"""Kinds of messages, and the values of externals."""

from collections.abc import Callable
from enum import Enum


class MessageCode(Enum):
    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


class TruthValue(Enum):
    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


Logger = Callable[[MessageCode, str], None]
