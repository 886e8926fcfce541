"""A day lasts from leaving to coming home. That may be limited, and its waiting may be paid.

A vehicle leaves when that makes its day shortest. The shortest day follows from three figures that
join stop by stop (Vidal, Crainic, Gendreau and Prins, 2013).
"""

import math
from typing import NamedTuple

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.state.fleet import vehicles_of
from mprp_gis.solvers.search.state.records import NONE, Route
from mprp_gis.solvers.search.state.rounding import widened
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined, kernel


class PerRoute(Record):
    """The length of the day, and what bears on it."""

    duration: float
    leave_by: float  # the latest departure of that day
    max_duration: float
    cost_per_wait: float


class PerThread(Record):
    """For the rules that build on this one."""

    longer_day: float  # the duration that the detour being weighed would give its route


class _Stretch(NamedTuple):
    """A day from its departure up to some moment."""

    work: float  # its length without waiting
    ends: float  # at the earliest; infinite if it cannot be driven
    leave_by: float


def prepare(s: Search, problem: Problem) -> None:
    """Copy the limits, and the price of waiting."""
    s.routes["max_duration"] = widened([truck.max_duration for truck in vehicles_of(s, problem)])
    s.routes["cost_per_wait"] = s.routes["cost_per_time"] * problem.pay_waiting
    s.facts.insertions_may_save |= problem.pay_waiting and s.uses.windows


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether the length of any day matters."""
    return any(map(problem.counts_duration, range(len(problem.vehicles))))


@inlined
def _then(day: _Stretch, drive: float, opens: float, closes: float, stay: float) -> _Stretch:
    """Go on to a stay that starts within a window."""
    start = max(day.ends + drive, opens)
    ends = start + stay if start <= closes else math.inf
    return _Stretch(day.work + drive + stay, ends, min(day.leave_by, closes - day.work - drive))


@inlined
def _length(day: _Stretch) -> float:
    return math.inf if day.ends == math.inf else max(day.work, day.ends - day.leave_by)


@inlined
def _with_break(route: Route, unrested: _Stretch, rested: _Stretch) -> _Stretch:
    """Take the break now, if that ends sooner than with it behind, or no later and shorter."""
    now = _then(unrested, 0.0, route.rest_earliest, route.rest_latest, route.rest_length)
    return now if (now.ends, -now.leave_by) < (rested.ends, -rested.leave_by) else rested


_Days = tuple[_Stretch, _Stretch, _Stretch]  # no break yet; with it; leaving too late to need one


@kernel
def _call_at(s: Search, route: Route, days: _Days, drive: float, at: int) -> _Days:
    place = s.places[at]
    unrested = _then(days[0], drive, place.opens, place.closes, place.service)
    if not s.uses.breaks:
        return unrested, days[1], days[2]
    rested = _then(days[1], drive, place.opens, place.closes, place.service)
    late = _then(days[2], drive, place.opens, place.closes, place.service)
    return unrested, _with_break(route, unrested, rested), late


@inlined
def _departures(route: Route) -> _Days:
    unrested = _Stretch(0.0, route.shift_start, math.inf)
    late = _Stretch(0.0, max(route.shift_start, route.rest_latest), math.inf)
    return unrested, _with_break(route, unrested, _Stretch(0.0, math.inf, math.inf)), late


@kernel
def _through(s: Search, route: Route, days: _Days, drive: float, v: int, end: int) -> _Days:
    """Drive to a visit, and go on until just before another."""
    while v != end:
        days = _call_at(s, route, days, drive, s.visits[v].place)
        drive, v = s.visits[v].drive, s.visits[v].next
    return days


@kernel
def _shortest(route: Route, days: _Days, drive: float) -> _Stretch:
    """Drive home, and return the shortest of the days."""
    best = _then(days[0], drive, -math.inf, min(route.shift_end, route.rest_earliest), 0.0)
    for day in days[1:]:
        home = _then(day, drive, -math.inf, route.shift_end, 0.0)
        best = home if _length(home) < _length(best) else best
    return best


@inlined
def _may_wait(s: Search, route: Route, at: int) -> bool:
    return s.places[at].opens > route.shift_start or s.places[at].closes < route.shift_end


@kernel
def _duration_with(s: Search, detour: Detour) -> float:
    route, start = detour.route, s.visits[detour.route.start]
    if not s.uses.windows:
        return route.paid_time + detour.time
    # A day with its break and no waiting grows by just the detour, unless that brings a window.
    is_plain = route.stops > 0 and abs(_waiting(route) - route.rest_length) < 1e-9 * route.duration
    if is_plain and detour.then == NONE and not _may_wait(s, route, detour.place):
        return route.duration + detour.time
    right = detour.left.next
    days = _through(s, route, _departures(route), start.drive, start.next, right)
    days = _call_at(s, route, days, detour.way_in, detour.place)
    if detour.then != NONE:
        days = _call_at(s, route, days, detour.way_on, detour.then)
    days = _through(s, route, days, detour.way_out, right, route.end)
    last_drive = detour.way_out if right == route.end else s.visits[s.visits[route.end].prev].drive
    return _length(_shortest(route, days, last_drive))


@inlined
def _waiting(route: Route) -> float:
    """Return the part of a day that is neither driving nor service, the break included."""
    return route.duration - route.paid_time if route.stops else 0.0


@inlined
def largest_rebate(s: Search, detour: Detour) -> float:
    """Return what a detour saves if it takes the place of all waiting."""
    return detour.route.cost_per_wait * _waiting(detour.route)


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Charge for more waiting, and forbid too long a day."""
    route = detour.route
    s.thread.longer_day = duration = _duration_with(s, detour)
    if duration == math.inf or duration > route.max_duration:
        return math.inf
    return route.cost_per_wait * (duration - route.paid_time - detour.time - _waiting(route))


@kernel
def update(s: Search, route: Route, before: int, behind: int, between: int) -> None:
    """Find the shortest day."""
    route.duration = route.paid_time
    if s.uses.windows:
        start, last = s.visits[route.start], s.visits[s.visits[route.end].prev]
        days = _through(s, route, _departures(route), start.drive, start.next, route.end)
        day = _shortest(route, days, last.drive)
        # A day that cannot be driven is the windows' to refuse, and must not make the sums NaN.
        route.duration = _length(day) if day.ends < math.inf else route.paid_time
        route.leave_by = day.leave_by


@inlined
def home_by(route: Route) -> float:
    """Return how late a day may end, if it leaves as late as it can and is drawn out for free."""
    return route.leave_by + (route.duration if route.cost_per_wait else route.max_duration)


@inlined
def is_kept(s: Search, route: Route) -> bool:
    """Tell whether the day is short enough."""
    return route.duration <= route.max_duration


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return the cost of the waiting."""
    return route.cost_per_wait * _waiting(route)


def cost_of_plan(s: Search) -> float:
    """Return the cost of all waiting."""
    routes = s.routes[s.routes["stops"] > 0]
    return float(routes["cost_per_wait"] @ (routes["duration"] - routes["paid_time"]))
