"""What the search's set-up needs to know of a Problem's fleet as a whole."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.search.state.search import Search


def vehicles_of(s: Search, problem: Problem) -> list[Vehicle]:
    """Return the vehicle of each route."""
    return [problem.vehicles[vehicle] for vehicle in s.routes["vehicle"].tolist()]


def families_of(problem: Problem) -> IntArray:
    """Number the vehicles so that those match which obey the same rules, but for their capacity."""
    plain = partial(replace, capacity=1, cost_per_distance=0, cost_per_time=0, fixed_cost=0)
    known: dict[tuple[Vehicle, bytes], int] = {}
    keys = (
        (plain(truck), allowed.tobytes())
        for truck, allowed in zip(problem.vehicles, problem.allowed.T, strict=True)
    )
    return np.array([known.setdefault(key, len(known)) for key in keys])


def working_days(problem: Problem) -> list[tuple[int, int]]:
    """List the vehicle and the day of each route."""
    days, trucks = range(problem.days), list(enumerate(problem.vehicles))
    return [(number, day) for day in days for number, truck in trucks if truck.works_on(day)]


def driving_cost(problem: Problem, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
    """Return what the average vehicle charges for drives."""
    per_distance = np.mean([truck.cost_per_distance for truck in problem.vehicles])
    per_time = np.mean([truck.cost_per_time for truck in problem.vehicles])
    distance, time = problem.distance(origin, destination), problem.duration(origin, destination)
    return np.asarray(per_distance * distance + per_time * time)


def cost_of_a_stop(s: Search) -> float:
    """Return what a plan spends on driving and work for each of its stops."""
    routes = s.routes[s.routes["stops"] > 0]
    cost = routes["cost_per_distance"] * routes["distance"]
    cost += routes["cost_per_time"] * routes["paid_time"]
    return float(cost.sum() / max(routes["stops"].sum(), 1))


def site_numbers(s: Search) -> IntArray:
    """Return the Problem's place for each of the search's sites."""
    return s.places["number"][: len(s.sites)].astype(np.int64)


def near_pairs(s: Search) -> tuple[IntArray, IntArray]:
    """Return the Problem's places for the drives that count as usual: to the five nearest sites."""
    numbers = site_numbers(s)
    return numbers[:, None], numbers[s.neighbours[:, :5]]


def depots_of(problem: Problem) -> list[int]:
    """List the places where vehicles start or end."""
    return sorted({place for truck in problem.vehicles for place in (truck.start, truck.end)})
