"""The routes of some equal vehicles, as flows of vehicles, load and time along legs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mprp_gis.model.linear import LinearProgram, Sum, total
from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.model.schedule import Order

DEPOT = -1  # the start as a leg's origin, and the end as its destination
INSTANT = 1e-4  # a share of the day so small that a loop of such legs could hide in the tolerances


class Units(NamedTuple):
    """The scales that bring times and loads near 1, since HiGHS has absolute tolerances."""

    dawn: float
    day: float
    load: float

    def moment(self, time: float) -> float:
        """Return a time as a share of the day. No plan gains from going on past its end."""
        return min((time - self.dawn) / self.day, 1.0)


class Leg(NamedTuple):
    """A leg's variables. `load` and `time`, when service began at its origin, are 0 if undriven."""

    driven: int
    load: int
    time: int
    gap: float
    length: float


class Network:
    """Adds routes that share no site to a programme, one for each of `vehicles` at most."""

    def __init__(
        self, program: LinearProgram, problem: Problem, vehicles: Sequence[int], units: Units
    ) -> None:
        self.vehicles = vehicles
        self.profit: Sum = {}
        self.amount: dict[int, int] = {}
        self._program, self._problem, self._units = program, problem, units
        self._truck = problem.vehicles[vehicles[0]]
        self._capacity = min(self._truck.capacity, self._truck.max_load) / units.load
        self._leaving: dict[int, dict[int, Leg]] = defaultdict(dict)
        self._entering: dict[int, dict[int, Leg]] = defaultdict(dict)
        sites = problem.sites.tolist()
        self._least = {DEPOT: 0.0} | {site: self._least_taken(site) for site in sites}
        for origin in (DEPOT, *sites):
            for destination in (DEPOT, *sites):
                if origin != destination:
                    self._add_leg(origin, destination)
        for site in sites:
            self._add_visit(site)
        self._add_limits()
        self._forbid_instant_loops()

    def visited(self, site: int) -> Sum:
        """Return 1 if the site is visited; at the depot, the number of routes."""
        return {leg.driven: 1.0 for leg in self._leaving[site].values()}

    def time(self, site: int) -> Sum:
        """Return when service begins, or 0 without a visit."""
        return {leg.time: 1.0 for leg in self._leaving[site].values()}

    def supply(self, site: int) -> Sum:
        """Return what the site would hold at the visit if untouched, or 0 without a visit."""
        problem, units = self._problem, self._units
        rate = float(problem.growth(site)) * units.day / units.load
        first = float(problem.supply(site, problem.opens[site])) / units.load
        at_dawn = first - rate * units.moment(problem.opens[site])
        return total((at_dawn, self.visited(site)), (rate, self.time(site)))

    def choices(self, routes: Sequence[Sequence[int]]) -> Sum:
        """Return the value of each leg's binary when these routes are driven."""
        driven = {pair for route in routes for pair in pairwise((DEPOT, *route, DEPOT))}
        return {leg.driven: float(pair in driven) for pair, leg in self._legs()}

    def orders(self, values: FloatArray) -> Iterator[Order]:
        """Follow the driven legs from the depot."""
        driven = [(pair, leg) for pair, leg in self._legs() if values[leg.driven] > 0.5]
        onward = {origin: (to, values[leg.time]) for (origin, to), leg in driven}
        firsts = [to for (origin, to), _ in driven if origin == DEPOT]
        for vehicle, site in zip(self.vehicles, firsts, strict=False):
            places, times = [], []
            while site != DEPOT:
                places.append(site)
                site, time = onward[site]
                times.append(self._units.dawn + time * self._units.day)
            yield Order(vehicle, places, times=times)

    def _legs(self) -> Iterator[tuple[tuple[int, int], Leg]]:
        for origin, legs in self._leaving.items():
            for destination, leg in legs.items():
                yield (origin, destination), leg

    def _least_taken(self, site: int) -> float:
        problem = self._problem
        first = float(problem.supply(site, problem.opens[site]))
        return 0.0 if problem.split else first / self._units.load

    def _window(self, site: int) -> tuple[float, float]:
        opens, closes = self._truck.shift
        if site != DEPOT:
            opens = max(opens, self._problem.opens[site])
            closes = min(closes, self._problem.closes[site])
        return self._units.moment(opens), self._units.moment(closes)

    def _add_leg(self, origin: int, destination: int) -> None:
        problem, program, truck = self._problem, self._program, self._truck
        here = truck.start if origin == DEPOT else origin
        there = truck.end if destination == DEPOT else destination
        length = float(problem.distance(here, there))
        paid = float(problem.duration(here, there)) + (origin != DEPOT) * problem.service[here]
        gap = paid / self._units.day
        opens, closes = self._window(origin)
        closes = min(closes, self._window(destination)[1] - gap)
        room = 0.0 if origin == DEPOT else self._capacity - self._least[destination]
        if opens > closes + 1e-10 or self._least[origin] > room + 1e-10:
            return
        driven = program.variable(0, 1, integer=True)
        leg = Leg(driven, program.variable(), program.variable(), gap, length)
        for variable, low, high in (leg.time, opens, closes), (leg.load, self._least[origin], room):
            program.constrain({variable: 1, driven: -low}, low=0)
            program.constrain({variable: 1, driven: -max(low, high)}, high=0)
        cost = truck.cost_per_distance * length + truck.cost_per_time * paid
        self.profit[driven] = -cost - (origin == DEPOT) * truck.fixed_cost
        self._leaving[origin][destination] = self._entering[destination][origin] = leg

    def _add_visit(self, site: int) -> None:
        program = self._program
        entering, leaving = self._entering[site].values(), self._leaving[site].values()
        amount = self.amount[site] = program.variable()
        self.profit[amount] = self._problem.price[site] * self._units.load
        program.constrain(self.visited(site), high=1)
        program.constrain(self.visited(site) | {leg.driven: -1 for leg in entering}, low=0, high=0)
        loads = {leg.load: 1.0 for leg in leaving} | {leg.load: -1.0 for leg in entering}
        program.constrain(loads | {amount: -1}, low=0, high=0)
        arrival = {leg.time: 1.0 for leg in entering} | {leg.driven: leg.gap for leg in entering}
        program.constrain(total((1, self.time(site)), (-1, arrival)), low=0)
        left = self.supply(site) | {amount: -1}
        program.constrain(left, low=0, high=np.inf if self._problem.split else 0)

    def _add_limits(self) -> None:
        """Limit the number of routes, and the day of a vehicle that has a network to itself."""
        legs = [leg for _, leg in self._legs()]
        program, truck = self._program, self._truck
        program.constrain(self.visited(DEPOT), high=len(self.vehicles))
        program.constrain({leg.driven: 1 for leg in legs}, high=truck.max_stops + 1)
        if truck.max_distance < np.inf:
            program.constrain({leg.driven: leg.length / truck.max_distance for leg in legs}, high=1)

    def _forbid_instant_loops(self) -> None:
        """Time rules out loops away from the depot, except among sites that lie together."""
        count = len(self.amount)
        position: dict[int, int] = defaultdict(lambda: self._program.variable(1, count))
        for (origin, to), leg in self._legs():
            if leg.gap < INSTANT and DEPOT not in (origin, to):
                terms = {position[origin]: 1.0, position[to]: -1.0, leg.driven: count}
                self._program.constrain(terms, high=count - 1)
