"""`founded.solving` under clingo's name."""

from founded.solving import *
