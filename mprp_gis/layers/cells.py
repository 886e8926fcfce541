"""Cells of any type as text, and text as the type that loses nothing."""

import re

import numpy as np
import pandas as pd

# Text pasted from the web brings no-break and zero-width spaces.
PADDING = " \t\r\n\u00a0\u202f\u2007\u2009\u3000\u200b\u200e\u200f\ufeff"

# What databases, QGIS and ArcGIS write into a table for no value.
NULLS = ("NULL", "<Null>", "\\N")

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d*[1-9]|\.0)?")


def text(value: object) -> str:
    """Return a cell as trimmed text, without the `.0` that a whole number gains as a float."""
    if isinstance(value, str):
        return value.strip(PADDING)
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(int(value) if value.is_integer() else value)
    return str(value)


def texts(cells: pd.Series) -> pd.Series:
    """Return a column as trimmed text, empty where it has no value."""
    written = [cell.strip(PADDING) if type(cell) is str else text(cell) for cell in cells.tolist()]
    return pd.Series(written, cells.index, dtype=object)


def typed(cells: pd.Series) -> pd.Series:
    """Return a table's column as numbers if all its cells are plainly so, and otherwise as text.

    `007` and `1.10` would change as numbers, so they keep their whole column text.
    """
    if cells.dtype != object:
        return cells
    written = texts(cells)
    values = written.tolist()
    if not any(values) or not all(map(_PLAIN_NUMBER.fullmatch, filter(None, values))):
        return pd.Series([value or None for value in values], cells.index, dtype=object)
    numbers = pd.Series([float(value or "nan") for value in values], cells.index)
    return numbers.astype("int64") if (numbers % 1 == 0).all() else numbers
