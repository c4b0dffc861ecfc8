"""Compares founded with clingo on random programs. Exits 1 on any disagreement."""

from __future__ import annotations

import argparse
import shlex
import sys
from collections import Counter

from definition import Candidate
from programs import FLOOR, Generator
from solvers import Clingo, run_founded

NOT_IN_DEFINITION = ("#show", "#edge", "#minimize", "#maximize", ":~", "#heuristic")
# The definition is slow, so it decides only the smallest of the disputed sets.
CHECKED = 2


def without_self_loops(statements: list[str]) -> str:
    """Constraints that acyclicity already implies."""
    edges = (line[6:].split(" : ", 1) for line in statements if line.startswith("#edge "))
    return "".join(f"\n:- (Node,Node) = {pair}; {body}" for pair, body in edges)


class Judge:
    def __init__(self, command: list[str]) -> None:
        self.command = command
        self.clingo = Clingo()

    def verdict(self, statements: list[str]) -> str:
        text = "\n".join(statements)
        ours, theirs = run_founded(self.command, text), self.clingo.run(text)
        if ours.status == "crashed":
            return "DIFFERENT"
        if ours == theirs:
            return "equal" if ours.status == "solved" else f"both {ours.status}"
        if theirs.status in ("refused", "slow", "crashed"):
            return f"clingo {theirs.status}"
        if "#edge" in text and ours == self.clingo.run(text + without_self_loops(statements)):
            return "clingo allows an edge from a node to itself"
        return "DIFFERENT"

    def shrink(self, statements: list[str]) -> list[str]:
        """Drops the statements that the disagreement does not need."""
        for index in reversed(range(len(statements))):
            fewer = statements[:index] + statements[index + 1 :]
            if statements[index] != FLOOR and self.verdict(fewer) == "DIFFERENT":
                statements = fewer
        return statements

    def is_clingo_wrong(self, statements: list[str]) -> bool:
        """Whether the rules alone get different answers, and the definition sides with founded."""
        text = "\n".join(line for line in statements if not line.startswith(NOT_IN_DEFINITION))
        outcomes = [run_founded(self.command, text), self.clingo.run(text)]
        if any(outcome.status != "solved" for outcome in outcomes):
            return False
        ours, theirs = (Counter(atoms for atoms, _ in outcome.models) for outcome in outcomes)
        disputed = sorted(
            (atoms for atoms in ours | theirs if ours[atoms] != theirs[atoms]), key=len
        )
        return bool(disputed) and all(
            ours[atoms] == Candidate(atoms).is_answer_set(text) for atoms in disputed[:CHECKED]
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--solver", default="target/release/founded", help="command, with any flags"
    )
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=500, help="how many programs")
    parser.add_argument("--verbose", action="store_true", help="print every case that is not equal")
    options = parser.parse_args()
    judge = Judge(shlex.split(options.solver))
    tally: Counter[str] = Counter()
    for seed in range(options.first, options.first + options.count):
        statements = Generator(seed).program()
        verdict = judge.verdict(statements)
        if verdict == "DIFFERENT":
            statements = judge.shrink(statements)
            if judge.is_clingo_wrong(statements):
                verdict = "clingo contradicts the definition"
        tally[verdict] += 1
        if verdict == "DIFFERENT" or (options.verbose and verdict != "equal"):
            print(f"% seed {seed}: {verdict}", *statements, sep="\n", flush=True)
    for verdict, count in tally.most_common():
        print(f"{count:7} {verdict}")
    return 1 if tally["DIFFERENT"] or not tally["equal"] else 0


if __name__ == "__main__":
    sys.exit(main())
