"""What an analysis, a check or an explanation has found."""

from collections.abc import Iterator, Mapping
from typing import Any


class Findings(Mapping[str, Any]):
    """Maps the keys of the command's JSON to their values. `str` gives the command's text."""

    def __init__(self, text: str, data: str) -> None:
        import json

        self._text = text
        self._data: dict[str, Any] = json.loads(data)

    def __getitem__(self, key: str) -> Any:
        return self._data[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Findings({self._data!r})"
