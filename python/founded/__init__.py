"""Answer set programming with clingo 5.8's API.

>>> import founded as clingo
>>> control = clingo.Control()
>>> control.add("a :- not b.")
>>> control.ground()
>>> print(control.solve(on_model=print))
a
SAT
"""

from . import ast, script, util
from ._native import VERSION as __version__
from .application import Application, ApplicationOptions, Flag, clingo_main
from .backend import Backend, HeuristicType, Observer, TheorySequenceType
from .configuration import Configuration
from .control import BackendType, Control
from .core import Logger, MessageCode, OrderedEnum, TruthValue, version
from .findings import Findings
from .propagator import (
    Assignment,
    PropagateControl,
    PropagateInit,
    Propagator,
    PropagatorCheckMode,
    PropagatorUndoMode,
    Trail,
)
from .solving import Model, ModelType, SolveControl, SolveHandle, SolveResult
from .statistics import StatisticsArray, StatisticsMap, StatisticsValue
from .symbol import (
    Function,
    Infimum,
    Number,
    String,
    Supremum,
    Symbol,
    SymbolType,
    Tuple_,
    parse_term,
)
from .symbolic_atoms import SymbolicAtom, SymbolicAtoms
from .theory_atoms import TheoryAtom, TheoryElement, TheoryTerm, TheoryTermType

__all__ = [
    "Application",
    "ApplicationOptions",
    "Assignment",
    "Backend",
    "BackendType",
    "Configuration",
    "Control",
    "Findings",
    "Flag",
    "Function",
    "HeuristicType",
    "Infimum",
    "Logger",
    "MessageCode",
    "Model",
    "ModelType",
    "Number",
    "Observer",
    "OrderedEnum",
    "PropagateControl",
    "PropagateInit",
    "Propagator",
    "PropagatorCheckMode",
    "PropagatorUndoMode",
    "SolveControl",
    "SolveHandle",
    "SolveResult",
    "StatisticsArray",
    "StatisticsMap",
    "StatisticsValue",
    "String",
    "Supremum",
    "Symbol",
    "SymbolType",
    "SymbolicAtom",
    "SymbolicAtoms",
    "TheoryAtom",
    "TheoryElement",
    "TheorySequenceType",
    "TheoryTerm",
    "TheoryTermType",
    "Trail",
    "TruthValue",
    "Tuple_",
    "__version__",
    "ast",
    "clingo_main",
    "parse_term",
    "script",
    "util",
    "version",
]
