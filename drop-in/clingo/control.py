"""`founded.control` under clingo's name."""

from founded.control import *
