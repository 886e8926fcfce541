"""A plan in words and figures that a manager understands."""

import shutil
import sys
import textwrap
from collections.abc import Iterator

from mprp_gis.cli import console
from mprp_gis.layers.names import listed
from mprp_gis.planner.result import Plan
from mprp_gis.rounds.figures import how_good, money
from mprp_gis.rounds.summary import Summary
from mprp_gis.scenario.options import flag_of

_MOST_TRUCKS_ON_SCREEN = 30
_MOST_REASONS = 8
_MOST_NAMES = 50
_COLUMNS = {
    "stops": "{:,.0f}".format,
    "trips": "{:,.0f}".format,
    "quantity": lambda amount: f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}",
    "km": "{:,.1f}".format,
    "hours": "{:,.1f}".format,
    "revenue": money,
    "cost": money,
    "profit": money,
}


def print_summary(plan: Plan) -> None:
    """Print the trucks, the totals, the skipped sites and the defaults."""
    summary = plan.summary
    sections = [
        _trucks(plan),
        _wrapped(*_outcome(summary), *summary["notes"], *_gain(summary)),
        _skipped(plan),
        _wrapped(*_defaults(summary)),
    ]
    console.say("\n\n".join("\n".join(lines) for lines in sections if lines))


def print_missed(plan: Plan) -> None:
    """Name the required sites that are left."""
    missed = plan.summary["required_missed"]
    if missed:
        names = listed(missed, most=_MOST_NAMES, quote="")
        text = f"Required sites not served ({len(missed):,}): {names}. See skipped.geojson for why."
        console.say("\n".join(["", *_wrapped(text)]))


def _trucks(plan: Plan) -> list[str]:
    routes = plan.routes
    if routes.empty:
        return []
    names = [name for name in _COLUMNS if name != "trips" or "tip" in plan.summary["settings"]]
    rows = [
        [route["vehicle"], *(_COLUMNS[name](route[name]) for name in names)]
        for route in [*routes.to_dict("records"), {"vehicle": "Total", **routes[names].sum()}]
    ]
    header, *lines, total = console.table([["Truck", *map(_heading, names)], *rows])
    if len(lines) > _MOST_TRUCKS_ON_SCREEN and sys.stdout.isatty():
        lines[15:-5] = [f"... {len(lines) - 20:,} more, all in routes.geojson"]
    rule = "-" * len(header)
    return [header, rule, *lines, rule, total]


def _heading(name: str) -> str:
    return name if name == "km" else name.capitalize()


def _outcome(summary: Summary) -> Iterator[str]:
    served, used = summary["sites_served"], summary["vehicles_used"]
    yield (
        f"Profit {money(summary['profit'])}: {served:,} of {served + summary['sites_skipped']:,} "
        f"sites served, with {used:,} of {summary['vehicles_available']:,} trucks."
    )
    if summary["bound"] is not None:
        yield how_good(summary["profit"], summary["bound"], optimal=summary["optimal"])
    if summary["interrupted"]:
        yield "The search was interrupted. This is its best plan so far."


def _gain(summary: Summary) -> Iterator[str]:
    start = summary.get("start_from")
    if start:
        broken = start["broken_rules"]
        yield (
            f"Gain over the starting rounds: {money(start['gain'])}. They earn "
            f"{money(start['profit'])} in {start['distance_km']:,.1f} km"
            + (f", but break rules ({broken:,}; `check` lists them)." if broken else ".")
        )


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
