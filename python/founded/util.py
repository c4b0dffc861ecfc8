"""Slices that are views of a sequence, and follow it as it changes."""

from __future__ import annotations

from collections.abc import Iterator, MutableSequence, Sequence
from typing import Any

__all__ = ["Slice", "SlicedMutableSequence", "SlicedSequence"]


class Slice:
    """The slice `slc`, taken of what the slice `rec` leaves."""

    def __init__(self, slc: slice, rec: Slice | None = None) -> None:
        self._own, self._outer = slc, rec

    def rng(self, size: int) -> range:
        """The indexes that it picks from a sequence of this size."""
        return (range(size) if self._outer is None else self._outer.rng(size))[self._own]


class SlicedSequence(Sequence[Any]):
    """A view to read."""

    def __init__(self, seq: Sequence[Any], slc: Slice) -> None:
        self._whole: Any = seq
        self._slice = slc

    def _indexes(self) -> range:
        return self._slice.rng(len(self._whole))

    def __len__(self) -> int:
        return len(self._indexes())

    def __iter__(self) -> Iterator[Any]:
        return (self._whole[index] for index in self._indexes())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return type(self)(self._whole, Slice(index, self._slice))
        return self._whole[self._indexes()[index]]

    def __repr__(self) -> str:
        return repr(list(self))


class SlicedMutableSequence(SlicedSequence, MutableSequence[Any]):
    """A view through which single entries can be changed."""

    def _index(self, index: Any) -> int:
        if isinstance(index, slice):
            raise TypeError("a slice of a view cannot be assigned or deleted")
        return int(self._indexes()[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        self._whole[self._index(index)] = value

    def __delitem__(self, index: Any) -> None:
        del self._whole[self._index(index)]

    def insert(self, index: int, value: Any) -> None:
        """Inserts into the whole sequence, before the view's entry or after its last."""
        indexes = self._indexes()
        self._whole.insert(indexes[index] if index < len(indexes) else indexes.stop, value)
