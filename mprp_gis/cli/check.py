"""mprp-gis check."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import GROUPS, SolverOptions

if TYPE_CHECKING:
    from mprp_gis.rounds.summary import Edits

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
def check(sites: str, plan: str, **flags: object) -> None:
    """Score given rounds, and list every rule that they break.

    Times and quantities are checked where PLAN gives them, and worked out where it does not.
    In a plan that you have edited, a stop without a seq of its own goes where it costs least, and
    the times are worked out afresh. Nothing is written unless you give --out.

    \b
    Example:
      mprp-gis check scenario.toml --plan todays-rounds.csv
    """
    options = given(flags)
    scenario = load(sites, options)
    console.hush(scenario.quiet)

    from mprp_gis.checking.check import check as check_rounds
    from mprp_gis.cli.summary import print_summary
    from mprp_gis.given.faults import Fault

    result = check_rounds(sites, plan=plan, **options)
    print_summary(result)
    if "edits" in result.summary:
        console.say("\n".join(["", *_told(result.summary["edits"], scenario.currency)]))
    faults = [Fault(**violation) for violation in result.summary["violations"]]
    console.say(f"\nBroken rules: {len(faults):,}" if faults else "\nNo rule is broken.")
    for fault in faults:
        console.say(f"  {fault}.")
    for rule, hint in _HINTS.items():
        if any(fault.rule == rule for fault in faults):
            console.say(hint)
    console.finish(faulty=bool(faults))


def _told(edits: "Edits", currency: str | None) -> Iterator[str]:
    from mprp_gis.layers.names import listed
    from mprp_gis.rounds.figures import money

    cost, profit = (
        f"{'+' * (edits[n] > 1e-9)}{money(edits[n], currency)}" for n in ("cost", "profit")
    )
    earned = f", profit {profit}" if abs(edits["profit"] + edits["cost"]) > 1e-6 else ""
    km = round(edits["distance_km"], 2) + 0.0
    yield f"The edits, against the plan as it was written: cost {cost}{earned}, {km:+,.2f} km."
    changes = edits.get("moved"), edits.get("added"), edits.get("removed")
    for what, sites in zip(("moved", "added", "removed"), changes, strict=True):
        if sites:
            yield f"  Sites {what} ({len(sites):,}): {listed(sites, most=10, quote='')}."
