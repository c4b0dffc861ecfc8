"""Programs as statements and tokens. It shares no code with the reader that it tests."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

TOKEN = re.compile(
    r"""%\*.*?\*% | %[^\n]* | "(?:\\.|[^"\\])*" | \#?[_']*[A-Za-z][\w']* | \d+
    | :- | :~ | \.\. | <= | >= | != | == | <> | \*\* | \S""",
    re.VERBOSE | re.DOTALL,
)
COMPARISONS = {"<", "<=", ">", ">=", "=", "==", "!=", "<>"}
OPERATORS = COMPARISONS | {"+", "*", "/", "\\", "**", ".."}


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    end: int

    @property
    def is_name(self) -> bool:
        return self.text.lstrip("_'")[:1].islower() and self.text != "not"

    @property
    def is_variable(self) -> bool:
        return self.text.lstrip("_'")[:1].isupper()


@dataclass(frozen=True)
class Atom:
    name: Token
    #: The start and end of each argument. Empty for a pool of argument lists too.
    arguments: tuple[tuple[int, int], ...]
    in_head: bool


@dataclass(frozen=True)
class Statement:
    file: str
    tokens: tuple[Token, ...]

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def end(self) -> int:
        return self.tokens[-1].end

    @cached_property
    def words(self) -> list[str]:
        return [token.text for token in self.tokens]

    @property
    def is_directive(self) -> bool:
        return self.words[0] == ":~" or self.words[0].startswith("#")

    @property
    def is_fact(self) -> bool:
        is_plain = not {":-", "{", ":", "|"} & set(self.words)
        return is_plain and not self.is_directive and len(self.atoms) == 1

    @cached_property
    def neck(self) -> int:
        """The index of `:-`, or else of the full stop."""
        return self.words.index(":-") if ":-" in self.words else len(self.words) - 1

    @cached_property
    def atoms(self) -> list[Atom]:
        atoms, depth, in_condition = [], 0, False
        for index, token in enumerate(self.tokens[:-1]):
            depth += (token.text == "(") - (token.text == ")")
            if depth == 0 and token.text in (":", ";", "}"):
                in_condition = token.text == ":"
            if depth == 0 and token.is_name and not self.is_directive:
                arguments, after = self.arguments(index + 1)
                before = self.words[index - 1] if index else ""
                following = self.words[after]
                is_term = {before, following} & OPERATORS or following in ("{", "-")
                if not is_term and before != "}":
                    atoms.append(Atom(token, arguments, index < self.neck and not in_condition))
        return atoms

    def arguments(self, index: int) -> tuple[tuple[tuple[int, int], ...], int]:
        """The arguments that start at a token, and the index after them."""
        if self.words[index] != "(":
            return (), index
        spans, depth, first, is_pool = [], 0, index + 1, False
        for at in range(index, len(self.words)):
            word = self.words[at]
            depth += (word == "(") - (word == ")")
            is_pool |= depth == 1 and word == ";"
            if depth == 0 or (depth == 1 and word == ","):
                spans.append((self.tokens[first].start, self.tokens[at - 1].end))
                first = at + 1
            if depth == 0:
                return () if is_pool else tuple(spans), at + 1
        return (), index

    def body_commas(self) -> list[int]:
        """The indexes of the commas between the body's literals, if it has no conditions."""
        commas, depth = [], 0
        for index in range(self.neck, len(self.words)):
            word = self.words[index]
            depth += (word in "({") - (word in ")}")
            if depth == 0 and word == ":":
                return []
            if depth == 0 and word == ",":
                commas.append(index)
        return commas


def statements(file: str, text: str) -> list[Statement]:
    found: list[Statement] = []
    tokens: list[Token] = []
    in_weights = False
    for match in TOKEN.finditer(text):
        word = match.group()
        if in_weights or (word == "[" and not tokens):
            in_weights = word != "]"
        elif not word.startswith("%"):
            tokens.append(Token(word, match.start(), match.end()))
            if word == ".":
                found.append(Statement(file, tuple(tokens)))
                tokens = []
    return found


@dataclass
class Program:
    name: str
    #: The text of each file, under a name of its own.
    texts: dict[str, str]
    flags: list[str]

    @classmethod
    def read(cls, name: str, paths: list[Path], flags: list[str]) -> Program:
        texts = {
            f"{index}-{path.name}": path.read_text(errors="replace")
            for index, path in enumerate(paths)
        }
        return cls(name, texts, flags)

    @cached_property
    def statements(self) -> list[Statement]:
        return [found for file, text in self.texts.items() for found in statements(file, text)]

    def line(self, statement: Statement) -> int:
        return 1 + self.texts[statement.file].count("\n", 0, statement.start)

    def text(self, statement: Statement) -> str:
        return self.texts[statement.file][statement.start : statement.end]

    def replaced(self, file: str, start: int, end: int, new: str) -> Program:
        text = self.texts[file]
        return Program(self.name, self.texts | {file: text[:start] + new + text[end:]}, self.flags)
