"""GIS formats that GDAL reads, such as GeoPackage and GML.

Left to itself, GDAL writes helper files beside the input and follows addresses in it.
"""

import logging
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path

import pandas as pd
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj.exceptions import CRSError

from mprp_gis.layers import limits
from mprp_gis.layers.formats.encodings import checked
from mprp_gis.layers.formats.frames import from_frame
from mprp_gis.layers.formats.markup import is_markup, rewrite_as_utf8
from mprp_gis.layers.formats.reading import Reading, pick, warn_of_part
from mprp_gis.layers.formats.scratch import URL_SIGN, companions, copied
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import shortened
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_HARMLESS = re.compile("Measured|Non-conformant content|non conformant file extension")
_OFFLINE = {
    "GML_DOWNLOAD_SCHEMA": False,
    "GML_DOWNLOAD_WFS_SCHEMA": False,  # Its name before GDAL 3.10.
    "CPL_VSIL_CURL_ALLOWED_EXTENSIONS": ".none",
}
# What marks a file that only describes other files or a service, whatever its suffix.
_POINTER = re.compile(rb"(?i)OGRVRTDataSource|OGRWFSDataSource|WFS_Capabilities|gdal_streamed_alg")
_REMOTE_SCHEMA = re.compile(rb"""<(\w+:)?include\b[^>]*schemaLocation\s*=\s*["'](\w+:|/)""")
_FAILURES = (
    DataSourceError,
    DataLayerError,
    CRSError,
    shapely.errors.ShapelyError,
    IndexError,
    ValueError,
    NotImplementedError,
    UnboundLocalError,  # From pyogrio, for a CRS that it cannot decode.
)
_HEAD_BYTES = 8192
_SQLITE = b"SQLite format 3"
_EXACT_IN_A_FLOAT = 2**53


def read_dataset(path: Path, name: str, reading: Reading, **options: str) -> Layer:
    """Read one layer of any file that GDAL knows, with some of its driver's options."""
    with opened(path, name, reading) as source:
        shapes = {title: shape or "" for title, shape in pyogrio.list_layers(source)}
        shapes.pop("layer_styles", None)
        likely = [title for title, shape in shapes.items() if shape]
        if path.suffix.lower() == ".gpx":  # It lists five layers, whatever it holds.
            likely = [title for title in likely if len(read_frame(source, title))]
        title = pick(name, list(shapes), _of_shape(likely, shapes, reading), reading)
        is_recoded = is_markup(_head(source))
        encoding = checked(reading.encoding) if reading.encoding and not is_recoded else None
        return from_frame(read_frame(source, title, name, encoding=encoding, **options), name)


def read_content(content: bytes, name: str) -> Layer:
    """Read a file of one layer that is in memory already."""
    _check_holds_data(content, name)
    with configured(_OFFLINE), _translated(name):
        return from_frame(read_frame(content, None, name), name)


def read_frame(
    source: Path | bytes, layer: str | None, name: str = "A layer", **options: str | None
) -> pd.DataFrame:
    """Read a layer, and put right what pyogrio does to whole numbers and truths beside nulls."""
    info = pyogrio.read_info(source, layer=layer, **options)
    limits.check_shape(name, info["features"], len(info["fields"]))
    options |= {"layer": layer}
    frame = pyogrio.read_dataframe(
        source, force_2d=True, fid_as_index=True, on_invalid="fix", **options
    )
    if len(frame) < info["features"]:
        raise InputError(
            f"{name} is cut off after {len(frame):,} of {info['features']:,} rows. Fetch it again."
        )
    for field, kind in zip(info["fields"], info["dtypes"], strict=True):
        if field not in frame or frame[field].dtype.kind != "f":
            continue
        if kind == "bool":
            frame[field] = frame[field].map({0: False, 1: True})
        elif kind == "int64" and frame[field].abs().max() >= _EXACT_IN_A_FLOAT:
            quoted = field.replace('"', '""')
            filled = pyogrio.read_dataframe(
                source,
                columns=[field],
                where=f'"{quoted}" IS NOT NULL',
                read_geometry=False,
                fid_as_index=True,
                **options,
            )
            exact = filled[field].astype(object).reindex(frame.index)
            frame[field] = exact.where(exact.notna(), None)
    return frame.rename_axis(info["fid_column"] or None)


@contextmanager
def opened(path: Path, name: str, reading: Reading) -> Iterator[Path]:
    """Yield the path at which GDAL can read a file, offline and with its failures made ours."""
    path = path.absolute()
    head = _head(path)
    _check_holds_data(head, name)
    _warn_of_page(head, name)
    files = _to_copy(path, head)
    with copied(files) if files else nullcontext(path) as source:
        if is_markup(head):
            rewrite_as_utf8(source, name, reading.encoding)
            _check_holds_data(_head(source), name)
        with configured(_OFFLINE), _translated(name):
            yield source


def _head(path: Path) -> bytes:
    if path.is_dir():
        return b""
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


@contextmanager
def configured(settings: Mapping[str, object]) -> Iterator[None]:
    """Change some of GDAL's settings for a while."""
    before = {key: pyogrio.get_gdal_config_option(key) for key in settings}
    pyogrio.set_gdal_config_options(settings)
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options(before)


def _to_copy(path: Path, head: bytes) -> list[Path]:
    """Return the files to read a copy of, or none if GDAL may have the original."""
    is_awkward = URL_SIGN.search(str(path))
    if head.startswith(_SQLITE):
        # QGIS keeps its latest edits in a log beside the file, which any reader would touch.
        log = path.with_name(f"{path.name}-wal")
        keeps_log = head[18:19] == b"\x02"
        return [path, *filter(Path.is_file, [log])] if keeps_log or is_awkward else []
    if is_markup(head):
        schemas = [f for f in companions(path) if f.suffix.lower() in (".xsd", ".gfs")]
        return [path, *(f for f in schemas if not _REMOTE_SCHEMA.search(f.read_bytes()))]
    return companions(path) if is_awkward else []


def _check_holds_data(content: bytes, name: str) -> None:
    if not content.startswith(_SQLITE) and _POINTER.search(content[:_HEAD_BYTES]):
        raise InputError(
            f"{name} only points to other files or to a server. Save its layer as GeoPackage."
        )


def _warn_of_page(head: bytes, name: str) -> None:
    counts = dict(re.findall(rb'\b(numberMatched|numberReturned)="(\d{1,15})"', head))
    if len(counts) == 2 and int(counts[b"numberMatched"]) > int(counts[b"numberReturned"]):
        warn_of_part(name, f"its numberMatched is {int(counts[b'numberMatched']):,}")
    elif re.search(rb'FeatureCollection\b[^>]*\snext="', head):
        warn_of_part(name, "it names a next page")


def _of_shape(titles: list[str], shapes: dict[str, str], reading: Reading) -> list[str]:
    """Drop the layers that cannot be meant. Sites may be areas too, but hardly a file's lines."""
    if reading.shape == "Either":
        return titles
    wants_lines = reading.shape == "Line"
    return [title for title in titles if ("Line" in shapes[title]) == wants_lines] or titles


@contextmanager
def _translated(name: str) -> Iterator[None]:
    """Turn GDAL's failures into ours, and its warnings into the log's."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield
        except UnicodeDecodeError:
            raise InputError(
                f"{name} is not in the encoding that it names. Give --encoding, such as cp1252."
            ) from None
        except _FAILURES as error:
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
