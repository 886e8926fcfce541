"""The best quantities for days that compete for room or supply, as a linear programme."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mprp_gis.model.linear import LinearProgram, Sum, total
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
    """Earn the most, in the shortest and earliest days. Return None if the loads cannot fit.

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
            visit = _Visit(rank[i], amount[i], delay[i], base[i], rate[i])
            visits[problem.site_of[day.places[i]]].append(visit)
    for site, calls in visits.items():
        _share_supply(program, sorted(calls), emptied=problem.required[site] or not problem.split)

    gains = {call.amount: problem.price[site] for site in visits for call in visits[site]}
    if problem.growing and problem.pay_waiting:
        for day, delay in zip(days, delays, strict=True):
            wage = problem.vehicles[day.vehicle].cost_per_time * time_unit / load_unit
            gains |= {delay[0]: wage, delay[-1]: -wage}
    gains = total((1 / (max(map(abs, gains.values())) or 1.0), gains))
    values = program.maximise(gains, **_TIGHT)
    if values is None:
        return None
    if problem.growing:
        program.constrain(gains, low=sum(values[v] * gain for v, gain in gains.items()))
        sooner = program.maximise(_promptness(delays), **_TIGHT)
        values = values if sooner is None else sooner
    return [
        Filled(day.earliest + values[delay] * time_unit, values[amount].clip(0) * load_unit)
        for day, delay, amount in zip(days, delays, amounts, strict=True)
    ]


def _promptness(delays: Sequence[list[int]]) -> Sum:
    """Return a sum that is greatest for short days, and among those for early events."""
    gains: Sum = {}
    for delay in delays:
        weight = 10.0 * len(delay)
        gains |= dict.fromkeys(delay, -1.0) | {delay[0]: weight, delay[-1]: -weight - 2}
    return gains


def _add_delays(program: LinearProgram, problem: Problem, day: Timeline, unit: float) -> list[int]:
    """Add how long after its earliest time each event begins. Only growth makes that matter."""
    if not problem.growing:
        return [program.variable(0, 0)] * len(day.places)
    delays = [program.variable(0, slack) for slack in (day.latest - day.earliest) / unit]
    waits = (np.diff(day.earliest) - day.gaps[1:]).clip(0) / unit
    for before, after, wait in zip(delays, delays[1:], waits, strict=False):
        program.constrain({before: 1, after: -1}, high=wait)
    spare = problem.vehicles[day.vehicle].max_duration - (day.earliest[-1] - day.earliest[0])
    program.constrain({delays[-1]: 1, delays[0]: -1}, high=spare / unit)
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
    # A measure is what a site carries whatever is taken, and a share that goes with the amount.
    fixed = problem.carried(day.places, 0.0)
    per_unit = problem.carried(day.places, unit) - fixed
    for measure, room in enumerate(truck.capacities):
        scale = per_unit[:, measure].max() or room or 1.0
        for trip in trips if room < np.inf else ():
            events = np.flatnonzero(day.trips == trip)
            load = {amounts[i]: per_unit[i, measure] / scale for i in events}
            program.constrain(load, high=(room - fixed[events, measure].sum()) / scale)
    return amounts


def _share_supply(program: LinearProgram, calls: Sequence[_Visit], *, emptied: bool) -> None:
    everything = {call.amount: 1.0 for call in calls}
    so_far: dict[int, float] = {}
    for call in calls:
        so_far[call.amount] = 1.0
        program.constrain({**so_far, call.time: -call.rate}, high=call.base)
        if emptied:
            program.constrain({**everything, call.time: -call.rate}, low=call.base)
