"""Shapefiles, which often arrive without some of their parts."""

import logging
import struct
from dataclasses import replace
from pathlib import Path

from mprp_gis.layers import limits
from mprp_gis.layers.formats.encodings import detect
from mprp_gis.layers.formats.gdal import configured, read_dataset
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.scratch import companions, copied
from mprp_gis.layers.layer import Layer
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")

# The byte of a .dbf that names its code page. Writers put these two whatever they wrote.
_CODE_PAGE_BYTE = 29
_UNTOLD = (0x00, 0x57)


def read_shapefile(path: Path, name: str, reading: Reading) -> Layer:
    """Read the shapefile that `path` is a part of, or a .dbf table that stands alone."""
    files = reversed(companions(path))
    parts = {file.suffix.lower(): file for file in files if file.suffix.lower() in PARTS}
    if ".shp" not in parts and path.suffix.lower() != ".dbf":
        raise InputError(f"{name} is part of a shapefile. Put {path.stem}.shp beside it.")
    limits.check_bytes(name, sum(file.stat().st_size for file in parts.values()))
    _check_whole(parts, name)
    if ".dbf" not in parts:
        logger.warning("%s has no fields, because %s.dbf is not beside it.", name, path.stem)
    elif not reading.encoding and ".cpg" not in parts:
        reading = replace(reading, encoding=_encoding(parts[".dbf"].read_bytes(), name))
    # GDAL rebuilds a missing index beside the file, and misses parts that differ in case.
    ordered = [
        parts[suffix] for suffix in (".shp", ".dbf", ".shx", ".prj", ".cpg") if suffix in parts
    ]
    with (
        copied(ordered) as copy,
        configured({"SHAPE_RESTORE_SHX": ".shp" in parts and ".shx" not in parts}),
    ):
        if ".prj" in parts:  # pyogrio fails on an accent in it that is not UTF-8.
            definition = parts[".prj"].read_bytes().decode("utf-8-sig", "replace")
            copy.with_suffix(".prj").write_text(definition, encoding="utf-8")
        # Without this option, an id of 19 digits would be a float.
        layer = read_dataset(copy, name, reading, ADJUST_TYPE="YES")
    return replace(layer, files=tuple(ordered), cut_names=True)


def _check_whole(parts: dict[str, Path], name: str) -> None:
    """Refuse a part that is shorter than its header says, of which GDAL would read the start."""
    for suffix in parts.keys() & {".shp", ".shx", ".dbf"}:
        with parts[suffix].open("rb") as file:
            header = file.read(32).ljust(32, b"\xff")
        if suffix == ".dbf":
            rows, header_size, row_size = struct.unpack_from("<IHH", header, 4)
            promised = header_size + rows * row_size
        else:
            promised = 2 * struct.unpack_from(">I", header, 24)[0]
        if parts[suffix].stat().st_size < promised:
            raise InputError(f"{name}: its {suffix} file is cut off or damaged. Fetch it again.")


def _encoding(table: bytes, name: str) -> str | None:
    """Return the encoding of a .dbf, or None if it names one itself."""
    if table[_CODE_PAGE_BYTE] not in _UNTOLD:
        return None
    header_size = int.from_bytes(table[8:10], "little")
    titles = [table[start : start + 11] for start in range(32, header_size - 1, 32)]
    return detect(b" ".join([*titles, table[header_size:]]).replace(b"\x00", b" "), name)
