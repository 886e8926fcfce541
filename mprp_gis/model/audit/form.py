"""Whether a solution can be audited at all."""

import math
from collections.abc import Iterator

from mprp_gis.model.audit.violation import Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route, Solution


def malformed(problem: Problem, solution: Solution) -> Iterator[Violation]:
    """Find what would make the other checks meaningless."""
    places = {"site": set(problem.sites.tolist()), "tip": set(problem.tips)}
    seen = set()
    for route in solution.routes:
        day = route.day if problem.periodic else None
        if not 0 <= route.vehicle < len(problem.vehicles):
            yield Violation("unknown_vehicle", route.vehicle, day=day)
            continue
        if route.day not in range(problem.days):
            yield Violation("unknown_day", route.vehicle, day=route.day)
        if (route.vehicle, route.day) in seen:
            yield Violation("vehicle_twice", route.vehicle, day=day)
        seen.add((route.vehicle, route.day))
        yield from (found._replace(day=day) for found in _stops(problem, route, places))


def _stops(problem: Problem, route: Route, places: dict[str, set[int]]) -> Iterator[Violation]:
    here = problem.vehicles[route.vehicle].start
    for i, stop in enumerate(route.stops):
        if stop.place not in places.get(stop.kind, {here}):
            yield Violation("unknown_place", route.vehicle, i, stop.place)
        possible = 0 <= stop.quantity < math.inf if stop.kind == "site" else not stop.quantity
        if not possible or not math.isfinite(stop.time):
            yield Violation("bad_number", route.vehicle, i, stop.place, stop.quantity)
        here = stop.place
