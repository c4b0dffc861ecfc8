"""The parts of clingo's API that founded lacks. Using one raises an error that names it."""

from typing import Any, NoReturn

_MODULE_NAMES = """
    application propagator script theory theory_atoms Application ApplicationOptions Flag
    clingo_main Propagator PropagateInit PropagateControl PropagatorCheckMode PropagatorUndoMode
    Assignment Trail Observer SolveControl StatisticsMap StatisticsArray TheoryAtom TheoryElement
    TheoryTerm TheoryTermType version
"""


def unsupported(what: str) -> NoReturn:
    raise NotImplementedError(f"founded does not have clingo's {what}")


def missing(what: str) -> Any:
    """An attribute of a class that raises when it is used."""
    return property(lambda _: unsupported(what), lambda _, _value: unsupported(what))


def module_attribute(name: str) -> Any:
    if name in _MODULE_NAMES.split():
        unsupported(f"`{name}`")
    raise AttributeError(f"module 'founded' has no attribute {name!r}")
