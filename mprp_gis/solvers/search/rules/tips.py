"""A vehicle unloads at tips, and comes home empty. `moves/unloading.py` chooses where."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import IntArray, Problem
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


def loads_in(problem: Problem, quantity: ArrayLike) -> IntArray:
    """Return how many loads of the smallest vehicle a quantity makes, if the fleet can do them."""
    smallest = min(min(truck.capacity, truck.max_load) for truck in problem.vehicles)
    most = len(problem.vehicles) * (_MOST_TRIPS_A_DAY if problem.tips else 1)
    return np.asarray(np.minimum(np.ceil(np.divide(quantity, smallest)), most), np.int64)


def visits_needed(problem: Problem) -> int:
    """Return ample visits for all calls at tips."""
    loads = int(loads_in(problem, problem.quantity.sum()))
    return 3 * (loads + len(problem.vehicles)) + 32 if problem.tips else 0


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Forbid a site on the way home, unless it brings a tip along."""
    return math.inf if detour.right.kind == END and detour.then == NONE else 0.0


@inlined
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Blame the end of a day that comes home loaded."""
    return route.end if fault == NONE and s.visits[route.end].stops else fault
