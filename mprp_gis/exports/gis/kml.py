"""The three layers as KML, for Google Earth."""

from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from mprp_gis.exports.gis.fields import typed_fields, unique_names
from mprp_gis.exports.gis.layers import layers
from mprp_gis.exports.itinerary import itineraries
from mprp_gis.exports.templating import render
from mprp_gis.exports.values import Plain, plain_rows, positions
from mprp_gis.rounds import Rounds

# GDAL makes fields of these names out of KML's own elements, and would mix ours up with them.
_KML_FIELDS = (
    *("id", "name", "description", "timestamp", "begin", "end", "icon", "snippet"),
    *("altitudeMode", "tessellate", "extrude", "visibility", "drawOrder"),
)


class Placemark(NamedTuple):
    """A row of a layer. One position makes a point, and more make a line."""

    name: str
    style: str
    row: dict[str, Plain]
    positions: np.ndarray


def write(rounds: Rounds, folder: Path) -> None:
    """Write plan.kml, with a folder per layer."""
    days = itineraries(rounds)
    marks: dict[str, list[Placemark]] = {"routes": [], "stops": [], "skipped": []}
    for number, day in enumerate(days):
        marks["routes"].append(Placemark(day.title, f"truck-{number}", day.row, day.line))
        for call in day.calls:
            style = f"truck-{number}" if call.row["kind"] == "site" else "place"
            point = np.array([[call.lon, call.lat]])
            marks["stops"].append(Placemark(call.title, style, call.row, point))
    for row, point in zip(plain_rows(rounds.skipped), positions(rounds.skipped), strict=True):
        located = point[np.isfinite(point)].reshape(-1, 2)
        marks["skipped"].append(Placemark(str(row["site_id"]), "skipped", row, located))
    schemas = {name: _schema(table) for name, table in layers(rounds).items()}
    document = render("plan.kml", title=rounds.title, days=days, marks=marks, schemas=schemas)
    (folder / "plan.kml").write_text(document, encoding="utf-8")


def _schema(table: gpd.GeoDataFrame) -> dict[str, tuple[str, str]]:
    """Return each field's name and type in the KML."""
    fields = typed_fields(table)
    names = unique_names(fields.columns, taken=_KML_FIELDS)
    return {old: (new, _type(fields[old])) for old, new in zip(fields.columns, names, strict=True)}


def _type(column: pd.Series) -> str:
    if column.dtype.kind == "i":
        # KML's whole numbers have 32 bits.
        return "string" if (column.abs() >= 2**31).any() else "int"
    return "double" if column.dtype.kind == "f" else "string"
