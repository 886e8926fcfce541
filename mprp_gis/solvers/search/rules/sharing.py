"""Several trips may take parts of a site, each with one call. A required site ends up empty."""

import math

import numpy as np

from mprp_gis.model.problem import BoolArray, IntArray, Problem
from mprp_gis.solvers.search.rules import tips
from mprp_gis.solvers.search.rules.growth import supply
from mprp_gis.solvers.search.state.links import site_of
from mprp_gis.solvers.search.state.records import NONE, SITE, Place, Route
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Table
from mprp_gis.support.compiling import inlined, kernel

_SPARE_VISITS = 3


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether sites may be shared."""
    return problem.split


def taken_whole(problem: Problem, numbers: IntArray) -> BoolArray:
    """Mark the sites that are not shared.

    A required site that grows must be empty after its last visit, whenever that is. One visit that
    takes all keeps this true as times shift, so it is shared only if no vehicle can do that.
    """
    if not problem.split:
        return np.ones(len(numbers), np.bool_)
    fits = np.zeros(len(numbers), np.bool_)
    for truck in set(problem.vehicles) if problem.growing else ():
        arrival = truck.shift[0] + problem.duration(truck.start, numbers)
        least = problem.supply(numbers, arrival)
        within = (problem.carried(numbers, least) <= truck.capacities).all(axis=1)
        fits |= within & (least <= min(truck.capacity, truck.max_load))
    grows = problem.growth(numbers) > 0
    empty: BoolArray = problem.quantity[numbers] == 0
    whole = (problem.required[numbers] & grows & fits) | empty
    site = problem.site_of[numbers]
    return ~np.isin(site, site[~whole])


def visits_needed(problem: Problem, sites: Table[Place]) -> IntArray:
    """Return how many visits each site may get."""
    loads = tips.loads_in(problem, sites["number"], sites["quantity"])
    loads = np.minimum(np.ceil(loads), tips.most_trips(problem)).astype(np.int64)
    return np.where(sites["whole"], problem.days, loads + _SPARE_VISITS)


@inlined
def _taken_by(s: Search, site: int, time: float, but: int) -> float:
    taken = 0.0
    for v in range(s.sites[site].first, s.sites[site].end):
        visit = s.visits[v]
        if v != but and visit.route != NONE and (not s.uses.growth or visit.time <= time):
            taken += visit.amount
    return taken


@inlined
def available(s: Search, at: int, time: float, but: int) -> float:
    """Return what a visit can take at a place and time, and leave every other visit its amount."""
    site = s.places[at].site
    left = supply(s.places[at], time) - _taken_by(s, site, time, but)
    if s.uses.growth:
        for v in range(s.sites[site].first, s.sites[site].end):
            later = s.visits[v]
            if v != but and later.route != NONE and later.time > time:
                grown = supply(s.places[later.place], later.time)
                left = min(left, grown - _taken_by(s, site, later.time, but))
    return max(left, 0.0)


@inlined
def supply_left(s: Search, at: int, time: float, _: float) -> float:
    """Return what the other visits leave for a new one."""
    return available(s, at, time, NONE)


@kernel
def is_done(s: Search, site: int) -> bool:
    """Tell whether the last visit of a served site leaves nothing."""
    if s.places[site].whole:
        return True
    grown = taken = 0.0
    for v in range(s.sites[site].first, s.sites[site].end):
        visit = s.visits[v]
        if visit.route != NONE:
            grown = max(grown, supply(s.places[visit.place], visit.time))
            taken += visit.amount
    return grown - taken <= s.facts.tolerance


@inlined
def _calls_in_trip(s: Search, site: int, trip: int) -> int:
    calls = 0
    for v in range(s.sites[site].first, s.sites[site].end):
        calls += s.visits[v].route != NONE and s.visits[v].trip == trip
    return calls


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Forbid a second call in one trip."""
    site = s.insertion.site
    is_trip_of_its_own = detour.then != NONE and detour.left.kind != SITE
    if s.places[site].whole or is_trip_of_its_own:
        return 0.0
    return math.inf if _calls_in_trip(s, site, detour.right.trip) else 0.0


@inlined
def insertion_score(s: Search, route: Route, amount: float, cost: float, score: float) -> float:
    """Charge for the part of a required site that is left, which takes another detour and room."""
    insertion, place = s.insertion, s.places[s.insertion.site]
    if not place.required or place.whole or amount >= insertion.left - s.facts.tolerance:
        return score
    detour = s.tuning.split_penalty * s.facts.hop * s.thread.noise
    share = (insertion.left - amount) / route.capacity
    return insertion.worth - cost - detour - share * place.round_trip


@inlined
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Find a call that is repeated within its trip."""
    v = s.visits[route.start].next
    while fault == NONE and v != route.end:
        visit = s.visits[v]
        if visit.kind == SITE and _calls_in_trip(s, site_of(s, visit), visit.trip) > 1:
            return v
        v = visit.next
    return fault
