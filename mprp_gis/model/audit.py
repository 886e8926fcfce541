"""Check a solution against every rule, in plain code that shares nothing with any solver."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route, Solution

TOLERANCE = 1e-8

Rule = Literal[
    "unknown_vehicle",  # not in the fleet
    "vehicle_twice",  # two routes for one vehicle
    "unknown_place",  # not a place of the stop's kind, or a break away from the vehicle
    "bad_number",  # a time or quantity that is negative, not finite, or not possible at that stop
    "too_soon",  # value: the time given; limit: when the vehicle can be there
    "before_opening",  # value: the time; limit: the opening
    "after_closing",  # value: the time; limit: the closing
    "before_shift",  # value: the departure; limit: the start of the shift
    "after_shift",  # value: the arrival; limit: the end of the shift
    "over_capacity",  # at the stop that overfills a trip; value: the whole trip's load
    "not_unloaded",  # home with a load although there are tips; value: the load
    "no_break",
    "extra_break",
    "break_window",  # value: its start; limit: the nearer end of its window
    "max_distance",
    "max_stops",
    "max_load",
    "repeat_visit",  # twice in a trip, or twice at all without splitting
    "over_supply",  # value: all taken by then; limit: all there was
    "not_emptied",  # value: all taken; limit: all there was
    "required_missed",  # not served, and not declared in `missed`
    "wrong_total",  # value: as the solution states it; limit: as recounted
]


class Violation(NamedTuple):
    """A broken rule. `stop` indexes the route's stops; what does not apply is None."""

    rule: Rule
    vehicle: int | None = None
    stop: int | None = None
    place: int | None = None
    value: float | None = None
    limit: float | None = None


class _Slack(NamedTuple):
    time: float
    quantity: float


def audit(
    problem: Problem, solution: Solution, *, time_slack: float = 0.0, quantity_slack: float = 0.0
) -> list[Violation]:
    """List every broken rule. The slacks allow for numbers that were rounded in a file."""
    malformed = list(_malformed(problem, solution))
    if malformed:
        return malformed
    stops = [stop for route in solution.routes for stop in route.stops]
    slack = _Slack(
        time_slack + TOLERANCE * max((abs(stop.time) for stop in stops), default=0.0),
        quantity_slack + TOLERANCE * max((stop.quantity for stop in stops), default=0.0),
    )
    found: list[Violation] = []
    for route in solution.routes:
        found += _times(problem, route, slack)
        found += _breaks(problem, route, slack)
        found += _loads(problem, route, slack)
        found += _totals(problem, route, slack)
    return [*found, *_supplies(problem, solution, slack), *_required(problem, solution)]


def _malformed(problem: Problem, solution: Solution) -> Iterator[Violation]:
    """Find what would make the other checks meaningless."""
    places = {"site": set(problem.sites.tolist()), "tip": set(problem.tips)}
    seen = set()
    for route in solution.routes:
        if not 0 <= route.vehicle < len(problem.vehicles):
            yield Violation("unknown_vehicle", route.vehicle)
            continue
        if route.vehicle in seen:
            yield Violation("vehicle_twice", route.vehicle)
        seen.add(route.vehicle)
        here = problem.vehicles[route.vehicle].start
        for i, stop in enumerate(route.stops):
            if stop.place not in places.get(stop.kind, {here}):
                yield Violation("unknown_place", route.vehicle, i, stop.place)
            possible = 0 <= stop.quantity < math.inf if stop.kind == "site" else not stop.quantity
            if not possible or not math.isfinite(stop.time):
                yield Violation("bad_number", route.vehicle, i, stop.place, stop.quantity)
            here = stop.place


def _times(problem: Problem, route: Route, slack: _Slack) -> Iterator[Violation]:
    truck = problem.vehicles[route.vehicle]
    path = [truck.start, *(stop.place for stop in route.stops), truck.end]
    drives = problem.duration(path[:-1], path[1:]).tolist()
    if route.departure < truck.shift[0] - slack.time:
        yield Violation("before_shift", route.vehicle, value=route.departure, limit=truck.shift[0])
    free_at = route.departure
    for i, stop in enumerate(route.stops):
        where = (route.vehicle, i, stop.place)
        there_at = free_at if stop.kind == "break" else free_at + drives[i]
        if stop.time < there_at - slack.time:
            yield Violation("too_soon", *where, stop.time, there_at)
        if stop.kind == "break":
            free_at = stop.time + (truck.rest.duration if truck.rest else 0.0)
            continue
        if stop.time < problem.opens[stop.place] - slack.time:
            yield Violation("before_opening", *where, stop.time, problem.opens[stop.place])
        if stop.time > problem.closes[stop.place] + slack.time:
            yield Violation("after_closing", *where, stop.time, problem.closes[stop.place])
        free_at = stop.time + problem.service[stop.place]
    home_at = free_at + drives[-1]
    if not route.arrival >= home_at - slack.time:
        yield Violation("too_soon", route.vehicle, None, truck.end, route.arrival, home_at)
    if route.arrival > truck.shift[1] + slack.time:
        yield Violation("after_shift", route.vehicle, value=route.arrival, limit=truck.shift[1])


