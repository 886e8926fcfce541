"""A plan, the threads that improve it, and the best state it has been in."""

from copy import copy

import numpy as np

from mprp_gis.solvers.search import delays, districts, rules
from mprp_gis.solvers.search.layout import own_tables
from mprp_gis.solvers.search.state.records import Site
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import copy_into, new_table
from mprp_gis.solvers.search.tasks import ANNEAL, run

Merit = tuple[int, float]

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
        self.threads = [
            plan._replace(**own_tables(plan.sites, plan.visits, plan.routes)) for _ in range(size)
        ]
        for district, s in enumerate(self.threads):
            s.thread.district, s.thread.random = district, int(rng.integers(1, 2**60))
            # Each thread marks the legs that it has tried with numbers of its own.
            s.insertion.number = (district + 1) << 48
            s.thread.reach = s.tuning.reach
        self.best, self.best_merit = _copy(start), merit_of(start)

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
            s.thread.missed, s.thread.profit = -merit[0], merit[1]
            s.thread.record_missed = -1
            s.idle[:] = 0
        sizes = np.bincount(plan.sites["district"], minlength=len(self.threads))
        return [s for s, size in zip(self.threads, sizes, strict=True) if size]

    def anneal(self, s: Search, iterations: int) -> None:
        """Run one thread's batch, until it is done or halted."""
        done, watched = (
            0,
            len(self.threads) == 1 and len(s.sites) <= _SMALL and not s.facts.allowed_delay,
        )
        while done < iterations and not s.facts.halt:
            if watched:
                self._keep_if_best(s, (-int(s.thread.missed), float(s.thread.profit)))
                s.thread.record_missed = -self.best_merit[0]
                s.thread.record_profit = self.best_merit[1] + 1e-9 * s.facts.hop
            done = run(s, ANNEAL, done, iterations)

    def end_batch(self) -> None:
        """Take stock once all threads have stopped."""
        plan = self.plan
        if plan.facts.allowed_delay:
            plan = _copy(plan)._replace(facts=copy(plan.facts))
            delays.forbid([plan])
        self._keep_if_best(plan, merit_of(plan))

    def _keep_if_best(self, plan: Search, merit: Merit) -> None:
        if merit > self.best_merit:
            self.best_merit = merit
            for name in _PLAN:
                copy_into(getattr(self.best, name), getattr(plan, name))


def form_annealers(start: Search, threads: int, rng: np.random.Generator) -> list[Annealer]:
    """Share a plan among as many threads as it can keep busy; the rest try plans of their own."""
    routes = int((start.routes["stops"] > 0).sum())
    largest = max(1, min(len(start.sites) // _SITES_PER_DISTRICT, routes // _ROUTES_PER_DISTRICT))
    members = np.array_split(range(threads), -(-threads // largest))
    return [Annealer(start, len(annealer), rng) for annealer in members]


def merit_of(s: Search) -> Merit:
    """Return minus the number of required sites missed, and the profit: the greater the better."""
    missed = s.places["required"][: len(s.sites)] & (s.sites["end"] == s.sites["first"])
    routes = s.routes
    cost = routes["cost_per_distance"] * routes["distance"] + routes["fixed_cost"]
    profit = routes["revenue"] - cost - routes["cost_per_time"] * routes["paid_time"]
    return -int(missed.sum()), float(profit[routes["stops"] > 0].sum())


def _copy(s: Search) -> Search:
    return s._replace(
        sites=copy_into(new_table(Site, len(s.sites)), s.sites),
        visits=copy_into(new_table(rules.Visit, len(s.visits)), s.visits),
        routes=copy_into(new_table(rules.Route, len(s.routes)), s.routes),
    )
