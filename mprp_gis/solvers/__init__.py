"""Solve a Problem by any method. Every solution is audited, and carries a bound."""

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


def solve(
    problem: Problem,
    *,
    method: Method = "search",
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    epsilon: float = 0.1,
    start: Solution | None = None,
    progress: Callable[[float, float], None] | None = None,
) -> Solution:
    """Return the most profitable routes that a method finds.

    The search stops after `time_limit` seconds or `iterations` on each of its `threads` (all cores
    by default), whichever comes first; with neither, it takes a time that suits the size. The same
    `seed`, `iterations` and `threads` give the same solution. It begins from `start`, a solution
    of a problem with the same places, and calls `progress` with the share done and the best profit.
    On Ctrl-C it returns the best so far. `epsilon` is how finely `paper` cuts growing supply.
    """
    limits = {"time_limit": time_limit, "iterations": iterations, "threads": threads}
    check_arguments(problem, method=method, **limits, seed=seed, epsilon=epsilon, progress=progress)
    orders = starting_orders(problem, start)
    # Threads' timeouts and HiGHS's options do not take NumPy's numbers.
    time_limit = None if time_limit is None else float(time_limit)
    threads, seed = int(threads or cores()), int(seed)
    if method == "paper":
        from mprp_gis.solvers.paper import solve_paper

        begun = best_schedule(problem, orders) if orders else None
        return _audited(problem, solve_paper(problem, epsilon=epsilon, start=begun))

    from mprp_gis.solvers.search import search
    from mprp_gis.solvers.search.budget import Budget

    run = partial(search, problem, threads=threads, seed=seed, start=orders, progress=progress)
    if method == "search":
        budget = Budget.of(len(problem.distinct_sites), time_limit, iterations)
        return _audited(problem, run(budget))

    from mprp_gis.solvers.exact import check_supported, solve_exact

    check_supported(problem)
    seconds = _EXACT_SECONDS if time_limit is None else time_limit
    if iterations is None:
        iterations = _START_ITERATIONS_A_SITE * len(problem.distinct_sites)
    found = run(budget := Budget(_START_SHARE * seconds, iterations))
    if not found.interrupted:
        left = max((1 - _START_SHARE) * seconds + budget.seconds_left, 0.0)
        found = solve_exact(problem, start=found, time_limit=left, threads=threads, seed=seed)
    return _audited(problem, found)


def _audited(problem: Problem, solution: Solution) -> Solution:
    """Audit a solution, and give it the best bound known."""
    from mprp_gis.solvers.bound import upper_bound

    with Interruption() as interruption:
        if broken := audit(problem, solution):
            raise RuntimeError(f"A fault of mprp-gis: its solution breaks a rule: {broken[0]}")
        bound = solution.profit if solution.optimal else upper_bound(problem, solution)
    if solution.bound is not None:
        bound = min(bound, max(solution.bound, solution.profit))
    return replace(solution, bound=bound, interrupted=solution.interrupted or interruption.heard)
