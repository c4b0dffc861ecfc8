"""founded's difference constraints under clingo-dl's name."""

from clingo._integers import IntegerTheory

__all__ = ["ClingoDLTheory"]


class ClingoDLTheory(IntegerTheory):
    """Each answer set comes with its earliest assignment."""

    _kind, _predicate, _version = "difference", "dl", (1, 5, 0)
