"""mprp-gis sweep."""

from typing import Any

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.errors import InputError
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import GROUPS
from mprp_gis.scenario.scenario import name_of

# One value of these options holds a comma, so only a semicolon can part two.
_PLACES = ("depot", "tip")


@click.command(cls=Command)
@click.argument("sites", metavar="SITES|SCENARIO")
@click.option(
    "--vary",
    multiple=True,
    required=True,
    metavar="OPTION=A,B,C",
    help="Values to try. Part places with semicolons; an empty value is the default. "
    "May be repeated.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Plan on this Dask cluster.")
@with_options(*GROUPS)
def sweep(sites: str, vary: tuple[str, ...], scheduler: str | None, **flags: Any) -> None:
    """Plan every combination of some options, and compare them.

    Run it again to go on after an interruption: plans whose inputs are unchanged are kept.

    \b
    Example:
      mprp-gis sweep scenario.toml --vary vehicles=2,3,4 --vary seed=1,2 --out trucks
    """
    options, varied = given(flags), _varied(vary)
    base = load(sites, options)
    console.hush(base["quiet"])

    from mprp_gis.sweeps import report, sweeping

    try:
        table = sweeping.sweep(sites, vary=varied, scheduler=scheduler, **options)
    except KeyboardInterrupt:
        console.say("Interrupted. Finished plans are kept: run this again to go on.", err=True)
        raise SystemExit(console.INTERRUPTED) from None
    _print_table(table, list(table.columns[: len(varied)]))
    console.say(f"\nWritten to {base['out']}. Open {report.PAGE} there to compare the plans.")
    console.finish(faulty=bool((table["error"] != "").any() or table["required_missed"].any()))


def _varied(flags: tuple[str, ...]) -> dict[str, list[str | None]]:
    varied: dict[str, list[str | None]] = {}
    for flag in flags:
        key, _, text = flag.partition("=")
        if not text.strip():
            raise InputError(f'--vary "{flag}" has no values. Write it as vehicles=2,3,4.')
        name = name_of(key)
        parts = text.split(";" if ";" in text or name in _PLACES else ",")
        varied.setdefault(name, []).extend(part.strip() or None for part in parts)
    return varied


def _print_table(table: Any, varied: list[str]) -> None:
    from mprp_gis.exports.values import text
    from mprp_gis.rounds.figures import money

    rows, remarks = [[*varied, "Profit", "km", "Sites", "Trucks"]], [""]
    for row in table.to_dict("records"):
        figures = [""] * 4
        if not row["error"]:
            figures = [money(row["profit"]), f"{row['distance_km']:,.1f}"]
            figures += [f"{row[name]:,}" for name in ("sites_served", "vehicles_used")]
        rows.append([*(text(row[name]) for name in varied), *figures])
        left = row["required_missed"]
        remarks.append(
            f"failed: {row['error']}" if row["error"] else f"{left} required left" if left else ""
        )
    for line, remark in zip(console.table(rows), remarks, strict=True):
        console.say(f"{line}  {remark}".rstrip())
