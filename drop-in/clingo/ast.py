"""`founded.ast` under clingo's name."""

from founded.ast import *
