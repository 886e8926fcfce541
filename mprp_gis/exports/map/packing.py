"""Columns and lines in few bytes. page/unpacking.js undoes it."""

from collections.abc import Iterable

import numpy as np
import shapely

from mprp_gis.model.arrays import FloatArray
from mprp_gis.support.earth import beside

UNITS_PER_DEGREE = 1e6
_TOLERANCE_DEGREES = 1e-5


def words(column: list[str]) -> list[str] | dict[str, object]:
    """List each text once, where texts repeat enough for that to be shorter."""
    codes = {word: code for code, word in enumerate(dict.fromkeys(column))}
    if len(codes) == 1:
        return {"always": column[0]}
    if 2 * len(codes) > len(column):
        return column
    return {"values": list(codes), "codes": [codes[word] for word in column]}


def numbers(column: Iterable[float], digits: int = 7) -> list[float | None]:
    """Drop the digits that nobody reads."""
    return [
        None if not np.isfinite(n) else int(n) if n == int(n) else float(f"{n:.{digits}g}")
        for n in column
    ]


def line(lonlat: FloatArray, meridian: float) -> list[int]:
    """Return a line as its first position and the steps from it, which have few digits."""
    units = np.rint(beside(lonlat, meridian) * UNITS_PER_DEGREE).astype(np.int64)
    return list(np.diff(units, axis=0, prepend=0).ravel().tolist())


def outlines(shape: shapely.Geometry, meridian: float) -> list[list[int]]:
    """Return the lines of a shape, or the rings of an area, to about a metre."""
    parts = shapely.get_parts(shapely.simplify(shape, _TOLERANCE_DEGREES))
    lines = [*parts[shapely.get_dimensions(parts) == 1], *shapely.get_rings(parts)]
    return [line(shapely.get_coordinates(part), meridian) for part in lines if not part.is_empty]
