"""Narrow the legs around a site down to the few that are worth weighing.

Most of the search's time goes here. No processor can predict these tests, so each stage counts
with their outcome instead of branching on it: it writes every entry, and moves on past those kept.
"""

import math

from mprp_gis.solvers.search.kernels.links import cost_of, travel
from mprp_gis.solvers.search.kernels.placing import weigh
from mprp_gis.solvers.search.kernels.state import END, NONE, Record, Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def add_neighbours(s: Search, count: int) -> int:
    """Add the visits of the nearest served sites to the first `count` anchors."""
    site, district, enough = s.choice.site, s.worker.district, count + s.tuning.near_visits
    for i in range(s.neighbours.shape[1]):
        calls = s.calls[s.neighbours[site, i]]
        visits = (calls.end - calls.first) * (calls.district == district)
        s.anchors[count] = calls.first
        for extra in range(1, visits):
            s.anchors[count + extra] = calls.first + extra
        count += visits
        if count >= enough:
            break
    return count


@inlined
def has_room(s: Search, trip: Record, capacity: float) -> bool:
    """Tell whether a trip could take the site on offer, and gain by it."""
    fits = trip.least + s.choice.need <= capacity
    if s.rules.flexible:
        displaces = s.choice.claim > trip.low_price * s.worker.displaced_share
        fits &= displaces | (trip.amount + s.rules.dust < capacity)
    return bool(fits)


@inlined
def _add_leg(s: Search, after: int, count: int) -> int:
    """Add the leg behind a visit, unless it is listed already or plainly lacks room or time."""
    choice, left = s.choice, s.visits[after]
    right, place = s.visits[left.next], s.places[choice.site]
    kept = (left.tried != choice.number) & (left.kind != END)
    kept &= has_room(s, s.visits[right.trip], s.routes[left.route].capacity)
    if s.rules.timed:
        start_by = min(place.closes, right.latest - place.service) + s.rules.grace
        kept &= max(left.ready, place.opens) <= start_by
    left.tried = choice.number
    s.legs[count] = after
    return count + int(kept)


@inlined
def _is_promising(s: Search, after: int) -> bool:
    """Tell whether a detour is cheap enough to beat the best so far, and in time but for breaks."""
    choice, left = s.choice, s.visits[after]
    right, route, place = s.visits[left.next], s.routes[left.route], s.places[choice.site]
    leg_in, way_in = travel(s, left.place, choice.site)
    leg_out, way_out = travel(s, choice.site, right.place)
    time = way_in + place.service + way_out - left.drive
    if s.rules.timed:
        start_by = min(place.closes, right.latest - way_out - place.service) + s.rules.grace
        in_time = max(left.ready + way_in, place.opens) <= start_by
    else:
        in_time = route.paid_time + time <= route.shift_length
    cost = cost_of(route, leg_in + leg_out - left.leg, time) if in_time else math.inf
    choice.cheapest = min(choice.cheapest, cost)
    return bool(choice.worth - cost > choice.score)


@kernel
def weigh_anchors(s: Search, first: int, end: int, enough: int) -> None:
    """Try the site on offer on both sides of some anchors, until enough legs have been tried."""
    count = 0
    for i in range(first, end):
        v = s.anchors[i]
        if s.visits[v].route != NONE:
            count = _add_leg(s, v, _add_leg(s, s.visits[v].prev, count))
        if count >= enough:
            break
    for i in range(count):
        if _is_promising(s, s.legs[i]):
            weigh(s, s.legs[i])
