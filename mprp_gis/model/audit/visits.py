"""The visits of a solution, by site."""

from collections import defaultdict
from typing import NamedTuple

from mprp_gis.model.audit.violation import Rule, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution


class Visit(NamedTuple):
    """A call at one place of a site. Visits sort by when they happen."""

    day: int
    time: float
    vehicle: int
    stop: int
    place: int
    quantity: float

    def breaks(
        self, rule: Rule, value: float | None = None, limit: float | None = None
    ) -> Violation:
        """Return the report that this visit breaks a rule."""
        return Violation(rule, self.vehicle, self.stop, self.place, value, limit)


def visits_by_site(problem: Problem, solution: Solution) -> dict[int, list[Visit]]:
    """Return the visits to each site, in order. Its first place names a site."""
    first_place = {place: group[0] for group in problem.alternatives for place in group}
    visits = defaultdict(list)
    for route in solution.routes:
        for i, stop in enumerate(route.stops):
            if stop.kind == "site":
                visit = Visit(route.day, stop.time, route.vehicle, i, stop.place, stop.quantity)
                visits[first_place.get(stop.place, stop.place)].append(visit)
    return {site: sorted(its) for site, its in visits.items()}
