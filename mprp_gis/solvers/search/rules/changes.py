"""Giving a site to another vehicle or day than it had in the rounds to start from has a price."""

import numpy as np

from mprp_gis.model.problem import IntArray, Problem
from mprp_gis.solvers.search.state.links import site_of
from mprp_gis.solvers.search.state.records import NONE, SITE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Index, Record
from mprp_gis.support.compiling import inlined


class PerVisit(Record):
    """A site's visits list the routes that it had, whichever of them are now in use."""

    earlier_route: Index  # NONE behind the last


class PerRoute(Record):
    """The sites that it has taken from others."""

    changes: int


class PerProblem(Record):
    """The price."""

    cost_per_change: float


def prepare(s: Search, problem: Problem) -> None:
    """Begin with no earlier rounds."""
    s.facts.cost_per_change = problem.cost_per_change
    s.visits["earlier_route"] = NONE


def is_used(s: Search, problem: Problem) -> bool:
    """Wait for `remember` to bring rounds."""
    return False


def remember(s: Search, route: IntArray, site: IntArray) -> None:
    """Take the route and site of each earlier visit."""
    if not s.facts.cost_per_change or not len(site):
        return
    site, route = np.unique([site, route], axis=1)
    slot = s.sites["first"][site] + np.arange(len(site)) - np.searchsorted(site, site)
    fits = slot < s.sites["limit"][site]
    s.visits["earlier_route"][slot[fits]] = route[fits]
    s.uses["changes"] = True
    s.facts.resizable = False  # A route would go to a cheaper vehicle whatever its changes cost.


def cost_of_plan(s: Search) -> float:
    """Return the price of all changes."""
    return s.facts.cost_per_change * float(s.routes["changes"].sum())


@inlined
def _is_change(s: Search, site: int, route: Route) -> bool:
    owner, r = s.sites[site], s.visits[route.start].route
    for v in range(owner.first, owner.limit):
        if s.visits[v].earlier_route == r:
            return False
    return s.visits[owner.first].earlier_route != NONE


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Charge for taking the site on offer from another route."""
    return s.facts.cost_per_change * _is_change(s, s.insertion.site, detour.route)


@inlined
def reset(s: Search, route: Route) -> None:
    """Begin the count."""
    route.changes = 0


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Count a site that another route had."""
    if visit.kind == SITE and _is_change(s, site_of(s, visit), route):
        route.changes += sign


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return the price of a route's changes."""
    return s.facts.cost_per_change * route.changes
