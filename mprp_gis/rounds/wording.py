"""A summary in sentences, which the terminal, the map and the sheets all use."""

import datetime
from collections.abc import Iterator

from mprp_gis.rounds.figures import duration, how_cheap, how_good, money, quantity
from mprp_gis.rounds.summary import Summary
from mprp_gis.scenario.options import OPTIONS

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def headline(summary: Summary) -> str:
    """Say what a plan costs or earns, and what it serves."""
    served, days = summary["sites_served"], len(summary.get("by_day", []))
    is_cost = summary["objective"] == "cost"
    figure = _money(summary, summary["cost"] if is_cost else summary["profit"])
    return (
        f"{'Cost' if is_cost else 'Profit'} {figure}{f' in {days} days' * (days > 1)}: "
        f"{served:,} of {served + summary['sites_skipped']:,} sites served, "
        f"with {summary['vehicles_used']:,} of {summary['vehicles_available']:,} trucks."
    )


def remarks(summary: Summary) -> list[str]:
    """Say how good, how even and how separate the rounds are, and what has changed."""
    parts = (_earnings, _quality, _work, _shape, _changes)
    return [sentence for part in parts for sentence in part(summary)]


def shows_earnings(summary: Summary) -> bool:
    """Return whether revenue means anything: where all is required, the default price does not."""
    has_prices = summary["revenue"] != 0 and not has_default_price(summary)
    return summary["objective"] == "profit" or has_prices


def has_default_price(summary: Summary) -> bool:
    """Go by the value, since a plan that is repeated has its defaults spelt out."""
    return summary["settings"].get("price") == OPTIONS["price"].default


def day_name(day: int, first_date: object) -> str:
    """Name a day of the plan, which counts from 1."""
    if not isinstance(first_date, str):
        return f"Day {day}"
    date = datetime.date.fromisoformat(first_date) + datetime.timedelta(day - 1)
    return f"{_WEEKDAYS[date.weekday()]} {date.day} {date:%b}"


def _money(summary: Summary, amount: float) -> str:
    return money(amount, str(summary["settings"].get("currency", "")))


def _earnings(summary: Summary) -> Iterator[str]:
    if summary["objective"] == "cost" and shows_earnings(summary):
        revenue, profit = _money(summary, summary["revenue"]), _money(summary, summary["profit"])
        yield f"Revenue {revenue}, and profit {profit}."


def _quality(summary: Summary) -> Iterator[str]:
    bound, gap, least = summary["bound"], summary["gap"], summary["cost_bound"]
    if bound is not None and gap is not None and not _says_nothing(summary):
        currency = str(summary["settings"].get("currency", ""))
        room = _money(summary, max(bound - summary["profit"], 0.0))
        if summary["objective"] == "profit" or summary["optimal"] or gap < 1e-9:
            yield how_good(summary["profit"], bound, optimal=summary["optimal"], currency=currency)
        elif least is None:
            yield f"No plan does better by more than {room} (a gap of {gap:.1%} of the cost)."
        else:
            yield how_cheap(summary["cost"], least, gap, currency)
    if summary["interrupted"]:
        yield "The search was interrupted. This is its best plan so far."


def _says_nothing(summary: Summary) -> bool:
    """Return whether a plan is judged by its cost, and its bound is on profit and far off."""
    is_far = summary["gap"] == 1 and summary["cost_bound"] is None
    return summary["objective"] == "cost" and is_far and not summary["optimal"]


def _work(summary: Summary) -> Iterator[str]:
    if "collecting_km" in summary:
        collecting, km = summary["collecting_km"], summary["distance_km"]
        passing = max(km - collecting, 0.0)
        yield f"Of {km:,.1f} km, {collecting:,.1f} are collecting and {passing:,.1f} driving past."
    if "by_day" in summary:
        days, lost = summary["by_day"], summary.get("overflow")
        visits, rounds = sum(day["stops"] for day in days), sum(day["vehicles"] for day in days)
        work = f"Visits: {visits:,}, in {rounds:,} round{'s' * (rounds != 1)}."
        amount = quantity(lost or 0.0, str(summary["settings"].get("unit", "")))
        spill = f" Lost to overflow: {amount}." if lost else " Nothing overflows."
        yield work if lost is None else work + spill


def _shape(summary: Summary) -> Iterator[str]:
    evenness, overlap = summary["evenness"], summary["overlap"]
    if evenness is not None:
        shortest = round(evenness["shortest_hours"] * 60)
        longest = round(evenness["longest_hours"] * 60)
        yield (
            f"The trucks' days take from {duration(shortest)} to {duration(longest)}, "
            f"and so differ by {duration(longest - shortest)}."
            if longest > shortest
            else f"The trucks' days all take {duration(longest)}."
        )
    if overlap is not None:
        yield f"{overlap:.1%} of the stops lie inside another truck's area."


def _changes(summary: Summary) -> Iterator[str]:
    if start := summary.get("start_from"):
        broken, gain = start["broken_rules"], _money(summary, start["gain"])
        before = f"They earn {_money(summary, start['profit'])}"
        if not shows_earnings(summary):
            gain = _money(summary, summary["start_cost"] - summary["cost"])
            before = f"They cost {_money(summary, summary['start_cost'])}"
        yield (
            f"{'Gain' if shows_earnings(summary) else 'Saving'} over the starting rounds: {gain}. "
            f"{before} in {start['distance_km']:,.1f} km"
            + (f", but break rules ({broken:,}; `check` lists them)." if broken else ".")
        )
    if changes := summary.get("changes"):
        moved, what = changes["moved"], "truck or day" if "by_day" in summary else "truck"
        yield (
            f"Sites with another {what}: {moved:,} of {moved + changes['kept']:,}. "
            f"New: {changes['new']:,}. Dropped: {changes['dropped']:,}."
        )
