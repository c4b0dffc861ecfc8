"""A caller's own statistics, which `on_statistics` fills in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, MutableMapping, MutableSequence, Sequence
from typing import Any, NoReturn, TypeAlias

__all__ = ["StatisticsArray", "StatisticsMap", "StatisticsValue"]

StatisticsValue: TypeAlias = "StatisticsArray | StatisticsMap | float"


def _merged(old: StatisticsValue | None, new: Any) -> StatisticsValue:
    """A function gets the old number or None. A map or an array is merged into the old one."""
    merged: StatisticsValue
    if callable(new):
        merged = float(new(old if isinstance(old, float) else None))
    elif isinstance(new, Mapping):
        merged = old if isinstance(old, StatisticsMap) else StatisticsMap()
        merged.update(new)
    elif isinstance(new, Iterable) and not isinstance(new, str):
        merged = old if isinstance(old, StatisticsArray) else StatisticsArray()
        merged.update(list(new))
    else:
        merged = float(new)
    if old is not None and type(old) is not type(merged):
        raise RuntimeError("a statistic cannot change between number, array and map")
    return merged


def _plain(value: StatisticsValue) -> Any:
    if isinstance(value, StatisticsMap):
        return {key: _plain(inner) for key, inner in value.items()}
    return value if isinstance(value, float) else [_plain(inner) for inner in value]


class StatisticsArray(MutableSequence[StatisticsValue]):
    """A list of statistics that only grows. What is assigned is merged into what is there."""

    def __init__(self) -> None:
        self._values: list[StatisticsValue] = []

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        return self._values[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        self._values[index] = _merged(self._values[index], value)

    def __delitem__(self, index: Any) -> NoReturn:
        raise NotImplementedError("statistics cannot be deleted")

    def __add__(self, other: Iterable[Any]) -> list[Any]:
        return [*self, *other]

    def insert(self, index: int, value: Any) -> None:
        """Only at the end."""
        if index < len(self):
            raise NotImplementedError("statistics can only be appended")
        self._values.append(_merged(None, value))

    def update(self, values: Sequence[Any]) -> None:
        """Assigns the first entries, and appends those that are missing."""
        for index, value in enumerate(values):
            if index < len(self):
                self[index] = value
            else:
                self.append(value)


class StatisticsMap(MutableMapping[str, StatisticsValue]):
    """Statistics by name. A value is a number, a function of the old number, a list or a dict."""

    def __init__(self) -> None:
        self._values: dict[str, StatisticsValue] = {}

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __setitem__(self, name: str, value: Any) -> None:
        self._values[name] = _merged(self._values.get(name), value)

    def __delitem__(self, name: str) -> NoReturn:
        raise NotImplementedError("statistics cannot be deleted")
