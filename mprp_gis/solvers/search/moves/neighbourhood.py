"""Narrow the legs around a site down to the few that are worth weighing.

Most of the search's time goes here. No processor can predict these tests, so each stage counts
with their outcome instead of branching on it: it writes every entry, and moves on past those kept.
"""

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.detours import weigh_legs
from mprp_gis.solvers.search.state.links import idle_route, trip_behind
from mprp_gis.solvers.search.state.random import below
from mprp_gis.solvers.search.state.records import END, NONE, SITE, START
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

_KINDS_TRIED = 4


@inlined
def _add_neighbours_of_the_day(s: Search, count: int, enough: int) -> int:
    for i in range(s.neighbours.shape[1]):
        s.anchors[count] = v = s.sites[s.neighbours[s.insertion.site, i]].first + s.insertion.day
        count += s.visits[v].route != NONE
        if count >= enough:
            break
    return count


@inlined
def add_neighbours(s: Search, count: int) -> int:
    """Add the visits of the nearest served sites to the first `count` anchors."""
    site, district, enough = s.insertion.site, s.thread.district, count + s.tuning.near_visits
    if s.uses.days:
        return _add_neighbours_of_the_day(s, count, enough)
    for i in range(s.neighbours.shape[1]):
        other = s.sites[s.neighbours[site, i]]
        visits = (other.end - other.first) * (other.district == district)
        s.anchors[count] = other.first
        for extra in range(1, visits):
            s.anchors[count + extra] = other.first + extra
        count += visits
        if count >= enough:
            break
    return count


@inlined
def add_idle_vehicles(s: Search, count: int) -> int:
    """Add one idle vehicle of each kind to the anchors, or of a few kinds if time is short."""
    kinds = s.facts.kinds
    tried = min(kinds, _KINDS_TRIED) if s.thread.temperature > 0 else kinds
    first = below(s, kinds) if kinds > 1 else 0
    for kind in range(first, first + tried):
        r = idle_route(s, s.insertion.day * kinds + (kind if kind < kinds else kind - kinds))
        if r != NONE:
            s.anchors[count] = s.routes[r].start
            count += 1
    return count


@kernel
def add_far_routes(s: Search, count: int) -> int:
    """Add whole routes to the first `count` anchors, as far as the thread's reach allows."""
    r, reach = below(s, len(s.routes)), s.thread.reach
    for _ in range(min(len(s.routes), reach)):
        route = s.routes[r]
        r = r + 1 if r + 1 < len(s.routes) else 0
        if route.district != s.thread.district or route.stops == 0 or route.day != s.insertion.day:
            continue
        if not s.facts.tips and route.least + s.insertion.need > route.capacity:
            continue
        v = s.visits[route.start].next
        while v != route.end:
            s.anchors[count] = v
            count, reach, v = count + 1, reach - 1, s.visits[v].next
        if reach <= 0:
            break
    return count


@inlined
def _add_leg(s: Search, after: int, has_room: bool, count: int) -> int:
    """Add the leg behind a visit, unless it is listed already or plainly lacks room or time."""
    left = s.visits[after]
    kept = has_room & (left.tried != s.insertion.number)
    kept &= rules.may_fit(s, left, s.visits[left.next])
    left.tried = s.insertion.number
    s.legs[count] = after
    return count + int(kept)


@inlined
def _add_legs_at(s: Search, v: int, count: int) -> int:
    """Add the legs on both sides of a visit. Those of a site lie in one trip."""
    visit = s.visits[v]
    route = s.routes[visit.route]
    if visit.kind == SITE:
        has_room = rules.has_room(s, route, s.visits[visit.trip])
        return _add_leg(s, v, has_room, _add_leg(s, visit.prev, has_room, count))
    if visit.kind != START:
        count = _add_leg(s, visit.prev, rules.has_room(s, route, visit), count)
    if visit.kind != END:
        count = _add_leg(s, v, rules.has_room(s, route, trip_behind(s, visit)), count)
    return count


@kernel
def weigh_anchors(s: Search, first: int, end: int, enough: int) -> None:
    """Try the site on offer on both sides of some anchors, until enough legs have been tried."""
    count = 0
    for i in range(first, end):
        if s.visits[s.anchors[i]].route != NONE:
            count = _add_legs_at(s, s.anchors[i], count)
        if count >= enough:
            break
    weigh_legs(s, count)
