"""mprp-gis plan."""

import logging
import os
from typing import Any

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario import rules
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import GROUPS

logger = logging.getLogger(__name__)


@click.command(cls=Command)
@click.argument("sites", metavar="SITES|SCENARIO")
@with_options(*GROUPS)
def plan(sites: str, **flags: Any) -> None:
    """Plan the rounds that earn most, and write them with a map.

    SITES is a GIS layer or a table with coordinates. A SCENARIO is a TOML file of these options, or
    the plan.json of a run to repeat; flags override it. Only --quantity, --depot, --vehicles and
    --capacity are needed.

    \b
    Example:
      mprp-gis plan bins.geojson --depot 24.94,60.17 --quantity kg \\
          --vehicles 3 --capacity 800 --price 0.4 --shift 06:00-14:00
    """
    scenario = load(sites, given(flags))
    console.hush(scenario["quiet"])
    rules.check_complete(scenario)
    rules.warn_of_idle(scenario.given, rules.idle_options(scenario))

    from mprp_gis.cli.summary import print_missed, print_summary
    from mprp_gis.planner.delivery import check_output, deliver
    from mprp_gis.planner.planning import prepare
    from mprp_gis.planner.survey import Surveyor

    check_output(scenario, saving=True)
    job = prepare(scenario, Surveyor())
    sizes = len(job.ground.problem.sites), len(job.ground.trucks)
    logger.info("Planning: sites %s, trucks %s.", *(f"{size:,}" for size in sizes))
    with console.progress() as progress:
        solution = job.solve(progress)
    with console.uninterrupted():
        result = job.finish(solution)
        deliver(result, scenario)
        print_summary(result)
        print_missed(result)
        folder = os.path.normpath(scenario["out"])
        console.say(f"\nWritten to {folder}. Open map.html there to see the plan.")
    console.finish(interrupted=result.interrupted, faulty=bool(result.summary["required_missed"]))
