"""One GeoPackage with every layer, and the styles in which QGIS opens them."""

import datetime
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio

from mprp_gis.exports.calendar import calendar
from mprp_gis.exports.colours import vehicle_colours
from mprp_gis.exports.gis.fields import editable_fields, typed_fields, unique_names
from mprp_gis.exports.gis.gdal import plain_folder, write_layer
from mprp_gis.exports.gis.layers import GEOMETRY_TYPES, layers
from mprp_gis.exports.gis.legs import legs_table
from mprp_gis.exports.itinerary import is_door_to_door, keeps_left
from mprp_gis.exports.templating import render
from mprp_gis.exports.titles import vehicle_title
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, folder: Path) -> None:
    """Write plan.gpkg."""
    tables = {**layers(rounds), "legs": legs_table(rounds), "places": rounds.places}
    with plain_folder(folder, "plan.gpkg") as scratch:
        path = scratch / "plan.gpkg"
        styles = [_add_layer(path, rounds, name, table) for name, table in tables.items()]
        if rounds.week:
            pyogrio.write_dataframe(typed_fields(calendar(rounds)), path, layer="calendar")
        pyogrio.write_dataframe(
            pd.DataFrame(styles), path, layer="layer_styles", layer_options={"FID": "id"}
        )


def _add_layer(path: Path, rounds: Rounds, name: str, table: gpd.GeoDataFrame) -> dict[str, object]:
    """Write a layer, and return its row for the table in which QGIS looks for default styles."""
    fields, moments = editable_fields(table, name), _moments(rounds, name, table)
    fields.columns = unique_names(fields.columns, taken=moments)
    # A GeoPackage's own two columns give way to the user's fields.
    key, shape = unique_names(["fid", "geom"], taken=fields.columns)
    write_layer(
        path,
        fields.assign(**moments),
        table.geometry,
        rounds.input_crs,
        layer=name,
        geometry_type=GEOMETRY_TYPES[name],
        layer_options={"FID": key, "GEOMETRY_NAME": shape},
        # Older releases of QGIS and ArcGIS warn of later versions, and we need nothing of them.
        dataset_options={"VERSION": "1.2"},
    )
    return {
        **dict.fromkeys(("f_table_catalog", "f_table_schema"), ""),
        "f_table_name": name,
        "f_geometry_column": shape,
        "styleName": name,
        "styleQML": _style(rounds, name),
        "styleSLD": "",
        "useAsDefault": True,
        **dict.fromkeys(("description", "owner", "ui"), ""),
        "update_time": pd.Timestamp.now("UTC").floor("s"),
    }


def _moments(rounds: Rounds, name: str, table: gpd.GeoDataFrame) -> dict[str, pd.Series]:
    """Return when each row starts and ends, by the local clock. Day 1 is --date, or else today."""
    if name in ("skipped", "places"):
        return {}
    midnight = pd.Timestamp(rounds.date or datetime.date.today())
    if rounds.week:
        midnight += pd.to_timedelta(table["day"] - 1, unit="D")
    if name == "stops":
        start = pd.to_timedelta(table["time"])
        end = start + pd.to_timedelta((60 * table["minutes"].astype(float)).round(), unit="s")
    else:
        start, end = pd.to_timedelta(table["start"]), pd.to_timedelta(table["end"])
    return {"starts_at": midnight + start, "ends_at": midnight + end}


def _style(rounds: Rounds, layer: str) -> str:
    colours = vehicle_colours(rounds)
    return render(
        "style.qml",
        layer=layer,
        vehicles=[(name, vehicle_title(name), colour) for name, colour in colours.items()],
        days=rounds.week.names if rounds.week else [],
        door_to_door=is_door_to_door(rounds),
        kerb=-1 if keeps_left(rounds) else 1 if rounds.streets is not None else 0,
    )
