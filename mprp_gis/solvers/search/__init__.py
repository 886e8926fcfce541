"""Ruin and recreate under simulated annealing: one engine for every variant and fleet feature."""

import time
from dataclasses import replace
from itertools import filterfalse
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mprp_gis import compiling
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Solution, Stop, merit
from mprp_gis.model.audit import audit
from mprp_gis.solvers.search import districts, tables
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.kernels import anneal
from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.solvers.search.orders import read_orders, write_routes
from mprp_gis.solvers.search.team import Team, merit_of
from mprp_gis.solvers.search.tuning import Tuning

Progress = Callable[[float, float], None]

_SITES_PER_DISTRICT = 150
_ROUTES_PER_DISTRICT = 4
# A pass over all sites may try this many places far from them in all.
_FAR_PLACES = 20_000_000
_SITES_AT_ONCE = 2_000
_MOST_POLISHES = 10


def search(
    problem: Problem,
    budget: Budget,
    *,
    threads: int,
    seed: int,
    start: Sequence[Order] = (),
    progress: Progress | None = None,
    tuning: Tuning = Tuning(),  # noqa: B008 (it is frozen)
) -> Solution:
    """Return the best solution found, which is no worse than a `start` that keeps the rules."""
    sites = tables.wanted_sites(problem)
    if not len(sites):
        return Solution(routes=())
    s = tables.empty_search(problem, sites, tuning)
    before = time.perf_counter()
    compiling.load("the search", anneal.run, s, 0, 0, 0)
    budget.started += time.perf_counter() - before
    rng = np.random.default_rng(seed)
    s.worker.dice = rng.integers(1, 2**60)
    s.worker.reach = _FAR_PLACES // len(sites)
    begun = best_schedule(problem, start)
    write_routes(s, problem, begun.routes)
    anneal.run(s, anneal.ADOPT, 0, len(s.routes))
    teams: list[Team] = []
    interrupted = False
    try:
        _construct(s)
        teams = [Team(s, size, rng) for size in _team_sizes(s, threads)]
        _cool(teams, budget, tuning, progress)
    except KeyboardInterrupt:
        interrupted = True
    if teams:
        s = max(teams, key=lambda team: team.best_merit).best
        _polish(s)
    search.last = (merit_of(s), sum(w.worker.iterations for t in teams for w in t.workers))
    found = _without_idle_calls(problem, best_schedule(problem, read_orders(s)))
    if merit(begun) > merit(found) and not audit(problem, begun):
        found = begun
    return replace(found, interrupted=interrupted)


def _without_idle_calls(problem: Problem, solution: Solution) -> Solution:
    """Drop the calls at which the best amounts leave nothing to take, if that is no worse."""

    giving = {stop.place for route in solution.routes for stop in route.stops if stop.quantity > 0}

    def is_idle(stop: Stop) -> bool:
        needed = problem.required[stop.place] and stop.place not in giving
        return stop.kind == "site" and stop.quantity <= 0 and not needed

    if not any(is_idle(stop) for route in solution.routes for stop in route.stops):
        return solution
    busy = (replace(r, stops=tuple(filterfalse(is_idle, r.stops))) for r in solution.routes)
    tidy = best_schedule(problem, map(order_of, busy))
    return tidy if merit(tidy) >= merit(solution) and not audit(problem, tidy) else solution


def _in_steps(s: Search, task: int, count: int) -> None:
    """Run a task in steps, between which Ctrl-C can be heard."""
    for first in range(0, count, _SITES_AT_ONCE):
        anneal.run(s, task, first, min(first + _SITES_AT_ONCE, count))


def _construct(s: Search) -> None:
    _in_steps(s, anneal.SERVE_REQUIRED, len(s.calls))
    if s.rules.optional:
        _in_steps(s, anneal.OPEN_TRIPS, min(len(s.calls), 2 * len(s.routes)))


def _team_sizes(s: Search, threads: int) -> list[int]:
    """Share a plan among as many threads as it can keep busy; the rest try plans of their own."""
    routes = int((s.routes["stops"] > 0).sum())
    largest = max(1, min(len(s.calls) // _SITES_PER_DISTRICT, routes // _ROUTES_PER_DISTRICT))
    teams = -(-threads // largest)
    return [len(members) for members in np.array_split(range(threads), teams)]


def _cool(teams: list[Team], budget: Budget, tuning: Tuning, progress: Progress | None) -> None:
    """Anneal in short batches. A small problem has time to be heated and cooled several times."""
    s = teams[0].best
    cycles = max(1, int(budget.expected_iterations / (tuning.cycle * len(s.calls) ** 2)))
    cycles = min(cycles, 20)
    done, first = 0, budget.progress(0) if budget.iterations == np.inf else 0.0
    with ThreadPoolExecutor(sum(len(team.workers) for team in teams)) as pool:
        while (spent := budget.progress(done)) < 1:
            cooled = (spent - first) / (1 - first) * cycles % 1
            temperature = s.rules.hop * tuning.hot * (tuning.cold / tuning.hot) ** cooled
            iterations, seconds = budget.batch(done)
            _run_batch(pool, teams, temperature, iterations, seconds)
            done += iterations
            if progress:
                progress(spent, max(team.best_merit for team in teams)[1])


def _run_batch(
    pool: ThreadPoolExecutor,
    teams: list[Team],
    temperature: float,
    iterations: int,
    seconds: float | None,
) -> None:
    rules = teams[0].best.rules
    work = [(team, s) for team in teams for s in team.begin_batch(temperature)]
    running = []
    try:
        running += [pool.submit(team.anneal, s, iterations) for team, s in work]
        wait(running, seconds)
    finally:
        rules.halt = True
        for task in running:
            task.result()
        rules.halt = False
    for team in teams:
        team.end_batch()


def _polish(s: Search) -> None:
    """Add every site that can simply be added at a profit."""
    districts.unite(s)
    s.idle[:] = 0
    for _ in range(_MOST_POLISHES):
        before = merit_of(s)
        anneal.run(s, anneal.ADD_WHAT_PAYS, 0, len(s.calls))
        if merit_of(s) <= before:
            break
