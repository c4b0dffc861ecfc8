"""`founded.application` under clingo's name."""

from founded.application import *
