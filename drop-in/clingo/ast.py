"""`founded.ast` under clingo's name."""

from founded.ast import *

from ._names import __getattr__  # noqa: F401
