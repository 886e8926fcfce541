"""A driver takes one break, which starts within its window, at the stop just finished.

The break is not a visit. The windows keep each visit's times without it, and this rule keeps them
with the break behind and with it ahead, so it always falls wherever it fits best. Only growing
supply, which must choose every time, has it pinned to one stop.
"""

import math

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.rules.windows import after_service
from mprp_gis.solvers.search.state.fleet import vehicles_of
from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.records import END, NONE, START, Place, Route, Visit
from mprp_gis.solvers.search.state.rounding import widened
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Index, Record
from mprp_gis.support.compiling import inlined, kernel


class PerVisit(Record):
    """A visit's times with the break."""

    rested: float  # the earliest departure with the break behind
    latest_unrested: float  # the latest start with the break ahead


class PerRoute(Record):
    """A vehicle's break. Without one, its window opens at infinity: it is always home before."""

    rest_length: float
    rest_earliest: float
    rest_latest: float
    rest_after: Index  # once pinned: a visit; `end` if home in time, NONE if leaving late


def prepare(s: Search, problem: Problem) -> None:
    """Copy the breaks, and give each route's ends their times."""
    rests, routes = [truck.rest for truck in vehicles_of(s, problem)], s.routes
    routes["rest_length"] = length = np.array([rest.duration if rest else 0.0 for rest in rests])
    routes["rest_earliest"] = earliest = [rest.earliest if rest else math.inf for rest in rests]
    routes["rest_latest"] = latest = widened([rest.latest if rest else math.inf for rest in rests])
    # A vehicle counts as rested after a break at its depot, or once it is too late for one.
    at_depot = np.maximum(routes["shift_start"], earliest) + length
    too_late = np.maximum(routes["shift_start"], latest)
    s.visits["rested"][routes["start"]] = np.minimum(at_depot, too_late)
    s.visits["latest_unrested"][routes["end"]] = np.minimum(routes["shift_end"], earliest)


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether any vehicle has a break."""
    return any(truck.rest for truck in problem.vehicles)


@inlined
def after_break(route: Route, free_at: float) -> float:
    """Return the end of a break that is taken as soon as possible; infinite if it is too late."""
    if free_at > route.rest_latest:
        return math.inf
    return max(free_at, route.rest_earliest) + route.rest_length


@inlined
def _serve(route: Route, place: Place, arrival: float, rested: float) -> tuple[float, float]:
    """Turn the arrivals at a place, without the break and with it behind, into departures."""
    ready = after_service(place, arrival)
    return ready, min(after_service(place, rested), after_break(route, ready))


@inlined
def _can_go_on(visit: Visit, arrival: float, rested: float) -> bool:
    """Tell whether the rest of a route can be driven, with the break behind or ahead."""
    behind = rested < math.inf and rested <= visit.latest
    return behind or (arrival < math.inf and arrival <= visit.latest_unrested)


@inlined
def keeps_times(s: Search, detour: Detour) -> bool:
    """Tell whether a detour leaves the break a place."""
    route, left, way = detour.route, detour.left, detour.way_in
    ready, rested = _serve(route, s.places[detour.place], left.ready + way, left.rested + way)
    if detour.then != NONE:
        way = detour.way_on
        ready, rested = _serve(route, s.places[detour.then], ready + way, rested + way)
    return _can_go_on(detour.right, ready + detour.way_out, rested + detour.way_out)


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Forbid a detour that leaves the break no place."""
    return 0.0 if keeps_times(s, detour) else math.inf


@inlined
def joining_cost(s: Search, left: Visit, right: Visit, drive: float) -> float:
    """Forbid a leg that leaves the break no place."""
    return 0.0 if _can_go_on(right, left.ready + drive, left.rested + drive) else math.inf


@inlined
def _push_forward(s: Search, route: Route, v: int, changed: int) -> None:
    before = s.visits[v]
    while s.visits[before.next].kind != END:
        visit = s.visits[before.next]
        rested = after_service(s.places[visit.place], before.rested + before.drive)
        rested = min(rested, after_break(route, visit.ready))
        if rested != visit.rested:
            edit(s, before.next).rested = rested
        elif changed <= 0:
            return
        before, changed = visit, changed - 1


@inlined
def _latest_unrested(route: Route, place: Place, visit: Visit, following: Visit) -> float:
    leave_by = following.latest_unrested - visit.drive
    break_by = min(route.rest_latest, following.latest - visit.drive - route.rest_length)
    if break_by >= route.rest_earliest:
        leave_by = max(leave_by, break_by)
    latest = min(place.closes, leave_by - place.service)
    return latest if latest >= place.opens else -math.inf


@inlined
def _pull_back(s: Search, route: Route, v: int, changed: int) -> None:
    following = s.visits[v]
    while s.visits[following.prev].kind != START:
        visit = s.visits[following.prev]
        latest = _latest_unrested(route, s.places[visit.place], visit, following)
        if latest != visit.latest_unrested:
            edit(s, following.prev).latest_unrested = latest
        elif changed <= 0:
            return
        following, changed = visit, changed - 1


@kernel
def update(s: Search, route: Route, before: int, behind: int, between: int) -> None:
    """Follow the windows' update as far as that went, and on while the times move."""
    _pull_back(s, route, behind, s.thread.pulled)
    _push_forward(s, route, before, s.thread.pushed)
    last = s.visits[s.visits[route.end].prev]
    home = _can_go_on(s.visits[route.end], last.ready + last.drive, last.rested + last.drive)
    if not home and last.ready < math.inf and route.stops:
        route.fault = route.end


@kernel
def pin(s: Search, route: Route, late: bool) -> None:
    """Pin the break to its first place, which lets most grow, or to its last, which least does."""
    start, last = s.visits[route.start], s.visits[s.visits[route.end].prev]
    route.rest_after = route.end
    if route.rest_earliest == math.inf or (late and last.ready + last.drive <= route.rest_earliest):
        return
    if not late and route.rest_latest + start.drive <= s.visits[start.next].latest:
        route.rest_after = NONE
    v = route.start
    while v != route.end and (late or route.rest_after == route.end):
        visit = s.visits[v]
        leaves = after_break(route, visit.ready)
        if leaves < math.inf and leaves + visit.drive <= s.visits[visit.next].latest:
            route.rest_after = v
        v = visit.next


@inlined
def pinned_shift(route: Route) -> tuple[float, float]:
    """Return the first departure and the last return that the pinned break allows."""
    if route.rest_after == NONE:
        return max(route.shift_start, route.rest_latest), route.shift_end
    if route.rest_after == route.end:
        return route.shift_start, min(route.shift_end, route.rest_earliest)
    return route.shift_start, route.shift_end


@inlined
def drives_on_at(route: Route, v: int, free_at: float) -> float:
    """Return when a vehicle can leave a visit, if the break is pinned there or if it is not."""
    if v != route.rest_after:
        return free_at
    return max(free_at, route.rest_earliest) + route.rest_length


@inlined
def free_by(route: Route, v: int, leave_by: float) -> float:
    """Return when a visit's service must end, likewise."""
    if v != route.rest_after:
        return leave_by
    return min(route.rest_latest, leave_by - route.rest_length)


@inlined
def pause_after(route: Route, v: int) -> float:
    """Return how long a vehicle rests at a visit."""
    return route.rest_length if v == route.rest_after else 0.0


def calls_before(route: Route, path: list[int]) -> int:
    """Return the place of a pinned break among a route's visits, as an Order counts it."""
    whole_path = [route.start, *path, route.end]
    return -1 if route.rest_after == NONE else whole_path.index(route.rest_after)
