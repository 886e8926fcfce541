"""Hand a table to GDAL, in the CRS that the user's own layer had."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

import geopandas as gpd
import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import CRS

from mprp_gis.exports.gis.fields import unique_names
from mprp_gis.support.errors import InputError

_TOO_WIDE = re.compile(r"too many columns|limit of \d+ columns|record length|adding field", re.I)


@contextmanager
def plain_folder(destination: Path, what: str) -> Iterator[Path]:
    """Yield a folder for GDAL to write `what` in, and then copy its files to `destination`.

    pyogrio reads a path as a URI, and so would drop all that comes before a "!" in the user's.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            yield Path(folder)
        except (DataLayerError, DataSourceError) as error:
            raise InputError(f"Cannot write {what}: {_cause(error)}") from error
        for file in Path(folder).iterdir():
            # A file that was moved would keep the temporary folder's private rights on Windows.
            shutil.copyfile(file, destination / file.name)


def _cause(error: Exception) -> str:
    """Say why a write failed. GDAL's own message quotes SQL, and seldom the first failure."""
    if _TOO_WIDE.search(str(error)):
        return "the sites have more fields than it holds. Drop some, or choose another --format."
    return (
        f"the disk that holds {gettempdir()}, where it is put together, is full or failed. "
        "Make room there, or choose another --format."
    )


def write_layer(
    path: Path, fields: pd.DataFrame, geometry: gpd.GeoSeries, crs: CRS, **options: object
) -> None:
    """Write one layer; `options` are those of `pyogrio.write_dataframe`."""
    (column,) = unique_names(["geometry"], taken=fields)
    shapes = geometry.to_crs(crs.to_2d()).array
    layer = gpd.GeoDataFrame(fields.assign(**{column: shapes}), geometry=column)
    pyogrio.write_dataframe(layer, path, **options)
    # GDAL does not report a disk that fills while it writes a shapefile's table.
    name, last = options.get("layer"), max(len(layer) - 1, 0)
    if last + len(pyogrio.read_dataframe(path, layer=name, skip_features=last)) != len(layer):
        raise DataLayerError(f"{path.name} is cut short")
