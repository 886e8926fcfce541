"""Required sites: each is served, or declared as missed."""

from collections.abc import Collection, Iterator

from mprp_gis.model.audit.violation import Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution


def check(problem: Problem, solution: Solution, served: Collection[int]) -> Iterator[Violation]:
    """Find required sites that are left without a word, and sites wrongly listed as missed."""
    left = set(problem.site_of[problem.required].tolist()).difference(served)
    for site in sorted(left - set(solution.missed)):
        yield Violation("required_missed", place=site)
    for site in sorted(set(solution.missed) - left):
        yield Violation("wrong_total", place=site)
