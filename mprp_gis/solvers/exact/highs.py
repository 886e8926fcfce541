"""One run of HiGHS on the programme, from a known solution to a better one and a bound."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import Any

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.linear import Sum, total
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution, merit
from mprp_gis.solvers.exact.formulation import Formulation

_ORDERLY_ENDS = ("kOptimal", "kTimeLimit", "kInterrupt")
_PRECISION = 1e-6  # as a share of the largest gain that one variable stands for


def maximise(
    model: Formulation, gains: Sum, start: Solution, *, seconds: float, threads: int, seed: int
) -> tuple[Solution, float]:
    """Return the best solution known afterwards, and a bound on the sum."""
    unit = _largest(gains)
    solver = model.program.highs(
        total((1 / unit, gains)),
        time_limit=max(seconds, 0.0),
        threads=threads,
        random_seed=seed % 2**31,
        mip_rel_gap=0.0,
        mip_abs_gap=_PRECISION / 10,
        mip_feasibility_tolerance=1e-8,
    )
    if choices := model.choices(start):
        columns, values = np.array([*choices], np.int32), np.array([*choices.values()])
        solver.setSolution(len(choices), columns, values)
    interrupted = _run(solver)
    best, result = start, solver.getSolution()
    if result.value_valid:
        found = best_schedule(model.problem, model.orders(np.array(result.col_value)))
        # Within its tolerances, HiGHS may accept a route that is a hair too late or too full.
        if merit(found) > merit(start) and not audit(model.problem, found):
            best = found
    return replace(best, interrupted=interrupted), _bound(solver) * unit


def tolerance(gains: Sum) -> float:
    """Return how near to its bound a sum must come to count as proven."""
    return _PRECISION * _largest(gains)


def _bound(solver: Any) -> float:
    status, info = solver.getModelStatus().name, solver.getInfo()
    if status == "kOptimal" and info.mip_node_count < 0:  # With no leg to choose, it is an LP.
        return float(info.objective_function_value)
    return float(info.mip_dual_bound) if status in _ORDERLY_ENDS and info.valid else math.inf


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
