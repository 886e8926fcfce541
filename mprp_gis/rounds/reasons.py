"""Why sites are skipped. A reason is its cause, a colon, and then the detail or the remedy.

A site is named by its first place, and a cause holds only if it holds at every place of the site.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mprp_gis.model import week
from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.rounds.figures import money
from mprp_gis.rounds.insertions import alone, idle_kinds, legs_tried, ways_into

Reasons = NDArray[np.object_]

NOT_GIVEN = "not in the given rounds"
NEEDS_NO_VISIT = "needs no visit: it ends these days at most half full"

_NOT_CHOSEN = "not chosen: the search found no better plan with it; a longer one may"
# Only one visit is tried, so a site that needs several may lack room or time for the others.
_NOT_ALL_VISITS = (
    "not chosen: the search found no better plan with all the visits that it needs; "
    "a longer one may, or another truck"
)

_NO_ROUTES = Solution(routes=())


class Trip(NamedTuple):
    """A truck's way out for one place only."""

    place: int
    earned: float
    cost: float


def certain_reasons(problem: Problem, sites: IntArray) -> Reasons:
    """Say why no plan at all serves a site; "" where one might."""
    places = _places_of(problem, sites)
    site = places[:, None]
    passed = np.zeros((4, len(places)), np.bool_)
    for vehicle, days in idle_kinds(problem, _NO_ROUTES).items():
        start, end = problem.vehicles[vehicle].shift
        ways = alone(problem, vehicle, places, days)
        in_shift = (problem.opens[site] <= end) & (problem.closes[site] >= start)
        # The quickest road need not be the shortest, so only straight lines prove a site too far.
        on_roads = problem.distances is not None or problem.paths is not None
        fits = problem.split | (_least(problem, site, ways.time) <= ways.room * (1 + 1e-9))
        passed |= _in_turn(ways.allowed, in_shift, ways.in_time & (ways.in_limits | on_roads), fits)
    allowed, open_, reached, held = _at_any_place(problem, sites, places, passed)
    return _first_that_holds(
        *_asking_nothing(problem, sites),
        (~allowed, "no truck on its days: none that may serve it works while it is open"),
        (~open_, "closed during the shift: other hours of work would reach it"),
        (_too_few_days(problem, sites), "too few days: it is open on fewer than its visits"),
        (~reached, _out_of_reach(problem)),
        (~held, f"more than any truck holds: {_remedy_for_size(problem)}"),
        (_beyond_the_fleet(problem, sites), "more than all trucks hold: a --tip would help"),
    )


def reasons_in_plan(problem: Problem, solution: Solution, sites: IntArray) -> Reasons:
    """Say why this plan leaves out sites that another plan might serve."""
    places = _places_of(problem, sites)
    site, cheapest = places[:, None], np.full(problem.size, np.inf)
    passed = np.zeros((5, len(places)), np.bool_)
    for ways in ways_into(problem, solution, places) if len(places) else ():
        price, required = problem.price[site], problem.required[site]
        fits = _least(problem, site, ways.time) <= ways.room + 1e-9
        if problem.split:
            fits |= ~required & (price * ways.room > ways.cost) & (ways.room > 1e-9)
        pays = required | (worth(problem, site) > ways.cost)
        passed |= _in_turn(ways.allowed, pays, fits, ways.in_limits, ways.in_time)
        costs = ways.cost.min(axis=1, initial=np.inf, where=ways.allowed)
        np.minimum.at(cheapest, problem.site_of[places], costs)
    tried, pays, has_room, in_limits, in_time = _at_any_place(problem, sites, places, passed)
    no_room, limit, no_time = _lacks(problem, solution, len(places))
    reasons = _first_that_holds(
        (~tried | in_time, _NOT_ALL_VISITS if problem.days > 1 else _NOT_CHOSEN),
        (~has_room, no_room),
        (~in_limits, limit),
        (~in_time, no_time),
    )
    loses = tried & ~pays
    reasons[loses] = _losses(problem, sites[loses], cheapest[sites[loses]])
    return reasons


def best_single_trip(problem: Problem, sites: IntArray) -> Trip | None:
    """Return the trip for one of these sites that loses least."""
    places, trips = _places_of(problem, sites), []
    for vehicle, days in idle_kinds(problem, _NO_ROUTES).items() if len(places) else ():
        ways = alone(problem, vehicle, places, days)
        earned = problem.price[places, None] * np.minimum(problem.quantity[places, None], ways.room)
        loss = np.where(ways.allowed & ways.in_time & ways.in_limits, ways.cost - earned, np.inf)
        best = np.unravel_index(loss.argmin(), loss.shape)
        if np.isfinite(loss[best]):
            trips.append(Trip(int(places[best[0]]), float(earned[best]), float(ways.cost[best])))
    return max(trips, key=lambda trip: trip.earned - trip.cost, default=None)


def worth(problem: Problem, place: IntArray) -> FloatArray:
    """Return the most that the site of each place can earn over the whole plan."""
    amount = np.zeros(problem.size)
    np.maximum.at(amount, problem.site_of, problem.quantity)
    amount = amount[problem.site_of]
    if problem.per_day is not None:
        amount = problem.initial + problem.per_day * problem.days
    elif problem.visits is not None:
        amount = amount * problem.visits
    return np.asarray(problem.price[place] * amount[place])


