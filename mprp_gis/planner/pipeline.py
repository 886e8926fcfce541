"""From a scenario to a plan."""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Unpack

from mprp_gis import solvers
from mprp_gis.given.folders import read_given
from mprp_gis.given.starting.baseline import Baseline, baseline_of
from mprp_gis.instance import Instance
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.model.solution import Solution
from mprp_gis.planner.numbering import on_first_trucks
from mprp_gis.planner.output import check_output, deliver, plan_of
from mprp_gis.planner.result import Plan
from mprp_gis.rounds.summary import Remarks
from mprp_gis.scenario import rules
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import listing_options
from mprp_gis.scenario.scenario import Scenario, SolverArguments
from mprp_gis.scenario.values import Source

logger = logging.getLogger(__name__)

Progress = Callable[[float, float], None]


@listing_options
def plan(sites: Source, **options: object) -> Plan:
    """Plan the most profitable rounds for a layer, a GeoDataFrame or a scenario file.

    Nothing is written unless `out` is passed. Unusable input raises InputError.
    """
    scenario = load(sites, options)
    saving = options.get("out") is not None
    if options.get("open") and not saving:
        rules.warn_of_idle(options, {"open": "without --out"})
    return run(scenario, saving=saving)


def run(
    scenario: Scenario,
    *,
    saving: bool,
    searching: Callable[[Instance], AbstractContextManager[Progress | None]] | None = None,
    finishing: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> Plan:
    """Read, solve, describe and write. A caller may wrap the search, and all that follows it."""
    rules.check_complete(scenario)
    rules.warn_of_idle(scenario.given, rules.idle_options(scenario))
    check_output(scenario, saving=saving)
    job = prepare(scenario, InstanceReader())
    sizes = job.instance.site_count, len(job.instance.trucks)
    logger.info("Planning: sites %s, trucks %s.", *(f"{size:,}" for size in sizes))
    with searching(job.instance) if searching else nullcontext() as progress:
        solution = job.solve(progress)
    with finishing():
        result = job.finish(solution)
        if saving:
            deliver(result, scenario)
    return result


@dataclass(frozen=True)
class Job:
    """A scenario whose files have all been read, and the rounds to start from, if any."""

    scenario: Scenario
    instance: Instance
    baseline: Baseline | None

    @property
    def options(self) -> SolverArguments:
        """The solver's options. Beside held rounds, a bound would say nothing of the whole plan."""
        options = self.scenario.for_solver()
        if self.baseline and self.baseline.rest:
            options["bound_seconds"] = 0.0
        return options

    def solve(self, progress: Progress | None = None) -> Solution:
        """Choose the rounds."""
        if self.baseline is None:
            return solvers.solve(self.instance.problem, progress=progress, **self.options)
        problem, start = self.baseline.problem, self.baseline.start
        return self.baseline.completed(
            solvers.solve(problem, start=start, progress=progress, **self.options)
        )

    def finish(self, solution: Solution, **remarks: Unpack[Remarks]) -> Plan:
        """Put a solution on the ground. `remarks` join its summary."""
        instance, baseline = self.instance, self.baseline
        if baseline is None:
            remarks["start_from"] = None
            return plan_of(instance, on_first_trucks(instance.problem, solution), **remarks)
        remarks |= {"start_from": baseline.gain(solution), "start_cost": baseline.solution.cost}
        return plan_of(instance, solution, earlier=baseline.earlier, **remarks)


def prepare(scenario: Scenario, reader: InstanceReader) -> Job:
    """Read all that a scenario names."""
    rules.check_complete(scenario)
    start = scenario.start_from
    if start is None:
        return Job(scenario, reader.read(scenario), None)
    given = read_given(start, scenario, reader)
    baseline = baseline_of(reader.read(scenario), given)
    return Job(scenario, baseline.instance, baseline)