def _breaks(problem: Problem, route: Route, slack: _Slack) -> Iterator[Violation]:
    rest = problem.vehicles[route.vehicle].rest
    taken = [(i, stop) for i, stop in enumerate(route.stops) if stop.kind == "break"]
    for i, stop in taken[1:] if rest else taken:
        yield Violation("extra_break", route.vehicle, i, stop.place)
    if rest and taken:
        i, stop = taken[0]
        nearest = min(max(stop.time, rest.earliest), rest.latest)
        if abs(stop.time - nearest) > slack.time:
            yield Violation("break_window", route.vehicle, i, stop.place, stop.time, nearest)
    elif rest and min(rest.latest - route.departure, route.arrival - rest.earliest) > slack.time:
        yield Violation("no_break", route.vehicle)


def _loads(problem: Problem, route: Route, slack: _Slack) -> Iterator[Violation]:
    capacity = problem.vehicles[route.vehicle].capacity
    trips: list[list[int]] = [[]]
    for i, stop in enumerate(route.stops):
        if stop.kind == "tip":
            trips.append([])
        elif stop.kind == "site":
            trips[-1].append(i)
    for trip in trips:
        total = sum(route.stops[i].quantity for i in trip)
        load, fitted, seen = 0.0, True, set()
        for i in trip:
            stop = route.stops[i]
            if problem.split and stop.place in seen:
                yield Violation("repeat_visit", route.vehicle, i, stop.place)
            seen.add(stop.place)
            load += stop.quantity
            if fitted and load > capacity + slack.quantity * len(seen):
                fitted = False
                yield Violation("over_capacity", route.vehicle, i, stop.place, total, capacity)
    if problem.tips and total > 0:
        yield Violation("not_unloaded", route.vehicle, value=total, limit=0.0)


def _totals(problem: Problem, route: Route, slack: _Slack) -> Iterator[Violation]:
    truck = problem.vehicles[route.vehicle]
    calls = [stop for stop in route.stops if stop.kind != "break"]
    path = [truck.start, *(stop.place for stop in calls), truck.end]
    distance = math.fsum(problem.distance(path[:-1], path[1:]))
    paid_time = math.fsum([*problem.duration(path[:-1], path[1:]), *problem.service[path[1:-1]]])
    quantity = math.fsum(stop.quantity for stop in calls)
    stops = sum(stop.kind == "site" for stop in calls)
    if distance > truck.max_distance * (1 + TOLERANCE):
        yield Violation("max_distance", route.vehicle, value=distance, limit=truck.max_distance)
    if stops > truck.max_stops:
        yield Violation("max_stops", route.vehicle, value=stops, limit=truck.max_stops)
    if quantity > truck.max_load + slack.quantity * stops:
        yield Violation("max_load", route.vehicle, value=quantity, limit=truck.max_load)
    worth = [stop.quantity * problem.price[stop.place] for stop in calls]
    costs = [truck.fixed_cost, truck.cost_per_distance * distance, truck.cost_per_time * paid_time]
    for stated, parts in (
        (route.distance, [distance]),
        (route.paid_time, [paid_time]),
        (route.quantity, [quantity]),
        (route.revenue, worth),
        (route.cost, costs),
    ):
        if not abs(stated - sum(parts)) <= TOLERANCE * sum(map(abs, parts)):
            yield Violation("wrong_total", route.vehicle, value=stated, limit=sum(parts))


def _supply(problem: Problem, site: int, time: float) -> float:
    opens, closes = problem.opens[site], problem.closes[site]
    if not problem.growing or opens == closes or time >= closes:
        return float(problem.quantity[site])
    share = max(time - opens, 0.0) / (closes - opens)
    return float((1 - share) * problem.initial[site] + share * problem.quantity[site])


def _supplies(problem: Problem, solution: Solution, slack: _Slack) -> Iterator[Violation]:
    visits = defaultdict(list)
    for route in solution.routes:
        for i, stop in enumerate(route.stops):
            if stop.kind == "site":
                visits[stop.place].append((stop.time, route.vehicle, i, stop.quantity))
    for site, calls in visits.items():
        taken = 0.0
        margin = slack.quantity * len(calls)
        for number, (time, vehicle, i, quantity) in enumerate(sorted(calls)):
            if number and not problem.split:
                yield Violation("repeat_visit", vehicle, i, site)
            taken += quantity
            if taken > _supply(problem, site, time + slack.time) + margin:
                yield Violation(
                    "over_supply", vehicle, i, site, taken, _supply(problem, site, time)
                )
        must_empty = problem.required[site] or not problem.split
        if must_empty and taken < _supply(problem, site, time - slack.time) - margin:
            yield Violation("not_emptied", vehicle, i, site, taken, _supply(problem, site, time))


def _required(problem: Problem, solution: Solution) -> Iterator[Violation]:
    served = {stop.place for route in solution.routes for stop in route.stops}
    left = set(problem.required.nonzero()[0].tolist()) - served
    for site in sorted(left - set(solution.missed)):
        yield Violation("required_missed", place=site)
    for site in sorted(set(solution.missed) - left):
        yield Violation("wrong_total", place=site)
