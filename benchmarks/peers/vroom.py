"""VROOM, on capacities and whole distances alone."""

from datetime import timedelta

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order

_DEEPEST = 5


def routes(problem: Problem, seconds: float, seed: int) -> list[Order]:
    """Run VROOM at its deepest level of exploration. It takes no seed, and may finish early."""
    import vroom

    places, capacity = np.arange(problem.size), int(problem.vehicles[0].capacity)
    matrix = np.empty((problem.size, problem.size), np.uint32)
    for place in places:
        matrix[place] = problem.distance(place, places)
    model = vroom.Input()
    model.set_durations_matrix("car", matrix)
    # Every idle vehicle slows it down, so it gets as many as HGS allows itself.
    trucks = min(int(1.3 * problem.quantity.sum() / capacity) + 4, len(problem.vehicles))
    model.add_vehicle(
        [vroom.Vehicle(n, start=0, end=0, capacity=[capacity]) for n in range(trucks)]
    )
    loads = problem.quantity.astype(int).tolist()
    model.add_job(
        [vroom.Job(site, site, delivery=[loads[site]]) for site in problem.sites.tolist()]
    )
    steps = model.solve(_DEEPEST, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    calls = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
    return [Order(int(truck), sites.tolist()) for truck, sites in calls]
