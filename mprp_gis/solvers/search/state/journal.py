"""Keep a copy of each record that an iteration changes, so that it costs only what it touches."""

from mprp_gis.solvers.search.state.records import NONE, SITE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def edit(s: Search, v: int) -> Visit:
    """Return a visit that may be changed."""
    visit = s.visits[v]
    if not visit.saved:
        count = s.thread.saved_visits
        s.saved_visits[count] = visit
        s.saved_indices[count] = v
        s.thread.saved_visits = count + 1
        visit.saved = True
    return visit


@inlined
def edit_route(s: Search, r: int) -> Route:
    """Return a route that may be changed."""
    route = s.routes[r]
    if not route.saved:
        s.saved_routes[s.thread.saved_routes] = route
        s.thread.saved_routes += 1
        route.saved = True
    return route


@inlined
def touched_route(s: Search, i: int) -> int:
    """Return the i-th route that this iteration has changed."""
    return s.visits[s.saved_routes[i].start].route


@inlined
def relist(s: Search, site: int) -> None:
    """Find the end of a site's visits in use, after one has come or gone."""
    owner = s.sites[site]
    end = owner.limit
    while end > owner.first and s.visits[end - 1].route == NONE:
        end -= 1
    owner.end = end


@inlined
def _note_if_idle(s: Search, r: int) -> None:
    if s.routes[r].stops == 0:
        s.idle[s.routes[r].kind] = r


@kernel
def commit(s: Search) -> None:
    """Keep this iteration's changes."""
    for i in range(s.thread.saved_visits):
        s.visits[s.saved_indices[i]].saved = False
    for i in range(s.thread.saved_routes):
        r = touched_route(s, i)
        s.routes[r].saved = False
        _note_if_idle(s, r)
    s.thread.saved_visits = s.thread.saved_routes = 0


@kernel
def undo(s: Search) -> None:
    """Take back this iteration's changes."""
    for i in range(s.thread.saved_visits):
        v, saved = s.saved_indices[i], s.saved_visits[i]
        came_or_went = (saved.route == NONE) != (s.visits[v].route == NONE)
        s.visits[v] = saved
        if came_or_went and saved.kind == SITE:
            relist(s, s.places[saved.place].site)
    for i in range(s.thread.saved_routes):
        r = touched_route(s, i)
        s.routes[r] = s.saved_routes[i]
        _note_if_idle(s, r)
    s.thread.saved_visits = s.thread.saved_routes = 0
