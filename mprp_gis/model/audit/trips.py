"""The trips between unloadings: capacity in every measure, and coming home empty."""

from collections.abc import Iterator

from mprp_gis.model.audit.violation import TOLERANCE, Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route, Stop


def check_route(problem: Problem, route: Route, slack: Slack) -> Iterator[Violation]:
    """Find trips that are overfull or call at a site twice, and a load that is brought home."""
    trips: list[list[int]] = [[]]
    for i, stop in enumerate(route.stops):
        if stop.kind == "tip":
            trips.append([])
        elif stop.kind == "site":
            trips[-1].append(i)
    measures = [None, *range(problem.loads.shape[1])]
    for trip in trips:
        if problem.split:
            yield from _repeats(problem, route, trip)
        for measure in measures:
            yield from _overload(problem, route, trip, measure, slack)
    for measure in measures if problem.tips else ():
        left = sum(_load(problem, route.stops[i], measure) for i in trips[-1])
        if left > 0:
            yield Violation("not_unloaded", route.vehicle, value=left, limit=0.0, measure=measure)
            break


def _repeats(problem: Problem, route: Route, trip: list[int]) -> Iterator[Violation]:
    seen = set()
    for i in trip:
        place = route.stops[i].place
        if problem.site_of[place] in seen:
            yield Violation("repeat_visit", route.vehicle, i, place)
        seen.add(problem.site_of[place])


def _overload(
    problem: Problem, route: Route, trip: list[int], measure: int | None, slack: Slack
) -> Iterator[Violation]:
    truck = problem.vehicles[route.vehicle]
    capacity = truck.capacity if measure is None else truck.capacities[measure]
    least = 0.0
    for i in trip:
        stop = route.stops[i]
        least += _load(problem, stop._replace(quantity=stop.quantity - slack.quantity), measure)
        if least > capacity * (1 + TOLERANCE):
            total = sum(_load(problem, route.stops[i], measure) for i in trip)
            where = route.vehicle, i, stop.place
            yield Violation("over_capacity", *where, total, capacity, measure=measure)
            return


def _load(problem: Problem, stop: Stop, measure: int | None) -> float:
    if measure is None:
        return stop.quantity
    full = problem.quantity[stop.place]
    return float(problem.loads[stop.place, measure] * (stop.quantity / full if full else 1.0))
