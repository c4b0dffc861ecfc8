"""`founded.theory_atoms` under clingo's name."""

from founded.theory_atoms import *

from ._names import __getattr__  # noqa: F401
