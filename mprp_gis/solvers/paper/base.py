"""The MPRP solver that the paper takes as given. The construction is our own.

Vehicles are filled in turn. Each tries a tour in every well-separated group of sites, lets the
most promising tours pick up from all the sites that are left, and keeps the best.
"""

from collections import defaultdict

import numpy as np

from mprp_gis.model.problem import BoolArray, IntArray
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.paper.groups import separated_groups
from mprp_gis.solvers.paper.orienteering import Extension, Offer, extend
from mprp_gis.solvers.paper.tours import Tour, Visit, openings, taken_by

PROMISING = 4
NO_GAIN = (0, 0.0)


def solve_base(tours: list[Tour], thrift: float) -> None:
    """Add whole sites to the tours, required ones first."""
    problem, copies = tours[0].problem, tours[0].copies
    emptied = problem.required[:, None] | (not problem.split)
    offer = Offer(copies.holds, np.where(emptied, copies.bulk, copies.holds))
    _fill(tours, _unvisited(tours) & problem.required, offer, thrift)
    if problem.split and not problem.growing:
        for site in np.flatnonzero(_unvisited(tours) & problem.required).tolist():
            _spread(tours, site)
    _fill(tours, _unvisited(tours) & ~problem.required, offer, thrift)


def top_up(tours: list[Tour], thrift: float) -> None:
    """Fill spare room with parts of what is left: re-assignment with no second vehicle, z = 0.

    Without this step, a site that holds more than a vehicle might never be touched.
    """
    problem, copies = tours[0].problem, tours[0].copies
    left = copies.left(taken_by(tours, copies))
    _fill(tours, ~problem.required & left.any(axis=1), Offer(left, left, divisible=True), thrift)


def _unvisited(tours: list[Tour]) -> BoolArray:
    problem = tours[0].problem
    free = np.zeros(problem.size, np.bool_)
    free[problem.sites] = True
    free[[site for tour in tours for site in tour.sites]] = False
    return free


def _fill(tours: list[Tour], free: BoolArray, offer: Offer, thrift: float) -> None:
    """Give each vehicle its turn: those already out first, and then the largest."""
    seeds, hopeless = _Seeds(np.flatnonzero(free), thrift), set()
    for tour in sorted(tours, key=lambda tour: (not tour.visits, -tour.room)):
        if not free.any() or (not tour.visits and tour.truck in hopeless):
            continue
        starts = [Extension(NO_GAIN, tour)] if tour.visits else seeds.best(tour, free, offer)
        longer = [extend(start, np.flatnonzero(free), offer, thrift) for start in starts]
        best = max(filter(None, starts + longer), key=lambda it: it.gain, default=None)
        if best is None or best.gain <= NO_GAIN:
            if not tour.visits:
                hopeless.add(tour.truck)
            continue
        tours[tour.vehicle] = best.tour
        added = np.setdiff1d(best.tour.sites, tour.sites).astype(np.int64)
        seeds.forget(added)
        if offer.divisible:
            left = tour.copies.left(taken_by(tours, tour.copies))
            offer = Offer(left, left, divisible=True)
        free[added] = offer.divisible & offer.gives[added].any(axis=1)


class _Seeds:
    """The tour of each kind of vehicle in each group, kept until one of its sites is taken."""

    def __init__(self, sites: IntArray, thrift: float) -> None:
        self._sites, self._thrift = sites, thrift
        self._groups: dict[int, list[IntArray]] = {}
        self._known: dict[Vehicle, dict[int, Extension | None]] = defaultdict(dict)

    def best(self, idle: Tour, free: BoolArray, offer: Offer) -> list[Extension]:
        """Return the most promising tours for a vehicle that has none yet."""
        depot, known = idle.truck.start, self._known[idle.truck]
        if depot not in self._groups:
            self._groups[depot] = separated_groups(idle.problem, depot, self._sites)
        for number, group in enumerate(self._groups[depot]):
            if number not in known:
                start = Extension(NO_GAIN, idle)
                known[number] = extend(start, group[free[group]], offer, self._thrift)
        ranked = sorted(filter(None, known.values()), key=lambda it: it.gain, reverse=True)
        return [
            Extension(gain, Tour(idle.problem, idle.copies, idle.vehicle, tour.visits))
            for gain, tour in ranked[:PROMISING]
        ]

    def forget(self, sites: IntArray) -> None:
        """Drop the tours that counted on these sites."""
        gone = set(sites.tolist())
        for known in self._known.values():
            for number, seed in list(known.items()):
                if seed and not gone.isdisjoint(seed.tour.sites):
                    del known[number]


def _spread(tours: list[Tour], site: int) -> None:
    """Empty a required site that fits no one vehicle with several, or else leave it alone."""
    trial, left = list(tours), float(tours[0].problem.quantity[site])
    while left > 0 and (ways := openings(trial, site)):
        way = min(ways, key=lambda way: way.cost / min(way.tour.room, left))
        amount = min(way.tour.room, left)
        trial[way.tour.vehicle] = way.tour.inserted(way.position, Visit(site, way.copy, amount))
        left -= amount
    if left <= 0:
        tours[:] = trial
