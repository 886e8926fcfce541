"""Solve a Problem by any method. Every solution is audited, and carries a bound."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import Literal

from mprp_gis.errors import InputError
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Solution

Method = Literal["search", "paper", "exact"]

# `exact` starts from a short search, and has this long unless it is given a limit.
_EXACT_SECONDS = 60.0
_START_SHARE = 0.2
_START_ITERATIONS_A_SITE = 2_000


def solve(
    problem: Problem,
    *,
    method: Method = "search",
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    epsilon: float = 0.1,
    start: Solution | Sequence[Order] | None = None,
    progress: Callable[[float, float], None] | None = None,
) -> Solution:
    """Return the most profitable routes that a method finds.

    The search stops after `time_limit` seconds or `iterations` on each of its `threads` (all cores
    by default), whichever comes first; with neither, it takes a time that suits the size. The same
    `seed`, `iterations` and `threads` give the same solution. It begins from `start`, a solution
    of a problem with the same places, and calls `progress` with the share done and the best profit.
    On Ctrl-C it returns the best so far. `epsilon` is how finely `paper` cuts growing supply.
    """
    from mprp_gis.solvers.bound import upper_bound

    _check_options(problem, method, time_limit, iterations, threads, seed)
    orders = _checked_start(problem, start)
    threads = threads or cores()
    if method == "paper":
        from mprp_gis.solvers.paper import solve_paper

        begun = best_schedule(problem, orders) if orders else None
        solution = solve_paper(problem, epsilon=epsilon, start=begun)
    elif method == "exact":
        solution = _exactly(problem, time_limit, iterations, threads, seed, orders, progress)
    else:
        solution = _by_search(problem, time_limit, iterations, threads, seed, orders, progress)
    if broken := audit(problem, solution):
        raise RuntimeError(f"A fault of mprp-gis: its {method} solution breaks a rule: {broken[0]}")
    if solution.optimal:
        return replace(solution, bound=solution.profit)
    bounds = [b for b in (solution.bound, upper_bound(problem, solution)) if b is not None]
    return replace(solution, bound=min(bounds))


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _by_search(
    problem: Problem,
    seconds: float | None,
    iterations: int | None,
    threads: int,
    seed: int,
    start: Sequence[Order],
    progress: Callable[[float, float], None] | None,
) -> Solution:
    from mprp_gis.solvers.search import search
    from mprp_gis.solvers.search.budget import Budget

    budget = Budget.of(len(problem.sites), seconds, iterations)
    return search(problem, budget, threads=threads, seed=seed, start=start, progress=progress)


def _exactly(
    problem: Problem,
    seconds: float | None,
    iterations: int | None,
    threads: int,
    seed: int,
    start: Sequence[Order],
    progress: Callable[[float, float], None] | None,
) -> Solution:
    from mprp_gis.solvers.exact import check_supported, solve_exact
    from mprp_gis.solvers.search import search
    from mprp_gis.solvers.search.budget import Budget

    check_supported(problem)
    seconds = _EXACT_SECONDS if seconds is None else seconds
    if iterations is None:
        iterations = _START_ITERATIONS_A_SITE * len(problem.sites)
    budget = Budget(_START_SHARE * seconds, iterations)
    found = search(problem, budget, threads=threads, seed=seed, start=start, progress=progress)
    if found.interrupted:
        return found
    left = max((1 - _START_SHARE) * seconds + budget.seconds_left, 0.0)
    return solve_exact(problem, start=found, time_limit=left, threads=threads, seed=seed)


def _check_options(
    problem: object,
    method: object,
    time_limit: object,
    iterations: object,
    threads: object,
    seed: object,
) -> None:
    if not isinstance(problem, Problem):
        raise InputError("`solve` takes a Problem. For a layer or a file of sites, call `plan`.")
    if method not in ("search", "paper", "exact"):
        raise InputError(f"`method` is {method!r}. Choose search, paper or exact.")
    if time_limit is not None and not (
        isinstance(time_limit, Real) and 0 <= float(time_limit) < float("inf")
    ):
        raise InputError(f"`time_limit` is {time_limit!r}. Give a number of seconds.")
    counts = {"iterations": (iterations, 0), "threads": (threads, 1), "seed": (seed, 0)}
    for name, (value, least) in counts.items():
        if value is not None and not (isinstance(value, Integral) and int(value) >= least):
            raise InputError(f"`{name}` is {value!r}. Give a whole number, {least} or more.")


def _checked_start(problem: Problem, start: Solution | Sequence[Order] | None) -> list[Order]:
    orders = [*map(order_of, start.routes)] if isinstance(start, Solution) else list(start or ())
    vehicles = [order.vehicle for order in orders]
    places = {place for order in orders for place in order.places}
    known = set(vehicles) <= set(range(len(problem.vehicles))) and len({*vehicles}) == len(vehicles)
    if not known or (places and not places <= {*problem.sites.tolist(), *problem.tips}):
        raise InputError("`start` uses vehicles or places that this problem does not have.")
    return orders
