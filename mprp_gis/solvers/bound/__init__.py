"""An upper bound on profit, to report with every plan. docs/bound.md explains it."""

from collections.abc import Callable
from typing import NamedTuple

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.bound.legs import Legs
from mprp_gis.solvers.bound.relaxation import Relaxation
from mprp_gis.solvers.bound.subgradient import least_bound
from mprp_gis.solvers.bound.trips import Tightening
from mprp_gis.solvers.bound.trips.effort import is_worth_trying
from mprp_gis.solvers.bound.visits import SLACK, Visits
from mprp_gis.support import compiling


class _Effort(NamedTuple):
    candidates: int
    listed: int
    periods: int
    rounds: int


# By the most sites that each is for. More effort only tightens the bound.
EFFORTS = {
    2_000: _Effort(candidates=96, listed=14, periods=12, rounds=48),
    20_000: _Effort(candidates=24, listed=8, periods=6, rounds=40),
    float("inf"): _Effort(candidates=6, listed=4, periods=3, rounds=24),
}


def upper_bound(
    problem: Problem,
    solution: Solution,
    seconds: float = 0.0,
    is_stopped: Callable[[], bool] = lambda: False,
) -> float:
    """Return a profit that no solution beats unless it misses more required sites than this one.

    A quick bound is always worked out. The `seconds` after it go to a tighter one.
    """
    missed = len(solution.missed)
    effort = next(effort for most, effort in EFFORTS.items() if len(problem.sites) <= most)
    visits = Visits(problem, effort.periods)
    if not len(visits.sites):
        return 0.0
    legs = Legs(visits, candidates=effort.candidates, listed=effort.listed)
    bound = least_bound(Relaxation(visits, legs, missed), effort.rounds)

    def is_met(bound: float) -> bool:
        return abs(bound - solution.profit) <= SLACK * (abs(solution.revenue) + solution.cost)

    if is_worth_trying(problem, seconds) and not is_met(bound) and not is_stopped():
        visits = Visits(problem, 1) if problem.growing else visits
        deadline = compiling.clock() + seconds
        tightening = Tightening(visits, missed, deadline, lambda b: is_met(b) or is_stopped())
        bound = min(bound, tightening.least_bound())
    return solution.profit if is_met(bound) else bound
