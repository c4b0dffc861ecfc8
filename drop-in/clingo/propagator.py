"""`founded.propagator` under clingo's name."""

from founded.propagator import *
