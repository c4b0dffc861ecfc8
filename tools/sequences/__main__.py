"""Compares founded's Python API with clingo's on random sequences of calls.

Both modules must be installed. Exits 1 on any disagreement.
"""

from __future__ import annotations

import argparse
import sys
from collections import Counter

from calls import Generator
from propagators import ENDLESS
from replay import Replay


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=500, help="how many sequences")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    for seed in range(options.first, options.first + options.count):
        calls = Generator(seed).sequence()
        replays = Replay("founded"), Replay("clingo")
        ours, theirs = (replay.run(calls) for replay in replays)
        if ours == theirs:
            tally["equal"] += 1
        elif theirs[-1:] == [ENDLESS] and ours[: len(theirs) - 1] == theirs[:-1]:
            tally["clingo offers a rejected assignment without end"] += 1
        elif ours == Replay("clingo", simplifies=False).run(calls):
            tally["equal once clingo's preprocessing and cleanup are off"] += 1
        elif replays[1].is_inconsistent and not replays[0].is_inconsistent:
            tally["clingo contradicts the ground program that it reports"] += 1
        else:
            tally["different"] += 1
            pair = next(pair for pair in zip([*ours, None], [*theirs, None]) if pair[0] != pair[1])
            print(f"seed {seed}", *calls, f"founded: {pair[0]}", f"clingo: {pair[1]}", sep="\n  ")
    for verdict, count in tally.most_common():
        print(f"{count:7} {verdict}")
    return 1 if tally["different"] or not tally["equal"] else 0


if __name__ == "__main__":
    sys.exit(main())
