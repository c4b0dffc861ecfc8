"""Solves a program on a Dask cluster, cube by cube. It needs the extra `distributed`."""

from __future__ import annotations

import threading
import uuid
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal

try:
    from distributed import Client, Future, Queue
except ImportError as error:
    raise ImportError("founded.distributed needs Dask: install founded[distributed]") from error

from ._cube import POLL, Branch, Found, Job, Outcome, Piece, search
from .control import Control
from .symbol import Symbol

__all__ = ["Result", "solve"]

_CUBES_PER_THREAD = 8
# The mode decides these, or they would leave a cube unfinished.
_RESERVED = ["models", "opt-mode", "opt-stop", "enum-mode", "solve-limit"]

_Path = str | PathLike[str]


@dataclass(frozen=True)
class Result:
    """`count` is the number of answer sets under "count" and "all", and otherwise 0 or 1."""

    count: int
    models: list[list[Symbol]]
    cost: list[int]

    @property
    def satisfiable(self) -> bool:
        return self.count > 0


def solve(
    files: _Path | Iterable[_Path],
    client: Client | None = None,
    *,
    mode: Literal["one", "all", "count", "optimum"] = "one",
    arguments: Sequence[str] = (),
    patience: float = 2.0,
) -> Result:
    """Grounds the files here, and searches on the client's workers or on a local cluster.

    `arguments` are flags such as `-c` and `--project`. While workers are idle, a cube that has
    taken `patience` seconds is split again. An enumeration waits a quarter of that.
    """
    if mode not in ("one", "all", "count", "optimum"):
        raise ValueError(f"the mode must be one, all, count or optimum, not {mode!r}")
    program = _ground([files] if isinstance(files, str | PathLike) else files, arguments)
    job = Job(f"founded-{uuid.uuid4().hex}", list(arguments), mode, patience)
    if client is not None:
        return _Coordinator(client, job, program).run()
    with Client(threads_per_worker=1, dashboard_address="127.0.0.1:0") as local:
        return _Coordinator(local, job, program).run()


def _ground(files: Iterable[_Path], arguments: Sequence[str]) -> bytes:
    control = Control(arguments)
    for flag in _RESERVED:
        if control._native.is_given(flag):
            raise ValueError(f"`--{flag}` does not work here; choose the task with `mode`")
    for path in files:
        control.load(path)
    if control._native.is_incremental():
        raise ValueError("a program that is solved in steps cannot be distributed")
    control.ground()
    return control._native.to_aspif()


class _Coordinator:
    """Collects the cubes' outcomes. Dask places the tasks, and repeats those of a lost worker."""

    def __init__(self, client: Client, job: Job, program: bytes) -> None:
        self.client, self.job, self.program = client, job, program
        self.improvements = Queue(job.name, client)
        self.pending: set[Future[Outcome]] = set()
        self.orders: dict[str, object] = {}
        # Dask's own `wait` needs a default client, and leaks a task for each future if it times out.
        self.has_news = threading.Event()
        self.count = 0
        self.found: list[Found] = []

    def threads(self) -> int:
        return sum(self.client.nthreads().values())

    def give_orders(self, tasks: int) -> None:
        bound = self.found[0][0] if self.found else []
        # A hard cube must not keep those that wait from finding an answer. Dask gives a thread two
        # tasks at a time, so one may be idle unless the others are full.
        wants_pieces = not self.job.enumerates or tasks <= 2 * (self.threads() - 1)
        orders: dict[str, object] = {"bound": bound, "wants_pieces": wants_pieces}
        if orders != self.orders:
            self.orders = orders
            self.client.set_metadata([self.job.name], orders)

    def take(self, found: list[Found]) -> None:
        if self.job.mode == "all":
            self.found += found
        elif found:
            self.found = [min([*self.found, *found], key=lambda one: list(one[0]))]

    def is_decided(self) -> bool:
        """Without costs, any answer set is optimal."""
        return self.job.mode != "all" and bool(self.found) and not self.found[0][0]

    def search(self) -> None:
        count = _CUBES_PER_THREAD * max(1, self.threads())
        cubes = self.job.control(self.program)._native.cubes([], count)
        pieces = [Piece([Branch(cube, len(cube))]) for cube in cubes]
        with warnings.catch_warnings():
            # Unlike scattered data, a task's result is made again if its workers die.
            warnings.filterwarnings("ignore", "Sending large graph")
            program = self.client.submit(bytes, self.program, key=f"{self.job.name}-program")
        while (pieces or self.pending) and not self.is_decided():
            self.give_orders(len(pieces) + len(self.pending))
            for piece in pieces:
                task = (search, self.job, program, piece)
                future = self.client.submit(*task, pure=False, priority=-piece.losses)
                future.add_done_callback(lambda _: self.has_news.set())
                self.pending.add(future)
            pieces = []
            self.has_news.wait(POLL)
            self.has_news.clear()
            for future in [future for future in self.pending if future.done()]:
                outcome = future.result()
                self.pending.remove(future)
                self.count += outcome.count
                self.take(outcome.found)
                pieces += outcome.pieces
            if self.job.mode == "optimum":
                self.take(self.improvements.get(batch=True))

    def end(self) -> None:
        """Stops the cubes, and leaves nothing on the scheduler."""

        # Dask sends a nested function by value, so the scheduler needs no founded.
        def withdraw_orders(name: str, dask_scheduler: Any) -> None:
            dask_scheduler.task_metadata.pop(name, None)

        self.improvements.close()
        self.client.cancel(list(self.pending))
        self.client.run_on_scheduler(withdraw_orders, self.job.name)

    def run(self) -> Result:
        try:
            self.search()
        finally:
            self.end()
        models = [list(symbols) for _, symbols in self.found]
        cost = list(self.found[0][0]) if self.found else []
        return Result(self.count if self.job.mode == "count" else len(models), models, cost)
