"""Put visits into routes and take them out, and keep the sums that this changes."""

import numpy as np

from mprp_gis.solvers.search.kernels.journal import edit, edit_route, relist
from mprp_gis.solvers.search.kernels.state import NONE, SITE, Record, Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def travel(s: Search, origin: int, destination: int) -> tuple[float, float]:
    """Return the distance and the driving time from one place to another."""
    here, there = s.places[origin], s.places[destination]
    if s.rules.tabled:
        distance = s.distances[here.number, there.number]
        if s.rules.own_durations:
            return distance, s.durations[here.number, there.number]
    else:
        east, north = here.x - there.x, here.y - there.y
        distance = np.sqrt(east * east + north * north)
        if s.rules.grid:
            distance = np.floor(distance * s.rules.grid + s.rules.grid_offset) * s.rules.grid_step
    return distance, distance * s.rules.pace


@inlined
def cost_of(route: Record, distance: float, time: float) -> float:
    """Return what a vehicle charges for more distance and paid time."""
    return float(route.cost_per_distance * distance + route.cost_per_time * time)


@inlined
def exceeds(load: float, limit: float) -> bool:
    """Compare with a limit. A brimful trip may pass it when added up in another order."""
    return load > limit * (1 + 1e-13)


@inlined
def join(s: Search, route: Record, a: int, b: int) -> None:
    """Make one visit follow another."""
    left, right = edit(s, a), edit(s, b)
    leg, drive = travel(s, left.place, right.place)
    route.distance += leg - left.leg
    route.paid_time += drive - left.drive
    left.next, right.prev = b, a
    left.leg, left.drive = leg, drive


@inlined
def _count(s: Search, route: Record, visit: Record, sign: int) -> None:
    """Add a site visit to the sums of its trip and route, or take it off them."""
    trip = edit(s, visit.trip)
    trip.stops += sign
    trip.least += sign * visit.least
    trip.amount += sign * visit.amount
    route.stops += sign
    route.least += sign * visit.least
    route.load += sign * visit.amount
    route.revenue += sign * visit.amount * s.places[visit.place].price
    relist(s, visit.place)


@kernel
def link(s: Search, v: int, after: int, amount: float) -> None:
    """Put a free visit behind another. Times are left for the caller to settle."""
    visit, following = edit(s, v), s.visits[after].next
    visit.route, visit.trip = s.visits[after].route, s.visits[following].trip
    visit.leg = visit.drive = visit.delay = 0.0
    visit.least = visit.amount = amount
    route = edit_route(s, visit.route)
    join(s, route, after, v)
    join(s, route, v, following)
    route.paid_time += s.places[visit.place].service
    if visit.kind == SITE:
        _count(s, route, visit, 1)


@kernel
def unlink(s: Search, v: int) -> None:
    """Take a visit out of its route. Times are left for the caller to settle."""
    visit = edit(s, v)
    route = edit_route(s, visit.route)
    join(s, route, visit.prev, visit.next)
    route.distance -= visit.leg
    route.delay -= visit.delay
    route.paid_time -= visit.drive + s.places[visit.place].service
    visit.route = NONE
    if visit.kind == SITE:
        _count(s, route, visit, -1)
        if route.stops == 0:
            s.idle[route.kind] = s.visits[route.start].route


@inlined
def free_visit(s: Search, site: int) -> int:
    """Return a visit of a site that is not in use, or NONE."""
    for v in range(s.calls[site].first, s.calls[site].limit):
        if s.visits[v].route == NONE:
            return v
    return NONE


@kernel
def free_tip_visit(s: Search) -> int:
    """Return a tip visit that this worker may use, or NONE."""
    first, count = s.rules.first_tip_visit, len(s.visits) - s.rules.first_tip_visit
    for _ in range(count):
        v: int = first + s.worker.tip_cursor
        if s.visits[v].district == s.worker.district and s.visits[v].route == NONE:
            return v
        s.worker.tip_cursor = (s.worker.tip_cursor + 1) % count
    return NONE


@inlined
def idle_route(s: Search, kind: int) -> int:
    """Return an idle vehicle of a kind that this worker may use, or NONE."""
    r = int(s.idle[kind])
    if r == NONE:
        return NONE
    for _ in range(len(s.routes)):
        route = s.routes[r]
        if route.district == s.worker.district and route.kind == kind and route.stops == 0:
            s.idle[kind] = r
            return r
        r = r + 1 if r + 1 < len(s.routes) else 0
    s.idle[kind] = NONE
    return NONE


@inlined
def is_served(s: Search, site: int) -> bool:
    """Tell whether any vehicle calls at a site."""
    return bool(s.calls[site].end > s.calls[site].first)


@inlined
def calls_in_trip(s: Search, site: int, trip: int) -> int:
    """Count the calls that one trip makes at a site."""
    count = 0
    for v in range(s.calls[site].first, s.calls[site].end):
        count += s.visits[v].route != NONE and s.visits[v].trip == trip
    return count
