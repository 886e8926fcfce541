"""Comparing a field with a typed value: as numbers, dates, times or text, as the field is."""

import datetime as dt
import logging
import math
import operator
import re

import pandas as pd

from mprp_gis.layers.cells import NULLS
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import comparable, listed, natural
from mprp_gis.layers.values.numbers import numbers_or_nan
from mprp_gis.layers.values.numerals import parse_typed
from mprp_gis.layers.values.stamps import Stamp, parse_stamp
from mprp_gis.layers.values.times import stamp_readings
from mprp_gis.layers.values.units import split_unit
from mprp_gis.support.clock import DAY
from mprp_gis.support.dates import NAMED_MONTH
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
}
_TRUTHS = {"yes": "True", "1": "True", "no": "False", "0": "False", "null": ""}
# As a number, 007 would equal 7, and a long id its neighbours.
_CODE = re.compile(r"0\d|\d{16}")
_CLOCK_OR_DATE = re.compile(
    r"\d[:h]\d\d|\d[-/.]\d\d?[-/.]\d|\d\s?[ap]\.?m|" + NAMED_MONTH, re.IGNORECASE
)


def equal(layer: Layer, column: str, value: str) -> pd.Series:
    """Tell which cells are `value`: as text if any is, and else as a number, a date or a time."""
    cells = layer.text(column)
    wanted = _canonical(value)
    same = cells.isin([cell for cell in set(cells) if _canonical(cell) == wanted])
    if not same.any() and set(cells) <= {"True", "False", ""}:
        return cells == _TRUTHS.get(wanted, value)
    if value in NULLS:
        return same | (cells == "")
    if same.any() or not value or _CODE.match(value):
        return same
    if _CLOCK_OR_DATE.search(value) and parse_stamp(value):
        return _as_stamps(layer, column, "=", value).eq(True)
    number = _number(layer, value)
    if math.isnan(number):
        return same
    return (numbers_or_nan(layer, column) == number) & ~cells.str.match(_CODE)


def compared(layer: Layer, column: str, sign: str, value: str) -> pd.Series:
    """Tell which cells are less or more than `value`. Those that can't be told get a warning."""
    cells = layer.text(column)
    filled = cells != ""
    numbers = numbers_or_nan(layer, column)
    if _CLOCK_OR_DATE.search(value) or 2 * cells.str.contains(_CLOCK_OR_DATE).sum() > filled.sum():
        kind, result = "date or time", _as_stamps(layer, column, sign, value)
    elif not math.isnan(number := _number(layer, value)):
        # What is typed as it stands in the field means what it means there.
        number = next(iter(numbers[cells == value].dropna()), number)
        number = _as_share(layer, column, numbers, value, number)
        kind, result = "number", _SIGNS[sign](numbers, number).where(numbers.notna())
    elif value and 2 * numbers.count() <= filled.sum():
        kind, result = "value", _SIGNS[sign](cells.map(natural), natural(value)).where(filled)
    else:
        raise _unlike(layer, column, sign, value)
    if result.isna().all():
        raise _unlike(layer, column, sign, value)
    layer.doubt(result.isna(), f'"{column}" holds no {kind}, so --where leaves the row out.')
    return result.eq(True)


def _as_share(layer: Layer, column: str, numbers: pd.Series, value: str, number: float) -> float:
    """Return what to compare with in a field of shares: a spreadsheet shows 70 % and holds 0.7."""
    has_shares = numbers.between(0, 1).sum() == numbers.count() and (numbers % 1 > 0).any()
    if not has_shares or layer.text(column).str.contains("%").any():
        return number
    if "%" in value:
        return number / 100
    if number > 1:
        logger.warning('%s: "%s" is never above 1. Did you mean %s%%?', layer.name, column, value)
    return number


def _canonical(text: str) -> str:
    """Return `text` in a form in which `Glass` equals `glass`, and `2.0` equals `2`."""
    return re.sub(r"^(-?\d+)[.,]00?$", r"\1", comparable(text))


def _number(layer: Layer, value: str) -> float:
    # Only % is let through, since 2t would pass for 2 kg.
    number, unit = split_unit(value)
    return parse_typed(number if unit == "%" else value, "--where", layer.decimal)


def _as_stamps(layer: Layer, column: str, sign: str, value: str) -> pd.Series:
    """Compare by as much as `value` states: the day, the time of day, or both."""
    wanted = {parse_stamp(value, day_first=first) for first in (True, False)} - {None}
    results = [
        {cell: _compare(stamp or _serial(cell), sign, target) for cell, stamp in reading.items()}
        for reading in stamp_readings(layer, column)
        for target in wanted
        if target
    ]
    if not results:
        raise _unlike(layer, column, sign, value)
    if any(result != results[0] for result in results):
        raise InputError(
            f'{layer.name}: in --where "{column}{sign}{value}" or in that field, the day and the '
            "month could be either way round. Write the dates as YYYY-MM-DD."
        )
    return layer.text(column).map(results[0])


def _serial(cell: str) -> Stamp:
    """Read a date that lost its format in a spreadsheet. As a time, 46083 could be seconds."""
    return (parse_stamp(f"{cell}.0") if cell.isdigit() else None) or Stamp()


def _compare(stamp: Stamp, sign: str, target: Stamp) -> bool | None:
    if (target.date and not stamp.date) or (not target.date and stamp.minutes is None):
        return None
    in_utc = stamp.offset is not None and target.offset is not None

    def position(of: Stamp) -> float:
        day = (of.date or dt.date.min).toordinal() if target.date else 0
        minutes = 0 if target.minutes is None else of.minutes or 0
        return day * DAY + minutes - ((of.offset or 0) if in_utc else 0)

    return bool(_SIGNS[sign](position(stamp), position(target)))


def _unlike(layer: Layer, column: str, sign: str, value: str) -> InputError:
    examples = listed([cell for cell in layer.text(column).unique() if cell][:3]) or "nothing"
    return InputError(
        f'{layer.name}: --where "{column}{sign}{value}" cannot be compared, as "{column}" holds '
        f"{examples}. Give a value of that kind, and one condition to each --where."
    )
