"""Anneal in short batches on a pool of threads, so that Python keeps the clock and the news."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.annealer import Annealer
from mprp_gis.solvers.search.budget import Budget


@dataclass
class Runner:
    """Annealers that work side by side on one problem, within one budget."""

    annealers: list[Annealer]
    budget: Budget
    pool: ThreadPoolExecutor

    @property
    def leader(self) -> Annealer:
        """The annealer that has seen the best plan."""
        return max(self.annealers, key=lambda annealer: annealer.best_merit)

    def run_batch(self, hops: float, iterations: int | None = None) -> None:
        """Anneal at a temperature, for some iterations or for the budget's usual batch."""
        facts = self.annealers[0].plan.facts
        rules.ask(self.leader.plan, "adapt")
        iterations, seconds = self.budget.take_batch(iterations)
        work = [
            (annealer, s)
            for annealer in self.annealers
            for s in annealer.begin_batch(hops * facts.hop)
        ]
        try:
            running = [self.pool.submit(annealer.anneal, s, iterations) for annealer, s in work]
            wait(running, seconds)
        finally:
            facts.halt = True
        for task in running:
            task.result()
        facts.halt = False
        for annealer in self.annealers:
            annealer.end_batch()
