"""Put calls at tips into a round that lists only its sites."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Vehicle

_SLACK = 1e-6

# The best way found to have unloaded after some number of sites: how many times it misses, what it
# costs, when it reaches the next site, and where its last trip began and ended.
_WAY = np.dtype([("missed", float), ("cost", float), ("time", float), ("first", int), ("tip", int)])


def tip_calls(
    problem: Problem,
    vehicle: int,
    places: Sequence[int],
    amounts: Sequence[float],
    shares: Sequence[float],
) -> list[tuple[int, int]]:
    """Return the best calls at tips, the last first: each the number of sites before it, and a tip.

    Where an amount is NaN, the truck takes its share of what the site holds. This is a shortest
    path over the cuts between trips, which counts missed times first and then cost.
    """
    truck, count = problem.vehicles[vehicle], len(places)
    path, given, share = np.array([*places, truck.end]), np.array(amounts), np.array(shares)
    best = np.zeros(count + 1, _WAY)
    best["missed"][1:] = np.inf
    best["time"][0] = truck.shift[0] + problem.duration(truck.start, path[0])
    for first in range(count):
        sites = path[first:-1]
        times = _times(problem, sites, best["time"][first])
        held = problem.supply(sites, times) * share[first:]
        taken = np.where(np.isnan(given[first:]), held, given[first:])
        left = _left_behind(problem, truck, sites, taken)
        ways = _trips(problem, truck, path[first : first + len(left) + 1], times[: len(left)])
        ways["first"] = first
        ways["missed"] += best["missed"][first]
        ways["cost"] += best["cost"][first] + left[:, None]
        cuts = slice(first + 1, first + 1 + len(left))
        best[cuts] = np.sort(np.column_stack([best[cuts], ways]))[:, 0]
    calls = []
    while count:
        calls.append((count, int(best["tip"][count])))
        count = int(best["first"][count])
    return calls


def _times(problem: Problem, sites: IntArray, arrival: float) -> FloatArray:
    """Return the earliest start at each site, for a truck that drives on without unloading."""
    gaps = problem.service[sites[:-1]] + problem.duration(sites[:-1], sites[1:])
    elapsed = np.append(0.0, gaps.cumsum())
    waits = np.maximum(problem.opens[sites] - elapsed, arrival)
    return np.asarray(np.maximum.accumulate(waits) + elapsed)


def _trips(problem: Problem, truck: Vehicle, path: IntArray, times: FloatArray) -> NDArray[Any]:
    """Try each tip (a column) after each site (a row) on the way to the path's next place."""
    site, following, tip = path[:-1, None], path[1:, None], np.array(problem.tips)
    there = problem.duration(site, tip)
    onward = problem.service[tip] + problem.duration(tip, following)
    unloads = np.maximum(times[:, None] + problem.service[site] + there, problem.opens[tip])
    delay = there + onward - problem.duration(site, following)
    via = problem.distance(site, tip) + problem.distance(tip, following)
    ways = np.zeros(there.shape, _WAY)
    ways["tip"], ways["time"] = tip, unloads + onward
    ways["cost"] = truck.cost_per_distance * (via - problem.distance(site, following))
    ways["cost"] += truck.cost_per_time * delay
    ways["missed"] = (times[:, None] > problem.closes[site] + _SLACK).cumsum(axis=0)
    ways["missed"] += unloads > problem.closes[tip] + _SLACK
    ways["missed"] += ways["time"] > truck.shift[1] + _SLACK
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
