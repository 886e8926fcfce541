"""Solve a Problem by any method. Every solution is audited, and carries a bound."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from numbers import Integral, Real
from typing import Literal

from mprp_gis.cores import cores
from mprp_gis.errors import InputError
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.interruption import Interruption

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
    _check_options(problem, method, time_limit, iterations, threads, seed)
    orders, threads = _checked_start(problem, start), threads or cores()
    if method == "paper":
        from mprp_gis.solvers.paper import solve_paper

        begun = best_schedule(problem, orders) if orders else None
        return _vouched(problem, solve_paper(problem, epsilon=epsilon, start=begun))

    from mprp_gis.solvers.search import search
    from mprp_gis.solvers.search.budget import Budget

    run = partial(search, problem, threads=threads, seed=seed, start=orders, progress=progress)
    if method == "search":
        return _vouched(problem, run(Budget.of(len(problem.sites), time_limit, iterations)))

    from mprp_gis.solvers.exact import check_supported, solve_exact

    check_supported(problem)
    seconds = _EXACT_SECONDS if time_limit is None else time_limit
    if iterations is None:
        iterations = _START_ITERATIONS_A_SITE * len(problem.sites)
    found = run(budget := Budget(_START_SHARE * seconds, iterations))
    if not found.interrupted:
        left = max((1 - _START_SHARE) * seconds + budget.seconds_left, 0.0)
        found = solve_exact(problem, start=found, time_limit=left, threads=threads, seed=seed)
    return _vouched(problem, found)


def _vouched(problem: Problem, solution: Solution) -> Solution:
    """Audit a solution, and give it the best bound known."""
    from mprp_gis.solvers.bound import upper_bound

    with Interruption() as interruption:
        if broken := audit(problem, solution):
            raise RuntimeError(f"A fault of mprp-gis: its solution breaks a rule: {broken[0]}")
        bound = solution.profit if solution.optimal else upper_bound(problem, solution)
    if solution.bound is not None:
        bound = min(bound, max(solution.bound, solution.profit))
    return replace(solution, bound=bound, interrupted=solution.interrupted or interruption.heard)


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
        given = value is not None or name == "seed"
        if given and not (isinstance(value, Integral) and int(value) >= least):
            raise InputError(f"`{name}` is {value!r}. Give a whole number, {least} or more.")


def _checked_start(problem: Problem, start: Solution | Sequence[Order] | None) -> list[Order]:
    orders = [*map(order_of, start.routes)] if isinstance(start, Solution) else list(start or ())
    vehicles = [order.vehicle for order in orders]
    places = {place for order in orders for place in order.places}
    known = set(vehicles) <= set(range(len(problem.vehicles))) and len({*vehicles}) == len(vehicles)
    if not known or (places and not places <= {*problem.sites.tolist(), *problem.tips}):
        raise InputError("`start` uses vehicles or places that this problem does not have.")
    return orders
