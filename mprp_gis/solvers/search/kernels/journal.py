"""Keep a copy of each record that an iteration changes, so that it costs only what it touches."""

from mprp_gis.solvers.search.kernels.state import NONE, SITE, Record, Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def edit(s: Search, v: int) -> Record:
    """Return a visit that may be changed."""
    visit = s.visits[v]
    if not visit.saved:
        count = s.worker.saved_visits
        s.saved_visits[count] = visit
        s.saved_indices[count] = v
        s.worker.saved_visits = count + 1
        visit.saved = True
    return visit


@inlined
def edit_route(s: Search, r: int) -> Record:
    """Return a route that may be changed."""
    route = s.routes[r]
    if not route.saved:
        s.saved_routes[s.worker.saved_routes] = route
        s.worker.saved_routes += 1
        route.saved = True
    return route


@inlined
def touched_route(s: Search, i: int) -> int:
    """Return the i-th route that this iteration has changed."""
    return int(s.visits[s.saved_routes[i].start].route)


@inlined
def _profit_of(s: Search, route: Record) -> float:
    """Return what a route earns; an idle vehicle costs nothing."""
    if route.stops == 0:
        return 0.0
    cost = route.cost_per_distance * route.distance + route.cost_per_time * route.paid_time
    return float(route.revenue - cost - route.fixed_cost - s.rules.delay_fine * route.delay)


@inlined
def gain(s: Search) -> float:
    """Return how much this iteration has added to the profit so far."""
    total = 0.0
    for i in range(s.worker.saved_routes):
        total += _profit_of(s, s.routes[touched_route(s, i)]) - _profit_of(s, s.saved_routes[i])
    return total


@inlined
def is_sound(s: Search) -> bool:
    """Tell whether every changed route keeps the rules."""
    sound = True
    for i in range(s.worker.saved_routes):
        route = s.routes[touched_route(s, i)]
        within = route.paid_time <= route.shift_length and route.distance <= route.max_distance
        sound &= route.stops == 0 or (within and route.fault == NONE)
    return sound


@inlined
def relist(s: Search, site: int) -> None:
    """Find the end of a site's visits in use, after one has come or gone."""
    calls = s.calls[site]
    end = calls.limit
    while end > calls.first and s.visits[end - 1].route == NONE:
        end -= 1
    calls.end = end


@inlined
def _note_if_idle(s: Search, r: int) -> None:
    if s.routes[r].stops == 0:
        s.idle[s.routes[r].kind] = r


@kernel
def commit(s: Search) -> None:
    """Keep this iteration's changes."""
    s.worker.profit += gain(s)
    for i in range(s.worker.saved_visits):
        s.visits[s.saved_indices[i]].saved = False
    for i in range(s.worker.saved_routes):
        r = touched_route(s, i)
        s.routes[r].saved = False
        _note_if_idle(s, r)
    s.worker.saved_visits = s.worker.saved_routes = 0


@kernel
def undo(s: Search) -> None:
    """Take back this iteration's changes."""
    for i in range(s.worker.saved_visits):
        v, saved = s.saved_indices[i], s.saved_visits[i]
        came_or_went = (saved.route == NONE) != (s.visits[v].route == NONE)
        s.visits[v] = saved
        if came_or_went and saved.kind == SITE:
            relist(s, saved.place)
    for i in range(s.worker.saved_routes):
        r = touched_route(s, i)
        s.routes[r] = s.saved_routes[i]
        _note_if_idle(s, r)
    s.worker.saved_visits = s.worker.saved_routes = 0
