"""Runs founded on a program with a mistake, and judges its explanation."""

from __future__ import annotations

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from planting import Mistake
from source import Program

#: Answer sets are compared only if there are at most this many.
MODELS = 2000


@dataclass(frozen=True)
class Run:
    out: str
    code: int
    #: Processor time.
    seconds: float


@dataclass(frozen=True)
class Verdict:
    #: The place of the mistake among the suspects, from 1.
    rank: int | None
    #: Whether the offered edit restores the original or its answer sets. None if there is none.
    restores: bool | None
    is_in_time: bool
    seconds: float
    summary: str


@dataclass(frozen=True)
class Judge:
    solver: list[str]
    folder: Path
    time_limit: int

    def run(self, program: Program, *flags: str) -> Run:
        for file, text in program.texts.items():
            (self.folder / file).write_text(text)
        command = [*self.solver, *flags, *program.texts, *program.flags, "-Wnone"]
        before = os.times()
        done = subprocess.run(
            [*command, "--memory-limit=4G"], cwd=self.folder, capture_output=True, check=False
        )
        after = os.times()
        seconds = sum(after[2:4]) - sum(before[2:4])
        return Run(done.stdout.decode(errors="replace"), done.returncode, seconds)

    def solve(self, program: Program) -> Run:
        return self.run(program, "-q", "-n1", f"--time-limit={self.time_limit}")

    def answer_sets(self, program: Program) -> set[frozenset[str]] | None:
        flags = ["--outf=2", "--opt-mode=ignore", "--project", f"--time-limit={self.time_limit}"]
        run = self.run(program, f"-n{MODELS}", *flags)
        if run.code != 30:
            return None
        return {frozenset(one["Value"]) for one in json.loads(run.out)["Call"][0]["Witnesses"]}

    def verdict(self, original: Program, mistake: Mistake, solving: Run) -> Verdict:
        run = self.run(mistake.program, "explain", "--json", f"--time-limit={30 * self.time_limit}")
        found = json.loads(run.out) if run.code == 0 else {}
        suspects = found.get("conflict", {}).get("suspects", [])
        hits = [is_hit(original, mistake, suspect) for suspect in suspects]
        edits = [suspect for suspect in suspects if "edit" in suspect]
        return Verdict(
            rank=hits.index(True) + 1 if any(hits) else None,
            restores=self.restores(original, mistake, edits[0]) if edits else None,
            is_in_time=run.code == 0 and run.seconds <= 10 * solving.seconds + 2,
            seconds=run.seconds,
            summary=found.get("summary", f"exit code {run.code}"),
        )

    def restores(self, original: Program, mistake: Mistake, suspect: dict[str, Any]) -> bool:
        lines = mistake.program.texts[suspect["file"]].split("\n")
        start = sum(len(line) + 1 for line in lines[: suspect["line"] - 1]) + suspect["column"] - 1
        end = start + len(suspect["text"])
        edited = mistake.program.replaced(suspect["file"], start, end, suspect["edit"])
        if content(edited) == content(original):
            return True
        expected = self.answer_sets(original)
        return expected is not None and expected == self.answer_sets(edited)


def content(program: Program) -> set[tuple[str, ...]]:
    """What is left without layout, comments and the order of statements."""
    return {tuple(statement.words) for statement in program.statements}


def is_hit(original: Program, mistake: Mistake, suspect: dict[str, Any]) -> bool:
    """A changed statement must be named itself, and a deleted one by the predicate that lacks it."""
    if mistake.lacking:
        return bool(suspect.get("lacks", "").lstrip("-").split("/")[0] == mistake.lacking)
    is_there = suspect["file"] == mistake.statement.file and suspect["text"] == mistake.text
    return bool(is_there and suspect["line"] == original.line(mistake.statement))
