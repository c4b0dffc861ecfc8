"""founded's linear constraints under clingcon's name."""

from clingo._integers import IntegerTheory

__all__ = ["ClingconTheory"]


class ClingconTheory(IntegerTheory):
    """A model is an answer set together with any assignment."""

    _kind, _predicate, _version = "linear", "__csp", (5, 2, 1)
