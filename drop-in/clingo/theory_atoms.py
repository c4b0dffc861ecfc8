"""`founded.theory_atoms` under clingo's name."""

from founded.theory_atoms import *
