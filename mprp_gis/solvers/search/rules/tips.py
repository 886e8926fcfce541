"""A vehicle unloads at tips, and comes home empty. `moves/unloading.py` chooses where."""

import math

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.solvers.search.rules import days
from mprp_gis.solvers.search.state.fleet import driving_cost
from mprp_gis.solvers.search.state.records import END, NONE, Route
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined

_MOST_TRIPS_A_DAY = 200


class PerPlace(Record):
    """What a new trip is sure to cost."""

    to_tip: float  # the drive to the nearest tip


def prepare(s: Search, problem: Problem) -> None:
    """Price the drive from each place to its nearest tip."""
    costs = [driving_cost(problem, s.places["number"], tip) for tip in problem.tips]
    s.places["to_tip"] = np.min(costs, axis=0) if costs else 0.0


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether there are any."""
    return bool(problem.tips)


def loads_in(problem: Problem, places: IntArray, amounts: FloatArray) -> FloatArray:
    """Return how many loads of the smallest vehicle each amount makes."""
    room = [(min(v.capacity, v.max_load), *v.capacities) for v in problem.vehicles]
    smallest = np.where(np.greater(room, 0), room, np.inf).min(axis=0)
    measures = np.column_stack([amounts, problem.carried(places, amounts)])
    return np.asarray((measures / smallest).max(axis=1))


def most_trips(problem: Problem) -> int:
    """Return more trips than the fleet will ever make."""
    return len(problem.vehicles) * problem.days * (_MOST_TRIPS_A_DAY if problem.tips else 1)


def visits_needed(problem: Problem) -> int:
    """Return ample visits for all calls at tips."""
    sites = problem.distinct_sites
    loads = math.ceil(loads_in(problem, sites, days.total_supply(problem)[sites]).sum())
    trips = min(loads, most_trips(problem)) + len(problem.vehicles) * problem.days
    return 3 * trips + 32 if problem.tips else 0


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Forbid a site on the way home, unless it brings a tip along."""
    return math.inf if detour.right.kind == END and detour.then == NONE else 0.0


@inlined
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Blame the end of a day that comes home loaded."""
    return route.end if fault == NONE and s.visits[route.end].stops else fault
