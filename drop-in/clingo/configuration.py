"""`founded.configuration` under clingo's name."""

from founded.configuration import *
