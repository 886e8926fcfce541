"""From a scenario to a plan."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Unpack

from mprp_gis import solvers
from mprp_gis.given.baseline import Baseline, baseline_of
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.planner.delivery import check_output, deliver, plan_of
from mprp_gis.planner.result import Plan
from mprp_gis.planner.survey import Surveyor
from mprp_gis.rounds.ground import Ground
from mprp_gis.scenario import rules
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import Options, Table, listing_options
from mprp_gis.scenario.scenario import Scenario


@listing_options
def plan(sites: Table, **options: Unpack[Options]) -> Plan:
    """Plan the most profitable rounds for a layer, a GeoDataFrame or a scenario file.

    Nothing is written unless `out` is passed. Unusable input raises InputError.
    """
    scenario = load(sites, options)
    saving = options.get("out") is not None
    check_output(scenario, saving=saving)
    rules.warn_of_idle(scenario.given, rules.idle_options(scenario))
    if options.get("open") and not saving:
        rules.warn_of_idle(options, {"open": "without --out"})
    job = prepare(scenario, Surveyor())
    result = job.finish(job.solve())
    if saving:
        deliver(result, scenario)
    return result


@dataclass(frozen=True)
class Job:
    """A scenario whose files have all been read, and the rounds to start from, if any."""

    scenario: Scenario
    ground: Ground
    baseline: Baseline | None

    def solver_arguments(self) -> dict[str, Any]:
        """Return all that a solver needs beside the problem."""
        names = ("method", "time_limit", "iterations", "threads", "seed", "epsilon")
        return {**self.scenario.pick(*names), "start": self.baseline and self.baseline.solution}

    def solve(self, progress: Callable[[float, float], None] | None = None) -> Solution:
        """Choose the rounds."""
        return solvers.solve(self.ground.problem, progress=progress, **self.solver_arguments())

    def finish(self, solution: Solution, **remarks: Any) -> Plan:
        """Put a solution on the ground. `remarks` join its summary."""
        if self.baseline is None:  # Otherwise each round stays with the truck that it had.
            solution = _on_first_trucks(self.ground.problem, solution)
        gain = self.baseline and self.baseline.gain(solution)
        return plan_of(self.scenario, self.ground, solution, start_from=gain, **remarks)


def _on_first_trucks(problem: Problem, solution: Solution) -> Solution:
    """Give the rounds to the first of like trucks, so that trucks 1 and 2 go out, not 2 and 5."""
    free: dict[Vehicle, deque[int]] = defaultdict(deque)
    for number, truck in enumerate(problem.vehicles):
        free[truck].append(number)
    routes = [
        replace(route, vehicle=free[problem.vehicles[route.vehicle]].popleft())
        for route in solution.routes
    ]
    return replace(solution, routes=tuple(sorted(routes, key=lambda route: route.vehicle)))


def prepare(scenario: Scenario, surveyor: Surveyor) -> Job:
    """Read all that a scenario names."""
    rules.check_complete(scenario)
    start = scenario["start_from"]
    table = None if start is None else surveyor.rounds(start)
    ground = surveyor.survey(scenario)
    return Job(scenario, ground, None if table is None else baseline_of(ground, table))
