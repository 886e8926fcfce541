"""The one way in: any file or frame as a `Layer`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import geopandas as gpd
import pandas as pd

from mprp_gis.layers import limits
from mprp_gis.layers.formats import archives, gdal, shapefile
from mprp_gis.layers.formats.frames import from_frame
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.formats.registry import READERS, reader_for
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import near_matches, plain
from mprp_gis.support.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | Layer

# In a folder, these are taken only if there is nothing else.
_SELDOM_MEANT = (".txt", ".osm", ".pbf", ".graphml", ".jsonl", ".ndjson", *archives.SUFFIXES)


def read_layer(source: Source, reading: Reading) -> Layer:
    """Return the rows of a file or a frame, of which there is at least one."""
    if isinstance(source, Layer):
        return replace(source, faults=[])
    if isinstance(source, gpd.GeoSeries):
        source = gpd.GeoDataFrame(geometry=source)
    if isinstance(source, pd.DataFrame):
        layer = from_frame(source, f"The {type(source).__name__}")
    elif isinstance(source, str | os.PathLike):
        layer = _read_path(Path(os.path.expanduser(source)), reading)  # noqa: PTH111 (Path's raises on ~a)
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
    except OSError as error:
        # Windows keeps others out of a file that Excel has open.
        hint = " If another program has it open, close it." * isinstance(error, PermissionError)
        raise InputError(f"{path} cannot be read: {error.strerror or error}.{hint}") from None


def _read_file(path: Path, name: str, reading: Reading, depth: int = 0) -> Layer:
    """Read a file or a folder, and note the files that the output must not overwrite.

    `depth` counts the archives that it came out of.
    """
    if path.is_dir() and path.suffix.lower() != ".gdb":
        return _read_folder(path, name, reading, depth)
    if path.is_dir():
        return replace(gdal.read_dataset(path, name, reading), files=(path,))
    if path.stat().st_size == 0:
        raise InputError(f"{name} is empty. Check that it was saved or fetched in full.")
    limits.check_bytes(name, path.stat().st_size)
    if not archives.is_archive(path, name):
        layer = reader_for(path, name)(path, name, reading)
        return replace(layer, files=layer.files or (path,))
    if depth == limits.MAX_PACKINGS:
        raise InputError(f"{name} is packed more than {depth} times over. Unpack it first.")
    with archives.unpacked(path, name) as content:
        return replace(_read_file(content, name, reading, depth + 1), files=(path,))


def _read_folder(folder: Path, name: str, reading: Reading, depth: int) -> Layer:
    """Read the one data file in a folder. Notes and tables often come along with a GIS layer."""
    suffixes = {*READERS, *archives.SUFFIXES} - {*shapefile.PARTS[1:]}
    files = [
        file
        for file in sorted(folder.glob("**/*" if depth else "*"))
        if file.suffix.lower() in suffixes and not file.name.startswith(("~$", "."))
    ]
    if len(files) == 1:
        return _read_file(files[0], name, reading, depth)
    stems = [file.stem for file in files]
    titled = {
        file.stem if stems.count(file.stem) == 1 else file.relative_to(folder).as_posix(): file
        for file in files
    }
    likely = [title for title, file in titled.items() if file.suffix.lower() not in _SELDOM_MEANT]
    by_name = [title for title, file in titled.items() if file.name == reading.layer]
    # --layer names a file, or else a layer in the only file that can be meant.
    names_file = by_name or plain(reading.layer or "") in map(plain, titled) or len(likely) != 1
    choice = reading if names_file else replace(reading, layer=None)
    chosen = titled[by_name[0] if len(by_name) == 1 else pick(name, list(titled), likely, choice)]
    within = replace(reading, layer=None) if names_file else reading
    return _read_file(chosen, f"{name}/{chosen.name}", within, depth)
