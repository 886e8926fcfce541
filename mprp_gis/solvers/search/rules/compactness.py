"""Each vehicle keeps to a district of its own.

A route is charged for the squared distances of its sites from their centre. Three sums give that in
constant time, and under it the best borders between routes are straight, so districts are convex.
"""

import numpy as np
from scipy.spatial import KDTree

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.state.links import site_of
from mprp_gis.solvers.search.state.records import SITE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined


class PerRoute(Record):
    """Sums over the route's sites."""

    sum_x: float
    sum_y: float
    sum_of_squares: float


class PerProblem(Record):
    """The charges."""

    spread_fine: float  # for a squared unit of distance
    district_fee: float  # for each route, since more routes would always be more compact


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether districts are asked for."""
    return problem.compact


def adapt(s: Search) -> None:
    """Set the charges once, from the size that the first plan's districts would have."""
    facts, routes = s.facts, int((s.routes["stops"] > 0).sum())
    if facts.spread_fine or not routes:
        return
    served = s.places[: len(s.sites)][s.sites["end"] > s.sites["first"]]
    points = np.column_stack([served["x"], served["y"]])
    stops = s.routes["stops"].sum() / routes
    # A district of so many sites has about the radius at which each site has half as many around.
    around = int(np.clip(len(points) * stops / s.routes["stops"].sum() / 2, 2, len(points)))
    sample = points[:: len(points) // 200 + 1]
    radius = float(np.mean(KDTree(points).query(sample, [around])[0]))
    spots = s.places["x"] + 1j * s.places["y"]
    apart = np.abs(spots[s.neighbours[:, :5]] - spots[: len(s.sites), None])
    if radius and (apart > 0).any():
        cost_per_length = facts.hop / float(np.median(apart[apart > 0]))
        facts.spread_fine = s.tuning.compactness * cost_per_length / radius
        facts.district_fee = s.tuning.district_fee * facts.spread_fine * stops * radius**2


def cost_of_plan(s: Search) -> float:
    """Return the charges of all routes."""
    routes = s.routes[s.routes["stops"] > 0]
    centres = (routes["sum_x"] ** 2 + routes["sum_y"] ** 2) / routes["stops"]
    spread = float((routes["sum_of_squares"] - centres).sum())
    return s.facts.spread_fine * spread + s.facts.district_fee * len(routes)


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return a route's charges."""
    centre = (route.sum_x**2 + route.sum_y**2) / route.stops
    return s.facts.spread_fine * (route.sum_of_squares - centre) + s.facts.district_fee


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Return what the site on offer adds to the charges."""
    route, site = detour.route, s.places[s.insertion.site]
    if not route.stops:
        return s.facts.district_fee
    east, north = site.x - route.sum_x / route.stops, site.y - route.sum_y / route.stops
    return s.facts.spread_fine * (east**2 + north**2) * route.stops / (route.stops + 1)


@inlined
def reset(s: Search, route: Route) -> None:
    """Begin the sums."""
    route.sum_x = route.sum_y = route.sum_of_squares = 0.0


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Add a site to the sums, or take it off them."""
    if visit.kind == SITE:
        site = s.places[site_of(s, visit)]
        route.sum_x += sign * site.x
        route.sum_y += sign * site.y
        route.sum_of_squares += sign * (site.x**2 + site.y**2)
