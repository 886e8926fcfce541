"""Choose among like trucks as a depot would. It changes no cost and breaks no rule."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route, Solution


def on_first_trucks(problem: Problem, solution: Solution) -> Solution:
    """Give the rounds to the first of like trucks, so that trucks 1 and 2 go out, not 2 and 5."""
    routes = []
    for kind in np.unique(problem.kinds):
        like = np.flatnonzero(problem.kinds == kind).tolist()
        its = [route for route in solution.routes if problem.kinds[route.vehicle] == kind]
        # A truck that has a district keeps all its days together.
        turns = _by_truck(its) if problem.compact or problem.days == 1 else _by_sites(problem, its)
        routes += [replace(route, vehicle=like[turn]) for route, turn in turns]
    return replace(solution, routes=tuple(sorted(routes, key=lambda r: (r.day, r.vehicle))))


def _by_truck(routes: list[Route]) -> Iterator[tuple[Route, int]]:
    turns: dict[int, int] = {}
    for route in routes:
        yield route, turns.setdefault(route.vehicle, len(turns))


def _by_sites(problem: Problem, routes: list[Route]) -> Iterator[tuple[Route, int]]:
    """Give each day's rounds to the crews that know most of their sites from the last visit."""
    from scipy.optimize import linear_sum_assignment

    last_turn, trucks = np.full(problem.size, -1), 0
    for day in sorted({route.day for route in routes}):
        today = [route for route in routes if route.day == day]
        sites = [problem.site_of[[s.place for s in r.stops if s.kind == "site"]] for r in today]
        trucks = max(trucks, len(today))
        known = [np.bincount(last_turn[its] + 1, minlength=trucks + 1)[1:] for its in sites]
        _, turns = linear_sum_assignment(known, maximize=True)
        for route, its, turn in zip(today, sites, turns.tolist(), strict=True):
            last_turn[its] = turn
            yield route, turn
