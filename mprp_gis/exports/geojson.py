"""The three layers as GeoJSON (RFC 7946), one feature to a line."""

import json
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from mprp_gis.exports.tables import layers
from mprp_gis.exports.values import plain_rows
from mprp_gis.rounds import Rounds

_DECIMALS = 7  # About a centimetre.


def write(rounds: Rounds, folder: Path) -> None:
    """Write routes.geojson, stops.geojson and skipped.geojson."""
    for name, table in layers(rounds).items():
        collection = '{"type":"FeatureCollection","features":[\n' + _features(table) + "\n]}\n"
        (folder / f"{name}.geojson").write_text(collection, encoding="utf-8")


def _features(table: gpd.GeoDataFrame) -> str:
    # GDAL's writer is not used, because it gives each field one type and writes NaN.
    encoder = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return ",\n".join(
        encoder.encode({"type": "Feature", "properties": row, "geometry": _geometry(shape)})
        for row, shape in zip(plain_rows(table), table.geometry, strict=True)
    )


def _geometry(shape: shapely.Geometry | None) -> dict[str, Any] | None:
    positions = shapely.get_coordinates(shape).round(_DECIMALS)
    if not positions.size or not np.isfinite(positions).all():
        return None
    if isinstance(shape, shapely.Point):
        return {"type": "Point", "coordinates": positions[0].tolist()}
    return {"type": "LineString", "coordinates": positions.tolist()}
