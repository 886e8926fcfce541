"""A vehicle's day has limits on its length, its distance, its stops and its load."""

import math

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.state.fleet import vehicles_of
from mprp_gis.solvers.search.state.records import Route
from mprp_gis.solvers.search.state.rounding import exceeds, widened
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined

_STATED = ("max_distance", "max_stops", "max_load")


class PerRoute(Record):
    """The limits; infinite where there is none."""

    shift_length: float
    max_distance: float
    max_stops: float
    max_load: float


def prepare(s: Search, problem: Problem) -> None:
    """Copy the limits."""
    trucks = vehicles_of(s, problem)
    s.routes["shift_length"] = widened([truck.shift[1] - truck.shift[0] for truck in trucks])
    for name in _STATED:
        s.routes[name] = widened([getattr(truck, name) for truck in trucks])


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether any vehicle has any limit."""
    return any(np.isfinite(s.routes[name]).any() for name in ("shift_length", *_STATED))


@inlined
def is_in_time(s: Search, detour: Detour) -> bool:
    """Tell whether a detour fits in the shift. Where there are windows, they know better."""
    return s.uses.windows or detour.route.paid_time + detour.time <= detour.route.shift_length


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Forbid a detour for which the day has no time, distance or stop left."""
    route = detour.route
    too_long = route.paid_time + detour.time > route.shift_length
    too_far = route.distance + detour.distance > route.max_distance
    return math.inf if too_long or too_far or route.stops + 1 > route.max_stops else 0.0


@inlined
def room(s: Search, detour: Detour, on_board: float, most: float) -> float:
    """Return what the day's load still allows."""
    return min(most, detour.route.max_load - detour.route.least)


@inlined
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Blame the end of a day with too many stops, or too much load."""
    too_heavy = exceeds(route.load, route.max_load) and not s.uses.amounts
    return route.end if too_heavy or route.stops > route.max_stops else fault


@inlined
def is_kept(s: Search, route: Route) -> bool:
    """Check the limits that even taking a stop out can break, since a short cut is lost."""
    return route.paid_time <= route.shift_length and route.distance <= route.max_distance
