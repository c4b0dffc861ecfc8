"""`founded.util` under clingo's name."""

from founded.util import *
