"""Windows from a time of opening and a time of closing, which may carry dates."""

import datetime as dt
import logging
import math
from collections.abc import Collection
from dataclasses import replace

import pandas as pd
import shapely

from mprp_gis.layers.cells import text
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import listed
from mprp_gis.layers.values.days import Calendar
from mprp_gis.layers.values.stamps import Stamp, parse_stamp
from mprp_gis.layers.values.times import on_local_clock, read_stamps, time_zone
from mprp_gis.layers.values.windows import Horizon, Span, Windows, by_days, overlap, window_table
from mprp_gis.support.clock import DAY, format_time
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_Times = tuple[tuple[Stamp, ...], tuple[Stamp, ...]]  # a row's openings and closings

_SWAP = "Swap the times, or write a closing time after midnight past 24, such as 26:00."


def read_windows(
    layer: Layer,
    opens: object,
    closes: object,
    horizon: Horizon,
    calendar: Calendar,
    near: shapely.Point,
) -> pd.DataFrame:
    """Return the `window_table`. Both options take a field or a time; `near` sets the time zone."""
    starts, start_field = _stamps(layer, opens, "--opens", calendar, near)
    ends, end_field = _stamps(layer, closes, "--closes", calendar, near)
    rows = list(zip(starts, ends, strict=True))
    distinct = set(rows)

    def check(bad: Collection[_Times], cause: str, remedy: str) -> None:
        if named := end_field or start_field:
            layer.fault(marked(bad), named, f"so {cause}", remedy)
        elif bad:
            raise InputError(f"With --opens {opens} and --closes {closes}, {cause}. {remedy}")

    def marked(some: Collection[_Times]) -> pd.Series:
        return pd.Series([row in some for row in rows] if some else False, layer.fields.index, bool)

    uneven = {row for row in distinct if len(row[0]) != len(row[1])}
    check(uneven, "it does not close as many times as it opens", "Part the times with ; in both.")
    pairs = {pair for row in distinct for pair in zip(*row, strict=False)}
    first = calendar.first or _only_day(layer, pairs)
    of_pair = {pair: _windows(*pair, horizon, calendar.days, first) for pair in pairs}
    parts = {row: [of_pair[pair] for pair in zip(*row, strict=False)] for row in distinct}
    check(
        {row for row in distinct if None in parts[row]}, "the window closes before it opens", _SWAP
    )
    windows = {
        row: tuple(sorted({w for part in parts[row] for w in part or ()})) for row in distinct
    }
    elsewhen = {
        row for row in distinct if parts[row] == [()] and (row[0][0].date or row[1][0].date)
    }
    layer.doubt(
        marked(elsewhen), f"the dates and times lie outside the plan, which starts on {first}."
    )
    return window_table(
        pd.Series([windows[row] for row in rows], layer.fields.index, object), horizon
    )


def _stamps(
    layer: Layer, spec: object, option: str, calendar: Calendar, near: shapely.Point
) -> tuple[list[tuple[Stamp, ...]], str | None]:
    """Return an option's stamps for each row, on the local clock, and its field if it has one."""
    column = layer.lookup(spec) if isinstance(spec, str) else None
    if column is None:
        cells, stamps = [text(spec)] * len(layer.fields), _typed(layer, spec, option)
    else:
        cells = layer.text(column).tolist()
        stamps = read_stamps(_one_to_a_cell(layer, column), column, calendar.first)
    if abroad := [cell for cell, stamp in stamps.items() if stamp.offset is not None]:
        zone = time_zone(near)
        try:
            stamps = {cell: on_local_clock(s, zone, calendar.first) for cell, s in stamps.items()}
        except InputError as error:
            raise InputError(f'{layer.name}, {option} "{abroad[0]}": {error}') from None
        local = format_time(stamps[abroad[0]].minutes or 0)
        logger.info('%s: "%s" is %s in %s.', layer.name, abroad[0], local, zone)
    # Among times, a bare date is what a spreadsheet makes of midnight.
    if any(stamp.date and stamp.minutes is not None for stamp in stamps.values()):
        stamps = {cell: s._replace(minutes=s.minutes or 0.0) for cell, s in stamps.items()}
    of_cell = {
        cell: tuple(stamps.get(part, Stamp()) for part in _parts(cell)) for cell in set(cells)
    }
    return [of_cell[cell] for cell in cells], column


def _parts(cell: str) -> list[str]:
    return [text(part) for part in cell.strip(";").split(";")]


def _typed(layer: Layer, spec: object, option: str) -> dict[str, Stamp]:
    stamps = {}
    for part in () if spec is None else _parts(spec) if isinstance(spec, str) else [spec]:
        stamp = parse_stamp(part)
        if stamp is None:
            if not text(spec)[:1].isdigit():
                layer.require(text(spec), option)
            raise InputError(f'{option}: "{part}" is not a time. Write it as HH:MM, such as 07:30.')
        stamps[text(part)] = stamp
    return stamps


def _one_to_a_cell(layer: Layer, column: str) -> Layer:
    """Return a field in which `8:00;14:00` is two rows of one number."""
    cells = layer.fields[column].tolist()
    if not any(isinstance(cell, str) and ";" in cell for cell in cells):
        return layer
    parts = [_parts(cell) if isinstance(cell, str) else [cell] for cell in cells]
    return replace(layer, fields=pd.DataFrame({column: parts}, layer.fields.index).explode(column))


def _only_day(layer: Layer, pairs: set[tuple[Stamp, Stamp]]) -> dt.date | None:
    """Return the date on which all dated windows begin, which then needs no --date."""
    dates = sorted({date for start, end in pairs if (date := start.date or end.date)})
    if len(dates) > 1:
        raise InputError(
            f"{layer.name}: the windows lie on several days ({listed(dates, most=3, quote='')}). "
            "Say which to plan with --date YYYY-MM-DD."
        )
    return dates[0] if dates else None


def _windows(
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
