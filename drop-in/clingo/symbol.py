"""`founded.symbol` under clingo's name."""

from founded.symbol import *

from ._names import __getattr__  # noqa: F401
