"""The figures that a route states of itself."""

import math
from collections.abc import Iterator

from mprp_gis.model.audit.violation import TOLERANCE, Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route


def check_route(problem: Problem, route: Route, _: Slack) -> Iterator[Violation]:
    """Find totals that differ from a recount."""
    truck = problem.vehicles[route.vehicle]
    calls = [stop for stop in route.stops if stop.kind != "break"]
    path = [truck.start, *(stop.place for stop in calls), truck.end]
    distance = math.fsum(problem.distance(path[:-1], path[1:]))
    paid_time = math.fsum([*problem.duration(path[:-1], path[1:]), *problem.service[path[1:-1]]])
    quantity = math.fsum(stop.quantity for stop in calls)
    if problem.pay_waiting:
        paid_time = route.arrival - route.departure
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
