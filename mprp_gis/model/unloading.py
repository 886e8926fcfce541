"""Put calls at tips into a round that lists only its sites."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.model.timing import Order, timeline
from mprp_gis.model.vehicle import Vehicle

_SLACK = 1e-6
_BREAK_TRIALS = 5

# The best way found to have unloaded after some number of sites: how many times it misses, what it
# costs, when it reaches the next site, and where its last trip began and ended.
_WAY = np.dtype([("missed", float), ("cost", float), ("time", float), ("first", int), ("tip", int)])


def with_tips(
    problem: Problem, order: Order, amounts: Sequence[float], shares: Sequence[float]
) -> list[int]:
    """Return an order's sites with the cheapest calls at tips that keep its times.

    Where an amount is NaN, the truck takes its share of what the site holds.
    """
    truck = problem.vehicles[order.vehicle]
    rest, tried = truck.rest, []
    moments = np.linspace(rest.earliest, rest.latest, _BREAK_TRIALS).tolist() if rest else []
    for hurried, break_at in product((False, True), (np.inf, *moments)):
        places = _Cutter(problem, truck, break_at, hurried).cut(order.places, amounts, shares)
        tried.append((timeline(problem, Order(order.vehicle, places)).lateness, places))
        if not tried[-1][0]:
            break
    return min(tried)[1]


@dataclass(frozen=True)
class _Cutter:
    """Cuts a round into trips: the cheapest or, when `hurried`, the quickest.

    Its clock stands still during the break, which it takes to start at `break_at`.
    """

    problem: Problem
    truck: Vehicle
    break_at: float
    hurried: bool

    def cut(
        self, sites: Sequence[int], amounts: Sequence[float], shares: Sequence[float]
    ) -> list[int]:
        """Find a shortest path over the cuts, which counts missed times first and then cost."""
        problem, truck = self.problem, self.truck
        path, given, share = np.array([*sites, truck.end]), np.array(amounts), np.array(shares)
        best = np.zeros(len(path), _WAY)
        best["missed"][1:] = np.inf
        best["time"][0] = truck.shift[0] + problem.duration(truck.start, path[0])
        for first in range(len(sites)):
            times = self._times(path[first:-1], best["time"][first])
            held = problem.supply(path[first:-1], times) * share[first:]
            taken = np.where(np.isnan(given[first:]), held, given[first:])
            left = _left_behind(problem, truck, path[first:-1], taken)
            ways = self._trips(path[first : first + len(left) + 1], times[: len(left)])
            ways["first"] = first
            ways["missed"] += best["missed"][first]
            ways["cost"] += best["cost"][first] + left[:, None]
            if self.hurried:
                ways["cost"] = ways["time"]
            cuts = slice(first + 1, first + 1 + len(left))
            best[cuts] = np.sort(np.column_stack([best[cuts], ways]))[:, 0]
        places, cut = list(sites), len(sites)
        while cut:
            places.insert(cut, int(best["tip"][cut]))
            cut = int(best["first"][cut])
        return places

    def _clock(self, times: ArrayLike) -> FloatArray:
        rest = self.truck.rest.duration if self.truck.rest else 0.0
        return np.asarray(times - np.clip(np.subtract(times, self.break_at), 0, rest))

    def _times(self, sites: IntArray, arrival: float) -> FloatArray:
        """Return the earliest start at each site, for a truck that drives on without unloading."""
        problem = self.problem
        gaps = problem.service[sites[:-1]] + problem.duration(sites[:-1], sites[1:])
        elapsed = np.append(0.0, gaps.cumsum())
        waits = np.maximum(self._clock(problem.opens[sites]) - elapsed, arrival)
        return np.asarray(np.maximum.accumulate(waits) + elapsed)

    def _trips(self, path: IntArray, times: FloatArray) -> NDArray[Any]:
        """Try each tip (a column) after each site (a row) on the way to the path's next place."""
        problem, truck, clock = self.problem, self.truck, self._clock
        site, following, tip = path[:-1, None], path[1:, None], np.array(problem.tips)
        there = problem.duration(site, tip)
        onward = problem.service[tip] + problem.duration(tip, following)
        arrives = times[:, None] + problem.service[site] + there
        unloads = np.maximum(arrives, clock(problem.opens[tip]))
        via = problem.distance(site, tip) + problem.distance(tip, following)
        ways = np.zeros(there.shape, _WAY)
        ways["tip"], ways["time"] = tip, unloads + onward
        ways["cost"] = truck.cost_per_distance * (via - problem.distance(site, following))
        ways["cost"] += truck.cost_per_time * (there + onward - problem.duration(site, following))
        ways["missed"] = (times[:, None] > clock(problem.closes[site]) + _SLACK).cumsum(axis=0)
        ways["missed"] += unloads > clock(problem.closes[tip]) + _SLACK
        ways["missed"] += ways["time"] > clock(truck.shift[1]) + _SLACK
        return ways


def _left_behind(
    problem: Problem, truck: Vehicle, sites: IntArray, amounts: FloatArray
) -> FloatArray:
    """For each length that a trip through these sites can have, the worth that does not fit."""
    whole = problem.required[sites] | (not problem.split)
    possible = (amounts * whole).cumsum() <= truck.capacity + _SLACK * len(sites)
    if problem.split:
        is_new = np.zeros(len(sites), np.bool_)
        is_new[np.unique(sites, return_index=True)[1]] = True
        possible &= np.logical_and.accumulate(is_new)
    length = max(int(possible.sum()), 1)
    excess: FloatArray = (amounts[:length].cumsum() - truck.capacity).clip(0)
    return excess * float(problem.price[sites[:length]].mean())
