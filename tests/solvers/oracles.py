"""Answers that owe nothing to the solver under test."""

import csv
from itertools import permutations, product

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import VARIANTS
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import merit, solution_of
from mprp_gis.model.vrplib import read_instance
from mprp_gis.solvers.exact import solve_exact
from tests.problems import CASES, random_problem


def small_cases(variants=VARIANTS):
    """Yield each small case in each variant, with its proven optimum."""
    for row in csv.DictReader((CASES / "optima.csv").read_text().splitlines()):
        for variant in variants:
            path = CASES / f"{row['instance']}.vrp"
            yield read_instance(path, variant=variant), float(row[variant])


def plain_problem(seed, **options):
    """Draw a problem that the paper's method and the exact one both support."""
    return random_problem(seed, tips=False, breaks=False, **options)


def nothing(problem):
    return solution_of(problem, [])


def exact(problem, start=None, time_limit=600):
    start = start or nothing(problem)
    return solve_exact(problem, start=start, time_limit=time_limit, threads=1, seed=0)


def brute_force(problem):
    """Try every set of routes."""
    sites = problem.sites.tolist()
    routes = [route for length in range(len(sites) + 1) for route in permutations(sites, length)]
    best = nothing(problem)
    for plan in product(routes, repeat=len(problem.vehicles)):
        if problem.split or sum(map(len, plan)) == len(set().union(*plan)):
            solution = best_schedule(problem, [Order(*pair) for pair in enumerate(plan)])
            if merit(solution) > merit(best) and not audit(problem, solution):
                best = solution
    return best
