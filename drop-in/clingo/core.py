"""`founded.core` under clingo's name."""

from founded.core import *

from ._names import __getattr__  # noqa: F401
