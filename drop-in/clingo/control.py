"""`founded.control` under clingo's name."""

from founded.control import *

from ._names import __getattr__  # noqa: F401
