"""Who may call where, and on which days."""

from collections.abc import Iterator

from mprp_gis.model.audit.violation import Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route


def check_route(problem: Problem, route: Route, _: Slack) -> Iterator[Violation]:
    """Find a vehicle that is out on its day off, or at a place that is closed to it."""
    on_days = problem.vehicles[route.vehicle].on_days
    if on_days is not None and route.day not in on_days:
        yield Violation("day_off", route.vehicle)
    for i, stop in enumerate(route.stops):
        if stop.kind == "break":
            continue
        if not problem.allowed[problem.access[stop.place], route.vehicle]:
            yield Violation("wrong_vehicle", route.vehicle, i, stop.place)
        if not problem.on_days[stop.place, route.day]:
            yield Violation("closed_day", route.vehicle, i, stop.place)
