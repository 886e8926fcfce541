"""Choose the times of a route whose sites fill through the day."""

import math

from mprp_gis.solvers.search.kernels.journal import edit
from mprp_gis.solvers.search.kernels.state import END, NONE, SITE, START, Record, Search
from mprp_gis.solvers.search.kernels.times import after_break
from mprp_gis.support.compiling import inlined, kernel


@inlined
def supply(place: Record, time: float) -> float:
    """Return what a site holds at a time within its window, if nothing has been taken."""
    if place.growth == 0:
        return float(place.quantity)
    return float(min(place.quantity, place.initial + place.growth * (time - place.opens)))


@kernel
def place_break(s: Search, route: Record, late: bool) -> int:
    """Return the first place for the break, which lets most grow, or the last, which least does."""
    start, last = s.visits[route.start], s.visits[s.visits[route.end].prev]
    if route.rest_earliest == math.inf or (late and last.ready + last.drive <= route.rest_earliest):
        return int(route.end)
    if not late and route.rest_latest + start.drive <= s.visits[start.next].latest:
        return NONE
    found, v = int(route.end), route.start
    while v != route.end and (late or found == route.end):
        visit = s.visits[v]
        leaves = after_break(route, visit.ready)
        if leaves < math.inf and leaves + visit.drive <= s.visits[visit.next].latest:
            found = v
        v = visit.next
    return found


@kernel
def time_early(s: Search, route: Record) -> None:
    """Find each visit's earliest start, with the break where the route has it."""
    v, clock = route.start, route.shift_start
    if route.rest_after == NONE:
        clock = max(clock, route.rest_latest)
    while True:
        if v == route.rest_after:
            clock = max(clock, route.rest_earliest) + route.rest_length
        clock += s.visits[v].drive
        v = s.visits[v].next
        if v == route.end:
            return
        visit = edit(s, v)
        visit.early = max(clock, s.places[visit.place].opens)
        clock = visit.early + s.places[visit.place].service


@inlined
def _start_by(s: Search, route: Record, v: int) -> float:
    """Return the latest start of a visit that keeps the time chosen for the next one."""
    visit = s.visits[v]
    if visit.kind == END:
        unrested = route.rest_after == v
        return float(min(route.shift_end, route.rest_earliest) if unrested else route.shift_end)
    leave_by = s.visits[visit.next].time - visit.drive
    if v == route.rest_after:
        leave_by = min(route.rest_latest, leave_by - route.rest_length)
    place = s.places[visit.place]
    return float(max(visit.early, min(place.closes, leave_by - place.service)))


@inlined
def _hasten(s: Search, route: Record, trip: Record, price: float) -> float:
    """Find how early the visits worth up to a price can be while dearer ones keep their times.

    Return how much less the trip would then have to take.
    """
    shed, clock, v = 0.0, -math.inf, s.visits[trip.origin].next
    while s.visits[v].kind == SITE:
        visit = s.visits[v]
        place = s.places[visit.place]
        waits = place.growth > 0 and place.price > price
        visit.hastened = visit.time if waits else max(visit.early, clock)
        if place.whole:
            shed += place.growth * (visit.time - visit.hastened)
        clock = visit.hastened + place.service + visit.drive
        if v == route.rest_after:
            clock += route.rest_length
        v = visit.next
    return shed


@inlined
def _excess(s: Search, trip: Record, room: float, above: float) -> tuple[float, float]:
    """Return the lowest price `above` of what grows and is taken whole, and the load too many.

    Shared sites that are dearer than that have a claim to the room too.
    """
    price, excess, v = math.inf, -room, trip.prev
    while v != trip.origin:
        visit = s.visits[v]
        place = s.places[visit.place]
        if place.whole and place.growth > 0:
            excess += place.growth * (visit.time - visit.early)
            price = min(price, place.price) if place.price > above else price
        v = visit.prev
    v = trip.prev
    while s.rules.split and price < math.inf and v != trip.origin:
        visit = s.visits[v]
        place = s.places[visit.place]
        if not place.whole and place.price > price:
            excess += supply(place, visit.time) - visit.least
        v = visit.prev
    return price, excess


@kernel
def time_trip(s: Search, route: Record, closing: int, room: float) -> None:
    """Make a trip as late as those after it allow. If that overfills it, hasten the cheapest first.

    Any blend of two schedules is a schedule, and the load changes evenly from one to the other.
    """
    trip, v = edit(s, closing), closing
    while v != trip.origin:
        s.visits[v].time = _start_by(s, route, v)
        v = s.visits[v].prev
    price = -math.inf
    while price < math.inf:
        price, excess = _excess(s, trip, room, price)
        if excess <= 0 <= price:
            return
        shed = _hasten(s, route, trip, price)
        share = excess / shed if price >= 0 and excess < shed else 1.0
        v = trip.prev
        while v != trip.origin:
            s.visits[v].time += share * (s.visits[v].hastened - s.visits[v].time)
            v = s.visits[v].prev
        if share < 1:
            return


@inlined
def supply_lost(s: Search, v: int, leave_by: float) -> float:
    """Return how much less the visits up to this one find if it must be left by a time."""
    lost, visit = 0.0, s.visits[v]
    while visit.kind != START:
        place = s.places[visit.place]
        start_by = leave_by - place.service
        if start_by >= visit.latest:
            break
        lost += place.growth * (visit.latest - start_by)
        visit = s.visits[visit.prev]
        leave_by = start_by - visit.drive
    return lost


@inlined
def load_forced(s: Search, v: int, arrival: float) -> float:
    """Return how much more the rest of a trip must take if it reaches this visit at a time."""
    forced, visit = 0.0, s.visits[v]
    while visit.kind == SITE:
        place = s.places[visit.place]
        delay = arrival + place.service - visit.ready
        if delay <= 0:
            break
        if place.whole:
            forced += place.growth * delay
        arrival += place.service + visit.drive
        visit = s.visits[visit.next]
    return forced
