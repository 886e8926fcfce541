"""The files that a plan's folder can hold. Their writers are imported only when they are used."""

import hashlib
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from pathlib import Path

from mprp_gis.scenario.options import FORMATS
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import (
    StrPath,
    check_closed,
    check_file,
    check_folder,
    claimed,
    read_record,
)

LAYERS = ("routes", "stops", "skipped")
STANDARD_FILES = ("plan.json", *(f"{layer}.geojson" for layer in LAYERS), "map.html")
# A name alone cannot tell an earlier plan's stops.csv from one that the user made or edited, so
# each export's digest is kept in this file.
RECORD = Path(".exports.json")

_FILES = {
    "gpkg": ["plan.gpkg"],
    "shp": [f"shp/{layer}.shp" for layer in LAYERS],
    "gpx": [],  # Named after the vehicles.
    "kml": ["plan.kml"],
    "csv": [f"{layer}.csv" for layer in LAYERS],
    "sheets": ["sheets.html"],
}
# Journals and indexes that GIS programs put beside an export. They would corrupt its successor.
BY_PRODUCTS = {
    "gpkg": ["plan.gpkg-wal", "plan.gpkg-shm"],
    "shp": [
        f"shp/{layer}.{suffix}"
        for layer in (*LAYERS, "stretches")
        for suffix in ("qix", "sbn", "sbx")
    ],
}


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    """Return each format once, and refuse those that do not exist."""
    several = isinstance(formats, Iterable) and not isinstance(formats, str)
    names = [str(name).lower() for name in (formats if several else [formats])]
    for name in names:
        if name not in FORMATS:
            raise InputError(f'There is no format "{name}". Choose from {", ".join(FORMATS)}.')
    return list(dict.fromkeys(names))


def module_of(name: str) -> str:
    """Name the module whose `write(rounds, folder)` writes a format."""
    return f"mprp_gis.exports.{name}" if name == "sheets" else f"mprp_gis.exports.gis.{name}"


def digest(path: Path) -> str:
    """Return what `RECORD` keeps of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_destination(
    folder: StrPath, formats: str | Iterable[str] = (), inputs: Sequence[StrPath] = ()
) -> None:
    """Refuse a folder that could not take a plan, before any time is spent on making one."""
    check_folder(folder)
    # Another run may be replacing the folder's files, or may have been killed at that.
    with claimed(folder) if Path(folder).is_dir() else nullcontext():
        check_files(Path(folder), chosen_formats(formats), inputs)


def check_files(folder: Path, formats: Iterable[str], inputs: Sequence[StrPath]) -> None:
    """Refuse a folder in which a standard file or an export of known name cannot be replaced."""
    for name in STANDARD_FILES:
        check_file(folder / name, inputs)
        check_closed(folder / name)
    check_exports(folder, [name for chosen in formats for name in _FILES[chosen]], inputs)


def check_exports(folder: Path, names: Iterable[str], inputs: Sequence[StrPath]) -> None:
    """Refuse exports that would replace a file of the user's, or one that is in use."""
    recorded = read_record(folder / RECORD)
    for name in names:
        check_file(folder / name, inputs)
        if name not in recorded and (folder / name).exists():
            raise InputError(
                f"{folder / name} is not of an earlier plan, and would be overwritten. "
                "Move it, or choose another --out."
            )
        check_closed(folder / name)
