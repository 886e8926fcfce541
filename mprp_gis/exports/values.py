"""Users' fields can hold anything. Here each value becomes something that a file can hold."""

import datetime
import json
import math
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeAlias

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

Plain: TypeAlias = "bool | int | float | str | list[Plain] | dict[str, Plain] | None"

# GDAL and databases clamp or round whole numbers beyond 64 bits.
_LARGEST_INTEGER = 2**63 - 1


def plain(value: object) -> Plain:
    """Return the value as strict JSON has it. Whatever is missing or not finite becomes None."""
    if value is None or value is pd.NA:
        return None
    if isinstance(value, str):
        # Names of files in a foreign encoding hold surrogates, which UTF-8 cannot.
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, float | np.floating):
        # Going through text keeps a 32-bit 0.1 from turning into 0.10000000149.
        number = float(value if isinstance(value, float) else str(value))
        return number if math.isfinite(number) else None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64):
        return int(value) if abs(int(value)) <= _LARGEST_INTEGER else str(value)
    if isinstance(value, Mapping):
        return {text(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        return [plain(item) for item in value]
    return None if pd.isna(value) is True else _spelt_out(value)


def _spelt_out(value: object) -> Plain:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, bytes | bytearray | memoryview):
        return value.hex()
    if isinstance(value, Decimal):
        return plain(float(value))
    return plain(os.fspath(value) if isinstance(value, os.PathLike) else str(value))


def text(value: object) -> str:
    """Return the value as a person would type it; what is missing is empty."""
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    return json.dumps(value, ensure_ascii=False)


def texts(column: pd.Series) -> list[str]:
    """Return every value of a column as text."""
    return [text(value) for value in _cells(column)]


def plain_columns(table: pd.DataFrame) -> dict[str, list[Plain]]:
    """Return the plain values of every column but the geometry."""
    return {
        text(name): [plain(value) for value in _cells(column)]
        for name, column in table.items()
        if not is_geometry(table, name)
    }


def is_geometry(table: pd.DataFrame, name: object) -> bool:
    """Say whether a column holds the shapes of a layer. A plain table has none."""
    return name == getattr(table, "active_geometry_name", None)


def plain_rows(table: pd.DataFrame) -> list[dict[str, Plain]]:
    """Return the plain values of every row, without its geometry."""
    columns = plain_columns(table)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def positions(points: pd.DataFrame) -> NDArray[np.float64]:
    """Return a row of longitude and latitude for each point, NaN where it has no location."""
    lonlat = shapely.bounds(points.geometry.to_numpy())[:, :2]
    return np.where(np.isfinite(lonlat).all(axis=1, keepdims=True), lonlat, np.nan)


def _cells(column: pd.Series) -> Iterable[object]:
    # A list is much the quickest to go through, but it widens 32-bit numbers.
    return list(column.array if str(column.dtype).lower() == "float32" else column.tolist())
