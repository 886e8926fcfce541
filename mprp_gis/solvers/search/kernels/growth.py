"""Choose the times of a route whose sites fill through the day."""

import math

from mprp_gis.compiling import inlined, kernel
from mprp_gis.solvers.search.kernels.journal import edit
from mprp_gis.solvers.search.kernels.state import END, NONE, SITE, START, Record, Search
from mprp_gis.solvers.search.kernels.times import after_break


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


@kernel
def time_trip(s: Search, route: Record, closing: int, room: float) -> None:
    """Make a trip as late as the trips after it allow, and as what it must take whole still fits.

    Any blend of the earliest and the latest schedule is a schedule, and the load grows evenly
    from one to the other.
    """
    edit(s, closing).time = _start_by(s, route, closing)
    growth, v = 0.0, s.visits[closing].prev
    while s.visits[v].kind == SITE:
        visit = s.visits[v]
        visit.time = _start_by(s, route, v)
        if s.places[visit.place].whole:
            growth += s.places[visit.place].growth * (visit.time - visit.early)
        v = visit.prev
    if growth > room:
        share, v = max(room, 0.0) / max(growth, s.rules.dust), s.visits[v].next
        while v != closing:
            visit = s.visits[v]
            visit.time = visit.early + share * (visit.time - visit.early)
            v = visit.next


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
