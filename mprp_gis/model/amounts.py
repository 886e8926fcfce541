"""The best quantities for days that compete for room or supply, as a linear programme."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mprp_gis.model.linear import LinearProgram
from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.model.timing import Timeline

_TIGHT = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}


class Filled(NamedTuple):
    """The start and the quantity of each event of one timeline."""

    times: FloatArray
    amounts: FloatArray


class _Visit(NamedTuple):
    """A call's two variables, and its site's supply as `base + rate * time`."""

    rank: float
    amount: int
    time: int
    base: float
    rate: float


def best_amounts(
    problem: Problem, days: Sequence[Timeline], ranks: Sequence[FloatArray]
) -> list[Filled] | None:
    """Earn the most, and then be as early as possible. Return None if the loads cannot fit.

    `ranks` orders the visits to a site. Any order gives a valid plan, because each visit must find
    all that is taken up to it in that order; the order of the latest times gives the best one.
    """
    # HiGHS has absolute tolerances, so it works in truckloads and in shares of the day.
    load_unit = max(problem.vehicles[day.vehicle].capacity for day in days)
    time_unit = max(float((day.latest - day.earliest).max()) for day in days)
    time_unit = time_unit if problem.growing and 0 < time_unit < np.inf else 1.0
    program = LinearProgram()
    delays = [_add_delays(program, problem, day, time_unit) for day in days]
    amounts = [_add_amounts(program, problem, day, load_unit) for day in days]

    visits = defaultdict(list)
    for day, rank, delay, amount in zip(days, ranks, delays, amounts, strict=True):
        base = problem.supply(day.places, day.earliest) / load_unit
        rate = problem.growth(day.places) * (day.earliest < day.closes) * time_unit / load_unit
        for i in np.flatnonzero(day.is_site):
            visits[day.places[i]].append(_Visit(rank[i], amount[i], delay[i], base[i], rate[i]))
    for site, calls in visits.items():
        _share_supply(program, sorted(calls), emptied=problem.required[site] or not problem.split)

    money_unit = max(abs(problem.price[site]) for site in visits) or 1.0
    revenue = {
        call.amount: problem.price[site] / money_unit for site in visits for call in visits[site]
    }
    values = program.maximise(revenue, **_TIGHT)
    if values is None:
        return None
    if problem.growing:
        program.constrain(revenue, low=sum(values[v] * gain for v, gain in revenue.items()))
        earlier = program.maximise({v: -1.0 for delay in delays for v in delay}, **_TIGHT)
        values = values if earlier is None else earlier
    return [
        Filled(day.earliest + values[delay] * time_unit, values[amount].clip(0) * load_unit)
        for day, delay, amount in zip(days, delays, amounts, strict=True)
    ]


def _add_delays(program: LinearProgram, problem: Problem, day: Timeline, unit: float) -> list[int]:
    """Add how long after its earliest time each event begins. Only growth makes that matter."""
    if not problem.growing:
        return [program.variable(0, 0)] * len(day.places)
    delays = [program.variable(0, slack) for slack in (day.latest - day.earliest) / unit]
    waits = (np.diff(day.earliest) - day.gaps[1:]).clip(0) / unit
    for before, after, wait in zip(delays, delays[1:], waits, strict=False):
        program.constrain({before: 1, after: -1}, high=wait)
    return delays


def _add_amounts(program: LinearProgram, problem: Problem, day: Timeline, unit: float) -> list[int]:
    truck = problem.vehicles[day.vehicle]
    amounts = [program.variable(0, np.inf if is_site else 0) for is_site in day.is_site]
    trips: dict[int, dict[int, float]] = defaultdict(dict)
    for trip, amount in zip(day.trips, amounts, strict=True):
        trips[trip][amount] = 1.0
    for load in trips.values():
        program.constrain(load, high=truck.capacity / unit)
    program.constrain(dict.fromkeys(amounts, 1.0), high=truck.max_load / unit)
    return amounts


def _share_supply(program: LinearProgram, calls: Sequence[_Visit], *, emptied: bool) -> None:
    everything = {call.amount: 1.0 for call in calls}
    so_far: dict[int, float] = {}
    for call in calls:
        so_far[call.amount] = 1.0
        program.constrain({**so_far, call.time: -call.rate}, high=call.base)
        if emptied:
            program.constrain({**everything, call.time: -call.rate}, low=call.base)
