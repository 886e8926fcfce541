"""A vehicle's tour through copies, and what it costs to fit another copy into it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.paper.copies import Copies

# What is known of the gap between two stops. `ready` is the earliest departure, `due` the latest
# arrival, `saved` the cost of the leg that a detour replaces, and `reach` the longest detour.
GAP = np.dtype(
    [(name, np.int64) for name in ("before", "after", "vehicle")]
    + [
        (name, np.float64)
        for name in ("ready", "due", "saved", "reach", "per_distance", "per_time")
    ]
)
Gaps = NDArray[np.void]

ROUNDING_ERROR = 1e-12


class Visit(NamedTuple):
    """A call at one copy of a site, and the room that it takes in the vehicle."""

    site: int
    copy: int
    amount: float


@dataclass(frozen=True)
class Tour:
    """The visits of one vehicle, in driving order."""

    problem: Problem
    copies: Copies
    vehicle: int
    visits: tuple[Visit, ...] = ()

    @property
    def truck(self) -> Vehicle:
        """The vehicle that drives the tour."""
        return self.problem.vehicles[self.vehicle]

    @cached_property
    def sites(self) -> list[int]:
        """The sites in driving order."""
        return [visit.site for visit in self.visits]

    @cached_property
    def places_served(self) -> list[int]:
        """The places of the tour's sites, with their alternatives."""
        return [place for site in self.sites for place in self.problem.places_of(site)]

    @property
    def kind(self) -> int:
        """The same number for the tours of interchangeable vehicles."""
        return int(self.problem.kinds[self.vehicle])

    @cached_property
    def room(self) -> float:
        """The paper's Q − Q_k."""
        capacity = min(self.truck.capacity, self.truck.max_load)
        room = capacity - sum(visit.amount for visit in self.visits)
        return 0.0 if abs(room) < ROUNDING_ERROR * capacity else room

    @cached_property
    def gaps(self) -> Gaps:
        """The gaps before, between and after the visits."""
        problem, truck = self.problem, self.truck
        path = np.array([truck.start, *self.sites, truck.end])
        cells = path[1:-1], np.array([visit.copy for visit in self.visits], np.int64)
        service = np.append(0.0, problem.service[path[1:-1]])
        lengths = problem.distance(path[:-1], path[1:]) * bool(self.visits)
        drives = problem.duration(path[:-1], path[1:])
        elapsed = np.append(0.0, np.cumsum(service + drives))
        opens = np.append(truck.shift[0], self.copies.opens[cells]) - elapsed[:-1]
        closes = np.append(self.copies.closes[cells], truck.shift[1]) - elapsed[1:]
        gaps = np.empty(len(path) - 1, GAP)
        gaps["before"], gaps["after"], gaps["vehicle"] = path[:-1], path[1:], self.vehicle
        gaps["ready"] = np.maximum.accumulate(opens) + elapsed[:-1] + service
        gaps["due"] = np.minimum.accumulate(closes[::-1])[::-1] + elapsed[1:]
        gaps["per_distance"], gaps["per_time"] = truck.cost_per_distance, truck.cost_per_time
        costs = truck.cost_per_distance * lengths + truck.cost_per_time * drives
        gaps["saved"] = costs if self.visits else -truck.fixed_cost
        may_stop = len(self.visits) + 1 <= truck.max_stops
        gaps["reach"] = truck.max_distance - lengths.sum() + lengths if may_stop else -np.inf
        return gaps

    def inserted(self, position: int, visit: Visit) -> Self:
        """Return the tour with one more visit."""
        return replace(self, visits=(*self.visits[:position], visit, *self.visits[position:]))

    def without(self, position: int) -> Self:
        """Return the tour with one visit fewer."""
        return replace(self, visits=self.visits[:position] + self.visits[position + 1 :])

    def taking(self, position: int, amount: float) -> Self:
        """Return the tour with another amount at one visit. An idle call goes, if that is safe."""
        shorter = self.without(position)
        if amount == 0 and shorter.visits:
            # Without the triangle inequality, the direct leg may be the worse one.
            path = np.array([self.truck.start, *self.sites, self.truck.end])[position:][:3]
            measures = self.problem.distance, self.problem.duration
            if all(m(path[0], path[2]) <= m(path[:2], path[1:]).sum() for m in measures):
                return shorter
        return shorter.inserted(position, self.visits[position]._replace(amount=amount))


def detours(problem: Problem, copies: Copies, gaps: Gaps, sites: IntArray) -> FloatArray:
    """Return the cost of calling in each gap, at each site, at each copy: the paper's test (4).

    It is infinite where the tour would miss a window or pass a daily limit, or may not call.
    """
    gap = gaps[:, None]
    there, back = problem.duration(gap["before"], sites), problem.duration(sites, gap["after"])
    length = problem.distance(gap["before"], sites) + problem.distance(sites, gap["after"])
    onward = problem.service[sites] + back
    cost = gap["per_distance"] * length + gap["per_time"] * (there + onward) - gap["saved"]
    cost[(length > gap["reach"]) | ~problem.may_serve(gap["vehicle"], sites)] = np.inf
    first = np.maximum((gap["ready"] + there)[..., None], copies.opens[sites])
    last = np.minimum((gap["due"] - onward)[..., None], copies.closes[sites])
    return np.where(first <= last + ROUNDING_ERROR * np.abs(first), cost[..., None], np.inf)


def taken_by(tours: Sequence[Tour], copies: Copies) -> FloatArray:
    """Return how much the tours take from each copy, at any place of its site."""
    taken, site_of = np.zeros_like(copies.holds), tours[0].problem.site_of
    for tour in tours:
        for site, copy, amount in tour.visits:
            taken[site_of[site], copy] += amount
    return taken[site_of]


class Opening(NamedTuple):
    """The cheapest way for a tour to call at one copy of a given site."""

    tour: Tour
    position: int
    place: int
    copy: int
    cost: float

    def taken(self, amount: float) -> Tour:
        """Return the tour with this call."""
        return self.tour.inserted(self.position, Visit(self.place, self.copy, amount))


def openings(tours: Sequence[Tour], site: int) -> list[Opening]:
    """List the ways in which tours that have room and do not yet call at a site could do so."""
    idle = {tour.kind: tour for tour in reversed(tours) if not tour.visits}
    tours = [t for t in tours if t.visits and t.room > 0 and site not in t.places_served]
    tours += idle.values()
    if not tours:
        return []
    problem, places = tours[0].problem, tours[0].problem.places_of(site)
    gaps = np.concatenate([tour.gaps for tour in tours], dtype=GAP)
    costs = detours(problem, tours[0].copies, gaps, np.array(places))
    firsts = np.cumsum([0, *(len(tour.gaps) for tour in tours)])
    cheapest = np.minimum.reduceat(costs, firsts[:-1])
    found = []
    for k, p, copy in np.argwhere(np.isfinite(cheapest)).tolist():
        position = int(costs[firsts[k] : firsts[k + 1], p, copy].argmin())
        found.append(Opening(tours[k], position, places[p], copy, cheapest[k, p, copy]))
    return found
