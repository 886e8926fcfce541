"""Ruin and recreate under simulated annealing: one engine for every variant and fleet feature."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from mprp_gis import compiling
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Solution, Stop, merit
from mprp_gis.solvers.interruption import Interruption
from mprp_gis.solvers.search import districts, tables
from mprp_gis.solvers.search.breeding import breed, population_size
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.cooling import cool_in_cycles
from mprp_gis.solvers.search.crew import Crew
from mprp_gis.solvers.search.kernels import tasks
from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.solvers.search.orders import orders_of, write_routes
from mprp_gis.solvers.search.team import Team, form_teams, merit_of
from mprp_gis.solvers.search.tuning import tuning_for

Progress = Callable[[float, float], None]

# A pass over all sites may try this many places far from them in all.
_FAR_PLACES = 20_000_000
_MOST_POLISHES = 10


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
    sites = tables.wanted_sites(problem)
    if not len(sites):
        return Solution(routes=())
    s = tables.empty_search(problem, sites, tuning_for(problem))
    before = time.perf_counter()
    compiling.load("the search", tasks.run, s, 0, 0, 0)
    budget.started += time.perf_counter() - before
    rng = np.random.default_rng(seed)
    with Interruption() as interruption:
        begun = best_schedule(problem, start)
        _construct(s, problem, begun, rng)
        with ThreadPoolExecutor(threads) as pool:
            crew, batches = _strategy(s, budget, threads, pool, rng)
            _follow(batches, crew, progress, interruption)
        best = crew.leader.best
        _polish(best)
        found = _without_idle_calls(problem, best_schedule(problem, orders_of(best)))
        if merit(begun) > merit(found) and not audit(problem, begun):
            found = begun
    return replace(found, interrupted=interruption.heard)


def _construct(s: Search, problem: Problem, start: Solution, rng: np.random.Generator) -> None:
    """Mend the routes to start from, serve the required sites, and send idle vehicles out."""
    s.worker.dice = rng.integers(1, 2**60)
    s.worker.reach = _FAR_PLACES // len(s.calls)
    write_routes(s, problem, start.routes)
    tasks.run(s, tasks.SERVE_REQUIRED, 0, len(s.calls))
    if s.rules.optional:
        s.worker.reach = s.tuning.reach
        tasks.run(s, tasks.OPEN_TRIPS, 0, min(len(s.calls), 2 * len(s.routes)))


def _strategy(
    s: Search, budget: Budget, threads: int, pool: ThreadPoolExecutor, rng: np.random.Generator
) -> tuple[Crew, Iterator[None]]:
    """Breed plans where that pays, and else cool one. Return the crew, and its batches to come."""
    if size := population_size(s, budget, threads):
        crew = Crew([Team(s, 1, rng) for _ in range(threads)], budget, pool)
        return crew, breed(crew, size, rng)
    crew = Crew(form_teams(s, threads, rng), budget, pool)
    return crew, cool_in_cycles(crew)


def _follow(
    batches: Iterator[None], crew: Crew, progress: Progress | None, interruption: Interruption
) -> None:
    """Run the batches and report on them. `progress` may end the search as Ctrl-C does."""
    for _ in batches:
        try:
            if progress:
                progress(crew.budget.spent, crew.leader.best_merit[1])
        except KeyboardInterrupt:
            interruption.heard = True
        if interruption.heard:
            return


def _polish(s: Search) -> None:
    """Add every site that can simply be added at a profit."""
    s.rules.grace = 0
    districts.unite(s)
    s.idle[:] = 0
    s.worker.reach = _FAR_PLACES // len(s.calls)
    for _ in range(_MOST_POLISHES):
        before = merit_of(s)
        tasks.run(s, tasks.ADD_WHAT_PAYS, 0, len(s.calls))
        if merit_of(s) <= before:
            break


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
