"""The atoms that grounding has made."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from . import _native
from .symbol import Symbol

__all__ = ["SymbolicAtom", "SymbolicAtoms"]


@dataclass(frozen=True, slots=True)
class SymbolicAtom:
    """An atom of the ground program, with the literal that stands for it."""

    symbol: Symbol
    literal: int
    is_fact: bool
    is_external: bool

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
