"""One GeoPackage with every layer, and the styles in which QGIS opens them."""

from pathlib import Path

import pandas as pd
import pyogrio

from mprp_gis.exports.colours import vehicle_colours
from mprp_gis.exports.gis.fields import typed_fields, unique_names
from mprp_gis.exports.gis.gdal import plain_folder, write_layer
from mprp_gis.exports.gis.layers import GEOMETRY_TYPES, layers
from mprp_gis.exports.itinerary import vehicle_title
from mprp_gis.exports.templating import render
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, folder: Path) -> None:
    """Write plan.gpkg."""
    with plain_folder(folder, "plan.gpkg") as scratch:
        _write_package(rounds, scratch / "plan.gpkg")


def _write_package(rounds: Rounds, path: Path) -> None:
    colours = vehicle_colours(rounds)
    vehicles = [(name, vehicle_title(name), colour) for name, colour in colours.items()]
    styles = []
    for name, table in {**layers(rounds), "places": rounds.places}.items():
        fields = typed_fields(table)
        fields.columns = unique_names(fields.columns)
        # A GeoPackage's own two columns give way to the user's fields.
        key, shape = unique_names(["fid", "geom"], taken=fields.columns)
        write_layer(
            path,
            fields,
            table.geometry,
            rounds.input_crs,
            layer=name,
            geometry_type=GEOMETRY_TYPES.get(name, "Point"),
            layer_options={"FID": key, "GEOMETRY_NAME": shape},
            # Older releases of QGIS and ArcGIS warn of later versions, and we need nothing of them.
            dataset_options={"VERSION": "1.2"},
        )
        styles.append(_style(name, shape, render("style.qml", layer=name, vehicles=vehicles)))
    pyogrio.write_dataframe(
        pd.DataFrame(styles), path, layer="layer_styles", layer_options={"FID": "id"}
    )


def _style(layer: str, geometry_column: str, qml: str) -> dict[str, object]:
    """Return a row of the table in which QGIS looks for a layer's default style."""
    return {
        "f_table_catalog": "",
        "f_table_schema": "",
        "f_table_name": layer,
        "f_geometry_column": geometry_column,
        "styleName": layer,
        "styleQML": qml,
        "styleSLD": "",
        "useAsDefault": True,
        "description": "",
        "owner": "",
        "ui": "",
        "update_time": pd.Timestamp.now("UTC").floor("s"),
    }
