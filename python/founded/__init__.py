"""Answer set programming with the commonly used part of clingo 5's API.

>>> import founded as clingo
>>> control = clingo.Control()
>>> control.add("a :- not b.")
>>> control.ground()
>>> print(control.solve(on_model=print))
a
SAT
"""

from . import _missing
from ._missing import module_attribute as __getattr__  # noqa: F401
from ._native import VERSION as __version__
from .backend import Backend, HeuristicType, TheorySequenceType
from .configuration import Configuration
from .control import Control
from .core import MessageCode, TruthValue
from .findings import Findings
from .solving import Model, ModelType, SolveHandle, SolveResult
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
    "Backend",
    "Configuration",
    "Control",
    "Findings",
    "Function",
    "HeuristicType",
    "Infimum",
    "MessageCode",
    "Model",
    "ModelType",
    "Number",
    "SolveHandle",
    "SolveResult",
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
    "TruthValue",
    "Tuple_",
    "__version__",
    "parse_term",
]

_missing.add_submodules()
