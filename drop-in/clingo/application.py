"""`founded.application` under clingo's name."""

from founded.application import *

from ._names import __getattr__  # noqa: F401
