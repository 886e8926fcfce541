"""A plan in words and figures that a manager understands."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator

import pandas as pd

from mprp_gis.cli import console
from mprp_gis.layers.names import listed
from mprp_gis.planner.result import Plan
from mprp_gis.rounds import wording
from mprp_gis.rounds.figures import money, quantity
from mprp_gis.rounds.summary import Summary
from mprp_gis.scenario.options import flag_of

_MOST_ROUNDS_ON_SCREEN = 30
_MOST_REASONS = 8
_MOST_NAMES = 50
_COLUMNS: dict[str, tuple[str, Callable[[float], str]]] = {
    "rounds": ("Rounds", "{:,.0f}".format),
    "stops": ("Stops", "{:,.0f}".format),
    "trips": ("Trips", "{:,.0f}".format),
    "quantity": ("Quantity", quantity),
    "km": ("km", "{:,.1f}".format),
    "collect_km": ("Collecting", "{:,.1f}".format),
    "hours": ("Hours", "{:,.1f}".format),
    "revenue": ("Revenue", money),
    "cost": ("Cost", money),
    "profit": ("Profit", money),
}


def print_summary(plan: Plan) -> None:
    """Print the rounds, the totals, the skipped sites and the defaults."""
    summary = plan.summary
    sections = [
        _rounds(plan.routes, summary),
        _wrapped(wording.headline(summary), *wording.remarks(summary), *summary["notes"]),
        _skipped(plan),
        _wrapped(*_defaults(summary)),
    ]
    console.say("\n\n".join("\n".join(lines) for lines in sections if lines))


def print_missed(plan: Plan) -> None:
    """Name the required sites that are left."""
    missed = plan.summary["required_missed"]
    if missed:
        names = listed(missed, most=_MOST_NAMES, quote="")
        how = "not served in full" if plan.summary.get("partly_served") else "not served"
        text = f"Required sites {how} ({len(missed):,}): {names}. See skipped.geojson for why."
        console.say("\n".join(["", *_wrapped(text)]))


def _rounds(routes: pd.DataFrame, summary: Summary) -> list[str]:
    if routes.empty:
        return []
    settings = summary["settings"]
    hidden = set() if "tip" in settings else {"trips"}
    hidden |= set() if wording.shows_earnings(summary) else {"revenue", "profit"}
    first, titles, figures = _lines_of(routes, summary)
    names = [name for name in _COLUMNS if name in figures and name not in hidden]
    units = {"quantity": settings.get("unit")}
    units |= dict.fromkeys(("revenue", "cost", "profit"), settings.get("currency"))
    headings = [
        _COLUMNS[name][0] + f" ({units.get(name)})" * bool(units.get(name)) for name in names
    ]
    rows = [
        [title, *(_COLUMNS[name][1](its[name]) for name in names)]
        for title, its in zip(
            [*titles, "Total"], [*figures.to_dict("records"), figures.sum()], strict=True
        )
    ]
    header, *lines, total = console.table([[first, *headings], *rows])
    if len(lines) > _MOST_ROUNDS_ON_SCREEN and sys.stdout.isatty():
        lines[15:-5] = [f"... {len(lines) - 20:,} more, all in routes.geojson"]
    rule = "-" * len(header)
    return [header, rule, *lines, rule, total]


def _lines_of(routes: pd.DataFrame, summary: Summary) -> tuple[str, list[str], pd.DataFrame]:
    """Return the first heading, and each line's title and figures. A busy week is told by day."""
    figures = routes[[name for name in _COLUMNS if name in routes]]
    if "day" not in routes:
        return "Truck", list(routes["vehicle"]), figures
    days = [wording.day_name(day, summary["settings"].get("date")) for day in routes["day"]]
    days = [day.ljust(max(map(len, days))) for day in days]
    if len(routes) <= _MOST_ROUNDS_ON_SCREEN:
        titles = [f"{day}  {name}" for day, name in zip(days, routes["vehicle"], strict=True)]
        return "Day and truck", titles, figures
    by_day = figures.assign(rounds=1).groupby(pd.Series(days), sort=False).sum()
    return "Day", list(by_day.index), by_day


def _skipped(plan: Plan) -> list[str]:
    lines = []
    for certain, heading in ((True, "Skipped in any plan:"), (False, "Skipped in this plan:")):
        reasons = plan.skipped.loc[plan.skipped["certain"] == certain, "reason"].value_counts()
        by_cause: dict[str, list[str]] = {}
        for reason in reasons.index:
            by_cause.setdefault(reason.partition(":")[0], []).append(reason)
        counts = [
            (int(reasons[alike].sum()), alike[0] if len(alike) == 1 else cause)
            for cause, alike in by_cause.items()
        ]
        counts.sort(reverse=True)
        if len(counts) > _MOST_REASONS:
            others = sum(count for count, _ in counts[_MOST_REASONS:])
            counts[_MOST_REASONS:] = [(others, "for other reasons")]
        lines += [heading] if counts else []
        for count, reason in counts:
            lines += _wrapped(f"{count:>7,}  {reason}", indent=9)
    return lines


def _defaults(summary: Summary) -> Iterator[str]:
    # A no-break space keeps each flag on one line with its value.
    flags = [
        f"{flag_of(name)}\xa0{value if isinstance(value, str) else format(value, 'g')}"
        for name, value in summary["defaults"].items()
    ]
    if "roads" not in summary["settings"]:
        flags.append("straight lines (no\xa0--roads)")
    if flags:
        yield f"Defaults that shaped this: {', '.join(flags)}."


def _wrapped(*paragraphs: str, indent: int = 0) -> list[str]:
    """Fit paragraphs to the terminal. Piped, each stays one line, for other programs to find."""
    width = min(shutil.get_terminal_size().columns, 110) if sys.stdout.isatty() else sys.maxsize
    wrapper = textwrap.TextWrapper(width, subsequent_indent=" " * indent, break_on_hyphens=False)
    return [line.replace("\xa0", " ") for text in paragraphs for line in wrapper.wrap(text)]
