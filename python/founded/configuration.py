"""The `solve` part of clingo's configuration."""

from __future__ import annotations

from ._missing import missing
from ._native import Control as _Control

_DEFAULTS = {
    "solve_limit": "umax,umax",
    "parallel_mode": "1,compete",
    "enum_mode": "auto",
    "project": "no",
    "models": "-1",
    "opt_mode": "opt",
    "opt_stop": "no",
}


class SolveConfiguration:
    """Each key takes the values of the flag with its name, and reads back as a string."""

    __slots__ = ("_native",)
    _native: _Control

    def __init__(self, native: _Control) -> None:
        object.__setattr__(self, "_native", native)

    @property
    def keys(self) -> list[str]:
        return list(_DEFAULTS)

    @staticmethod
    def _flag(key: str) -> str:
        if key not in _DEFAULTS:
            raise AttributeError(f"founded's `solve` configuration has no key {key!r}")
        return key.replace("_", "-")

    def __getattr__(self, key: str) -> str:
        flag = self._flag(key)
        return self._native.setting(flag) or _DEFAULTS[key]

    def __setattr__(self, key: str, value: object) -> None:
        # On the command line -1 means all models, and here it means the default.
        is_default = str(value) == _DEFAULTS.get(key)
        self._native.configure(self._flag(key), None if is_default else str(value))


class Configuration:
    __slots__ = ("_native",)

    def __init__(self, native: _Control) -> None:
        self._native = native

    @property
    def keys(self) -> list[str]:
        return ["solve"]

    @property
    def solve(self) -> SolveConfiguration:
        return SolveConfiguration(self._native)

    solver = asp = tester = configuration = share = stats = sat_prepro = missing(
        "configuration outside `solve`; give flags such as `--heuristic` to `Control`"
    )
