"""The files that a plan's folder can hold. Their writers are imported only when they are used."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from mprp_gis.scenario.options import FORMATS
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import StrPath, check_file, check_folder, read_record

LAYERS = ("routes", "stops", "skipped")
STANDARD_FILES = ("plan.json", *(f"{layer}.geojson" for layer in LAYERS), "map.html")
# A name alone cannot tell an earlier plan's stops.csv from one that the user made or edited, so
# each export's digest is kept in this file.
RECORD = Path(".exports.json")

# Each format is written by `write(rounds, folder)` in the module of the same name.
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
    "shp": [f"shp/{layer}.{suffix}" for layer in LAYERS for suffix in ("qix", "sbn", "sbx")],
}


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    """Return each format once, and refuse those that do not exist."""
    several = isinstance(formats, Iterable) and not isinstance(formats, str)
    names = [str(name).lower() for name in (formats if several else [formats])]
    for name in names:
        if name not in FORMATS:
            raise InputError(f'There is no format "{name}". Choose from {", ".join(FORMATS)}.')
    return list(dict.fromkeys(names))


def check_destination(
    folder: StrPath, formats: str | Iterable[str] = (), inputs: Sequence[StrPath] = ()
) -> None:
    """Refuse a folder that could not take a plan, before any time is spent on making one."""
    check_folder(folder)
    exports = [name for chosen in chosen_formats(formats) for name in _FILES[chosen]]
    for name in (*STANDARD_FILES, *exports):
        check_file(Path(folder, name), inputs)
    recorded = read_record(Path(folder, RECORD))
    for name in exports:
        if name not in recorded and Path(folder, name).exists():
            raise InputError(
                f"{Path(folder, name)} is not of an earlier plan, and would be overwritten. "
                "Move it, or choose another --out."
            )
