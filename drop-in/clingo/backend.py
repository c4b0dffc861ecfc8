"""`founded.backend` under clingo's name."""

from founded.backend import *

from ._names import __getattr__  # noqa: F401
