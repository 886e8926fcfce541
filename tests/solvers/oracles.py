"""Answers that owe nothing to the solver under test."""

import csv
from itertools import permutations, product

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import VARIANTS
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import merit, solution_of
from mprp_gis.model.vrplib import read_instance
from mprp_gis.solvers.exact import solve_exact
from tests.problems import CASES, random_problem, ruled_problem


def small_cases(variants=VARIANTS):
    """Yield each small case in each variant, with its proven optimum."""
    for row in csv.DictReader((CASES / "optima.csv").read_text().splitlines()):
        for variant in variants:
            path = CASES / f"{row['instance']}.vrp"
            yield read_instance(path, variant=variant), float(row[variant])


def plain_problem(seed, **options):
    """Draw a problem that the paper's method and the exact one both support."""
    return random_problem(seed, tips=False, breaks=False, **options)


def exact_problem(seed, **options):
    """Draw a problem with any of the rules that the exact method supports."""
    refused = dict.fromkeys(["tips", "breaks", "days", "balance", "compact"], False)
    return ruled_problem(seed, **refused | options)


def paper_problem(seed, **options):
    """Draw a problem with any of the rules that the paper's method supports."""
    return exact_problem(seed, pay_waiting=False, max_duration=False, loads=False, **options)


def nothing(problem):
    return solution_of(problem, [])


def exact(problem, start=None, time_limit=600):
    start = start or nothing(problem)
    return solve_exact(problem, start=start, time_limit=time_limit, threads=1, seed=0)


def brute_force(problem):
    """Try every set of routes."""
    site_of, places = problem.site_of, problem.sites.tolist()
    lengths = range(len(problem.distinct_sites) + 1)
    routes = [route for length in lengths for route in permutations(places, length)]
    routes = [route for route in routes if len({*site_of[[*route]]}) == len(route)]
    best = nothing(problem)
    for plan in product(routes, repeat=len(problem.vehicles)):
        called_at = site_of[[place for route in plan for place in route]]
        if problem.split or len({*called_at}) == len(called_at):
            solution = best_schedule(problem, [Order(*pair) for pair in enumerate(plan)])
            if merit(solution) > merit(best) and not audit(problem, solution):
                best = solution
    return best
