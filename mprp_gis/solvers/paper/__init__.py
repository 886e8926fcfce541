"""The method of B. Armaselu, "Maximum-Profit Routing Problem with Multiple Vehicles per Site".

docs/paper.md maps the paper to these modules, and says where we depart from the printed text.
"""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mprp_gis.model.alternatives import best_alternatives
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Route, Solution, merit, solution_of
from mprp_gis.solvers.paper.base import solve_base, top_up
from mprp_gis.solvers.paper.copies import Copies, discretise
from mprp_gis.solvers.paper.reassignment import reassign
from mprp_gis.solvers.paper.tours import Tour, Visit
from mprp_gis.solvers.refusals import refuse_unsupported
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

MAX_SITES = 10_000
LOAD_WEIGHTS = (1.0, 0.0)


def solve_paper(problem: Problem, *, epsilon: float, start: Solution | None = None) -> Solution:
    """Run the paper's steps from a given solution, or from nothing. Ctrl-C keeps the best yet."""
    _check_supported(problem, start)
    copies = discretise(problem, epsilon)
    best = start = _valid_part(problem, start.routes if start else ())
    for load_weight in LOAD_WEIGHTS:
        tours = tours_of(problem, copies, start)
        try:
            for solution in _steps(tours, load_weight):
                best = max(best, solution, key=merit)
        except KeyboardInterrupt:
            return replace(max(best, on_real_sites(tours), key=merit), interrupted=True)
    return best


def tours_of(problem: Problem, copies: Copies, solution: Solution) -> list[Tour]:
    """Move each stop to the copy whose interval holds its time. Every vehicle gets a tour."""
    tours = [Tour(problem, copies, vehicle) for vehicle in range(len(problem.vehicles))]
    for route in solution.routes:
        visits = []
        for site, time, amount, _ in route.stops:
            copy = int(np.searchsorted(copies.closes[site, :-1], time))
            if problem.growing and (problem.required[site] or not problem.split):
                amount = copies.bulk[site, copy]
            visits.append(Visit(site, copy, amount))
        tours[route.vehicle] = replace(tours[route.vehicle], visits=tuple(visits))
    return tours


def on_real_sites(tours: list[Tour]) -> Solution:
    """Map copies back to their sites, with the best times and amounts under the true supply."""
    problem, orders = tours[0].problem, [Order(tour.vehicle, tour.sites) for tour in tours]
    plain = best_schedule(problem, orders)
    if not problem.alternatives:
        return plain
    turned = best_schedule(problem, [best_alternatives(problem, order) for order in orders])
    return plain if audit(problem, turned) else max(plain, turned, key=merit)


def _valid_part(problem: Problem, routes: Sequence[Route]) -> Solution:
    """Drop the routes that break a rule. Their vehicles are filled afresh."""
    solution = solution_of(problem, routes)
    while broken := {violation.vehicle for violation in audit(problem, solution)}:
        logger.warning("%d route(s) of the start break a rule, and are left out.", len(broken))
        orders = [order_of(route) for route in solution.routes if route.vehicle not in broken]
        solution = best_schedule(problem, orders)
    return solution


def _steps(tours: list[Tour], load_weight: float) -> Iterator[Solution]:
    solve_base(tours, load_weight)
    yield on_real_sites(tours)
    if tours[0].problem.split:
        reassign(tours)
        top_up(tours, load_weight)
        yield on_real_sites(tours)


def _check_supported(problem: Problem, start: Solution | None) -> None:
    refuse_unsupported(problem, "paper")
    if len(problem.distinct_sites) > MAX_SITES:
        raise InputError(
            f"--method paper takes at most {MAX_SITES:,} sites, and there are "
            f"{len(problem.distinct_sites):,}. Use --method search."
        )
    if start and start.routes and problem.split and problem.growing and problem.required.any():
        raise InputError(
            "--method paper does not support --start-from together with all of --split, --growing "
            "and --required. Leave one out, or use --method search."
        )
