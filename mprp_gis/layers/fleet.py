"""A fleet table: a row for each vehicle, or for each kind of vehicle."""

import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from mprp_gis.layers.fleet_columns import match_columns
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.limits import MAX_VEHICLES
from mprp_gis.layers.names import distinct, listed, plain
from mprp_gis.layers.places import Place, read_places
from mprp_gis.layers.positions.locating import locate
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.windows import read_times
from mprp_gis.support.clock import DAY, format_time, parse_break, parse_span
from mprp_gis.support.errors import InputError
from mprp_gis.support.lonlat import numbers_in

logger = logging.getLogger(__name__)

_NUMBERS = {
    "count": 1.0,
    "capacity": math.nan,
    "cost_per_km": 1.0,
    "cost_per_hour": 0.0,
    "cost_per_vehicle": 0.0,
    "max_km": math.inf,
    "max_stops": math.inf,
    "max_load": math.inf,
}
_TOTAL = ("total", "totals", "sum", "summe", "gesamt", "totaal", "totale")
_NO_BREAK = ("no", "none", "0", "-")


@dataclass(frozen=True)
class Truck:
    """One vehicle on the ground. `rest` is a break's length, and its earliest and latest start.

    `stated` names the columns that its row of a fleet table fills in.
    """

    name: str
    capacity: float
    shift: tuple[float, float]
    cost_per_km: float
    cost_per_hour: float
    cost_per_vehicle: float
    start: Place
    end: Place
    rest: tuple[float, float, float] | None = None
    max_km: float = math.inf
    max_stops: float = math.inf
    max_load: float = math.inf
    stated: tuple[str, ...] = field(default=(), compare=False)


def read_fleet(source: Source, *, defaults: Mapping[str, Any]) -> list[Truck]:
    """Return a truck for each vehicle in a table.

    `defaults` fill its gaps: `depot`, `capacity`, `shift`, `break_` and the three costs, as the
    options take them. With `crs` and `decimal` they also say how to read the table.
    """
    given = {key: value for key, value in defaults.items() if value is not None}
    layer = read_layer(source, Reading(usual_layers=("fleet", "vehicles", "trucks")))
    layer = layer.with_decimal(given.get("decimal"))
    columns = match_columns(layer)
    if "name" in columns:
        layer = _without_totals(layer, columns["name"])
    table = _numbers(layer, columns, given)
    cells = _cells(layer, columns, given)
    layer.raise_faults()

    filled = {key: layer.text(column) != "" for key, column in columns.items()}
    place = cache(lambda spec: _place(spec, layer, given))
    trucks: list[Truck] = []
    problems = []
    for row, numbers in table.to_dict("index").items():
        count = int(numbers.pop("count"))
        try:
            truck = _truck(cells.loc[row], numbers, place, given)
        except InputError as error:
            problems.append(f"{layer.name}, row {row}: {error}")
            continue
        truck = replace(truck, stated=tuple(key for key in filled if filled[key][row]))
        for copy in range(1, count + 1):
            name = truck.name if count == 1 else f"{truck.name} {copy}"
            trucks.append(replace(truck, name=name if truck.name else str(len(trucks) + 1)))
    if problems:
        raise InputError("\n".join(problems[:8]))
    names = distinct((truck.name for truck in trucks), "{} ({})")
    return [replace(truck, name=name) for truck, name in zip(trucks, names, strict=True)]


def _without_totals(layer: Layer, column: str) -> Layer:
    is_total = layer.text(column).map(plain).isin(_TOTAL)
    if is_total.any():
        named = rows_named(is_total.index[is_total])
        logger.warning("%s, %s: a total, and no truck.", layer.name, named)
    return layer.take(~is_total)


def _numbers(layer: Layer, columns: dict[str, str], given: dict[str, Any]) -> pd.DataFrame:
    table = pd.DataFrame(index=layer.fields.index)
    for key, fallback in _NUMBERS.items():
        table[key] = float(given.get(key, fallback))
        if key not in columns:
            continue
        column = columns[key]
        values = read_numbers(layer, column)
        if key in ("count", "max_stops"):
            layer.fault(values % 1 > 0, column, "not a whole number", "Correct it.")
        if key == "capacity" or key.startswith("max_"):
            remedy = "Give more than 0, or leave the cell empty."
            layer.fault(values == 0, column, "which leaves the truck nothing to do", remedy)
        table[key] = values.fillna(table[key])
    if not 1 <= table["count"].sum() <= MAX_VEHICLES and not layer.faults:
        raise InputError(
            f"{layer.name} counts {table['count'].sum():,.0f} vehicles. Give 1 to {MAX_VEHICLES:,}."
        )
    return table


