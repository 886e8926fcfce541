"""A fleet table: a row for each vehicle, or for each kind of vehicle."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import pandas as pd

from mprp_gis.layers.fleet_cells import read_cells
from mprp_gis.layers.fleet_columns import load_key, match_columns
from mprp_gis.layers.formats.odd_rows import TOTALS
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.limits import MAX_VEHICLES
from mprp_gis.layers.names import comparable, distinct, listed, plain
from mprp_gis.layers.places import Place, read_places
from mprp_gis.layers.trucks import Truck
from mprp_gis.layers.values.days import Calendar, read_days
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.units import HOURS, KM
from mprp_gis.support.clock import DAY, parse_break, parse_span
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import is_file
from mprp_gis.support.lonlat import numbers_in

_COSTS = ("cost_per_km", "cost_per_hour", "cost_per_vehicle")
_LIMITS = ("max_km", "max_stops", "max_load", "max_hours")
_SCALES = {"max_km": KM, "max_hours": HOURS}
_PER = {"cost_per_km": "km", "cost_per_hour": "h|std|uur"}
_NO_BREAK = ("no", "none", "0", "-")
_FAULTS_SHOWN = 8


@dataclass(frozen=True, kw_only=True)
class FleetDefaults:
    """What fills a table's gaps, as the options take it, and how the table is to be read.

    `loads` has the field and the capacity of each further measure.
    """

    depot: tuple[float, float] | Source | None = None
    capacity: float | None = None
    shift: str = "00:00-24:00"
    break_: str | None = None
    cost_per_km: float = 1.0
    cost_per_hour: float = 0.0
    cost_per_vehicle: float = 0.0
    max_hours: float | None = None
    loads: tuple[tuple[str, float], ...] = ()
    days: int | None = None
    date: str | None = None
    crs: object = None
    decimal: str | None = None


def read_fleet(source: Source, *, defaults: FleetDefaults) -> list[Truck]:
    """Return a truck for each vehicle in a table."""
    layer = read_layer(source, Reading(usual_layers=("fleet", "vehicles", "trucks")))
    layer = layer.with_decimal(defaults.decimal)
    columns = match_columns(layer, [name for name, _ in defaults.loads])
    if "name" in columns:
        layer = _without_totals(layer, columns["name"])
    table = _numbers(layer, columns, defaults)
    table = table.join(read_cells(layer, columns, defaults.shift, defaults.crs))
    table["on_days"] = _on_days(layer, columns.get("on_days"), defaults)
    layer.raise_faults()

    filled = {key: layer.text(column) != "" for key, column in columns.items()}
    place = cache(lambda cell: _place(cell, layer, defaults))
    trucks: list[Truck] = []
    problems = []
    for row, cells in table.iterrows():
        try:
            truck = _truck(cells, place, defaults)
        except InputError as error:
            problems.append(f"{layer.name}, row {row}: {error}")
            continue
        truck = replace(truck, stated=tuple(key for key in filled if filled[key][row]))
        count = int(cells["count"])
        for copy in range(1, count + 1):
            name = truck.name if count == 1 else f"{truck.name} {copy}"
            trucks.append(replace(truck, name=name if truck.name else str(len(trucks) + 1)))
    if problems:
        raise InputError("\n".join(problems[:_FAULTS_SHOWN]))
    names = distinct((truck.name for truck in trucks), "{} ({})")
    return [replace(truck, name=name) for truck, name in zip(trucks, names, strict=True)]


def _without_totals(layer: Layer, column: str) -> Layer:
    is_total = layer.text(column).map(plain).isin(TOTALS)
    layer.doubt(is_total, "a total, and no truck.")
    return layer.take(~is_total)


def _numbers(layer: Layer, columns: dict[str, str], defaults: FleetDefaults) -> pd.DataFrame:
    fallbacks = {
        "count": 1,
        "capacity": defaults.capacity or math.nan,
        **{key: getattr(defaults, key) for key in _COSTS},
        **dict.fromkeys(_LIMITS, math.inf),
        "max_hours": defaults.max_hours or math.inf,
        **{load_key(name): capacity for name, capacity in defaults.loads},
    }
    table = pd.DataFrame(fallbacks, layer.fields.index, dtype=float)
    for key in filter(columns.__contains__, fallbacks):
        column = columns[key]
        values = read_numbers(layer, column, scale=_SCALES.get(key))
        if key in ("count", "max_stops"):
            layer.fault(values % 1 > 0, column, "not a whole number", "Correct it.")
        if key in ("capacity", *_LIMITS):
            remedy = "Give more than 0, or leave the cell empty."
            layer.fault(values == 0, column, "which leaves the truck nothing to do", remedy)
        if key in _PER:
            written = layer.text(column) + f" {column} " + layer.units.get(column, "")
            other = written.str.contains(rf"(?i)/\s*+(?!{_PER[key]})") & values.notna()
            layer.fault(other, column, f"which is not a {key.replace('_', ' ')}", "Convert it.")
        table[key] = values.fillna(table[key])
    if not 1 <= table["count"].sum() <= MAX_VEHICLES and not layer.faults:
        raise InputError(
            f"{layer.name} counts {table['count'].sum():,.0f} vehicles. Give 1 to {MAX_VEHICLES:,}."
        )
    return table


def _on_days(layer: Layer, column: str | None, defaults: FleetDefaults) -> pd.Series | None:
    if column is None:
        return None
    days = read_days(layer, column, Calendar.of(defaults.days, defaults.date))
    if not any(days) and not layer.faults:
        raise InputError(
            f'{layer.name}: by "{column}", no truck works on a day of the plan. '
            "Check --date and --days."
        )
    return days.where(layer.text(column) != "", None)


def _truck(cells: pd.Series, place: Callable[[str], Place], defaults: FleetDefaults) -> Truck:
    if math.isnan(cells["capacity"]):
        raise InputError('There is no capacity. Fill in a column "capacity", or give --capacity.')
    shift = parse_span(cells["shift"])
    pause = cells["break"] or defaults.break_ or "none"
    start = place(cells["start"])
    return Truck(
        name=cells["name"],
        kind=cells["name"],
        shift=shift,
        start=start,
        end=place(cells["end"]) if cells["end"] else start,
        rest=None if pause.lower() in _NO_BREAK else parse_break(pause, shift),
        capacities=tuple(cells[load_key(name)] for name, _ in defaults.loads),
        on_days=cells["on_days"],
        **{key: cells[key] for key in ("capacity", *_COSTS, *_LIMITS)},
    )


def _place(cell: str, layer: Layer, defaults: FleetDefaults) -> Place:
    """Return the place in a cell: coordinates, a file beside the table, or one of --depot's."""

    def read(spec: tuple[float, float] | Source) -> list[Place]:
        return read_places(spec, role="depot", horizon=(0, DAY), crs=defaults.crs)

    depots = [] if defaults.depot is None else read(defaults.depot)
    named = [depot for depot in depots if comparable(depot.name) == comparable(cell)]
    beside = (layer.files[0].parent if layer.files else Path()) / cell
    if named or not cell:
        places = named or depots
    elif is_file(beside):
        places = read(beside)
    elif pair := numbers_in(cell):
        places = read((pair[0], pair[1]))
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
