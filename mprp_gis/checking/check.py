"""Score rounds that someone else made or edited, and list every rule that they break."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Unpack

from mprp_gis.checking.scoring import TIME_SLACK, complete, solution_of_days
from mprp_gis.given.faults import Fault, explain
from mprp_gis.given.matching import Day, match
from mprp_gis.model.audit import audit
from mprp_gis.model.solution import Solution
from mprp_gis.planner.delivery import check_output, deliver, plan_of
from mprp_gis.planner.result import Plan
from mprp_gis.planner.survey import Surveyor
from mprp_gis.rounds.days import DECIMALS
from mprp_gis.rounds.ground import Ground
from mprp_gis.scenario import rules, values
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import (
    Given,
    Options,
    SolverOptions,
    Table,
    listing_options,
    options_of,
)
from mprp_gis.scenario.scenario import Scenario, name_of
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)


@listing_options
def check(sites: Table, *, plan: Given, **options: Unpack[Options]) -> Plan:
    """Score given rounds: a Plan, an output folder, or a table of `vehicle`, `seq` and `site_id`.

    The result's `summary["violations"]` lists the broken rules, each with its `rule`, `message`,
    `vehicle`, `seq` and `site_id`. Nothing is written unless `out` is passed.
    """
    scenario = load(sites, options)
    rules.check_complete(scenario)
    source = _source(plan)
    passed = {name_of(key): value for key, value in options.items() if value is not None}
    saving = "out" in passed and not _is_within(source, scenario["out"])
    check_output(scenario, saving=saving)
    _warn_of_idle(scenario, passed, saving=saving)
    surveyor = Surveyor()
    table = surveyor.rounds(source)
    ground = surveyor.survey(scenario)
    days, faults = match(ground, table, mend=False)
    days = complete(ground.problem, days)
    solution = solution_of_days(ground.problem, days)
    faults = _in_order([*faults, *_broken_rules(ground, days, solution)], table["vehicle"])
    violations = [fault._asdict() for fault in (*faults, *_unserved(ground, solution))]
    result = plan_of(scenario, _renamed(ground, days), solution, given=True, violations=violations)
    if saving:
        deliver(result, scenario)
        logger.info("The checked rounds and their map are written to %s.", scenario["out"])
    return result


def _warn_of_idle(scenario: Scenario, passed: dict[str, Any], *, saving: bool) -> None:
    """A scenario file has its solver and output for planning, so those are idle only if passed."""
    idle = dict.fromkeys(options_of(SolverOptions), "on a check")
    if not saving:
        cause = "on a check, unless --out names a folder apart from the rounds"
        idle |= dict.fromkeys(("out", "format", "tiles", "open"), cause)
    rules.warn_of_idle(passed, idle)
    others = {name: value for name, value in scenario.given.items() if name not in idle}
    rules.warn_of_idle(others, rules.idle_options(scenario))


def _source(plan: Any) -> Any:
    try:
        return values.rounds(plan)
    except InputError as error:
        raise InputError(f"--plan: {error}") from None


def _is_within(source: Any, folder: Any) -> bool:
    return not hasattr(source, "columns") and source.resolve().is_relative_to(folder.resolve())


def _broken_rules(ground: Ground, days: Sequence[Day], solution: Solution) -> Iterator[Fault]:
    day_of = {day.vehicle: day for day in days}
    ids = ground.sites.table["site_id"].tolist()
    slack = {"time_slack": TIME_SLACK, "quantity_slack": 10.0**-DECIMALS}
    for violation in audit(ground.problem, solution, **slack):
        assert violation.vehicle is not None  # The totals and the missed sites are our own count.
        day, stop, place = day_of[violation.vehicle], violation.stop, violation.place
        trip = 1 + sum(call.kind == "tip" for call in day.calls[:stop])
        message = explain(violation, place="" if place is None else ground.label(place), trip=trip)
        call = None if stop is None else day.calls[stop]
        site_id = ids[ground.rows[call.place]] if call and call.kind == "site" else None
        yield Fault(violation.rule, message, day.name, call and call.seq, site_id)


def _in_order(faults: list[Fault], vehicles: Any) -> list[Fault]:
    rank = {name: number for number, name in enumerate(vehicles.unique())}
    return sorted(faults, key=lambda f: (rank[f.vehicle], f.seq is None, f.seq or 0))


def _unserved(ground: Ground, solution: Solution) -> Iterator[Fault]:
    table = ground.sites.table
    left = table["required"].to_numpy() & (ground.left_out != "")
    left[ground.rows[list(solution.missed)]] = True
    for site_id in table.loc[left, "site_id"].tolist():
        yield Fault(
            "required_missed", f"site {site_id} is required, and not served", site_id=site_id
        )


def _renamed(ground: Ground, days: Sequence[Day]) -> Ground:
    """Call each truck what the given rounds call it."""
    trucks = list(ground.trucks)
    for day in days:
        trucks[day.vehicle] = replace(trucks[day.vehicle], name=day.name)
    return replace(ground, trucks=trucks)
