"""Solve a Problem by any method. Every solution is audited, and carries a bound."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.arguments import Method, check_arguments, starting_orders
from mprp_gis.solvers.interruption import Interruption
from mprp_gis.support.cores import cores

# `exact` starts from a short search, and has this long unless it is given a limit.
_EXACT_SECONDS = 60.0
_START_SHARE = 0.2
_START_ITERATIONS_A_SITE = 2_000
_BOUND_SHARE = 0.1
_LEAST_BOUND_SECONDS = 0.2


def solve(
    problem: Problem,
    *,
    method: Method = "search",
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    epsilon: float = 0.1,
    bound_seconds: float | None = None,
    start: Solution | None = None,
    progress: Callable[[float, float], None] | None = None,
) -> Solution:
    """Return the most profitable routes that a method finds.

    The search stops after `time_limit` seconds or `iterations` on each of its `threads` (all cores
    by default), whichever comes first; with neither, it takes a time that suits the size. The same
    `seed`, `iterations` and `threads` give the same solution. It begins from `start`, a solution
    of a problem with the same places, and calls `progress` with the share done and the best profit.
    On Ctrl-C it returns the best so far. `epsilon` is how finely `paper` cuts growing supply.

    The bound gets a tenth of a search that only the clock ends, or else `bound_seconds` on top.
    """
    limits = {"time_limit": time_limit, "iterations": iterations, "threads": threads}
    others = {"seed": seed, "epsilon": epsilon, "bound_seconds": bound_seconds}
    check_arguments(problem, method=method, **limits, **others, progress=progress)
    orders = starting_orders(problem, start)
    # Threads' timeouts and HiGHS's options do not take NumPy's numbers.
    time_limit = None if time_limit is None else float(time_limit)
    threads, seed = int(threads or cores()), int(seed)
    for_bound = float(bound_seconds or 0.0)
    if method == "paper":
        from mprp_gis.solvers.paper import solve_paper

        begun = best_schedule(problem, orders) if orders else None
        return _audited(problem, solve_paper(problem, epsilon=epsilon, start=begun), for_bound)

    from mprp_gis.solvers.search import search
    from mprp_gis.solvers.search.budget import Budget

    run = partial(search, problem, threads=threads, seed=seed, start=orders, progress=progress)
    if method == "search":
        budget = Budget.of(len(problem.distinct_sites), time_limit, iterations)
        if bound_seconds is None and iterations is None:
            for_bound = _share_for_bound(problem, budget.seconds)
            budget.seconds -= for_bound
        return _audited(problem, run(budget), for_bound)

    from mprp_gis.solvers.exact import check_supported, solve_exact

    check_supported(problem)
    seconds = _EXACT_SECONDS if time_limit is None else time_limit
    if iterations is None:
        iterations = _START_ITERATIONS_A_SITE * len(problem.distinct_sites)
    found = run(budget := Budget(_START_SHARE * seconds, iterations))
    if not found.interrupted:
        left = max((1 - _START_SHARE) * seconds + budget.seconds_left, 0.0)
        found = solve_exact(problem, start=found, time_limit=left, threads=threads, seed=seed)
    return _audited(problem, found, for_bound)


def _share_for_bound(problem: Problem, seconds: float) -> float:
    """Return the seconds that the search gives up. It keeps those that would not help the bound."""
    from mprp_gis.solvers.bound.trips.effort import is_worth_trying

    share = _BOUND_SHARE * seconds
    return (
        share
        if _LEAST_BOUND_SECONDS <= share < math.inf and is_worth_trying(problem, share)
        else 0.0
    )


def _audited(problem: Problem, solution: Solution, bound_seconds: float) -> Solution:
    """Audit a solution, and give it the best bound known."""
    from mprp_gis.solvers.bound import upper_bound

    with Interruption() as interruption:
        if broken := audit(problem, solution):
            raise RuntimeError(f"A fault of mprp-gis: its solution breaks a rule: {broken[0]}")
        seconds = 0.0 if solution.interrupted else bound_seconds
        bound = solution.profit
        if not solution.optimal:
            bound = upper_bound(problem, solution, seconds, lambda: interruption.heard)
    if solution.bound is not None:
        bound = min(bound, max(solution.bound, solution.profit))
    return replace(solution, bound=bound, interrupted=solution.interrupted or interruption.heard)
