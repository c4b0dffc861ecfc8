"""clingo loads theories that are written against its C interface through this module."""

from typing import Any

__all__ = ["Theory"]


class Theory:
    """founded has no C interface, so this can only say so."""

    def __init__(self, prefix: str, lib: Any, ffi: Any) -> None:
        raise NotImplementedError(
            f"the theory `{prefix}` needs clingo's C interface, which founded does not have"
        )
