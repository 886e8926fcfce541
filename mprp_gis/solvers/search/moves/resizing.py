"""Let a route change its vehicle as its load changes: a larger one to take a site, or a smaller.

One move can then shrink a route and grow its neighbour, and so, step by step, trade a few large
vehicles for many small ones.
"""

import math

from mprp_gis.solvers.search.moves.choice import keep_if_best
from mprp_gis.solvers.search.moves.splicing import swap_vehicles
from mprp_gis.solvers.search.state.journal import touched_route
from mprp_gis.solvers.search.state.links import idle_route
from mprp_gis.solvers.search.state.random import below
from mprp_gis.solvers.search.state.records import NONE, Route
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour, cost_of
from mprp_gis.support.compiling import inlined, kernel

_MOST_KINDS = 12


@inlined
def _day_cost(vehicle: Route, distance: float, time: float) -> float:
    return vehicle.fixed_cost + cost_of(vehicle, distance, time)


@kernel
def _cheapest_idle(s: Search, route: Route, load: float) -> int:
    """Return the idle vehicle that drives a route with this load for least, or NONE."""
    best, lowest, kinds = NONE, math.inf, s.facts.kinds
    first = below(s, kinds) if kinds > _MOST_KINDS else 0
    for i in range(first, first + min(kinds, _MOST_KINDS)):
        r = idle_route(s, route.day * kinds + (i if i < kinds else i - kinds))
        if r != NONE and load <= s.routes[r].capacity:
            cost = _day_cost(s.routes[r], route.distance, route.paid_time)
            if cost < lowest and s.routes[r].family == route.family:
                best, lowest = r, cost
    return best


@kernel
def weigh_in_larger_vehicle(s: Search, after: int, detour: Detour, cost: float) -> None:
    """Try the site on offer in a route that is too full for it.

    It may be charged for only its share of the room gained, since later offers can use the rest.
    """
    insertion, route = s.insertion, detour.route
    load = route.least + insertion.left
    r = _cheapest_idle(s, route, load) if route.stops and load > route.capacity else NONE
    if r == NONE:
        return
    larger, distance, time = s.routes[r], route.distance, route.paid_time
    share = (load - route.capacity) / (larger.capacity - route.capacity)
    share += (1 - share) * s.thread.noise**2
    cost += share * (_day_cost(larger, distance, time) - _day_cost(route, distance, time))
    value = insertion.left * s.places[insertion.site].price
    if keep_if_best(s, after, insertion.left, value, cost):
        insertion.vehicle, insertion.room = r, insertion.left


@kernel
def shrink_vehicles(s: Search) -> None:
    """Give each route that this iteration has changed the cheapest vehicle that holds its load."""
    for i in range(s.thread.saved_routes):
        r = touched_route(s, i)
        route = s.routes[r]
        idle = _cheapest_idle(s, route, route.load) if route.stops else NONE
        now = _day_cost(route, route.distance, route.paid_time)
        if idle != NONE and _day_cost(s.routes[idle], route.distance, route.paid_time) < now:
            hand_over(s, r, idle)


@kernel
def hand_over(s: Search, r: int, idle: int) -> None:
    """Give a route to an idle vehicle, and move the anchors at its ends along."""
    old, new = s.routes[r], s.routes[idle]
    swap_vehicles(s, r, idle)
    for i in range(s.thread.anchors):
        if s.anchors[i] == old.start or s.anchors[i] == old.end:
            s.anchors[i] = new.start if s.anchors[i] == old.start else new.end
