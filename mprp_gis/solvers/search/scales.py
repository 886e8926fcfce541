"""The units in which the search thinks, so that those of the problem make no difference."""

import math

import numpy as np

from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.solvers.search.places import values_of
from mprp_gis.solvers.search.state.fleet import driving_cost, near_pairs
from mprp_gis.solvers.search.state.search import Search

# In hops: a vehicle, the time of a hop, and its length. Each decides what the others leave tied.
_VEHICLE, _TIME, _DISTANCE = 1e-4, 1e-8, 1e-10


def set_scales(s: Search, problem: Problem) -> None:
    """Find the hop, which is the unit of the temperatures, and what depends on it."""
    facts, values = s.facts, values_of(problem)[s.places["number"]]
    hops = driving_cost(problem, *near_pairs(s))
    # Where driving is free, or all sites share one spot, other money must set the scale.
    facts.hop = _usual(hops, s.places["round_trip"] / 10, abs(values) / 10, s.routes["fixed_cost"])
    facts.one_hop_price = facts.hop / max(float(values[: len(s.sites)].mean()), facts.hop)
    facts.far = _far(s) if facts.on_paths else math.inf


def break_ties(s: Search, problem: Problem) -> float:
    """Add costs too small to change any other choice: for vehicles, then for time, then distance.

    Return what a hop then costs a vehicle that drives for free; 0 if there is none.
    """
    routes, hop, pairs = s.routes, s.facts.hop, near_pairs(s)
    home = problem.vehicles[0].start, pairs[0]
    time = _usual(problem.duration(*pairs), problem.duration(*home))
    distance = _usual(problem.distance(*pairs), problem.distance(*home))
    is_free = (routes["cost_per_distance"] + routes["cost_per_time"] == 0).any()
    routes["fixed_cost"] += _VEHICLE * hop
    routes["cost_per_time"] += _TIME * hop / time
    routes["cost_per_wait"] += _TIME * hop / time
    routes["cost_per_distance"] += _DISTANCE * hop / distance
    return _TIME * hop if is_free else 0.0


def _usual(*samples: FloatArray) -> float:
    """Return the median of what is above 0, in the first sample that has any such value."""
    positive = (sample[sample > 0] for sample in samples)
    return next((float(np.median(sample)) for sample in positive if sample.size), 1.0)


def _far(s: Search) -> float:
    """Return the square of twice the straight line within which most sites' neighbours lie."""
    spots = s.places["x"] + 1j * s.places["y"]
    apart = np.abs(spots[s.neighbours[:, -1:]] - spots[: len(s.sites), None])
    return float(2 * np.quantile(apart, 0.9)) ** 2 if apart.size else math.inf
