"""mprp-gis check."""

from typing import Any

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import GROUPS, SolverOptions

_HINTS = {
    "unknown_site": "Sites are known by the field that --id names, or else by their row's number.",
    "too_soon": "To have the times worked out from the order, leave out the column of times.",
}


@click.command(cls=Command)
@click.argument("sites", metavar="SITES|SCENARIO")
@click.option(
    "--plan",
    required=True,
    metavar="PLAN",
    help="An output folder, or a table or layer of vehicle, seq and site_id.",
)
@with_options(*(group for group in GROUPS if group is not SolverOptions))
@with_options(SolverOptions, hidden=True)  # So that a line that planned can be reused to check.
def check(sites: str, plan: str, **flags: Any) -> None:
    """Score given rounds, and list every rule that they break.

    Times and quantities are checked where PLAN gives them, and worked out where it does not.
    Nothing is written unless you give --out.

    \b
    Example:
      mprp-gis check scenario.toml --plan todays-rounds.csv
    """
    options = given(flags)
    console.hush(load(sites, options).quiet)

    from mprp_gis.checking.check import check as check_rounds
    from mprp_gis.cli.summary import print_summary
    from mprp_gis.given.faults import Fault

    result = check_rounds(sites, plan=plan, **options)
    print_summary(result)
    faults = [Fault(**violation) for violation in result.summary["violations"]]
    console.say(f"\nBroken rules: {len(faults):,}" if faults else "\nNo rule is broken.")
    for fault in faults:
        console.say(f"  {fault}.")
    for rule, hint in _HINTS.items():
        if any(fault.rule == rule for fault in faults):
            console.say(hint)
    console.finish(faulty=bool(faults))
