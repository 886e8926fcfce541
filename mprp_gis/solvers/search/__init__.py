"""Ruin and recreate under simulated annealing: one engine for every variant and fleet feature."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Solution, Stop, merit
from mprp_gis.solvers.interruption import Interruption
from mprp_gis.solvers.search import delays, layout, tasks
from mprp_gis.solvers.search.annealer import Annealer, form_annealers
from mprp_gis.solvers.search.breeding import breed, population_size
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.construction import adapt_to_first_plan, complete, polish
from mprp_gis.solvers.search.cooling import cool_in_cycles
from mprp_gis.solvers.search.orders import orders_of, write_routes
from mprp_gis.solvers.search.runner import Runner
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.tuning import tuning_for
from mprp_gis.support import compiling

Progress = Callable[[float, float], None]


def search(
    problem: Problem,
    budget: Budget,
    *,
    threads: int,
    seed: int,
    start: Sequence[Order] = (),
    progress: Progress | None = None,
) -> Solution:
    """Return the best solution found, which is no worse than a `start` that keeps the rules."""
    sites = layout.wanted_sites(problem)
    if not len(sites):
        return Solution(routes=())
    s = layout.empty_search(problem, sites, tuning_for(problem))
    before = time.perf_counter()
    compiling.load("the search", tasks.run, s, 0, 0, 0)
    budget.started += time.perf_counter() - before
    rng = np.random.default_rng(seed)
    s.thread.random = int(rng.integers(1, 2**60))
    with Interruption() as interruption:
        begun = best_schedule(problem, start)
        write_routes(s, problem, begun.routes)
        complete(s)
        adapt_to_first_plan(s)
        with ThreadPoolExecutor(threads) as pool:
            runner, batches = _strategy(s, budget, threads, pool, rng)
            _follow(batches, runner, progress, interruption)
        best = runner.leader.best
        delays.forbid([best])  # An interrupted cooling leaves them allowed.
        polish(best)
        found = _without_idle_calls(problem, best_schedule(problem, orders_of(best)))
        if merit(begun) > merit(found) and not audit(problem, begun):
            found = begun
    return replace(found, interrupted=interruption.heard)


def _strategy(
    s: Search, budget: Budget, threads: int, pool: ThreadPoolExecutor, rng: np.random.Generator
) -> tuple[Runner, Iterator[None]]:
    """Breed plans where that pays, and else cool one. Return the runner, and its batches."""
    if size := population_size(s, budget):
        runner = Runner([Annealer(s, 1, rng) for _ in range(threads)], budget, pool)
        return runner, breed(runner, size, rng)
    runner = Runner(form_annealers(s, threads, rng), budget, pool)
    return runner, cool_in_cycles(runner)


def _follow(
    batches: Iterator[None], runner: Runner, progress: Progress | None, interruption: Interruption
) -> None:
    """Run the batches and report on them. `progress` may end the search as Ctrl-C does."""
    for _ in batches:
        try:
            if progress:
                progress(runner.budget.spent, runner.leader.best_merit[1])
        except KeyboardInterrupt:
            interruption.heard = True
        if interruption.heard:
            return


def _without_idle_calls(problem: Problem, solution: Solution) -> Solution:
    """Drop the calls at which the best amounts leave nothing to take, if that is no worse."""
    giving = {stop.place for route in solution.routes for stop in route.stops if stop.quantity > 0}

    def is_idle(stop: Stop) -> bool:
        if stop.kind != "site" or stop.quantity > 0:
            return False
        return stop.place in giving or not problem.required[stop.place]

    if not any(is_idle(stop) for route in solution.routes for stop in route.stops):
        return solution
    busy = (replace(r, stops=tuple(filterfalse(is_idle, r.stops))) for r in solution.routes)
    tidy = best_schedule(problem, map(order_of, busy))
    return tidy if merit(tidy) >= merit(solution) and not audit(problem, tidy) else solution
