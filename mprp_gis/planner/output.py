"""Turn a solution into the Plan that the user gets, and write it."""

import logging
import webbrowser
from pathlib import Path
from typing import Unpack

from pandas import DataFrame

from mprp_gis.exports.formats import check_destination
from mprp_gis.exports.tiles import tile_source
from mprp_gis.instance import Instance
from mprp_gis.model.solution import Solution
from mprp_gis.planner.result import Plan
from mprp_gis.rounds.describing import describe
from mprp_gis.rounds.summary import Remarks
from mprp_gis.scenario.scenario import Scenario

logger = logging.getLogger(__name__)


def check_output(scenario: Scenario, *, saving: bool) -> None:
    """Refuse output that could not be written, before any time goes into the plan."""
    if scenario.tiles is not None:
        tile_source(scenario.tiles)
    if saving:
        check_destination(scenario.out, scenario.format, scenario.files())


def plan_of(
    instance: Instance,
    solution: Solution,
    *,
    given: bool = False,
    earlier: DataFrame | None = None,
    **remarks: Unpack[Remarks],
) -> Plan:
    """Return the Plan of a solution. The other arguments are those of `describe`."""
    scenario = instance.scenario
    rounds = describe(instance, solution, remarks, given=given, earlier=earlier)
    inputs = [*scenario.files(), *instance.sites.files]
    return Plan(rounds, tiles=scenario.tiles, formats=scenario.format, inputs=inputs)


def deliver(plan: Plan, scenario: Scenario) -> None:
    """Write a plan's folder, and show its map if that was asked for."""
    plan.save(scenario.out)
    if scenario.open:
        show(scenario.out / "map.html")


def show(page: Path) -> None:
    """Open a page in the user's browser."""
    if not webbrowser.open(page.resolve().as_uri()):
        logger.warning("No browser could be started. Open %s yourself.", page)
