"""`founded.statistics` under clingo's name."""

from founded.statistics import *

from ._names import __getattr__  # noqa: F401
