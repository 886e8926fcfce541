"""Prove the best plan of a small problem with HiGHS."""

import math
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mprp_gis.errors import InputError
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution, merit
from mprp_gis.solvers.exact.formulation import Formulation, teams
from mprp_gis.solvers.exact.network import Sum, total
from mprp_gis.solvers.support import refuse_tips_and_breaks

MAX_LEGS = 10_000
MAX_SHARING_GROWTH = 20
ORDERLY_ENDS = ("kOptimal", "kTimeLimit", "kInterrupt")
PRECISION = 1e-6  # as a share of the largest sum of money that one variable stands for


def check_supported(problem: Problem) -> None:
    """Raise an InputError at once if the problem is too large, or has what the programme lacks."""
    refuse_tips_and_breaks(problem, "exact")
    sites, networks = len(problem.sites), len(teams(problem))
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
    check_supported(problem)
    deadline = time.monotonic() + time_limit
    best = replace(start, bound=None, optimal=False)
    if not len(problem.sites):
        return replace(best, bound=0.0, optimal=True)
    try:
        model = Formulation(problem)
        runner = _Runner(problem, model, {"threads": threads, "random_seed": seed % 2**31})
        misses_fewest = not best.missed
        if not misses_fewest:
            best, most = runner.maximise(model.served, best, (deadline - time.monotonic()) / 2)
            misses_fewest = most < len(model.served) - len(best.missed) + 0.5
        if best.interrupted:
            return best
        model.program.constrain(model.served, low=len(model.served) - len(best.missed))
        best, bound = runner.maximise(model.profit, best, deadline - time.monotonic())
    except KeyboardInterrupt:
        return replace(best, interrupted=True)
    closed = abs(bound - best.profit) <= PRECISION * _largest(model.profit)
    if closed:
        return replace(best, bound=best.profit, optimal=misses_fewest)
    # A bound below a valid plan could only come of numerical trouble, and proves nothing.
    return replace(best, bound=bound if best.profit < bound < math.inf else None)


@dataclass(frozen=True)
class _Runner:
    problem: Problem
    model: Formulation
    options: dict[str, int]

    def maximise(self, gains: Sum, start: Solution, seconds: float) -> tuple[Solution, float]:
        """Return the best solution known afterwards, and a bound on the sum."""
        unit = _largest(gains)
        solver = self.model.program.highs(
            total((1 / unit, gains)),
            time_limit=max(seconds, 0.0),
            mip_rel_gap=0.0,
            mip_abs_gap=PRECISION / 10,
            mip_feasibility_tolerance=1e-8,
            **self.options,
        )
        if choices := self.model.choices(start):
            columns, values = np.array([*choices], np.int32), np.array([*choices.values()])
            solver.setSolution(len(choices), columns, values)
        interrupted = _run(solver)
        best, result, info = start, solver.getSolution(), solver.getInfo()
        if result.value_valid:
            found = best_schedule(self.problem, self.model.orders(np.array(result.col_value)))
            # Within its tolerances, HiGHS may accept a route that is a hair too late or too full.
            if merit(found) > merit(start) and not audit(self.problem, found):
                best = found
        status = solver.getModelStatus().name
        bound = info.mip_dual_bound if status in ORDERLY_ENDS and info.valid else math.inf
        if status == "kOptimal" and info.mip_node_count < 0:  # with no leg to choose, it is an LP
            bound = info.objective_function_value
        return replace(best, interrupted=interrupted), bound * unit


def _largest(gains: Sum) -> float:
    return max(map(abs, gains.values()), default=0.0) or 1.0


def _run(solver: Any) -> bool:
    """Solve in another thread, so that this one hears Ctrl-C. Return whether it did.

    highspy's own `startSolve` allows only one solve at a time in a process.
    """
    solver.HandleUserInterrupt = True
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.run)
        try:
            while wait([solving], timeout=0.1).not_done:
                pass
        except KeyboardInterrupt:
            solver.cancelSolve()
            return True
    solving.result()
    return False
