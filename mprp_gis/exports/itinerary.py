"""Each vehicle's day in plain values and plain words, for the exports that people read."""

import re
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from mprp_gis.exports.colours import vehicle_colours
from mprp_gis.exports.values import plain_rows, positions, text, texts
from mprp_gis.rounds import Rounds

# What layers tend to call the fields by which a driver would know a site, the best first.
_NAME_FIELDS = (r"(site_?)?(name|naam|nom|nome|nombre|nimi|namn|navn|nazwa|label|title)",)
_ADDRESS_FIELDS = (
    r".*(address|adress|adres|direcci|indirizzo|osoite).*",
    r"(addr.?)?(street|stra(ss|ß)e|straat|rue|calle|katu)(_?name)?",
)
_MANY_SITES = 30


@dataclass(frozen=True)
class Call:
    """A row of the stops table, with a position and what to call it."""

    row: dict[str, Any]
    lon: float
    lat: float
    label: str

    @property
    def title(self) -> str:
        """The site's id, or the name of the depot or tip."""
        if self.row["kind"] == "site":
            return text(self.row["site_id"])
        return place_title(self.row["kind"], text(self.row["place"]))


@dataclass(frozen=True)
class Itinerary:
    """A row of the routes table, with the vehicle's colour, its calls and the line it drives."""

    row: dict[str, Any]
    colour: str
    calls: list[Call]
    line: np.ndarray

    @property
    def title(self) -> str:
        """The vehicle's name, as a heading."""
        return vehicle_title(self.row["vehicle"])


def vehicle_title(name: str) -> str:
    """Make a heading of a vehicle's name: a bare number is none."""
    return f"Truck {name}" if name.isdecimal() else name


def place_title(kind: str, name: str) -> str:
    """Say what a depot, a tip or a break is called. A name alone may not tell which it is."""
    if kind == "break" or not name:
        return kind.capitalize()
    if name.lower().split()[:1] == [kind]:
        return name[0].upper() + name[1:]
    return name if kind in name.lower().split() else f"{kind.capitalize()}: {name}"


def itineraries(rounds: Rounds) -> list[Itinerary]:
    """Return the day of each vehicle that goes out."""
    stops, routes, colours = rounds.stops, rounds.routes, vehicle_colours(rounds)
    labels = site_labels(stops, rounds.fields)
    calls: dict[str, list[Call]] = {name: [] for name in colours}
    for row, (lon, lat), label in zip(plain_rows(stops), positions(stops), labels, strict=True):
        calls[text(row["vehicle"])].append(Call(row, lon, lat, label))
    return [
        Itinerary(row, colours[name], calls[name], shapely.get_coordinates(line))
        for row, name, line in zip(plain_rows(routes), colours, routes.geometry, strict=True)
    ]


def site_labels(table: gpd.GeoDataFrame, fields: list[str]) -> list[str]:
    """Return each site's name and address, as far as its own fields seem to give them."""
    found = [_first_match(fields, patterns) for patterns in (_NAME_FIELDS, _ADDRESS_FIELDS)]
    columns = [texts(table[field]) for field in found if field is not None]
    columns = [column for column in columns if _tells_apart(column)]
    rows = zip(*columns, strict=True) if columns else [()] * len(table)
    return [", ".join(part.strip() for part in parts if part.strip()) for parts in rows]


def _tells_apart(values: list[str]) -> bool:
    """Some layers give every site the same name, or a mere yes or no."""
    given = [value for value in values if value]
    return len(set(given)) > 2 or len(given) < _MANY_SITES


def _first_match(fields: list[str], patterns: tuple[str, ...]) -> str | None:
    return next((f for p in patterns for f in fields if re.fullmatch(p, f, re.IGNORECASE)), None)
