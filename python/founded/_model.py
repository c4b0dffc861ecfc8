"""A model, and the search at which it stands."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from . import _native
from .core import OrderedEnum
from .symbol import Symbol
from .symbolic_atoms import SymbolicAtoms


class ModelType(OrderedEnum):
    """An answer set, or an estimate of what holds in some or in all of them."""

    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


class Found(NamedTuple):
    """All that a `Model` is made of."""

    native: _native.Control
    answer: _native.Answer
    extension: list[Symbol]

    def __repr__(self) -> str:
        return f"<answer {self.answer.number}>"


class _Symbols(list[Symbol]):
    def __str__(self) -> str:
        return f"[{', '.join(map(str, self))}]"


class SolveControl:
    """Acts on the search while it waits at a model."""

    def __init__(self, rep: Found) -> None:
        self._rep = rep

    def add_clause(self, literals: Iterable[tuple[Symbol, bool] | int]) -> None:
        """The further models of this search must make one of the literals true."""
        self._add(literals, 1)

    def add_nogood(self, literals: Iterable[tuple[Symbol, bool] | int]) -> None:
        """The further models of this search must make one of the literals false."""
        self._add(literals, -1)

    def _add(self, literals: Iterable[tuple[Symbol, bool] | int], sign: int) -> None:
        native, clause = self._rep.native, []
        for literal in literals:
            if isinstance(literal, int):
                clause.append(sign * literal)
                continue
            symbol, value = literal
            polarity = sign if value else -sign
            if (entry := native.lookup(symbol)) is not None:
                clause.append(polarity * entry[1])
            elif polarity < 0:
                # An atom that does not exist is false.
                return
        native.add_clause(self._rep.answer, clause)

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms of the program."""
        return SymbolicAtoms(self._rep.native)


class Model:
    """Read it while the search waits for you, or after it and before the program changes."""

    def __init__(self, rep: Found) -> None:
        self._rep = rep

    def symbols(
        self,
        atoms: bool = False,
        terms: bool = False,
        shown: bool = False,
        theory: bool = False,
        complement: bool = False,
    ) -> list[Symbol]:
        """The true atoms, the terms of `#show`, what is printed, and what `extend` has added.

        `complement` gives the false ones of the first three kinds.
        """
        native, answer, extension = self._rep
        kinds = [bool(atoms), bool(terms), bool(shown), bool(complement)]
        symbols = _Symbols(native.symbols(answer, kinds))
        if theory:
            symbols += extension
        return symbols

    def contains(self, atom: Symbol) -> bool:
        """Whether the atom is true, shown or not."""
        entry = self._rep.native.lookup(atom)
        return entry is not None and self.is_true(entry[1])

    def is_true(self, literal: int) -> bool:
        """Whether the program literal is true."""
        return self._rep.native.is_true(self._rep.answer, literal)

    def is_consequence(self, literal: int) -> bool | None:
        """None if a later estimate may still decide it. An answer set has its shown atoms."""
        return self._rep.native.is_consequence(self._rep.answer, literal)

    def extend(self, symbols: Iterable[Symbol]) -> None:
        """Adds symbols for `symbols(theory=True)`. The command prints those from `on_model`."""
        added = list(symbols)
        for symbol in added:
            if not isinstance(symbol, Symbol):
                raise TypeError(f"expected a Symbol, not {type(symbol).__name__}")
        self._rep.extension.extend(added)

    def __str__(self) -> str:
        return " ".join(map(str, self.symbols(shown=True)))

    def __repr__(self) -> str:
        return f"Model({self._rep!r})"

    @property
    def assignment(self) -> dict[Symbol, int]:
        """The integer variables that have values, shown or not. clingo has no such property."""
        return dict(self._rep.native.assignment(self._rep.answer, False))

    @property
    def context(self) -> SolveControl:
        """For adding clauses to the search."""
        return SolveControl(self._rep)

    @property
    def cost(self) -> list[int]:
        """For each priority, the highest first."""
        return self._rep.answer.costs

    @property
    def priority(self) -> list[int]:
        """The priority of each cost."""
        return self._rep.answer.priorities

    @property
    def number(self) -> int:
        """Its place among the search's models, from 1."""
        return self._rep.answer.number

    @property
    def optimality_proven(self) -> bool:
        """Whether it is known that no model costs less."""
        return self._rep.answer.optimality_proven

    @property
    def thread_id(self) -> int:
        """The number of the thread that found it."""
        return self._rep.answer.thread

    @property
    def type(self) -> ModelType:
        """Whether it is an answer set or an estimate."""
        return ModelType(self._rep.answer.kind)
