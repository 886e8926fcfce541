"""Turn the best plan into a Solution."""

from dataclasses import replace
from itertools import filterfalse

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule, order_of
from mprp_gis.model.solution import Solution, Stop, merit
from mprp_gis.solvers.search import delays
from mprp_gis.solvers.search.construction import polish
from mprp_gis.solvers.search.orders import orders_of
from mprp_gis.solvers.search.state.search import Search


def solution_from(best: Search, problem: Problem) -> Solution:
    """Add what simply pays, and work out the exact times and amounts."""
    delays.forbid([best])  # An interrupted cooling leaves them allowed.
    polish(best)
    return _without_idle_calls(problem, best_schedule(problem, orders_of(best)))


def _without_idle_calls(problem: Problem, solution: Solution) -> Solution:
    """Drop the calls at which the best amounts leave nothing to take, if that is no worse."""
    giving = {stop.place for route in solution.routes for stop in route.stops if stop.quantity > 0}

    def is_idle(stop: Stop) -> bool:
        if stop.kind != "site" or stop.quantity > 0 or problem.periodic:
            return False
        return stop.place in giving or not problem.required[stop.place]

    if not any(is_idle(stop) for route in solution.routes for stop in route.stops):
        return solution
    busy = (replace(r, stops=tuple(filterfalse(is_idle, r.stops))) for r in solution.routes)
    tidy = best_schedule(problem, map(order_of, busy))
    return tidy if merit(tidy) >= merit(solution) and not audit(problem, tidy) else solution
