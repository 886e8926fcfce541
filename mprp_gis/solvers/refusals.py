"""What the paper's method and the exact one leave to the search."""

import math

from mprp_gis.model.problem import Problem
from mprp_gis.support.errors import InputError


def refuse_unsupported(problem: Problem, method: str) -> None:
    """Raise an InputError that names the option which the method would otherwise ignore."""
    trucks = set(problem.vehicles)
    options = {
        "tips (--tip)": bool(problem.tips),
        "breaks (--break, or a fleet's break column)": any(truck.rest for truck in trucks),
        "several days (--days, --visits, --per-day, --on-days)": problem.periodic,
        "even days (--balance)": problem.balance is not None,
        "districts (--compact)": problem.compact,
        "prices of changes (--cost-per-change)": problem.cost_per_change > 0,
    }
    if method == "paper":
        is_limited = any(truck.max_duration < math.inf for truck in trucks)
        options |= {
            "paid waits (--pay-waiting)": problem.pay_waiting,
            "limits on the day's length (--max-hours, or a fleet's max_hours column)": is_limited,
            "further measures (--load)": problem.loads.shape[1] > 0,
        }
    for option, is_used in options.items():
        if is_used:
            raise InputError(
                f"--method {method} does not support {option}. "
                "Leave them out, or use --method search."
            )
