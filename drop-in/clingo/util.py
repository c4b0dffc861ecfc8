"""`founded.util` under clingo's name."""

from founded.util import *

from ._names import __getattr__  # noqa: F401
