"""Runs of HiGHS on the programme, each from a known solution to another and a bound."""

import math
import time
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TYPE_CHECKING

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.linear import Sum, total
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.exact.formulation import Formulation

if TYPE_CHECKING:
    import highspy

_ORDERLY_ENDS = ("kOptimal", "kTimeLimit", "kInterrupt")
_PRECISION = 1e-6  # as a share of the largest gain that one variable stands for


class Highs:
    """Solves one programme for one sum after another. After Ctrl-C it is `interrupted` for good."""

    def __init__(self, model: Formulation, *, threads: int, seed: int) -> None:
        self.model, self.interrupted = model, False
        self._threads, self._seed = threads, seed

    def maximise(self, gains: Sum, start: Solution, deadline: float) -> tuple[Solution, float]:
        """Return the valid solution that HiGHS ends on, or the start, and a bound on the sum."""
        if self.interrupted:
            return start, math.inf
        model, unit = self.model, largest(gains)
        solver = model.program.highs(
            total((1 / unit, gains)),
            time_limit=max(deadline - time.monotonic(), 0.0),
            threads=self._threads,
            random_seed=self._seed % 2**31,
            mip_rel_gap=0.0,
            mip_abs_gap=_PRECISION / 10,
            mip_feasibility_tolerance=1e-8,
        )
        if choices := model.choices(start):
            columns, values = np.array([*choices], np.int32), np.array([*choices.values()])
            solver.setSolution(len(choices), columns, values)
        self.interrupted = _run(solver)
        found, result = start, solver.getSolution()
        if result.value_valid:
            found = best_schedule(model.problem, model.orders(np.array(result.col_value)))
        # Within its tolerances, HiGHS may accept a route that is a hair too late or too full.
        return start if audit(model.problem, found) else found, _bound(solver) * unit


def tolerance(gains: Sum) -> float:
    """Return how near to its bound a sum must come to count as proven."""
    return _PRECISION * largest(gains)


def _bound(solver: "highspy.Highs") -> float:
    status, info = solver.getModelStatus().name, solver.getInfo()
    if status == "kModelEmpty":  # No vehicle may serve any site.
        return 0.0
    if status == "kOptimal" and info.mip_node_count < 0:  # With no leg to choose, it is an LP.
        return float(info.objective_function_value)
    return float(info.mip_dual_bound) if status in _ORDERLY_ENDS and info.valid else math.inf


def largest(gains: Sum) -> float:
    """Return the scale of a sum: the most that one variable counts for."""
    return max(map(abs, gains.values()), default=0.0) or 1.0


def _run(solver: "highspy.Highs") -> bool:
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
