"""Solve many problems at once. Only numbers travel: files are read and written by the caller."""

import logging
import threading
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from functools import partial
from typing import TYPE_CHECKING

from mprp_gis import solvers
from mprp_gis.instance.statement import Statement
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.planner.pipeline import Job
from mprp_gis.scenario.scenario import SolverArguments
from mprp_gis.support.cores import cores
from mprp_gis.support.errors import InputError
from mprp_gis.travel.base import TravelArguments

if TYPE_CHECKING:
    from distributed import Client, Future

logger = logging.getLogger(__name__)

# The number of a job, with a call that returns its solution or raises what went wrong.
Outcomes = Generator[tuple[int, Callable[[], Solution]], None, None]

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_LOOKS = 0.2


def on_this_machine(jobs: Sequence[Job]) -> Outcomes:
    """Yield each job as it ends.

    Searches share the cores as threads, which spares copying road matrices. The other methods take
    turns in the caller's thread, the only place where Ctrl-C can stop them.
    """
    searches = {n: job for n, job in enumerate(jobs) if job.scenario.method == "search"}
    stopping = threading.Event()

    def progress(*_: float) -> None:
        if stopping.is_set():
            raise KeyboardInterrupt

    threads = max((job.scenario.threads or 1 for job in searches.values()), default=1)
    pool = ThreadPoolExecutor(max(cores() // threads, 1))
    try:
        futures = {pool.submit(job.solve, progress): n for n, job in searches.items()}
        while futures:
            # On Windows, Ctrl-C cannot break into a wait that has no end.
            for future in wait(futures, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done:
                yield futures.pop(future), future.result
    finally:
        stopping.set()
        pool.shutdown(cancel_futures=True)
    yield from ((n, job.solve) for n, job in enumerate(jobs) if n not in searches)


def on_cluster(jobs: Sequence[Job], scheduler: str) -> Outcomes:
    """Yield each job as a Dask worker ends it. The scheduler reassigns a lost worker's jobs."""
    with _connect(scheduler) as client:
        from distributed import as_completed

        if not client.nthreads():
            logger.warning("The scheduler at %s has no workers. Waiting for one.", scheduler)
        with warnings.catch_warnings():
            # Dask would have large matrices scattered, but those die with the worker that holds
            # them. As a task's result they are sent once, and made again after a loss.
            warnings.filterwarnings("ignore", "Sending large graph")
            travels = {
                travel: client.submit(partial(dict, **travel.problem_arguments()), pure=False)
                for travel in {job.instance.travel for job in jobs}
            }
            futures = {
                client.submit(*_task(job, travels[job.instance.travel]), pure=False): number
                for number, job in enumerate(jobs)
            }
        for future in as_completed(futures, loop=client.loop):
            yield futures[future], partial(_completed, jobs[futures[future]], future)


def _task(job: Job, travel: "Future") -> "tuple[Callable[..., Solution], *tuple[Future, ...]]":
    """Return a call and its arguments. The rest that held rounds leave has a travel of its own."""
    options, baseline = job.options, job.baseline
    if baseline and baseline.rest:
        return (partial(solvers.solve, baseline.problem, start=baseline.start, **options),)
    start = baseline.start if baseline else None
    return partial(_solve, job.instance.statement(), start, options), travel


def _completed(job: Job, future: "Future") -> Solution:
    solution: Solution = future.result()
    return job.baseline.completed(solution) if job.baseline else solution


def _connect(scheduler: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. Install the extra "mprp-gis[dask]".') from None
    try:
        return Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f'No Dask scheduler answers at "{scheduler}". Give its address as tcp://HOST:PORT, '
            "or leave out --scheduler to use this machine."
        ) from None


def _solve(
    statement: Statement,
    start: Solution | None,
    options: SolverArguments,
    travel: TravelArguments,
) -> Solution:
    return solvers.solve(Problem(**travel, **statement), start=start, **options)
