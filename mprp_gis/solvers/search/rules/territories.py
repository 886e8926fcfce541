"""Once districts are drawn as cells, a site is fined by how far it lies outside its route's cell.

So only sites at a border change sides, and the border stays nearly straight.
"""

import math

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.solvers.search.state.links import site_of
from mprp_gis.solvers.search.state.records import SITE, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.solvers.search.state.typed import Index, Record
from mprp_gis.support.compiling import inlined

# In radii of a district: what any step over a border counts for, and a route without a cell.
_STEP, _NO_CELL = 0.15, 1.0


class PerPlace(Record):
    """The route in whose cell a site lies, and the usual radius of a district there."""

    home: Index
    radius: float


class PerRoute(Record):
    """Its cell of the power diagram, and how many radii its sites lie outside it in all."""

    has_cell: bool
    centre_x: float
    centre_y: float
    handicap: float
    strayed: float


class PerProblem(Record):
    """The fine for one radius."""

    stray_fine: float


def is_used(s: Search, problem: Problem) -> bool:
    """Wait for `assign` to bring cells."""
    return False


def assign(s: Search, centres: FloatArray, cell: IntArray, radii: FloatArray, fine: float) -> None:
    """Give the first routes a cell each. They replace the charges for compactness."""
    routes, sites = s.routes[: len(centres)], s.places[: len(s.sites)]
    routes["has_cell"] = True
    routes["centre_x"], routes["centre_y"], routes["handicap"] = centres.T
    sites["home"], sites["radius"], s.facts.stray_fine = cell, radii, fine
    s.uses["territories"], s.uses["compactness"] = True, False


def cost_of_plan(s: Search) -> float:
    """Return all fines."""
    return s.facts.stray_fine * float(np.sum(s.routes["strayed"]))


@inlined
def _nearness(route: Route, x: float, y: float) -> float:
    return (x - route.centre_x) ** 2 + (y - route.centre_y) ** 2 + route.handicap


@inlined
def _outside(s: Search, site: int, route: Route) -> float:
    """Return how far a site lies beyond the line between its own cell and a route's."""
    place = s.places[site]
    home = s.routes[place.home]
    if home.start == route.start or not route.has_cell:
        return 0.0 if route.has_cell else _NO_CELL
    apart = math.hypot(route.centre_x - home.centre_x, route.centre_y - home.centre_y)
    excess = _nearness(route, place.x, place.y) - _nearness(home, place.x, place.y)
    return _STEP + (excess / (2 * apart * place.radius) if apart else _NO_CELL)


@inlined
def insertion_cost(s: Search, detour: Detour) -> float:
    """Return the fine for the site on offer."""
    return s.facts.stray_fine * _outside(s, s.insertion.site, detour.route)


@inlined
def reset(s: Search, route: Route) -> None:
    """Begin the sum."""
    route.strayed = 0.0


@inlined
def count(s: Search, route: Route, visit: Visit, sign: int) -> None:
    """Add a site to the sum, or take it off."""
    if visit.kind == SITE:
        route.strayed += sign * _outside(s, site_of(s, visit), route)


@inlined
def penalty(s: Search, route: Route) -> float:
    """Return a route's fines."""
    return s.facts.stray_fine * route.strayed
