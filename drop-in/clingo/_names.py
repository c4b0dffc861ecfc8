"""clingo's modules import each other's names, and programs take those from any of them."""

from typing import Any

import founded


def __getattr__(name: str) -> Any:
    if name in founded.__all__ and not name.startswith("_"):
        return getattr(founded, name)
    raise AttributeError(f"this module of clingo has no attribute {name!r}")
