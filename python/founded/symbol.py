"""Ground terms. A symbol is a value: it belongs to no Control, and hashes alike in every run."""

from __future__ import annotations

from . import _native
from ._native import Function, Infimum, Number, String, Supremum, Symbol, Tuple_
from .core import Logger, OrderedEnum

__all__ = [
    "Function",
    "Infimum",
    "Number",
    "String",
    "Supremum",
    "Symbol",
    "SymbolType",
    "Tuple_",
    "parse_term",
]


class SymbolType(OrderedEnum):
    """The kinds of symbols."""

    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


def parse_term(string: str, logger: Logger | None = None, message_limit: int = 20) -> Symbol:
    """Reads and evaluates a term without variables. A fault is raised, so nothing is logged."""
    return _native.parse_term(string)
