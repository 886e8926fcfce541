"""Service starts within a place's window, and a vehicle is home within its shift.

Each visit keeps its earliest and latest time, so that an insertion is tested in constant time.

While delays are allowed, a late vehicle is put back to the closing time and pays for the difference
(Nagata, Bräysy and Dullaert, 2010). One late visit then does not make all later ones late.
"""

import math

import numpy as np

from mprp_gis.model.problem import BoolArray, Problem
from mprp_gis.solvers.search.state.fleet import depots_of, near_pairs
from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.records import END, NONE, START, Place, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour, travel
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined, kernel


class PerVisit(Record):
    """A visit's times, as if there were no break."""

    ready: float  # the earliest departure
    latest: float  # the latest start
    delay: float  # by how much it misses its window, while that is allowed


class PerRoute(Record):
    """The sum over its visits."""

    delay: float


class PerProblem(Record):
    """The terms on which windows may be missed."""

    stop_time: float  # the usual time for the drive to a near site and for its service
    allowed_delay: float  # how late an insertion may make a vehicle; 0 while windows are strict
    delay_fine: float  # what a unit of delay costs


class PerThread(Record):
    """How many visits the last update reached, for the rules that build on these times."""

    pushed: int
    pulled: int


def prepare(s: Search, problem: Problem) -> None:
    """Give each route's ends the times of its shift, and find the unit of the delays."""
    s.visits["ready"][s.routes["start"]] = s.routes["shift_start"]
    s.visits["latest"][s.routes["end"]] = s.routes["shift_end"]
    drives, stays = problem.duration(*near_pairs(s)), s.places["service"][: len(s.sites)]
    s.facts.stop_time = float(np.median(drives if drives.size else 0) + np.median(stays))


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether more than the length of the shift limits the times."""
    stops = s.places[~np.isin(s.places["number"], depots_of(problem)) | _is_tip(s)]
    opens_late = stops["opens"].max() > min(truck.shift[0] for truck in problem.vehicles)
    closes_early = stops["closes"].min() < max(truck.shift[1] for truck in problem.vehicles)
    rests = any(truck.rest for truck in problem.vehicles)
    return bool(opens_late or closes_early or rests or problem.growing)


def _is_tip(s: Search) -> BoolArray:
    return np.arange(len(s.places)) >= len(s.places) - s.facts.tips


@inlined
def after_service(place: Place, arrival: float) -> float:
    """Return the earliest departure from a place; infinite if it has closed."""
    return math.inf if arrival > place.closes else max(arrival, place.opens) + place.service


@inlined
def may_fit(s: Search, left: Visit, right: Visit) -> bool:
    """Tell whether the site on offer is open at any time between two visits."""
    place = s.places[s.insertion.trying]
    start_by = min(place.closes, right.latest - place.service) + s.facts.allowed_delay
    return max(left.ready, place.opens) <= start_by


@inlined
def earliest_start(s: Search, detour: Detour) -> float:
    """Return when service can start at a detour's first place."""
    return max(detour.left.ready + detour.way_in, s.places[detour.place].opens)


@inlined
def latest_start(s: Search, detour: Detour, _: float) -> float:
    """Return when service must start at a detour's first place."""
    leave_by = detour.right.latest - detour.way_out
    if detour.then != NONE:
        then = s.places[detour.then]
        leave_by = min(then.closes, leave_by - then.service) - detour.way_on
    return min(s.places[detour.place].closes, leave_by - s.places[detour.place].service)


@inlined
def is_in_time(s: Search, detour: Detour) -> bool:
    """Tell whether a detour is punctual, or late by no more than is allowed."""
    return earliest_start(s, detour) <= latest_start(s, detour, 0.0) + s.facts.allowed_delay


@inlined
def keeps_times(s: Search, detour: Detour) -> bool:
    """Tell whether a detour, and all that follows it, is punctual."""
    ready = after_service(s.places[detour.place], detour.left.ready + detour.way_in)
    if detour.then != NONE:
        ready = after_service(s.places[detour.then], ready + detour.way_on)
    return ready < math.inf and ready + detour.way_out <= detour.right.latest


