"""Order each long trip afresh, as a postman's tour, once cooling has settled what it serves."""

from collections.abc import Iterator
from copy import copy

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search import districts
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.cooling import cool
from mprp_gis.solvers.search.drafts.cycle_cover import grand_tour
from mprp_gis.solvers.search.merit import merit_of
from mprp_gis.solvers.search.runner import Runner
from mprp_gis.solvers.search.state.fleet import driving_cost
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.stops import read_stops, write_stops
from mprp_gis.solvers.search.tuning import has_site_windows

_LONG_TRIP = 100  # stops
_BEGIN, _END = 0.7, 0.85  # shares of the budget


def has_long_directed_trips(s: Search, problem: Problem) -> bool:
    """Tell whether a plan is of the kind that gains: long trips on roads, in any order of time."""
    stops = s.routes["stops"].sum()
    trips = int(np.count_nonzero(s.visits["stops"][s.visits["route"] != NONE])) or 1
    is_timed = s.uses.growth or has_site_windows(problem)
    return (s.facts.tabled or s.facts.on_paths) and stops >= _LONG_TRIP * trips and not is_timed


def cool_and_retour(runner: Runner, problem: Problem) -> Iterator[None]:
    """Spend the budget on one cooling, with new tours shortly before it ends."""
    tuning = runner.annealers[0].plan.tuning
    yield from cool(runner, tuning.hot, tuning.settled, _BEGIN)
    for annealer in runner.annealers:
        _retour(annealer.plan, problem, runner.budget)
        annealer.end_batch()
    yield from cool(runner, tuning.settled, tuning.cold, 1)


def _retour(s: Search, problem: Problem, budget: Budget) -> None:
    """Give trips new tours where those are cheaper, unless that breaks a rule."""
    districts.unite(s)
    before, old = merit_of(s), read_stops(s)
    stops = copy(old)
    place_of = np.zeros(problem.size, np.int64)
    place_of[s.places["number"]] = np.arange(len(s.places))
    numbers = s.places["number"][old["place"]].astype(np.int64)
    for trip, origin, end in _trips(s, problem, old["route"], numbers):
        if len(trip) >= _LONG_TRIP / 2 and budget.spent < _END:
            tour = _better_tour(problem, numbers[trip], origin, end)
            sites = problem.site_of[numbers[trip]]
            order = np.argsort(sites)
            was_at = trip[order[np.searchsorted(sites, problem.site_of[tour], sorter=order)]]
            stops["place"][trip], stops["amount"][trip] = place_of[tour], old["amount"][was_at]
    write_stops(s, stops)
    after = merit_of(s)
    if (after.served, after.value) < (before.served, before.value):
        write_stops(s, old)


def _trips(
    s: Search, problem: Problem, routes: IntArray, numbers: IntArray
) -> Iterator[tuple[IntArray, int, int]]:
    """Yield the positions of each trip's sites among all stops, its origin and its end."""
    for r in np.unique(routes).tolist():
        truck, calls = problem.vehicles[s.routes[r].vehicle], np.flatnonzero(routes == r)
        at_tips = np.flatnonzero(np.isin(numbers[calls], problem.tips))
        ends = [truck.start, *numbers[calls[at_tips]].tolist(), truck.end]
        for i, part in enumerate(np.split(calls, at_tips)):
            yield part[i > 0 :], ends[i], ends[i + 1]


def _better_tour(problem: Problem, places: IntArray, origin: int, end: int) -> IntArray:
    """Return the places as they are, or a cheaper way through their sites."""
    loop = grand_tour(problem, [each for place in places for each in problem.places_of(place)])
    last = np.roll(loop, 1)
    opening = driving_cost(problem, origin, loop) + driving_cost(problem, last, end)
    tour = np.roll(loop, -np.argmin(opening - driving_cost(problem, last, loop)))

    def cost(way: IntArray) -> float:
        return float(driving_cost(problem, np.append(origin, way), np.append(way, end)).sum())

    return min(places, tour, key=cost)
