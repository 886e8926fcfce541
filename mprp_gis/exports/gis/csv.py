"""The layers as tables that Excel opens rightly."""

from pathlib import Path

from mprp_gis.exports.gis.fields import unique_names
from mprp_gis.exports.gis.layers import DECIMALS, GEOMETRY_TYPES, layers
from mprp_gis.exports.spreadsheets import write_rows
from mprp_gis.exports.values import plain_columns, positions
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, folder: Path) -> None:
    """Write a table for each layer; points have their `lon` and `lat` at the end."""
    for name, table in layers(rounds).items():
        columns = plain_columns(table)
        header, values = list(columns), list(columns.values())
        if GEOMETRY_TYPES[name] == "Point":
            # Ours keep their names, so that the table can be read back as a layer.
            header = [*unique_names(header, taken=["lon", "lat"]), "lon", "lat"]
            values += positions(table).round(DECIMALS).T.tolist()
        write_rows(folder / f"{name}.csv", [header, *zip(*values, strict=True)])
