"""What it would take to add one more visit to a plan whose other stops stay in their order.

Breaks, waiting and growing supply are judged leniently. So a way that is called too dear, too full
or too late really is, while one that passes every test here may still break a rule.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route, Solution
from mprp_gis.model.timing import Order, without_break

_SLACK = 1e-7
# Beyond so many pairs of a place and a leg, only nearby legs are tried. Paths take far longer to
# look up than a matrix or a straight line.
_TRIALS = 1_000_000
_PATHS_ARE_SLOWER = 10
_FEWEST_LEGS = 8

_LEG = [
    *((name, int) for name in ("origin", "destination", "vehicle", "day")),
    *((name, float) for name in ("km", "minutes", "free_at", "due_by", "paid_wait")),
    *((name, float) for name in ("spare_time", "spare_distance", "room")),
    ("per_distance", float),
    ("per_time", float),
    ("may_stop", bool),
]


class Ways(NamedTuple):
    """Ways of fetching sites: a row for each place and a column for each way.

    A way is `allowed` if its truck may serve the place, and the place is open on its day. `room`
    is the most of the site's quantity that fits, by every measure.
    """

    allowed: BoolArray
    cost: FloatArray
    time: FloatArray
    room: FloatArray
    in_time: BoolArray
    in_limits: BoolArray


def alone(problem: Problem, vehicle: int, places: IntArray, days: list[int]) -> Ways:
    """Send a truck out for one place, on any of some days. Each tip has a column of its own."""
    truck, site = problem.vehicles[vehicle], places[:, None]
    distance, busy = _measure(problem, truck.start, site)
    time = np.maximum(truck.shift[0] + busy, problem.opens[site])
    in_time = time <= problem.closes[site] + _SLACK
    here, busy, free_at = site, busy + problem.service[site], time + problem.service[site]
    if problem.tips:
        # A truck that finds nothing has no need of a tip, and goes straight home.
        here = np.where(problem.quantity[site] > 0, np.array([problem.tips]), truck.end)
        km, drive = _measure(problem, site, here)
        unloads_at = np.maximum(free_at + drive, problem.opens[here])
        in_time = in_time & (unloads_at <= problem.closes[here] + _SLACK)
        distance, busy = distance + km, busy + drive + problem.service[here]
        free_at = unloads_at + problem.service[here]
    km, drive = _measure(problem, here, truck.end)
    distance, busy = distance + km, busy + drive
    cost = truck.fixed_cost + truck.cost_per_distance * distance + truck.cost_per_time * busy
    in_time = in_time & (free_at + drive <= truck.shift[1] + _SLACK)
    is_open = problem.on_days[places][:, days].any(axis=1, keepdims=True)
    room = _room(problem, site, min(truck.capacity, truck.max_load), np.array(truck.capacities))
    return Ways(
        allowed=np.broadcast_to(is_open & problem.may_serve(vehicle, site), cost.shape),
        cost=cost,
        time=np.broadcast_to(time, cost.shape),
        room=np.broadcast_to(room, cost.shape),
        in_time=in_time & (busy <= truck.max_duration + _SLACK),
        in_limits=distance <= truck.max_distance + _SLACK,
    )


def ways_into(problem: Problem, solution: Solution, places: IntArray) -> Iterator[Ways]:
    """Yield the detours from the plan's rounds, and then the trips of each kind of idle truck."""
    if solution.routes:
        legs = np.concatenate([_legs(problem, route) for route in solution.routes])
        nearby = _nearby(problem, legs, places, legs_tried(problem, len(places)))
        for columns in np.array_split(nearby, _FEWEST_LEGS, axis=1):
            yield _detours(problem, legs[columns], places[:, None])
    for vehicle, days in idle_kinds(problem, solution).items():
        yield alone(problem, vehicle, places, days)


