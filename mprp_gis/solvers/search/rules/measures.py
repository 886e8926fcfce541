"""A trip keeps further capacities, such as weight beside volume. They go with the amount taken.

The sums are not kept but walked, since records have no room for any number of measures. Only the
few ways that are cheap enough to win get that far.
"""

import math

import numpy as np

from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.solvers.search.state.records import NONE, SITE, Place, Route, Visit
from mprp_gis.solvers.search.state.rounding import widened
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Table
from mprp_gis.support.compiling import inlined, kernel


def tables_of(problem: Problem, places: Table[Place]) -> tuple[FloatArray, FloatArray]:
    """Return the measures of each place when it is full, and the capacities of each vehicle."""
    capacities = widened([truck.capacities for truck in problem.vehicles])
    return np.array(problem.loads[places["number"]]), capacities.reshape(len(problem.vehicles), -1)


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether there is any further measure."""
    return bool(problem.loads.size)


@inlined
def _carried(s: Search, place: int, measure: int, amount: float) -> float:
    """Return the measure of an amount. A site with no quantity has its measures all the same."""
    full = s.places[place].quantity
    return float(s.loads[place, measure] * (amount / full if full else 1.0))


@inlined
def _on_board(s: Search, first: int, end: int, measure: int) -> float:
    """Add up what the site visits from one on must take, but for `end` and those behind it."""
    load, v = 0.0, first
    while v != end and s.visits[v].kind == SITE:
        load += _carried(s, s.visits[v].place, measure, s.visits[v].least)
        v = s.visits[v].next
    return load


@kernel
def room(s: Search, detour: Detour, on_board: float, most: float) -> float:
    """Return how much of the site on offer fits in the trip, or part of it, that a detour joins."""
    place, cut = s.insertion.trying, detour.left.next
    first, end = s.visits[s.visits[detour.right.trip].origin].next, NONE
    if detour.then != NONE:
        first, end = (first, cut) if detour.place == place else (cut, NONE)
    for measure in range(s.loads.shape[1]):
        free = s.capacities[detour.route.vehicle, measure] - _on_board(s, first, end, measure)
        if free < _carried(s, place, measure, 0.0):
            return -1.0
        if s.loads[place, measure] and s.places[place].quantity:
            most = min(most, free / _carried(s, place, measure, 1.0))
    return most


@kernel
def spare_room(s: Search, route: Route, trip: Visit) -> float:
    """Return how much more than it must a trip can take, even of its densest site."""
    spare, first = math.inf, s.visits[trip.origin].next
    for measure in range(s.loads.shape[1]):
        free = s.capacities[route.vehicle, measure] - _on_board(s, first, NONE, measure)
        if free < 0:
            return -1.0
        v = first
        while s.visits[v].kind == SITE:
            at, place = s.visits[v].place, s.places[s.visits[v].place]
            if (place.growth or not place.whole) and s.loads[at, measure]:
                spare = min(spare, free / _carried(s, at, measure, 1.0))
            v = s.visits[v].next
    return spare


@kernel
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Find the first trip that is overloaded. Amounts that can change are checked as they do."""
    v = route.start
    while fault == NONE and v != route.end and not s.uses.amounts:
        v = s.visits[s.visits[v].next].trip
        if spare_room(s, route, s.visits[v]) < 0:
            return v
    return fault
