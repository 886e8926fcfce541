"""Even days. A plan may fall short of them, so only those who ask are told."""

from collections.abc import Iterator

from mprp_gis.model.audit.violation import Slack, Violation
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution


def check(problem: Problem, solution: Solution, slack: Slack) -> Iterator[Violation]:
    """Find a longest and a shortest day that differ by more than `balance`."""
    durations = [route.arrival - route.departure for route in solution.routes]
    if problem.balance is not None and durations:
        spread = max(durations) - min(durations)
        if spread > problem.balance + 2 * slack.time:
            yield Violation("balance", value=spread, limit=problem.balance)
