"""When a place is open, set against the hours and the days on which the fleet works."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from mprp_gis.layers.values.days import Days

Span = tuple[float, float]  # minutes after a day's midnight
Horizon = Span  # from the start of the first shift to the end of the last

CLOSED = "closed during the shift"


class Window(NamedTuple):
    """A span in which a place is open, and the days of the plan on which it holds."""

    opens: float
    closes: float
    days: Days = (0,)


Windows = tuple[Window, ...]


def overlap(span: Span, horizon: Horizon) -> float:
    """Return the minutes that two spans share, or minus those that lie between them."""
    return min(span[1], horizon[1]) - max(span[0], horizon[0])


def by_days(spans: Sequence[Sequence[Span]]) -> Windows:
    """Return the spans of each day as windows, one for all the days that have the same span."""
    return tuple(
        Window(*span, tuple(day for day, of_day in enumerate(spans) if span in of_day))
        for span in sorted({span for of_day in spans for span in of_day})
    )


def only_on(windows: Windows, days: Days) -> Windows:
    """Return what is left of some windows on some days."""
    kept = (window._replace(days=tuple(d for d in window.days if d in days)) for window in windows)
    return tuple(window for window in kept if window.days)


def window_table(windows: pd.Series, horizon: Horizon) -> pd.DataFrame:
    """Return each row's `windows`, `opens` and `closes` of the longest, and a `reason` if none."""

    def longest(of_row: Windows) -> tuple[float, float, str]:
        if not of_row:
            return *horizon, CLOSED
        return *max((w[:2] for w in of_row), key=lambda span: overlap(span, horizon)), ""

    rows = windows.tolist()
    summaries = {of_row: longest(of_row) for of_row in set(rows)}
    table = pd.DataFrame(
        [summaries[of_row] for of_row in rows], windows.index, ["opens", "closes", "reason"]
    )
    return table.astype({"opens": float, "closes": float, "reason": object}).assign(windows=windows)
