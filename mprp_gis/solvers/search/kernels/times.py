"""Keep each visit's earliest and latest time, so that an insertion is tested in constant time.

The break is not a visit. Each time is kept twice, with the break behind and with it ahead, so it
always falls wherever it fits best.

While delays are allowed, a late vehicle is put back to the closing time and pays for the difference
(Nagata, Bräysy and Dullaert, 2010). One late visit then does not make all later ones late.
"""

import math

from mprp_gis.solvers.search.kernels.journal import edit
from mprp_gis.solvers.search.kernels.state import END, START, Record, Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def after_break(route: Record, free_at: float) -> float:
    """Return the end of a break that is taken as soon as possible; infinite if it is too late."""
    if free_at > route.rest_latest:
        return math.inf
    return float(max(free_at, route.rest_earliest) + route.rest_length)


@inlined
def _after_service(place: Record, arrival: float) -> float:
    return math.inf if arrival > place.closes else max(arrival, place.opens) + place.service


@inlined
def serve(
    s: Search, route: Record, place: int, arrival: float, rested_arrival: float
) -> tuple[float, float]:
    """Return the earliest departures from a place, without the break and with it behind."""
    ready = _after_service(s.places[place], arrival)
    if not s.rules.breaks:
        return ready, math.inf
    return ready, min(_after_service(s.places[place], rested_arrival), after_break(route, ready))


@inlined
def in_time(s: Search, visit: Record, arrival: float, rested_arrival: float) -> bool:
    """Tell whether the rest of a route can be driven from a visit on."""
    if arrival == math.inf:
        return False
    if not s.rules.breaks:
        return bool(arrival <= visit.latest)
    rested = rested_arrival < math.inf and rested_arrival <= visit.latest
    return bool(rested or arrival <= visit.latest_unrested)


@inlined
def fine_for_delay(s: Search, left: Record, delay: float) -> float:
    """Return what a change of the leg behind a visit adds in fines, if it leaves this delay."""
    before = left.ready + left.drive - s.visits[left.next].latest
    return float(s.rules.delay_fine * (max(delay, 0.0) - max(before, 0.0)))


@inlined
def _latest_unrested(route: Record, place: Record, visit: Record, following: Record) -> float:
    leave_by = following.latest_unrested - visit.drive
    break_by = min(route.rest_latest, following.latest - visit.drive - route.rest_length)
    if break_by >= route.rest_earliest:
        leave_by = max(leave_by, break_by)
    latest: float = min(place.closes, leave_by - place.service)
    return latest if latest >= place.opens else -math.inf


@inlined
def _push_forward(s: Search, route: Record, v: int, changed: int) -> None:
    """Update the earliest times behind a visit: `changed` of them, and on while they move."""
    before = s.visits[v]
    while s.visits[before.next].kind != END:
        v = before.next
        visit = s.visits[v]
        ready, rested = serve(
            s, route, visit.place, before.ready + before.drive, before.rested + before.drive
        )
        if changed <= 0 and ready == visit.ready and rested == visit.rested:
            return
        if ready == math.inf and before.ready < math.inf:
            route.fault = v
        before = edit(s, v)
        before.ready, before.rested = ready, rested
        changed -= 1


@inlined
def _push_with_delays(s: Search, route: Record, v: int, changed: int) -> None:
    """Update the earliest times and the delays behind a visit, likewise."""
    before = s.visits[v]
    while before.kind != END:
        arrival, visit = before.ready + before.drive, edit(s, before.next)
        place = s.places[visit.place]
        start = min(arrival, route.shift_end if visit.kind == END else place.closes)
        route.delay += arrival - start - visit.delay
        visit.delay = arrival - start
        ready = max(start, place.opens) + place.service
        if changed <= 0 and ready == visit.ready:
            return
        visit.ready, before = ready, visit
        changed -= 1


@inlined
def _pull_back(s: Search, route: Record, v: int, changed: int) -> None:
    """Update the latest times before a visit: `changed` of them, and on while they move."""
    following = s.visits[v]
    while s.visits[following.prev].kind != START:
        v = following.prev
        visit = s.visits[v]
        place = s.places[visit.place]
        latest = min(place.closes, following.latest - visit.drive - place.service)
        if s.rules.grace:
            latest = max(latest, place.opens)
        unrested = _latest_unrested(route, place, visit, following) if s.rules.breaks else 0.0
        if changed <= 0 and latest == visit.latest and unrested == visit.latest_unrested:
            return
        following = edit(s, v)
        following.latest, following.latest_unrested = latest, unrested
        changed -= 1


@kernel
def retime(s: Search, before: int, behind: int, between: int) -> None:
    """Update a route's times after the stretch between two visits became `between` visits."""
    route = s.routes[s.visits[before].route]
    _pull_back(s, route, behind, between)
    if s.rules.grace:
        _push_with_delays(s, route, before, between)
        return
    _push_forward(s, route, before, between)
    last = s.visits[s.visits[route.end].prev]
    home = in_time(s, s.visits[route.end], last.ready + last.drive, last.rested + last.drive)
    if not home and last.ready < math.inf and route.stops:
        route.fault = route.end
