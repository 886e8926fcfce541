"""Ruin and recreate under simulated annealing: one engine for every variant and fleet feature."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Solution, solution_of
from mprp_gis.model.steering import steered_merit
from mprp_gis.solvers.interruption import Interruption
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.course import Course, Progress
from mprp_gis.solvers.search.places import wanted_sites
from mprp_gis.solvers.search.state.fleet import working_days


def search(
    problem: Problem,
    budget: Budget,
    *,
    threads: int,
    seed: int,
    start: Sequence[Order] = (),
    progress: Progress | None = None,
) -> Solution:
    """Return the best solution found, which is no worse than a `start` that keeps the rules."""
    if not len(wanted_sites(problem)) or not working_days(problem):
        return solution_of(problem, [])
    interruption = Interruption()
    with ThreadPoolExecutor(threads) as pool:
        course = Course(threads, pool, np.random.default_rng(seed), budget, progress, interruption)
        s = course.laid_out(problem)
        with interruption:
            begun = best_schedule(problem, start)
            found = course.solve(s, problem, budget, begun)
            is_worse = steered_merit(problem, found, start) < steered_merit(problem, begun, start)
            if start and is_worse and not problem.compact and not audit(problem, begun):
                found = begun
    return replace(found, interrupted=interruption.heard)
