"""The one way in: any file or frame as a `Layer`."""

import gzip
import logging
import os
import re
import shutil
import tempfile
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import TypeAlias

import geopandas as gpd
import pandas as pd

from mprp_gis.layers import limits
from mprp_gis.layers.formats import delimited, gdal, geojson, shapefile, workbook
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.formats.registry import READERS, Reader
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import near_matches
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | Layer

_ZIP_START = b"PK\x03\x04"
_OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
# These name other files or servers for GDAL to open, or are no table of places at all.
_NOT_LAYERS = {".vrt", ".pbf", ".osm", ".graphml", ".pdf", ".qgz", ".qgs", ".html"}


def read_layer(source: Source, reading: Reading) -> Layer:
    """Return the rows of a file or a frame, of which there is at least one."""
    if isinstance(source, Layer):
        return replace(source, faults=[])
    if isinstance(source, gpd.GeoSeries):
        source = gpd.GeoDataFrame(geometry=source)
    if isinstance(source, pd.DataFrame):
        layer = gdal.from_frame(source, f"The {type(source).__name__}")
    elif isinstance(source, str | os.PathLike):
        layer = _read_path(Path(source).expanduser(), reading)
    else:
        raise InputError(f"A {type(source).__name__} is no layer. Give a path or a GeoDataFrame.")
    if len(layer.fields) == 0 and not reading.may_be_empty:
        raise InputError(f"{layer.name} has no rows. Check that it was saved or fetched in full.")
    limits.check_shape(layer.name, *layer.fields.shape)
    return layer


def _read_path(path: Path, reading: Reading) -> Layer:
    try:
        if not path.exists():
            siblings = [file.name for file in path.parent.glob("*")]
            near = near_matches(path.name, siblings, cutoff=0.75)
            hint = f'Did you mean "{path.with_name(near[0])}"?' if near else "Check the path."
            raise InputError(f"{path} does not exist. {hint}")
        return _read_file(path, path.name or str(path), reading)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError):
        raise InputError(f"{path.name} is cut off or damaged. Fetch or save it again.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}.") from None


def _read_file(path: Path, name: str, reading: Reading) -> Layer:
    """Read a file or a folder, and note the files that the output must not overwrite."""
    layer = _read_by_kind(path, name, reading)
    return replace(layer, files=layer.files or (path,))


def _read_by_kind(path: Path, name: str, reading: Reading) -> Layer:
    suffix = path.suffix.lower()
    if path.is_dir():
        return (_read_geodatabase if suffix == ".gdb" else _read_folder)(path, name, reading)
    if suffix == ".toml":
        raise InputError(f"{name} is a scenario, not a layer. Give one of the files that it names.")
    if suffix in _NOT_LAYERS:
        raise InputError(f"{name} is not a layer or a table. Give GeoJSON, GeoPackage or CSV.")
    if path.stat().st_size == 0:
        raise InputError(f"{name} is empty. Check that it was saved or fetched in full.")
    limits.check_bytes(name, path.stat().st_size)
    reader = _reader(path, name)
    if reader in (delimited.read_delimited, geojson.read_json):
        if reading.layer is not None:
            logger.warning("%s has no layers, so --layer has no effect.", name)
    elif "!" in str(path):
        return _read_copy(path, name, reading)
    return reader(path, name, reading)


def _read_geodatabase(path: Path, name: str, reading: Reading) -> Layer:
    if "!" not in str(path):
        return gdal.read_dataset(path, name, reading)
    with tempfile.TemporaryDirectory() as folder:
        return gdal.read_dataset(shutil.copytree(path, Path(folder, "copy.gdb")), name, reading)


def _read_copy(path: Path, name: str, reading: Reading) -> Layer:
    """Read a file and its companions under a name without "!", which pyogrio takes for a zip's."""
    files = tuple(
        file for file in path.parent.iterdir() if file.stem == path.stem and file.is_file()
    )
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            shutil.copyfile(file, Path(folder, file.name.replace("!", "_")))
        copy = Path(folder, path.name.replace("!", "_"))
        return replace(_reader(copy, name)(copy, name, reading), files=files)


def _reader(path: Path, name: str) -> Reader:
    """Choose by the content where it tells, since portals and people misname files."""
    with path.open("rb") as file:
        head = file.read(1024)
    if head.startswith(_ZIP_START):
        with zipfile.ZipFile(path) as archive:
            limits.check_bytes(name, sum(member.file_size for member in archive.infolist()))
            is_workbook = {"[Content_Types].xml", "mimetype"} & set(archive.namelist())
        return workbook.read_workbook if is_workbook else _read_zip
    if head.startswith(b"\x1f\x8b"):
        return _read_gzip
    start = head.replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if start.startswith((b"<!doctype html", b"<html")):
        raise InputError(f"{name} is a web page, not data. Download the file itself.")
    if re.match(rb'\x1e?(\[\s*)?{\s*"', start):
        return geojson.read_json
    reader = READERS.get(path.suffix.lower())
    is_text = b"\x00" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))
    if reader is workbook.read_workbook and is_text and not head.startswith(_OLD_EXCEL_START):
        return delimited.read_delimited
    if reader:
        return reader
    return delimited.read_delimited if is_text and start[:1] != b"<" else gdal.read_dataset


def _read_folder(folder: Path, name: str, reading: Reading, pattern: str = "*") -> Layer:
    """Read the one data file in a folder. Notes and tables often come along with a GIS layer."""
    files = [
        file
        for file in sorted(folder.glob(pattern))
        if file.suffix.lower() in READERS.keys() - shapefile.PARTS[1:]
    ]
    stems = [file.stem for file in files]
    titled = {
        file.stem if stems.count(file.stem) == 1 else str(file.relative_to(folder)): file
        for file in files
    }
    if len(files) == 1:
        return _read_file(files[0], name, reading)
    likely = [title for title, file in titled.items() if file.suffix.lower() != ".txt"]
    chosen = titled[pick(name, list(titled), likely, reading)]
    return _read_file(chosen, f"{name}/{chosen.name}", replace(reading, layer=None))


def _read_zip(path: Path, name: str, reading: Reading) -> Layer:
    with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
        # macOS packs a hidden twin of every file.
        members = [m for m in archive.namelist() if not PurePosixPath(m).name.startswith(".")]
        try:
            archive.extractall(folder, members)
        except RuntimeError:
            raise InputError(f"{name} is locked or packed oddly. Unpack it first.") from None
        return replace(_read_folder(Path(folder), name, reading, "**/*"), files=())


def _read_gzip(path: Path, name: str, reading: Reading) -> Layer:
    with gzip.open(path) as packed, tempfile.TemporaryDirectory() as folder:
        unpacked = Path(folder, path.stem)
        with unpacked.open("wb") as file:
            while block := packed.read(1 << 24):
                file.write(block)
                limits.check_bytes(name, file.tell())
        return replace(_read_file(unpacked, name, reading), files=())
