"""Rounds that already exist: the stops of a plan of ours, or a table that someone else made."""

import logging
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.names import listed, natural, plain
from mprp_gis.layers.positions.axis_names import axis_pairs
from mprp_gis.layers.positions.locating import locate
from mprp_gis.layers.values.days import Calendar, read_days
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.times import read_times
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_NEEDED = {
    "vehicle": "vehicle truck vehicleid vehiclename truckid truckname route round routename",
    "seq": "seq sequence order stop position stopno stopnumber stoporder stopsequence seqno",
    "site_id": "siteid site id",
}
_DAY_NAMES = ("day", "weekday", "date")
# A table with all these fields is the stops of a plan of ours.
_OURS = ("trip", "kind", "load", "km")
_OUR_AXES = ("lon", "lat")
_KINDS = ("site", "tip", "depot", "break")
# Our CSV files put an apostrophe before what a spreadsheet would take for a formula.
GUARD = re.compile(r"^'(?=\s*[=+\-@＝＋－＠])")


def read_rounds(
    source: Source, calendar: Calendar | None = None, id_field: str | None = None
) -> pd.DataFrame:
    """Return the stops of a table or layer, by vehicle, day and `seq`. A week has a `calendar`.

    The columns are `vehicle`, `day` (from 0), `trip`, `seq`, `kind`, `site_id`, `place` (a tip's
    name), `side`, `time`, `quantity`, `km`, `collect_km`, `stretch`, `lon`, `lat` and the source's
    `row`. What is not given is NaN, or "" for text. Only our own stops have `km`, and an edit may
    leave `seq` empty or repeated. A table with no `site_id` may name its sites in `id_field`.
    """
    layer = read_layer(source, Reading(usual_layers=("stops",), may_be_empty=True))
    if layer.fields.shape == (0, 0):  # The GeoJSON of a plan with no stops has no fields either.
        layer = replace(layer, fields=pd.DataFrame(columns=list(_NEEDED)), geometry=None)
    vehicle, seq = _needed(layer, "vehicle"), _needed(layer, "seq")
    site_id = layer.find(["siteid", plain(id_field or "siteid")]) or _needed(layer, "site_id")
    is_ours = all(layer.find([name]) for name in _OURS)
    if is_ours and layer.delimiter == ",":  # Our 1.125 is no thousand, whatever stands beside it.
        layer = replace(layer, decimal=".")
    layer = _with_a_vehicle(layer, vehicle, seq, is_ours=is_ours)
    kind, time, length = (layer.find([name]) for name in ("kind", "time", "collectkm"))
    stops = pd.DataFrame(
        {
            "vehicle": _text(layer, vehicle).str.replace(GUARD, "", regex=True),
            "day": _days(layer, calendar, [vehicle, seq]),
            "trip": pd.to_numeric(_text(layer, layer.find(["trip"])), errors="coerce"),
            "seq": _numbers(layer, seq),
            "kind": _text(layer, kind).map(str.lower).replace("", "site"),
            "site_id": _text(layer, site_id),
            "place": _text(layer, layer.find(["place"])),
            "side": _text(layer, layer.find(["side"])).map(str.lower),
            "time": read_times(layer, time) if time else np.nan,
            "quantity": _numbers(layer, layer.find(["quantity"])),
            "km": _numbers(layer, layer.find(["km"]) if is_ours else None),
            "collect_km": _numbers(layer, length),
            "stretch": _numbers(layer, length and layer.find(["stretch"])),
            **_positions(layer),
            "row": layer.fields.index,
        }
    )
    if kind:
        nameless = (stops["kind"] == "site") & (stops["site_id"] == "") & stops["lon"].isna()
        # A row with neither a site nor a turn, such as a total, is no stop.
        nameless &= stops["seq"].notna()
        layer.fault(nameless, site_id, "so the site is unknown", 'Fill it in, or mend its "kind".')
        layer.fault(~stops["kind"].isin(_KINDS), kind, "no kind of stop", f"Give {listed(_KINDS)}.")
    layer.raise_faults()
    return stops.sort_values(["vehicle", "day", "seq", "row"], key=_naturally, ignore_index=True)


def _needed(layer: Layer, key: str) -> str:
    column = layer.find(_NEEDED[key].split())
    if column is None:
        raise InputError(
            f'{layer.name} has no field "{key}". Rounds need {listed(_NEEDED)}, and its fields '
            f"are {listed(layer.fields.columns)}."
        )
    return column


def _with_a_vehicle(layer: Layer, vehicle: str, seq: str, *, is_ours: bool) -> Layer:
    """Leave out the rows of no vehicle. In another's table, a numbered one is a merged cell."""
    unassigned = layer.text(vehicle) == ""
    if not is_ours:
        numbered = unassigned & (layer.text(seq) != "")
        layer.fault(numbered, vehicle, "though it has a turn", "Fill it in.")
    if unassigned.any() and not layer.faults:
        named = rows_named(unassigned.index[unassigned])
        logger.warning("%s, %s: no vehicle, so in no round.", layer.name, named)
    return layer.take(~unassigned)


def _days(layer: Layer, calendar: Calendar | None, turn: list[str]) -> pd.Series | int:
    column = layer.find(_DAY_NAMES)
    if calendar is None:
        # Without --days, a field of this name may be the sites' own.
        if column and _is_a_week(layer, column, turn):
            raise InputError(f'{layer.name} has rounds on several days in "{column}". Give --days.')
        return 0
    if column is None:
        if calendar.days > 1 and len(layer.fields):
            raise InputError(f'{layer.name} has no field "day". Add it, or leave out --days.')
        return 0
    days = read_days(layer, column, calendar)
    is_one = days.map(len) == 1
    if not layer.faults:
        layer.fault(~is_one, column, "not one day", f"Give a day from 1 to {calendar.days}.")
    return days[is_one].map(min).reindex(days.index, fill_value=0).astype(int)


def _is_a_week(layer: Layer, day: str, turn: list[str]) -> bool:
    """Tell whether a table's numbers start anew with each day."""
    cells = pd.DataFrame({number: layer.text(name) for number, name in enumerate([day, *turn])})
    repeats, repeats_in_a_day = cells.duplicated([1, 2]).sum(), cells.duplicated().sum()
    return bool((cells[0] != "").all() and repeats > repeats_in_a_day)


def _text(layer: Layer, column: str | None) -> pd.Series:
    return pd.Series("", layer.fields.index, object) if column is None else layer.text(column)


def _numbers(layer: Layer, column: str | None) -> pd.Series | float:
    return np.nan if column is None else read_numbers(layer, column)


def _positions(layer: Layer) -> dict[str, pd.Series | float]:
    """Return `lon` and `lat`, which tell places apart where names do not."""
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
    return column.map(lambda name: f"{natural(name)}\n{name}")
