"""mprp-gis sweep."""

import re
from typing import TYPE_CHECKING

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.numbers import as_number
from mprp_gis.scenario.options import GROUPS, OPTIONS
from mprp_gis.scenario.scenario import name_of
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    from mprp_gis.sweeps.ranking import Ranking

# One value of these options holds a comma, so only a semicolon can part two.
_PLACES = ("depot", "tip")
_UNSET = ("", "none", "default")
# 7:30 is a length of time, for --max-hours.
_RANGE = re.compile(r"\d\s*(-|\.\.|:(?![0-5]\d\b))\s*\d")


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
def sweep(sites: str, vary: tuple[str, ...], scheduler: str | None, **flags: object) -> None:
    """Plan every combination of some options, and compare them.

    Run it again to go on after an interruption: plans whose inputs are unchanged are kept.

    \b
    Example:
      mprp-gis sweep scenario.toml --vary vehicles=2,3,4 --vary seed=1,2 --out trucks
    """
    varied, base = _varied(vary), load(sites, given(flags))
    console.hush(base.quiet)

    from mprp_gis.sweeps import report, sweeping
    from mprp_gis.sweeps.ranking import rank

    try:
        trials = sweeping.run(base, varied, scheduler)
    except KeyboardInterrupt:
        console.say("Interrupted. Finished plans are kept: run this again to go on.", err=True)
        raise SystemExit(console.INTERRUPTED) from None
    ranking = rank(trials)
    _print_table(ranking)
    console.say(f"\n{ranking.conclusion}")
    console.say(f"Written to {base.out}. Open {report.PAGE} there to compare the plans.")
    console.finish(faulty=any(trial.error or trial.totals["required_missed"] for trial in trials))


def _varied(flags: tuple[str, ...]) -> dict[str, list[str | None]]:
    varied: dict[str, list[str | None]] = {}
    for flag in flags:
        key, _, text = flag.partition("=")
        if not text.strip():
            raise InputError(f'--vary "{flag}" has no values. Write it as vehicles=2,3,4.')
        name = name_of(key)
        parts = [part.strip() for part in _parted(name, text)]
        varied.setdefault(name, []).extend(None if part in _UNSET else part for part in parts)
    return varied


def _parted(name: str, text: str) -> list[str]:
    if OPTIONS[name].metavar in ("N", "SECONDS", "MINUTES") and _RANGE.search(text):
        raise InputError(f'--vary: "{text}" looks like a range. List each value, as in 1,2,3.')
    if ";" in text:
        return text.split(";")
    parts = text.split(",")
    if name not in _PLACES or all(as_number(part) is None for part in parts):
        return parts
    if len(parts) > 2:
        raise InputError(
            f'--vary: "{text}" is not one place. Part places with semicolons, as in '
            f'"{name}=24.94,60.17;24.96,60.18".'
        )
    return [text]


def _print_table(ranking: "Ranking") -> None:
    from mprp_gis.rounds.figures import money

    rows = [[*ranking.leader.labels, ranking.measure.capitalize(), "km", "Sites", "Trucks"]]
    remarks = [""]
    for trial, verdict in ranking.verdicts.items():
        figures, notes = [""] * 4, [f"failed: {trial.error}"]
        if totals := trial.summary:
            figures = [money(ranking.figure(trial)), f"{totals['distance_km']:,.1f}"]
            figures += [f"{totals['sites_served']:,}", f"{totals['vehicles_used']:,}"]
            left = len(totals["required_missed"])
            notes = [verdict, f"{left} required left" if left else ""]
        rows.append([*trial.labels.values(), *figures])
        remarks.append(", ".join(filter(None, notes)))
    for line, remark in zip(console.table(rows), remarks, strict=True):
        console.say(f"{line}  {remark}".rstrip())
