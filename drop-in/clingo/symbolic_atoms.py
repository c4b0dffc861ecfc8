"""`founded.symbolic_atoms` under clingo's name."""

from founded.symbolic_atoms import *
