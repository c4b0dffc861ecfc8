"""clingo's tree of configuration keys."""

from __future__ import annotations

from typing import Any

from ._native import Control

__all__ = ["Configuration"]


class Configuration:
    """A group of keys, each an attribute that is another group or reads back as a string.

    A key takes the values of the flag with its name. One that only tunes clingo's search is kept.
    """

    __slots__ = ("_native", "_path")
    _native: Control
    _path: str

    def __init__(self, native: Control, path: str = "") -> None:
        object.__setattr__(self, "_native", native)
        object.__setattr__(self, "_path", path)

    def _path_to(self, name: str) -> str:
        if name.startswith("_") or name not in self.keys:
            raise AttributeError(f"the configuration has no key {name!r}")
        return f"{self._path}.{name}"

    @property
    def keys(self) -> list[str]:
        """The names in this group."""
        return self._native.keys(self._path) or []

    @property
    def is_array(self) -> bool:
        """Whether it also has numbered entries, as `solver` has one for each thread."""
        return self._native.array_size(self._path) is not None

    def description(self, name: str) -> str:
        """What the key with this name does."""
        return self._native.describe(f"{self._path}.{name}")

    def __len__(self) -> int:
        return self._native.array_size(self._path) or 0

    def __bool__(self) -> bool:
        return True

    def __getitem__(self, index: int) -> Configuration:
        if not 0 <= index < len(self):
            raise IndexError("there is no such entry in the configuration")
        return Configuration(self._native, f"{self._path}.{index}")

    def __getattr__(self, name: str) -> Any:
        path = self._path_to(name)
        if self._native.keys(path) is None:
            return self._native.setting(path)
        return Configuration(self._native, path)

    def __setattr__(self, name: str, value: object) -> None:
        self._native.configure(self._path_to(name), str(value))
