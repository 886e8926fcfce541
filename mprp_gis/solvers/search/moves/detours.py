"""Weigh the legs in which the site on offer may fit against the best way so far."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.choice import keep_if_best
from mprp_gis.solvers.search.moves.resizing import weigh_in_larger_vehicle
from mprp_gis.solvers.search.state.links import trip_behind
from mprp_gis.solvers.search.state.records import NONE, SITE, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import (
    Detour,
    cost_of,
    detour_through,
    direct_detour,
    is_far,
)
from mprp_gis.support.compiling import inlined, kernel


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
def _estimate(s: Search, detour: Detour) -> float:
    """Return the least that a detour can cost; infinite if it is plainly late."""
    cost = cost_of(detour.route, detour.distance, detour.time) - rules.largest_rebate(s, detour)
    return cost if rules.is_in_time(s, detour) else math.inf


@inlined
def _may_win(s: Search, cost: float) -> bool:
    return s.insertion.worth - cost > s.insertion.score


@kernel
def _weigh(s: Search, after: int) -> None:
    """Try the site on offer right behind a visit, under all rules."""
    insertion, left = s.insertion, s.visits[after]
    detour = detour_through(s, left, insertion.trying, s.visits[left.next])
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


@inlined
def _is_needless_look_up(s: Search, left: Visit, right: Visit) -> bool:
    """Tell whether a leg ends at far sites only, when the site on offer has a way already."""
    far = is_far(s, s.insertion.site, left) + is_far(s, s.insertion.site, right)
    return s.insertion.after != NONE and 0 < far == (left.kind == SITE) + (right.kind == SITE)


@inlined
def _weigh_on_paths(s: Search, count: int) -> None:
    """Weigh the legs one by one, since a way that is found early spares slow look-ups."""
    for i in range(count):
        left = s.visits[s.legs[i]]
        right = s.visits[left.next]
        if not _is_needless_look_up(s, left, right):
            cost = _estimate(s, detour_through(s, left, s.insertion.trying, right))
            s.insertion.cheapest = min(s.insertion.cheapest, cost)
            if _may_win(s, cost):
                _weigh(s, s.legs[i])


@inlined
def _estimate_all(s: Search, count: int) -> tuple[int, float]:
    """Estimate each listed leg's detour. Return the position of the cheapest, and its cost."""
    cheapest, lowest = 0, math.inf
    for i in range(count):
        detour = direct_detour(s, s.visits[s.legs[i]], s.insertion.trying)
        s.estimates[i] = cost = _estimate(s, detour)
        cheapest = i if cost < lowest else cheapest
        lowest = min(lowest, cost)
    return cheapest, lowest


@inlined
def weigh_legs(s: Search, count: int) -> None:
    """Try the site on offer in the listed legs. After the cheapest, few others can win."""
    if s.facts.on_paths:
        _weigh_on_paths(s, count)
        return
    cheapest, lowest = _estimate_all(s, count)
    s.insertion.cheapest = min(s.insertion.cheapest, lowest)
    if _may_win(s, lowest):
        _weigh(s, s.legs[cheapest])
        for i in range(count if _may_win(s, lowest) else 0):
            if _may_win(s, s.estimates[i]) and i != cheapest:
                _weigh(s, s.legs[i])
