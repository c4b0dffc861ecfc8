"""The atoms that grounding has made."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from . import _native
from .symbol import Symbol

__all__ = ["SymbolicAtom", "SymbolicAtoms"]


class SymbolicAtom:
    """An atom of the ground program, with the literal that stands for it."""

    __slots__ = ("_rep",)

    def __init__(self, symbol: Symbol, literal: int, is_fact: bool, is_external: bool) -> None:
        self._rep = symbol, literal, is_fact, is_external

    def __eq__(self, other: object) -> bool:
        return self._rep == other._rep if isinstance(other, SymbolicAtom) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._rep)

    def __repr__(self) -> str:
        form = "SymbolicAtom(symbol={!r}, literal={}, is_fact={}, is_external={})"
        return form.format(*self._rep)

    @property
    def symbol(self) -> Symbol:
        """The atom as a term."""
        return self._rep[0]

    @property
    def literal(self) -> int:
        """Its number, as assumptions and the backend take it."""
        return self._rep[1]

    @property
    def is_fact(self) -> bool:
        """Whether grounding has found it true."""
        return self._rep[2]

    @property
    def is_external(self) -> bool:
        """Whether its value can be assigned."""
        return self._rep[3]

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Whether it has this signature."""
        return self.symbol.match(name, arity, positive)


class SymbolicAtoms(Collection[SymbolicAtom]):
    """The atoms that may be true. Indexing by a symbol gives its atom, or None."""

    def __init__(self, native: _native.Control) -> None:
        self._native = native

    @property
    def signatures(self) -> list[tuple[str, int, bool]]:
        """Each predicate's name and arity, and whether it is free of classical negation."""
        return self._native.signatures()

    def by_signature(self, name: str, arity: int, positive: bool = True) -> Iterator[SymbolicAtom]:
        """The atoms of one predicate."""
        entries = self._native.atoms(name, arity, bool(positive))
        return (SymbolicAtom(*entry) for entry in entries)

    def __iter__(self) -> Iterator[SymbolicAtom]:
        return (atom for signature in self.signatures for atom in self.by_signature(*signature))

    def __len__(self) -> int:
        return self._native.atom_count()

    def __getitem__(self, symbol: Symbol) -> SymbolicAtom | None:
        entry = self._native.lookup(symbol)
        return None if entry is None else SymbolicAtom(*entry)

    def __contains__(self, symbol: object) -> bool:
        return isinstance(symbol, Symbol) and self[symbol] is not None
