"""clingo's syntax tree, with each attribute fetched once: the foreign calls are slow."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from clingo.ast import AST, ASTSequence, ASTType, parse_string


class Node:
    def __init__(self, ast: AST) -> None:
        self.ast = ast

    def __getattr__(self, name: str) -> Any:
        value = getattr(self.ast, name)
        if isinstance(value, ASTSequence):
            value = [Node(item) for item in value]
        elif isinstance(value, AST):
            value = Node(value)
        setattr(self, name, value)
        return value

    @cached_property
    def text(self) -> str:
        """Each `_` is a variable of its own, named by its place."""
        text = str(self.ast)
        return f"_{self.location.begin.line}:{self.location.begin.column}" if text == "_" else text

    @cached_property
    def variables(self) -> set[str]:
        if self.ast_type == ASTType.Variable:
            return {self.text}
        return variables(*(getattr(self, key) for key in self.child_keys))

    @cached_property
    def unpooled(self) -> list[Node]:
        return [Node(one) for one in self.ast.unpool()]


def variables(*nodes: Node | list[Node] | None) -> set[str]:
    found: set[str] = set()
    for node in nodes:
        if node is not None:
            found |= variables(*node) if isinstance(node, list) else node.variables
    return found


def parse(text: str) -> list[Node]:
    statements: list[AST] = []
    parse_string(text, statements.append)
    return [Node(statement) for statement in statements]