def legs_tried(problem: Problem, places: int) -> int:
    """Return on how many legs, at most, each of so many places is tried."""
    trials = _TRIALS if problem.paths is None else _TRIALS // _PATHS_ARE_SLOWER
    return max(trials // max(places, 1), _FEWEST_LEGS)


def idle_kinds(problem: Problem, solution: Solution) -> dict[int, list[int]]:
    """Return one vehicle of each kind, with the days on which one of that kind stays at home."""
    _, firsts, counts = np.unique(problem.kinds, return_index=True, return_counts=True)
    idle = np.repeat(counts[:, None], problem.days, axis=1)
    for route in solution.routes:
        idle[problem.kinds[route.vehicle], route.day] -= 1
    days = {
        first: [
            day for day in np.flatnonzero(its).tolist() if problem.vehicles[first].works_on(day)
        ]
        for first, its in zip(firsts.tolist(), idle, strict=True)
    }
    return {first: its for first, its in days.items() if its}


def _measure(problem: Problem, origin: ArrayLike, to: ArrayLike) -> tuple[FloatArray, FloatArray]:
    if problem.paths is not None:
        return problem.paths.measure(origin, to)
    return problem.distance(origin, to), problem.duration(origin, to)


def _room(problem: Problem, site: IntArray, room: ArrayLike, spare: FloatArray) -> FloatArray:
    """Cut the room for a site's quantity to the share of it that each further measure allows."""
    loads, full = problem.loads[site], problem.quantity[site]
    shares = np.where(loads > 0, spare / np.where(loads > 0, loads, 1.0), 1.0)
    share = shares.min(axis=-1, initial=1.0)
    # A site with no quantity cannot be taken in part.
    cut = np.where(share >= 1 - _SLACK, np.inf, np.where(full > 0, share * full, -1.0))
    return np.asarray(np.minimum(room, cut))


def _legs(problem: Problem, route: Route) -> NDArray[np.void]:
    truck = problem.vehicles[route.vehicle]
    calls = [stop for stop in route.stops if stop.kind != "break"]
    day = without_break(problem, Order(route.vehicle, [c.place for c in calls], day=route.day))
    rest = truck.rest.duration if truck.rest and len(calls) < len(route.stops) else 0.0
    amounts, trips = np.array([0.0, *(stop.quantity for stop in calls), 0.0]), day.trips[1:]
    measures = np.zeros((day.trips[-1] + 1, len(truck.capacities)))
    np.add.at(measures, day.trips, problem.carried(day.places, amounts))
    legs = np.zeros(len(trips), [*_LEG, ("spare_loads", float, (len(truck.capacities),))])
    legs["origin"], legs["destination"] = day.places[:-1], day.places[1:]
    legs["vehicle"], legs["day"] = route.vehicle, route.day
    legs["km"], legs["minutes"] = _measure(problem, legs["origin"], legs["destination"])
    busy = legs["minutes"].sum() + problem.service[day.places[1:-1]].sum()
    legs["free_at"] = day.earliest[:-1] + problem.service[day.places[:-1]]
    legs["due_by"] = day.latest[1:]
    legs["paid_wait"] = route.duration - busy if problem.pay_waiting else 0.0
    legs["spare_time"] = min(truck.shift[1] - truck.shift[0], truck.max_duration) - busy - rest
    legs["spare_distance"] = truck.max_distance - route.distance
    loads = np.bincount(day.trips, amounts)
    legs["room"] = (truck.capacity - loads[trips]).clip(max=truck.max_load - route.quantity)
    legs["spare_loads"] = np.array(truck.capacities) - measures[trips]
    legs["per_distance"], legs["per_time"] = truck.cost_per_distance, truck.cost_per_time
    legs["may_stop"] = day.is_site.sum() < truck.max_stops
    # Nothing can be collected between the last tip and home.
    return legs[:-1] if problem.tips else legs


def _nearby(problem: Problem, legs: NDArray[np.void], places: IntArray, count: int) -> IntArray:
    if len(legs) <= count or problem.coordinates is None:
        return np.arange(len(legs))[None, :]
    from scipy.spatial import KDTree

    middles = (problem.coordinates[legs["origin"]] + problem.coordinates[legs["destination"]]) / 2
    return np.asarray(KDTree(middles).query(problem.coordinates[places], count)[1])


def _detours(problem: Problem, legs: NDArray[np.void], site: IntArray) -> Ways:
    km_there, there = _measure(problem, legs["origin"], site)
    km_onward, onward = _measure(problem, site, legs["destination"])
    distance, onward = km_there + km_onward - legs["km"], problem.service[site] + onward
    delay = there + onward - legs["minutes"]
    paid = delay - np.clip(delay, 0, legs["paid_wait"].clip(0))
    time = np.maximum(legs["free_at"] + there, problem.opens[site])
    last_chance = np.minimum(problem.closes[site], legs["due_by"] - onward)
    return Ways(
        allowed=problem.may_serve(legs["vehicle"], site) & problem.on_days[site, legs["day"]],
        cost=legs["per_distance"] * distance + legs["per_time"] * paid,
        time=time,
        room=_room(problem, site, legs["room"], legs["spare_loads"]),
        in_time=(time <= last_chance + _SLACK) & (delay <= legs["spare_time"] + _SLACK),
        in_limits=legs["may_stop"] & (distance <= legs["spare_distance"] + _SLACK),
    )
