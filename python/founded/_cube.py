"""The task that a Dask worker runs: the search of a few cubes."""

from __future__ import annotations

import time
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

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

    @property
    def enumerates(self) -> bool:
        return self.mode in ("count", "all")

    def control(self, program: bytes) -> Control:
        control = Control(self.arguments)
        control._native.load_aspif(program)
        control.configuration.solve.models = 1 if self.mode == "one" else 0
        control.configuration.solve.opt_mode = "opt" if self.mode == "optimum" else "ignore"
        if self.enumerates:
            control._native.branch_on_atoms()
        return control


class Branch(NamedTuple):
    """A cube: so many literals of the path, and the negation of the next if there is one.

    The branches of one search share their path, as their cubes would take quadratic space.
    """

    path: list[int]
    depth: int

    def cube(self) -> list[int]:
        turn = self.path[self.depth : self.depth + 1]
        return [*self.path[: self.depth], *(-literal for literal in turn)]


@dataclass(frozen=True)
class Piece:
    """The work of one task. `losses` is how many splits on the way to it discarded work."""

    branches: list[Branch]
    losses: int = 0


@dataclass
class Outcome:
    """What a task has found, and the pieces that it leaves to others."""

    count: int = 0
    found: list[Found] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)


class _Task:
    def __init__(self, job: Job, program: bytes, piece: Piece) -> None:
        self.job, self.control, self.client = job, job.control(program), get_client()
        self.waiting, self.losses = list(piece.branches), piece.losses
        self.outcome = Outcome()
        # An enumeration mostly keeps its work when it is split, so it need not wait as long.
        self.patience = job.patience * PIECES ** (piece.losses - job.enumerates)
        self.start, self.last_look = time.monotonic(), float("-inf")
        self.bound: list[int] = []
        self.sent: Found | None = None
        self.is_slow = self.is_withdrawn = False

    def keep(self, model: Model) -> bool:
        found = model.cost, model.symbols(shown=True)
        if self.job.mode == "optimum":
            self.outcome.found = [found]
            return bool(model.cost)
        self.outcome.found.append(found)
        return True

    def known_costs(self) -> list[int]:
        own = [found[0] for found in self.outcome.found[:1] if self.job.mode == "optimum"]
        return min((costs for costs in [self.bound, *own] if costs), default=[])

    def look_up(self) -> bool:
        """Exchanges news with the coordinator. True if the current search must stop."""
        self.last_look = time.monotonic()
        if (orders := self.client.get_metadata([self.job.name], None)) is None:
            self.is_withdrawn = True
            return True
        found = self.outcome.found
        if self.job.mode == "optimum" and found and self.sent is not found[0]:
            self.sent = found[0]
            # The scheduler keeps a queue until all who have opened it have closed it.
            with closing(Queue(self.job.name, self.client)) as improvements:
                improvements.put(self.sent)
        self.is_slow = orders["wants_pieces"] and time.monotonic() - self.start > self.patience
        bound = list(orders["bound"])
        is_better = bool(bound) and (not (known := self.known_costs()) or bound < known)
        self.bound = bound
        return self.is_slow or is_better

    def solve(self, cube: list[int]) -> bool:
        """False if the search was stopped."""
        if bound := self.known_costs():
            better = ",".join(map(str, [*bound[:-1], bound[-1] - 1]))
            self.control.configuration.solve.opt_mode = f"opt,{better}"
        on_model = None if self.job.mode == "count" else self.keep
        with self.control.solve(cube, on_model=on_model, async_=True) as handle:
            while not handle.wait(POLL):
                if self.look_up():
                    handle.cancel()
            return not handle.get().interrupted

    def count_models(self) -> None:
        self.outcome.count += int(self.control.statistics["summary"]["models"]["enumerated"])

    def split(self, cube: list[int]) -> list[Branch]:
        """What is left of the cube whose search was stopped."""
        if self.job.enumerates and (remainder := self.control._native.remainder()) is not None:
            self.count_models()
            path = cube + remainder[0]
            return [Branch(path, len(cube) + depth) for depth in remainder[1]]
        if self.job.mode == "all":
            del self.outcome.found[self.outcome.count :]
        self.losses += 1
        cubes = [cube + part for part in self.control._native.cubes(cube, PIECES)]
        if len(cubes) == 1:
            self.patience = float("inf")
        return [Branch(path, len(path)) for path in cubes]

    def run(self) -> Outcome:
        while self.waiting:
            if time.monotonic() - self.last_look > POLL:
                self.look_up()
            if self.is_withdrawn:
                break
            # Each task searches before it hands over, so that the job always gets on.
            branch = self.waiting.pop()
            if self.solve(branch.cube()):
                self.count_models()
                # Without costs, any answer set ends the job.
                if not self.job.enumerates and self.outcome.found and not self.known_costs():
                    break
            elif self.is_slow and not self.is_withdrawn:
                self.waiting += self.split(branch.cube())
            else:
                self.waiting.append(branch)
            if self.is_slow and len(self.waiting) > 1:
                # Neighbours on a path are nearest in size, so they go to different pieces.
                shares = (self.waiting[first::PIECES] for first in range(PIECES))
                self.outcome.pieces = [Piece(share, self.losses) for share in shares if share]
                break
        return self.outcome


def search(job: Job, program: bytes, piece: Piece) -> Outcome:
    return _Task(job, program, piece).run()
