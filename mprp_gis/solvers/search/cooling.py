"""Lower the temperature over a part of the budget. Each schedule yields after every batch."""

from collections.abc import Iterator

import numpy as np

from mprp_gis.solvers.search import delays
from mprp_gis.solvers.search.runner import Runner

_MOST_CYCLES = 20
_FEW_STOPS = 40  # A first plan with fewer says little about how many the best one has.


def cool(runner: Runner, hot: float, cold: float, until: float) -> Iterator[None]:
    """Go from one temperature to another by the time that a share of the budget is spent."""
    begun = runner.budget.spent
    plans = [annealer.plan for annealer in runner.annealers]
    lenient = delays.are_of_use(plans[0], runner.budget.expected_iterations)
    while (spent := runner.budget.spent) < until:
        hops = hot * (cold / hot) ** ((spent - begun) / (until - begun))
        if lenient and hops > plans[0].tuning.strict_below:
            delays.allow(plans)
        else:
            delays.forbid(plans)
        runner.run_batch(hops)
        yield
    delays.forbid(plans)


def cool_in_cycles(runner: Runner, until: float = 1.0) -> Iterator[None]:
    """Spend the budget, up to a share of it, on one cooling; on several for a small problem."""
    s = runner.annealers[0].plan
    stops = max(s.routes["stops"].sum(), min(len(s.sites), _FEW_STOPS))
    cycles = int(runner.budget.expected_iterations / (s.tuning.cycle * stops**2))
    ends = np.linspace(runner.budget.spent, until, min(max(cycles, 1), _MOST_CYCLES) + 1)[1:]
    for end in ends:
        yield from cool(runner, s.tuning.hot, s.tuning.cold, end)


def cool_twice(runner: Runner, free_hop: float) -> Iterator[None]:
    """Where driving is free, cool for the money first, and then for the length of the days."""
    s = runner.annealers[0].plan
    yield from cool_in_cycles(runner, 0.6 if s.facts.optional else 0.3)
    s.facts.hop = free_hop
    for annealer in runner.annealers:
        annealer.go_back_to_best()
    yield from cool_in_cycles(runner)
