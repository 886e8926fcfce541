"""Follow and join the links between visits, and find visits and vehicles that are free."""

from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.random import below
from mprp_gis.solvers.search.state.records import NONE, SITE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import travel
from mprp_gis.support.compiling import inlined, kernel

_TRIES = 32


@inlined
def join(s: Search, route: Route, a: int, b: int) -> None:
    """Make one visit follow another."""
    left, right = edit(s, a), edit(s, b)
    leg, drive = travel(s, left.place, right.place)
    route.distance += leg - left.leg
    route.paid_time += drive - left.drive
    left.next, right.prev = b, a
    left.leg, left.drive = leg, drive


@inlined
def trip_behind(s: Search, visit: Visit) -> Visit:
    """Return the visit that closes the trip in which the leg behind a visit lies."""
    return s.visits[s.visits[visit.next].trip]


@inlined
def least_up_to(s: Search, v: int) -> float:
    """Return what a trip must have on board when it leaves a visit."""
    load = 0.0
    while s.visits[v].kind == SITE:
        load += s.visits[v].least
        v = s.visits[v].prev
    return load


@inlined
def site_of(s: Search, visit: Visit) -> int:
    """Return the site of a visit, at whichever of its places that is."""
    return s.places[visit.place].site


@inlined
def is_served(s: Search, site: int) -> bool:
    """Tell whether any vehicle calls at a site."""
    return s.sites[site].end > s.sites[site].first


@inlined
def visit_of(s: Search, site: int) -> int:
    """Return a visit of a site if it is served in this thread's district and day, else NONE."""
    owner = s.sites[site]
    if owner.district != s.thread.district or not is_served(s, site):
        return NONE
    v = owner.end - 1 if s.thread.only_day == NONE else owner.first + s.thread.only_day
    return NONE if s.visits[v].route == NONE else v


@inlined
def free_visit(s: Search, site: int) -> int:
    """Return a visit of a site that is not in use, or NONE."""
    for v in range(s.sites[site].first, s.sites[site].limit):
        if s.visits[v].route == NONE:
            return v
    return NONE


@kernel
def free_tip_visit(s: Search) -> int:
    """Return a tip visit that this thread may use, or NONE."""
    first, count = s.facts.first_tip_visit, len(s.visits) - s.facts.first_tip_visit
    for _ in range(count):
        v = first + s.thread.tip_cursor
        if s.visits[v].district == s.thread.district and s.visits[v].route == NONE:
            return v
        s.thread.tip_cursor = (s.thread.tip_cursor + 1) % count
    return NONE


@inlined
def idle_route(s: Search, kind: int) -> int:
    """Return an idle vehicle of a kind that this thread may use, or NONE."""
    r = int(s.idle[kind])
    if r == NONE:
        return NONE
    for _ in range(len(s.routes)):
        route = s.routes[r]
        if route.district == s.thread.district and route.kind == kind and route.stops == 0:
            s.idle[kind] = r
            return r
        r = r + 1 if r + 1 < len(s.routes) else 0
    s.idle[kind] = NONE
    return NONE


@kernel
def random_visit(s: Search) -> int:
    """Return a visit in use from anywhere in this thread's district; NONE if none turns up."""
    for _ in range(_TRIES):
        v = visit_of(s, below(s, len(s.sites)))
        if v != NONE:
            return v
    return NONE
