"""What it would take to add one more site to a plan whose other stops stay in their order.

Breaks and growing supply are judged leniently. So a way that is called too dear, too full or too
late really is, while one that passes every test here may still break a rule.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem
from mprp_gis.model.solution import Route, Solution
from mprp_gis.model.timing import Order, without_break
from mprp_gis.model.vehicle import Vehicle

_SLACK = 1e-7
_TRIALS = 1_000_000  # Beyond so many pairs of a site and a leg, only nearby legs are tried.
_FEWEST_LEGS = 8

_LEG = np.dtype(
    [("origin", int), ("destination", int)]
    + [(name, float) for name in ("free_at", "due_by", "spare_time", "spare_distance", "room")]
    + [("per_distance", float), ("per_time", float), ("may_stop", bool)]
)


class Ways(NamedTuple):
    """Ways of fetching sites: a row for each site and a column for each way."""

    cost: FloatArray
    time: FloatArray
    room: FloatArray
    in_time: BoolArray
    in_limits: BoolArray


def alone(problem: Problem, truck: Vehicle, sites: IntArray) -> Ways:
    """Send a truck out for one site only. There is a column for each tip, or one without tips."""
    site = sites[:, None]
    time = np.maximum(truck.shift[0] + problem.duration(truck.start, site), problem.opens[site])
    in_time = time <= problem.closes[site] + _SLACK
    distance = problem.distance(truck.start, site)
    paid = problem.duration(truck.start, site) + problem.service[site]
    here, free_at = site, time + problem.service[site]
    if problem.tips:
        # A truck that finds nothing has no need of a tip, and goes straight home.
        loaded = problem.quantity[site] > 0
        here = np.where(loaded, np.array([problem.tips]), truck.end)
        drive, stay = problem.duration(site, here), problem.service[here]
        unloads_at = np.maximum(free_at + drive, problem.opens[here])
        in_time = in_time & (unloads_at <= problem.closes[here] + _SLACK)
        distance = distance + problem.distance(site, here)
        paid, free_at = paid + drive + stay, unloads_at + stay
    drive = problem.duration(here, truck.end)
    distance = distance + problem.distance(here, truck.end)
    cost = truck.cost_per_distance * distance + truck.cost_per_time * (paid + drive)
    return Ways(
        cost=cost + truck.fixed_cost,
        time=np.broadcast_to(time, cost.shape),
        room=np.full(cost.shape, min(truck.capacity, truck.max_load)),
        in_time=in_time & (free_at + drive <= truck.shift[1] + _SLACK),
        in_limits=distance <= truck.max_distance + _SLACK,
    )


def ways_into(problem: Problem, solution: Solution, sites: IntArray) -> Iterator[Ways]:
    """Yield the detours from the plan's rounds, and then the trips of each kind of idle truck."""
    if solution.routes:
        legs = np.concatenate([_legs(problem, route) for route in solution.routes])
        for column in np.array_split(_nearby(problem, legs, sites), _FEWEST_LEGS, axis=1):
            yield _detours(problem, legs[column], sites[:, None])
    for truck in idle_kinds(problem, solution):
        yield alone(problem, truck, sites)


def idle_kinds(problem: Problem, solution: Solution) -> set[Vehicle]:
    """Return one of each kind of truck that stays at home."""
    used = {route.vehicle for route in solution.routes}
    return {truck for number, truck in enumerate(problem.vehicles) if number not in used}


def _legs(problem: Problem, route: Route) -> NDArray[np.void]:
    truck = problem.vehicles[route.vehicle]
    calls = [stop for stop in route.stops if stop.kind != "break"]
    day = without_break(problem, Order(route.vehicle, [stop.place for stop in calls]))
    rest = truck.rest.duration if truck.rest and len(calls) < len(route.stops) else 0.0
    loads = np.bincount(day.trips, [0.0, *(stop.quantity for stop in calls), 0.0])
    legs = np.zeros(len(day.places) - 1, _LEG)
    legs["origin"], legs["destination"] = day.places[:-1], day.places[1:]
    legs["free_at"] = day.earliest[:-1] + problem.service[day.places[:-1]]
    legs["due_by"] = day.latest[1:]
    legs["spare_time"] = truck.shift[1] - truck.shift[0] - route.paid_time - rest
    legs["spare_distance"] = truck.max_distance - route.distance
    legs["room"] = (truck.capacity - loads[day.trips[1:]]).clip(max=truck.max_load - route.quantity)
    legs["per_distance"], legs["per_time"] = truck.cost_per_distance, truck.cost_per_time
    legs["may_stop"] = day.is_site.sum() < truck.max_stops
    # Nothing can be collected between the last tip and home.
    return legs[:-1] if problem.tips else legs


def _nearby(problem: Problem, legs: NDArray[np.void], sites: IntArray) -> IntArray:
    count = max(_TRIALS // max(len(sites), 1), _FEWEST_LEGS)
    if len(legs) <= count or problem.coordinates is None:
        return np.arange(len(legs))[None, :]
    from scipy.spatial import KDTree

    middles = (problem.coordinates[legs["origin"]] + problem.coordinates[legs["destination"]]) / 2
    return np.asarray(KDTree(middles).query(problem.coordinates[sites], count)[1])


def _detours(problem: Problem, legs: NDArray[np.void], site: IntArray) -> Ways:
    origin, destination = legs["origin"], legs["destination"]
    distance = problem.distance(origin, site) + problem.distance(site, destination)
    distance -= problem.distance(origin, destination)
    there = problem.duration(origin, site)
    onward = problem.service[site] + problem.duration(site, destination)
    delay = there + onward - problem.duration(origin, destination)
    time = np.maximum(legs["free_at"] + there, problem.opens[site])
    last_chance = np.minimum(problem.closes[site], legs["due_by"] - onward)
    return Ways(
        cost=legs["per_distance"] * distance + legs["per_time"] * delay,
        time=time,
        room=np.broadcast_to(legs["room"], time.shape),
        in_time=(time <= last_chance + _SLACK) & (delay <= legs["spare_time"] + _SLACK),
        in_limits=legs["may_stop"] & (distance <= legs["spare_distance"] + _SLACK),
    )
