"""Run solvers in fresh processes, each on cores of its own, and score what they return."""

import json
import multiprocessing
import os
import queue
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.peers import PEERS
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Solution

US = "mprp-gis"


@dataclass(frozen=True)
class Run:
    """One solver on one problem."""

    solver: str
    read: Callable[[], Problem]
    seconds: float
    threads: int = 1
    seed: int = 1


class Outcome(NamedTuple):
    """`solution` is None if the solver returned nothing that passes the audit and serves all."""

    solution: Solution | None
    seconds: float
    peak_gb: float


def perform(runs: Sequence[Run], *, alone: bool = False) -> list[Outcome]:
    """Do runs of equal thread count side by side as the cores allow, or one at a time."""
    cores, width = sorted(os.sched_getaffinity(0)), runs[0].threads
    free: queue.Queue[list[int]] = queue.Queue()
    for first in range(0, 1 if alone else max(len(cores) - width + 1, 1), width):
        free.put(cores[first : first + width])

    def on_free_cores(run: Run) -> Outcome:
        mine = free.get()
        try:
            return in_fresh_process(_timed, run, mine)
        finally:
            free.put(mine)

    with ThreadPoolExecutor(free.qsize()) as pool:
        return list(pool.map(on_free_cores, runs))


def in_fresh_process(function: Callable[..., Any], *arguments: object) -> Any:
    """Call a function where nothing is loaded yet. OR-Tools and HiGHS cannot share a process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_gb() -> float:
    """Return the most memory that this process has held."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e9


def load_solver() -> None:
    """Import and load our solver, which is not set-up for any one problem."""
    from benchmarks.instances import generated_city
    from mprp_gis.solvers import solve

    solve(generated_city(5), iterations=1, threads=1)


def _timed(run: Run, cores: list[int]) -> Outcome:
    os.sched_setaffinity(0, cores)
    problem = run.read()
    if run.solver == US:
        from mprp_gis.solvers import solve

        load_solver()
        started = time.perf_counter()
        solution = solve(problem, time_limit=run.seconds, threads=run.threads, seed=run.seed)
    else:
        started = time.perf_counter()
        routes = PEERS[run.solver](problem, run.seconds, run.seed)
        solution = best_schedule(problem, [Order(*route) for route in enumerate(routes)])
    seconds = time.perf_counter() - started
    sound = not solution.missed and not audit(problem, solution)
    return Outcome(solution if sound else None, seconds, peak_gb())


def command_line(*arguments: object) -> tuple[dict[str, Any], float, float]:
    """Run `mprp-gis plan`, and return its plan.json, its seconds and its peak memory in GB."""
    return in_fresh_process(_command_line, [*map(str, arguments)])


def _command_line(arguments: list[str]) -> tuple[dict[str, Any], float, float]:
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "mprp_gis", "plan", *arguments, "--quiet", "--out", folder]
        started = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - started
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e9
        return json.loads(Path(folder, "plan.json").read_text()), seconds, peak


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table for the docs."""
    lines = [header, ["---"] * len(header), *rows]
    print(
        f"\n### {title}\n",
        *(f"| {' | '.join(map(str, line))} |" for line in lines),
        sep="\n",
        flush=True,
    )
