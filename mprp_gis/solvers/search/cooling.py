"""Lower the temperature over a part of the budget. Each schedule yields after every batch."""

from collections.abc import Iterator

import numpy as np

from mprp_gis.solvers.search import delays
from mprp_gis.solvers.search.crew import Crew

_MOST_CYCLES = 20
_FEW_STOPS = 40  # A first plan with fewer says little about how many the best one has.


def cool(crew: Crew, hot: float, cold: float, until: float) -> Iterator[None]:
    """Go from one temperature to another by the time that a share of the budget is spent."""
    begun = crew.budget.spent
    plans = [team.plan for team in crew.teams]
    lenient = delays.are_of_use(plans[0], crew.budget.expected_iterations)
    while (spent := crew.budget.spent) < until:
        hops = hot * (cold / hot) ** ((spent - begun) / (until - begun))
        if lenient and hops > plans[0].tuning.strict_below:
            delays.allow(plans)
        else:
            delays.forbid(plans)
        crew.run_batch(hops)
        yield
    delays.forbid(plans)


def cool_in_cycles(crew: Crew) -> Iterator[None]:
    """Spend the whole budget on one cooling, or on several if the problem is small."""
    s = crew.teams[0].plan
    stops = max(s.routes["stops"].sum(), min(len(s.calls), _FEW_STOPS))
    cycles = int(crew.budget.expected_iterations / (s.tuning.cycle * stops**2))
    ends = np.linspace(crew.budget.spent, 1, min(max(cycles, 1), _MOST_CYCLES) + 1)[1:]
    for until in ends:
        yield from cool(crew, s.tuning.hot, s.tuning.cold, until)
