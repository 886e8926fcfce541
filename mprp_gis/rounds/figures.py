"""Figures that every summary states in the same way."""

from mprp_gis.model.solution import gap_of
from mprp_gis.support.clock import DAY, format_time


def money(amount: float, currency: str | None = None) -> str:
    """Spell an amount of money, with more decimals where two would hide it."""
    # Tables keep six decimals, and a figure must round as it does there.
    amount = round(float(amount), 6) if abs(amount) >= 0.1 else amount
    figure = f"{amount:.2g}" if 1e-9 < abs(amount) < 0.1 else f"{round(amount, 2) + 0.0:,.2f}"
    return f"{figure} {currency}" if currency else figure


def quantity(amount: float, unit: str | None = None) -> str:
    """Spell what is collected, to three figures or more."""
    figure = f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}"
    return f"{figure} {unit}" if unit else figure


def duration(minutes: float) -> str:
    """Spell a length of time, such as 7 h 05 min."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"


def clock(minutes: float, *, seconds: bool = False) -> str:
    """Spell a time as a clock shows it, with the days that have passed: 04:48 +1."""
    days, rest = divmod(round(minutes * 60) / 60 if seconds else round(minutes), DAY)
    return format_time(rest, seconds=seconds) + (f" {days:+.0f}" if days else "")


def how_cheap(cost: float, least: float, gap: float, currency: str = "") -> str:
    """Say how much less a plan could cost."""
    return (
        f"Bound {money(least, currency)}: no plan costs less, so at most "
        f"{money(cost - least, currency)} is left to save (a gap of {gap:.1%})."
    )


def how_good(profit: float, bound: float, *, optimal: bool, currency: str = "") -> str:
    """Say how much more a plan could earn."""
    if optimal or gap_of(profit, bound) < 1e-9:
        return "This is proven to be the best plan."
    return (
        f"Bound {money(bound, currency)}: no plan earns more, so at most "
        f"{money(max(bound - profit, 0.0), currency)} is left to gain "
        f"(a gap of {gap_of(profit, bound):.1%})."
    )
