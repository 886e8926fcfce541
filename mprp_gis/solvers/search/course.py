"""The course of a search: from what plan it starts, and by which strategy it improves that."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule, order_of
from mprp_gis.model.solution import Solution, solution_of
from mprp_gis.solvers.interruption import Interruption
from mprp_gis.solvers.search import districts, layout, tasks
from mprp_gis.solvers.search.annealer import Annealer, form_annealers
from mprp_gis.solvers.search.breeding import breed, population_size
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.construction import adapt_to_first_plan, complete
from mprp_gis.solvers.search.cooling import cool, cool_in_cycles, cool_twice
from mprp_gis.solvers.search.drafts.bundles import bundles_of
from mprp_gis.solvers.search.drafts.retouring import cool_and_retour, has_long_directed_trips
from mprp_gis.solvers.search.drafts.savings import start_by_savings
from mprp_gis.solvers.search.drafts.zoning import draw_districts
from mprp_gis.solvers.search.finishing import solution_from
from mprp_gis.solvers.search.merit import profit_of
from mprp_gis.solvers.search.orders import remember_routes, write_routes
from mprp_gis.solvers.search.places import wanted_sites
from mprp_gis.solvers.search.runner import Runner
from mprp_gis.solvers.search.scales import break_ties
from mprp_gis.solvers.search.state.fleet import site_numbers
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.tuning import tuning_for
from mprp_gis.support import compiling

Progress = Callable[[float, float], None]


# A plan of bundles gets this much of the budget; less if it leaves much open, or cannot share.
_BUNDLES_SHARE, _ROUGH_SHARE, _MOST_INNER_SHARE = 0.75, 0.25, 0.15
_ITERATIONS_A_SQUARED_BUNDLE = 60
_SETTLING_SHARE = 0.1


@dataclass
class Course:
    """What the search of a problem shares with those of its bundles."""

    threads: int
    pool: ThreadPoolExecutor
    rng: np.random.Generator
    whole_budget: Budget
    progress: Progress | None
    interruption: Interruption

    def laid_out(self, problem: Problem) -> Search:
        """Return the problem's tables, with the kernels loaded."""
        s = layout.empty_search(problem, wanted_sites(problem), tuning_for(problem))
        compiling.load("the search", tasks.run, s, 0, 0, 0)
        s.thread.random = int(self.rng.integers(1, 2**60))
        return s

    def solve(self, s: Search, problem: Problem, budget: Budget, begun: Solution) -> Solution:
        """Improve on given routes, or else on the best draft that suits the problem."""
        free_hop = break_ties(s, problem)
        bundled = None if begun.routes else self._by_bundles(s, problem, budget)
        remember_routes(s, problem, begun)
        write_routes(s, problem, bundled or begun)
        is_blank = not (bundled or begun.routes)
        if is_blank:
            start_by_savings(s, problem, budget)
        complete(s)
        adapt_to_first_plan(s)
        if is_blank:
            draw_districts(s, problem, budget, self.rng)
        if bundled and not free_hop:
            s = self._settled(s, budget)
        if budget.spent < 1 or not bundled:
            s = self._best_of(*self._strategy(s, problem, free_hop, budget))
        return solution_from(s, problem)

    def _by_bundles(self, s: Search, problem: Problem, budget: Budget) -> Solution | None:
        """Search with each cluster as a few sites, and spread the plan out again."""
        bundles = None if problem.compact else bundles_of(problem, site_numbers(s))
        if bundles is None:
            return None
        coarse = bundles.coarse_problem()
        tables, is_rough = self.laid_out(coarse), bundles.inner_share > _MOST_INNER_SHARE
        share = _ROUGH_SHARE if is_rough or problem.split else _BUNDLES_SHARE
        with budget.part(share, _ITERATIONS_A_SQUARED_BUNDLE * len(tables.sites) ** 2) as part:
            found = self.solve(tables, coarse, part, solution_of(coarse, []))
        return best_schedule(problem, bundles.expanded([order_of(r) for r in found.routes]))

    def _settled(self, s: Search, budget: Budget) -> Search:
        """Cool a draft from mild heat, which keeps its courses; to the end if time is short."""
        until = 1.0 if budget.spent > 0.5 else budget.spent + _SETTLING_SHARE
        runner = Runner(form_annealers(s, self.threads, self.rng), budget, self.pool)
        return self._best_of(runner, cool(runner, s.tuning.mild, s.tuning.cold, until))

    def _strategy(
        self, s: Search, problem: Problem, free_hop: float, budget: Budget
    ) -> tuple[Runner, Iterator[None]]:
        """Breed plans where that pays, and else cool one. Return the runner, and its batches."""
        is_postman = has_long_directed_trips(s, problem)
        if not (free_hop or is_postman) and (size := population_size(s, budget)):
            annealers = [Annealer(s, 1, self.rng) for _ in range(self.threads)]
            runner = Runner(annealers, budget, self.pool)
            return runner, breed(runner, size, self.rng)
        runner = Runner(form_annealers(s, self.threads, self.rng), budget, self.pool)
        if free_hop:
            return runner, cool_twice(runner, free_hop)
        return runner, cool_and_retour(runner, problem) if is_postman else cool_in_cycles(runner)

    def _best_of(self, runner: Runner, batches: Iterator[None]) -> Search:
        """Run the batches and report on them. `progress` may end the search as Ctrl-C does."""
        for _ in () if self.interruption.heard else batches:
            try:
                if self.progress:
                    self.progress(self.whole_budget.spent, profit_of(runner.leader.best))
            except KeyboardInterrupt:
                self.interruption.heard = True
            if self.interruption.heard:
                break
        districts.unite(runner.leader.best)
        return runner.leader.best
