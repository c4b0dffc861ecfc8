"""`founded.theory` under clingo's name."""

from founded.theory import *