@inlined
def _added_fine(s: Search, left: Visit, delay: float) -> float:
    """Return what a change of the leg behind a visit adds in fines, if it leaves this delay."""
    before = left.ready + left.drive - s.visits[left.next].latest
    return s.facts.delay_fine * (max(delay, 0.0) - max(before, 0.0))


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Fine a late detour. One that starts a new trip must be punctual."""
    if detour.then != NONE:
        return 0.0 if keeps_times(s, detour) else math.inf
    if not s.facts.allowed_delay:
        return 0.0
    return _added_fine(s, detour.left, earliest_start(s, detour) - latest_start(s, detour, 0.0))


@inlined
def joining_cost(s: Search, left: Visit, right: Visit, drive: float) -> float:
    """Fine or forbid a leg that reaches the rest of a route too late."""
    arrival = left.ready + drive
    if s.facts.allowed_delay:
        return _added_fine(s, left, arrival - right.latest)
    return 0.0 if arrival < math.inf and arrival <= right.latest else math.inf


@inlined
def may_reverse(s: Search, a: int, b: int) -> bool:
    """Tell whether the stretch from behind `a` up to `b` keeps its windows the other way round."""
    here, clock, v = s.visits[a].place, s.visits[a].ready, b
    while v != a:
        at = s.places[s.visits[v].place].opposite
        place = s.places[at]
        clock = max(clock + travel(s, here, at)[1], place.opens)
        if clock > place.closes:
            return False
        here, clock, v = at, clock + place.service, s.visits[v].prev
    behind = s.visits[s.visits[b].next]
    return clock + travel(s, here, behind.place)[1] <= behind.latest


@inlined
def reset(s: Search, route: Route) -> None:
    """Keep only the delay of coming home, which no call counts."""
    route.delay = s.visits[route.end].delay


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Sum up the delays. A visit that is not in use has none."""
    route.delay += sign * visit.delay
    if sign < 0:
        visit.delay = 0.0


@inlined
def _push_forward(s: Search, route: Route, v: int, changed: int) -> int:
    """Update the earliest times behind a visit: `changed` of them, and on while they move."""
    before, done = s.visits[v], 0
    while s.visits[before.next].kind != END:
        v = before.next
        ready = after_service(s.places[s.visits[v].place], before.ready + before.drive)
        if done >= changed and ready == s.visits[v].ready:
            break
        if ready == math.inf and before.ready < math.inf:
            route.fault = v
        before, done = edit(s, v), done + 1
        before.ready = ready
    return done


@inlined
def _push_with_delays(s: Search, route: Route, v: int, changed: int) -> None:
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
def _pull_back(s: Search, v: int, changed: int) -> int:
    """Update the latest times before a visit: `changed` of them, and on while they move."""
    following, done = s.visits[v], 0
    while s.visits[following.prev].kind != START:
        v = following.prev
        place = s.places[s.visits[v].place]
        latest = min(place.closes, following.latest - s.visits[v].drive - place.service)
        if s.facts.allowed_delay:
            latest = max(latest, place.opens)
        if done >= changed and latest == s.visits[v].latest:
            break
        following, done = edit(s, v), done + 1
        following.latest = latest
    return done


@kernel
def update(s: Search, route: Route, before: int, behind: int, between: int) -> None:
    """Pass a change on to the times before and behind it."""
    s.thread.pulled = _pull_back(s, behind, between)
    if s.facts.allowed_delay:
        _push_with_delays(s, route, before, between)
        return
    s.thread.pushed = _push_forward(s, route, before, between)
    last = s.visits[s.visits[route.end].prev]
    if route.shift_end < last.ready + last.drive < math.inf and route.stops:
        route.fault = route.end


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return the fine for a route's delays."""
    return s.facts.delay_fine * route.delay
