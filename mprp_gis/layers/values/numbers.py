"""A field's numbers, with their decimal mark decided and their unit taken off."""

import datetime as dt
import logging
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from mprp_gis.layers.cells import text, texts
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import comparable, listed
from mprp_gis.layers.values.decimal_mark import decimal_mark
from mprp_gis.layers.values.numerals import parse_column
from mprp_gis.layers.values.units import HOURS, MINUTES, Scale, split_unit
from mprp_gis.support.clock import parse_time
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

# Far above any real amount, yet low enough for products of amounts to stay finite.
LARGEST = 1e15


def read_numbers(
    layer: Layer,
    column: str,
    remedy: str = "Correct it.",
    *,
    signed: bool = False,
    scale: Scale | None = None,
) -> pd.Series:
    """Return a field's numbers, NaN where it is empty, and fault the other cells.

    With a `scale`, its units are converted. Without, a unit must be the same in every cell.
    """
    values = numbers_or_nan(layer, column, scale)
    unread = values.isna()
    unread &= (texts(layer.fields[column][unread]) != "").reindex(values.index, fill_value=False)
    layer.fault(unread, column, "not a number", remedy)
    layer.fault(values.abs() > LARGEST, column, "which is too large", remedy)
    if not signed:
        layer.fault(values < 0, column, "which is negative", "Give 0 or more.")
    return values.where(values.abs() <= LARGEST)


def numbers_or_nan(layer: Layer, column: str, scale: Scale | None = None) -> pd.Series:
    """Return a field's numbers, and NaN for the rest. Only what could be two numbers is faulted."""
    cells = layer.fields[column]
    with_point, with_comma = parse_column(cells, "."), parse_column(cells, ",")
    others = texts(cells[with_point.isna() & with_comma.isna()])
    parts = {cell: split_unit(cell) for cell in set(others) - {""}}
    units = others.map({cell: unit for cell, (_, unit) in parts.items()})
    units = units.astype(object).reindex(cells.index).fillna("")
    bare = layer
    if any(number != cell for cell, (number, _) in parts.items()):
        bare = _without_units(layer, column)
        with_point, with_comma = (parse_column(bare.fields[column], mark) for mark in ".,")
    values = with_point.fillna(with_comma)
    unclear = with_point.notna() & with_comma.notna() & (with_point != with_comma)
    if unclear.any():
        mark = layer.decimal or decimal_mark(bare, column, unclear)
        if mark is None:
            settle = "Write it without a thousands separator, or give --decimal point or comma."
            layer.fault(unclear, column, "which could have decimals or thousands", settle)
        values = values.mask(unclear & (mark == ","), with_comma)
    if scale is None:
        _check_one_unit(layer, column, units)
        return values
    values *= _factors(layer, column, units, scale)
    if scale in (MINUTES, HOURS):
        values = values.fillna(cells[others.index].map(lambda cell: _duration(cell, scale)))
    return values.astype(float)


def _without_units(layer: Layer, column: str) -> Layer:
    cells = layer.all_fields[column].astype(object)
    numbers = {cell: split_unit(text(cell))[0] for cell in cells if isinstance(cell, str)}
    bare = cells.map(lambda cell: numbers[cell] if isinstance(cell, str) else cell)
    whole = layer.all_fields.copy()
    whole[column] = bare
    return replace(layer, fields=whole.loc[layer.fields.index], before=whole)


def _check_one_unit(layer: Layer, column: str, units: pd.Series) -> None:
    found = list(units[units != ""].value_counts().index)
    if len(found) > 1:
        remedy = f"Use one unit, as {listed(found)} are not converted."
        layer.fault(~units.isin(["", found[0]]), column, "in another unit than the rest", remedy)
    elif found:
        logger.info('%s: "%s" is read without its "%s".', layer.name, column, found[0])


def _factors(layer: Layer, column: str, units: pd.Series, scale: Scale) -> pd.Series:
    """Return what each cell's unit is worth: its own, or else the one that heads its column."""
    in_brackets = re.findall(r"[(\[](.*?)[)\]]", column)
    heading = comparable(layer.units.get(column) or "".join(in_brackets[-1:]))
    factors = units.map({"": scale.get(heading, 1), **scale}).astype(float)
    ours = next(unit for unit, worth in scale.items() if worth == 1)
    layer.fault(factors.isna(), column, f"which is not in {ours}", "Correct it.")
    return factors.fillna(1)


def _duration(cell: object, scale: Scale) -> float:
    """Return a length of time such as `0:05:00`. Among minutes, `1:30` could be 90 or 1.5."""
    pattern = r"\d+:\d\d:\d\d" if scale is MINUTES else r"\d+\s?[:h]\s?\d\d(:\d\d)?"
    if not (isinstance(cell, dt.time | dt.timedelta) or re.fullmatch(pattern, text(cell))):
        return np.nan
    try:
        return parse_time(cell) * scale["min"]
    except InputError:
        return np.nan
