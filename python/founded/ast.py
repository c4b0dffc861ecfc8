"""Stands in for `clingo.ast`, so that importing from it says what is missing."""

from typing import Any

from ._missing import unsupported


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    unsupported(f"AST, so there is no `ast.{name}`")
