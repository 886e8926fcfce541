"""Keep each round with the truck that it had, where the search may have swapped like trucks."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route, Solution, solution_of


def on_their_trucks(problem: Problem, start: Solution, solution: Solution) -> Solution:
    """Share each day's rounds out among like trucks, so that most sites keep their truck."""
    before = defaultdict(set)
    for route in start.routes:
        for site in _sites(problem, route):
            before[route.day, problem.kinds[route.vehicle], site].add(route.vehicle)
    alike = defaultdict(list)
    for route in solution.routes:
        alike[route.day, problem.kinds[route.vehicle]].append(route)
    routes = []
    for key, its_routes in alike.items():
        kept = [
            Counter(truck for site in _sites(problem, route) for truck in before[(*key, site)])
            for route in its_routes
        ]
        first = np.flatnonzero(problem.kinds == key[1])[: len(its_routes)].tolist()
        trucks = sorted(set(first).union(*kept))
        # Among equals, the first trucks go out.
        scores = [[its[truck] - truck * 1e-9 for truck in trucks] for its in kept]
        _, chosen = linear_sum_assignment(scores, maximize=True)
        routes += [replace(r, vehicle=trucks[i]) for r, i in zip(its_routes, chosen, strict=True)]
    return replace(solution, routes=solution_of(problem, routes).routes)


def _sites(problem: Problem, route: Route) -> list[int]:
    return [int(problem.site_of[stop.place]) for stop in route.stops if stop.kind == "site"]
