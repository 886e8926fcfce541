"""The driver's break."""

from collections.abc import Iterator

from mprp_gis.model.audit.violation import Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route


def check_route(problem: Problem, route: Route, slack: Slack) -> Iterator[Violation]:
    """Find a break that is missing, not due, or outside its window."""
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
