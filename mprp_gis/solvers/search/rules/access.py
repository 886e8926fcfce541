"""A site admits some vehicles only, and a site or tip is open on some days only."""

import math

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.state.records import NONE, Place, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Index, Record
from mprp_gis.support.compiling import inlined


class PerPlace(Record):
    """Who may call, and when."""

    open_days: int  # a bit for each day
    access: Index  # its row in `Search.allowed`


class PerRoute(Record):
    """How many of its calls are not allowed. A move of a whole stretch may bring such calls."""

    trespasses: int


def prepare(s: Search, problem: Problem) -> None:
    """Copy each place's days and vehicles."""
    s.places["open_days"] = problem.on_days[s.places["number"]] @ (1 << np.arange(problem.days))
    s.places["access"] = problem.access[s.places["number"]]


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether any place turns any vehicle away."""
    return not (problem.allowed.all() and problem.on_days[s.places["number"]].all())


@inlined
def _admits(s: Search, place: Place, route: Route) -> bool:
    return bool(s.allowed[place.access, route.vehicle] & (place.open_days >> route.day) & 1)


@inlined
def has_room(s: Search, route: Route, trip: Visit) -> bool:
    """Tell whether the site on offer admits a vehicle."""
    return _admits(s, s.places[s.insertion.trying], route)


@inlined
def keeps_times(s: Search, detour: Detour) -> bool:
    """Tell whether a detour's places admit its vehicle on its day."""
    then_admits = detour.then == NONE or _admits(s, s.places[detour.then], detour.route)
    return then_admits and _admits(s, s.places[detour.place], detour.route)


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Forbid a detour to a place that turns the vehicle away."""
    return 0.0 if keeps_times(s, detour) else math.inf


@inlined
def reset(s: Search, route: Route) -> None:
    """Begin the count."""
    route.trespasses = 0


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Count a call that is not allowed."""
    route.trespasses += 0 if _admits(s, s.places[visit.place], route) else sign


@inlined
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Find the first call that is not allowed."""
    if not route.trespasses:
        return fault
    v = s.visits[route.start].next
    while _admits(s, s.places[s.visits[v].place], route):
        v = s.visits[v].next
    return v
