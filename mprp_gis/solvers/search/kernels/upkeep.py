"""Bring a route's times, trips and amounts up to date after a change."""

from mprp_gis.solvers.search.kernels.journal import edit, edit_route
from mprp_gis.solvers.search.kernels.links import calls_in_trip, exceeds, unlink
from mprp_gis.solvers.search.kernels.loading import reload
from mprp_gis.solvers.search.kernels.state import END, NONE, SITE, TIP, Record, Search
from mprp_gis.solvers.search.kernels.times import retime
from mprp_gis.support.compiling import inlined, kernel


@inlined
def settle(s: Search, before: int, behind: int, between: int) -> None:
    """Update a route after sites came or went between two visits of one trip."""
    if s.rules.timed:
        retime(s, before, behind, between)
    if s.rules.flexible:
        reload(s, s.visits[before].route)


@inlined
def _sum_trip(s: Search, route: Record, origin: int) -> int:
    """Add up the trip that leaves from a visit, and return the visit that closes it."""
    closing = s.visits[origin].next
    while s.visits[closing].kind == SITE:
        closing = s.visits[closing].next
    trip = edit(s, closing)
    trip.trip, trip.origin, trip.stops, trip.amount = closing, origin, 0, 0.0
    v = s.visits[origin].next
    while v != closing:
        visit = edit(s, v)
        visit.trip = closing
        trip.stops += 1
        trip.amount += visit.amount
        route.revenue += visit.amount * s.places[visit.place].price
        v = visit.next
    trip.least = trip.amount
    route.stops += trip.stops
    route.load += trip.amount
    return int(closing)


@inlined
def _claim_visits(s: Search, route: Record, r: int) -> int:
    """Mark a route's visits as its own, add up its legs, and return the number of visits."""
    start = s.visits[route.start]
    route.distance, route.paid_time = start.leg, start.drive
    route.delay = s.visits[route.end].delay
    count, v = 0, start.next
    while v != route.end:
        visit = edit(s, v)
        visit.route = r
        route.delay += visit.delay
        route.distance += visit.leg
        route.paid_time += visit.drive + s.places[visit.place].service
        count, v = count + 1, visit.next
    return count


@inlined
def _first_fault(s: Search, route: Record) -> int:
    """Return a visit that overloads the vehicle, repeats a call or is never unloaded, or NONE."""
    too_heavy = exceeds(route.load, route.max_load) and not s.rules.flexible
    if too_heavy or route.stops > route.max_stops:
        return int(route.end)
    v = route.start
    while v != route.end:
        v = s.visits[v].next
        visit = s.visits[v]
        if visit.kind == SITE:
            if s.rules.split and calls_in_trip(s, visit.place, visit.trip) > 1:
                return int(v)
        elif exceeds(visit.amount, route.capacity) and not s.rules.flexible:
            return int(v)
    return int(v) if s.rules.tips and s.visits[v].stops else NONE


@kernel
def recount(s: Search, r: int) -> None:
    """Work out a whole route from its links, and drop the tips at which it has nothing to leave."""
    route = edit_route(s, r)
    count = _claim_visits(s, route, r)
    route.stops, route.load, route.revenue = 0, 0.0, 0.0
    origin = int(route.start)
    while s.visits[origin].kind != END:
        closing = _sum_trip(s, route, origin)
        if s.visits[closing].kind == TIP and s.visits[closing].stops == 0:
            unlink(s, closing)
        else:
            origin = closing
    route.least = route.load
    route.fault = _first_fault(s, route)
    if route.stops == 0:
        s.idle[route.kind] = r
    settle(s, route.start, route.end, count)


@kernel
def remove(s: Search, v: int) -> None:
    """Take one site visit out of its route, with its tip if the trip is left empty."""
    visit = s.visits[v]
    r = visit.route
    unlink(s, v)
    if s.visits[visit.trip].stops == 0:
        recount(s, r)
    else:
        settle(s, visit.prev, visit.next, 0)
