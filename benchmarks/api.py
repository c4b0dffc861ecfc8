#!/usr/bin/env python3
"""Time founded's Python API beside clingo's module. Both must be installed.

The two take turns, and the best processor time of the repeats counts.
"""

import argparse
import random
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

RULES = 5_000
SYMBOLS = 100_000
PIGEONS = 8


def ground(clingo: Any, source: str, observer: object = None) -> Any:
    control = clingo.Control(["0"])
    if observer is not None:
        control.register_observer(observer)
    control.add(source)
    control.ground()
    return control


def syntax_trees(clingo: Any) -> int:
    """Parsing to an AST and building it back"""
    ast = import_module(f"{clingo.__name__}.ast")
    rule = "{{ p{0}(X,f(Y)) : n(Y) }} 1 :- n(X), not q(X+{0}), #sum {{ Z : n(Z), Z < X }} < 2.\n"
    source = "n(1). q(0).\n" + "".join(map(rule.format, range(RULES)))
    control = clingo.Control()
    statements: list[Any] = []
    ast.parse_string(source, statements.append)
    with ast.ProgramBuilder(control) as builder:
        for statement in statements:
            builder.add(statement)
    return len(statements)


class OnePigeonToAHole:
    def init(self, init: Any) -> None:
        self.holes = {}
        self.tenants: dict[int, int] = {}
        for atom in init.symbolic_atoms.by_signature("place", 2):
            literal = init.solver_literal(atom.literal)
            self.holes[literal] = atom.symbol.arguments[1].number
            init.add_watch(literal)

    def propagate(self, control: Any, changes: list[int]) -> None:
        for literal in changes:
            tenant = self.tenants.setdefault(self.holes[literal], literal)
            if tenant != literal and not control.add_nogood([literal, tenant]):
                return

    def undo(self, thread: int, assignment: Any, changes: list[int]) -> None:
        for literal in changes:
            if self.tenants.get(self.holes[literal]) == literal:
                del self.tenants[self.holes[literal]]


def propagator(clingo: Any) -> int:
    """A Python propagator, over 40,320 answer sets"""
    control = ground(clingo, f"1 {{ place(P,1..{PIGEONS}) }} 1 :- P = 1..{PIGEONS}.")
    control.register_propagator(OnePigeonToAHole())
    control.solve()
    return int(control.statistics["summary"]["models"]["enumerated"])


class Sizes:
    literals = 0

    def rule(self, choice: bool, head: list[int], body: list[int]) -> None:
        self.literals += len(head) + len(body)

    def output_atom(self, symbol: Any, atom: int) -> None:
        self.literals += len(symbol.arguments)


def observer(clingo: Any) -> int:
    """An observer of 125,000 rules and their atoms"""
    sizes = Sizes()
    ground(clingo, "{ e(1..250,1..250) }. r(X,Y) :- e(X,Y), not e(Y,X), X != Y.", sizes)
    return sizes.literals


def symbols(clingo: Any) -> int:
    """Making, sorting and reading 100,000 symbols"""
    numbers = random.Random(1).sample(range(SYMBOLS), SYMBOLS)
    made = [
        clingo.Function("order", [clingo.Number(number), clingo.String(f"c{number % 97}")])
        for number in numbers
    ]
    made.sort()
    read = ((symbol.name, *symbol.arguments) for symbol in made)
    return sum(len(name) + first.number + len(second.string) for name, first, second in read)


def timed(task: Callable[[Any], int], module: str) -> tuple[float, int]:
    clingo, start = import_module(module), time.process_time()
    result = task(clingo)
    return time.process_time() - start, result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = range(parser.parse_args().repeats)
    print("| Task | founded | clingo | Time |\n|---|---|---|---|")
    for task in (syntax_trees, propagator, observer, symbols):
        rounds = [[timed(task, module) for module in ("founded", "clingo")] for _ in repeats]
        (ours, our_result), (theirs, their_result) = (min(runs) for runs in zip(*rounds))
        if our_result != their_result:
            sys.exit(f"{task.__doc__}: the results differ: {our_result} and {their_result}")
        print(f"| {task.__doc__} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} |")


if __name__ == "__main__":
    main()
