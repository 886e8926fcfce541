"""Check a solution against every rule, in plain code that shares nothing with any solver.

Each rule has a module. A rule of one route offers `check_route`, and is listed in `_OF_ROUTES`.
"""

from mprp_gis.model.audit import (
    access,
    balance,
    breaks,
    days,
    form,
    limits,
    required,
    supply,
    totals,
    trips,
    windows,
)
from mprp_gis.model.audit.violation import TOLERANCE, Rule, Slack, Violation
from mprp_gis.model.audit.visits import visits_by_site
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution

__all__ = ["Rule", "Violation", "audit"]

_OF_ROUTES = (
    windows.check_route,
    breaks.check_route,
    trips.check_route,
    limits.check_route,
    access.check_route,
    totals.check_route,
)


def audit(
    problem: Problem,
    solution: Solution,
    *,
    time_slack: float = 0.0,
    quantity_slack: float = 0.0,
    with_balance: bool = False,
) -> list[Violation]:
    """List every broken rule. The slacks allow for numbers that were rounded in a file."""
    found = list(form.malformed(problem, solution))
    if found:
        return found
    stops = [stop for route in solution.routes for stop in route.stops]
    slack = Slack(
        time_slack + TOLERANCE * max((abs(stop.time) for stop in stops), default=0.0),
        quantity_slack + TOLERANCE * max((stop.quantity for stop in stops), default=0.0),
    )
    for route in solution.routes:
        day = route.day if problem.periodic else None
        for check_route in _OF_ROUTES:
            found += [broken._replace(day=day) for broken in check_route(problem, route, slack)]
    visits = visits_by_site(problem, solution)
    check_site = days.check_site if problem.periodic else supply.check_site
    for site, its_visits in visits.items():
        found += check_site(problem, site, its_visits, slack)
    found += required.check(problem, solution, visits)
    if with_balance:
        found += balance.check(problem, solution, slack)
    return found
