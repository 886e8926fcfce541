"""Ruin and recreate under simulated annealing: one engine for every variant and fleet feature."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Solution, solution_of
from mprp_gis.model.steering import steered_merit
from mprp_gis.solvers.interruption import Interruption
from mprp_gis.solvers.search import layout, tasks
from mprp_gis.solvers.search.annealer import Annealer, form_annealers
from mprp_gis.solvers.search.breeding import breed, population_size
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.construction import adapt_to_first_plan, complete
from mprp_gis.solvers.search.cooling import cool_in_cycles, cool_twice
from mprp_gis.solvers.search.finishing import solution_from
from mprp_gis.solvers.search.merit import profit_of
from mprp_gis.solvers.search.orders import flat_stops, write_routes
from mprp_gis.solvers.search.places import wanted_sites
from mprp_gis.solvers.search.rules import changes
from mprp_gis.solvers.search.runner import Runner
from mprp_gis.solvers.search.scales import break_ties
from mprp_gis.solvers.search.state.fleet import working_days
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
    sites = wanted_sites(problem)
    if not len(sites) or not working_days(problem):
        return solution_of(problem, [])
    s = layout.empty_search(problem, sites, tuning_for(problem))
    free_hop = break_ties(s, problem)
    before = time.perf_counter()
    compiling.load("the search", tasks.run, s, 0, 0, 0)
    budget.started += time.perf_counter() - before
    rng = np.random.default_rng(seed)
    s.thread.random = int(rng.integers(1, 2**60))
    with Interruption() as interruption:
        begun = best_schedule(problem, start)
        _start_from(s, problem, begun)
        complete(s)
        adapt_to_first_plan(s)
        with ThreadPoolExecutor(threads) as pool:
            runner, batches = _strategy(s, free_hop, budget, threads, pool, rng)
            _follow(batches, runner, progress, interruption)
        found = solution_from(runner.leader.best, problem)
        is_worse = steered_merit(problem, found, start) < steered_merit(problem, begun, start)
        if start and is_worse and not problem.compact and not audit(problem, begun):
            found = begun
    return replace(found, interrupted=interruption.heard)


def _start_from(s: Search, problem: Problem, begun: Solution) -> None:
    stops = flat_stops(s, problem, begun)
    site = s.places["site"][stops["place"]].astype(np.int64)
    changes.remember(s, stops["route"][site < len(s.sites)], site[site < len(s.sites)])
    write_routes(s, problem, begun)


def _strategy(
    s: Search,
    free_hop: float,
    budget: Budget,
    threads: int,
    pool: ThreadPoolExecutor,
    rng: np.random.Generator,
) -> tuple[Runner, Iterator[None]]:
    """Breed plans where that pays, and else cool one. Return the runner, and its batches."""
    if not free_hop and (size := population_size(s, budget)):
        runner = Runner([Annealer(s, 1, rng) for _ in range(threads)], budget, pool)
        return runner, breed(runner, size, rng)
    runner = Runner(form_annealers(s, threads, rng), budget, pool)
    return runner, cool_twice(runner, free_hop) if free_hop else cool_in_cycles(runner)


def _follow(
    batches: Iterator[None], runner: Runner, progress: Progress | None, interruption: Interruption
) -> None:
    """Run the batches and report on them. `progress` may end the search as Ctrl-C does."""
    for _ in batches:
        try:
            if progress:
                progress(runner.budget.spent, profit_of(runner.leader.best))
        except KeyboardInterrupt:
            interruption.heard = True
        if interruption.heard:
            return
