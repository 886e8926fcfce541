"""The limits of a vehicle's day."""

import math
from collections.abc import Iterator

from mprp_gis.model.audit.violation import TOLERANCE, Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route


def check_route(problem: Problem, route: Route, slack: Slack) -> Iterator[Violation]:
    """Find too much distance, time or load, and too many stops."""
    truck = problem.vehicles[route.vehicle]
    path = [truck.start, *(stop.place for stop in route.stops if stop.kind != "break"), truck.end]
    distance = math.fsum(problem.distance(path[:-1], path[1:]))
    quantity = math.fsum(stop.quantity for stop in route.stops)
    stops = sum(stop.kind == "site" for stop in route.stops)
    duration = route.arrival - route.departure
    if distance > truck.max_distance * (1 + TOLERANCE):
        yield Violation("max_distance", route.vehicle, value=distance, limit=truck.max_distance)
    if stops > truck.max_stops:
        yield Violation("max_stops", route.vehicle, value=stops, limit=truck.max_stops)
    if quantity > truck.max_load + slack.quantity * stops:
        yield Violation("max_load", route.vehicle, value=quantity, limit=truck.max_load)
    if duration > truck.max_duration + slack.time:
        yield Violation("max_duration", route.vehicle, value=duration, limit=truck.max_duration)
