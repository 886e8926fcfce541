"""Put visits into routes and take them out, and bring the routes up to date."""

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.state.journal import edit, edit_route, relist
from mprp_gis.solvers.search.state.links import join, site_of
from mprp_gis.solvers.search.state.records import END, NONE, SITE, TIP, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def _count_site(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Add a site visit to the sums of its trip and route, or take it off them."""
    trip = edit(s, visit.trip)
    trip.stops += sign
    trip.least += sign * visit.least
    trip.amount += sign * visit.amount
    route.stops += sign
    route.least += sign * visit.least
    route.load += sign * visit.amount
    route.revenue += sign * visit.amount * s.places[visit.place].price
    relist(s, site_of(s, visit))


@kernel
def link(s: Search, v: int, after: int, amount: float) -> None:
    """Put a free visit behind another. The caller must then `update` or `recount` the route."""
    visit, following = edit(s, v), s.visits[after].next
    visit.route, visit.trip = s.visits[after].route, s.visits[following].trip
    visit.leg = visit.drive = 0.0
    visit.least = visit.amount = amount
    route = edit_route(s, visit.route)
    join(s, route, after, v)
    join(s, route, v, following)
    route.paid_time += s.places[visit.place].service
    rules.count(s, route, visit, 1)
    if visit.kind == SITE:
        _count_site(s, route, visit, 1)


@kernel
def unlink(s: Search, v: int) -> None:
    """Take a visit out of its route. The caller must then `update` or `recount` the route."""
    visit = edit(s, v)
    route = edit_route(s, visit.route)
    join(s, route, visit.prev, visit.next)
    route.distance -= visit.leg
    route.paid_time -= visit.drive + s.places[visit.place].service
    rules.count(s, route, visit, -1)
    visit.route = NONE
    if visit.kind == SITE:
        _count_site(s, route, visit, -1)
        if route.stops == 0:
            s.idle[route.kind] = s.visits[route.start].route


@inlined
def update(s: Search, before: int, behind: int, between: int) -> None:
    """Tell the rules that the stretch between two visits has become `between` visits."""
    rules.update(s, s.routes[s.visits[before].route], before, behind, between)


@inlined
def _sum_trip(s: Search, route: Route, origin: int) -> int:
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
    return closing


@inlined
def _claim_visits(s: Search, route: Route, r: int) -> int:
    """Mark a route's visits as its own, add up its legs, and return the number of visits."""
    start = s.visits[route.start]
    route.distance, route.paid_time = start.leg, start.drive
    rules.reset(s, route)
    count, v = 0, start.next
    while v != route.end:
        visit = edit(s, v)
        visit.route = r
        route.distance += visit.leg
        route.paid_time += visit.drive + s.places[visit.place].service
        rules.count(s, route, visit, 1)
        count, v = count + 1, visit.next
    return count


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
    route.fault = rules.first_fault(s, route, NONE)
    if route.stops == 0:
        s.idle[route.kind] = r
    update(s, route.start, route.end, count)


@kernel
def remove(s: Search, v: int) -> None:
    """Take one site visit out of its route, with its tip if the trip is left empty."""
    visit = s.visits[v]
    r = visit.route
    unlink(s, v)
    if s.visits[visit.trip].stops == 0:
        recount(s, r)
    else:
        update(s, visit.prev, visit.next, 0)