def _places_of(problem: Problem, sites: IntArray) -> IntArray:
    return np.flatnonzero(np.isin(problem.site_of, sites))


def _in_turn(*tests: BoolArray) -> BoolArray:
    """Return, for each test and place, whether some way passes it and all the tests before it."""
    return np.asarray(np.logical_and.accumulate(np.broadcast_arrays(*tests)).any(axis=2))


def _at_any_place(
    problem: Problem, sites: IntArray, places: IntArray, passed: BoolArray
) -> list[BoolArray]:
    return [np.isin(sites, problem.site_of[places[test]]) for test in passed]


def _least(problem: Problem, place: IntArray, time: ArrayLike) -> FloatArray:
    """Return the least that a visit at a time takes or, over several days, the largest visit."""
    if problem.per_day is None:
        return problem.supply(place, time)
    is_open = week.spacing(problem).open_days
    waits = _longest_gaps(is_open) if problem.repeats else is_open.argmax(axis=1)
    return np.minimum(problem.initial + problem.per_day * waits, problem.quantity)[place]


def _longest_gaps(is_open: BoolArray) -> IntArray:
    """Return the most days from one open day to the next, round the end of the plan too."""
    days = np.arange(2 * is_open.shape[1])
    last_open = np.maximum.accumulate(np.where(np.tile(is_open, 2), days, 0), axis=1)
    return np.asarray((days - last_open).max(axis=1) + 1)


def _asking_nothing(problem: Problem, sites: IntArray) -> list[tuple[BoolArray, str]]:
    optional = ~problem.required[sites]
    holds = np.isin(sites, problem.site_of[problem.quantity > 0])
    cases = [(optional & ~holds, "nothing to collect: its quantity is 0")]
    if problem.visits is not None:
        cases.append((problem.visits[sites] == 0, "nothing to collect: it has 0 visits"))
    if problem.per_day is not None:
        gains = problem.per_day[sites] + problem.initial[sites] > 0
        cases.append((optional & ~gains, "nothing to collect: it gains nothing in a day"))
    return cases


def _too_few_days(problem: Problem, sites: IntArray) -> BoolArray:
    if problem.visits is None:
        return np.zeros(len(sites), np.bool_)
    return np.asarray(week.spacing(problem).open_days[sites].sum(axis=1) < problem.visits[sites])


def _out_of_reach(problem: Problem) -> str:
    limits = ["its shift"]
    limits += ["its longest day"] * any(np.isfinite(v.max_duration) for v in problem.vehicles)
    limits += ["its limit of km"] * any(np.isfinite(v.max_distance) for v in problem.vehicles)
    errand = "serve it while it is open" + (", unload" if problem.tips else "")
    trucks = "no truck" if len(problem.allowed) == 1 else "no truck that may serve it"
    return f"out of reach: {trucks} can {errand} and be home within {' and '.join(limits)}"


def _remedy_for_size(problem: Problem) -> str:
    if problem.periodic:
        return "a larger truck would help"
    return "with --split, trucks may take part of it"


def _beyond_the_fleet(problem: Problem, sites: IntArray) -> BoolArray:
    if problem.tips:
        return np.zeros(len(sites), np.bool_)
    places = _places_of(problem, sites)
    fits = _least(problem, places, problem.opens[places]) <= sum(
        v.capacity for v in problem.vehicles
    )
    return problem.required[sites] & ~np.isin(sites, problem.site_of[places[fits]])


def _lacks(problem: Problem, solution: Solution, places: int) -> tuple[str, str, str]:
    """Word the lack of room, of km or stops, and of time, for the legs that were tried."""
    legs = sum(len(route.stops) + 1 for route in solution.routes)
    near = "" if legs <= legs_tried(problem, places) else "nearby "
    more = [] if idle_kinds(problem, solution) else ["another truck"]
    room = [*more, "larger trucks", "a longer shift" if problem.tips else "a --tip"]
    room += [] if problem.split or problem.periodic else ["--split"]
    is_limited = any(np.isfinite(truck.max_duration) for truck in problem.vehicles)
    end, longer = ("their day", "longer days") if is_limited else ("the shift", "a longer shift")
    return (
        f"no room: the {near}trips that could fetch it are too full; try {_either(room)}",
        f"daily limit: the {near}trucks with room would exceed their km or their stops",
        f"no time: the {near}trucks with room would miss a closing time or the end of {end}; "
        f"try {_either([*more, longer])}",
    )


def _losses(problem: Problem, sites: IntArray, costs: FloatArray) -> list[str]:
    verb = "is worth at most" if problem.growing or problem.per_day is not None else "is worth"
    once = " once" if problem.days > 1 else ""
    return [
        f"does not pay for the detour: it {verb} {money(value)}, and the cheapest way found to "
        f"fetch it{once} costs {money(cost)}"
        for value, cost in zip(worth(problem, sites).tolist(), costs.tolist(), strict=True)
    ]


def _first_that_holds(*cases: tuple[BoolArray, str]) -> Reasons:
    reasons = np.full(len(cases[0][0]), "", object)
    for holds, reason in reversed(cases):
        reasons[holds] = reason
    return reasons


def _either(remedies: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(remedies[:-1]), remedies[-1]]))
