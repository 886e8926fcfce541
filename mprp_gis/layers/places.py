"""Depots and tips, given as coordinates or as a layer."""

import datetime as dt
import logging
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd
import shapely

from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.names import distinct, listed
from mprp_gis.layers.positions.crs import ToDegrees, on_globe, parse_crs
from mprp_gis.layers.positions.locating import locate
from mprp_gis.layers.values import opening_hours as hours
from mprp_gis.layers.values.days import Calendar
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.opens_closes import read_windows
from mprp_gis.layers.values.units import MINUTES
from mprp_gis.layers.values.windows import Horizon, Windows
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

Role = Literal["depot", "tip"]

_NAME = """name naam nom nombre nome nazwa nimi namn navn bezeichnung title label tip depot
    address adresse adres direccion indirizzo id"""
_OPENS = "opens open opening opensat opentime openingtime from von offnet apertura ouverture"
_CLOSES = "closes close closing closesat closetime closingtime to until bis cierre fermeture"
_MINUTES = """tipminutes tipminute minutes unloadminutes unloadmin unloadingminutes unloadingtime
    unloadtime unloading unload serviceminutes servicemin servicetime"""


@dataclass(frozen=True)
class Place:
    """A depot or a tip in WGS84. Only a tip's layer can give it hours and an unloading time."""

    name: str
    lon: float
    lat: float
    opens: float | None = None
    closes: float | None = None
    service_minutes: float | None = None
    windows: Windows = ()  # all of them; `opens` and `closes` are those of the longest


def read_places(
    spec: tuple[float, float] | Source,
    *,
    role: Role,
    horizon: Horizon,
    crs: object = None,
    date: str | None = None,
    days: int | None = None,
) -> list[Place]:
    """Return the place at a pair of coordinates, or all the places of a layer.

    `crs` serves for coordinates that are not degrees and name no CRS of their own.
    """
    if isinstance(spec, tuple):
        return [Place(role, *_in_degrees(spec, role, crs))]
    if isinstance(spec, Path) and not spec.suffix[1:].isalnum() and not os.path.lexists(spec):
        raise InputError(
            f'The {role} "{spec.name}" is neither LON,LAT nor a file. Addresses are not looked up: '
            "give its position, such as 4.85,52.39."
        )
    layer = read_layer(spec, Reading(usual_layers=(role, f"{role}s")))
    positions = locate(layer, fallback_crs=crs)
    lost = positions.points.index[positions.points.isna()]
    if len(lost):
        raise InputError(
            f"{layer.name}, {rows_named(lost)}: the {role} has {positions.reasons[lost[0]]}. "
            "Give it a position, or remove it."
        )
    table = pd.DataFrame(
        {"name": _names(layer, role), "lon": positions.points.x, "lat": positions.points.y}
    )
    if role == "tip":
        table = _open_tips(layer, table, horizon, Calendar.of(days, date))
    table = table.astype(object).where(table.notna(), None)
    return [Place(**row) for row in table.to_dict("records")]


def _in_degrees(pair: tuple[float, float], role: Role, crs: object) -> tuple[float, float]:
    x, y = pair
    if abs(x) <= 180 and abs(y) <= 90:
        return pair
    if abs(y) <= 180 and abs(x) <= 90:
        raise InputError(
            f"The {role} at {x},{y} has a latitude beyond 90, so its axes look swapped. "
            f"Longitude comes first: {y},{x}."
        )
    if crs is not None and parse_crs(crs).is_projected:
        to_degrees = ToDegrees(parse_crs(crs), f"The {role}")
        if to_degrees.is_swapped(x, y):
            logger.warning("The %s's two axes are swapped, and are read the other way round.", role)
            x, y = y, x
        lon, lat = to_degrees(x, y)
        if on_globe(lon, lat):
            return float(lon), float(lat)
    raise InputError(f"The {role} at {x},{y} is not in degrees. Give LON,LAT, such as 4.85,52.39.")


def _names(layer: Layer, role: Role) -> list[str]:
    column = layer.find(_NAME.split())
    names = layer.text(column) if column else [""] * len(layer.fields)
    if len(names) == 1:
        return [name or role for name in names]
    return distinct((name or f"{role} {row}" for row, name in enumerate(names, 1)), "{} ({})")


def _open_tips(
    layer: Layer, table: pd.DataFrame, horizon: Horizon, calendar: Calendar
) -> pd.DataFrame:
    """Add the tips' hours and unloading times, and drop those that no truck can find open."""
    opens, closes, weekly, minutes = (
        layer.find(names.split()) for names in (_OPENS, _CLOSES, hours.USUAL_FIELDS, _MINUTES)
    )
    weekly = None if opens or closes else weekly
    taken = [column for column in (opens, closes, weekly, minutes) if column]
    if taken:
        logger.info("%s: the tips' times are taken from %s.", layer.name, listed(taken))
    else:
        logger.info('%s has no field "opens", "closes", "opening_hours" or "minutes".', layer.name)
    if minutes:
        table = table.assign(service_minutes=read_numbers(layer, minutes, scale=MINUTES))
    near = shapely.Point(table[["lon", "lat"]].iloc[0].tolist())
    if weekly:
        first = calendar.first or _ordinary_day(layer, weekly, calendar.days)
        windows = hours.read_hours(layer, weekly, first, calendar.days, horizon, near)
        hours.fault_hours(layer, weekly, windows)
    else:
        windows = read_windows(layer, opens, closes, horizon, calendar, near)
    layer.raise_faults()
    closed = windows.pop("reason") != ""
    if closed.all():
        raise InputError(
            f"{layer.name}: no tip is open during the shift. Check --shift and --date."
        )
    if closed.any():
        logger.warning(
            "%s: closed during the shift: %s.", layer.name, listed(table["name"][closed])
        )
    return (table.join(windows) if opens or closes or weekly else table)[~closed]


def _ordinary_day(layer: Layer, column: str, days: int) -> dt.date:
    """Return a first day for want of --date. Many tips are closed on Mondays."""
    first = hours.ORDINARY_MONDAY + dt.timedelta(days=2 if days == 1 else 0)
    if hours.names_days(layer, column):
        taken = "a Wednesday" if days == 1 else "a week that starts on a Monday"
        logger.warning("%s: without --date, the hours are those of %s.", layer.name, taken)
    return first
