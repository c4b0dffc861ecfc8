#!/usr/bin/env python3
"""Time founded beside clingo-dl on job shops, to the proof of the shortest schedule.

clingo-dl must have `--minimize-variable`, which its native program has and PyPI's module lacks.
The times are processor seconds.
"""

import argparse
import json
import re
import resource
import shlex
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
# The size and the seed.
SHOPS = [(10, 1), (10, 2), (11, 1), (12, 1)]


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: list[str], size: int, seed: int) -> tuple[float, int]:
    """The time and the optimum."""
    flags = ["-c", f"n={size}", "-c", f"seed={seed}", "--minimize-variable=end"]
    command = [*command, str(HERE / "job-shop.lp"), *flags, "--outf=2", "--quiet=1"]
    start = processor_time()
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    seconds = processor_time() - start
    ends = re.findall(r'"dl\(end,(\d+)\)"', done.stdout)
    if not ends or json.loads(done.stdout)["Models"]["More"] != "no":
        sys.exit(f"{shlex.join(command)} proved no optimum")
    return seconds, int(ends[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    built = HERE.parent / "target/release/founded"
    parser.add_argument("--founded", default=str(built), help="its command")
    parser.add_argument("--clingo-dl", default="clingo-dl", help="its command")
    options = parser.parse_args()
    commands = shlex.split(options.founded), shlex.split(options.clingo_dl)
    print("| Jobs and machines | Seed | Optimum | founded | clingo-dl | Time |")
    print("|---|---|---|---|---|---|")
    for size, seed in SHOPS:
        (ours, end), (theirs, their_end) = (measure(one, size, seed) for one in commands)
        if end != their_end:
            sys.exit(f"size {size}, seed {seed}: the optima differ: {end} and {their_end}")
        times = f"{ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f}"
        print(f"| {size} | {seed} | {end} | {times} |", flush=True)


if __name__ == "__main__":
    main()
