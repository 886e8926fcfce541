"""Number the places that a search may use, and copy what all rules need to know of them."""

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.solvers.search import geometry, rules
from mprp_gis.solvers.search.neighbours import places_by_site
from mprp_gis.solvers.search.rules import days, sharing
from mprp_gis.solvers.search.state.fleet import depots_of, driving_cost
from mprp_gis.solvers.search.state.records import NONE, Place
from mprp_gis.solvers.search.state.rounding import widened
from mprp_gis.solvers.search.state.typed import Table, new_table


def values_of(problem: Problem) -> FloatArray:
    """Return what all the supply of each place is worth."""
    return problem.price * days.total_supply(problem)


def wanted_sites(problem: Problem) -> IntArray:
    """Return the sites that a plan may want, in an order that keeps neighbours together."""
    # A site goes by the place that closes last, where it holds most.
    groups = places_by_site(problem, problem.distinct_sites)
    sites = groups[np.arange(len(groups)), problem.closes[groups].argmax(axis=1)]
    sites = sites[problem.required[sites] | (values_of(problem)[sites] > 0)]
    if not len(sites):
        return np.empty(0, np.int64)
    return np.asarray(sites[geometry.along_curve(geometry.positions(problem)[sites])])


def place_table(problem: Problem, wanted: IntArray, tolerance: float) -> Table[Place]:
    """Lay out the wanted sites, their other places, the depots and the tips."""
    site = np.full(problem.size, len(wanted))
    site[problem.site_of[wanted]] = np.arange(len(wanted))
    site = site[problem.site_of]
    others = np.setdiff1d(np.flatnonzero(site < len(wanted)), wanted)
    others = others[np.argsort(site[others], kind="stable")]
    numbers = np.array([*wanted, *others, *depots_of(problem), *problem.tips], np.int64)

    places = new_table(rules.Place, len(numbers))
    places["number"], places["site"] = numbers, site[numbers]
    places["x"], places["y"] = geometry.positions(problem)[numbers].T
    for name in ("opens", "service", "quantity", "price", "required"):
        places[name] = getattr(problem, name)[numbers]
    places["closes"] = widened(problem.closes[numbers])
    places["value"] = values_of(problem)[numbers].clip(0)
    places["whole"] = whole = sharing.taken_whole(problem, numbers)
    places["need"] = np.where(whole, problem.supply(numbers, problem.opens[numbers]), tolerance)
    places["round_trip"] = np.inf
    for base in problem.tips or depots_of(problem):
        there, back = driving_cost(problem, base, numbers), driving_cost(problem, numbers, base)
        places["round_trip"] = np.minimum(places["round_trip"], there + back)
    places["alternative"], places["opposite"] = NONE, np.arange(len(places))
    _link_alternatives(places[: len(wanted) + len(others)])
    return places


def _link_alternatives(places: Table[Place]) -> None:
    """Chain each site's places, and pair those that can differ in direction only."""
    chain = np.argsort(places["site"], kind="stable")
    goes_on = np.diff(places["site"][chain]) == 0
    places["alternative"][chain[:-1][goes_on]] = chain[1:][goes_on]
    keys = np.array([places[name] for name in ("closes", "opens", "site")])
    order = np.lexsort(keys)
    alike = (keys[:, order[1:]] == keys[:, order[:-1]]).all(axis=0)
    one, other = order[:-1][alike], order[1:][alike]
    places["opposite"][other], places["opposite"][one] = one, other
