"""Two workers on loopback must give what one process gives."""

import asyncio
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from distributed import Client

from founded import Control, _cube
from founded.distributed import _ground, solve

QUEENS = Path(__file__).parents[2] / "examples" / "queens.lp"
WEIGHTED = """
1 { q(R,1..n) } 1 :- R = 1..n. :- q(R,C), q(S,C), R < S. :- q(R,C), q(S,D), R < S, S-R = |C-D|.
#minimize { (R*R*C + C*C*7) \\ 23 @ 2, R : q(R,C); C @ 1, R : q(R,C), R < 3 }.
"""


@pytest.fixture(scope="module")
def client():
    cluster = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with Client(set_as_default=False, **cluster) as one:
        yield one


def written(folder, source):
    (folder / "program.lp").write_text(source)
    return folder / "program.lp"


def alone(path, arguments, on_model=None):
    control = Control(["0", *arguments])
    control.load(path)
    control.ground()
    control.solve(on_model=on_model)
    summary = control.statistics["summary"]
    return int(summary["models"]["enumerated"]), [int(cost) for cost in summary["costs"]]


def test_one_all_and_count(client):
    arguments, expected = ["-c", "n=7"], []
    alone(QUEENS, arguments, lambda model: expected.append(sorted(model.symbols(shown=True))))
    every = solve(QUEENS, client, mode="all", arguments=arguments)
    assert sorted(map(sorted, every.models)) == sorted(expected)
    assert solve([QUEENS], client, mode="count", arguments=arguments).count == every.count == 40
    for mode in ("one", "optimum"):
        (model,) = solve(QUEENS, client, mode=mode, arguments=arguments).models
        assert sorted(model) in expected
        assert not solve(QUEENS, client, mode=mode, arguments=["-c", "n=3"]).satisfiable


def test_projections_are_counted_once(client, tmp_path):
    path = written(tmp_path, "{ p(1..3); q(1..8) }. r(X) :- q(X). #project p/1.")
    assert solve(path, client, mode="count", arguments=["--project"]).count == 8


def searches(client):
    def count(dask_scheduler):
        return dask_scheduler.task_prefixes["search"].state_counts["memory"]

    return client.run_on_scheduler(count)


@pytest.mark.parametrize(("mode", "bits"), [("count", 21), ("all", 14)])
def test_a_slow_cube_is_split_again(client, tmp_path, monkeypatch, mode, bits):
    solve(QUEENS, client, mode="count")
    before = searches(client)
    # One cube to start with, so that a worker is idle.
    monkeypatch.setattr("founded.distributed._CUBES_PER_THREAD", 0)
    result = solve(written(tmp_path, f"{{ bit(1..{bits}) }}."), client, mode=mode, patience=0)
    assert result.count == 2**bits
    assert searches(client) - before > 1


CYCLES = """
1 { next(X,1..n) } 1 :- X = 1..n. :- Y = 1..n, not { next(_,Y) } = 1.
reached(Y) :- next(1,Y). reached(Y) :- reached(X), next(X,Y). :- X = 1..n, not reached(X).
early(X) :- next(X,Y), next(Y,Z), Z < 4. #show next/2. #project early/1. #project next(1..2,1..n).
"""


@pytest.mark.parametrize("mode", ["count", "all"])
@pytest.mark.parametrize(
    ("source", "arguments", "keeps_work"),
    [
        (CYCLES, ["-c", "n=8"], True),
        (CYCLES, ["-c", "n=9", "--project"], True),
        (CYCLES, ["-c", "n=8", "-t2"], False),
        ("{ p(1..8) }. &dom { 1..20 } = x. &sum { x } > 3 :- p(1).", [], False),
    ],
    ids=["loops", "projection", "threads", "integers"],
)
def test_a_split_neither_loses_nor_repeats_a_model(
    tmp_path, monkeypatch, source, arguments, keeps_work, mode
):
    orders = {"bound": [], "wants_pieces": True}
    coordinator = SimpleNamespace(get_metadata=lambda *_: orders)
    monkeypatch.setattr(_cube, "get_client", lambda: coordinator)
    monkeypatch.setattr(_cube, "POLL", 0.002)
    path, expected = written(tmp_path, source), []
    alone(path, arguments, lambda model: expected.append(sorted(model.symbols(shown=True))))
    job, program = _cube.Job("job", arguments, mode, 0), _ground([path], arguments)
    pieces, outcomes = [_cube.Piece([_cube.Branch([], 0)])], []
    while pieces:
        orders["wants_pieces"] = len(outcomes) < 30
        outcomes.append(_cube.search(job, program, pieces.pop(0)))
        pieces += outcomes[-1].pieces
    assert sum(outcome.count for outcome in outcomes) == len(expected)
    if mode == "all":
        found = [sorted(symbols) for outcome in outcomes for _, symbols in outcome.found]
        assert len(found) == len(expected)
        assert "--project" in arguments or sorted(found) == sorted(expected)
        assert not keeps_work or any(outcome.count and outcome.pieces for outcome in outcomes)


