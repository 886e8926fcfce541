"""mprp-gis plan."""

import os
from typing import TYPE_CHECKING

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import GROUPS

if TYPE_CHECKING:
    from mprp_gis.instance import Instance


@click.command(cls=Command, short_help="Plan rounds, and write them with a map.")
@click.argument("sites", metavar="SITES|SCENARIO")
@with_options(*GROUPS)
def plan(sites: str, **flags: object) -> None:
    """Plan the rounds that cost least or earn most, and write them with a map.

    SITES is a GIS layer or a table with coordinates. A SCENARIO is a TOML file of these options, or
    the plan.json of a run to repeat; flags override it, and --no-split and its like turn a switch
    off. Only --quantity, --depot, --vehicles and --capacity are needed.

    \b
    Example:
      mprp-gis plan bins.geojson --depot 24.94,60.17 --quantity kg \\
          --vehicles 3 --capacity 800 --price 0.4 --shift 06:00-14:00
    """
    scenario = load(sites, given(flags))
    console.hush(scenario.quiet)

    from mprp_gis.cli.summary import print_missed, print_summary
    from mprp_gis.planner.pipeline import run

    result = run(
        scenario,
        saving=True,
        searching=lambda instance: console.progress(_figure_for(instance)),
        finishing=console.uninterrupted,
    )
    with console.uninterrupted():
        print_summary(result)
        print_missed(result)
        folder = os.path.normpath(scenario.out)
        console.say(f"\nWritten to {folder}. Open map.html there to see the plan.")
    console.finish(interrupted=result.interrupted, faulty=bool(result.summary["required_missed"]))


def _figure_for(instance: "Instance") -> console.Figure:
    """The search reports its profit, which tells the cost only where nothing is earned."""
    if not instance.cost_first:
        return console.best_profit
    return lambda profit: f", lowest cost {abs(profit):,.2f}" if instance.earns_nothing else ""
