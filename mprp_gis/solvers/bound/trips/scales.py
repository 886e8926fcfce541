"""Two ways to count a trip's progress in whole steps: by its load, or by the clock.

Each keeps its own rule, and leaves the other to prices. Every visit takes a step at least, so a
trip cannot go round for ever.
"""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem
from mprp_gis.solvers.bound.visits import SLACK, Visits

WHOLE = 1e-9  # a size this near to a whole number of steps is that number
EXACT_IS_WORTH = 1.5  # so many more steps, as each visit then has one size only


class Scale(NamedTuple):
    """A trip has so many `steps`, and its visit to a place takes from `fewest` to `most` of them.

    The visit collects `load` for each step. On the clock, it collects from `least` to `fullest`
    instead, by step and place; these are not numbers where a visit cannot begin.
    """

    steps: int
    fewest: IntArray
    most: IntArray
    skippable: BoolArray
    load: float = 0.0
    time: float = np.inf
    least: FloatArray = np.zeros((1, 1))
    fullest: FloatArray = np.zeros((1, 1))


def by_load(visits: Visits, capacity: float, step: float) -> Scale:
    """Cut a capacity into steps of at most some load.

    Rounding loads down would make every truck larger. Instead, think of a trip that starts at a
    random point within its first step. It still fits, and each visit takes the whole number just
    below or above its load, and on average just its load. A visit of no steps is skipped.
    """
    steps = max(int(np.ceil(capacity / step - WHOLE)), 1)
    load = capacity / steps
    least = visits.least_load[visits.sites] * (1 + SLACK) / load
    most = (
        visits.problem.supply(visits.sites, visits.latest[visits.sites]).clip(max=capacity) / load
    )
    fewest = np.floor(least + WHOLE).clip(max=steps + 1).astype(np.int64)
    return Scale(steps, fewest.clip(1), np.ceil(most - WHOLE).astype(np.int64), fewest == 0, load)


def load_step(problem: Problem, wanted: float) -> float:
    """Return the load of a step. Whole amounts need no finer ones than they have in common."""
    capacities = [min(truck.capacity, truck.max_load) for truck in set(problem.vehicles)]
    amounts = np.append(problem.quantity, capacities)
    if problem.growing or problem.per_day is not None or np.any(amounts.clip(max=1e15 + 0.5) % 1):
        return wanted
    common = float(np.gcd.reduce(amounts.astype(np.int64)))
    return common if common > wanted / EXACT_IS_WORTH else wanted


def by_clock(visits: Visits, steps: int) -> Scale:
    """Cut the day into steps, of which a service must last one at least."""
    problem, sites = visits.problem, visits.sites
    earliest, latest = visits.earliest[sites], visits.latest[sites]
    edges, time = np.linspace(earliest.min(), latest.max(), steps + 1, retstep=True)
    begin, end = np.maximum(edges[:-1, None], earliest), np.minimum(edges[1:, None], latest)
    least = problem.supply(sites, begin) * (not problem.split)
    fullest = problem.supply(sites, end).clip(max=visits.capacity)
    closed = np.where(begin <= end, 0.0, np.nan)
    one, never = np.ones(len(sites), np.int64), np.zeros(len(sites), np.bool_)
    return Scale(steps, one, one, never, 0.0, float(time), least + closed, fullest + closed)


def clock_steps(visits: Visits) -> float:
    """Return the fewest steps that `by_clock` needs; infinity where the clock cannot be used."""
    problem, sites = visits.problem, visits.sites
    day = visits.latest[sites].max() - visits.earliest[sites].min()
    service = problem.service[sites].min()
    if problem.tips or problem.periodic or not service > 0 or not day > 0:
        return np.inf
    return float(np.floor(day / service) + 1)
