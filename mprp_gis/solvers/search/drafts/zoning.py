"""Draw districts with even days before routing them.

Ruin and recreate evens days out by whichever sites fit, and so tangles the districts. Here whole
borders move instead, judged by an estimate of each day, and the search then only corrects them.
"""

from copy import deepcopy
from operator import itemgetter

import numpy as np

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.construction import complete
from mprp_gis.solvers.search.drafts.cells import SQUARE, WORK, Cells, Terms, X, Y, anneal_cells
from mprp_gis.solvers.search.geometry import district_radii
from mprp_gis.solvers.search.orders import write_routes
from mprp_gis.solvers.search.rules import territories
from mprp_gis.solvers.search.rules.tips import loads_in
from mprp_gis.solvers.search.state.fleet import cost_of_a_stop, site_numbers
from mprp_gis.solvers.search.state.records import SITE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.tuning import has_site_windows

_FEWEST_STOPS = 15  # a route; with fewer, the estimate of a day is too rough
_NEARLY_ALL = 0.95
_MOVES_A_CELL, _FEWEST_MOVES_A_CELL = 4000, 500
_SITES_AN_ITERATION = 2500  # A move looks at every site, and so many take as long as an iteration.
_SHARE = 0.2  # of the budget, at most
_MORE_TRUCKS = (0, 1, -1, 0, 2, 1, 0, -1)
_FULL, _BAND, _SHIFT = 0.99, 0.6, 0.98  # the shares of each limit that the estimate may use
_TIDIED = 0.65  # the driving between sites that is left when a first plan has been improved
_PACE = 1.5  # A day's driving grows by so many radii of its district, beyond its nearest steps.


def draw_districts(s: Search, problem: Problem, budget: Budget, rng: np.random.Generator) -> None:
    """Replace a first plan by one of drawn districts, where estimates can tell their days."""
    routes = int(np.count_nonzero(s.routes["stops"]))
    affordable = _SHARE * budget.expected_iterations * _SITES_AN_ITERATION / len(s.sites)
    if not _suits(s, problem, routes) or affordable < _FEWEST_MOVES_A_CELL * routes:
        return
    numbers = site_numbers(s)
    sites = _contributions(s, problem, numbers)
    terms = _terms(s, problem, sites)
    moves = int(min(affordable / routes, _MOVES_A_CELL))
    tries = _MORE_TRUCKS[: max(int(affordable / routes / moves), 1)]
    counts = [min(routes + more, len(s.routes)) for more in tries]
    _, best = min((_drawn(sites, terms, count, moves, rng) for count in counts), key=itemgetter(0))

    best.centres[:, :2] += [s.places[axis][: len(s.sites)].mean() for axis in "xy"]
    radii = district_radii(sites[:, [X, Y]], len(best.centres))
    territories.assign(s, best.centres, best.cell, radii, s.tuning.stray * cost_of_a_stop(s))
    orders = [Order(c, numbers[best.cell == c].tolist()) for c in range(len(best.centres))]
    write_routes(s, problem, best_schedule(problem, orders))
    complete(s)


def _suits(s: Search, problem: Problem, routes: int) -> bool:
    """Tell whether districts and even days are asked for, of like trucks that serve everything."""
    serves_all = not s.facts.optional or s.routes["stops"].sum() >= _NEARLY_ALL * len(s.sites)
    is_plain = serves_all and not (s.uses.days or s.uses.growth or s.facts.kinds > 1)
    is_asked = problem.compact and problem.balance is not None and routes > 1
    is_fine = len(s.sites) >= _FEWEST_STOPS * routes and s.routes["paid_time"].any()
    return bool(is_asked and is_plain and is_fine and not has_site_windows(problem))


def _contributions(s: Search, problem: Problem, numbers: IntArray) -> FloatArray:
    """Return what each site adds to the sums of its cell."""
    places, visits = s.places[: len(s.sites)], s.visits[s.sites["first"]]
    goes_on = (s.visits["kind"][visits["next"]] == SITE) & (s.sites["end"] > s.sites["first"])
    drive = np.where(goes_on, visits["drive"], 0.0)
    work = places["service"] + _TIDIED * drive.clip(0, np.quantile(drive, 0.98))
    load = loads_in(problem, numbers, places["quantity"]) / _FULL
    x, y = places["x"] - places["x"].mean(), places["y"] - places["y"].mean()
    out = problem.duration(problem.vehicles[0].start, numbers)
    to_tip = np.min([problem.duration(numbers, tip) for tip in problem.tips] or [out], axis=0)
    return np.column_stack([np.ones_like(x), x, y, x**2 + y**2, load, work, to_tip, out])


def _terms(s: Search, problem: Problem, sites: FloatArray) -> Terms:
    truck, tips, used = problem.vehicles[0], list(problem.tips), s.routes["stops"] > 0
    depot = s.places[s.visits[s.routes[0].start].place]
    straight = np.hypot(s.places["x"] - depot.x, s.places["y"] - depot.y)[: len(sites)]
    rest = truck.rest.duration if truck.rest else 0.0
    return Terms(
        pace=_PACE * float(sites[:, -1].sum() / (straight.sum() or 1.0)),
        unloading=float(problem.service[tips].mean()) if tips else 0.0,
        way_home=float(problem.duration(tips, truck.end).mean()) if tips else -1.0,
        longest=_SHIFT * min(truck.shift[1] - truck.shift[0], truck.max_duration) - rest,
        band=_BAND * (problem.balance or 0.0),
        usual_day=float(s.routes["paid_time"][used].mean()),
        radius=float(np.sqrt(sites[:, SQUARE].mean() / used.sum())),
    )


def _drawn(
    sites: FloatArray, terms: Terms, count: int, moves: int, rng: np.random.Generator
) -> tuple[float, Cells]:
    """Return so many annealed cells, and their cost. They begin evenly spread by work."""
    work = np.cumsum(sites[:, WORK] + 1e-9)
    seeds = np.searchsorted(work, (np.arange(count) + rng.random()) * work[-1] / count)
    centres = np.column_stack([sites[seeds, X], sites[seeds, Y], np.zeros(count)])
    squares = (sites[:, X, None] - centres[:, 0]) ** 2 + (sites[:, Y, None] - centres[:, 1]) ** 2
    now = Cells(centres, np.zeros((count, sites.shape[1])), squares.argmin(1), squares.min(1))
    np.add.at(now.sums, now.cell, sites)
    scratch = deepcopy(now), np.zeros(len(sites), np.int64), np.zeros(count)
    cost = anneal_cells(sites, terms, now, *scratch, moves * count, int(rng.integers(2**31)))
    return cost, now
