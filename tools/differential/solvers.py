"""Asks founded and clingo for all answer sets of a program, with their costs."""

from __future__ import annotations

import json
import multiprocessing
import subprocess
from dataclasses import dataclass
from multiprocessing.connection import Connection

import clingo

MODEL_LIMIT = 300
SECONDS = 10
FLAGS = [str(MODEL_LIMIT), "--opt-mode=enum", "--warn=none"]

Model = tuple[tuple[str, ...], tuple[int, ...]]


@dataclass(frozen=True)
class Outcome:
    """`status` is "solved", "refused", "many" (at the model limit), "slow" or "crashed"."""

    status: str
    models: tuple[Model, ...] = ()


def solved(models: list[Model]) -> Outcome:
    return (
        Outcome("many") if len(models) >= MODEL_LIMIT else Outcome("solved", tuple(sorted(models)))
    )


def run_founded(command: list[str], text: str) -> Outcome:
    try:
        run = subprocess.run(
            [*command, *FLAGS, "--outf=2"],
            input=text.encode(),
            capture_output=True,
            timeout=SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return Outcome("slow")
    if run.returncode not in (10, 20, 30):
        return Outcome("refused" if run.returncode == 65 else "crashed")
    witnesses = json.loads(run.stdout)["Call"][-1].get("Witnesses", [])
    return solved([(tuple(sorted(set(w["Value"]))), tuple(w.get("Costs", []))) for w in witnesses])


def run_clingo(text: str) -> Outcome:
    control = clingo.Control(FLAGS, logger=lambda _code, _message: None)
    try:
        control.add(text)
        control.ground()
    except RuntimeError:
        return Outcome("refused")
    with control.solve(yield_=True) as models:
        shown = ((set(map(str, model.symbols(shown=True))), model.cost) for model in models)
        return solved([(tuple(sorted(terms)), tuple(cost)) for terms, cost in shown])


def serve(connection: Connection) -> None:
    while True:
        connection.send(run_clingo(connection.recv()))


class Clingo:
    """Keeps clingo in a process of its own, since it can crash or hang."""

    def __init__(self) -> None:
        self.start()

    def start(self) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=serve, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()

    def run(self, text: str) -> Outcome:
        self.connection.send(text)
        try:
            if self.connection.poll(SECONDS):
                outcome: Outcome = self.connection.recv()
                return outcome
            status = "slow"
        except EOFError:
            status = "crashed"
        self.process.kill()
        self.process.join()
        self.start()
        return Outcome(status)
