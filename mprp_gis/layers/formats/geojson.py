"""GeoJSON, and plain JSON lists of records.

GDAL would do, but it drops a feature with a misspelt type in silence, turns text that looks like a
date into one, and cannot say where a file is broken.
"""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.layers import limits
from mprp_gis.layers.formats.encodings import decode
from mprp_gis.layers.formats.gdal import read_content
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.positions.columns import parse_crs
from mprp_gis.support.errors import InputError

# Writers that cut text to a length leave half an emoji, which no file can hold.
_HALF_CHARACTER = re.compile(
    r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f][0-9a-f]{2}", re.IGNORECASE
)


def read_json(path: Path, name: str, reading: Reading) -> Layer:
    """Read features, in a collection or one to a line. Esri JSON and TopoJSON go to GDAL."""
    content = decode(path.read_bytes(), name, reading.encoding)
    limits.check_shape(name, content.count('"Feature"'), 1)
    limits.check_shape(name, 1, content.count(","))
    if "\\ud" in content or "\\uD" in content:
        content = _HALF_CHARACTER.sub(lambda match: match[1] or "\ufffd", content)
    document = _parse(content, name)
    if isinstance(document, dict) and document.keys() & {"spatialReference", "arcs"}:
        return read_content(content.encode(), name)
    del content
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list) or not all(isinstance(item, dict) for item in features):
        raise InputError(f"{name} holds no list of features. Save it again as GeoJSON.")
    limits.check_shape(name, len(features), 1)
    if not any(item.keys() & {"geometry", "properties", "coordinates"} for item in features):
        return Layer(name=name, fields=_fields(features, name))
    layer = Layer(name=name, fields=_fields([item.get("properties") for item in features], name))
    index = layer.fields.index
    shapes = _shapes([item.get("geometry", item) for item in features])
    ids = pd.Series([item.get("id") for item in features], index, object, name="id")
    return replace(
        layer,
        geometry=gpd.GeoSeries(shapes, index, crs=_legacy_crs(document)),
        feature_ids=ids if ids.notna().any() else None,
    )


def _parse(content: str, name: str) -> Any:
    try:
        if re.match(r"\s*\x1e?{.*}\s*\n\x1e?{", content[:100_000]):
            return [json.loads(line.strip("\x1e")) for line in content.split("\n") if line.strip()]
        return json.loads(content, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: the JSON is cut off or broken "
            f"({error.msg}). Fetch or save the file again."
        ) from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be GeoJSON. Save it again.") from None


def _fields(records: list[Any], name: str) -> pd.DataFrame:
    records = [record if isinstance(record, dict) else {} for record in records]
    titles = list(dict.fromkeys(title for record in records for title in record))
    limits.check_shape(name, len(records), len(titles))
    index = numbered(len(records))
    columns = {title: _column([record.get(title) for record in records]) for title in titles}
    return pd.DataFrame({title: cells.set_axis(index) for title, cells in columns.items()}, index)


def _column(values: list[Any]) -> pd.Series:
    kinds = set(map(type, values))
    if kinds & {dict, list}:
        values = [
            json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value
            for value in values
        ]
    # Beside a null, whole numbers would become floats, which cannot hold a long id.
    return pd.Series(values, dtype=object if kinds == {int, type(None)} else None)


def _shapes(geometries: list[Any]) -> np.ndarray:
    """Return each geometry, or None if it is missing or broken. Points are made all at once."""
    coordinates = np.full((len(geometries), 2), np.nan)
    shapes = np.full(len(geometries), None, object)
    for row, geometry in enumerate(geometries):
        try:
            if geometry["type"].strip().lower() == "point":
                x, y, *_ = geometry["coordinates"]
                coordinates[row] = x, y
            else:
                shapes[row] = shapely.geometry.shape(geometry)
        except (LookupError, TypeError, ValueError, AttributeError, shapely.errors.ShapelyError):
            continue
    is_point = np.isfinite(coordinates).all(axis=1)
    shapes[is_point] = shapely.points(coordinates[is_point])
    return shapes


def _legacy_crs(document: Any) -> object:
    """Return the CRS that GeoJSON could name before RFC 7946."""
    try:
        properties = document["crs"]["properties"]
        return parse_crs(properties.get("name") or properties["code"])
    except (LookupError, TypeError, AttributeError, InputError):
        return None
