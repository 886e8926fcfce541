"""The days of the vehicles that go out differ by no more than a given time.

The range alone gives a search no slope, so each day is charged for its distance from a band. A day
that is too long pays a fine that rises until the band holds. One that is too short pays less than
it would cost to drive the time away, and neither waiting nor unloading counts for it; the rising
fine falls on the stops that it lacks. So it gains by taking on work, never by idling or detours.
"""

import math

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.state.fleet import near_pairs
from mprp_gis.solvers.search.state.records import NONE, TIP, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined

_AIM = 0.9  # of the width allowed; the rest is left for the plan's last changes
_SHORT_FINE = 0.6  # of what driving costs for that time
_FINE_STEP, _HIGHEST_FINE = 1.1, 600.0  # the latter as a multiple of the first
_FREE = 1e-10  # Where driving is free, this keeps the short fine below the cost that breaks ties.


class PerRoute(Record):
    """What does not count as work, and the stops that would make the day long enough."""

    unloading: float
    least_stops: float


class PerProblem(Record):
    """The band, and the fines for a unit of time outside it."""

    balance: float
    least_work: float
    longest_day: float
    short_fine: float
    first_fine: float
    long_fine: float
    stop_fine: float  # for each stop that a day lacks


def prepare(s: Search, problem: Problem) -> None:
    """Set the fines. The band stays wide open until there is a plan to draw it around."""
    if problem.balance is None:
        return
    origin, destination = near_pairs(s)
    time = problem.duration(origin, destination).sum()
    speed = problem.distance(origin, destination).sum() / time if time else problem.speed
    driving = s.routes["cost_per_time"] + speed * s.routes["cost_per_distance"]
    facts = s.facts
    facts.balance, facts.longest_day, facts.insertions_may_save = problem.balance, math.inf, True
    short = _SHORT_FINE * float(driving.min())
    facts.first_fine = facts.long_fine = short or facts.hop * origin.size / (time or 1.0)
    facts.short_fine = short or _FREE * facts.first_fine


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether days are to be even."""
    return problem.balance is not None


def adapt(s: Search) -> None:
    """Draw the band around the plan's days, and raise the fine if they do not fit in it."""
    facts, routes = s.facts, s.routes[s.routes["stops"] > 0]
    if len(routes) < 2:
        facts.least_work, facts.longest_day, facts.stop_fine = 0.0, math.inf, 0.0
        return
    days, width = routes["duration"], _AIM * facts.balance
    facts.longest_day = float(np.clip(days.min() + width, days.mean(), days.mean() + width))
    idle = np.mean(days - routes["paid_time"] + routes["unloading"])
    facts.least_work = max(facts.longest_day - width, days.mean() - width / 2) - float(idle)
    fine = facts.long_fine * _FINE_STEP ** (1 if shortfall(s) else -1)
    facts.long_fine = float(np.clip(fine, facts.first_fine, _HIGHEST_FINE * facts.first_fine))
    work = s.routes["paid_time"] - s.routes["unloading"]
    a_stop = work[s.routes["stops"] > 0].sum() / routes["stops"].sum() or 1.0
    s.routes["least_stops"] = s.routes["stops"] + (facts.least_work - work) / a_stop
    facts.stop_fine = (facts.long_fine - facts.first_fine) * a_stop


def shortfall(s: Search) -> float:
    """Return by how much the days differ more than they may."""
    days = s.routes["duration"][s.routes["stops"] > 0]
    return max(float(np.ptp(days)) - s.facts.balance * (1 + 1e-9), 0.0) if len(days) else 0.0


@inlined
def _fine(s: Search, work: float, duration: float) -> float:
    short, long = s.facts.least_work - work, duration - s.facts.longest_day
    return s.facts.short_fine * max(short, 0.0) + s.facts.long_fine * max(long, 0.0)


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return the fine for a day outside the band."""
    lacking = s.facts.stop_fine * max(route.least_stops - route.stops, 0.0)
    return _fine(s, route.paid_time - route.unloading, route.duration) + lacking


@inlined
def _for_one_more_stop(s: Search, route: Route) -> float:
    return s.facts.stop_fine * max(min(route.least_stops - route.stops, 1.0), 0.0)


@inlined
def largest_rebate(s: Search, detour: Detour) -> float:
    """Return what a short day's fine can fall by."""
    short = s.facts.least_work - detour.route.paid_time + detour.route.unloading
    rebate = s.facts.short_fine * max(min(short, detour.time), 0.0)
    return rebate + _for_one_more_stop(s, detour.route)


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Return the change of the fine."""
    route = detour.route
    work = route.paid_time - route.unloading + detour.time
    if detour.then != NONE:
        work -= s.places[max(detour.place, detour.then)].service  # The tips are the last places.
    if route.stops:
        before = _fine(s, route.paid_time - route.unloading, route.duration)
        return _fine(s, work, s.thread.longer_day) - before - _for_one_more_stop(s, route)
    # One more vehicle must not be the cheap way out for a long day: its own would be far too short.
    return _fine(s, work, s.thread.longer_day) * s.facts.long_fine / s.facts.short_fine


@inlined
def reset(s: Search, route: Route) -> None:
    """Begin the count."""
    route.unloading = 0.0


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Count the time at a tip."""
    if visit.kind == TIP:
        route.unloading += sign * s.places[visit.place].service
