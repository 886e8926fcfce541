"""The whole problem as a mixed-integer programme.

Routes, times and quantities are all variables. Nothing is assumed about what a best plan looks
like, so that the programme can check solvers that do assume something.
"""

import math
from collections import defaultdict
from itertools import combinations

import numpy as np

from mprp_gis.model.linear import LinearProgram, Sum, total
from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.model.schedule import Order, order_of
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.exact.network import DEPOT, Network, Units


def vehicle_groups(problem: Problem) -> list[list[int]]:
    """Group the vehicles that one network can hold: equal, sharing no site, with no daily limit."""
    grouped = defaultdict(list)
    for number, truck in enumerate(problem.vehicles):
        is_limited = min(truck.max_distance, truck.max_stops, truck.max_duration) < math.inf
        grouped[problem.kinds[number], number if problem.split or is_limited else -1].append(number)
    return list(grouped.values())


class Formulation:
    """A programme with two sums to maximise: the required sites `served`, and then `profit`.

    Ties are broken by three more: the `routes`, and their `duration` and `distance`.
    """

    def __init__(self, problem: Problem) -> None:
        self.program = LinearProgram()
        self.served: Sum = {}
        self.problem, self._units = problem, _units(problem)
        self._networks = [
            Network(self.program, problem, group, self._units) for group in vehicle_groups(problem)
        ]
        self.profit = total(*((1, network.profit) for network in self._networks))
        self.routes = total(*((1, network.visited(DEPOT)) for network in self._networks))
        self.duration = total(*((1, network.duration) for network in self._networks))
        self.distance = total(*((1, network.distance) for network in self._networks))
        for site in problem.distinct_sites.tolist():
            self._add_site(site)

    def choices(self, solution: Solution) -> Sum:
        """Return the values of the legs' binaries in a solution; HiGHS works out the rest."""
        routes = {route.vehicle: order_of(route).places for route in solution.routes}
        values: Sum = {}
        for network in self._networks:
            values |= network.choices([routes[v] for v in network.vehicles if v in routes])
        return values

    def orders(self, values: FloatArray) -> list[Order]:
        """Return the routes that the variables' values describe."""
        return [order for network in self._networks for order in network.orders(values)]

    def _add_site(self, site: int) -> None:
        problem, program = self.problem, self.program
        visits = total(*((1, network.visited(site)) for network in self._networks))
        if problem.required[site]:
            served = program.variable(0, 1, integer=True)
            self.served[served] = 1.0
            program.constrain(visits | {served: -1}, low=0)
        if not problem.split:
            program.constrain(visits, high=1)
            return
        places = list(problem.places_of(site))
        full = problem.quantity[places].max() / self._units.load
        taken = total(*((1, network.taken(site)) for network in self._networks))
        program.constrain(taken, high=full)
        if problem.required[site]:
            for network in self._networks:
                program.constrain(total((1, taken), (-1, network.supply(site))), low=0)
        if problem.growth(places).any() or np.ptp(problem.quantity[places]):
            self._share_growth(site, full)

    def _share_growth(self, site: int, full: float) -> None:
        """Rank the vehicles, and let each find its own amount and those of all before it."""
        program, count = self.program, len(self._networks)
        first = {
            pair: program.variable(0, 1, integer=True) for pair in combinations(range(count), 2)
        }
        for a, b, c in combinations(range(count), 3):
            program.constrain({first[a, b]: 1, first[b, c]: 1, first[a, c]: -1}, low=0, high=1)
        taken = [network.taken(site) for network in self._networks]
        found = [dict(amounts) for amounts in taken]
        for (a, b), a_first in first.items():
            before_b, before_a = program.variable(), program.variable()
            program.constrain(taken[a] | {before_b: -1, a_first: full}, high=full)
            program.constrain(taken[b] | {before_a: -1, a_first: -full}, high=0)
            found[a][before_a] = found[b][before_b] = 1.0
        for network, amounts in zip(self._networks, found, strict=True):
            excess = total((1, amounts), (-1, network.supply(site)), (full, network.visited(site)))
            program.constrain(excess, high=full)


def _units(problem: Problem) -> Units:
    """Let the day last until any route is over that waits only for openings and for growth."""
    places, sites = np.arange(problem.size), problem.sites
    starts, ends = zip(*(truck.shift for truck in problem.vehicles), strict=True)
    worth_waiting = problem.closes[sites] if problem.growing else problem.opens[sites]
    legs = problem.duration(places[:, None], places)
    longest_legs = legs.max(axis=1, where=np.isfinite(legs), initial=0.0) + problem.service
    dusk = min(max(ends), max(*starts, *worth_waiting) + longest_legs.sum())
    load = min(max(truck.capacity for truck in problem.vehicles), problem.quantity.max())
    return Units(min(starts), dusk - min(starts) or 1.0, load or 1.0)
