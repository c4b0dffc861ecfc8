"""The task that a Dask worker runs: the search of one cube."""

from __future__ import annotations

import time
from contextlib import closing
from dataclasses import dataclass, field

from distributed import Queue, get_client

from .control import Control
from .solving import Model
from .symbol import Symbol

# The seconds between two looks at what the others have found.
POLL = 0.1
PIECES = 4

# An answer set's costs, and what it shows.
Found = tuple[list[int], list[Symbol]]


@dataclass(frozen=True)
class Job:
    """What all cubes share. `name` is the key of the orders, which end with the job."""

    name: str
    arguments: list[str]
    mode: str
    patience: float

    def control(self, program: bytes) -> Control:
        control = Control(self.arguments)
        control._native.load_aspif(program)
        control.configuration.solve.models = 1 if self.mode == "one" else 0
        control.configuration.solve.opt_mode = "opt" if self.mode == "optimum" else "ignore"
        return control


@dataclass
class Outcome:
    """If the cube was split, `pieces` take its place, and only an improvement counts."""

    count: int = 0
    found: list[Found] = field(default_factory=list)
    pieces: list[list[int]] = field(default_factory=list)


def search(job: Job, program: bytes, cube: list[int], splits: int) -> Outcome:
    """`splits` is how often the cube's forebears were split again."""
    client, outcome = get_client(), Outcome()
    if (orders := client.get_metadata([job.name], None)) is None:
        return outcome
    control, patience, start = job.control(program), job.patience, time.monotonic()
    sent: Found | None = None

    def keep(model: Model) -> bool:
        found = model.cost, model.symbols(shown=True)
        if job.mode == "optimum":
            outcome.found = [found]
            return bool(model.cost)
        outcome.found.append(found)
        return True

    def known_costs(bound: list[int]) -> list[int]:
        own = [found[0] for found in outcome.found if job.mode == "optimum"]
        return min((costs for costs in [bound, *own] if costs), default=[])

    while True:
        if bound := known_costs(list(orders["bound"])):
            better = ",".join(map(str, [*bound[:-1], bound[-1] - 1]))
            control.configuration.solve.opt_mode = f"opt,{better}"
        is_slow = False
        on_model = None if job.mode == "count" else keep
        with control.solve(cube, on_model=on_model, async_=True) as handle:
            while not handle.wait(POLL):
                if (orders := client.get_metadata([job.name], None)) is None:
                    return outcome
                if job.mode == "optimum" and outcome.found and sent is not outcome.found[0]:
                    sent = outcome.found[0]
                    # The scheduler keeps a queue until all who have opened it have closed it.
                    with closing(Queue(job.name, client)) as improvements:
                        improvements.put(sent)
                # A hard cube must not keep those that wait from finding an answer.
                is_wanted = orders["has_idle_workers"] or job.mode in ("one", "optimum")
                # A split discards the work so far, so each generation waits longer.
                is_slow = is_wanted and time.monotonic() - start > patience * PIECES**splits
                if is_slow or known_costs(list(orders["bound"])) != known_costs(bound):
                    handle.cancel()
            result = handle.get()
        if not result.interrupted:
            outcome.count = int(control.statistics["summary"]["models"]["enumerated"])
            return outcome
        if job.mode == "all":
            outcome.found = []
        if is_slow:
            pieces = control._native.cubes(cube, PIECES)
            if len(pieces) > 1:
                outcome.pieces = [cube + piece for piece in pieces]
                return outcome
            patience = float("inf")
