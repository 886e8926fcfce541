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
    """Adds routes that share no site to a programme, one for each of `vehicles` at most.

    Legs join places. What it says of a site is the sum over that site's places.
    """

    def __init__(
        self, program: LinearProgram, problem: Problem, vehicles: Sequence[int], units: Units
    ) -> None:
        self.vehicles = vehicles
        self.profit: Sum = {}
        self._amount: dict[int, int] = {}
        self._program, self._problem, self._units = program, problem, units
        self._truck = problem.vehicles[vehicles[0]]
        self._capacity = min(self._truck.capacity, self._truck.max_load) / units.load
        self._leaving: dict[int, dict[int, Leg]] = defaultdict(dict)
        self._entering: dict[int, dict[int, Leg]] = defaultdict(dict)
        places = problem.sites[problem.may_serve(vehicles[0], problem.sites)].tolist()
        self._least = {DEPOT: 0.0} | {place: self._least_taken(place) for place in places}
        for origin in (DEPOT, *places):
            for destination in (DEPOT, *places):
                if destination not in self._places_of(origin):
                    self._add_leg(origin, destination)
        for place in places:
            self._add_visit(place)
        for site in problem.distinct_sites.tolist():
            program.constrain(self.visited(site), high=1)
        for measure in range(problem.loads.shape[1]):
            self._add_measure(measure)
        self._add_limits()
        self._forbid_instant_loops()
        if problem.pay_waiting:
            self.profit = total((1, self.profit), (-self._truck.cost_per_time, self.duration))

    @property
    def distance(self) -> Sum:
        """The length of all routes."""
        return {leg.driven: leg.length for _, leg in self._legs()}

    @property
    def duration(self) -> Sum:
        """The time from leaving to coming home, of all routes."""
        arrivals, departures = self._arrival(DEPOT), self._time(DEPOT)
        return total((self._units.day, arrivals), (-self._units.day, departures))

    def visited(self, site: int) -> Sum:
        """Return 1 if the site is visited; at the depot, the number of routes."""
        return total(*((1, self._called_at(place)) for place in self._places_of(site)))

    def taken(self, site: int) -> Sum:
        """Return what is taken from the site."""
        return {self._amount[p]: 1.0 for p in self._places_of(site) if p in self._amount}

    def supply(self, site: int) -> Sum:
        """Return what the site would hold at the visit if untouched, or 0 without a visit."""
        return total(*((1, self._supply(place)) for place in self._places_of(site)))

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

    def _places_of(self, place: int) -> tuple[int, ...]:
        return (DEPOT,) if place == DEPOT else self._problem.places_of(place)

    def _called_at(self, place: int) -> Sum:
        return {leg.driven: 1.0 for leg in self._leaving[place].values()}

    def _arrival(self, place: int) -> Sum:
        legs = self._entering[place].values()
        return {leg.time: 1.0 for leg in legs} | {leg.driven: leg.gap for leg in legs}

    def _time(self, place: int) -> Sum:
        """Return when service begins, or 0 without a visit."""
        return {leg.time: 1.0 for leg in self._leaving[place].values()}

    def _supply(self, place: int) -> Sum:
        problem, units = self._problem, self._units
        rate = float(problem.growth(place)) * units.day / units.load
        first = float(problem.supply(place, problem.opens[place])) / units.load
        at_dawn = first - rate * units.moment(problem.opens[place])
        return total((at_dawn, self._called_at(place)), (rate, self._time(place)))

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
        cost = truck.cost_per_distance * length + truck.cost_per_time * paid * (
            not problem.pay_waiting
        )
        self.profit[driven] = -cost - (origin == DEPOT) * truck.fixed_cost
        self._leaving[origin][destination] = self._entering[destination][origin] = leg

    def _add_visit(self, place: int) -> None:
        program = self._program
        entering, leaving = self._entering[place].values(), self._leaving[place].values()
        amount = self._amount[place] = program.variable()
        self.profit[amount] = self._problem.price[place] * self._units.load
        flow = self._called_at(place) | {leg.driven: -1 for leg in entering}
        program.constrain(flow, low=0, high=0)
        loads = {leg.load: 1.0 for leg in leaving} | {leg.load: -1.0 for leg in entering}
        program.constrain(loads | {amount: -1}, low=0, high=0)
        program.constrain(total((1, self._time(place)), (-1, self._arrival(place))), low=0)
        left = self._supply(place) | {amount: -1}
        program.constrain(left, low=0, high=np.inf if self._problem.split else 0)

    def _add_measure(self, measure: int) -> None:
        """Add one more flow, of a further measure as a share of the room for it."""
        problem, program, room = self._problem, self._program, self._truck.capacities[measure]
        if room == np.inf:
            return
        on_board = {leg.driven: program.variable() for _, leg in self._legs()}
        for driven, load in on_board.items():
            program.constrain({load: 1, driven: -float(room > 0)}, high=0)
        for place, amount in self._amount.items():
            carried = problem.carried(place, [0.0, self._units.load])[:, measure] / (room or 1.0)
            added = total((carried[0], self._called_at(place)), (np.ptp(carried), {amount: 1.0}))
            leaving = {on_board[leg.driven]: 1.0 for leg in self._leaving[place].values()}
            entering = {on_board[leg.driven]: 1.0 for leg in self._entering[place].values()}
            program.constrain(total((1, leaving), (-1, entering), (-1, added)), low=0, high=0)

    def _add_limits(self) -> None:
        """Limit the number of routes, and the day of a vehicle that has a network to itself."""
        legs = [leg for _, leg in self._legs()]
        program, truck = self._program, self._truck
        program.constrain(self.visited(DEPOT), high=len(self.vehicles))
        program.constrain({leg.driven: 1 for leg in legs}, high=truck.max_stops + 1)
        if truck.max_distance < np.inf:
            program.constrain(total((1 / truck.max_distance, self.distance)), high=1)
        if truck.max_duration < np.inf:
            program.constrain(total((1 / truck.max_duration, self.duration)), high=1)

    def _forbid_instant_loops(self) -> None:
        """Time rules out loops away from the depot, except among sites that lie together."""
        count = len(self._amount)
        position: dict[int, int] = defaultdict(lambda: self._program.variable(1, count))
        for (origin, to), leg in self._legs():
            if leg.gap < INSTANT and DEPOT not in (origin, to):
                terms = {position[origin]: 1.0, position[to]: -1.0, leg.driven: count}
                self._program.constrain(terms, high=count - 1)
