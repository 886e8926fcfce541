"""Answers that owe nothing to the solver under test."""

import csv
import math
from functools import cache
from itertools import combinations, permutations, product

import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import VARIANTS
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import merit, route_of, solution_of
from mprp_gis.model.vrplib import read_instance
from mprp_gis.solvers.exact import solve_exact
from tests.problems import CASES, random_problem, ruled_problem

OF_DAYS = {"visit_count", "uneven_visits", "overflow", "left_full"}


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


def exact(problem, start=None, time_limit=600, *, ties=False):
    """Prove the best profit. Breaking `ties` takes as long again."""
    start = start or nothing(problem)
    with pytest.MonkeyPatch.context() as patch:
        if not ties:
            patch.setattr("mprp_gis.solvers.exact.break_ties", lambda highs, best, deadline: best)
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


def best_week(problem):
    """Try every choice of days, and on each day every set of routes. Return the best merit.

    Which days are allowed and what they yield is left to the audit and the schedule.
    """
    sites, days = problem.distinct_sites.tolist(), range(problem.days)

    @cache
    def least_cost(day, vehicle, amounts):
        """Return what the vehicles from this one on must spend to fetch amounts from sites."""
        if not amounts or vehicle == len(problem.vehicles):
            return math.inf if amounts else 0.0
        return min(
            route_cost(day, vehicle, own) + least_cost(day, vehicle + 1, amounts - own)
            for own in map(frozenset, _subsets(amounts))
        )

    @cache
    def route_cost(day, vehicle, amounts):
        calls = (route for order in permutations(dict(amounts)) for route in _ways(problem, order))
        costs = (_cost(problem, Order(vehicle, route, day=day), dict(amounts)) for route in calls)
        return min(costs) if amounts else 0.0

    best = (-math.inf, -math.inf)
    for choice in product(*(allowed_days(problem, site) for site in sites)):
        taken = dict(zip(sites, choice, strict=True))
        revenue = sum(problem.price[site] * sum(taken[site].values()) for site in sites)
        by_day = [frozenset((s, taken[s][day]) for s in sites if day in taken[s]) for day in days]
        cost = sum(least_cost(day, 0, amounts) for day, amounts in enumerate(by_day))
        missed = sum(bool(problem.required[site]) and not taken[site] for site in sites)
        best = max(best, (-missed, revenue - cost)) if cost < math.inf else best
    return best


def allowed_days(problem, site):
    """Return what each visit takes by day, for no visits and all that the audit lets pass."""
    found = []
    for days in _subsets(range(problem.days)):
        solution = best_schedule(problem, [Order(0, [site], day=day) for day in days])
        if not {fault.rule for fault in audit(problem, solution)} & OF_DAYS:
            found.append({route.day: route.quantity for route in solution.routes})
    return found


def _subsets(items):
    return [subset for size in range(len(items) + 1) for subset in combinations(items, size)]


def _ways(problem, sites):
    """Yield the routes through sites in their order: by any of their places, and by any tips."""
    unloadings = [(), *((tip,) for tip in problem.tips)]
    steps = [[(p, *tip) for p in problem.places_of(site) for tip in unloadings] for site in sites]
    for route in product(*steps):
        yield [place for step in route for place in step]


def _cost(problem, order, amounts):
    (timed,) = best_schedule(problem, [order]).routes
    stops = [
        stop._replace(quantity=amounts[problem.site_of[stop.place]])
        if stop.kind == "site"
        else stop
        for stop in timed.stops
    ]
    route = route_of(problem, order.vehicle, stops, day=order.day)
    broken = {fault.rule for fault in audit(problem, solution_of(problem, [route]))}
    return route.cost if broken <= {*OF_DAYS, "over_supply", "not_emptied"} else math.inf
