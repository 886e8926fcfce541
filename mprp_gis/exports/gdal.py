"""Hand a table to GDAL, in the CRS that the user's own layer had."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import geopandas as gpd
import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import CRS

from mprp_gis.exports.tables import unique_names
from mprp_gis.support.errors import InputError


@contextmanager
def plain_folder(destination: Path) -> Iterator[Path]:
    """Yield a folder for GDAL to write in, and then move its files to `destination`.

    pyogrio reads a path as a URI, and so would drop all that comes before a "!" in the user's.
    """
    with TemporaryDirectory() as folder:
        yield Path(folder)
        for file in list(Path(folder).iterdir()):
            shutil.move(file, destination / file.name, shutil.copyfile)


def write_layer(
    path: Path, fields: pd.DataFrame, geometry: gpd.GeoSeries, crs: CRS, **options: Any
) -> None:
    """Write one layer; `options` are those of `pyogrio.write_dataframe`."""
    (column,) = unique_names(["geometry"], taken=fields)
    shapes = geometry.to_crs(crs.to_2d()).array
    layer = gpd.GeoDataFrame(fields.assign(**{column: shapes}), geometry=column)
    try:
        pyogrio.write_dataframe(layer, path, **options)
    except (DataLayerError, DataSourceError) as error:
        raise InputError(f"Cannot write {path.name}: {error}. Choose another --format.") from error
