"""What the search's set-up needs to know of a Problem's fleet as a whole."""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.search.state.search import Search


def vehicles_of(s: Search, problem: Problem) -> list[Vehicle]:
    """Return the vehicle of each route."""
    return [problem.vehicles[vehicle] for vehicle in s.routes["vehicle"].tolist()]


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


def near_pairs(s: Search) -> tuple[IntArray, IntArray]:
    """Return the Problem's places for the drives that count as usual: to the five nearest sites."""
    numbers = s.places["number"][: len(s.sites)].astype(np.int64)
    return numbers[:, None], numbers[s.neighbours[:, :5]]


def depots_of(problem: Problem) -> list[int]:
    """List the places where vehicles start or end."""
    return sorted({place for truck in problem.vehicles for place in (truck.start, truck.end)})
