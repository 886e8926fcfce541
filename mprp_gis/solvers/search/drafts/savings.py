"""Clarke and Wright's savings: a good first plan where there is no time to anneal a poor one."""

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.orders import write_routes
from mprp_gis.solvers.search.rules import RULES
from mprp_gis.solvers.search.rules.hooks import name_of
from mprp_gis.solvers.search.state.fleet import site_numbers
from mprp_gis.solvers.search.state.search import Search

_MOST_ITERATIONS_A_SITE = 1_500
_FEWEST_SITES = 1_000
_NEAR, _MOST_PAIRS = 40, 2_000_000


def start_by_savings(s: Search, problem: Problem, budget: Budget) -> None:
    """Fill an empty plan by savings where that suits."""
    if _suits(s, budget.expected_iterations):
        write_routes(s, problem, best_schedule(problem, _by_savings(s, problem)))


def _suits(s: Search, iterations: float) -> bool:
    """Tell whether a problem is large for its budget, and has straight lines and capacity alone."""
    is_large = len(s.sites) >= max(iterations / _MOST_ITERATIONS_A_SITE, _FEWEST_SITES)
    facts = s.facts
    is_plain = not (facts.optional or facts.tabled or facts.on_paths or facts.turnable)
    used = {name for name in map(name_of, RULES) if s.uses[name]}
    return is_large and is_plain and facts.kinds == 1 and used == {"capacity"}


def _by_savings(s: Search, problem: Problem) -> list[Order]:
    """Join routes end to end, the greatest saving first. Those beyond the fleet are left out."""
    numbers, truck = site_numbers(s), problem.vehicles[0]
    near = s.neighbours[:, : min(_NEAR, max(_MOST_PAIRS // len(numbers), 8))].astype(np.int64)
    one, other = np.repeat(np.arange(len(numbers)), near.shape[1]), near.ravel()
    home = problem.distance(truck.start, numbers)
    saving = home[one] + home[other] - problem.distance(numbers[one], numbers[other])
    order = np.argsort(-saving, kind="stable")
    links = _joined(one[order], other[order], problem.quantity[numbers].tolist(), truck.capacity)
    paths = sorted(_paths(links), key=len, reverse=True)[: len(problem.vehicles)]
    return [Order(vehicle, numbers[path].tolist()) for vehicle, path in enumerate(paths)]


def _joined(one: IntArray, other: IntArray, load: list[float], room: float) -> list[list[int]]:
    """Return the sites that each is linked to. A route's ends know each other, and its load."""
    links: list[list[int]] = [[] for _ in load]
    far_end = list(range(len(load)))
    for a, b in zip(one.tolist(), other.tolist(), strict=True):
        are_ends = len(links[a]) < 2 and len(links[b]) < 2 and far_end[a] != b
        if are_ends and (total := load[a] + load[b]) <= room:
            first, last = far_end[a], far_end[b]
            far_end[first], far_end[last], load[first], load[last] = last, first, total, total
            links[a].append(b)
            links[b].append(a)
    return links


def _paths(links: list[list[int]]) -> list[list[int]]:
    paths, seen = [], set[int]()
    for site in range(len(links)):
        if len(links[site]) < 2 and site not in seen:
            paths.append(path := [site])
            while onward := [each for each in links[path[-1]] if each not in path[-2:]]:
                path.append(onward[0])
            seen.add(path[-1])
    return paths
