"""A field's times, on the clock of the place where the sites are."""

import datetime as dt
import logging
import re

import pandas as pd
import shapely

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.values.numerals import parse_decimals
from mprp_gis.layers.values.stamps import Stamp, readings
from mprp_gis.support.clock import format_time, parse_time
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_REMEDY = "Write it as HH:MM, such as 07:30."
_MINUTE = dt.timedelta(minutes=1)
_SEASONS = dt.datetime(2025, 1, 15, 12), dt.datetime(2025, 7, 15, 12)


def read_times(layer: Layer, column: str) -> pd.Series:
    """Return a field's clock times as written, in minutes, NaN where it is empty."""
    stamps, written = read_stamps(layer, column), layer.text(column)
    dates = [cell for cell, stamp in stamps.items() if stamp.minutes is None]
    layer.fault(written.isin(dates), column, "not a time", _REMEDY)
    return written.map({cell: stamp.minutes for cell, stamp in stamps.items()}).astype(float)


def read_stamps(layer: Layer, column: str, around: dt.date | None = None) -> dict[str, Stamp]:
    """Return the stamp for each text in a field, and fault what has none.

    Where the day and the month could be either way round, the dates lie `around` that one.
    """
    options = stamp_readings(layer, column)
    found = options[0]
    if len(options) > 1 and around:
        found = min(options, key=lambda reading: _days_off(reading, around))
        cell = next(cell for cell in found if options[0][cell] != options[1][cell])
        logger.warning(
            '%s: the date of "%s" in "%s" is read as %s, going by --date.',
            *(layer.name, cell, column, (found[cell] or Stamp()).date),
        )
    stamps = {cell: stamp for cell, stamp in found.items() if stamp}
    layer.fault(
        layer.text(column).isin(found.keys() - stamps.keys()), column, "not a time", _REMEDY
    )
    unusual = [cell for cell in stamps if re.fullmatch(r"\d{3}|\d+[.,]\d+", cell)]
    if unusual and len(stamps) == len(found):
        shown = format_time(stamps[unusual[0]].minutes or 0)
        logger.info('%s: "%s" in "%s" is read as %s.', layer.name, unusual[0], column, shown)
    return stamps


def stamp_readings(layer: Layer, column: str) -> list[dict[str, Stamp | None]]:
    """Return the one or two ways in which the texts of a field can be read."""
    written = layer.text(column)
    is_first = ((written != "") & ~written.duplicated()).to_numpy()
    keys, firsts = written[is_first], layer.fields[column][is_first].reset_index(drop=True)
    numbers = parse_decimals(firsts)
    # Spreadsheet times that lost their format are fractions of a day, unlike 0.30 or 1.15.
    in_days = numbers.between(0, 2).all() and any(
        number % 1 and not re.fullmatch(r"\d+[.,]([0-5]0|[0134]5)", key)
        for key, number in zip(keys, numbers, strict=True)
    )
    cells = [dt.timedelta(days=number) for number in numbers] if in_days else firsts.tolist()
    return readings(dict(zip(keys, cells, strict=True)))


def _days_off(reading: dict[str, Stamp | None], around: dt.date) -> int:
    return sum(abs((s.date - around).days) for s in reading.values() if s and s.date)


def time_zone(near: shapely.Point) -> dt.tzinfo:
    """Return the time zone of a place, from the map of them that the opening hours bring along."""
    from opening_hours import OpeningHours

    start, *_ = next(
        OpeningHours("24/7", coords=(near.y, near.x)).intervals(dt.datetime(2025, 1, 1))
    )
    zone: dt.tzinfo = start.tzinfo or dt.UTC
    return zone


def on_local_clock(stamp: Stamp, zone: dt.tzinfo, day: dt.date | None) -> Stamp:
    """Return a stamp without its offset from UTC. `day` says whether summer time holds."""
    # People write CET or EST all year round, so either name of a zone means its clock of the day.
    if stamp.zone and stamp.zone not in (zone.tzname(noon) for noon in _SEASONS):
        raise InputError(
            f"The place keeps the time of {zone}, and not {stamp.zone}. Give the local time, or an "
            "offset such as +02:00."
        )
    if stamp.offset is None or stamp.minutes is None:
        return stamp
    written = dt.timezone(stamp.offset * _MINUTE)
    since_midnight = stamp.minutes * _MINUTE

    def local(date: dt.date) -> dt.datetime:
        return (dt.datetime.combine(date, dt.time(), written) + since_midnight).astimezone(zone)

    if date := stamp.date or day:
        return Stamp(stamp.date and local(date).date(), parse_time(local(date).time()))
    seasons = {parse_time(local(noon.date()).time()) for noon in _SEASONS}
    if len(seasons) > 1 and not (stamp.offset and stamp.minutes in seasons):
        raise InputError("A time with an offset from UTC needs a day. Give --date YYYY-MM-DD.")
    return Stamp(None, stamp.minutes if len(seasons) > 1 else seasons.pop())
