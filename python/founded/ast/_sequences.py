"""The attributes of a node that are lists. They are views, so editing one edits the node."""

from __future__ import annotations

from collections.abc import MutableSequence, Sequence
from typing import TypeAlias

from .._location import Location
from .._native import AST, AstList
from ..symbol import Symbol
from ..util import Slice, SlicedMutableSequence


class _View(AstList):
    __slots__ = ()

    def _slice(self, picked: slice) -> SlicedMutableSequence:
        assert isinstance(self, Sequence)
        return SlicedMutableSequence(self, Slice(picked))

    def __repr__(self) -> str:
        return repr(list(self))

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Sequence) else NotImplemented

    def __lt__(self, other: object) -> bool:
        return list(self) < list(other) if isinstance(other, Sequence) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))


class ASTSequence(_View, MutableSequence[AST]):
    """Nodes. It compares and hashes by them, and equals a list of equal nodes."""

    __slots__ = ()


class StrSequence(_View, MutableSequence[str]):
    """The operators of a node."""

    __slots__ = ()


ASTValue: TypeAlias = str | int | Symbol | Location | None | AST | StrSequence | ASTSequence