def test_the_rest_is_cancelled_once_there_is_an_answer(client, tmp_path):
    source = (
        "{ hard }. 1 { in(X,1..5) } :- X = 1..161, hard. :- in(X,S), in(Y,S), in(X+Y,S), X <= Y."
    )
    assert solve(written(tmp_path, source), client, patience=0.1).satisfiable
    for worker in client.nthreads():
        assert client.submit(abs, -1, workers=[worker], pure=False).result(timeout=120) == 1


def test_a_job_leaves_nothing_on_the_scheduler(client, tmp_path):
    def kept(dask_scheduler):
        queues = dask_scheduler.extensions["queues"].queues
        orders = [name for name in dask_scheduler.task_metadata if name.startswith("founded")]
        return [*orders, *queues, *dask_scheduler.tasks]

    solve(written(tmp_path, WEIGHTED), client, mode="optimum", arguments=["-c", "n=11"])
    deadline = time.monotonic() + 60
    while client.run_on_scheduler(kept) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert client.run_on_scheduler(kept) == []


def test_waiting_for_a_cube_takes_no_more_tasks_as_it_goes_on(client, tmp_path, monkeypatch):
    counts = []

    async def count_tasks():
        return len(asyncio.all_tasks())

    def is_decided(_):
        counts.append(client.sync(count_tasks))
        return len(counts) == 100

    monkeypatch.setattr("founded.distributed.POLL", 0.001)
    monkeypatch.setattr("founded.distributed._Coordinator.is_decided", is_decided)
    solve(written(tmp_path, "{ bit(1..60) }."), client, mode="count")
    assert counts[-1] < counts[10] + 50


def kill_a_searching_worker(client, processes, running):
    """Returns its address, or None if the job ended first."""
    while not running.done():
        for name, keys in client.processing().items():
            if "search" in str(keys):
                os.kill(processes[name], getattr(signal, "SIGKILL", signal.SIGTERM))
                return name
    return None


@pytest.mark.parametrize("is_killed", [False, True])
@pytest.mark.parametrize("mode", ["count", "optimum"])
def test_counts_and_optima_survive_a_killed_worker(client, tmp_path, mode, is_killed):
    path = QUEENS if mode == "count" else written(tmp_path, WEIGHTED)
    arguments = ["-c", "n=10"]
    count, cost = alone(path, arguments)
    client.wait_for_workers(2, timeout=300)
    processes = client.run(os.getpid)
    for _ in range(50):
        with ThreadPoolExecutor() as pool:
            running = pool.submit(solve, path, client, mode=mode, arguments=arguments, patience=0)
            killed = kill_a_searching_worker(client, processes, running) if is_killed else None
            result = running.result()
        assert (result.count, result.cost) == (count if mode == "count" else 1, cost)
        if killed or not is_killed:
            break
    assert bool(killed) == is_killed
    # The next test must not count it as a worker.
    while killed in client.nthreads():
        time.sleep(0.01)


def test_a_local_cluster_is_the_default():
    assert solve(QUEENS, mode="count", arguments=["-c", "n=6"]).count == 4


def test_flags_that_would_change_the_task_are_refused():
    with pytest.raises(ValueError, match="enum-mode"):
        solve(QUEENS, arguments=["-e", "brave"])
