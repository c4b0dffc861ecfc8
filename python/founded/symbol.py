"""Ground terms. A symbol holds its text, so it belongs to no Control and no table outlives it."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from enum import Enum
from functools import total_ordering

from . import _native
from .core import Logger

_NAME = re.compile(r"(?!not\Z)[_']*[a-z][A-Za-z0-9_']*|")
_NUMBER = re.compile(r"-?[0-9]+")
_ESCAPE = re.compile(r"\\(.)")


@total_ordering
class SymbolType(Enum):
    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7

    def __lt__(self, other: SymbolType) -> bool:
        return self.value < other.value


@total_ordering
class Symbol:
    """Made by `Function`, `Number`, `String`, `Tuple_` and `parse_term`."""

    __slots__ = ("_text",)

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        kind = self.type
        if kind is SymbolType.Function:
            return f"Function({self.name!r}, {self.arguments!r}, {self.positive})"
        if kind is SymbolType.String:
            return f"String({self.string!r})"
        return f"Number({self._text})" if kind is SymbolType.Number else kind.name

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Symbol) else NotImplemented

    def __lt__(self, other: Symbol) -> bool:
        if not isinstance(other, Symbol):
            return NotImplemented
        return _native.compare(self._text, other._text) < 0

    @property
    def type(self) -> SymbolType:
        text = self._text
        if text.startswith('"'):
            return SymbolType.String
        if text.startswith("#"):
            return SymbolType.Infimum if text == "#inf" else SymbolType.Supremum
        return SymbolType.Number if _NUMBER.fullmatch(text) else SymbolType.Function

    def _text_of(self, kind: SymbolType) -> str:
        if self.type is not kind:
            raise RuntimeError(f"{self._text} is not a {kind.name.lower()}")
        return self._text

    @property
    def number(self) -> int:
        return int(self._text_of(SymbolType.Number))

    @property
    def string(self) -> str:
        quoted = self._text_of(SymbolType.String)
        return _ESCAPE.sub(lambda match: match[1].replace("n", "\n"), quoted[1:-1])

    @property
    def name(self) -> str:
        return self._text_of(SymbolType.Function).partition("(")[0].removeprefix("-")

    @property
    def arguments(self) -> list[Symbol]:
        return list(map(Symbol, _native.arguments(self._text_of(SymbolType.Function))))

    @property
    def negative(self) -> bool:
        return self._text_of(SymbolType.Function).startswith("-")

    @property
    def positive(self) -> bool:
        return not self.negative

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Whether it is a function with this signature."""
        return (
            self.type is SymbolType.Function
            and (self.name, self.positive) == (name, positive)
            and len(self.arguments) == arity
        )


def _text(symbol: Symbol) -> str:
    if not isinstance(symbol, Symbol):
        raise TypeError(f"expected a Symbol, not {symbol!r}")
    return symbol._text


def Function(name: str, arguments: Iterable[Symbol] = (), positive: bool = True) -> Symbol:
    if not _NAME.fullmatch(name):
        raise ValueError(f"{name!r} is not a name that a program could use; try String({name!r})")
    texts = list(map(_text, arguments))
    inside = ",".join(texts) + ("," if len(texts) == 1 and not name else "")
    return Symbol(("" if positive else "-") + (f"{name}({inside})" if texts or not name else name))


def Tuple_(arguments: Iterable[Symbol]) -> Symbol:
    return Function("", arguments)


def Number(number: int) -> Symbol:
    value = int(operator.index(number))
    if not -(2**63) <= value < 2**63:
        raise OverflowError(f"{value} does not fit in 64 bits")
    return Symbol(str(value))


def String(string: str) -> Symbol:
    escaped = str.replace(string, "\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return Symbol(f'"{escaped}"')


Infimum = Symbol("#inf")
Supremum = Symbol("#sup")


def parse_term(string: str, logger: Logger | None = None, message_limit: int = 20) -> Symbol:
    """Reads and evaluates a term without variables. A fault is raised, so nothing is logged."""
    return Symbol(_native.evaluate(string))
