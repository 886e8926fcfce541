"""A plan, the threads that improve it, and the best state it has been in."""

import math
from copy import copy

import numpy as np

from mprp_gis.solvers.search import delays, districts, rules
from mprp_gis.solvers.search.merit import Merit, merit_of
from mprp_gis.solvers.search.state.records import Site
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import copy_into, new_table
from mprp_gis.solvers.search.tasks import ANNEAL, run
from mprp_gis.solvers.search.threads import for_new_thread

# Up to this many sites, each new best plan is kept. Larger plans are looked at between batches.
_SMALL = 250
_SITES_PER_DISTRICT = 150
_ROUTES_PER_DISTRICT = 4
_PLAN = ("sites", "visits", "routes")


class Annealer:
    """Threads that share one plan. Each has a district of it, drawn anew for every batch."""

    def __init__(self, start: Search, size: int, rng: np.random.Generator) -> None:
        plan = _copy(start)
        self.rng = rng
        self.threads = [for_new_thread(plan) for _ in range(size)]
        for district, s in enumerate(self.threads):
            s.thread.district, s.thread.random = district, int(rng.integers(1, 2**60))
            # Each thread marks the legs that it has tried with numbers of its own.
            s.insertion.number = (district + 1) << 48
            s.thread.reach = s.tuning.reach
        self.best, self.best_merit = _copy(start), _unsettled(merit_of(start), start)

    @property
    def plan(self) -> Search:
        """The current plan, as its first thread sees it."""
        return self.threads[0]

    def begin_batch(self, temperature: float) -> list[Search]:
        """Return the threads that have something to do, ready to anneal."""
        plan, merit = self.plan, merit_of(self.plan)
        if len(self.threads) > 1:
            districts.divide(plan, len(self.threads), self.rng)
        for s in self.threads:
            s.thread.temperature = temperature
            s.thread.missed, s.thread.profit = -merit.served, merit.value
            s.thread.record_missed = -1
            s.idle[:] = 0
        sizes = np.bincount(plan.sites["district"], minlength=len(self.threads))
        return [s for s, size in zip(self.threads, sizes, strict=True) if size]

    def anneal(self, s: Search, iterations: int) -> None:
        """Run one thread's batch, until it is done or halted."""
        is_small = len(self.threads) == 1 and len(s.sites) <= _SMALL
        done, watched = 0, is_small and not (s.facts.allowed_delay or s.uses.balance)
        while done < iterations and not s.facts.halt:
            if watched:
                self._keep_if_best(s, Merit(-int(s.thread.missed), 0.0, float(s.thread.profit)))
                s.thread.record_missed = -self.best_merit.served
                s.thread.record_profit = self.best_merit.value + 1e-9 * s.facts.hop
            done = run(s, ANNEAL, done, iterations)

    def end_batch(self) -> None:
        """Take stock once all threads have stopped."""
        plan = self.plan
        if plan.facts.allowed_delay:
            plan = _copy(plan)._replace(facts=copy(plan.facts))
            delays.forbid([plan])
        merit = merit_of(plan)
        is_hot = plan.thread.temperature > plan.tuning.settled * plan.facts.hop
        self._keep_if_best(plan, _unsettled(merit, plan) if is_hot else merit)

    def go_back_to_best(self) -> None:
        """Go on from the best plan so far."""
        for name in _PLAN:
            copy_into(getattr(self.plan, name), getattr(self.best, name))

    def _keep_if_best(self, plan: Search, merit: Merit) -> None:
        if merit > self.best_merit:
            self.best_merit = merit
            for name in _PLAN:
                copy_into(getattr(self.best, name), getattr(plan, name))


def form_annealers(start: Search, threads: int, rng: np.random.Generator) -> list[Annealer]:
    """Share a plan among as many threads as it can keep busy; the rest try plans of their own."""
    routes = int((start.routes["stops"] > 0).sum())
    largest = max(1, min(len(start.sites) // _SITES_PER_DISTRICT, routes // _ROUTES_PER_DISTRICT))
    largest = 1 if start.uses.days else largest  # A site ties its days together.
    members = np.array_split(range(threads), -(-threads // largest))
    return [Annealer(start, len(annealer), rng) for annealer in members]


def _unsettled(merit: Merit, s: Search) -> Merit:
    """Give a plan that has not cooled no credit for its aims, which it may owe to detours."""
    return merit._replace(attained=-math.inf) if rules.ask(s, "shortfall") else merit


def _copy(s: Search) -> Search:
    return s._replace(
        sites=copy_into(new_table(Site, len(s.sites)), s.sites),
        visits=copy_into(new_table(rules.Visit, len(s.visits)), s.visits),
        routes=copy_into(new_table(rules.Route, len(s.routes)), s.routes),
    )
