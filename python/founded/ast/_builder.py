"""Statements on their way from nodes into a Control."""

from __future__ import annotations

from .._native import AST
from ..control import Control


class ProgramBuilder:
    """Adds statements to a Control, in the part of the last statement that the Control has read.

    Messages and explanations place a statement at its `location`.
    """

    def __init__(self, control: Control) -> None:
        self._control = control

    def __enter__(self) -> ProgramBuilder:  # noqa: PYI034
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def add(self, statement: AST) -> None:
        """Adds the statement as it is now. Later changes to the node have no effect."""
        control = self._control
        control._close_search()
        # Entering `_logged` costs more than adding a statement, so only errors and scripts do.
        try:
            is_script = control._native.add_statement(statement)
        except RuntimeError:
            with control._logged():
                raise
        if is_script:
            with control._logged():
                pass
