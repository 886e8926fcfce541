"""Why sites are skipped. A reason is its cause, a colon, and then the detail or the remedy."""

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem
from mprp_gis.model.solution import Solution
from mprp_gis.rounds.figures import money
from mprp_gis.rounds.insertions import alone, idle_kinds, ways_into

Reasons = NDArray[np.object_]

NOT_GIVEN = "not in the given rounds"


def certain_reasons(problem: Problem, sites: IntArray) -> Reasons:
    """Say why no plan at all serves a site; "" where one might."""
    site = sites[:, None]
    open_, reached, held = np.zeros((3, len(sites)), np.bool_)
    for truck in set(problem.vehicles):
        start, end = truck.shift
        open_ |= (problem.opens[sites] <= end) & (problem.closes[sites] >= start)
        ways = alone(problem, truck, sites)
        # The quickest road need not be the shortest, so only straight lines prove a site too far.
        possible = ways.in_time & (ways.in_limits | (problem.distances is not None))
        fits = problem.split | (problem.supply(site, ways.time) <= ways.room * (1 + 1e-9))
        reached |= possible.any(axis=1)
        held |= (possible & fits).any(axis=1)
    limited = any(np.isfinite(truck.max_distance) for truck in problem.vehicles)
    errand = "serve it while it is open" + (", unload" if problem.tips else "")
    empty = (problem.quantity[sites] == 0) & ~problem.required[sites]
    return _first_that_holds(
        (empty, "nothing to collect: its quantity is 0"),
        (~open_, "closed during the shift: other hours of work would reach it"),
        (
            ~reached,
            f"out of reach: no truck can {errand} and be home within its shift"
            + (" and its limit of km" if limited else ""),
        ),
        (~held, "more than any truck holds: with --split, trucks may take part of it"),
        (_beyond_the_fleet(problem, sites), "more than all trucks hold: a --tip would help"),
    )


def reasons_in_plan(problem: Problem, solution: Solution, sites: IntArray) -> Reasons:
    """Say why this plan leaves out sites that another plan might serve."""
    site = sites[:, None]
    cheapest = np.full(len(sites), np.inf)
    pays, has_room, in_limits, in_time = passed = np.zeros((4, len(sites)), np.bool_)
    for ways in ways_into(problem, solution, sites):
        price, required = problem.price[site], problem.required[site]
        fits = problem.supply(site, ways.time) <= ways.room + 1e-9
        if problem.split:
            fits |= ~required & (price * ways.room > ways.cost) & (ways.room > 1e-9)
        worthwhile = required | (price * problem.quantity[site] > ways.cost)
        tests = np.logical_and.accumulate([worthwhile, fits, ways.in_limits, ways.in_time])
        passed |= tests.any(axis=2)
        cheapest = np.minimum(cheapest, ways.cost.min(axis=1, initial=np.inf))
    more = [] if idle_kinds(problem, solution) else ["another truck"]
    room = [*more, "larger trucks", "a longer shift" if problem.tips else "a --tip"]
    room += [] if problem.split else ["--split"]
    reasons = _first_that_holds(
        (~has_room, f"no room: the trips that could fetch it are too full; try {_either(room)}"),
        (~in_limits, "daily limit: the trucks with room would exceed their km or their stops"),
        (
            ~in_time,
            "no time: the trucks with room would miss a closing time or the end of the shift; "
            f"try {_either([*more, 'a longer shift'])}",
        ),
        (in_time, "not chosen: the search found no better plan with it; a longer one may"),
    )
    reasons[~pays] = _losses(problem, sites[~pays], cheapest[~pays])
    return reasons


def why_nothing_pays(problem: Problem, sites: IntArray) -> tuple[int, float, float] | None:
    """Return the site whose own trip loses least, with that trip's earnings and cost."""
    best, least_loss = None, np.inf
    for truck in set(problem.vehicles) if len(sites) else ():
        ways = alone(problem, truck, sites)
        amount = np.minimum(problem.quantity[sites, None], ways.room)
        earned = problem.price[sites, None] * amount
        loss = np.where(ways.in_time & ways.in_limits, ways.cost - earned, np.inf)
        row, column = np.unravel_index(loss.argmin(), loss.shape)
        if loss[row, column] < least_loss:
            least_loss = loss[row, column]
            best = int(sites[row]), float(earned[row, column]), float(ways.cost[row, column])
    return best


def _beyond_the_fleet(problem: Problem, sites: IntArray) -> BoolArray:
    if problem.tips:
        return np.zeros(len(sites), np.bool_)
    least = problem.supply(sites, problem.opens[sites])
    return problem.required[sites] & (least > sum(truck.capacity for truck in problem.vehicles))


def _losses(problem: Problem, sites: IntArray, costs: FloatArray) -> list[str]:
    worth = problem.price[sites] * problem.quantity[sites]
    verb = "is worth at most" if problem.growing else "is worth"
    return [
        f"does not pay for the detour: it {verb} {money(value)}, and the cheapest way found to "
        f"fetch it costs {money(cost)}"
        for value, cost in zip(worth.tolist(), costs.tolist(), strict=True)
    ]


def _first_that_holds(*cases: tuple[BoolArray, str]) -> Reasons:
    reasons = np.full(len(cases[0][0]), "", object)
    for holds, reason in reversed(cases):
        reasons[holds] = reason
    return reasons


def _either(remedies: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(remedies[:-1]), remedies[-1]]))
