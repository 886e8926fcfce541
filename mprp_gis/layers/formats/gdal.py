"""GIS formats, which GDAL reads: GeoPackage, shapefile, KML and many more."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from mprp_gis.layers import limits
from mprp_gis.layers.formats.encodings import checked
from mprp_gis.layers.formats.kml import placemark_fields
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.names import distinct, plain, shortened
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_HARMLESS = re.compile("Measured|Non-conformant content")


def from_frame(frame: pd.DataFrame, name: str) -> Layer:
    """Return the layer of a DataFrame or GeoDataFrame, which is left as it is."""
    keys = pd.Series(frame.index.to_flat_index(), numbered(len(frame)), name=frame.index.name)
    frame = frame.set_axis(keys.index)
    geometry = None
    if isinstance(frame, gpd.GeoDataFrame) and frame.active_geometry_name in frame:
        geometry = frame.geometry
        frame = frame.drop(columns=geometry.name)
    fields = pd.DataFrame(frame).set_axis(distinct(map(str, frame.columns)), axis="columns")
    return Layer(name=name, fields=fields, geometry=geometry, feature_ids=keys)


def read_content(content: bytes, name: str) -> Layer:
    """Read a file of one layer that is in memory already."""
    with _gdal(name):
        return from_frame(_read(content), name)


def read_kml(path: Path, name: str, reading: Reading) -> Layer:
    """Read the placemarks of all folders, or of the one that was asked for."""
    with _gdal(name):
        folders = [folder for folder, _ in pyogrio.list_layers(path)]
        is_usual = any(plain(folder) in reading.usual_layers for folder in folders)
        if reading.layer is not None or is_usual or not folders:
            folders = [pick(name, folders, folders, reading)]
        frames = [_read(path, layer=folder).assign(folder=folder) for folder in folders]
    frame = pd.concat([part for part in frames if len(part)] or frames, ignore_index=True)
    if frame["folder"].nunique() == 1:
        frame = frame.drop(columns="folder")
    else:
        logger.info('%s: all folders are read, and the field "folder" tells them apart.', name)
    layer = from_frame(frame, name)
    return replace(layer, fields=placemark_fields(layer.fields))


def read_dataset(path: Path, name: str, reading: Reading) -> Layer:
    """Read one layer of any file that GDAL knows."""
    with _gdal(name):
        shapes = {title: shape or "" for title, shape in pyogrio.list_layers(path)}
        shapes.pop("layer_styles", None)
        likely = [title for title, shape in shapes.items() if shape]
        if path.suffix.lower() == ".gpx":  # It lists five layers, whatever it holds.
            likely = [title for title in likely if len(_read(path, layer=title))]
        title = pick(name, list(shapes), _of_shape(likely, shapes, reading), reading)
        info = pyogrio.read_info(path, layer=title)
        limits.check_shape(name, info["features"], len(info["fields"]))
        frame = _read(path, layer=title, encoding=reading.encoding and checked(reading.encoding))
    return from_frame(frame.rename_axis(info["fid_column"] or None), name)


def _of_shape(titles: list[str], shapes: dict[str, str], reading: Reading) -> list[str]:
    """Drop the layers that cannot be meant. Sites may be areas too, but hardly a file's lines."""
    if reading.shape == "Any":
        return titles
    wants_lines = reading.shape == "Line"
    return [title for title in titles if ("Line" in shapes[title]) == wants_lines] or titles


def _read(source: Path | bytes, **options: str | None) -> pd.DataFrame:
    return pyogrio.read_dataframe(
        source, force_2d=True, fid_as_index=True, on_invalid="fix", **options
    )


@contextmanager
def _gdal(name: str) -> Iterator[None]:
    """Turn GDAL's failures into ours, and its warnings into the log's."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield
        except UnicodeDecodeError:
            raise InputError(
                f"{name} is not in the encoding that it names. Give --encoding, such as cp1252."
            ) from None
        except (DataSourceError, DataLayerError, IndexError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            cause = re.sub(r"'?\S*[/\\]\S+ ?|[;.] It might help.*", "", str(error), flags=re.DOTALL)
            raise InputError(
                f"{name} cannot be read: {shortened(cause, 200).rstrip('. ')}. It may be cut off "
                "or damaged. Fetch it again, or save it as GeoPackage, GeoJSON or CSV."
            ) from None
    messages = (str(w.message) for w in caught if w.category in (RuntimeWarning, UserWarning))
    for message in list(dict.fromkeys(m for m in messages if not _HARMLESS.search(m)))[:3]:
        logger.warning("%s: %s", name, shortened(message, 200))
