"""The methods that a user's object may have, to be called back."""

from __future__ import annotations

from typing import Any


def own_method(target: object, base: type, name: str) -> Any:
    """None if the target lacks the method, or has only that of `base`, which does nothing."""
    method = getattr(target, name, None)
    is_inherited = getattr(method, "__func__", None) is getattr(base, name)
    return method if callable(method) and not is_inherited else None
