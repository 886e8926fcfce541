"""Windows from a time of opening and a time of closing, which may carry dates."""

import datetime as dt
import logging
from collections.abc import Collection
from dataclasses import replace

import pandas as pd
import shapely

from mprp_gis.layers.cells import text
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import listed
from mprp_gis.layers.values.days import Calendar
from mprp_gis.layers.values.spans import windows_between
from mprp_gis.layers.values.stamps import Stamp, parse_stamp
from mprp_gis.layers.values.times import on_local_clock, read_stamps, time_zone
from mprp_gis.layers.values.windows import Horizon, window_table
from mprp_gis.support.clock import format_time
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
    of_pair = {pair: windows_between(*pair, horizon, calendar.days, first) for pair in pairs}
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
    if zoned := [cell for cell, s in stamps.items() if s.offset is not None or s.zone]:
        zone = time_zone(near)
        for cell in zoned:
            try:
                stamps[cell] = on_local_clock(stamps[cell], zone, calendar.first)
            except InputError as error:
                raise InputError(f'{layer.name}, {option} "{cell}": {error}') from None
        local = format_time(stamps[zoned[0]].minutes or 0)
        logger.info('%s: "%s" is %s in %s.', layer.name, zoned[0], local, zone)
    # pandas makes midnights of a field of dates, and a spreadsheet a bare date of a midnight.
    is_typed = column is not None and layer.fields[column].dtype.kind == "M"
    if is_typed and not any(stamp.minutes for stamp in stamps.values()):
        stamps = {cell: Stamp(stamp.date) for cell, stamp in stamps.items()}
    elif any(stamp.date and stamp.minutes is not None for stamp in stamps.values()):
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
