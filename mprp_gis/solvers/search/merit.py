"""Which of two plans is the better."""

from typing import NamedTuple

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.state.search import Search


class Merit(NamedTuple):
    """The greater, the better."""

    served: int  # minus the required sites that are missed
    attained: float  # minus what the plan lacks of aims such as even days
    value: float  # the profit, less what steers the search


def profit_of(s: Search) -> float:
    """Return a plan's revenue, less the cost of its vehicles, distance and work."""
    routes = s.routes
    cost = routes["cost_per_distance"] * routes["distance"] + routes["fixed_cost"]
    profit = routes["revenue"] - cost - routes["cost_per_time"] * routes["paid_time"]
    return float(profit[routes["stops"] > 0].sum())


def merit_of(s: Search) -> Merit:
    """Judge a plan as it stands."""
    missed = s.places["required"][: len(s.sites)] & (s.sites["end"] == s.sites["first"])
    value = profit_of(s) - sum(rules.ask(s, "cost_of_plan"))
    return Merit(-int(missed.sum()), -sum(rules.ask(s, "shortfall")), value)
