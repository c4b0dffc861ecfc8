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
from .backend import Backend, HeuristicType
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
    "TruthValue",
    "Tuple_",
    "__version__",
    "parse_term",
]

_missing.add_submodules()
