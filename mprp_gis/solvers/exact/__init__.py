"""Prove the best plan of a small problem with HiGHS."""

import math
import time
from dataclasses import replace
from functools import partial

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.exact import highs
from mprp_gis.solvers.exact.formulation import Formulation, vehicle_groups
from mprp_gis.solvers.refusals import refuse_tips_and_breaks
from mprp_gis.support.errors import InputError

MAX_LEGS = 10_000
MAX_SHARING_GROWTH = 20


def check_supported(problem: Problem) -> None:
    """Raise an InputError at once if the problem is too large, or has what the programme lacks."""
    refuse_tips_and_breaks(problem, "exact")
    sites, networks = len(problem.sites), len(vehicle_groups(problem))
    if sites * sites * networks > MAX_LEGS:
        raise InputError(
            f"--method exact takes at most {math.isqrt(MAX_LEGS // networks)} sites with this "
            f"fleet, and there are {sites:,}. Use --method search, which also reports a bound."
        )
    if problem.split and problem.growing and networks > MAX_SHARING_GROWTH:
        raise InputError(
            f"--method exact takes at most {MAX_SHARING_GROWTH} vehicles with --split and "
            f"--growing, and there are {networks:,}. Use fewer, or --method search."
        )


def solve_exact(
    problem: Problem, *, start: Solution, time_limit: float, threads: int, seed: int
) -> Solution:
    """Improve on a valid solution until the best is proven, time is up, or Ctrl-C is pressed."""
    deadline = time.monotonic() + time_limit
    best = replace(start, bound=None, optimal=False)
    if not len(problem.sites):
        return replace(best, bound=0.0, optimal=True)
    try:
        model = Formulation(problem)
        maximise = partial(highs.maximise, model, threads=threads, seed=seed)
        misses_fewest = not best.missed
        if not misses_fewest:
            best, most = maximise(model.served, best, seconds=(deadline - time.monotonic()) / 2)
            misses_fewest = most < len(model.served) - len(best.missed) + 0.5
        if best.interrupted:
            return best
        model.program.constrain(model.served, low=len(model.served) - len(best.missed))
        best, bound = maximise(model.profit, best, seconds=deadline - time.monotonic())
    except KeyboardInterrupt:
        return replace(best, interrupted=True)
    if abs(bound - best.profit) <= highs.tolerance(model.profit):
        return replace(best, bound=best.profit, optimal=misses_fewest)
    # A bound below a valid plan could only come of numerical trouble, and proves nothing.
    return replace(best, bound=bound if best.profit < bound < math.inf else None)
