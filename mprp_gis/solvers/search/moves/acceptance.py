"""Judge what an iteration has changed, and keep it."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.state.journal import commit, touched_route
from mprp_gis.solvers.search.state.random import uniform
from mprp_gis.solvers.search.state.records import NONE, Route
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import cost_of
from mprp_gis.support.compiling import inlined, kernel


@inlined
def draw_threshold(s: Search) -> float:
    """Draw the gain, below 0, that an iteration must beat."""
    return s.thread.temperature * math.log(uniform(s))


@inlined
def _profit_of(s: Search, route: Route) -> float:
    """Return what a route earns; an idle vehicle costs nothing."""
    if route.stops == 0:
        return 0.0
    cost = cost_of(route, route.distance, route.paid_time)
    return route.revenue - cost - route.fixed_cost - rules.penalty(s, route)


@inlined
def gain(s: Search) -> float:
    """Return how much this iteration has added to the profit so far."""
    total = 0.0
    for i in range(s.thread.saved_routes):
        total += _profit_of(s, s.routes[touched_route(s, i)]) - _profit_of(s, s.saved_routes[i])
    return total


@kernel
def is_feasible(s: Search) -> bool:
    """Tell whether every changed route keeps the rules."""
    for i in range(s.thread.saved_routes):
        route = s.routes[touched_route(s, i)]
        if route.stops and (route.fault != NONE or not rules.is_kept(s, route)):
            return False
    return True


@kernel
def accept(s: Search) -> None:
    """Keep this iteration's changes."""
    s.thread.profit += gain(s)
    commit(s)
