"""The layers as shapefiles, within that format's limits and losing nothing in silence."""

import logging
from pathlib import Path

import pandas as pd

from mprp_gis.exports.gis.fields import cut, editable_fields, unique_names
from mprp_gis.exports.gis.gdal import plain_folder, write_layer
from mprp_gis.exports.gis.layers import GEOMETRY_TYPES, layers
from mprp_gis.exports.spreadsheets import write_rows
from mprp_gis.rounds import Rounds

logger = logging.getLogger(__name__)

_NAME_BYTES = 10
_TEXT_BYTES = 254
# A real is stored as 24 characters, 15 of them decimals, and a whole number as 18 digits.
_LARGEST = {"f": 1e22, "i": 1e17}


def write(rounds: Rounds, folder: Path) -> None:
    """Write the shapefiles into shp/, with a list of the fields whose names had to change."""
    (folder / "shp").mkdir()
    with plain_folder(folder / "shp", "the shapefiles") as scratch:
        _write_layers(rounds, scratch)


def _write_layers(rounds: Rounds, folder: Path) -> None:
    renamed: dict[str, str] = {}
    tables = layers(rounds)
    every = [field for table in tables.values() for field in table.columns]
    for name, table in tables.items():
        fields = editable_fields(table, name)
        short = _short_names(list(fields.columns), every)
        renamed |= {new: old for old, new in short.items() if new != old}
        write_layer(
            folder / f"{name}.shp",
            pd.DataFrame({new: _fitted(fields[old], name) for old, new in short.items()}),
            table.geometry,
            rounds.input_crs,
            geometry_type=GEOMETRY_TYPES[name],
            encoding="UTF-8",
        )
    if renamed:
        write_rows(folder / "fields.csv", [("field", "full_name"), *renamed.items()])
        logger.info("A shapefile's field names are short: shp/fields.csv gives the full ones.")


def _short_names(names: list[str], every: list[str]) -> dict[str, str]:
    """Name a field alike in every layer. Names that fit choose first, and so stay as they are."""
    # GDAL would replace colons and drop outer spaces on its own, and might so make two names alike.
    legal = {name: cut(name.replace(":", "_").strip(), _NAME_BYTES).strip() for name in every}
    ordered = sorted(legal, key=lambda name: legal[name] != name)
    unique = unique_names((legal[name] for name in ordered), max_bytes=_NAME_BYTES)
    short = dict(zip(ordered, unique, strict=True))
    return {name: short[name] for name in names}


def _fitted(column: pd.Series, layer: str) -> pd.Series:
    """Cut text that is too long, and turn numbers that are too long into text."""
    if column.dtype.kind in _LARGEST and (column.abs() >= _LARGEST[column.dtype.kind]).any():
        return column.astype("string")
    if column.dtype.kind != "O":
        return column
    fitted = pd.Series([words and cut(words, _TEXT_BYTES) for words in column], dtype=object)
    if not fitted.equals(column):
        logger.warning(
            '%s.shp: values of "%s" are cut to %d bytes. --format gpkg keeps them whole.',
            *(layer, column.name, _TEXT_BYTES),
        )
    return fitted
