"""What steers the choice of a plan without being part of its cost: even days, and few changes."""

from collections import defaultdict
from collections.abc import Iterable

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order
from mprp_gis.model.solution import Solution

_ROUNDING_ERROR = 1e-8


def spread_of_days(solution: Solution) -> float:
    """Return by how much the longest route of any day outlasts the shortest."""
    durations = [route.duration for route in solution.routes]
    return max(durations, default=0.0) - min(durations, default=0.0)


def imbalance(problem: Problem, solution: Solution) -> float:
    """Return by how much the days differ more than `balance` allows; 0 if they do not."""
    if problem.balance is None:
        return 0.0
    excess = spread_of_days(solution) - problem.balance
    latest = max((abs(route.arrival) for route in solution.routes), default=0.0)
    return excess if excess > _ROUNDING_ERROR * latest else 0.0


def changed_sites(problem: Problem, start: Iterable[Order], solution: Solution) -> list[int]:
    """List the sites of a start that are visited by another vehicle, or on another day.

    Each counts once, by its first place. Sites that are new or dropped are not changes.
    """
    site_of = problem.site_of.tolist()
    before = defaultdict(set)
    for order in start:
        for place in order.places:
            before[site_of[place]].add((order.vehicle, order.day))
    visits = {
        (site_of[stop.place], (route.vehicle, route.day))
        for route in solution.routes
        for stop in route.stops
        if stop.kind == "site"
    }
    return sorted({site for site, by in visits if site in before and by not in before[site]})


def steered_merit(
    problem: Problem, solution: Solution, start: Iterable[Order] = ()
) -> tuple[int, float, float]:
    """Return a key by which the better solution is the greater.

    Required sites come first, then `balance`, then profit less the price of the changes.
    """
    changes = len(changed_sites(problem, start, solution)) if problem.cost_per_change else 0
    profit = solution.profit - problem.cost_per_change * changes
    return -len(solution.missed), -imbalance(problem, solution), profit
