"""`founded.propagator` under clingo's name."""

from founded.propagator import *

from ._names import __getattr__  # noqa: F401
