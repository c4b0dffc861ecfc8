"""What a propagator can read of the search."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import overload

from . import _native
from .util import Slice, SlicedSequence


class _Literals(Sequence[int]):
    """A sequence whose slices are views of it."""

    @abstractmethod
    def _at(self, index: int) -> int: ...

    @overload
    def __getitem__(self, index: int) -> int: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[int]: ...

    def __getitem__(self, index: int | slice) -> int | Sequence[int]:
        if isinstance(index, slice):
            return SlicedSequence(self, Slice(index))
        return self._at(index)


class Trail(_Literals):
    """The true literals in the order of their assignment. Each level starts with its decision."""

    def __init__(self, port: _native.Port) -> None:
        self._port = port

    def __len__(self) -> int:
        return self._port.trail_size()

    def _at(self, index: int) -> int:
        return self._port.trail_at(index)

    def __iter__(self) -> Iterator[int]:
        return iter(self._port.trail())

    def begin(self, level: int) -> int:
        """The index of the level's first literal."""
        return self._port.span(level)[0]

    def end(self, level: int) -> int:
        """The index after the level's last literal."""
        return self._port.span(level)[1]


class Assignment(_Literals):
    """One thread's partial assignment, which can be read only inside a callback.

    As a sequence, it has the positive literal of each variable. The literal 1 is always true.
    """

    def __init__(self, port: _native.Port) -> None:
        self._port, self._trail = port, Trail(port)

    def __len__(self) -> int:
        return self._port.size()

    def _at(self, index: int) -> int:
        return range(1, len(self) + 1)[index]

    def __iter__(self) -> Iterator[int]:
        return iter(range(1, len(self) + 1))

    def has_literal(self, literal: int) -> bool:
        """Whether this thread has such a literal. The other methods raise an error if not."""
        return self._port.has_literal(literal)

    def value(self, literal: int) -> bool | None:
        """None while the literal is unassigned."""
        return self._port.value(literal)

    def is_true(self, literal: int) -> bool:
        """Whether the literal is assigned, and true."""
        return self._port.value(literal) is True

    def is_false(self, literal: int) -> bool:
        """Whether the literal is assigned, and false."""
        return self._port.value(literal) is False

    def is_free(self, literal: int) -> bool:
        """Whether the literal is unassigned."""
        return self._port.value(literal) is None

    def is_fixed(self, literal: int) -> bool:
        """Whether the literal got its value on level 0, and so keeps it in all searches."""
        return self._port.level_of(literal) == 0

    def level(self, literal: int) -> int:
        """The level on which the literal got its value, or 2**32 - 1 if it has none."""
        return self._port.level_of(literal)

    def decision(self, level: int) -> int:
        """The literal that opened the level. The decisions imply the rest of the assignment."""
        return self._port.decision(level)

    @property
    def decision_level(self) -> int:
        """The current level. Inside `undo`, it is the one that is being undone."""
        return self._port.level()

    @property
    def root_level(self) -> int:
        """The last level whose decision is an assumption, of the caller or of the solver."""
        return self._port.root_level()

    @property
    def has_conflict(self) -> bool:
        """Whether a constraint has been found violated."""
        return self._port.has_conflict()

    @property
    def is_total(self) -> bool:
        """Whether every literal is assigned."""
        return self._port.trail_size() == self._port.size()

    @property
    def trail(self) -> Trail:
        """The true literals, in order."""
        return self._trail
