"""Weigh one way to serve the site on offer against the best so far."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.choice import keep_if_best
from mprp_gis.solvers.search.moves.resizing import weigh_in_larger_vehicle
from mprp_gis.solvers.search.state.links import trip_behind
from mprp_gis.solvers.search.state.records import NONE, SITE, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour, cost_of, detour_through, is_far
from mprp_gis.support.compiling import inlined


@inlined
def detour_cost(s: Search, detour: Detour) -> float:
    """Return what a detour costs, under all rules; infinite if one forbids it."""
    route = detour.route
    if route.stops:
        driving = cost_of(route, detour.distance, detour.time)
    else:
        distance, time = route.distance + detour.distance, route.paid_time + detour.time
        driving = route.fixed_cost + cost_of(route, distance, time)
    return driving + rules.insertion_cost(s, detour)


@inlined
def _is_promising(s: Search, detour: Detour) -> bool:
    """Tell whether a detour looks in time, and is cheap enough to beat the best so far."""
    in_time = rules.is_in_time(s, detour)
    cost = cost_of(detour.route, detour.distance, detour.time) if in_time else math.inf
    cost -= rules.largest_rebate(s, detour)
    s.insertion.cheapest = min(s.insertion.cheapest, cost)
    return s.insertion.worth - cost > s.insertion.score


@inlined
def _is_needless_look_up(s: Search, left: Visit, right: Visit) -> bool:
    """Tell whether a leg ends at far sites only, when the site on offer has a way already."""
    far = is_far(s, s.insertion.site, left) + is_far(s, s.insertion.site, right)
    return s.insertion.after != NONE and 0 < far == (left.kind == SITE) + (right.kind == SITE)


@inlined
def weigh(s: Search, after: int) -> None:
    """Try the site on offer right behind a visit, in a trip that has room for it."""
    insertion, left = s.insertion, s.visits[after]
    right = s.visits[left.next]
    if s.facts.on_paths and _is_needless_look_up(s, left, right):
        return
    detour = detour_through(s, left, insertion.trying, right)
    if not _is_promising(s, detour):
        return
    cost = detour_cost(s, detour)
    if cost == math.inf:
        return
    room = rules.room(s, detour, trip_behind(s, left).least, math.inf)
    if s.thread.may_resize and room < insertion.need:
        weigh_in_larger_vehicle(s, after, detour, cost)
    amount, insertion.forgone = min(insertion.left, room), 0.0
    amount = rules.pickup(s, detour, room, amount if amount >= insertion.need else -1.0)
    if amount >= 0:
        value = amount * s.places[insertion.site].price - insertion.forgone
        if keep_if_best(s, after, amount, value, cost):
            insertion.room = room
