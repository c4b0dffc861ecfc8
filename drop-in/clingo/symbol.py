"""`founded.symbol` under clingo's name."""

from founded.symbol import *
