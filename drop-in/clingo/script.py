"""`founded.script` under clingo's name."""

from founded.script import *

from ._names import __getattr__  # noqa: F401
