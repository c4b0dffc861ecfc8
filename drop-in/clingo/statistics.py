"""`founded.statistics` under clingo's name."""

from founded.statistics import *
