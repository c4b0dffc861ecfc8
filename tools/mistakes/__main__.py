"""Plants mistakes that leave a program without answer sets, and scores `founded explain` on them.

The kinds of mistake take turns. For each, a program is drawn at random, and then a place in it.
"""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from judging import Judge, Run, Verdict
from planting import COMMON, OTHER, Mistake, Planter
from source import Program

#: How often a kind is tried on one program, and on how many programs, before its turn is skipped.
PLACES = 6
PROGRAMS = 60


def read_programs(paths: list[Path]) -> Iterator[Program]:
    for path in paths:
        if path.suffix != ".jsonl":
            yield Program.read(str(path), [path], [])
            continue
        for line in path.read_text().splitlines():
            case = json.loads(line)
            files = [path.parent / file for file in case["files"]]
            yield Program.read(case.get("id", case["files"][0]), files, case.get("args", []))


def is_usable(program: Program, rules: int, judge: Judge) -> bool:
    """It is long enough, stands alone, and has an answer set."""
    first_words = [statement.words[0] for statement in program.statements]
    count = sum(not one.is_fact and not one.is_directive for one in program.statements)
    stands_alone = not {"#include", "#script", "#program"} & set(first_words)
    return count >= rules and stands_alone and judge.solve(program).code in (10, 30)


def draw(
    planter: Planter, programs: list[Program], random: Random, judge: Judge, seen: set[int]
) -> tuple[Program, Mistake, Run] | None:
    for original in random.sample(programs, min(PROGRAMS, len(programs))):
        for mistake in filter(None, (planter(original, random) for _ in range(PLACES))):
            key = hash((*mistake.program.texts.values(), *original.flags))
            if key not in seen:
                seen.add(key)
                solving = judge.solve(mistake.program)
                if solving.code == 20:
                    return original, mistake, solving
    return None


def row(name: str, verdicts: list[Verdict]) -> str:
    ranks = [verdict.rank for verdict in verdicts if verdict.rank]
    edits = [verdict.restores for verdict in verdicts if verdict.restores is not None]
    in_time = sum(verdict.is_in_time for verdict in verdicts)
    counts = [len(verdicts), ranks.count(1), sum(rank <= 3 for rank in ranks), len(edits)]
    return f"{name:20}" + "".join(f"{count:10}" for count in [*counts, sum(edits), in_time])


def parse_arguments() -> argparse.Namespace:
    kinds = [planter.__name__ for planter in COMMON + OTHER]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "programs",
        nargs="+",
        type=Path,
        help='a program, or a .jsonl file with "files" and "args" for one on each line',
    )
    parser.add_argument("--solver", default="target/release/founded")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=200, help="how many mistakes")
    parser.add_argument("--rules", type=int, default=20, help="skip programs with fewer rules")
    parser.add_argument("--time-limit", type=int, default=10, help="for solving, in seconds")
    parser.add_argument(
        "--kinds",
        nargs="+",
        choices=kinds,
        default=kinds[: len(COMMON)],
        help="default: the first 8",
    )
    parser.add_argument("--keep", type=Path, help="a folder for the programs with mistakes")
    parser.add_argument("--verbose", action="store_true", help="print each mistake and its verdict")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    planters = [planter for planter in COMMON + OTHER if planter.__name__ in options.kinds]
    verdicts: dict[str, list[Verdict]] = {planter.__name__: [] for planter in planters}
    solver = str(Path(shutil.which(options.solver) or options.solver).resolve())
    seen: set[int] = set()
    with TemporaryDirectory() as folder:
        judge = Judge([solver], Path(folder), options.time_limit)
        programs = [
            one for one in read_programs(options.programs) if is_usable(one, options.rules, judge)
        ]
        random, number = Random(options.seed), 0
        while planters and number < options.count:
            planter = planters.pop(0)
            if drawn := draw(planter, programs, random, judge, seen):
                planters.append(planter)
                original, mistake, solving = drawn
                verdict, number = judge.verdict(original, mistake, solving), number + 1
                verdicts[planter.__name__].append(verdict)
                if options.keep:
                    (options.keep / str(number)).mkdir(parents=True, exist_ok=True)
                    for file, text in mistake.program.texts.items():
                        (options.keep / str(number) / file).write_text(text)
                if options.verbose:
                    print(number, planter.__name__, original.name, *original.flags)
                    for text in (original.text(mistake.statement), mistake.text or "(deleted)"):
                        print("   ", *text.split())
                    print("   ", verdict, flush=True)
    print(f"{len(programs)} programs")
    columns = ["mistakes", "first", "top three", "edits", "restore", "in time"]
    print(" " * 20 + "".join(f"{column:>10}" for column in columns))
    for name, own in verdicts.items():
        print(row(name, own))
    print(row("all", [verdict for own in verdicts.values() for verdict in own]))
    return 0 if number else 1


if __name__ == "__main__":
    sys.exit(main())
