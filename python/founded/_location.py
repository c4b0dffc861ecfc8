"""Places in a program's source."""

from typing import NamedTuple


class Position(NamedTuple):
    """A file, and a line and column in it, both counted from 1."""

    filename: str
    line: int
    column: int


class Location(NamedTuple):
    """From a position up to just before another."""

    begin: Position
    end: Position
