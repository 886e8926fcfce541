"""Anneal in short batches on a pool of threads, so that Python keeps the clock and the news."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.team import Team

_MOST_CYCLES = 20
_FEW_STOPS = 40  # A first plan with fewer says little about how many the best one has.


def cool(teams: list[Team], budget: Budget) -> Iterator[float]:
    """Run batches until the budget is spent, and yield the share spent after each."""
    s = teams[0].best
    tuning = s.tuning
    # A small problem has time to be heated and cooled several times.
    stops = max(s.routes["stops"].sum(), min(len(s.calls), _FEW_STOPS))
    cycles = budget.expected_iterations / (tuning.cycle * stops**2)
    cycles = min(max(int(cycles), 1), _MOST_CYCLES)
    done, set_up = 0, budget.progress(0) if budget.iterations == math.inf else 0.0
    with ThreadPoolExecutor(sum(len(team.workers) for team in teams)) as pool:
        while (spent := budget.progress(done)) < 1:
            cooled = (spent - set_up) / (1 - set_up) * cycles % 1
            temperature = s.rules.hop * tuning.hot * (tuning.cold / tuning.hot) ** cooled
            iterations, seconds = budget.batch(done)
            _run_batch(pool, teams, temperature, iterations, seconds)
            done += iterations
            yield budget.progress(done)


def _run_batch(
    pool: ThreadPoolExecutor,
    teams: list[Team],
    temperature: float,
    iterations: int,
    seconds: float | None,
) -> None:
    rules = teams[0].best.rules
    work = [(team, s) for team in teams for s in team.begin_batch(temperature)]
    try:
        running = [pool.submit(team.anneal, s, iterations) for team, s in work]
        wait(running, seconds)
    finally:
        rules.halt = True
    for task in running:
        task.result()
    rules.halt = False
    for team in teams:
        team.end_batch()
