"""Read given rounds. A plan's folder holds its stops several times, and any copy may be edited."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from mprp_gis.exports.formats import RECORD, digest
from mprp_gis.given.edits import is_as_written
from mprp_gis.given.quiet import unheard
from mprp_gis.given.rounds import SAME_SPOT_DEGREES
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.layers.rounds import GUARD
from mprp_gis.layers.values.days import Calendar
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.scenario.values import Table
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import is_file, read_record, recover

logger = logging.getLogger(__name__)

Read = Callable[[Table], pd.DataFrame]

_STOPS = "stops.geojson"
# Each export that holds the stops, with the other files that an edit of it may change. QGIS keeps
# saved edits in a GeoPackage's journal for as long as it has the file open.
_EXPORTS = {"plan.gpkg": ["plan.gpkg-wal"], "stops.csv": [], "shp/stops.shp": ["shp/stops.dbf"]}
# What a spreadsheet's "Save as" makes of stops.csv.
_TABLES = (".csv", ".xlsx", ".xls", ".ods")
# These follow from the stops, though an edit of them looks as if it could move one.
_DERIVED = ("calendar.csv", "routes.csv", "skipped.csv", "stretches.csv", "stretches.geojson")
_LABELS = ["vehicle", "day", "kind", "site_id", "place"]
_FIGURES = {
    "seq": 0.0,
    "time": 0.02,
    "quantity": 1e-5,
    **dict.fromkeys(("lon", "lat"), SAME_SPOT_DEGREES),
}


@dataclass(frozen=True, eq=False)
class GivenRounds:
    """A table of `stops`. Of a plan of ours we know its `summary`, and often its stops `before`."""

    stops: pd.DataFrame
    before: pd.DataFrame | None = None
    summary: Mapping[str, object] = field(default_factory=dict)

    @property
    def differs(self) -> bool:
        """Whether the stops are known to be other than they were."""
        return self.before is not None and _differ(self.stops, self.before)

    @property
    def has_lost_stops(self) -> bool:
        """Whether stops of the plan are gone, which may be whole rounds that leave no gap."""
        if self.before is not None:
            return len(self.stops) < len(self.before)
        planned = self.summary.get("sites_served")
        return isinstance(planned, int) and _sites_in(self.stops) < planned


def plan_folder(source: object) -> Path | None:
    """Return the plan's folder that a source is, or is a file of."""
    if not isinstance(source, Path):
        return None
    folders = [source, source.parent, *([source.parent.parent] * (source.parent.name == "shp"))]
    return next((folder for folder in folders if is_file(folder / "plan.json")), None)


def read_given(source: Table, scenario: Scenario, reader: InstanceReader) -> GivenRounds:
    """Read a table, or the copy of the stops in a plan's folder that was edited last."""
    calendar = Calendar.of(scenario.days, scenario.date) if scenario.days else None
    read = partial(reader.rounds, calendar=calendar, id_field=scenario.id)
    if not isinstance(source, Path):
        return GivenRounds(read(source))
    folder = source.parent if source.name == "plan.json" else source
    if is_file(folder / "sweep.html") and not is_file(folder / "plan.json"):
        raise InputError(f"{folder} holds a sweep. Give the folder in it of one plan.")
    recover(folder)
    if is_file(folder / _STOPS):
        return _in_folder(folder, read)
    stops, home = read(source), plan_folder(source)
    if home is None or stops["km"].isna().all():
        return GivenRounds(stops)
    before = read(home / _STOPS) if is_file(home / _STOPS) else None
    summary = read_record(home / "plan.json")
    is_known = before is not None and _is_the_plan(before, summary)
    return GivenRounds(stops, before if is_known else None, summary)


def _in_folder(folder: Path, read: Read) -> GivenRounds:
    digests, summary = (read_record(folder / name) for name in (RECORD, "plan.json"))
    exports = [name for name in _EXPORTS if name in digests and is_file(folder / name)]
    touched = [name for name in exports if _is_touched(folder, name, digests)]
    untouched = [name for name in exports if name not in touched]
    # Merely opening a file may touch it, so the stops themselves tell which ones are edited.
    with unheard("mprp_gis.layers"):
        copies = {name: read(folder / name) for name in untouched[:1]}
    with unheard("mprp_gis.layers", below=logging.WARNING):
        copies |= {name: read(folder / name) for name in [_STOPS, *touched]}
    before = next((stops for stops in copies.values() if _is_the_plan(stops, summary)), None)
    edited = [name for name, stops in copies.items() if before is None or _differ(stops, before)]
    chosen = max(edited, key=lambda name: _changed_at(folder, name), default=_STOPS)
    ignored = [name for name in edited if _differ(copies[name], copies[chosen])]
    if ignored or (edited and len(edited) < len(copies)):
        logger.warning(
            "The files in %s disagree. The rounds are read from %s, which was edited%s.",
            *(folder, chosen, f" last, and not from {' or '.join(ignored)}" if ignored else ""),
        )
    if not edited and touched:
        logger.info("The stops in %s are as they were planned.", " and ".join(touched))
    _warn_of_unread(folder, digests)
    return GivenRounds(copies[chosen], before, summary)


def _warn_of_unread(folder: Path, digests: Mapping[str, object]) -> None:
    """Name the files in which a planner may have made edits that do not count."""
    saved_as = [path.name for path in sorted(folder.glob("stops*")) if path.suffix in _TABLES]
    for name in dict.fromkeys([*_EXPORTS, *saved_as]):
        if name not in digests and is_file(folder / name):
            logger.warning(
                "%s is not of this plan, and is not read. To use it, name it in place of the "
                "folder.",
                folder / name,
            )
    for name in _DERIVED:
        if name in digests and _is_touched(folder, name, digests):
            logger.warning("%s has changed, and is not read. Edit the stops.", folder / name)


def _is_the_plan(stops: pd.DataFrame, summary: Mapping[str, object]) -> bool:
    return is_as_written(stops) and _sites_in(stops) == summary.get("sites_served")


def _sites_in(stops: pd.DataFrame) -> int:
    return int(stops.loc[stops["kind"] == "site", "site_id"].nunique())


def _parts(folder: Path, name: str) -> list[str]:
    return [part for part in (name, *_EXPORTS.get(name, [])) if is_file(folder / part)]


def _is_touched(folder: Path, name: str, digests: Mapping[str, object]) -> bool:
    return any(digests.get(part) != digest(folder / part) for part in _parts(folder, name))


def _changed_at(folder: Path, name: str) -> float:
    return max((folder / part).stat().st_mtime for part in _parts(folder, name))


def _differ(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    if len(one) != len(other):
        return True
    labels = [stops[_LABELS].replace(GUARD, "", regex=True).to_numpy() for stops in (one, other)]
    return bool((labels[0] != labels[1]).any()) or not all(
        np.allclose(one[name], other[name], rtol=0, atol=slack, equal_nan=True)
        for name, slack in _FIGURES.items()
    )
