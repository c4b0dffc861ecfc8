"""`founded.backend` under clingo's name."""

from founded.backend import *
