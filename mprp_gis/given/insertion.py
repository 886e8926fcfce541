"""Put the stops that have no number where they cost least."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.given.directions import with_directions
from mprp_gis.given.rounds import Call, Round
from mprp_gis.given.tips import Amounts, with_calls_at_tips
from mprp_gis.instance import Instance
from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.timing import timeline, without_break

# So many gaps are tried in full for each stop: with the break, the tips and every direction.
_GAPS_TRIED = 6
_MOST_TRIED_IN_FULL = 30
_SLACK = 1e-9


def with_unnumbered_placed(instance: Instance, given: Round, amounts: Amounts) -> Round:
    """Insert each unnumbered call: where it fits and is in time, if there is such a gap."""
    problem, placed = instance.problem, replace(given, unnumbered=())
    in_full = len(given.unnumbered) <= _MOST_TRIED_IN_FULL
    for call in given.unnumbered:
        trials = []
        for gap, place, fits in _promising(problem, placed, call, amounts)[
            : None if in_full else 1
        ]:
            trial = _inserted(placed, gap, call._replace(place=place))
            if problem.tips and not fits:
                trial = with_calls_at_tips(problem, trial, amounts)
            trials.append(with_directions(instance, trial) if in_full else trial)
        placed = min(trials, key=lambda trial: _harm(problem, trial, amounts))
    return with_directions(instance, placed)


def _inserted(given: Round, gap: int, call: Call) -> Round:
    positions = [i for i, other in enumerate(given.calls) if other.kind != "break"]
    position = [*positions, len(given.calls)][gap]
    return replace(given, calls=[*given.calls[:position], call, *given.calls[position:]])


def _promising(
    problem: Problem, given: Round, call: Call, amounts: Amounts
) -> list[tuple[int, int, bool]]:
    """List gaps and places for a call, the likeliest first, and whether its trip has room."""
    day, places = without_break(problem, given.order()), np.array(call.choices)
    before, after = day.places[:-1, None], day.places[1:, None]
    extra = _cost(problem, given, before, places) + _cost(problem, given, places, after)
    extra -= _cost(problem, given, before, after)
    arrives = day.earliest[:-1, None] + problem.service[before] + problem.duration(before, places)
    begins = np.maximum(arrives, problem.opens[places])
    goes_on = begins + problem.service[places] + problem.duration(places, after)
    late = np.maximum(begins - problem.closes[places], goes_on - day.latest[1:, None]) > _SLACK
    late |= ~problem.on_days[places, given.day]
    full = np.repeat(~_has_room(problem, given, call, amounts), len(places))
    with_room = np.lexsort([extra.ravel(), late.ravel(), full])[:_GAPS_TRIED]
    cheapest = np.lexsort([extra.ravel(), late.ravel()])[: _GAPS_TRIED // 2]
    return [
        (i // len(places), int(places[i % len(places)]), not full[i])
        for i in dict.fromkeys([*with_room.tolist(), *cheapest.tolist()])
    ]


def _cost(problem: Problem, given: Round, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
    """Return the cost of legs. Of two that cost the same, the shorter is a little cheaper."""
    truck = problem.vehicles[given.vehicle]
    driving = (truck.cost_per_distance + _SLACK) * problem.distance(origin, destination)
    return driving + truck.cost_per_time * problem.duration(origin, destination)


def _fills(problem: Problem, given: Round, calls: list[Call], amounts: Amounts) -> FloatArray:
    """Return the least share of the truck that each call takes, in each measure."""
    truck, places = problem.vehicles[given.vehicle], np.array([c.place for c in calls], np.int64)
    known = np.array([amounts.known(call, given.day) for call in calls])
    shares = np.array([amounts.share(call, given.day) for call in calls])
    whole = problem.required[places] | (not problem.split)
    least = problem.supply(places, problem.opens[places]) * shares * whole
    taken = np.where(np.isnan(known), least, known)
    loads = np.column_stack([taken, problem.carried(places, taken)])
    return np.asarray(loads / np.maximum([truck.capacity, *truck.capacities], _SLACK))


def _trip_fills(problem: Problem, given: Round, amounts: Amounts) -> tuple[FloatArray, list[int]]:
    """Return how full each trip is, and the trip of each gap between the visits."""
    trips = np.cumsum([0, *(call.kind == "tip" for call in given.visits)])
    fills = np.zeros((trips[-1] + 1, 1 + problem.loads.shape[1]))
    np.add.at(fills, trips[:-1], _fills(problem, given, given.visits, amounts))
    return fills, trips.tolist()


def _has_room(problem: Problem, given: Round, call: Call, amounts: Amounts) -> BoolArray:
    if given.needs_tips:
        return np.ones(len(given.visits) + 1, np.bool_)
    fills, trips = _trip_fills(problem, given, amounts)
    room = (fills + _fills(problem, given, [call], amounts)).max(axis=1) <= 1 + _SLACK
    for other, trip in zip(given.visits, trips, strict=False):
        room[trip] &= not problem.split or other.place not in problem.places_of(call.place)
    room[-1] &= not problem.tips  # No tip follows the last trip.
    return np.asarray(room[trips])


def _harm(problem: Problem, given: Round, amounts: Amounts) -> tuple[float, float, float]:
    """Rank a round by its overload, by how far it breaks its times, and then by its cost."""
    truck, day = problem.vehicles[given.vehicle], timeline(problem, given.order())
    overload = (_trip_fills(problem, given, amounts)[0] - 1).clip(0).sum() * (not given.needs_tips)
    late = day.lateness + max(day.shortest - truck.max_duration, 0.0)
    unloading = problem.service[day.places[day.is_tip]].sum()
    waiting = (day.shortest - day.gaps.sum()) * problem.pay_waiting
    cost = _cost(problem, given, day.places[:-1], day.places[1:]).sum()
    cost += truck.cost_per_time * (unloading + waiting)
    return round(float(overload), 6), round(late, 6), float(cost)
