"""Each vehicle keeps to a district of its own.

A route is charged for the squared distances of its sites from their centre. Four sums give that in
constant time, and under it the best borders between routes are straight, so districts are convex.
Distances count for more where sites are dense, since districts are small there.
"""

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.geometry import district_radii
from mprp_gis.solvers.search.state.fleet import cost_of_a_stop
from mprp_gis.solvers.search.state.links import site_of
from mprp_gis.solvers.search.state.records import SITE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined

_DEEPER = 3  # The charges make valleys so much deeper than driving does.
_OF_A_CHANGE = 0.03
_HEAVY = 0.5  # the share of a site's pull that goes by its quantity


class PerPlace(Record):
    """What a site is charged for a squared unit of distance."""

    pull: float


class PerRoute(Record):
    """Sums over the route's sites, each weighted by its pull."""

    pull: float
    sum_x: float
    sum_y: float
    sum_of_squares: float


class PerProblem(Record):
    """The charge for each route, since more routes would always be more compact."""

    district_fee: float


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether districts are asked for."""
    return problem.compact


def calibrate(s: Search) -> None:
    """Set the charges from the cost and the size of a first plan's routes."""
    sites, routes = s.places[: len(s.sites)], s.routes[s.routes["stops"] > 0]
    if not len(routes):
        return
    radii = district_radii(np.column_stack([sites["x"], sites["y"]]), len(routes))
    rim = s.tuning.compactness * cost_of_a_stop(s)
    if s.uses.changes:
        # A site may move only where that saves its price, so yesterday's districts stand.
        rim = min(rim, _OF_A_CHANGE * s.facts.cost_per_change)
    else:
        s.tuning.hot *= _DEEPER
    # A full truck would rather give away a heavy site than a light one at the same distance.
    heavy = 1 - _HEAVY + _HEAVY * sites["quantity"] / (sites["quantity"].mean() or 1.0)
    sites["pull"] = rim * heavy / (np.median(radii) * radii)
    s.facts.district_fee = s.tuning.district_fee * rim * routes["stops"].mean()


def cost_of_plan(s: Search) -> float:
    """Return the charges of all routes."""
    routes = s.routes[(s.routes["stops"] > 0) & (s.routes["pull"] > 0)]
    centres = (routes["sum_x"] ** 2 + routes["sum_y"] ** 2) / routes["pull"]
    return float((routes["sum_of_squares"] - centres).sum()) + s.facts.district_fee * len(routes)


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return a route's charges."""
    centre = (route.sum_x**2 + route.sum_y**2) / route.pull if route.pull > 0 else 0.0
    return route.sum_of_squares - centre + s.facts.district_fee


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Return what the site on offer adds to the charges."""
    route, site = detour.route, s.places[s.insertion.site]
    if not route.stops or route.pull <= 0:
        return s.facts.district_fee
    east, north = site.x - route.sum_x / route.pull, site.y - route.sum_y / route.pull
    square = (east**2 + north**2) * route.pull / (route.pull + site.pull)
    return site.pull * square


@inlined
def reset(s: Search, route: Route) -> None:
    """Begin the sums."""
    route.pull = route.sum_x = route.sum_y = route.sum_of_squares = 0.0


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Add a site to the sums, or take it off them."""
    if visit.kind == SITE:
        site = s.places[site_of(s, visit)]
        route.pull += sign * site.pull
        route.sum_x += sign * site.pull * site.x
        route.sum_y += sign * site.pull * site.y
        route.sum_of_squares += sign * site.pull * (site.x**2 + site.y**2)
