"""Score rounds that someone else made or edited, and list every rule that they break."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from mprp_gis.checking.scoring import TIME_SLACK, complete, solution_of_days
from mprp_gis.given.faults import Fault, explain
from mprp_gis.given.matching import Day, match
from mprp_gis.instance import Instance
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.model.audit import audit
from mprp_gis.model.solution import Solution
from mprp_gis.planner.output import check_output, deliver, plan_of
from mprp_gis.planner.result import Plan
from mprp_gis.rounds.stops import DECIMALS
from mprp_gis.rounds.summary import BrokenRule
from mprp_gis.scenario import rules, values
from mprp_gis.scenario.declaring import options_of
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import SolverOptions, listing_options
from mprp_gis.scenario.scenario import Scenario, name_of
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)


@listing_options
def check(
    sites: values.Source, *, plan: "values.Source | values.HasStops", **options: object
) -> Plan:
    """Score given rounds: a Plan, an output folder, or a table of `vehicle`, `seq` and `site_id`.

    The result's `summary["violations"]` lists the broken rules, each with its `rule`, `message`,
    `vehicle`, `seq` and `site_id`. Nothing is written unless `out` is passed.
    """
    scenario = load(sites, options)
    rules.check_complete(scenario)
    source = _source(plan)
    passed = {name_of(key): value for key, value in options.items() if value is not None}
    saving = "out" in passed and not _is_within(source, scenario.out)
    check_output(scenario, saving=saving)
    _warn_of_idle(scenario, passed, saving=saving)
    reader = InstanceReader()
    table = reader.rounds(source)
    instance = reader.read(scenario)
    days, faults = match(instance, table, mend=False)
    days = complete(instance.problem, days)
    solution = solution_of_days(instance.problem, days)
    faults = _in_order([*faults, *_broken_rules(instance, days, solution)], table["vehicle"])
    violations = [
        BrokenRule(rule=f.rule, message=f.message, vehicle=f.vehicle, seq=f.seq, site_id=f.site_id)
        for f in (*faults, *_unserved(instance, solution))
    ]
    result = plan_of(_renamed(instance, days), solution, given=True, violations=violations)
    if saving:
        deliver(result, scenario)
        logger.info("The checked rounds and their map are written to %s.", scenario.out)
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


def _broken_rules(instance: Instance, days: Sequence[Day], solution: Solution) -> Iterator[Fault]:
    day_of = {day.vehicle: day for day in days}
    ids = instance.sites.table["site_id"].tolist()
    slack = 10.0**-DECIMALS
    for violation in audit(instance.problem, solution, time_slack=TIME_SLACK, quantity_slack=slack):
        assert violation.vehicle is not None  # The totals and the missed sites are our own count.
        day, stop, place = day_of[violation.vehicle], violation.stop, violation.place
        trip = 1 + sum(call.kind == "tip" for call in day.calls[:stop])
        message = explain(
            violation, place="" if place is None else instance.label(place), trip=trip
        )
        call = None if stop is None else day.calls[stop]
        site_id = ids[instance.rows[call.place]] if call and call.kind == "site" else None
        yield Fault(violation.rule, message, day.name, call and call.seq, site_id)


def _in_order(faults: list[Fault], vehicles: Any) -> list[Fault]:
    rank = {name: number for number, name in enumerate(vehicles.unique())}
    return sorted(faults, key=lambda f: (rank[f.vehicle], f.seq is None, f.seq or 0))


def _unserved(instance: Instance, solution: Solution) -> Iterator[Fault]:
    table = instance.sites.table
    left = table["required"].to_numpy() & (instance.left_out != "")
    left[instance.rows[list(solution.missed)]] = True
    for site_id in table.loc[left, "site_id"].tolist():
        yield Fault(
            "required_missed", f"site {site_id} is required, and not served", site_id=site_id
        )


def _renamed(instance: Instance, days: Sequence[Day]) -> Instance:
    """Call each truck what the given rounds call it."""
    trucks = list(instance.trucks)
    for day in days:
        trucks[day.vehicle] = replace(trucks[day.vehicle], name=day.name)
    return replace(instance, trucks=trucks)
