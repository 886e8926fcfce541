"""Where optional sites are shared or supply grows, every change of a route changes its amounts.

The amounts are always possible, though not always the best: that takes the whole flow, which
`best_schedule` works out once at the end.
"""

import math

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.rules import breaks, measures, sharing, windows
from mprp_gis.solvers.search.rules.growth import (
    chosen_duration,
    load_forced,
    supply,
    supply_lost,
    time_early,
    time_trip,
)
from mprp_gis.solvers.search.rules.sharing import available
from mprp_gis.solvers.search.state.journal import edit, edit_route, touched_route
from mprp_gis.solvers.search.state.links import site_of
from mprp_gis.solvers.search.state.random import uniform
from mprp_gis.solvers.search.state.records import NONE, SITE, START, Route, Visit
from mprp_gis.solvers.search.state.rounding import exceeds
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined, kernel


class PerVisit(Record):
    """What a closing visit keeps of its trip."""

    most: float  # what it could take if it had the room
    low_price: float  # the price of what it would give up first


class PerThread(Record):
    """How this recreate misjudges."""

    displaced_share: float  # what a full trip is thought to lose of a load that it gives up


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether amounts depend on the routes."""
    return problem.growing or (problem.split and s.facts.optional)


@inlined
def vary_estimates(s: Search) -> None:
    """At times, let a full trip take on a site in the hope that another fetches what it leaves.

    That is the paper's re-assignment.
    """
    hopes = s.uses.sharing and uniform(s) < s.tuning.displace
    s.thread.displaced_share = uniform(s) if hopes else 1.0


@inlined
def has_room(s: Search, route: Route, trip: Visit) -> bool:
    """Tell whether a trip has room to spare, or a cheaper load to give up."""
    displaces = s.insertion.claim > trip.low_price * s.thread.displaced_share
    return displaces | (trip.amount + s.facts.tolerance < route.capacity)


@kernel
def pickup(s: Search, detour: Detour, free: float, _: float) -> float:
    """Estimate what a new visit takes, and what the others then lose."""
    at, route, trip = s.insertion.trying, detour.route, s.visits[detour.right.trip]
    place, least, most, lost = s.places[at], s.insertion.need, s.insertion.left, 0.0
    if s.uses.growth:
        early, late = windows.earliest_start(s, detour), windows.latest_start(s, detour, 0.0)
        least = supply(place, early) if place.whole else least
        most = available(s, at, late, NONE)
        free -= load_forced(s, detour.right, early + place.service + detour.way_out)
        lost = supply_lost(s, detour.left, late - detour.way_in)
    if least > min(free, most + s.facts.tolerance):
        return -1.0
    limit = min(route.capacity, route.max_load - route.load + trip.amount)
    kept = max(min(trip.amount, trip.most - lost), 0.0)
    low_price = trip.low_price * s.thread.displaced_share
    comes_first = place.required or place.price > low_price
    amount = min(most, free, max(least, limit - (0.0 if comes_first else kept)))
    s.insertion.forgone = low_price * (trip.amount - min(kept, limit - amount))
    return amount


@kernel
def _find_least(s: Search, route: Route) -> int:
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
def _first_to_yield(s: Search, trip: Visit) -> int:
    """Find the visit that should take less: optional, cheap, and where another can make it up."""
    found, lowest = NONE, (True, math.inf, True, 0.0)
    v = trip.prev
    while v != trip.origin:
        visit = s.visits[v]
        if visit.amount > visit.least:
            place, calls = s.places[visit.place], s.sites[site_of(s, visit)]
            alone = calls.end == calls.first + 1
            claim = (place.required, place.price, alone, -visit.amount * uniform(s))
            if claim < lowest:
                found, lowest = v, claim
        v = visit.prev
    return found


@inlined
def _take_all(s: Search, trip: Visit) -> float:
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
def _fill_trip(s: Search, trip: Visit, limit: float) -> float:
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


@inlined
def _room_by_measures(s: Search, route: Route, closing: int) -> float:
    room = measures.spare_room(s, route, s.visits[closing])
    if room < 0 and route.fault == NONE:
        route.fault = closing
    return max(room, 0.0)


@kernel
def _reload(s: Search, route: Route) -> None:
    """Choose all times and amounts of a route afresh, from its last trip to its first."""
    fault = NONE
    for attempt in range(2 if s.uses.growth and s.uses.breaks else 1):
        if s.uses.growth:
            breaks.pin(s, route, attempt > 0)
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
        if s.uses.measures:
            room = min(room, _room_by_measures(s, route, v))
        if s.uses.growth:
            time_trip(s, route, v, room)
        route.revenue += _fill_trip(s, trip, trip.least + room)
        route.load += trip.amount
        spare -= trip.amount - trip.least
        v = trip.origin
    if s.uses.growth and s.uses.duration and route.stops and route.fault == NONE:
        route.duration = chosen_duration(s, route)


@inlined
def update(s: Search, route: Route, before: int, behind: int, between: int) -> None:
    """Any change may bear on all amounts of its route."""
    _reload(s, route)


@inlined
def _pass_on(s: Search, site: int, r: int) -> None:
    """Let the other vehicles at a site take what one has left there."""
    for v in range(s.sites[site].first, s.sites[site].end):
        visit = s.visits[v]
        if visit.route == NONE or visit.route == r:
            continue
        has_room = s.visits[visit.trip].amount < s.routes[visit.route].capacity - s.facts.tolerance
        if has_room and available(s, visit.place, visit.time, v) > visit.amount + s.facts.tolerance:
            _reload(s, edit_route(s, visit.route))


@kernel
def finish(s: Search) -> None:
    """Repair the flow around the changed routes, which may change more of them."""
    i = 0
    while s.uses.sharing and i < s.thread.saved_routes:
        r = touched_route(s, i)
        v = s.visits[s.routes[r].start].next
        while v != s.routes[r].end:
            visit = s.visits[v]
            place = s.places[visit.place]
            if visit.kind == SITE and not place.required:
                _pass_on(s, site_of(s, visit), r)
            elif place.growth and not place.whole and not sharing.is_done(s, site_of(s, visit)):
                edit_route(s, r).fault = v
            v = visit.next
        i += 1
