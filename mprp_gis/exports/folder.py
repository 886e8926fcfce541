"""A plan's folder: the five standard files and the chosen exports, written together."""

import json
import logging
from collections.abc import Iterable, Sequence
from importlib import import_module
from pathlib import Path

from mprp_gis.exports import calendar
from mprp_gis.exports.formats import (
    BY_PRODUCTS,
    RECORD,
    STANDARD_FILES,
    check_exports,
    check_files,
    chosen_formats,
    digest,
    module_of,
)
from mprp_gis.exports.gis import geojson
from mprp_gis.exports.map import build_map
from mprp_gis.exports.values import plain
from mprp_gis.rounds import Rounds
from mprp_gis.scenario import paths
from mprp_gis.support.files import StrPath, claimed, is_among, publish, read_record
from mprp_gis.support.swapping import files_in

logger = logging.getLogger(__name__)


def write_folder(
    rounds: Rounds,
    folder: Path,
    *,
    formats: str | Iterable[str],
    tiles: str | None,
    inputs: Sequence[StrPath],
) -> None:
    """Replace whatever plan the folder holds by this one, or leave the folder as it was."""
    formats = chosen_formats(formats)
    stored = paths.stored(rounds.summary["settings"], folder)
    with claimed(folder) as stage:
        check_files(folder, formats, inputs)
        for name in formats:
            import_module(module_of(name)).write(rounds, stage)
        _write_json(stage / "plan.json", rounds.summary | stored)
        geojson.write(rounds, stage)
        if rounds.week:
            calendar.write(rounds, stage / "calendar.csv")
        build_map(rounds, tiles).save(stage / "map.html")
        exports = [name.as_posix() for name in files_in(stage) if name.name not in STANDARD_FILES]
        check_exports(folder, exports, inputs)
        if exports:
            _write_json(stage / RECORD, {name: digest(stage / name) for name in exports})
        stale, edited = _earlier_exports(folder, inputs)
        stale += [Path(file) for name in formats for file in BY_PRODUCTS.get(name, [])]
        publish(folder, inputs=inputs, stale=[*stale, RECORD], seal="plan.json")
    for path in edited:
        if path.as_posix() not in exports:
            logger.warning("%s is of an earlier plan. It was edited, so it is kept.", folder / path)


def _earlier_exports(folder: Path, inputs: Sequence[StrPath]) -> tuple[list[Path], list[Path]]:
    """Return the exports of the folder's last plan: those that may go, and the edited ones."""
    digests = read_record(folder / RECORD)
    if not digests:
        return [], []
    # Going by what the folder holds means that no record can name a file outside it.
    held = [path.relative_to(folder) for path in (*folder.glob("*"), *folder.glob("*/*"))]
    names = [name for name in held if name.as_posix() in digests and (folder / name).is_file()]
    edited = [name for name in names if digest(folder / name) != digests[name.as_posix()]]
    kept = {_whole_of(name) for name in names if name in edited or is_among(folder / name, inputs)}
    return [name for name in names if _whole_of(name) not in kept], edited


def _whole_of(name: Path) -> Path:
    """Name a shapefile's parts alike, so that they stay or go together."""
    return name.with_suffix(".shp") if name.parent.name == "shp" else name


def _write_json(path: Path, content: object) -> None:
    text = json.dumps(plain(content), indent=2, ensure_ascii=False, allow_nan=False)
    path.write_text(text + "\n", encoding="utf-8")
