"""The layers as GeoJSON (RFC 7946), one feature to a line."""

import json
import math
from pathlib import Path

import geopandas as gpd
import shapely

from mprp_gis.exports.gis.layers import DECIMALS, GEOMETRY_TYPES, layers
from mprp_gis.exports.values import plain_rows, positions
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, folder: Path) -> None:
    """Write a file for each layer."""
    for name, table in layers(rounds).items():
        features = _features(table, GEOMETRY_TYPES[name])
        collection = '{"type":"FeatureCollection","features":[\n' + features + "\n]}\n"
        (folder / f"{name}.geojson").write_text(collection, encoding="utf-8")


def _features(table: gpd.GeoDataFrame, kind: str) -> str:
    # GDAL's writer is not used, because it gives each field one type and writes NaN.
    encoder = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    shapes = _points(table) if kind == "Point" else map(_line, table.geometry)
    geometries = (shape and {"type": kind, "coordinates": shape} for shape in shapes)
    return ",\n".join(
        encoder.encode({"type": "Feature", "properties": row, "geometry": geometry})
        for row, geometry in zip(plain_rows(table), geometries, strict=True)
    )


def _points(table: gpd.GeoDataFrame) -> list[list[float] | None]:
    points = positions(table).round(DECIMALS).tolist()
    return [None if math.isnan(point[0]) else point for point in points]


def _line(line: shapely.LineString) -> list[list[float]]:
    return list(shapely.get_coordinates(line).round(DECIMALS).tolist())
