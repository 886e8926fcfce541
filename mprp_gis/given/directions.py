"""Choose the direction and the window of each call, where a site or a tip has several places."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, product

import numpy as np

from mprp_gis.given.rounds import KM_SLACK, TIME_SLACK, Call, Round
from mprp_gis.instance import Instance
from mprp_gis.model.alternatives import best_alternatives
from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.problem import Problem

# What a table states counts before the distance: first its km, and then its times.
_PER_WRONG_KM, _PER_MINUTE_OUT = 1e8, 1e4


def with_directions(instance: Instance, given: Round) -> Round:
    """Return a round at the places that it was planned with, or else at the best for its order."""
    problem, visits = instance.problem, given.visits
    leads = _leads(instance)[1]
    choices = [_as_stated(instance, call, given.day, leads) for call in visits]
    if all(len(places) == 1 for places in choices):
        places: Sequence[int] = [place for (place,) in choices]
    elif any(math.isnan(call.km) for call in visits):
        times = [call.time - leads[its].min() for call, its in zip(visits, choices, strict=True)]
        best = best_alternatives(problem, given.order(), times, choices, slack=TIME_SLACK)
        places = best.places
    else:
        places = _retraced(instance, given, choices)
    return given.at(places, problem.vehicles[given.vehicle].start)


def from_where_they_begin(instance: Instance, given: Round) -> Round:
    """Return a round whose times are those at which its places begin."""
    leads = _leads(instance)[1]
    calls = [c._replace(time=c.time - leads[c.place] * (c.kind == "site")) for c in given.calls]
    return replace(given, calls=calls)


def _leads(instance: Instance) -> FloatArray:
    """Return the km and the minutes from where each place begins to its first stop.

    They are 0 but door to door, where a stretch may begin before its first address.
    """
    leads = np.zeros((2, len(instance.layout)))
    if instance.scenario.door_to_door:
        firsts = instance.layout.members.drop_duplicates("place")
        leads[:, firsts["place"]] = firsts[["along_km", "along_minutes"]].to_numpy().T
    return leads


def _as_stated(instance: Instance, call: Call, day: int, leads: FloatArray) -> list[int]:
    """Keep the places that agree with a call's day, side and time, as far as any does."""
    problem, sides, places = instance.problem, instance.travel.side, list(call.choices)
    if len(places) == 1:
        return places
    places = [place for place in places if problem.on_days[place, day]] or places
    if sides is not None and call.side:
        places = [place for place in places if sides[place] == call.side] or places
    if math.isnan(call.time):
        return places
    begins = call.time - leads[places]
    out = np.maximum(problem.opens[places] - begins, begins - problem.closes[places]).clip(0)
    return [place for place, its in zip(places, out, strict=True) if its <= out.min() + TIME_SLACK]


def _retraced(instance: Instance, given: Round, choices: Sequence[Sequence[int]]) -> list[int]:
    """Find the shortest path through the choices that has the stated km and keeps the times."""
    truck = instance.problem.vehicles[given.vehicle]
    layers = [[truck.start], *choices, [truck.end]]
    costs, came_from = np.zeros(1), []
    for legs in _costs_of_legs(instance, given, layers):
        totals = costs[:, None] + legs
        came_from.append(totals.argmin(axis=0))
        costs = totals.min(axis=0) - totals.min()
    places, chosen = [], 0
    for layer, earlier in zip(choices[::-1], came_from[::-1], strict=False):
        chosen = int(earlier[chosen])
        places.append(layer[chosen])
    return places[::-1]


def _costs_of_legs(
    instance: Instance, given: Round, layers: Sequence[Sequence[int]]
) -> list[FloatArray]:
    """Return, for each leg, a table of its cost from each place to each next one."""
    problem, (lead_km, lead_minutes) = instance.problem, _leads(instance)
    shapes = [(len(here), len(there)) for here, there in pairwise(layers)]
    sizes = [rows * columns for rows, columns in shapes]
    origin, destination = np.array([p for ends in pairwise(layers) for p in product(*ends)]).T
    km = np.diff([0.0, *(call.km for call in given.visits), given.km])
    minutes = np.diff([given.departure, *(call.time for call in given.visits), given.arrival])
    minutes -= _minutes_of_rest(problem, given)
    distance = problem.distance(origin, destination)
    needed = problem.service[origin] + problem.duration(origin, destination)
    needed += lead_minutes[destination] - lead_minutes[origin]
    between = distance + lead_km[destination] - lead_km[origin]
    is_wrong = np.abs(between - np.repeat(km, sizes)) > KM_SLACK
    late = np.nan_to_num(needed - np.repeat(minutes, sizes) - TIME_SLACK).clip(0)
    costs = is_wrong * _PER_WRONG_KM + late * _PER_MINUTE_OUT + distance
    parts = np.split(costs, list(accumulate(sizes))[:-1])
    return [part.reshape(shape) for part, shape in zip(parts, shapes, strict=True)]


def _minutes_of_rest(problem: Problem, given: Round) -> FloatArray:
    rest, minutes = problem.vehicles[given.vehicle].rest, np.zeros(len(given.visits) + 1)
    kinds = [call.kind for call in given.calls]
    if rest and "break" in kinds:
        minutes[kinds.index("break")] = rest.duration
    return minutes
