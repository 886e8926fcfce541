"""A cell as a time of day, a date, or both, with or without an offset from UTC."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import NamedTuple

from mprp_gis.layers.cells import text
from mprp_gis.support.clock import parse_time
from mprp_gis.support.dates import in_figures
from mprp_gis.support.errors import InputError

_DATE = re.compile(
    r"(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)([-/]|\. ?)(\d\d?)\5(\d{4}|(?<=/)\d\d|\d\d(?= \d)))"
    r"(?:$|T|,?\s+)",
    re.ASCII,
)
_WEEKDAY = re.compile(
    r"^(?:mon?|tue?|wed?|thu?|fri?|sat?|sun?|di|mi|do|so|[a-z]{3,6}day)\.?,? (?=.*\d{4})",
    re.IGNORECASE,
)
_PACKED_DATE = re.compile(r"^((?:19|20)\d\d)([01]\d)([0-3]\d)(?=$|[T ])", re.ASCII)
_PACKED_TIME = re.compile(r"(?<=\dT)(\d\d)(\d\d)(\d\d)", re.ASCII)
_SPREADSHEET_EPOCH = dt.datetime(1899, 12, 30)
# A minus needs seconds or a date before it, or 22:00-06:00 would be a time with an offset.
_OFFSET = re.compile(
    r"(?<=[\dMm])\s?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?)$", re.ASCII
)
# Such as CET, CEST and EDT. Some stand for several zones, so only the place can say which.
_ZONE_NAME = re.compile(r"(?i:(?<=:\d\d)|(?<=[ap]m)) ?([A-Z]{1,2}[ESD]S?T)$")
_LARGEST_OFFSET = 14 * 60
# What programs put before a time that has no date.
_NO_DATES = (dt.date(1904, 1, 1), dt.date(1970, 1, 1))
_YEARS = range(1901, 9000)


class Stamp(NamedTuple):
    """What a cell says of the date, the minutes after midnight, and the minutes ahead of UTC.

    A time may have the name of its `zone` in place of an offset.
    """

    date: dt.date | None = None
    minutes: float | None = None
    offset: float | None = None
    zone: str = ""


def parse_stamp(cell: object, *, day_first: bool = True) -> Stamp | None:
    """Return what a cell holds, or None if that is no date or time."""
    try:
        stamp = _of_object(cell) or _of_text(text(cell), day_first) or Stamp(None, parse_time(cell))
    except (InputError, ValueError):
        return None
    if stamp.date and (stamp.date.year not in _YEARS or stamp.date in _NO_DATES):
        return None if stamp.minutes is None else Stamp(None, stamp.minutes, zone=stamp.zone)
    return stamp


def readings(cells: Mapping[str, object]) -> list[dict[str, Stamp | None]]:
    """Return the stamps of a column's cells: twice if `3/2/2026` may be March or February."""
    one, other = (
        {key: parse_stamp(cell, day_first=day_first) for key, cell in cells.items()}
        for day_first in (True, False)
    )
    failures = [list(reading.values()).count(None) for reading in (one, other)]
    if one == other or failures[0] < failures[1]:
        return [one]
    return [other] if failures[1] < failures[0] else [one, other]


def _of_object(cell: object) -> Stamp | None:
    if isinstance(cell, dt.datetime | dt.time):
        ahead = cell.utcoffset()
        offset = None if ahead is None else ahead.total_seconds() / 60
        return Stamp(
            cell.date() if isinstance(cell, dt.datetime) else None, parse_time(cell), offset
        )
    return Stamp(cell) if isinstance(cell, dt.date) else None


def _of_text(written: str, day_first: bool) -> Stamp | None:
    # Web services count seconds or milliseconds from 1970, and spreadsheets days from 1900.
    if re.fullmatch(r"1\d{9}(\d{3})?", written, re.ASCII):
        return _of_object(dt.datetime.fromtimestamp(int(written[:10]), dt.UTC))
    if re.fullmatch(r"[45]\d{4}[.,]\d+", written, re.ASCII):
        seconds = round(float(written.replace(",", ".")) * 86_400)
        return _of_object(_SPREADSHEET_EPOCH + dt.timedelta(seconds=seconds))
    written = in_figures(_WEEKDAY.sub("", written))
    written = _PACKED_DATE.sub(r"\1-\2-\3", written)
    written = _PACKED_TIME.sub(r"\1:\2:\3", written)
    dated = _DATE.match(written)
    date, time = (_date(dated, day_first), written[dated.end() :]) if dated else (None, written)
    if named := _ZONE_NAME.search(time):
        return Stamp(date, parse_time(time[: named.start()]), zone=named[1])
    zone = _OFFSET.search(time)
    if zone and (zone[1] != "-" or dated or time[: zone.start()].count(":") == 2):
        offset = int(zone[2] or 0) * 60 + int(zone[3] or 0)
        if offset > _LARGEST_OFFSET:
            return None
        return Stamp(date, parse_time(time[: zone.start()]), -offset if zone[1] == "-" else offset)
    return Stamp(date, parse_time(time) if time else None) if dated else None


def _date(match: re.Match[str], day_first: bool) -> dt.date:
    if match[1]:
        return dt.date(int(match[1]), int(match[2]), int(match[3]))
    day, month, year = int(match[4]), int(match[6]), int(match[7])
    if not day_first and "." not in match[5]:  # Nobody who writes points puts the month first.
        day, month = month, day
    return dt.date(year + 2000 if len(match[7]) == 2 else year, month, day)
