"""Prove the best plan of a small problem with HiGHS."""

import math
import time
from dataclasses import replace

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution, merit
from mprp_gis.solvers.exact.formulation import Formulation, vehicle_groups
from mprp_gis.solvers.exact.highs import Highs, tolerance
from mprp_gis.solvers.exact.ties import break_ties
from mprp_gis.solvers.refusals import refuse_unsupported
from mprp_gis.support.errors import InputError

MAX_LEGS = 10_000
MAX_SHARING_GROWTH = 20
PLACES_PER_SITE = 2  # A problem of the largest size may have so many, as for two directions.
LEAST_TIE_SECONDS = 5.0  # Ties get as long as the proof took, or this.


def check_supported(problem: Problem) -> None:
    """Raise an InputError at once if the problem is too large, or has what the programme lacks."""
    refuse_unsupported(problem, "exact")
    sites, networks = len(problem.distinct_sites), len(vehicle_groups(problem))
    if sites * sites * networks > MAX_LEGS:
        raise InputError(
            f"--method exact takes at most {math.isqrt(MAX_LEGS // networks)} sites with this "
            f"fleet, and there are {sites:,}. Use --method search, which also reports a bound."
        )
    most_places = PLACES_PER_SITE * math.isqrt(MAX_LEGS // networks)
    if len(problem.sites) > most_places:
        raise InputError(
            f"--method exact takes at most {most_places} places with this fleet, and the sites' "
            f"directions and windows make {len(problem.sites):,}. Use --method search."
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
    began = time.monotonic()
    deadline = began + time_limit
    best = replace(start, bound=None, optimal=False)
    if not len(problem.sites):
        return replace(best, bound=0.0, optimal=True)
    try:
        model = Formulation(problem)
        highs = Highs(model, threads=threads, seed=seed)
        misses_fewest = not best.missed
        if not misses_fewest:
            found, most = highs.maximise(model.served, best, (time.monotonic() + deadline) / 2)
            best = max(best, found, key=merit)
            misses_fewest = most < len(model.served) - len(best.missed) + 0.5
        model.program.constrain(model.served, low=len(model.served) - len(best.missed))
        found, bound = highs.maximise(model.profit, best, deadline)
        best = max(best, found, key=merit)
        is_proven = abs(bound - best.profit) <= tolerance(model.profit)
        if is_proven:
            now = time.monotonic()
            best = break_ties(highs, best, min(now + max(now - began, LEAST_TIE_SECONDS), deadline))
    except KeyboardInterrupt:
        return replace(best, interrupted=True)
    best = replace(best, interrupted=highs.interrupted)
    if is_proven:
        return replace(best, bound=best.profit, optimal=misses_fewest)
    # A bound below a valid plan could only come of numerical trouble, and proves nothing.
    return replace(best, bound=bound if best.profit < bound < math.inf else None)
