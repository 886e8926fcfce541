"""Over several days, a site is served on all days of one allowed pattern, or not at all.

A route is a vehicle on one day. A site has a visit for each day, which only routes of that day use.
`moves/patterns.py` chooses the patterns.
"""

import numpy as np

from mprp_gis.model import week
from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.solvers.search.state.records import NONE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import Count, Record
from mprp_gis.support.compiling import inlined


class PerVisit(Record):
    """A site's visit of one day."""

    is_due: bool  # the day is part of the site's pattern, even while the visit is ruined


class PerPlace(Record):
    """What limits a site's pattern, as in the model's `Spacing`, and what its visits take."""

    service_days: int  # a bit for each day on which any vehicle can serve it
    visits: Count  # or 0 for any number, each of which takes what has gathered
    shortest_gap: Count
    longest_gap: Count
    first_by: Count
    last_from: Count
    per_day: float
    level: float  # on the first morning


class PerProblem(Record):
    """Whether the last day leads on to the first."""

    repeats: bool


def prepare(s: Search, problem: Problem) -> None:
    """Copy the limits on each site's days."""
    s.facts.repeats = problem.repeats
    if not problem.periodic:
        return
    numbers, spacing = s.places["number"], week.spacing(problem)
    s.places["service_days"] = spacing.open_days[numbers] @ (1 << np.arange(problem.days))
    for name in ("shortest_gap", "longest_gap", "first_by", "last_from"):
        s.places[name] = getattr(spacing, name)[numbers]
    if problem.visits is not None:
        s.places["visits"] = problem.visits[numbers]
    if problem.per_day is not None:
        s.places["per_day"], s.places["level"] = problem.per_day[numbers], problem.initial[numbers]


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether days must be chosen."""
    return problem.periodic


def total_supply(problem: Problem) -> FloatArray:
    """Return the most that each place gives in the whole plan."""
    if problem.per_day is not None:
        return problem.initial + problem.per_day * problem.days
    return problem.quantity if problem.visits is None else problem.quantity * problem.visits


@inlined
def is_done(s: Search, site: int) -> bool:
    """Tell whether a served site is served on all days of its pattern."""
    for v in range(s.sites[site].first, s.sites[site].limit):
        if s.visits[v].is_due and s.visits[v].route == NONE:
            return False
    return True


@inlined
def tails_fit(s: Search, a: int, b: int) -> bool:
    """Let only routes of one day exchange their visits."""
    return s.routes[s.visits[a].route].day == s.routes[s.visits[b].route].day


@inlined
def has_room(s: Search, route: Route, trip: Visit) -> bool:
    """Tell whether a route is of the day that is being tried."""
    return route.day == s.insertion.day
