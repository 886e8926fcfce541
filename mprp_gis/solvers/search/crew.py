"""Anneal in short batches on a pool of threads, so that Python keeps the clock and the news."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.team import Team


@dataclass
class Crew:
    """Teams that work side by side on one problem, within one budget."""

    teams: list[Team]
    budget: Budget
    pool: ThreadPoolExecutor

    @property
    def leader(self) -> Team:
        """The team that has seen the best plan."""
        return max(self.teams, key=lambda team: team.best_merit)

    def run_batch(self, hops: float, iterations: int | None = None) -> None:
        """Anneal at a temperature, for some iterations or for the budget's usual batch."""
        rules = self.teams[0].plan.rules
        iterations, seconds = self.budget.take_batch(iterations)
        work = [(team, s) for team in self.teams for s in team.begin_batch(hops * rules.hop)]
        try:
            running = [self.pool.submit(team.anneal, s, iterations) for team, s in work]
            wait(running, seconds)
        finally:
            rules.halt = True
        for task in running:
            task.result()
        rules.halt = False
        for team in self.teams:
            team.end_batch()
