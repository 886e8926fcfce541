"""Score rounds that someone else made or edited, and list every rule that they break."""

import logging
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from mprp_gis.checking.comparing import edits_of
from mprp_gis.checking.scoring import solution_of_rounds
from mprp_gis.given.faults import Fault, broken_rules
from mprp_gis.given.folders import plan_folder, read_given
from mprp_gis.given.matching import Match, match
from mprp_gis.given.trucks import with_names_of
from mprp_gis.instance import Instance
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.model.solution import Solution
from mprp_gis.planner.output import check_output, deliver, plan_of
from mprp_gis.planner.result import Plan
from mprp_gis.rounds.summary import Remarks
from mprp_gis.scenario import rules, values
from mprp_gis.scenario.declaring import options_of
from mprp_gis.scenario.loading import load, under_rules_of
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
    `vehicle`, `seq` and `site_id`. For an edited plan, `summary["edits"]` says what has changed.
    Nothing is written unless `out` is passed.
    """
    scenario = load(sites, options)
    rules.check_complete(scenario)
    source = _source(plan)
    passed = {name_of(key): value for key, value in options.items() if value is not None}
    saving = "out" in passed and not _is_within(source, scenario.out)
    check_output(scenario, saving=saving)
    _warn_of_idle(scenario, passed, saving=saving)
    if folder := plan_folder(source):
        scenario = under_rules_of(scenario, folder)
    reader = InstanceReader()
    given = read_given(source, scenario, reader)
    instance = reader.read(scenario)
    matched = match(instance, given, mend=False)
    solution = solution_of_rounds(instance.problem, matched.rounds)
    remarks = Remarks(violations=[f.record() for f in _faults(instance, matched, solution)])
    if edits := edits_of(instance, given, matched, solution):
        remarks["edits"] = edits
    result = plan_of(with_names_of(instance, matched.rounds), solution, given=True, **remarks)
    if saving:
        deliver(result, scenario)
        logger.info("The checked rounds and their map are written to %s.", scenario.out)
    return result


def _warn_of_idle(scenario: Scenario, passed: Mapping[str, object], *, saving: bool) -> None:
    """A scenario file has its solver and output for planning, so those are idle only if passed."""
    idle = dict.fromkeys(options_of(SolverOptions), "on a check")
    if not saving:
        cause = "on a check, unless --out names a folder apart from the rounds"
        idle |= dict.fromkeys(("out", "format", "tiles", "open"), cause)
    rules.warn_of_idle(passed, idle)
    others = {name: value for name, value in scenario.given.items() if name not in idle}
    rules.warn_of_idle(others, rules.idle_options(scenario))


def _source(plan: object) -> values.Table:
    try:
        return values.rounds(plan)
    except InputError as error:
        raise InputError(f"--plan: {error}") from None


def _is_within(source: values.Table, folder: Path) -> bool:
    # Path.resolve would raise on a link that leads to itself.
    real = os.path.realpath
    return isinstance(source, Path) and Path(real(source)).is_relative_to(real(folder))


def _faults(instance: Instance, matched: Match, solution: Solution) -> list[Fault]:
    """List the broken rules by truck, day and stop, and then those of no one round."""
    rank = {name: number for number, name in enumerate(matched.stops["vehicle"].unique())}
    faults = [*matched.faults, *broken_rules(instance, matched.rounds, solution)]
    faults.sort(
        key=lambda f: (rank.get(f.vehicle, len(rank)), f.day or 0, f.seq is None, f.seq or 0)
    )
    return [*faults, *_unserved(instance, solution)]


def _unserved(instance: Instance, solution: Solution) -> Iterator[Fault]:
    table, layout = instance.sites.table, instance.layout
    left = instance.left_out != ""
    left[[*layout.partly, *layout.members_of(solution.missed)[1]["row"]]] = True
    left &= table["required"].to_numpy()
    for site_id, is_line in zip(
        table["site_id"][left].tolist(), instance.is_line[left], strict=True
    ):
        served = "served in full" if is_line else "served"
        yield Fault(
            "required_missed", f"site {site_id} is required, and not {served}", site_id=site_id
        )
