"""The layers as KML, for Google Earth."""

from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.exports.colours import vehicle_colours
from mprp_gis.exports.gis.fields import typed_fields, unique_names
from mprp_gis.exports.gis.layers import layers
from mprp_gis.exports.templating import render
from mprp_gis.exports.titles import place_title, vehicle_title
from mprp_gis.exports.values import Plain, plain_rows, text
from mprp_gis.model.arrays import FloatArray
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
    positions: FloatArray


def write(rounds: Rounds, folder: Path) -> None:
    """Write plan.kml, with a folder per layer."""
    tables, colours = layers(rounds), vehicle_colours(rounds)
    styles = {vehicle: f"truck-{number}" for number, vehicle in enumerate(colours)}
    document = render(
        "plan.kml",
        title=rounds.title,
        colours=colours.values(),
        door_to_door="stretches" in tables,
        marks={name: _marks(rounds, name, table, styles) for name, table in tables.items()},
        schemas={name: _schema(table) for name, table in tables.items()},
    )
    (folder / "plan.kml").write_text(document, encoding="utf-8")


def _marks(
    rounds: Rounds, layer: str, table: gpd.GeoDataFrame, styles: dict[str, str]
) -> list[Placemark]:
    shapes = map(shapely.get_coordinates, table.geometry)
    return [
        Placemark(
            _name(rounds, layer, row),
            _style(layer, row, styles),
            row,
            shape[np.isfinite(shape).all(axis=1)],
        )
        for row, shape in zip(plain_rows(table), shapes, strict=True)
    ]


def _name(rounds: Rounds, layer: str, row: dict[str, Plain]) -> str:
    if layer == "routes":
        truck, day = vehicle_title(text(row["vehicle"])), row.get("day")
        return (
            f"{truck}, {rounds.week.names[day - 1]}"
            if rounds.week and isinstance(day, int)
            else truck
        )
    if layer == "stops" and row["kind"] != "site":
        return place_title(text(row["kind"]), text(row["place"]))
    return text(row["street" if layer == "stretches" else "site_id"])


def _style(layer: str, row: dict[str, Plain], styles: dict[str, str]) -> str:
    if layer == "skipped":
        return "skipped"
    if layer == "stops" and row["kind"] != "site":
        return "place"
    return styles[text(row["vehicle"])] + ("-collecting" if layer == "stretches" else "")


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
