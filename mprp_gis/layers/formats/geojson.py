"""GeoJSON, and plain JSON lists of records.

GDAL would do, but it drops a feature with a misspelt type in silence, turns text that looks like a
date into one, and cannot say where a file is broken.
"""

import json
import re
from functools import lru_cache
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.layers import limits
from mprp_gis.layers.formats.encodings import decode
from mprp_gis.layers.formats.gdal import read_content
from mprp_gis.layers.formats.json_records import find_records, member
from mprp_gis.layers.formats.json_tables import Record
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.positions.axis_names import axis_pairs
from mprp_gis.layers.positions.crs import parse_crs
from mprp_gis.support.errors import InputError

# Writers that cut text to a length leave half an emoji, which no file can hold.
_HALF_CHARACTER = re.compile(
    r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f][0-9a-f]{2}", re.IGNORECASE
)
# Services put a record's fields under one of these, beside their own bookkeeping.
_ENVELOPES = ("record", "fields", "attributes", "tags", "_source")
_BROKEN = (
    LookupError,
    TypeError,
    ValueError,
    AttributeError,
    OverflowError,
    shapely.errors.ShapelyError,
)


def read_json(path: Path, name: str, reading: Reading) -> Layer:
    """Read features or records, in a list or one to a line. Esri JSON and TopoJSON go to GDAL."""
    content = decode(path.read_bytes(), name, reading.encoding)
    limits.check_shape(name, content.count('"Feature"'), 1)
    limits.check_shape(name, 1, content.count(","))
    if "\\ud" in content or "\\uD" in content:
        content = _HALF_CHARACTER.sub(lambda match: match[1] or "\ufffd", content)
    try:
        document = _parse(content, name)
        if member(document, "arcs") is not None:
            return read_content(content.encode(), name)
        records = find_records(document, name, reading)
        if member(document, "spatialReference") and member(document, "features"):
            return read_content(content.encode(), name)
        del content
        limits.check_shape(name, len(records), 1)
        return _layer(records, name, _legacy_crs(document))
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be GeoJSON. Save it again.") from None


def _parse(content: str, name: str) -> object:
    try:
        if re.match(r"\s*\x1e?{.*}\s*\n\x1e?{", content[:10_000_000]):
            return [json.loads(line.strip("\x1e")) for line in content.split("\n") if line.strip()]
        return json.loads(content.lstrip("\x1e"), strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: the JSON is cut off or broken "
            f"({error.msg}). Fetch or save the file again."
        ) from None
    except ValueError:
        raise InputError(f"{name} holds a number of thousands of digits. Save it again.") from None


def _layer(records: list[Record], name: str, crs: object) -> Layer:
    if any(isinstance(record.get("properties"), dict) for record in records):
        rows = [record.get("properties") for record in records]
        geometries = [record.get("geometry", record) for record in records]
    else:
        rows, geometries = [], []
        for row, geometry in map(_parted, records):
            rows.append(row)
            geometries.append(geometry)
    fields = _fields([row if isinstance(row, dict) else {} for row in rows], name)
    ids = pd.Series([record.get("id") for record in records], fields.index, object, name="id")
    return Layer(
        name=name,
        fields=fields,
        geometry=gpd.GeoSeries(_shapes(geometries), fields.index, crs=crs),
        feature_ids=ids if ids.notna().any() else None,
    )


def _parted(record: Record) -> tuple[Record, object]:
    """Return a plain record's fields, and the geometry that it is or holds."""
    row = dict(record)
    for envelope in _ENVELOPES:
        if isinstance(inner := row.get(envelope), dict):
            del row[envelope]
            row |= inner
    if _is_geometry(row):
        return row, {key: row.pop(key) for key in ("type", "coordinates")}
    if row.get("type") == "Feature":
        row = {key: value for key, value in row.items() if key != "type" and value is not None}
    key = next((key for key in ("geometry", *row) if _is_geometry(row.get(key))), None)
    geometry = None if key is None else row.pop(key)
    for key, inner in list(row.items()):
        # A position such as "location": {"lat": 52.3, "lon": 4.9} becomes two fields.
        if isinstance(inner, dict) and (pair := _axes(tuple(inner))):
            row |= {axis if key == "center" else f"{key}.{axis}": inner[axis] for axis in pair}
    return row, geometry


@lru_cache(maxsize=256)
def _axes(keys: tuple[str, ...]) -> tuple[str, str] | None:
    return next(axis_pairs(list(keys)), None)


def _is_geometry(value: object) -> bool:
    kind = str(member(value, "type")).lower().removeprefix("multi")
    return kind in ("point", "linestring", "polygon") and member(value, "coordinates") is not None


def _fields(records: list[Record], name: str) -> pd.DataFrame:
    titles = list(dict.fromkeys(title for record in records for title in record))
    limits.check_shape(name, len(records), len(titles))
    index = numbered(len(records))
    columns = {title: _column([record.get(title) for record in records]) for title in titles}
    return pd.DataFrame({title: cells.set_axis(index) for title, cells in columns.items()}, index)


def _column(values: list[object]) -> pd.Series:
    kinds = set(map(type, values))
    if kinds & {dict, list}:
        values = [
            json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value
            for value in values
        ]
    # Beside a null, whole numbers would become floats, which cannot hold a long id.
    is_long = int in kinds and any(isinstance(n, int) and abs(n) >= 2**53 for n in values)
    return pd.Series(values, dtype=object if is_long or kinds == {int, type(None)} else None)


def _shapes(geometries: list[object]) -> np.ndarray:
    """Return each geometry, or None if it is missing or broken. Points are made all at once."""
    coordinates = np.full((len(geometries), 2), np.nan)
    shapes = np.full(len(geometries), None, object)
    for row, geometry in enumerate(geometries):
        if not isinstance(geometry, dict):
            continue
        try:
            if geometry["type"].strip().lower() == "point":
                x, y, *_ = geometry["coordinates"]
                coordinates[row] = x, y
            else:
                shapes[row] = shapely.geometry.shape(geometry)
        except _BROKEN:
            continue
    is_point = np.isfinite(coordinates).all(axis=1)
    shapes[is_point] = shapely.points(coordinates[is_point])
    return shapes


def _legacy_crs(document: object) -> object:
    """Return the CRS that GeoJSON could name before RFC 7946."""
    names = (member(document, "crs", "properties", key) for key in ("name", "code"))
    try:
        return parse_crs(next(filter(None, names), None) or member(document, "crs") or "")
    except InputError:
        return None
