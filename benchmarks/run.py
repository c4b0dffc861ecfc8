#!/usr/bin/env python3
"""Time founded beside clingo on this folder's programs, and show how founded scales.

Needs GNU time. The two take turns, and the best of the repeats counts.
"""

import argparse
import json
import random
import re
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FACTS = 10_000_000
# All 3,628,800 would take clingo minutes.
CYCLES = "1000000"
SMALL_PROGRAM_REPEATS = 100


@dataclass(order=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str], keep_output: bool = True) -> Run:
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-qf%M", "-o", peak.name, *command],
            stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
            text=True,
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode not in (0, 10, 30):
            sys.exit(f"{shlex.join(command)} ended with exit code {done.returncode}")
        return Run(seconds, int(peak.read()) / 1024, done.stdout or "")


def write_facts(path: Path) -> None:
    generator = random.Random(1)
    with path.open("w") as out:
        for number in range(FACTS):
            out.write(f"order({number},c{generator.randrange(50_000)},{generator.randrange(1000)}).\n")
        out.write("#show.\n")


def compare(solvers: list[list[str]], folder: Path, repeats: int) -> None:
    write_facts(folder / "facts.lp")
    queens, cycles = str(HERE / "queens.lp"), str(HERE / "cycles.lp")
    tasks = [
        ("Queens, counted", [queens, "0", "-q"], True, repeats),
        ("Queens, printed", [queens, "0"], False, repeats),
        ("Cycles, counted", [cycles, CYCLES, "-q"], True, repeats),
        ("Cycles, printed", [cycles, CYCLES], False, repeats),
        ("Ten million facts", [str(folder / "facts.lp")], True, repeats),
        ("Closure of ten million atoms", [str(HERE / "closure.lp")], True, repeats),
        ("A small program", [queens, "-c", "n=4", "-c", "k=4"], True, SMALL_PROGRAM_REPEATS),
    ]
    print("| Task | founded | clingo | Time | Memory |\n|---|---|---|---|---|")
    for name, arguments, keep_output, count in tasks:
        rounds = [[measure(solver + arguments, keep_output) for solver in solvers] for _ in range(count)]
        ours, theirs = (min(runs) for runs in zip(*rounds))
        models = [re.findall(r"^Models +: (\d+)", run.output, re.MULTILINE) for run in (ours, theirs)]
        if models[0] != models[1]:
            sys.exit(f"{name}: the numbers of models differ: {models}")
        cells = " | ".join(f"{run.seconds:.3g} s, {run.megabytes:.0f} MB" for run in (ours, theirs))
        ratios = f"{ours.seconds / theirs.seconds:.2f} | {ours.megabytes / theirs.megabytes:.2f}"
        print(f"| {name} | {cells} | {ratios} |", flush=True)


def costs_per_rule(founded: list[str], folder: Path, nodes: int, repeats: int) -> tuple[int, list[Run]]:
    """The number of ground rules, and the nanoseconds and bytes that each phase takes for one."""
    ground = [*founded, str(HERE / "network.lp"), "-c", f"n={nodes}", "--mode=gringo"]
    aspif = folder / "network.aspif"
    with aspif.open("w") as out:
        subprocess.run(ground, stdout=out, check=True)
    grounding = min(measure(ground, keep_output=False) for _ in range(repeats))
    solving = min(measure([*founded, str(aspif), "--outf=2", "--stats"]) for _ in range(repeats))
    report = json.loads(solving.output)
    rules: int = report["Stats"]["LP"]["Rules"]["Original"]
    preparing = min(measure([*founded, str(aspif), "--solve-limit=0"]) for _ in range(repeats))
    searching = Run(report["Time"]["Solve"], solving.megabytes, "")
    phases = (grounding, preparing, searching)
    return rules, [Run(run.seconds * 1e9 / rules, run.megabytes * 2**20 / rules, "") for run in phases]


def scale(founded: list[str], folder: Path, repeats: int) -> None:
    (few, small), (many, large) = (costs_per_rule(founded, folder, n, repeats) for n in (30_000, 300_000))
    print(f"\n| For each ground rule | {few:,} rules | {many:,} rules | Time | Memory |\n|---|---|---|---|---|")
    for name, first, second in zip(("Grounding", "Preprocessing", "Propagation"), small, large):
        cells = " | ".join(f"{run.seconds:.0f} ns, {run.megabytes:.0f} B" for run in (first, second))
        print(f"| {name} | {cells} | {second.seconds / first.seconds:.2f} | {second.megabytes / first.megabytes:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--founded", default=str(HERE.parent / "target/release/founded"), help="its command")
    parser.add_argument("--clingo", default="clingo", help="its command")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    founded = shlex.split(options.founded)
    with tempfile.TemporaryDirectory() as folder:
        compare([founded, shlex.split(options.clingo)], Path(folder), options.repeats)
        scale(founded, Path(folder), max(options.repeats, 3))


if __name__ == "__main__":
    main()
