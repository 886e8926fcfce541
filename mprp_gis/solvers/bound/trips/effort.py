"""How finely to build relaxed trips in the time that there is. More only tightens the bound."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.bound.trips.kinds import MAX_KINDS
from mprp_gis.solvers.bound.trips.scales import load_step

FEWEST_ROUNDS = 20
MOST_LABELS = 12_000_000  # of 24 bytes each
_FEWEST_STEPS, _STEPS_A_STOP = 32, 2
_SECONDS_A_STATE, _SECONDS_A_LEG, _SECONDS_A_LABEL = 5e-8, 3e-9, 7e-8


class Effort(NamedTuple):
    """Steps as a multiple of the fewest; legs and sites remembered by place; labels by state."""

    fineness: float
    listed: int
    remembered: int
    width: int

    def seconds(self, states: float) -> float:
        """Estimate the time of a round."""
        each = _SECONDS_A_STATE + _SECONDS_A_LEG * self.listed + _SECONDS_A_LABEL * self.width
        return states * each

    def fits(self, states: float, seconds: float) -> bool:
        """Return whether a round needs no more than some time, and not too much memory."""
        return self.seconds(states) <= seconds and 2 * states * self.width <= MOST_LABELS


EFFORTS = (
    Effort(1, 40, 4, 2),
    Effort(1.5, 64, 6, 3),
    Effort(2, 80, 8, 4),
    Effort(3, 100, 8, 5),
    Effort(4.5, 100, 10, 6),
    Effort(6.5, 100, 12, 8),
    Effort(9, 100, 12, 10),
    Effort(12, 128, 16, 16),
    Effort(32, 128, 20, 24),
)


def usual_step(problem: Problem, fineness: float) -> float:
    """Return the load of a step: a part of the usual visit, and of the largest vehicle."""
    capacity = max(min(truck.capacity, truck.max_load) for truck in problem.vehicles)
    usual = problem.quantity[problem.sites].mean() or capacity
    return load_step(problem, min(usual / _STEPS_A_STOP, capacity / _FEWEST_STEPS) / fineness)


def load_states(problem: Problem, fineness: float) -> float:
    """Estimate the states of all kinds of trip by load, without the work of listing them."""
    costs = ("cost_per_distance", "cost_per_time", "fixed_cost")
    kinds = {
        (min(truck.capacity, truck.max_load), *(getattr(truck, cost) for cost in costs))
        for truck in set(problem.vehicles)
    }
    capacities = [kind[0] for kind in kinds] if len(kinds) <= MAX_KINDS else [max(kinds)[0]]
    steps = np.ceil(np.array(capacities) / usual_step(problem, fineness)).sum()
    is_symmetric = problem.coordinates is not None and not np.ptp(problem.opens[problem.sites])
    return float(steps) * len(problem.sites) * (1 if is_symmetric else 2)


def is_worth_trying(problem: Problem, seconds: float) -> bool:
    """Return whether some time is enough for the prices to settle."""
    if not len(problem.sites):
        return False
    return EFFORTS[0].fits(load_states(problem, 1), seconds / FEWEST_ROUNDS)
