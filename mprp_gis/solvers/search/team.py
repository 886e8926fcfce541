"""A plan, the workers that improve it, and the best state it has been in."""

import numpy as np

from mprp_gis.solvers.search import delays, districts
from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.solvers.search.kernels.tasks import ANNEAL, run
from mprp_gis.solvers.search.tables import own_tables

Merit = tuple[int, float]

# Up to this many sites, each new best plan is kept. Larger plans are looked at between batches.
_SMALL = 250
_SITES_PER_DISTRICT = 150
_ROUTES_PER_DISTRICT = 4
_PLAN = ("calls", "visits", "routes")


class Team:
    """Workers that share one plan. Each has a district of it, drawn anew for every batch."""

    def __init__(self, start: Search, size: int, rng: np.random.Generator) -> None:
        plan = _copy(start)
        self.rng = rng
        self.workers = [
            plan._replace(**own_tables(plan.calls, plan.visits, plan.routes)) for _ in range(size)
        ]
        for district, s in enumerate(self.workers):
            s.worker.district, s.worker.dice = district, rng.integers(1, 2**60)
            # Each worker marks the legs that it has tried with numbers of its own.
            s.choice.number = (district + 1) << 48
            s.worker.reach = s.tuning.reach
        self.best, self.best_merit = _copy(start), merit_of(start)

    @property
    def plan(self) -> Search:
        """The current plan, as its first worker sees it."""
        return self.workers[0]

    def begin_batch(self, temperature: float) -> list[Search]:
        """Return the workers that have something to do, ready to anneal."""
        plan, merit = self.plan, merit_of(self.plan)
        if len(self.workers) > 1:
            districts.divide(plan, len(self.workers), self.rng)
        for s in self.workers:
            s.worker.temperature = temperature
            s.worker.missed, s.worker.profit = -merit[0], merit[1]
            s.worker.record_missed = -1
            s.idle[:] = 0
        sizes = np.bincount(plan.calls["district"], minlength=len(self.workers))
        return [s for s, size in zip(self.workers, sizes, strict=True) if size]

    def anneal(self, s: Search, iterations: int) -> None:
        """Run one worker's batch, until it is done or halted."""
        done, watched = 0, len(self.workers) == 1 and len(s.calls) <= _SMALL and not s.rules.grace
        while done < iterations and not s.rules.halt:
            if watched:
                self._keep_if_best(s, (-int(s.worker.missed), float(s.worker.profit)))
                s.worker.record_missed = -self.best_merit[0]
                s.worker.record_profit = self.best_merit[1] + 1e-9 * s.rules.hop
            done = run(s, ANNEAL, done, iterations)

    def end_batch(self) -> None:
        """Take stock once all workers have stopped."""
        plan = self.plan
        if plan.rules.grace:
            plan = _copy(plan)._replace(rules=plan.rules.copy())
            delays.forbid([plan])
        self._keep_if_best(plan, merit_of(plan))

    def _keep_if_best(self, plan: Search, merit: Merit) -> None:
        if merit > self.best_merit:
            self.best_merit = merit
            for name in _PLAN:
                np.copyto(_bytes(getattr(self.best, name)), _bytes(getattr(plan, name)))


def form_teams(start: Search, threads: int, rng: np.random.Generator) -> list[Team]:
    """Share a plan among as many threads as it can keep busy; the rest try plans of their own."""
    routes = int((start.routes["stops"] > 0).sum())
    largest = max(1, min(len(start.calls) // _SITES_PER_DISTRICT, routes // _ROUTES_PER_DISTRICT))
    members = np.array_split(range(threads), -(-threads // largest))
    return [Team(start, len(team), rng) for team in members]


def merit_of(s: Search) -> Merit:
    """Return minus the number of required sites missed, and the profit: the greater the better."""
    missed = s.places["required"][: len(s.calls)] & (s.calls["end"] == s.calls["first"])
    routes = s.routes
    cost = routes["cost_per_distance"] * routes["distance"] + routes["fixed_cost"]
    profit = routes["revenue"] - cost - routes["cost_per_time"] * routes["paid_time"]
    return -int(missed.sum()), float(profit[routes["stops"] > 0].sum())


def _bytes(table: np.ndarray) -> np.ndarray:
    """View records as bytes, which NumPy copies many times faster than field by field."""
    return table.view(np.uint8)


def _copy(s: Search) -> Search:
    tables = {name: getattr(s, name) for name in _PLAN}
    return s._replace(**{name: _bytes(t).copy().view(t.dtype) for name, t in tables.items()})
