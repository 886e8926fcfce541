"""The windows between one opening and one closing: every day, or on their own dates."""

import datetime as dt
import math

from mprp_gis.layers.values.stamps import Stamp
from mprp_gis.layers.values.windows import Horizon, Span, Windows, by_days, overlap
from mprp_gis.support.clock import DAY


def windows_between(
    start: Stamp, end: Stamp, horizon: Horizon, days: int, first: dt.date | None
) -> Windows | None:
    """Return the windows between two stamps, or None if they are the wrong way round."""
    date = start.date or end.date
    if first is None or date is None:
        spans = _daily(start.minutes, end.minutes, horizon)
        return None if spans is None else by_days([spans] * days)

    def since_first(stamp: Stamp, all_day: float, missing: float) -> float:
        if stamp == Stamp():
            return missing
        minutes = all_day if stamp.minutes is None else stamp.minutes
        return ((stamp.date or date) - first).days * DAY + minutes

    opens, closes = since_first(start, 0, -math.inf), since_first(end, DAY, math.inf)
    # Programs that need a date put the same one on both ends of a night.
    if closes < opens < closes + DAY and (horizon[1] > DAY or end.minutes == 0):
        closes += DAY
    if closes < opens:
        return None
    return by_days([_within(opens - day * DAY, closes - day * DAY, horizon) for day in range(days)])


def _within(opens: float, closes: float, horizon: Horizon) -> list[Span]:
    """Return a span that may last for days as one day sees it."""
    if overlap((opens, closes), horizon) < 0:
        return []
    ends_today = closes <= max(DAY, horizon[1])
    return [(opens if opens >= 0 else horizon[0], closes if ends_today else horizon[1])]


def _daily(opens: float | None, closes: float | None, horizon: Horizon) -> list[Span] | None:
    """Return the spans of a window that comes every day, as a shift may meet it twice."""
    closes = DAY if closes == 0 else closes
    is_night = horizon[1] > DAY
    if opens is None or closes is None:
        return _half_open(opens, closes, horizon)
    if closes < opens and is_night:
        closes += DAY
    if closes < opens:
        return None
    if is_night and (opens, closes) == (0, DAY):  # Round the clock does not close at midnight.
        return [horizon]
    today = (opens, closes)
    moved = [(opens + days, closes + days) for days in (-DAY, 0, DAY)]
    usable = [span for span in moved if overlap(span, horizon) > 0]
    if closes - opens >= DAY:
        return [(usable[0][0], usable[-1][1])] if usable else []
    return usable or ([today] if overlap(today, horizon) == 0 else [])


def _half_open(opens: float | None, closes: float | None, horizon: Horizon) -> list[Span]:
    time = closes if opens is None else opens
    if time is None:
        return [horizon]
    if horizon[1] > DAY and overlap((time + DAY,) * 2, horizon) > overlap((time, time), horizon):
        time += DAY
    span = (horizon[0], time) if opens is None else (time, horizon[1])
    return [span] if span[0] <= span[1] else []
