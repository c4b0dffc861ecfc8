"""`founded.core` under clingo's name."""

from founded.core import *
