"""`founded.solving` under clingo's name."""

from founded.solving import *

from ._names import __getattr__  # noqa: F401
