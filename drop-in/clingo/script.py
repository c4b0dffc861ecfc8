"""`founded.script` under clingo's name."""

from founded.script import *
