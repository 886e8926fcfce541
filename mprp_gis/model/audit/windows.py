"""The times of a route: driving, windows and the shift."""

from collections.abc import Iterator

from mprp_gis.model.audit.violation import Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route


def check_route(problem: Problem, route: Route, slack: Slack) -> Iterator[Violation]:
    """Find what comes sooner than the vehicle can, or outside a window or its shift."""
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
