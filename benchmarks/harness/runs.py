"""Run solvers in fresh processes, each on cores of its own, and score what they return."""

import math
import os
import queue
import signal
import time
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.harness.options import US
from benchmarks.harness.processes import in_fresh_process, peak_gb
from benchmarks.instances.generated import generated_city
from benchmarks.peers import PEERS
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution
from mprp_gis.solvers import solve

_GRACE_SECONDS = 120


@dataclass(frozen=True)
class Run:
    """One solver on one problem."""

    solver: str
    read: Callable[[], Problem]
    seconds: float
    threads: int = 1
    seed: int = 1
    with_reading: bool = False  # whether our time includes reading the file


class Outcome(NamedTuple):
    """`solution` is None if the solver returned nothing that passes the audit and serves all."""

    solution: Solution | None
    seconds: float
    peak_gb: float


def perform(runs: Sequence[Run], jobs: int | None = None) -> list[Outcome]:
    """Do runs of equal thread count side by side, as the cores and `jobs` allow."""
    cores, width = sorted(os.sched_getaffinity(0)), runs[0].threads
    free: queue.Queue[list[int]] = queue.Queue()
    for first in range(0, max(len(cores) - width + 1, 1), width)[:jobs]:
        free.put(cores[first : first + width])

    def on_free_cores(run: Run) -> Outcome:
        mine, started = free.get(), time.perf_counter()
        try:
            return in_fresh_process(_timed, run, mine)
        except BrokenExecutor:
            if run.solver == US:
                raise
            return Outcome(None, time.perf_counter() - started, math.nan)
        finally:
            free.put(mine)

    with ThreadPoolExecutor(free.qsize()) as pool:
        return list(pool.map(on_free_cores, runs))


def load_solver() -> None:
    """Import and load our solver, which is not set-up for any one problem."""
    solve(generated_city(5), iterations=1, threads=1, bound_seconds=0.1)


def _timed(run: Run, cores: list[int]) -> Outcome:
    os.sched_setaffinity(0, cores)
    if run.solver == US:
        load_solver()
    began, problem, ready = time.perf_counter(), run.read(), time.perf_counter()
    started = began if run.with_reading else ready
    if run.solver == US:
        left = max(run.seconds - (ready - started), 0)
        solution = solve(problem, time_limit=left, threads=run.threads, seed=run.seed)
    else:
        # On many thousand sites, some peers do not look at the clock for many minutes.
        signal.alarm(round(2 * run.seconds) + _GRACE_SECONDS)
        solution = best_schedule(problem, PEERS[run.solver](problem, run.seconds, run.seed))
    seconds = time.perf_counter() - started
    sound = not solution.missed and not audit(problem, solution)
    return Outcome(solution if sound else None, seconds, peak_gb())
