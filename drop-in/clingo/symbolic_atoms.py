"""`founded.symbolic_atoms` under clingo's name."""

from founded.symbolic_atoms import *

from ._names import __getattr__  # noqa: F401
