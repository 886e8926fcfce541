"""Rounds that already exist: a plan of ours, or a table that someone else made."""

import logging
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.names import listed
from mprp_gis.layers.positions.columns import axis_pairs
from mprp_gis.layers.positions.locating import locate
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.times import read_times
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_NEEDED = {
    "vehicle": "vehicle truck vehicleid vehiclename route round",
    "seq": "seq sequence order stop position",
    "site_id": "siteid site id",
}
_OUR_AXES = ("lon", "lat")
_KINDS = ("site", "tip", "depot", "break")
# Our CSV files put an apostrophe before what a spreadsheet would take for a formula.
_GUARD = re.compile(r"^'(?=\s*[=+\-@＝＋－＠])")


def read_rounds(source: Source) -> pd.DataFrame:
    """Return the stops of an output folder, a table or a layer, each vehicle's in driving order.

    The columns are `vehicle`, `seq`, `kind`, `site_id`, `place` (a tip's name), `time`, `quantity`,
    `lon`, `lat` and the source's `row`. What is not given is NaN, or "" for text.
    """
    layer = read_layer(_stops_file(source), Reading(usual_layers=("stops",), may_be_empty=True))
    if layer.fields.shape == (0, 0):  # The GeoJSON of a plan with no stops has no fields either.
        layer = replace(layer, fields=pd.DataFrame(columns=list(_NEEDED)), geometry=None)
    columns = {key: layer.find(names.split()) for key, names in _NEEDED.items()}
    vehicle, seq, site_id = (_needed(layer, key, column) for key, column in columns.items())
    unassigned = layer.text(vehicle) == ""
    layer.fault(
        unassigned & (layer.text(seq) != ""), vehicle, "though it has a turn", "Fill it in."
    )
    if unassigned.any() and not layer.faults:
        named = rows_named(unassigned.index[unassigned])
        logger.warning("%s, %s: no vehicle, so in no round.", layer.name, named)
    layer = layer.take(~unassigned)

    kind, place, time, quantity = (layer.find([n]) for n in ("kind", "place", "time", "quantity"))
    stops = pd.DataFrame(
        {
            "vehicle": _text(layer, vehicle),
            "seq": read_numbers(layer, seq),
            "kind": _text(layer, kind).map(str.lower).replace("", "site"),
            "site_id": _text(layer, site_id),
            "place": _text(layer, place),
            "time": read_times(layer, time) if time else np.nan,
            "quantity": read_numbers(layer, quantity) if quantity else np.nan,
            **_positions(layer),
            "row": layer.fields.index,
        }
    )
    layer.fault(layer.text(seq) == "", seq, "so the order is unknown", "Number the stops.")
    twice = stops.duplicated(["vehicle", "seq"]) & stops["seq"].notna()
    layer.fault(twice, seq, "as on another stop of its vehicle", "Count on through the whole day.")
    if kind:
        nameless = (stops["kind"] == "site") & (stops["site_id"] == "")
        layer.fault(nameless, site_id, "so the site is unknown", 'Fill it in, or mend its "kind".')
        layer.fault(~stops["kind"].isin(_KINDS), kind, "no kind of stop", f"Give {listed(_KINDS)}.")
    layer.raise_faults()
    stops = stops.sort_values(["vehicle", "seq"], key=_naturally)
    if (stops["seq"] % 1 == 0).all():
        stops["seq"] = stops["seq"].astype(int)
    return stops.reset_index(drop=True)


def _stops_file(source: Source) -> Source:
    """Return the stops of a plan that is named by its folder or by its plan.json."""
    if not isinstance(source, str | Path):
        return source
    path = Path(source).expanduser()
    folder = path.parent if path.name == "plan.json" else path
    if (folder / "sweep.html").is_file() and not (folder / "plan.json").is_file():
        raise InputError(f"{folder} holds a sweep. Give the folder in it of one plan.")
    return folder / "stops.geojson" if (folder / "stops.geojson").is_file() else path


def _needed(layer: Layer, key: str, column: str | None) -> str:
    if column is None:
        raise InputError(
            f'{layer.name} has no field "{key}". Rounds need {listed(_NEEDED)}, and its fields '
            f"are {listed(layer.fields.columns)}."
        )
    return column


def _text(layer: Layer, column: str | None) -> pd.Series:
    if column is None:
        return pd.Series("", layer.fields.index, object)
    return layer.text(column).str.replace(_GUARD, "", regex=True)


def _positions(layer: Layer) -> dict[str, pd.Series | float]:
    """Return `lon` and `lat`, which tell one tip from another."""
    columns = list(layer.fields.columns)
    if layer.has_geometry or next(axis_pairs(columns), None):
        # Our stops.csv may hold the sites' own coordinates too, which are empty at the tips.
        is_ours = {*_OUR_AXES} <= {*columns} and not layer.has_geometry
        x, y = _OUR_AXES if is_ours else (None, None)
        try:
            points = locate(layer, x=x, y=y).points
        except InputError:
            logger.info("%s: its coordinates cannot be placed, so only ids are used.", layer.name)
        else:
            return {"lon": points.x, "lat": points.y}
    return {"lon": np.nan, "lat": np.nan}


def _naturally(column: pd.Series) -> pd.Series:
    """Sort vehicle 2 before vehicle 10."""
    if column.name != "vehicle":
        return column
    return column.map(lambda name: re.sub(r"\d+", lambda n: n[0].zfill(12), name) + "\n" + name)
