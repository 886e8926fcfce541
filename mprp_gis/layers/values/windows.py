"""When each row is open, from a pair of times, set against the hours that the fleet works."""

import datetime as dt
import logging
import re

import numpy as np
import pandas as pd

from mprp_gis.layers.cells import text
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.values.numbers import parse_decimals
from mprp_gis.support.clock import DAY, format_time, parse_time
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

Horizon = tuple[float, float]

CLOSED = "closed during the shift"


def read_times(layer: Layer, column: str) -> pd.Series:
    """Return a field's times in minutes, NaN where it is empty, and fault what is no time."""
    cells, written = layer.fields[column], layer.text(column)
    firsts = cells[(written != "") & ~written.duplicated()]
    numbers = parse_decimals(firsts)
    # Spreadsheet times that lost their format are fractions of a day, unlike 0.30 or 1.15.
    in_days = numbers.between(0, 2).all() and any(
        number % 1 and not re.fullmatch(r"\d+[.,]([0-5]0|[0134]5)", written[row])
        for row, number in numbers.items()
    )
    known = {
        written[row]: _time_or_nan(dt.timedelta(days=numbers[row]) if in_days else cell)
        for row, cell in firsts.items()
    }
    times = written.map(known).astype(float)
    remedy = "Write it as HH:MM, such as 07:30."
    layer.fault(times.isna() & (written != ""), column, "not a time", remedy)
    unusual = [cell for cell in known if re.fullmatch(r"\d{3}|\d+[.,]\d+", cell)]
    if unusual and not times[written != ""].hasnans:
        shown = format_time(known[unusual[0]])
        logger.info('%s: "%s" in "%s" is read as %s.', layer.name, unusual[0], column, shown)
    return times


def _time_or_nan(value: object) -> float:
    try:
        return parse_time(value)
    except InputError:
        return np.nan


def read_windows(layer: Layer, opens: object, closes: object, horizon: Horizon) -> pd.DataFrame:
    """Return `opens`, `closes` and `reason` for each row. Both options take a field or a time."""
    start, end = _field_or_time(layer, opens, "--opens"), _field_or_time(layer, closes, "--closes")
    named = end.name or start.name
    end = end.mask(end == 0, DAY)
    if horizon[1] > DAY:
        end = end.mask(end < start, end + DAY)
        # What is open round the clock does not close at midnight.
        always = (start == 0) & (end == DAY)
        start, end = start.mask(always), end.mask(always)
    reversed_ = end < start
    if reversed_.any():
        first = reversed_.idxmax()
        remedy = "Swap the times, or write a closing time after midnight past 24, such as 26:00."
        if not named:
            times = f"--closes {format_time(end[first])} is before --opens"
            raise InputError(f"{times} {format_time(start[first])}. {remedy}")
        layer.fault(reversed_, named, "so the window closes before it opens", remedy)
    days = _best_day(start.fillna(end).to_numpy(), end.fillna(start).to_numpy(), horizon)
    days[(days < 0) & (start.isna() | end.isna())] = 0
    start, end = start + days, end + days
    start = start.fillna(end.clip(upper=horizon[0])).fillna(horizon[0])
    end = end.fillna(start.clip(lower=horizon[1]))
    closed = (end < horizon[0]) | (start > horizon[1])
    return pd.DataFrame({"opens": start, "closes": end, "reason": np.where(closed, CLOSED, "")})


def _best_day(start: np.ndarray, end: np.ndarray, horizon: Horizon) -> np.ndarray:
    """Return the minutes by which each window moves to the day on which the fleet can use it."""

    def overlap(days: float) -> np.ndarray:
        return np.asarray(np.minimum(end + days, horizon[1]) - np.maximum(start + days, horizon[0]))

    tomorrow = (horizon[1] > DAY) & (overlap(DAY) > overlap(0))
    yesterday = (overlap(0) <= 0) & (overlap(-DAY) > 0)
    return np.select([tomorrow, yesterday], [DAY, -DAY], 0.0)


def _field_or_time(layer: Layer, spec: object, option: str) -> pd.Series:
    """Return the times of an option, named after their field if they come from one."""
    column = layer.lookup(spec) if isinstance(spec, str) else None
    if column is not None:
        return read_times(layer, column).rename(column)
    if spec is None:
        return pd.Series(np.nan, layer.fields.index)
    try:
        return pd.Series(parse_time(spec), layer.fields.index)
    except InputError as error:
        if not text(spec)[:1].isdigit():
            layer.require(text(spec), option)
        raise InputError(f"{option}: {error}") from None