def _cells(layer: Layer, columns: dict[str, str], given: dict[str, Any]) -> pd.DataFrame:
    """Return each row's name, shift, break, start and end in the form of the options."""

    def column(key: str) -> pd.Series:
        return layer.text(columns[key]) if key in columns else pd.Series("", layer.fields.index)

    def times(key: str, gap: str = "") -> pd.Series:
        if key not in columns:
            return pd.Series(gap, layer.fields.index)
        minutes = read_times(layer, columns[key])
        return minutes.map(
            lambda time: gap if math.isnan(time) else format_time(time, seconds=True)
        )

    cells = pd.DataFrame({key: column(key) for key in ("name", "shift", "break", "start", "end")})
    first, last = _default_shift(given)
    break_window = times("break_from") + "-" + times("break_to")
    joined = {
        "shift": times("shift_start", first) + "-" + times("shift_end", last),
        "break": _breaks(layer, columns.get("break_minutes"), break_window),
        "start": column("start_lon") + ";" + column("start_lat"),
        "end": column("end_lon") + ";" + column("end_lat"),
    }
    for key, parts in joined.items():
        cells[key] = cells[key].mask(cells[key] == "", parts.replace(["@-", ";"], ""))
    if layer.has_geometry:
        points = locate(layer, fallback_crs=given.get("crs")).points
        cells["start"] = cells["start"].mask(
            cells["start"] == "", points.to_wkt(rounding_precision=-1).fillna("")
        )
    return cells


def _default_shift(given: dict[str, Any]) -> tuple[str, str]:
    """Return --shift's two ends. A night's end is a clock time, to suit a start on either day."""
    start, end = parse_span(given.get("shift", "00:00-24:00"))
    return format_time(start), format_time(end - DAY if DAY < end <= start + DAY else end)


def _breaks(layer: Layer, column: str | None, window: pd.Series) -> pd.Series:
    """Join the minutes in a column to the windows in which the breaks may start."""
    if column is None:
        return "@" + window
    minutes = layer.text(column)
    timeless = (window == "-") & ~minutes.isin(["", "0"])
    layer.fault(timeless, column, "with no time for it", 'Give "break_from" and "break_to" too.')
    return (minutes + "@" + window).mask(minutes == "0", "none")


def _truck(
    cells: pd.Series,
    numbers: dict[str, Any],
    place: Callable[[str], Place],
    given: dict[str, Any],
) -> Truck:
    if math.isnan(numbers["capacity"]):
        raise InputError('There is no capacity. Fill in a column "capacity", or give --capacity.')
    shift = parse_span(cells["shift"])
    pause = cells["break"] or given.get("break_", "none")
    start = place(cells["start"])
    return Truck(
        name=cells["name"],
        shift=shift,
        start=start,
        end=place(cells["end"]) if cells["end"] else start,
        rest=None if pause.lower() in _NO_BREAK else parse_break(pause, shift),
        **numbers,
    )


def _place(cell: str, layer: Layer, given: dict[str, Any]) -> Place:
    """Return the place in a cell: coordinates, a file beside the table, or one of --depot's."""

    def read(spec: Any) -> list[Place]:
        return read_places(spec, role="depot", horizon=(0, DAY), crs=given.get("crs"))

    depots = read(given["depot"]) if "depot" in given else []
    named = [depot for depot in depots if depot.name.casefold() == cell.casefold()]
    beside = (layer.files[0].parent if layer.files else Path()) / cell
    if named or not cell:
        places = named or depots
    elif beside.is_file():
        places = read(beside)
    elif pair := numbers_in(cell):
        places = read(tuple(pair))
    else:
        names = f" ({listed(depot.name for depot in depots)})" if depots else ""
        raise InputError(
            f'"{cell}" is not a place. Give LON,LAT, a layer file, or the name of a place in '
            f"--depot's layer{names}."
        )
    if not places:
        raise InputError(
            'There is no start. Fill in a column "start" with LON,LAT, or give --depot.'
        )
    if len(places) > 1:
        names = listed(place.name for place in places)
        raise InputError(f'The depot could be any of {names}. Name one in a column "start".')
    return places[0]
