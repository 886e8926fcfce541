"""The fleet as a few kinds of trip: what one holds, what it costs, and how many can be made."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from mprp_gis.solvers.bound.visits import TIME, Visits

MAX_KINDS = 10


class Kind(NamedTuple):
    """No real trip of this kind holds more or costs less."""

    capacity: float
    per_distance: float
    per_time: float
    fixed: float
    most: float = math.inf


def kinds_of(visits: Visits) -> list[Kind]:
    """Return the kinds of the fleet. Too many count as one, with the best of each."""
    problem, found = visits.problem, Counter[Kind]()
    unloading = min(problem.service[list(problem.tips)], default=0.0)
    for truck, hours in zip(visits.fleet, visits.limits[:, TIME].tolist(), strict=True):
        per_time, fixed = truck.cost_per_time, truck.fixed_cost
        if problem.tips:  # A day has any number of trips, so they pay for the vehicle by the hour.
            per_time += fixed / hours if hours else 0.0
            fixed = per_time * unloading
        capacity = min(truck.capacity, truck.max_load)
        found[Kind(capacity, truck.cost_per_distance, per_time, fixed)] += 1
    if len(found) > MAX_KINDS:
        ablest = Kind(visits.capacity, *np.min([*found], axis=0)[1:-1])
        found = Counter({ablest: found.total()})
    return [kind if problem.tips else kind._replace(most=count) for kind, count in found.items()]
