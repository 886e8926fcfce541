"""Choose a route's amounts, given what the other routes take.

The amounts are always possible, though not always the best: that takes the whole flow, which
`best_schedule` works out once at the end.
"""

import math

from mprp_gis.solvers.search.kernels.dice import uniform
from mprp_gis.solvers.search.kernels.growth import place_break, supply, time_early, time_trip
from mprp_gis.solvers.search.kernels.journal import edit, edit_route
from mprp_gis.solvers.search.kernels.links import exceeds
from mprp_gis.solvers.search.kernels.state import NONE, SITE, START, Record, Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def _taken_by(s: Search, site: int, time: float, but: int) -> float:
    taken = 0.0
    for v in range(s.calls[site].first, s.calls[site].end):
        visit = s.visits[v]
        if v != but and visit.route != NONE and (not s.rules.growing or visit.time <= time):
            taken += visit.amount
    return taken


@inlined
def available(s: Search, site: int, time: float, but: int) -> float:
    """Return what a visit can take at a time and leave every other visit its amount."""
    place = s.places[site]
    left = supply(place, time) - _taken_by(s, site, time, but)
    if s.rules.growing:
        for v in range(s.calls[site].first, s.calls[site].end):
            later = s.visits[v]
            if v != but and later.route != NONE and later.time > time:
                left = min(left, supply(place, later.time) - _taken_by(s, site, later.time, but))
    return max(left, 0.0)


@kernel
def is_emptied(s: Search, site: int) -> bool:
    """Tell whether a site is served, and its last visit leaves nothing."""
    last, taken = -math.inf, 0.0
    for v in range(s.calls[site].first, s.calls[site].end):
        if s.visits[v].route != NONE:
            last, taken = max(last, s.visits[v].time), taken + s.visits[v].amount
    return bool(last > -math.inf and supply(s.places[site], last) - taken <= s.rules.dust)


@kernel
def _find_least(s: Search, route: Record) -> int:
    """Work out what each visit must take. Return a visit at which that is too much, or NONE."""
    fault, load, v = NONE, 0.0, route.start
    route.least = 0.0
    while v != route.end:
        v = s.visits[v].next
        visit = edit(s, v)
        if visit.kind != SITE:
            visit.least, load = load, 0.0
            continue
        place = s.places[visit.place]
        if place.whole:
            visit.least = supply(place, visit.early)
        else:
            visit.least = visit.amount if place.required else 0.0
        load += visit.least
        route.least += visit.least
        if fault == NONE and (
            exceeds(load, route.capacity) or exceeds(route.least, route.max_load)
        ):
            fault = v
    return fault


@inlined
def _first_to_yield(s: Search, trip: Record) -> int:
    """Find the visit that should take less: optional, cheap, and where another can make it up."""
    found, lowest = NONE, (True, math.inf, True, 0.0)
    v = trip.prev
    while v != trip.origin:
        visit = s.visits[v]
        if visit.amount > visit.least:
            place, calls = s.places[visit.place], s.calls[visit.place]
            alone = calls.end == calls.first + 1
            claim = (place.required, place.price, alone, -visit.amount * uniform(s))
            if claim < lowest:
                found, lowest = v, claim
        v = visit.prev
    return found


@inlined
def _take_all(s: Search, trip: Record) -> float:
    """Let each visit of a trip take all it can, and return the value of that."""
    trip.most, trip.low_price, value = 0.0, math.inf, 0.0
    v = trip.prev
    while v != trip.origin:
        visit = s.visits[v]
        place = s.places[visit.place]
        if place.whole:
            visit.least = visit.amount = supply(place, visit.time)
        else:
            visit.amount = available(s, visit.place, visit.time, v)
            visit.least = min(visit.least, visit.amount)
        trip.most += visit.amount
        trip.low_price = min(trip.low_price, place.price)
        value += place.price * visit.amount
        v = visit.prev
    trip.amount = trip.most
    if trip.stops == 0:
        trip.low_price = 0.0
    return value


@inlined
def _fill_trip(s: Search, trip: Record, limit: float) -> float:
    """Fill a trip up to a limit, and return the value of its load."""
    value = _take_all(s, trip)
    while trip.amount > limit:
        v = _first_to_yield(s, trip)
        if v == NONE:
            break
        visit = s.visits[v]
        amount = max(visit.least, visit.amount - (trip.amount - limit))
        value -= (visit.amount - amount) * s.places[visit.place].price
        trip.amount = limit if amount > visit.least else trip.amount - (visit.amount - amount)
        visit.amount = amount
    return value


@kernel
def reload(s: Search, r: int) -> None:
    """Choose all times and amounts of a route afresh, from its last trip to its first."""
    route = edit_route(s, r)
    fault = NONE
    for attempt in range(2 if s.rules.growing and s.rules.breaks else 1):
        if s.rules.growing:
            route.rest_after = place_break(s, route, attempt > 0)
            time_early(s, route)
        fault = _find_least(s, route)
        if fault == NONE:
            break
    if route.fault == NONE:
        route.fault = fault
    spare = route.max_load - route.least
    route.revenue = route.load = 0.0
    v = route.end
    while s.visits[v].kind != START:
        trip = s.visits[v]
        room = min(route.capacity - trip.least, spare)
        if s.rules.growing:
            time_trip(s, route, v, room)
        route.revenue += _fill_trip(s, trip, trip.least + room)
        route.load += trip.amount
        spare -= trip.amount - trip.least
        v = trip.origin
