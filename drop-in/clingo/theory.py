"""`founded.theory` under clingo's name."""

from founded.theory import *

from ._names import __getattr__  # noqa: F401
