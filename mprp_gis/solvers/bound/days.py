"""How often a site can be visited over several days, and how much those visits can take."""

import numpy as np

from mprp_gis.model import week
from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem


def has_days(problem: Problem) -> BoolArray:
    """Return whether each place is open on a day when its site can be served, and often enough."""
    open_days = week.spacing(problem).open_days
    is_open: BoolArray = np.any(open_days & problem.on_days, 1)
    if problem.visits is None:
        return is_open
    is_open &= (problem.visits > 0) & (problem.visits <= open_days.sum(axis=1))
    return is_open


def least_per_visit(problem: Problem) -> FloatArray:
    """Return the least that any one visit takes from each place."""
    if problem.per_day is None:
        return problem.quantity
    gain = np.minimum(problem.per_day, problem.quantity)
    return gain if problem.repeats else np.minimum(gain, problem.initial)


def choices(problem: Problem, sites: IntArray) -> tuple[FloatArray, FloatArray]:
    """Return the totals that may be best to take and their numbers of visits, a row per choice."""
    if problem.visits is not None:
        calls = problem.visits[None, sites].astype(np.float64)
        return calls * problem.quantity[sites], calls
    assert problem.per_day is not None
    limits, days = week.spacing(problem), problem.days
    rate, full, initial = problem.per_day[sites], problem.quantity[sites], problem.initial[sites]
    lost = _forced_overflow(problem, sites)
    if problem.repeats:
        least = most = rate * days
        fewest = np.ceil(days / limits.longest_gap[sites])
    else:
        least, most = initial + rate * limits.last_from[sites], initial + rate * (days - 1)
        between = (limits.last_from - limits.first_by).clip(0) / limits.longest_gap
        fewest = 1 + np.ceil(between[sites])
    least = (least - lost).clip(0) * problem.required[sites]
    counts = np.arange(1.0, days + 1)[:, None]
    calls = counts.clip(np.where(lost > 0, 1, fewest), limits.open_days[sites].sum(axis=1))
    most = np.minimum(most, calls * full)
    return np.vstack([np.minimum(least, most), most]), np.vstack([calls, calls])


def _forced_overflow(problem: Problem, sites: IntArray) -> FloatArray:
    """Return what required sites lose though they are served on every day that they can be."""
    assert problem.per_day is not None
    open_days, lost = week.spacing(problem).open_days, np.zeros(problem.size)
    may_lose = problem.required & (~open_days.all(axis=1) | (problem.per_day > problem.quantity))
    for site in sites[may_lose[sites]].tolist():
        lost[site] = week.overflow(problem, site, np.flatnonzero(open_days[site]).tolist())
    return lost[sites]
