"""All that the map's page shows, packed small. page/plan.js unpacks it."""

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.exports.colours import vehicle_colours
from mprp_gis.exports.itinerary import place_title, site_labels, vehicle_title
from mprp_gis.exports.tiles import TileSource
from mprp_gis.exports.values import plain, plain_rows, positions, texts
from mprp_gis.rounds import Rounds
from mprp_gis.support.earth import beside

_UNITS_PER_DEGREE = 1e6
_STREET_TOLERANCE_DEGREES = 1e-5
# The page may be mailed, so the settings, which hold the paths of the user's files, stay out.
_TOTALS = (
    *("profit", "revenue", "cost", "bound", "gap", "optimal", "interrupted", "notes"),
    *("distance_km", "quantity"),
)
_STOP_NUMBERS = ("seq", "quantity", "load", "minutes")
_STOP_TEXTS = ("vehicle", "kind", "site_id", "opens", "closes")


def page_content(rounds: Rounds, tiles: TileSource | None) -> dict[str, Any]:
    """Return the plan as the page needs it, ready for JSON."""
    stops, skipped, places = rounds.stops, rounds.skipped, rounds.places
    meridian = float(positions(places)[0, 0])
    return {
        "totals": plain({key: rounds.summary.get(key) for key in _TOTALS}),
        "faults": _faults(rounds),
        "view": _view(rounds, meridian),
        "tiles": tiles and tiles._asdict(),
        "unitsPerDegree": _UNITS_PER_DEGREE,
        "trucks": _trucks(rounds, meridian),
        "places": {
            **_points(places, meridian, words=("kind",)),
            "title": list(map(place_title, places["kind"], texts(places["name"]))),
        },
        "stops": {
            **_points(stops, meridian, words=_STOP_TEXTS, numbers=_STOP_NUMBERS),
            "time": pd.to_timedelta(stops["time"]).dt.total_seconds().astype(int).tolist(),
            "label": _packed(_stop_labels(rounds)),
        },
        "skipped": {
            **_points(skipped, meridian, ("site_id", "reason"), numbers=("quantity", "required")),
            "label": _packed(site_labels(skipped, rounds.fields)),
        },
        # Pairs, because JavaScript would reorder the keys of an object, and has some of its own.
        "fields": [
            (plain(name), _packed(texts(stops[name]) + texts(skipped[name])))
            for name in rounds.fields
        ],
        "streets": _streets(rounds.streets, rounds.streets_credit, meridian),
    }


def _faults(rounds: Rounds) -> list[list[str]]:
    """Return the rules that checked rounds break, each with the truck that breaks it."""
    faults = rounds.summary.get("violations", [])
    return [[vehicle_title(f["vehicle"]), f["message"]] for f in faults if f["vehicle"] is not None]


def _trucks(rounds: Rounds, meridian: float) -> list[dict[str, Any]]:
    return [
        {
            **row,
            "title": vehicle_title(name),
            "colour": colour,
            "legs": [_steps(leg.line, meridian) for leg in legs],
        }
        for row, (name, colour), legs in zip(
            plain_rows(rounds.routes), vehicle_colours(rounds).items(), rounds.legs, strict=True
        )
    ]


def _stop_labels(rounds: Rounds) -> list[str]:
    stops = rounds.stops
    rows = zip(stops["kind"], texts(stops["place"]), site_labels(stops, rounds.fields), strict=True)
    return [label if kind == "site" else place_title(kind, place) for kind, place, label in rows]


def _points(
    table: gpd.GeoDataFrame, meridian: float, words: tuple[str, ...], numbers: tuple[str, ...] = ()
) -> dict[str, Any]:
    lon, lat = beside(positions(table), meridian).round(6).T
    return {
        "lon": plain(lon),
        "lat": plain(lat),
        **{name: _packed(texts(table[name])) for name in words},
        **{name: [_short(value) for value in table[name].astype(float)] for name in numbers},
    }


def _short(number: float) -> float | None:
    """Drop the digits that nobody reads."""
    if not np.isfinite(number):
        return None
    return int(number) if number == int(number) else float(f"{number:.7g}")


def _packed(words: list[str]) -> list[str] | dict[str, Any]:
    """List each text once, where texts repeat enough for that to be shorter."""
    codes = {word: code for code, word in enumerate(dict.fromkeys(words))}
    if 2 * len(codes) > len(words):
        return words
    return {"values": list(codes), "codes": [codes[word] for word in words]}


def _streets(streets: gpd.GeoDataFrame | None, credit: str, meridian: float) -> Any:
    if streets is None:
        return None
    shapes = shapely.simplify(streets.geometry.to_numpy(), _STREET_TOLERANCE_DEGREES)
    major = streets["major"].to_numpy(dtype=bool)
    lines = {
        name: [_steps(shapely.get_coordinates(line), meridian) for line in shapely.get_parts(kind)]
        for name, kind in (("major", shapes[major]), ("minor", shapes[~major]))
    }
    return {**lines, "credit": credit}


def _steps(line: np.ndarray, meridian: float) -> Any:
    """Return a line as its first position and the steps from it, which have few digits."""
    units = np.rint(beside(line, meridian) * _UNITS_PER_DEGREE).astype(np.int64)
    return np.diff(units, axis=0, prepend=0).ravel().tolist()


def _view(rounds: Rounds, meridian: float) -> list[list[float]]:
    """Return the south-west and north-east corners of the first view, which no stray site moves."""
    shown = [positions(rounds.places), shapely.get_coordinates(rounds.routes.geometry.to_numpy())]
    shown.append(positions(rounds.stops))
    if rounds.routes.empty:
        shown.append(positions(rounds.skipped[~rounds.skipped["certain"].astype(bool)]))
    lonlat = beside(np.vstack(shown), meridian)
    return [np.nanmin(lonlat, axis=0)[::-1].tolist(), np.nanmax(lonlat, axis=0)[::-1].tolist()]
