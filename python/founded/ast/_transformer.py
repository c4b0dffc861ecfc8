"""A walk over a tree that copies the nodes above those that it changes."""

from __future__ import annotations

from collections.abc import MutableSequence
from typing import Any

from .._native import AST
from ._sequences import ASTSequence


class Transformer:
    """A subclass has a method such as `visit_Variable` for each kind of node that it cares about.

    The method returns the node that it was given, or one to take its place. It must call
    `visit_children` itself to go deeper. Further arguments are passed down the tree.
    """

    def visit(self, ast: AST, *args: Any, **kwargs: Any) -> AST:
        """Calls the method for the node's kind. Without one, it visits the children."""
        method = getattr(self, "visit_" + ast.ast_type._name_, None)
        if method is not None:
            visited: AST = method(ast, *args, **kwargs)
            return visited
        changes = self.visit_children(ast, *args, **kwargs)
        return ast.update(**changes) if changes else ast

    def visit_children(self, ast: AST, *args: Any, **kwargs: Any) -> dict[str, Any]:
        """Visits each child, and returns the attributes that have changed, for `AST.update`."""
        changes = {}
        for key in ast.child_keys:
            child = getattr(ast, key)
            visited = self._dispatch(child, *args, **kwargs)
            if visited is not child:
                changes[key] = visited
        return changes

    def visit_sequence(
        self, sequence: ASTSequence, *args: Any, **kwargs: Any
    ) -> MutableSequence[AST]:
        """Visits each node. It returns a new list if one has changed, and else the sequence."""
        nodes, has_changed = [], False
        for node in sequence:
            visited = self(node, *args, **kwargs)
            nodes.append(visited)
            has_changed |= visited is not node
        return nodes if has_changed else sequence

    def _dispatch(self, ast: AST | ASTSequence | None, *args: Any, **kwargs: Any) -> Any:
        """Visits the value of an attribute. Subclasses written for clingo call it by this name."""
        if isinstance(ast, AST):
            return self.visit(ast, *args, **kwargs)
        if isinstance(ast, ASTSequence):
            return self.visit_sequence(ast, *args, **kwargs)
        if ast is not None:
            raise TypeError(f"expected an AST or an ASTSequence, not {type(ast).__name__}")
        return None

    def __call__(self, ast: AST, *args: Any, **kwargs: Any) -> AST:
        """Visits the node."""
        visited: AST = self._dispatch(ast, *args, **kwargs)
        return visited
