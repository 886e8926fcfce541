"""The MPRP solver that the paper takes as given. The construction is our own.

Vehicles are filled in turn. Each tries a tour in every well-separated group of sites, lets the
most promising tours pick up from all the sites that are left, and keeps the best.
"""

from collections import defaultdict

import numpy as np

from mprp_gis.model.problem import BoolArray, IntArray
from mprp_gis.solvers.paper.groups import separated_groups
from mprp_gis.solvers.paper.orienteering import Extension, Stock, extend
from mprp_gis.solvers.paper.tours import Tour, openings, taken_by

PROMISING = 4
NO_GAIN = (0, 0.0)


def solve_base(tours: list[Tour], load_weight: float) -> None:
    """Add whole sites to the tours, required ones first."""
    problem, copies = tours[0].problem, tours[0].copies
    emptied = problem.required[:, None] | (not problem.split)
    stock = Stock(copies.holds, np.where(emptied, copies.bulk, copies.holds))
    _fill(tours, _unvisited(tours) & problem.required, stock, load_weight)
    if problem.split and not problem.growing:
        for site in np.unique(problem.site_of[_unvisited(tours) & problem.required]).tolist():
            _spread(tours, site)
    _fill(tours, _unvisited(tours) & ~problem.required, stock, load_weight)


def top_up(tours: list[Tour], load_weight: float) -> None:
    """Fill spare room with parts of what is left: re-assignment with no second vehicle, z = 0.

    Without this step, a site that holds more than a vehicle might never be touched.
    """
    problem, copies = tours[0].problem, tours[0].copies
    left = copies.left(taken_by(tours, copies))
    _fill(
        tours, ~problem.required & left.any(axis=1), Stock(left, left, divisible=True), load_weight
    )


def _unvisited(tours: list[Tour]) -> BoolArray:
    problem = tours[0].problem
    free = np.zeros(problem.size, np.bool_)
    free[problem.sites] = True
    free[[site for tour in tours for site in tour.places_served]] = False
    return free


def _fill(tours: list[Tour], free: BoolArray, stock: Stock, load_weight: float) -> None:
    """Give each vehicle its turn: those already out first, and then the largest."""
    seeds, unprofitable = _Seeds(np.flatnonzero(free), load_weight), set()
    for tour in sorted(tours, key=lambda tour: (not tour.visits, -tour.room)):
        if not free.any() or (not tour.visits and tour.kind in unprofitable):
            continue
        starts = [Extension(NO_GAIN, tour)] if tour.visits else seeds.best(tour, free, stock)
        longer = [extend(start, np.flatnonzero(free), stock, load_weight) for start in starts]
        best = max(filter(None, starts + longer), key=lambda it: it.gain, default=None)
        if best is None or best.gain <= NO_GAIN:
            if not tour.visits:
                unprofitable.add(tour.kind)
            continue
        tours[tour.vehicle] = best.tour
        added = np.setdiff1d(best.tour.places_served, tour.places_served).astype(np.int64)
        seeds.forget(added)
        if stock.divisible:
            left = tour.copies.left(taken_by(tours, tour.copies))
            stock = Stock(left, left, divisible=True)
        free[added] = stock.divisible & stock.gives[added].any(axis=1)


class _Seeds:
    """The tour of each kind of vehicle in each group, kept until one of its sites is taken."""

    def __init__(self, sites: IntArray, load_weight: float) -> None:
        self._sites, self._load_weight = sites, load_weight
        self._groups: dict[int, list[IntArray]] = {}
        self._known: dict[int, dict[int, Extension | None]] = defaultdict(dict)

    def best(self, idle: Tour, free: BoolArray, stock: Stock) -> list[Extension]:
        """Return the most promising tours for a vehicle that has none yet."""
        depot, known = idle.truck.start, self._known[idle.kind]
        if depot not in self._groups:
            self._groups[depot] = separated_groups(idle.problem, depot, self._sites)
        for number, group in enumerate(self._groups[depot]):
            if number not in known:
                start = Extension(NO_GAIN, idle)
                known[number] = extend(start, group[free[group]], stock, self._load_weight)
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
        trial[way.tour.vehicle] = way.taken(amount)
        left -= amount
    if left <= 0:
        tours[:] = trial
