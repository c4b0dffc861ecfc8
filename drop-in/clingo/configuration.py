"""`founded.configuration` under clingo's name."""

from founded.configuration import *

from ._names import __getattr__  # noqa: F401
